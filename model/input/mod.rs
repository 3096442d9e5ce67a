//! Files in and out: captures, scenes, images and text.
//!
//! [`Input`] opens anything that can be replayed. The rest is what every format shares: text in any
//! encoding, names as Windows finds them, [`limits`], and output that is never left half written.

mod any;
pub mod capture;
mod error;
mod files;
pub mod limits;
mod lines;
pub mod log;
mod options;
mod output;
mod picture;
mod printable;
mod record;
mod render;
pub mod scene;
pub mod shader;
mod text;

pub use any::{Input, Kind};
pub use error::Error;
pub(crate) use files::has_extension;
pub use files::{folder_of, locate, read_bytes};
pub(crate) use lines::Lines;
pub use options::Options;
pub use output::{OutputFile, OutputFolder, write_file};
pub(crate) use picture::{Picture, decode_image};
pub use picture::{encode_png, read_image, write_png};
pub use printable::printable;
pub(crate) use printable::quoted;
pub use record::{Digest, Evidence, Expectation, Record, Region};
pub use text::{decode_text, is_text, read_text};
