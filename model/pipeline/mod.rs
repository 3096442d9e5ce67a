//! The hardware units, and the probe that watches them.

mod gpu;
pub mod probe;
mod warning;

pub use gpu::Gpu;
pub use warning::Warning;
