//! What each version lets an arithmetic instruction say.

use std::collections::HashSet;

use super::Faults;
use crate::shader::ir::{
    File, Instruction, Mask, Modifier, Opcode, Program, Register, Source, Swizzle, Unit, Version,
};
use crate::shader::rule::Rule;

pub(super) fn check(program: &Program, faults: &mut Faults) {
    let version = program.version;
    for instruction in program.of_unit(Unit::Arithmetic) {
        destinations(instruction, version, faults);
        for source in &instruction.sources {
            selector(instruction, source, version, faults);
            modifier(instruction, source, version, faults);
        }
        ports(instruction, version, faults);
        if version != Version::Ps14 {
            combiner_limits(instruction, version, faults);
        }
    }
    if matches!(version, Version::Ps12 | Version::Ps13) {
        for (opcode, limit, rule) in [(Opcode::Cmp, 3, Rule::CmpCount), (Opcode::Dp4, 4, Rule::Dp4Count)] {
            if let Some(excess) = program.instructions.iter().filter(|it| it.opcode == opcode).nth(limit) {
                faults.at(
                    excess,
                    excess.span,
                    rule,
                    format!("{version} allows `{opcode}` only {limit} times"),
                );
            }
        }
    }
}

/// How many different registers of a file the instructions read.
pub(super) fn registers_read(instructions: &[&Instruction], file: File) -> usize {
    let registers = instructions.iter().flat_map(|it| &it.sources).map(|source| source.register);
    registers.filter(|register| register.file == file).collect::<HashSet<_>>().len()
}

fn destinations(instruction: &Instruction, version: Version, faults: &mut Faults) {
    for destination in &instruction.destinations {
        let (register, mask) = (destination.register, destination.mask);
        let mut fail = |rule, message: String| _ = faults.at(instruction, destination.span, rule, message);
        let writable = match register.file {
            File::Temporary | File::Discard => true,
            File::Texture => version != Version::Ps14,
            File::Colour => version == Version::Xps11,
            _ => false,
        };
        if !writable {
            fail(Rule::DestRegister, format!("{register} is read-only in {version}"));
        }
        if version == Version::Ps14 {
            continue;
        }
        if ![Mask::all(), Mask::RGB, Mask::A].contains(&mask) {
            fail(Rule::WriteMask, format!("{version} cannot write `{mask}`"));
        } else if mask == Mask::A && instruction.opcode.has_dot() {
            fail(Rule::Dp3Mask, format!("`{}` cannot write alpha alone", instruction.opcode));
        }
    }
}

fn selector(instruction: &Instruction, source: &Source, version: Version, faults: &mut Faults) {
    let (rule, message) = match source.swizzle {
        Swizzle::IDENTITY | Swizzle::ALPHA => return,
        Swizzle::XYZ if version == Version::Xps11 => return,
        swizzle if version == Version::Ps14 && swizzle.is_replicate() => return,
        Swizzle::BLUE if version != Version::Ps10 => match instruction.opcode {
            Opcode::Dp4 => (Rule::BlueSelector, "`dp4` cannot select blue".to_owned()),
            _ if instruction.mask() == Mask::A => return,
            _ => {
                (Rule::BlueSelector, "only an instruction that writes `.a` alone can select blue".to_owned())
            }
        },
        _ => (Rule::Selector, format!("{version} has no such selector on an arithmetic source")),
    };
    faults.at(instruction, source.span, rule, message);
}

fn modifier(instruction: &Instruction, source: &Source, version: Version, faults: &mut Faults) {
    let exists = match source.modifier {
        Modifier::X2 => version == Version::Ps14,
        Modifier::Dz | Modifier::Dw => false,
        other => !other.is_dot_mapping(),
    };
    if !exists {
        let message = format!("arithmetic in {version} cannot read `{source}`");
        faults.at(instruction, source.span, Rule::SrcModifierVersion, message);
    } else if source.register.file == File::Constant && source.is_modified() && version != Version::Xps11 {
        // Direct3D 8 lets it through before ps.1.4, and shipped games rely on that.
        let lenient = version != Version::Ps14;
        let message = if lenient {
            "Direct3D 9 refuses a modifier on a constant"
        } else {
            "a constant takes no modifier"
        };
        faults.at(instruction, source.span, Rule::ConstModifier, message).tolerate(lenient);
    }
}

fn ports(instruction: &Instruction, version: Version, faults: &mut Faults) {
    for file in [File::Constant, File::Texture, File::Colour] {
        let ports = match (file, version) {
            (File::Constant, _) => 2,
            (_, Version::Ps10) => 1,
            (_, Version::Ps11) => 2,
            _ => continue,
        };
        let count = registers_read(&[instruction], file);
        if count > ports {
            let message =
                format!("this reads {count} {}# registers, and {version} allows {ports}", file.name());
            faults.at(instruction, instruction.span, Rule::ReadPort, message);
        }
    }
}

/// The limits that versions before ps.1.4 take from the register combiners.
fn combiner_limits(instruction: &Instruction, version: Version, faults: &mut Faults) {
    if !(-1..=2).contains(&instruction.result.shift) {
        let message = format!("{version} scales only by `_x2`, `_x4` and `_d2`");
        faults.at(instruction, instruction.span, Rule::ResultModifierVersion, message);
    }
    let (opcode, first) = (instruction.opcode, &instruction.sources[0]);
    let is_factor =
        !first.negate && matches!(first.modifier, Modifier::None | Modifier::Invert | Modifier::Saturate);
    match opcode {
        Opcode::Cnd
            if first.register != Register::R0 || first.swizzle != Swizzle::ALPHA || first.is_modified() =>
        {
            faults.at(
                instruction,
                first.span,
                Rule::CndSrc0,
                format!("in {version}, `cnd` can test only plain `r0.a`"),
            );
        }
        Opcode::Lrp if !is_factor => {
            faults.at(
                instruction,
                first.span,
                Rule::LrpSrc0Modifier,
                "the factor of `lrp` takes no modifier but `1-`",
            );
        }
        Opcode::Cmp | Opcode::Dp4 if version != Version::Xps11 => {
            let target = instruction.destination().register;
            if let Some(alias) = instruction.sources.iter().find(|source| source.register == target) {
                let message =
                    format!("`{opcode}` takes two steps, so it cannot both read and write {target}");
                faults.at(instruction, alias.span, Rule::DestAliasesSource, message);
            }
        }
        _ => {}
    }
}
