//! The address space, and the layouts and formats of what lives in it.

mod canvas;
mod depth_code;
mod dxt;
mod pixel;
mod space;
mod swizzle;
mod texel;
mod texture;
mod view;

pub use canvas::{Canvas, Target, Window};
pub use depth_code::DepthCode;
pub use dxt::DxtDecoder;
pub use pixel::PixelPacking;
pub use space::{Extent, MEMORY_SIZE, Memory, OutOfRange};
pub use swizzle::Swizzle;
pub use texture::{MOST_LEVELS, STORED_BORDER, Share, TextureLayout, TextureSnapshot};
pub use view::{Image, SurfaceView, ViewFormat};
