//! The four texture address units, which NVIDIA calls the texture shader.
//!
//! Each gives the combiners a colour, and later stages its raw texel or its dot product. The modes are
//! documented by NV_texture_shader, and measured by Pixel_shader, Bump_map, Bump_env_lum, Texture_cubemap and
//! Texture_BRDF.

mod aim;
pub mod bump;
mod mapping;
mod program;
mod result;
mod stage;
mod vector;

pub use bump::BumpUnit;
pub use program::AddressProgram;
pub use result::RegisterLoad;
pub use stage::{Latches, Pass};
pub use vector::{VectorUnit, aim_at_cube};

use super::interpolate::Interpolator;
use super::sampler::SamplerUnit;

/// All the arithmetic that a texture stage needs.
pub trait AddressUnit: BumpUnit + VectorUnit + RegisterLoad + SamplerUnit + Interpolator {}
impl<D: BumpUnit + VectorUnit + RegisterLoad + SamplerUnit + Interpolator> AddressUnit for D {}
