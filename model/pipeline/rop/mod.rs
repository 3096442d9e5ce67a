//! Raster operations: the alpha, stencil and depth tests, the blender, the store, and clears.

pub mod alpha;
mod blend;
mod clear;
pub mod store;
mod transfer;
pub mod zeta;

pub use blend::{Blender, Colours};
pub use clear::Clearing;
pub use transfer::Samples;
