//! Kelvin methods decoded once into typed state, and the command stream that carries them.

mod command;
mod profile;
mod program;

pub use command::{Command, Primitive, Vertex};
pub use profile::Profile;
pub use program::{PixelProgram, ProgramHost, ProgramPixel};

/// The chip's texture stages.
pub const STAGES: usize = 4;
/// Samplers and coordinate sets. The last two exist only for ps.1.4, which no Kelvin chip runs.
pub const SAMPLERS: usize = 6;
