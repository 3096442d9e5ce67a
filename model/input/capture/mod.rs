//! The capture format: what entered the pixel pipeline, as JSON Lines. `docs/captures.md` specifies it.

mod numbers;
mod reader;
mod schema;
mod syntax;
mod writer;

pub use reader::Reader;
pub use writer::Writer;

/// The version of the format that is written, and the newest that is read.
pub const VERSION: u32 = 1;
