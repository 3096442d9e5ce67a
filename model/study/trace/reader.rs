//! Reads a JSON Lines trace back.

use std::fmt;
use std::path::Path;

use serde::Deserialize;
use serde_json::Value as Json;

use super::format::{FORMAT_NAME, VERSION};
use super::row::Signal;
use crate::clock::Unit;
use crate::input::{Error, Lines, limits};
use crate::text::too_new;

/// Whether a file starts as a JSON Lines trace does, whatever its version.
pub fn is_trace(path: &Path) -> bool {
    open_lines(path).is_ok_and(|mut lines| read_header(&mut lines).is_ok())
}

/// A `value` record, with what the records before it said of its quad.
pub(super) struct Found {
    pub line: usize,
    pub clock: u64,
    pub draw: Option<u64>,
    pub unit: Unit,
    pub origin: Option<(u64, u64)>,
    pub signal: Signal,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Record {
    Clock {
        draw: Option<u64>,
    },
    Work {
        x: Option<u64>,
        y: Option<u64>,
    },
    Value {
        clock: u64,
        unit: String,
        #[serde(flatten)]
        signal: Box<Signal>,
    },
    #[serde(other)]
    Other,
}

pub(super) struct Reader {
    lines: Lines,
    draw: Option<u64>,
    origin: Option<(u64, u64)>,
}

impl Reader {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let mut lines = open_lines(path)?;
        match read_header(&mut lines)? {
            version if version <= VERSION.into() => Ok(Self { lines, draw: None, origin: None }),
            version => Err(lines.error(too_new("trace", version, VERSION))),
        }
    }

    /// The line last read, counted from 1.
    pub fn line(&self) -> usize {
        self.lines.number()
    }

    /// The next line that is not blank.
    pub fn next_line(&mut self) -> Result<Option<String>, Error> {
        while let Some(line) = self.lines.next_line()?.map(str::trim) {
            if !line.is_empty() {
                return Ok(Some(line.to_owned()));
            }
        }
        Ok(None)
    }

    pub fn next_value(&mut self) -> Result<Option<Found>, Error> {
        while let Some(line) = self.next_line()? {
            let record = serde_json::from_str(&line);
            let damaged =
                |cause: &dyn fmt::Display| self.lines.error(format_args!("damaged record: {cause}"));
            match record.map_err(|error| damaged(&error))? {
                Record::Clock { draw } => self.draw = draw,
                Record::Work { x, y } => self.origin = x.zip(y),
                Record::Value { clock, unit, signal } => {
                    let unit = unit.parse().map_err(|error| damaged(&error))?;
                    let (line, draw, origin) = (self.lines.number(), self.draw, self.origin);
                    return Ok(Some(Found { line, clock, draw, unit, origin, signal: *signal }));
                }
                Record::Other => {}
            }
        }
        Ok(None)
    }
}

fn open_lines(path: &Path) -> Result<Lines, Error> {
    Ok(Lines::open(path)?.no_longer_than(limits::TRACE_LINE_BYTES))
}

/// Reads the first line, and gives the trace's version.
fn read_header(lines: &mut Lines) -> Result<u64, Error> {
    let header: Json = serde_json::from_str(lines.next_line()?.unwrap_or_default()).unwrap_or_default();
    let version = header["version"].as_u64().filter(|_| header["format"] == FORMAT_NAME);
    version.ok_or_else(|| {
        lines.error("this is not a trace's header line: make a trace with `dx8pipe trace --out FILE.jsonl`")
    })
}
