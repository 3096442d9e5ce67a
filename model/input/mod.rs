//! Files in and out: captures, scenes, images and text.
//!
//! [`Input`] opens anything that can be replayed. Text is read in any encoding, names are found as Windows finds
//! them, [`limits`] are checked before allocating, and output is never left half written.

mod any;
pub mod capture;
mod error;
mod files;
pub mod limits;
mod lines;
pub(crate) mod log;
mod options;
mod output;
mod picture;
mod record;
mod render;
pub mod scene;
pub mod shader;
mod text;

pub use any::{Input, Kind};
pub use error::Error;
pub(crate) use files::{folder_of, has_extension, locate, read_bytes};
pub(crate) use lines::Lines;
pub use options::Options;
pub use output::write_file;
pub(crate) use output::{OutputFile, OutputFolder};
pub(crate) use picture::{Picture, decode_image};
pub use picture::{encode_png, read_image, write_png};
pub use record::{Digest, Evidence, Expectation, Record, Region};

pub use text::{decode_text, read_text};

pub use crate::text::printable;
pub(crate) use crate::text::quoted;
