//! The directives of the C preprocessor.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::condition;
use super::lexer::{Kind, Lexer, Token};
use super::macros::Macros;
use crate::shader::fault::Fault;
use crate::shader::rule::Rule;
use crate::shader::source::Sources;

const MAX_INCLUDE_DEPTH: usize = 32;
const MAX_INCLUDES: usize = 1024;
/// Text in a shader and all that it includes.
const MAX_TEXT_BYTES: usize = 16 << 20;
/// Tokens in a shader and all that it includes, before macros are expanded.
const MAX_TOKENS: usize = 1_000_000;

/// Finds the files that `#include` names.
pub(crate) trait Includes {
    /// The path and text of the file that `from` calls `name`, or why there is none.
    fn open(&self, name: &str, from: &Path) -> Result<(PathBuf, String), String>;
}

/// What a shader's build supplies.
#[derive(Clone, Copy, Default)]
pub(crate) struct Environment<'a> {
    /// Macros, as names and values.
    pub defines: &'a [(String, String)],
    pub includes: Option<&'a dyn Includes>,
    /// The lines of the file above the text, when a scene holds it.
    pub lines_above: u32,
}

/// The tokens that remain of the first of `sources` once its directives are obeyed, and any faults on the way.
/// There are no tokens if a fault stopped it short.
pub(crate) fn preprocess(
    sources: &mut Sources,
    environment: Environment<'_>,
) -> (Option<Vec<Token>>, Vec<Fault>) {
    let mut preprocessor = Preprocessor {
        sources,
        includes: environment.includes,
        macros: Macros::default(),
        included: 0,
        once: HashSet::new(),
        bytes: 0,
        tokens_left: MAX_TOKENS,
        output: Vec::new(),
        faults: Vec::new(),
    };
    let outcome = preprocessor.predefine(environment.defines).and_then(|()| preprocessor.file(0, 0));
    let tokens = outcome.is_ok().then_some(preprocessor.output);
    preprocessor.faults.extend(outcome.err());
    (tokens, preprocessor.faults)
}

/// An open `#if`.
struct Conditional {
    directive: Token,
    branch: Branch,
    has_else: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    /// No branch has been taken, so a later one may be.
    Awaited,
    Over,
}

struct Preprocessor<'a> {
    sources: &'a mut Sources,
    includes: Option<&'a dyn Includes>,
    macros: Macros,
    included: usize,
    /// Files that said `#pragma once`.
    once: HashSet<PathBuf>,
    bytes: usize,
    tokens_left: usize,
    output: Vec<Token>,
    faults: Vec<Fault>,
}

fn is_live(open: &[Conditional]) -> bool {
    open.last().is_none_or(|innermost| innermost.branch == Branch::Taken)
}

fn macro_name<'a>(directive: &Token, rest: &'a [Token]) -> Result<&'a Token, Fault> {
    let missing =
        || directive.fault("a macro's name must follow").with_cure("a name is letters, digits and `_`");
    rest.first().filter(|name| name.kind == Kind::Word).ok_or_else(missing)
}

impl Preprocessor<'_> {
    fn predefine(&mut self, defines: &[(String, String)]) -> Result<(), Fault> {
        for (name, value) in defines {
            let file = self.sources.add(Path::new("-D"), &format!("#define {name} {value}"));
            self.file(file, 0)?;
        }
        Ok(())
    }

    /// Keeps an ordinary fault and carries on. A fatal one ends the run.
    fn survive<T: Default>(&mut self, outcome: Result<T, Fault>) -> Result<T, Fault> {
        match outcome {
            Err(fault) if !fault.rule.is_fatal() => {
                self.faults.push(fault);
                Ok(T::default())
            }
            _ => outcome,
        }
    }

    fn file(&mut self, file: usize, depth: usize) -> Result<(), Fault> {
        self.bytes += self.sources.text(file).len();
        if self.bytes > MAX_TEXT_BYTES {
            let message = format!("the shader and its includes are over {} MiB", MAX_TEXT_BYTES >> 20);
            return Err(Fault::new(Rule::Limit, None, message));
        }
        let text = self.sources.text(file).to_owned();
        let mut lexer = Lexer::new(&text, file);
        let (mut open, mut run) = (Vec::new(), Vec::new());
        loop {
            let line = lexer.line(&mut self.tokens_left)?;
            if line.first().is_some_and(|first| !first.is("#")) {
                run.extend(line.into_iter().filter(|_| is_live(&open)));
                continue;
            }
            // A macro call may span lines, so everything between two directives is expanded together.
            let expanded = self.macros.expand(std::mem::take(&mut run))?;
            self.output.extend(expanded);
            match &line[..] {
                [] => break,
                [_] => {}
                [_, directive, rest @ ..] => {
                    let outcome = self.directive(directive, rest, &mut open, depth);
                    self.survive(outcome)?;
                }
            }
        }
        let unclosed =
            |it: &Conditional| it.directive.fault("this conditional never ends").with_cure("add `#endif`");
        self.faults.extend(open.iter().map(unclosed));
        Ok(())
    }

    fn directive(
        &mut self,
        directive: &Token,
        rest: &[Token],
        open: &mut Vec<Conditional>,
        depth: usize,
    ) -> Result<(), Fault> {
        match &*directive.text.to_ascii_lowercase() {
            "if" | "ifdef" | "ifndef" => {
                let branch = if is_live(open) { self.branch(directive, rest)? } else { Branch::Over };
                open.push(Conditional { directive: directive.clone(), branch, has_else: false });
            }
            "elif" | "else" | "endif" => self.next_branch(directive, rest, open)?,
            _ if !is_live(open) => {}
            "define" => self.macros.define(macro_name(directive, rest)?, &rest[1..])?,
            "undef" => self.macros.undefine(&macro_name(directive, rest)?.text),
            "include" => self.include(directive, rest, depth)?,
            "line" => self.renumber(directive, rest)?,
            "pragma" if rest.first().is_some_and(|word| word.is("once")) => {
                self.once.insert(self.sources.path(directive.span.file).to_owned());
            }
            "pragma" => {}
            "error" => {
                let fault = directive.fault(format!("#error {}", spell(rest)));
                return Err(
                    fault.with_cure("the shader's author stops this build; it may need a macro set with -D")
                );
            }
            _ => {
                let fault = directive.fault(format!("`#{}` is not a directive", directive.text));
                return Err(fault.with_cure("begin a comment with `;` or `//`"));
            }
        }
        Ok(())
    }

    fn branch(&mut self, directive: &Token, rest: &[Token]) -> Result<Branch, Fault> {
        let holds = if directive.is("ifdef") || directive.is("ifndef") {
            macro_name(directive, rest)
                .map(|name| self.macros.is_defined(&name.text) == directive.is("ifdef"))
        } else {
            condition::holds(directive, rest, &mut self.macros)
        };
        Ok(if self.survive(holds)? { Branch::Taken } else { Branch::Awaited })
    }

    fn next_branch(
        &mut self,
        directive: &Token,
        rest: &[Token],
        open: &mut Vec<Conditional>,
    ) -> Result<(), Fault> {
        let stray = || {
            let fault = directive.fault(format!("this `#{}` belongs to no `#if`", directive.text));
            fault.with_cure("the order is `#if`, `#elif`, `#else`, `#endif`, all in one file")
        };
        if directive.is("endif") {
            return open.pop().map(drop).ok_or_else(stray);
        }
        let innermost = open.last_mut().filter(|it| !it.has_else).ok_or_else(stray)?;
        innermost.has_else = directive.is("else");
        innermost.branch = match innermost.branch {
            Branch::Awaited if innermost.has_else => Branch::Taken,
            Branch::Awaited => self.branch(directive, rest)?,
            _ => Branch::Over,
        };
        Ok(())
    }

    fn include(&mut self, directive: &Token, rest: &[Token], depth: usize) -> Result<(), Fault> {
        let span = rest.last().map_or(directive.span, |last| rest[0].span.to(last.span));
        let is_macro = rest.first().is_some_and(|first| first.kind == Kind::Word);
        let spelt = spell(&if is_macro { self.macros.expand(rest.to_vec())? } else { rest.to_vec() });
        let between = |open, close| spelt.strip_prefix(open)?.split_once(close).map(|(name, _)| name);
        let malformed =
            || directive.fault("a file's name must follow").with_cure("write `#include \"common.h\"`");
        let name = between('"', '"').or_else(|| between('<', '>')).ok_or_else(malformed)?;

        self.included += 1;
        if depth == MAX_INCLUDE_DEPTH {
            return Err(Fault::new(
                Rule::Limit,
                span,
                format!("includes nest more than {MAX_INCLUDE_DEPTH} deep"),
            ));
        } else if self.included > MAX_INCLUDES {
            return Err(Fault::new(
                Rule::Limit,
                span,
                format!("the shader has more than {MAX_INCLUDES} includes"),
            ));
        }
        let Some(includes) = self.includes else {
            let fault = Fault::new(Rule::Include, span, "a shader given as a string cannot include files");
            return Err(fault.with_cure("open it from a file"));
        };
        let opened = includes.open(name, self.sources.path(directive.span.file));
        let (path, text) = opened.map_err(|reason| Fault::new(Rule::Include, span, reason))?;
        if self.once.contains(&path) {
            return Ok(());
        }
        let file = self.sources.add(&path, &text);
        self.file(file, depth + 1)
    }

    fn renumber(&mut self, directive: &Token, rest: &[Token]) -> Result<(), Fault> {
        let tokens = self.macros.expand(rest.to_vec())?;
        let malformed =
            || directive.fault("a line number must follow").with_cure("write `#line 10 \"water.psh\"`");
        let line = tokens.first().and_then(|number| number.text.parse().ok()).ok_or_else(malformed)?;
        let name = tokens.get(1).map(|name| name.text.trim_matches('"').to_owned());
        self.sources.renumber(rest.last().unwrap_or(directive).span, line, name);
        Ok(())
    }
}

/// Tokens as one line of text, cut short if there are more than any name or message needs.
fn spell(tokens: &[Token]) -> String {
    let pieces = tokens.iter().take(64).flat_map(|token| [if token.spaced { " " } else { "" }, &token.text]);
    pieces.collect::<String>().trim_start().to_owned()
}
