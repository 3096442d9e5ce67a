//! The integer expressions of `#if` and `#elif`.

use super::lexer::{Kind, Token, integer};
use super::macros::Macros;
use crate::shader::fault::Fault;
use crate::shader::rule::Rule;

const MAX_NESTING: usize = 64;

/// C's binary operators, loosest first.
const PRECEDENCE: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// `None` is a division by zero, which is an error only if the result depends on it.
type Value = Option<i64>;

/// Whether the expression after `directive` is true.
pub(super) fn holds(directive: &Token, expression: &[Token], macros: &mut Macros) -> Result<bool, Fault> {
    let tokens = macros.expand(resolve_defined(expression, macros))?;
    let tokens = resolve_defined(&tokens, macros);
    let mut reader = Reader { directive, rest: &tokens };
    let value = reader.conditional(0)?;
    if !reader.rest.is_empty() {
        return Err(reader.malformed());
    }
    let by_zero = || {
        directive.fault("this condition divides by zero").with_cure("a name that is not defined counts as 0")
    };
    Ok(value.ok_or_else(by_zero)? != 0)
}

/// Turns `defined NAME` and `defined(NAME)` into 1 or 0, before expansion can touch the name.
fn resolve_defined(mut rest: &[Token], macros: &Macros) -> Vec<Token> {
    let mut output = Vec::new();
    while let [first, after @ ..] = rest {
        let query = match after {
            _ if !first.is("defined") => None,
            [open, name, close, after @ ..] if open.is("(") && close.is(")") => Some((name, after)),
            [name, after @ ..] => Some((name, after)),
            [] => None,
        };
        let answer = |name: &Token| if macros.is_defined(&name.text) { "1" } else { "0" };
        output.push(match query {
            Some((name, _)) => Token { kind: Kind::Number, text: answer(name).into(), ..first.clone() },
            None => first.clone(),
        });
        rest = query.map_or(after, |(_, after)| after);
    }
    output
}

struct Reader<'a> {
    directive: &'a Token,
    rest: &'a [Token],
}

impl Reader<'_> {
    fn malformed(&self) -> Fault {
        let fault = self.rest.first().unwrap_or(self.directive).fault("malformed condition");
        fault.with_cure("write a C integer expression, such as `#if defined(FOG) && LIGHTS > 1`")
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.first().is_some_and(|next| next.is(text)) && self.rest.split_off_first().is_some()
    }

    fn expect(&mut self, text: &str) -> Result<(), Fault> {
        if self.eat(text) { Ok(()) } else { Err(self.malformed()) }
    }

    fn conditional(&mut self, depth: usize) -> Result<Value, Fault> {
        let test = self.binary(0, depth)?;
        if !self.eat("?") {
            return Ok(test);
        }
        let if_true = self.conditional(depth + 1)?;
        self.expect(":")?;
        let if_false = self.conditional(depth + 1)?;
        Ok(test.and_then(|test| if test != 0 { if_true } else { if_false }))
    }

    fn binary(&mut self, level: usize, depth: usize) -> Result<Value, Fault> {
        let Some(operators) = PRECEDENCE.get(level) else { return self.unary(depth) };
        let mut left = self.binary(level + 1, depth)?;
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator)) {
            left = apply(operator, left, self.binary(level + 1, depth)?);
        }
        Ok(left)
    }

    fn unary(&mut self, depth: usize) -> Result<Value, Fault> {
        if depth > MAX_NESTING {
            let message = format!("this condition nests more than {MAX_NESTING} deep");
            return Err(Fault::new(Rule::Limit, self.directive.span, message));
        }
        if let Some(operator) = ["!", "~", "-", "+"].into_iter().find(|operator| self.eat(operator)) {
            return Ok(self.unary(depth + 1)?.map(|operand| match operator {
                "!" => i64::from(operand == 0),
                "~" => !operand,
                "-" => operand.wrapping_neg(),
                _ => operand,
            }));
        }
        if self.eat("(") {
            let value = self.conditional(depth + 1)?;
            return self.expect(")").map(|()| value);
        }
        let value = self.rest.first().and_then(|token| match token.kind {
            Kind::Word => Some(0),
            Kind::Number => integer(&token.text),
            _ => None,
        });
        let value = value.ok_or_else(|| self.malformed())?;
        self.rest.split_off_first();
        Ok(Some(value.cast_signed()))
    }
}

fn apply(operator: &str, left: Value, right: Value) -> Value {
    let a = left?;
    match (operator, a != 0) {
        ("||", true) => return Some(1),
        ("&&", false) => return Some(0),
        _ => {}
    }
    let b = right?;
    Some(match operator {
        "||" | "&&" => i64::from(b != 0),
        "|" => a | b,
        "^" => a ^ b,
        "&" => a & b,
        "==" => i64::from(a == b),
        "!=" => i64::from(a != b),
        "<" => i64::from(a < b),
        ">" => i64::from(a > b),
        "<=" => i64::from(a <= b),
        ">=" => i64::from(a >= b),
        "<<" => a.wrapping_shl(b as u32),
        ">>" => a.wrapping_shr(b as u32),
        "+" => a.wrapping_add(b),
        "-" => a.wrapping_sub(b),
        "*" => a.wrapping_mul(b),
        "/" => a.checked_div(b)?,
        _ => a.checked_rem(b)?,
    })
}
