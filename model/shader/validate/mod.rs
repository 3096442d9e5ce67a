//! The rules that a well-formed program must also keep.
//!
//! Each module takes one pass over the program. A mistake draws one fault: a faulty instruction still writes its
//! destination, and a rule stays quiet where another has already named the cause.

mod arithmetic;
mod coissue;
mod flow;
mod layout;
mod matrix;
mod phases;
mod texture;
mod xbox;

use super::fault::Fault;
use super::ir::{Instruction, Program, Version};
use super::rule::Rule;
use super::source::Span;

/// Every fault, by statement, and then those of the program as a whole.
pub(super) fn validate(program: &Program) -> Vec<Fault> {
    let mut faults = Faults::default();
    layout::check(program, &mut faults);
    coissue::check(program, &mut faults);
    arithmetic::check(program, &mut faults);
    texture::check(program, &mut faults);
    match program.version {
        Version::Ps14 => phases::check(program, &mut faults),
        Version::Xps11 => xbox::check(program, &mut faults),
        _ => matrix::check(program, &mut faults),
    }
    flow::check(program, &mut faults);
    faults.0.sort_by_key(|fault| fault.statement.unwrap_or(u32::MAX));
    faults.0
}

#[derive(Default)]
struct Faults(Vec<Fault>);

impl Faults {
    /// A fault of one statement, at one of its operands or all of it.
    fn at(
        &mut self,
        instruction: &Instruction,
        span: Span,
        rule: Rule,
        message: impl Into<String>,
    ) -> &mut Fault {
        let fault = self.whole(span, rule, message);
        fault.statement = Some(instruction.statement);
        fault
    }

    /// A fault of the program as a whole. The span shows where it comes to light.
    fn whole(&mut self, span: Span, rule: Rule, message: impl Into<String>) -> &mut Fault {
        self.0.push_mut(Fault::new(rule, span, message))
    }

    /// Whether a statement is already known to break one of these rules.
    fn has(&self, instruction: &Instruction, rules: &[Rule]) -> bool {
        self.0
            .iter()
            .any(|fault| fault.statement == Some(instruction.statement) && rules.contains(&fault.rule))
    }
}
