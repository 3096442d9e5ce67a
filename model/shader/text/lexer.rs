//! Text to tokens. Comments and line continuations end here.

use std::rc::Rc;

use crate::shader::fault::Fault;
use crate::shader::rule::Rule;
use crate::shader::source::Span;

/// The longest word, number or quoted name, in bytes.
const MAX_TOKEN_BYTES: usize = 1024;

const DIGRAPHS: [&str; 9] = ["##", "&&", "||", "==", "!=", "<=", ">=", "<<", ">>"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    /// As the C preprocessor sees one: a digit, or a dot and a digit, and all that clings to it.
    Number,
    /// In double quotes, which are part of the text.
    Quoted,
    Symbol,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub(super) kind: Kind,
    pub(super) text: Rc<str>,
    pub(super) span: Span,
    /// Whether white space or a comment comes before it.
    pub(super) spaced: bool,
    pub(super) starts_line: bool,
    /// A macro's name met inside that macro's expansion, which is never expanded again.
    pub(super) spent: bool,
}

impl Token {
    /// Whether the token reads `text`, in any letter case.
    pub(super) fn is(&self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    pub(super) fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(Rule::Syntax, self.span, message)
    }
}

/// Reads a C integer: decimal, hexadecimal after `0x`, or octal after `0`.
pub(crate) fn integer(text: &str) -> Option<u64> {
    let text = text.to_ascii_lowercase();
    let digits = text.trim_end_matches(['u', 'l']);
    match digits.strip_prefix("0x") {
        Some(hexadecimal) => u64::from_str_radix(hexadecimal, 16).ok(),
        None => u64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
    }
}

/// Hands out a text's tokens a logical line at a time.
pub(super) struct Lexer<'a> {
    text: &'a str,
    file: usize,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, file: usize) -> Self {
        Self { text, file, at: 0 }
    }

    /// The next line that has any tokens, or nothing at the end. `budget` is the number of tokens left to spend.
    pub fn line(&mut self, budget: &mut usize) -> Result<Vec<Token>, Fault> {
        let mut tokens: Vec<Token> = Vec::new();
        loop {
            let spaced = self.skip_blanks(tokens.first().is_some_and(|first| first.is("#")))?;
            match self.peek() {
                Some('\n') if tokens.is_empty() => self.at += 1,
                Some('\n') | None => return Ok(tokens),
                Some(first) => {
                    let token = self.token(first)?;
                    let too_many = || Fault::new(Rule::Limit, token.span, "the shader has too many tokens");
                    *budget = budget.checked_sub(1).ok_or_else(too_many)?;
                    let starts_line = tokens.is_empty();
                    tokens.push(Token { spaced: spaced || starts_line, starts_line, ..token });
                }
            }
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span_from(&self, start: usize) -> Span {
        Span { file: self.file, start, end: self.at }
    }

    /// The next character, after any backslashes that join lines.
    fn peek(&mut self) -> Option<char> {
        while let Some(after) = self.rest().strip_prefix('\\')
            && let Some(next_line) = after.trim_start_matches([' ', '\t']).strip_prefix('\n')
        {
            self.at = self.text.len() - next_line.len();
        }
        self.rest().chars().next()
    }

    /// Passes white space and comments, but not the end of a line. Says whether there were any.
    fn skip_blanks(&mut self, in_directive: bool) -> Result<bool, Fault> {
        let mut skipped = false;
        while let Some(next) = self.peek() {
            if next == ';' || self.rest().starts_with("//") {
                self.skip_line_comment(in_directive);
            } else if let Some(comment) = self.rest().strip_prefix("/*") {
                let opening = Span { end: self.at + 2, ..self.span_from(self.at) };
                let unclosed = || {
                    Fault::new(Rule::Syntax, opening, "this comment never ends")
                        .with_cure("close it with `*/`")
                };
                self.at += comment.find("*/").ok_or_else(unclosed)? + "/**/".len();
            } else if next != '\n'
                && (next.is_whitespace() || matches!(next, '\u{feff}' | '\u{200b}' | '\x1a'))
            {
                self.at += next.len_utf8();
            } else {
                break;
            }
            skipped = true;
        }
        Ok(skipped)
    }

    /// As in C, a backslash carries a `//` comment on to the next line. After `;` it only carries on a directive.
    fn skip_line_comment(&mut self, in_directive: bool) {
        let c_style = self.rest().starts_with("//");
        loop {
            let line = self.rest().split('\n').next().unwrap_or_default();
            self.at += line.len();
            // After a character outside ASCII, the backslash is likely the second byte of a misread Shift-JIS one.
            let continued =
                line.trim_end().strip_suffix('\\').is_some_and(|it| !it.ends_with(|c: char| !c.is_ascii()));
            if !continued || self.rest().is_empty() || !(c_style || in_directive) {
                return;
            }
            self.at += 1;
            if !c_style {
                return;
            }
        }
    }

    fn token(&mut self, first: char) -> Result<Token, Fault> {
        let (start, rest) = (self.at, self.rest());
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let (kind, text) = if rest.strip_prefix('.').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit())
        {
            let is_exponent_sign = |so_far: &str, c| matches!(c, '+' | '-') && so_far.ends_with(['e', 'E']);
            (Kind::Number, self.take_while(|so_far, c| is_word(c) || c == '.' || is_exponent_sign(so_far, c)))
        } else if is_word(first) {
            (Kind::Word, self.take_while(|_, c| is_word(c)))
        } else if first == '"' {
            (
                Kind::Quoted,
                self.take_while(|so_far, c| c != '\n' && !(so_far.len() > 1 && so_far.ends_with('"'))),
            )
        } else {
            let digraph = DIGRAPHS.iter().find(|digraph| rest.starts_with(**digraph));
            self.at += digraph.map_or(first.len_utf8(), |digraph| digraph.len());
            (Kind::Symbol, self.text[start..self.at].to_owned())
        };
        let span = self.span_from(start);
        if text.len() > MAX_TOKEN_BYTES {
            return Err(Fault::new(
                Rule::Limit,
                span,
                format!("this word is longer than {MAX_TOKEN_BYTES} bytes"),
            ));
        }
        Ok(Token { kind, text: text.into(), span, spaced: false, starts_line: false, spent: false })
    }

    fn take_while(&mut self, belongs: impl Fn(&str, char) -> bool) -> String {
        let mut text = String::new();
        while let Some(next) = self.peek().filter(|&next| belongs(&text, next)) {
            text.push(next);
            self.at += next.len_utf8();
        }
        text
    }
}
