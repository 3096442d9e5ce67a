//! Kelvin methods decoded once into typed state, and the command stream that carries them.
//!
//! Offsets and fields are documented by nxdk, envytools and xemu.

mod assumption;
mod combiners;
mod command;
mod layout;
pub mod method;
mod profile;
mod program;
mod raster;
mod registers;
mod rejection;
mod rop;
mod surface;
mod texel_format;
mod texture;
mod texture_shader;

pub use combiners::*;
pub use command::{Command, Primitive, Vertex};
pub use layout::{Coded, IllegalField};
pub use method::Method;
pub use profile::{Profile, UnknownProfile};
pub use program::{PixelProgram, ProgramHost, ProgramPixel, RegisterFormat};
pub use raster::*;
pub use registers::{Registers, State};
pub use rejection::Rejection;
pub use rop::*;
pub use surface::*;
pub use texel_format::{TexelFormat, TextureFormat};
pub use texture::*;
pub use texture_shader::*;

/// The chip's texture stages.
pub const STAGES: usize = 4;
/// Samplers and coordinate sets. The last two exist only for ps.1.4, which no Kelvin chip runs.
pub const SAMPLERS: usize = 6;
