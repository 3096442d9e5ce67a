//! Texture stages to texture instructions.

use super::Place;
use super::constants::Names;
use crate::shader::binding::Shape;
use crate::shader::ir::{Destination, File, Instruction, Keywords, Mask, Modifier, Opcode, Source, chip};
use crate::state::{STAGES, StageMode, TextureShader};

pub(super) fn lift(
    shader: &TextureShader,
    shapes: &[Option<Shape>; STAGES],
    names: &mut Names,
) -> Vec<(Place, Instruction)> {
    let lift = |index| Some((Place::Stage(index), instruction(shader, index, shapes[index], names)?));
    (0..STAGES).filter_map(lift).collect()
}

fn instruction(
    shader: &TextureShader,
    index: usize,
    bound: Option<Shape>,
    names: &mut Names,
) -> Option<Instruction> {
    let stage = &shader.stages[index];
    let (mut opcode, shape) = chip::lifted(&chip::MODES, stage.mode)?;
    let next = shader.stages.get(index + 1).map(|next| next.mode);
    if opcode.is_pad() && matches!(next, Some(StageMode::DotSt | StageMode::DotZw)) {
        opcode = Opcode::Texm3x2Pad;
    }
    let mut instruction = Instruction::new(opcode);
    instruction.destinations.push(Destination::new(File::Texture.register(index), Mask::all()));
    if opcode.sources() > 0 {
        let mapping = chip::lifted(&chip::DOT_MAPPINGS, stage.dot_mapping).filter(|_| opcode.maps_source());
        let texel = Source::new(File::Texture.register(stage.source.into()));
        instruction.sources.push(Source { modifier: mapping.unwrap_or(Modifier::None), ..texel });
    }
    if opcode == Opcode::Texm3x3Spec {
        instruction.sources.push(Source::new(names.eye(shader.eye)));
    }
    instruction.keywords = match shape {
        Some(shape) if bound.and_then(|it| chip::mode(opcode, it)) != Some(stage.mode) => {
            Keywords::for_shape(shape)
        }
        _ if opcode == Opcode::Texkill => Keywords::chosen(Keywords::KILL_SENSES, stage.kills_if_positive),
        _ => Keywords::empty(),
    };
    Some(instruction)
}
