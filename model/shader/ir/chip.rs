//! How the language's names correspond to the chip's. Lowering reads these tables one way, and lifting the other.

use super::{File, Modifier, Opcode, Register};
use crate::shader::binding::Shape;
use crate::state::{self, DotMapping, Mapping, Scale, StageMode};

/// Every register but the constants, which each combiner has its own pair of.
pub(crate) const REGISTERS: [(Register, state::Register); 12] = [
    (Register::ZERO, state::Register::Zero),
    (File::Fog.register(0), state::Register::Fog),
    (File::Colour.register(0), state::Register::V0),
    (File::Colour.register(1), state::Register::V1),
    (File::Texture.register(0), state::Register::T0),
    (File::Texture.register(1), state::Register::T1),
    (File::Texture.register(2), state::Register::T2),
    (File::Texture.register(3), state::Register::T3),
    (File::Temporary.register(0), state::Register::R0),
    (File::Temporary.register(1), state::Register::R1),
    (File::Sum.register(0), state::Register::Sum),
    (File::Product.register(0), state::Register::Product),
];

/// Each source modifier, and whether it is negated. Nothing both clamps at zero and negates.
pub(crate) const MAPPINGS: [((Modifier, bool), Mapping); 8] = [
    ((Modifier::None, false), Mapping::Signed),
    ((Modifier::None, true), Mapping::Negate),
    ((Modifier::Saturate, false), Mapping::Unsigned),
    ((Modifier::Invert, false), Mapping::Invert),
    ((Modifier::Bx2, false), Mapping::Expand),
    ((Modifier::Bx2, true), Mapping::ExpandNegate),
    ((Modifier::Bias, false), Mapping::HalfBias),
    ((Modifier::Bias, true), Mapping::HalfBiasNegate),
];

/// Each result modifier's shift.
pub(crate) const SCALES: [(i8, Scale); 4] =
    [(0, Scale::One), (1, Scale::Two), (2, Scale::Four), (-1, Scale::Half)];

/// The chip rejects the last two, so they have no spelling of their own.
pub(crate) const DOT_MAPPINGS: [(Modifier, DotMapping); 8] = [
    (Modifier::None, DotMapping::ZeroToOne),
    (Modifier::Bx2, DotMapping::MinusOneToOneD3d),
    (Modifier::SignedGl, DotMapping::MinusOneToOneGl),
    (Modifier::Signed, DotMapping::MinusOneToOne),
    (Modifier::HiLo, DotMapping::HiLo),
    (Modifier::Hemisphere, DotMapping::Hemisphere),
    (Modifier::Hemisphere, DotMapping::HemisphereD3d),
    (Modifier::Hemisphere, DotMapping::HemisphereGl),
];

/// Each texture instruction, with the texture's shape where that chooses between modes. An instruction's first
/// row serves the shapes that have none.
///
/// Documented: NVIDIA's nvparse translator, and xboxdevwiki for the Xbox's own.
pub(crate) const MODES: [((Opcode, Option<Shape>), StageMode); 24] = [
    ((Opcode::Tex, Some(Shape::Flat)), StageMode::Project2d),
    ((Opcode::Tex, Some(Shape::Volume)), StageMode::Project3d),
    ((Opcode::Tex, Some(Shape::Cube)), StageMode::CubeMap),
    ((Opcode::Texcoord, None), StageMode::PassThrough),
    ((Opcode::Texkill, None), StageMode::ClipPlane),
    ((Opcode::Texbem, None), StageMode::BumpEnvMap),
    ((Opcode::Texbeml, None), StageMode::BumpEnvMapLuminance),
    ((Opcode::Texreg2Ar, None), StageMode::DependentAr),
    ((Opcode::Texreg2Gb, None), StageMode::DependentGb),
    ((Opcode::Texm3x3Pad, None), StageMode::DotProduct),
    ((Opcode::Texm3x2Pad, None), StageMode::DotProduct),
    ((Opcode::Texm3x2Tex, None), StageMode::DotSt),
    ((Opcode::Texm3x2Depth, None), StageMode::DotZw),
    ((Opcode::Texm3x3Tex, Some(Shape::Volume)), StageMode::DotStr3d),
    ((Opcode::Texm3x3Tex, Some(Shape::Cube)), StageMode::DotStrCube),
    ((Opcode::Texm3x3Diff, None), StageMode::DotReflectDiffuse),
    ((Opcode::Texm3x3Vspec, None), StageMode::DotReflectSpecular),
    ((Opcode::Texm3x3Spec, None), StageMode::DotReflectSpecularConst),
    ((Opcode::Texbrdf, None), StageMode::Brdf),
    ((Opcode::Texreg2Rgb, Some(Shape::Volume)), StageMode::DependentRgb),
    ((Opcode::Texreg2Rgb, Some(Shape::Cube)), StageMode::DependentRgbCube),
    ((Opcode::Texdp3Tex, None), StageMode::DotS),
    ((Opcode::Texdp3, None), StageMode::DotPassThrough),
    ((Opcode::Texm3x3, None), StageMode::DotStrPassThrough),
];

/// The chip's name for one of the language's.
pub(crate) fn lowered<A: PartialEq, B: Copy>(table: &[(A, B)], name: A) -> Option<B> {
    table.iter().find(|row| row.0 == name).map(|row| row.1)
}

/// The language's name for one of the chip's.
pub(crate) fn lifted<A: Copy, B: PartialEq>(table: &[(A, B)], name: B) -> Option<A> {
    table.iter().find(|row| row.1 == name).map(|row| row.0)
}

/// The mode in which a texture instruction looks into a texture of this shape.
pub(crate) fn mode(opcode: Opcode, shape: Shape) -> Option<StageMode> {
    lowered(&MODES, (opcode, Some(shape))).or(MODES.iter().find(|row| row.0.0 == opcode).map(|row| row.1))
}
