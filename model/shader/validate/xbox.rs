//! xps.1.1, whose only limits are the chip's.

use super::Faults;
use crate::shader::ir::{
    API_CONSTANTS, File, Instruction, Keywords, Mask, Modifier, Opcode, Program, Source, Swizzle, Unit,
    XFC_E, XFC_G,
};
use crate::shader::rule::Rule;

pub(super) fn check(program: &Program, faults: &mut Faults) {
    for instruction in &program.instructions {
        for (position, source) in instruction.sources.iter().enumerate() {
            register(program, instruction, position, faults);
            if instruction.opcode == Opcode::Xfc {
                final_operand(instruction, source, position, faults);
            }
        }
        match instruction.opcode.unit() {
            Unit::Texture => stage(program, instruction, faults),
            Unit::Arithmetic => blue_to_alpha(instruction, faults),
            _ => {}
        }
    }
    final_combiner(program, faults);
    mux(program, faults);
}

fn register(program: &Program, instruction: &Instruction, position: usize, faults: &mut Faults) {
    let Source { register, span, .. } = instruction.sources[position];
    let is_final = instruction.opcode == Opcode::Xfc;
    match register.file {
        File::Sum | File::Product if is_final && position < XFC_E => {}
        File::Sum | File::Product | File::Discard => {
            faults.at(instruction, span, Rule::XpsRegister, format!("`{register}` cannot be read here"));
        }
        File::Fog if !is_final && instruction.channels_read(position).contains(Mask::A) => {
            let message = "the fog factor is documented only for `xfc`";
            faults.at(instruction, span, Rule::XpsRegister, message).tolerate(true);
        }
        File::Constant
            if register.index() >= API_CONSTANTS && program.definition(register.index()).is_none() =>
        {
            let message = format!("the Xbox has c0 to c15, and {register} exists only where a `def` sets it");
            faults.at(instruction, span, Rule::RegisterRange, message);
        }
        _ => {}
    }
}

fn final_operand(xfc: &Instruction, source: &Source, position: usize, faults: &mut Faults) {
    let selects = [Swizzle::IDENTITY, Swizzle::ALPHA, Swizzle::XYZ].contains(&source.swizzle)
        || source.swizzle == Swizzle::BLUE && position == XFC_G;
    if !selects
        || source.negate
        || !matches!(source.modifier, Modifier::None | Modifier::Invert | Modifier::Saturate)
    {
        faults.at(xfc, source.span, Rule::XfcOperand, format!("the final combiner cannot read `{source}`"));
    }
}

fn final_combiner(program: &Program, faults: &mut Faults) {
    let mut rest = program.instructions.iter().skip_while(|it| it.opcode != Opcode::Xfc);
    let Some(xfc) = rest.next() else { return };
    if super::arithmetic::registers_read(&[xfc], File::Constant) > 2 {
        faults.at(xfc, xfc.span, Rule::ReadPort, "the final combiner has only two constants");
    }
    if let Some(late) = rest.find(|it| it.opcode.unit() != Unit::None) {
        let fault =
            faults.at(late, late.span, Rule::XfcOrder, format!("`{}` comes after `xfc`", late.opcode));
        fault.because(xfc.span, "the final combiner");
    }
}

fn mux(program: &Program, faults: &mut Faults) {
    let mut choices = program.instructions.iter().filter(|it| it.opcode.is_mux());
    let Some(first) = choices.next() else { return };
    if let Some(other) = choices.find(|it| it.keywords & Keywords::LSB != first.keywords & Keywords::LSB) {
        let fault = faults.at(other, other.span, Rule::XpsMux, "two choices test different bits of r0.a");
        fault.because(first.span, "the first");
    }
}

/// Only the two products of the colour unit have a path from blue to alpha.
fn blue_to_alpha(instruction: &Instruction, faults: &mut Faults) {
    let opcode = instruction.opcode;
    let products = match opcode {
        Opcode::Mov | Opcode::Mul | Opcode::Dp3 => 1,
        _ if opcode.combiner().is_some() => 2,
        _ => 0,
    };
    for (position, destination) in instruction.destinations.iter().enumerate() {
        if instruction.copies_blue(destination) && position >= products {
            let message = "a sum or a choice made in the colour unit cannot reach alpha";
            faults.at(instruction, destination.span, Rule::XpsBlueToAlpha, message);
        } else if destination.blue_to_alpha && destination.mask != Mask::RGB {
            faults.at(
                instruction,
                destination.span,
                Rule::XpsBlueToAlpha,
                "`_b2a` goes with the mask `.rgb`",
            );
        }
    }
}

/// The modes that the chip accepts in each stage, and what they need of their neighbours.
fn stage(program: &Program, instruction: &Instruction, faults: &mut Faults) {
    let (opcode, stage) = (instruction.opcode, instruction.stage());
    let in_stage = |stage: usize| program.stage(stage).map(|it| it.opcode);
    let is_pad = |stage: usize| in_stage(stage).is_some_and(Opcode::is_pad);
    let reflects = || matches!(in_stage(3), Some(Opcode::Texm3x3Spec | Opcode::Texm3x3Vspec));
    let (fits, needs) = match opcode {
        _ if instruction.sources.first().is_some_and(|it| it.register.index() >= stage) => {
            (false, "an earlier stage to read")
        }
        Opcode::Texm3x2Pad | Opcode::Texm3x3Pad => (stage < 3, "stage 1 or 2"),
        Opcode::Texbrdf => (stage >= 2, "stage 2 or 3"),
        Opcode::Texm3x2Tex | Opcode::Texm3x2Depth => {
            (stage >= 2 && is_pad(stage - 1), "a pad in the stage before it")
        }
        Opcode::Texm3x3Diff => {
            (stage == 2 && is_pad(1) && reflects(), "stage 2, between a pad and a reflection")
        }
        Opcode::Texm3x3Tex | Opcode::Texm3x3 => {
            (stage == 3 && is_pad(1) && is_pad(2), "stage 3, after two pads")
        }
        Opcode::Texm3x3Spec | Opcode::Texm3x3Vspec => {
            let second_row = is_pad(2) || in_stage(2) == Some(Opcode::Texm3x3Diff);
            (stage == 3 && is_pad(1) && second_row, "stage 3, after two pads or a pad and `texm3x3diff`")
        }
        _ => return,
    };
    if !fits {
        faults.at(instruction, instruction.span, Rule::XpsStage, format!("`{opcode}` needs {needs}"));
    }
}
