//! A bit-exact model of the DirectX 8 era pixel pipeline.

pub mod clock;
mod ffi;
mod fixed;
pub mod input;
mod memory;
mod pipeline;
pub mod shader;
mod state;
pub mod study;

pub use memory::{Image, MEMORY_SIZE, OutOfRange, SurfaceView, ViewFormat};
pub use pipeline::{Gpu, Warning};
pub use state::{Command, Primitive, Profile, UnknownProfile, Vertex};
