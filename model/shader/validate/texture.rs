//! The operands of texture instructions, and the order of the stages.

use super::Faults;
use crate::shader::ir::{
    File, Instruction, Modifier, Opcode, Program, ResultModifier, Source, Swizzle, Unit, Version,
};
use crate::shader::rule::Rule;

pub(super) fn check(program: &Program, faults: &mut Faults) {
    for instruction in program.of_unit(Unit::Texture) {
        destination(instruction, program.version, faults);
    }
    if program.version == Version::Ps14 {
        return;
    }
    stage_order(program, faults);
    for instruction in program.of_unit(Unit::Texture) {
        if let Some(address) = instruction.sources.first() {
            source(instruction, address, faults);
        }
        if let Some(eye) = instruction.sources.get(1) {
            eye_vector(instruction, eye, faults);
        }
    }
}

fn destination(instruction: &Instruction, version: Version, faults: &mut Faults) {
    let (opcode, destination) = (instruction.opcode, instruction.destination());
    let fits = match (opcode, destination.register.file) {
        // It has a rule of its own.
        (Opcode::Texdepth, _) => true,
        (Opcode::Texkill, File::Texture) => true,
        (_, file) => file == if version == Version::Ps14 { File::Temporary } else { File::Texture },
    };
    if !fits {
        let message = format!("`{opcode}` cannot have {} as its destination", destination.register);
        faults.at(instruction, destination.span, Rule::TexDest, message);
    }
    if (!destination.mask.is_all() || destination.blue_to_alpha) && opcode != Opcode::Texcrd {
        faults.at(instruction, destination.span, Rule::TexMask, format!("`{opcode}` takes no write mask"));
    }
    if instruction.result != ResultModifier::default() {
        let message = format!("`{opcode}` takes no `{}`", instruction.result);
        faults.at(instruction, instruction.span, Rule::TexResultModifier, message);
    }
}

fn stage_order(program: &Program, faults: &mut Faults) {
    let mut earlier: Vec<&Instruction> = Vec::new();
    for instruction in
        program.of_unit(Unit::Texture).filter(|it| it.destination().register.file == File::Texture)
    {
        let (stage, span) = (instruction.stage(), instruction.destination().span);
        if let Some(first) = earlier.iter().find(|it| it.stage() == stage) {
            let fault =
                faults.at(instruction, span, Rule::TexDestReused, format!("stage {stage} is used twice"));
            fault.because(first.span, "first used here");
            continue;
        }
        if let Some(higher) = earlier.iter().find(|it| it.stage() > stage) {
            let message = format!("stage {stage} comes after stage {}", higher.stage());
            faults.at(instruction, span, Rule::TexOrder, message).because(higher.span, "the later stage");
        }
        earlier.push(instruction);
    }
}

fn source(instruction: &Instruction, source: &Source, faults: &mut Faults) {
    let opcode = instruction.opcode;
    let mut fail = |rule, message: String| _ = faults.at(instruction, source.span, rule, message);
    if source.register.file != File::Texture {
        fail(Rule::TexSrc, format!("`{opcode}` cannot read {}", source.register));
    }
    let is_mapping = source.modifier.is_dot_mapping() && opcode.maps_source();
    if source.negate || !(is_mapping || matches!(source.modifier, Modifier::None | Modifier::Bx2)) {
        fail(Rule::TexSrcModifier, format!("`{opcode}` cannot read `{source}`"));
    } else if source.modifier == Modifier::Bx2 && !opcode.maps_source() {
        fail(Rule::TexBx2, format!("`{opcode}` takes no `_bx2`"));
    }
    if source.swizzle != Swizzle::IDENTITY {
        fail(Rule::TexSrcSelector, format!("`{opcode}` takes no selector"));
    }
}

fn eye_vector(instruction: &Instruction, eye: &Source, faults: &mut Faults) {
    if eye.register.file != File::Constant || eye.swizzle != Swizzle::IDENTITY {
        faults.at(
            instruction,
            eye.span,
            Rule::TexmEye,
            "the eye vector must be a constant without a selector",
        );
    } else if eye.negate || !matches!(eye.modifier, Modifier::None | Modifier::Bx2) {
        faults.at(
            instruction,
            eye.span,
            Rule::TexSrcModifier,
            format!("`{}` cannot read `{eye}`", instruction.opcode),
        );
    }
}
