//! The address space, and the layouts and formats of what lives in it.

mod space;
mod view;

pub use space::{MEMORY_SIZE, Memory, OutOfRange};
pub use view::{Image, SurfaceView, ViewFormat};
