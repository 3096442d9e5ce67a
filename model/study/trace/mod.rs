//! Per-clock traces: their writers, and the comparison of two.
//!
//! [`save`] traces an input to a file. To trace commands of your own, or beside other layers, give a [`Writer`]
//! to a subscriber and run a [`Simulation`](crate::clock::Simulation) under it.

mod difference;
mod format;
mod json_lines;
mod perfetto;
mod reader;
mod row;
mod save;
mod text;
mod waveform;
mod writer;

pub use difference::{Difference, Reading, first_difference};
pub use format::Format;
pub use reader::is_trace;
pub use save::{SaveError, Saved, replay, save};
pub use writer::Writer;
