//! Texture instructions to texture stages: the destination's number is the stage.

use super::Lowered;
use crate::shader::binding::{Bindings, Data};
use crate::shader::ir::{Constants, Instruction, Keywords, Modifier, Opcode, Program, Unit, Version, chip};
use crate::shader::lift::Place;
use crate::shader::refusal::Obstacle;
use crate::state::{DotMapping, Profile, Stage, StageMode};

pub(super) fn lower(
    program: &Program,
    profile: Profile,
    constants: &Constants,
    bindings: &Bindings,
    lowered: &mut Lowered,
) -> Result<(), Obstacle> {
    for instruction in program.of_unit(Unit::Texture) {
        let (index, stages) = (instruction.stage(), &mut lowered.shader.stages);
        let mut stage = stage(program, instruction, bindings)?;
        if stage.mode.needs_nv25() && profile != Profile::Nv25 {
            if stage.mode != StageMode::DotS {
                return Err(Obstacle::at(instruction, "its texture stages have no such mode"));
            }
            // A lookup at (dot, 0) is a two-row matrix whose second row is zero.
            let Some(spare) = stages[..index].last_mut().filter(|it| it.mode == StageMode::None) else {
                return Err(Obstacle::at(
                    instruction,
                    "this takes two stages, and the one before it is in use",
                ));
            };
            *spare = Stage { mode: StageMode::DotProduct, ..stage };
            stage.mode = StageMode::DotSt;
            lowered.places.push((Place::Stage(index - 1), instruction.clone()));
        }
        stages[index] = stage;
        if instruction.opcode == Opcode::Texm3x3Spec {
            lowered.shader.eye = program.eye(instruction, constants).map(|component| component as f32);
        }
        lowered.places.push((Place::Stage(index), instruction.clone()));
    }
    Ok(())
}

fn stage(program: &Program, instruction: &Instruction, bindings: &Bindings) -> Result<Stage, Obstacle> {
    let (opcode, binding) = (instruction.opcode, &bindings.stages[instruction.stage()]);
    let mode = chip::mode(opcode, instruction.keywords.shape().unwrap_or(binding.shape));
    let mut stage = Stage {
        mode: mode.ok_or_else(|| Obstacle::at(instruction, "its texture stages have no such mode"))?,
        kills_if_positive: Keywords::KILL_SENSES.map(|sense| instruction.keywords.contains(sense)),
        bump: if opcode.is_bump() { binding.bump } else { Stage::default().bump },
        ..Stage::default()
    };
    if let Some(source) = instruction.sources.first() {
        let from = source.register.index();
        // On a PC the texture's format says whether its bytes are signed. On the Xbox the shader does.
        let is_signed = program.version != Version::Xps11
            && program.stage(from).is_some_and(|it| it.opcode.samples())
            && bindings.stages[from].data != Data::Unsigned;
        stage.source = from as u8;
        stage.dot_mapping = match source.modifier {
            Modifier::None if is_signed && opcode.maps_source() => DotMapping::MinusOneToOne,
            modifier => chip::lowered(&chip::DOT_MAPPINGS, modifier).unwrap_or_default(),
        };
    }
    Ok(stage)
}
