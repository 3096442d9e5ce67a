//! Pairs: a colour and an alpha instruction that share a slot.

use super::Faults;
use super::arithmetic::registers_read;
use crate::shader::ir::{File, Instruction, Mask, Opcode, Program, Unit, Version};
use crate::shader::rule::Rule;

/// The rules whose breach means that two instructions do not form a pair.
pub(super) const UNPAIRED: [Rule; 4] =
    [Rule::CoissueFirst, Rule::CoissueChain, Rule::CoissueOpcode, Rule::CoissueMask];

/// Registers of one file that a pair may read, up to ps.1.3.
const PAIR_PORTS: usize = 3;

pub(super) fn check(program: &Program, faults: &mut Faults) {
    let never_pairs = |opcode: Opcode| matches!(opcode, Opcode::Dp4 | Opcode::Bem | Opcode::Nop);
    for (at, second) in program.instructions.iter().enumerate().filter(|(_, it)| it.coissue) {
        let above = program.instructions[..at].last();
        let above = above.filter(|it| it.opcode.unit() == Unit::Arithmetic || it.opcode == Opcode::Nop);
        let (rule, message) = match above {
            _ if second.opcode.unit() != Unit::Arithmetic || never_pairs(second.opcode) => {
                (Rule::CoissueOpcode, format!("`{}` cannot be co-issued", second.opcode))
            }
            None => (Rule::CoissueFirst, "`+` has no arithmetic instruction directly above it".to_owned()),
            Some(first) if first.coissue => {
                (Rule::CoissueChain, "the instruction above is already co-issued".to_owned())
            }
            Some(first) if never_pairs(first.opcode) => {
                (Rule::CoissueOpcode, format!("nothing can be co-issued with `{}`", first.opcode))
            }
            Some(first) => {
                pair([first, second], program.version, faults);
                continue;
            }
        };
        faults.at(second, second.span, rule, message);
    }
}

fn pair([first, second]: [&Instruction; 2], version: Version, faults: &mut Faults) {
    let mut fail = |rule, message: String| {
        faults.at(second, second.span, rule, message).because(first.span, "the pair's first half");
    };
    let (colour, alpha) = if first.mask() == Mask::A { (second, first) } else { (first, second) };
    if alpha.mask() != Mask::A || colour.mask().contains(Mask::A) {
        fail(
            Rule::CoissueMask,
            "one half of a pair must write only colour, and the other only alpha".to_owned(),
        );
    } else if alpha.opcode.has_dot() {
        fail(
            Rule::CoissueMask,
            format!("`{}` runs in the colour unit, so it cannot be the alpha half", alpha.opcode),
        );
    }
    for file in [File::Constant, File::Texture]
        .into_iter()
        .filter(|_| !matches!(version, Version::Ps14 | Version::Xps11))
    {
        let count = registers_read(&[first, second], file);
        if count > PAIR_PORTS {
            fail(
                Rule::CoissueReadPort,
                format!("the pair reads {count} {}# registers, and may read {PAIR_PORTS}", file.name()),
            );
        }
    }
}
