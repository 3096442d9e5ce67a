//! The trace formats, and what each has to supply.

use std::io;
use std::path::Path;

use super::row::Row;
use super::{json_lines, perfetto, text, waveform};
use crate::clock::{Census, Parameters, Selection};

/// The `format` in a JSON header, by which a trace is told from a capture.
pub(super) const FORMAT_NAME: &str = "dx8pipe-trace";
/// The version that every format carries. It rises only when a reader of older traces would be misled.
pub(super) const VERSION: u32 = 1;

/// A kind of trace file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `.txt`: a diagram with a row for each clock and a column for each unit.
    Text,
    /// `.jsonl`: a record on each line, for scripts.
    JsonLines,
    /// `.json`: Trace Event JSON, for Perfetto.
    Perfetto,
    /// `.vcd`: a value change dump, for GTKWave and Surfer.
    Vcd,
}

impl Format {
    /// The format that a file's extension calls for.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Some(Self::Text),
            "jsonl" => Some(Self::JsonLines),
            "json" => Some(Self::Perfetto),
            "vcd" => Some(Self::Vcd),
            _ => None,
        }
    }

    pub(super) fn encoder(self, chip: &Parameters, selection: &Selection) -> Box<dyn Encoder> {
        let mut units = selection.units.clone();
        units.sort();
        units.dedup();
        match self {
            Self::Text => Box::new(text::Text::new(chip, units, selection.pixel.is_some())),
            Self::JsonLines => Box::new(json_lines::JsonLines::new(chip)),
            Self::Perfetto => Box::new(perfetto::Perfetto::new(chip, units)),
            Self::Vcd => Box::new(waveform::Waveform::new(chip, &units)),
        }
    }

    /// Roughly how many bytes a trace will take, from the mean size of each thing that it holds.
    pub(super) fn estimate(self, census: &Census) -> u64 {
        let (clock, span, movement, value) = match self {
            Self::Text => (170, 0, 0, 33),
            Self::JsonLines => (210, 110, 0, 53),
            Self::Perfetto => (250, 165, 0, 15),
            Self::Vcd => (55, 0, 30, 10),
        };
        census.clocks * clock + census.spans * span + census.moves * movement + census.values * value
    }
}

/// Lays out a trace, a row at a time.
pub(super) trait Encoder: Send {
    /// Whether the header can be written only once every row has been seen.
    fn has_late_header(&self) -> bool {
        false
    }

    fn header(&mut self, out: &mut dyn io::Write) -> io::Result<()>;

    fn row(&mut self, row: &Row, out: &mut Vec<u8>) -> io::Result<()>;

    fn footer(&mut self, _out: &mut dyn io::Write) -> io::Result<()> {
        Ok(())
    }
}

/// The chip and its clocks, for a header.
pub(super) fn describe(chip: &Parameters) -> String {
    format!("{}, core {} MHz, memory {} MHz", chip.profile(), chip.core_mhz, chip.memory_mhz)
}
