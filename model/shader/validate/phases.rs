//! ps.1.4: its two phases, its texture instructions and `bem`.

use super::Faults;
use crate::shader::ir::{File, Instruction, Mask, Modifier, Opcode, Program, Register, Swizzle, Unit};
use crate::shader::rule::Rule;

/// The one register that `texdepth` reads.
pub(super) const DEPTH_REGISTER: Register = File::Temporary.register(5);

pub(super) fn check(program: &Program, faults: &mut Faults) {
    markers(program, faults);
    for phase in program.instructions.split(|it| it.opcode == Opcode::Phase) {
        dependencies(phase, faults);
    }
    for instruction in &program.instructions {
        match instruction.opcode {
            Opcode::Texld | Opcode::Texcrd => address(instruction, faults),
            Opcode::Texdepth if instruction.destination().register != DEPTH_REGISTER => {
                let span = instruction.destination().span;
                faults.at(instruction, span, Rule::TexdepthRegister, "`texdepth` reads only r5");
            }
            Opcode::Bem => bem(instruction, faults),
            opcode if opcode.unit() == Unit::Arithmetic => {
                if let Some(source) = instruction.sources.iter().find(|it| it.register.file == File::Texture)
                {
                    let message = format!(
                        "in ps.1.4, {} holds coordinates, which arithmetic cannot read",
                        source.register
                    );
                    faults.at(instruction, source.span, Rule::TexcoordInArith, message);
                }
            }
            _ => {}
        }
    }
    coordinate_selectors(program, faults);
    counts(program, faults);
}

/// What belongs on which side of `phase`. Without a marker, the whole shader is the second phase.
fn markers(program: &Program, faults: &mut Faults) {
    let marker = program.instructions.iter().position(|it| it.opcode == Opcode::Phase);
    let (before, after) = program.instructions.split_at(marker.unwrap_or(program.instructions.len()));
    if let Some(early) = before.iter().find(|it| it.opcode == Opcode::Texdepth) {
        faults.whole(early.span, Rule::TexdepthPhase, "`texdepth` must come after a `phase`");
    }
    let Some((marker, after)) = after.split_first() else { return };
    let arithmetic = before.iter().filter(|it| it.opcode.unit() == Unit::Arithmetic);
    if let Some(colour) = arithmetic.flat_map(|it| &it.sources).find(|it| it.register.file == File::Colour) {
        let message = format!("{} is not available in the first phase", colour.register);
        faults.whole(colour.span, Rule::PhaseColorInput, message).because(marker.span, "which ends here");
    }
    if let Some(kill) = before.iter().find(|it| it.opcode == Opcode::Texkill) {
        let fault =
            faults.whole(kill.span, Rule::PhaseTexkill, "`texkill` is not available in the first phase");
        fault.because(marker.span, "which ends here");
    }
    for late in after {
        let (rule, message) = match late.opcode {
            Opcode::Phase => (Rule::PhaseRepeated, "a second `phase`"),
            Opcode::Bem => (Rule::BemPhase, "`bem` is not available in the second phase"),
            _ => continue,
        };
        faults.at(late, late.span, rule, message).because(marker.span, "the second phase begins here");
    }
}

/// The texture instructions of one phase run side by side, each in the stage of its destination.
fn dependencies(phase: &[Instruction], faults: &mut Faults) {
    let writes = |it: &Instruction| matches!(it.opcode, Opcode::Texld | Opcode::Texcrd);
    let mut earlier: Vec<&Instruction> = Vec::new();
    for instruction in phase.iter().filter(|it| it.opcode.unit() == Unit::Texture) {
        let target = instruction.destination();
        let naming =
            |register: Register| earlier.iter().filter(move |it| it.destination().register == register);
        let (read, span) =
            instruction.sources.first().map_or((target.register, target.span), |it| (it.register, it.span));
        if let Some(writer) = naming(read).find(|it| writes(it)) {
            let fault = faults.at(
                instruction,
                span,
                Rule::SamePhaseDependent,
                format!("{read} was loaded in this same phase"),
            );
            fault.because(writer.span, "loaded here");
        } else if instruction.opcode != Opcode::Texkill
            && let Some(first) = naming(target.register).find(|it| it.opcode != Opcode::Texdepth)
        {
            let message = format!("{} is a destination twice in one phase", target.register);
            faults
                .at(instruction, target.span, Rule::TexDestReused, message)
                .because(first.span, "first named here");
        }
        if target.register.file == File::Temporary {
            earlier.push(instruction);
        }
    }
}

/// The source of `texld` or `texcrd`, and the mask that goes with it.
fn address(instruction: &Instruction, faults: &mut Faults) {
    let (opcode, source) = (instruction.opcode, &instruction.sources[0]);
    let from_set = source.register.file == File::Texture;
    let selects = [Swizzle::IDENTITY, Swizzle::XYZ].contains(&source.swizzle)
        || from_set && source.swizzle == Swizzle::XYW;
    let fault = match source.modifier {
        _ if !from_set && (opcode, source.register.file) != (Opcode::Texld, File::Temporary) => {
            Some((Rule::TexSrc, format!("`{opcode}` cannot read {}", source.register)))
        }
        modifier if source.negate || !matches!(modifier, Modifier::None | Modifier::Dz | Modifier::Dw) => {
            Some((Rule::TexSrcModifier, format!("`{opcode}` cannot read `{source}`")))
        }
        Modifier::Dz if from_set => {
            Some((Rule::DzUse, "only `texld` from an r# register takes `_dz`".to_owned()))
        }
        Modifier::Dw if !from_set || source.swizzle != Swizzle::XYW => {
            Some((Rule::DwUse, "`_dw` needs a t# register and `.xyw`".to_owned()))
        }
        _ if !selects => Some((Rule::TexSrcSelector, format!("`{opcode}` cannot read `{source}`"))),
        _ => None,
    };
    if let Some((rule, message)) = fault {
        faults.at(instruction, source.span, rule, message);
    }
    let destination = instruction.destination();
    let mask = if source.modifier == Modifier::Dw { Mask::RG } else { Mask::RGB };
    if opcode == Opcode::Texcrd
        && destination.mask != mask
        && !faults.has(instruction, &[Rule::DzUse, Rule::DwUse])
    {
        faults.at(
            instruction,
            destination.span,
            Rule::TexcrdMask,
            format!("this `texcrd` must write `{mask}`"),
        );
    }
}

/// The interpolators deliver three coordinates of a set, and the same three all through the shader.
fn coordinate_selectors(program: &Program, faults: &mut Faults) {
    let sound = |it: &&Instruction| !faults.has(it, &[Rule::TexSrcSelector, Rule::DwUse]);
    let reads = program.of_unit(Unit::Texture).filter(sound).filter_map(|it| Some((it, it.sources.first()?)));
    let reads: Vec<_> = reads.filter(|(_, source)| source.register.file == File::Texture).collect();
    for (instruction, source) in &reads {
        if let Some((_, first)) = reads.iter().find(|(_, first)| first.register == source.register)
            && (first.swizzle == Swizzle::XYW) != (source.swizzle == Swizzle::XYW)
        {
            let message = format!("{} is read both as `.xyz` and as `.xyw`", source.register);
            let fault = faults.at(instruction, source.span, Rule::TexcoordSelectorMismatch, message);
            fault.because(first.span, "first read here");
        }
    }
}

fn counts(program: &Program, faults: &mut Faults) {
    let projects = |it: &&Instruction| it.sources.iter().any(|source| source.modifier == Modifier::Dz);
    if let Some(third) = program.of_unit(Unit::Texture).filter(projects).nth(2) {
        faults.at(third, third.sources[0].span, Rule::DzCount, "a shader may use `_dz` only twice");
    }
    if let Some(second) = program.instructions.iter().filter(|it| it.opcode == Opcode::Bem).nth(1) {
        faults.at(second, second.span, Rule::BemCount, "a shader may use `bem` only once");
    }
}

fn bem(instruction: &Instruction, faults: &mut Faults) {
    if instruction.mask() != Mask::RG {
        faults.at(instruction, instruction.destination().span, Rule::BemMask, "`bem` must write `.rg`");
    }
    let allowed: [&[File]; 2] = [&[File::Temporary, File::Constant], &[File::Temporary]];
    for (source, _) in
        instruction.sources.iter().zip(allowed).filter(|(it, files)| !files.contains(&it.register.file))
    {
        faults.at(
            instruction,
            source.span,
            Rule::BemSrc,
            format!("`bem` cannot read {} here", source.register),
        );
    }
}
