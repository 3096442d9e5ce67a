//! C macros, with or without arguments.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::lexer::{Kind, Lexer, Token};
use crate::shader::fault::Fault;
use crate::shader::rule::Rule;
use crate::shader::source::Span;

/// Tokens that expansion may copy, over a whole shader.
const MAX_EXPANSION: usize = 250_000;
/// Macro calls inside the arguments of macro calls.
const MAX_NESTING: usize = 64;
const MAX_PARAMETERS: usize = 127;

struct Macro {
    parameters: Option<Vec<Rc<str>>>,
    body: Vec<Token>,
}

/// What expansion has yet to read, in reverse.
enum Pending {
    Token(Token),
    EndOf(Rc<str>),
}

#[derive(Default)]
pub(super) struct Macros {
    defined: HashMap<Rc<str>, Rc<Macro>>,
    /// The macros whose expansions are being read.
    active: HashSet<Rc<str>>,
    copied: usize,
}

impl Macros {
    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name)
    }

    pub fn undefine(&mut self, name: &str) {
        self.defined.remove(name);
    }

    /// Takes what follows `#define NAME`. A later definition replaces an earlier one.
    pub fn define(&mut self, name: &Token, rest: &[Token]) -> Result<(), Fault> {
        let definition = match rest {
            [open, rest @ ..] if open.is("(") && !open.spaced => {
                let malformed =
                    || open.fault("malformed macro parameters").with_cure("write `#define NAME(a, b) ...`");
                let close = rest.iter().position(|token| token.is(")")).ok_or_else(malformed)?;
                let parameters = parameters(&rest[..close]).ok_or_else(malformed)?;
                Macro { parameters: Some(parameters), body: rest[close + 1..].to_vec() }
            }
            _ => Macro { parameters: None, body: rest.to_vec() },
        };
        self.defined.insert(name.text.clone(), Rc::new(definition));
        Ok(())
    }

    pub fn expand(&mut self, tokens: Vec<Token>) -> Result<Vec<Token>, Fault> {
        let expanded = self.expand_nested(tokens, 0);
        self.active.clear();
        expanded
    }

    fn expand_nested(&mut self, tokens: Vec<Token>, depth: usize) -> Result<Vec<Token>, Fault> {
        let mut pending: Vec<Pending> = tokens.into_iter().rev().map(Pending::Token).collect();
        let mut output = Vec::new();
        while let Some(mut name) = self.next(&mut pending) {
            let definition = self.defined.get(&name.text).filter(|_| !name.spent).cloned();
            name.spent |= self.active.contains(&name.text);
            let Some(definition) = definition.filter(|it| !name.spent && it.is_called(&pending)) else {
                output.push(name);
                continue;
            };
            if depth == MAX_NESTING {
                return Err(Fault::new(
                    Rule::Limit,
                    name.span,
                    format!("macro calls nest more than {MAX_NESTING} deep"),
                ));
            }
            let (arguments, call) = match &definition.parameters {
                Some(parameters) => self.arguments(&name, parameters.len(), &mut pending)?,
                None => (Vec::new(), name.span),
            };
            let mut expansion = self.substitute(&definition, &arguments, call, depth)?;
            if let Some(first) = expansion.first_mut() {
                (first.spaced, first.starts_line) = (name.spaced, name.starts_line);
            }
            self.active.insert(name.text.clone());
            pending.push(Pending::EndOf(name.text));
            pending.extend(expansion.into_iter().rev().map(Pending::Token));
        }
        Ok(output)
    }

    fn next(&mut self, pending: &mut Vec<Pending>) -> Option<Token> {
        loop {
            match pending.pop()? {
                Pending::Token(token) => return Some(token),
                Pending::EndOf(name) => self.active.remove(&name),
            };
        }
    }

    fn charge(&mut self, tokens: usize, call: Span) -> Result<(), Fault> {
        self.copied += tokens;
        if self.copied > MAX_EXPANSION {
            return Err(Fault::new(
                Rule::Limit,
                call,
                format!("macros expand to more than {MAX_EXPANSION} tokens"),
            ));
        }
        Ok(())
    }

    /// Reads a call's parenthesised arguments, and gives them with the span of the whole call.
    fn arguments(
        &mut self,
        name: &Token,
        count: usize,
        pending: &mut Vec<Pending>,
    ) -> Result<(Vec<Vec<Token>>, Span), Fault> {
        let (mut arguments, mut argument, mut depth) = (Vec::new(), Vec::new(), 0);
        self.next(pending);
        let close = loop {
            let unclosed = || {
                name.fault(format!("the call of `{}` never ends", name.text)).with_cure("close it with `)`")
            };
            let token = self.next(pending).ok_or_else(unclosed)?;
            self.charge(1, name.span)?;
            match &*token.text {
                ")" if depth == 0 => break token.span,
                "," if depth == 0 => arguments.push(std::mem::take(&mut argument)),
                text => {
                    depth += i32::from(text == "(") - i32::from(text == ")");
                    argument.push(token);
                }
            }
        };
        if count > 0 || !argument.is_empty() {
            arguments.push(argument);
        }
        if arguments.len() != count {
            let message = format!("macro `{}` takes {count} arguments, not {}", name.text, arguments.len());
            return Err(name.fault(message).with_cure("match the call to the `#define`"));
        }
        Ok((arguments, name.span.to(close)))
    }

    /// The macro's body with its arguments in place. Diagnostics about any of it point at the call.
    fn substitute(
        &mut self,
        definition: &Macro,
        arguments: &[Vec<Token>],
        call: Span,
        depth: usize,
    ) -> Result<Vec<Token>, Fault> {
        let body = &definition.body;
        self.charge(body.len() + 1, call)?;
        let mut output: Vec<Token> = Vec::new();
        let mut left_is_empty = true;
        for (at, token) in body.iter().enumerate().filter(|(_, token)| !token.is("##")) {
            let glued_left = at > 0 && body[at - 1].is("##");
            let glued = glued_left || body.get(at + 1).is_some_and(|next| next.is("##"));
            let parameter = definition.parameters.iter().flatten().position(|name| *name == token.text);
            let mut piece = parameter.map_or_else(|| vec![token.clone()], |index| arguments[index].clone());
            self.charge(piece.len(), call)?;
            if parameter.is_some() && !glued {
                piece = self.expand_nested(piece, depth + 1)?;
            }
            if let Some(first) = piece.first_mut() {
                first.spaced = token.spaced;
            }
            let is_empty = piece.is_empty();
            if glued_left
                && !left_is_empty
                && !is_empty
                && let Some(left) = output.pop()
            {
                self.charge(left.text.len() + piece[0].text.len(), call)?;
                let pasted = paste(&left, &piece[0], call)?;
                piece.splice(..1, pasted);
            }
            left_is_empty = is_empty && (left_is_empty || !glued_left);
            output.extend(piece.into_iter().map(|token| Token { span: call, starts_line: false, ..token }));
        }
        Ok(output)
    }
}

impl Macro {
    /// The name of a macro with parameters is an ordinary word unless `(` follows it.
    fn is_called(&self, pending: &[Pending]) -> bool {
        let mut tokens = pending
            .iter()
            .rev()
            .filter_map(|it| if let Pending::Token(token) = it { Some(token) } else { None });
        self.parameters.is_none() || tokens.next().is_some_and(|next| next.is("("))
    }
}

fn parameters(list: &[Token]) -> Option<Vec<Rc<str>>> {
    if list.is_empty() {
        return Some(Vec::new());
    }
    let names = list.split(|token| token.is(",")).map(|part| match part {
        [name] if name.kind == Kind::Word => Some(name.text.clone()),
        _ => None,
    });
    names.collect::<Option<Vec<_>>>().filter(|names| names.len() <= MAX_PARAMETERS)
}

/// `left ## right`. Like Microsoft's preprocessor, this lets the result be several tokens, as in `r0 ## .a`.
fn paste(left: &Token, right: &Token, call: Span) -> Result<Vec<Token>, Fault> {
    let text = format!("{}{}", left.text, right.text);
    let unusable =
        |fault: Fault| Fault::new(fault.rule, call, "`##` joins these into something that is no token");
    let mut tokens = Lexer::new(&text, call.file).line(&mut text.len()).map_err(unusable)?;
    if let Some(first) = tokens.first_mut() {
        first.spaced = left.spaced;
    }
    Ok(tokens)
}
