//! Reading a capture a record at a time.

use std::io::Read;
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::schema::{Expect, Header, Line, METHOD_SPACE};
use super::{VERSION, syntax};
use crate::input::files::{self, has_extension};
use crate::input::lines::{self, Lines};
use crate::input::{Digest, Error, Evidence, Expectation, Record, folder_of, limits, locate};
use crate::memory::Memory;
use crate::text::{quoted, too_new};
use crate::{Command, MEMORY_SIZE, Profile, SurfaceView};

/// The records of a capture, in order. Memory use does not grow with the capture's length.
///
/// Each address range has been checked, so the GPU accepts every command. The first error ends the stream.
pub struct Reader {
    lines: Lines,
    profile: Profile,
    name: Option<String>,
    failed: bool,
}

impl Reader {
    /// Opens a capture, plain or gzipped, and reads its first record.
    pub fn open(path: &Path) -> Result<Self, Error> {
        const FIRST: &str = r#"a capture starts with {"capture":{"version":1,"gpu":"nv2a"}}"#;
        let mut lines = Lines::open(path)?;
        match next_line(&mut lines)? {
            Some(Line::Capture(header)) => {
                let profile = check_header(&header).map_err(|message| lines.error(message))?;
                Ok(Self { lines, profile, name: header.name, failed: false })
            }
            Some(_) => Err(lines.error(format_args!("the header is missing: {FIRST}"))),
            None => Err(Error::new(path, format_args!("the file is empty: {FIRST}")).at_line(1)),
        }
    }

    /// The GPU that the capture was taken on.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// The name that the capture gives itself.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The line of the record last given, counted from 1.
    pub fn line(&self) -> usize {
        self.lines.number()
    }

    fn next_record(&mut self) -> Result<Option<Record>, Error> {
        while let Some(line) = next_line(&mut self.lines)? {
            let record = record(line, self.lines.path()).map_err(|message| self.lines.error(message))?;
            if record.is_some() {
                return Ok(record);
            }
        }
        Ok(None)
    }
}

impl Iterator for Reader {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        let record = self.next_record();
        self.failed = record.is_err();
        record.transpose()
    }
}

fn next_line(lines: &mut Lines) -> Result<Option<Line<'static>>, Error> {
    while let Some(text) = lines.next_line()? {
        if !syntax::is_filler(text) {
            return syntax::parse(text).map(Some).map_err(|fault| match fault.column {
                Some(column) => lines.error(fault.message).at_column(column),
                None => lines.error(fault.message),
            });
        }
    }
    Ok(None)
}

fn check_header(header: &Header) -> Result<Profile, String> {
    match header.version {
        0 => Err("there is no capture format version 0: the first is 1".into()),
        version if version > VERSION => Err(too_new("capture", version, VERSION)),
        _ => match &header.gpu {
            Some(gpu) => checked_name(gpu)?.parse::<Profile>().map_err(|error| error.to_string()),
            None => Ok(Profile::default()),
        },
    }
}

/// What a line means. A note means nothing.
fn record(line: Line, capture: &Path) -> Result<Option<Record>, String> {
    let command = match line {
        Line::Note(_) => return Ok(None),
        Line::Capture(_) => return Err("a second header: keep each capture in a file of its own".into()),
        Line::Expect(fields) => return Ok(Some(Record::Expect(expectation(fields)?))),
        Line::Draw { primitive, vertices } => Command::Draw { primitive, vertices: vertices.into_owned() },
        Line::Write { method, data } => {
            check_methods(method.0, data.len())?;
            Command::Write { method: method.0, data: data.into_owned() }
        }
        Line::Copy { from, to, length } => {
            check_range(from.0, length.into())?;
            check_range(to.0, length.into())?;
            Command::Copy { from: from.0, to: to.0, length }
        }
        Line::Load { address, file } => {
            let path = locate(folder_of(capture), checked_name(&file)?);
            let bytes = read_blob(&path).map_err(|error| format!("cannot load {error}"))?;
            check_range(address.0, bytes.len() as u64)?;
            Command::Load { address: address.0, bytes }
        }
    };
    Ok(Some(Record::Command(command)))
}

fn check_methods(first: u32, count: usize) -> Result<(), String> {
    if !first.is_multiple_of(4) {
        return Err(format!("method {first:#06x} is not a multiple of 4: methods are byte offsets"));
    }
    if u64::from(first) + 4 * count as u64 > METHOD_SPACE as u64 {
        return Err(format!(
            "the write to {first:#06x} goes past the last method, {:#06x}",
            METHOD_SPACE - 4
        ));
    }
    Ok(())
}

fn check_range(address: u32, length: u64) -> Result<(), String> {
    Memory::range(address, length).map(drop).map_err(|error| error.to_string())
}

fn checked_name(name: &str) -> Result<&str, String> {
    match name.len() {
        1..=limits::NAME_BYTES => Ok(name),
        _ => Err(format!("the name {} must have from 1 to {} bytes", quoted(name), limits::NAME_BYTES)),
    }
}

fn read_blob(path: &Path) -> Result<Vec<u8>, Error> {
    let limit = u64::from(MEMORY_SIZE);
    if !has_extension(path, "gz") {
        return files::read_bytes(path, limit);
    }
    let mut bytes = Vec::new();
    let mut decoder = MultiGzDecoder::new(files::open(path)?).take(limit + 1);
    decoder.read_to_end(&mut bytes).map_err(|error| lines::failure(path, true, &error))?;
    if bytes.len() as u64 > limit {
        let limit = limits::size(limit);
        return Err(Error::new(
            path,
            format_args!("the file expands past the limit of {limit}, all of memory"),
        ));
    }
    Ok(bytes)
}

fn expectation(fields: Expect) -> Result<Expectation, String> {
    let view = view(&fields)?;
    if fields.region.is_some_and(|region| !region.fits(fields.width, fields.height)) {
        let Expect { width, height, .. } = fields;
        return Err(format!(
            "the region, [x, y, width, height], must lie inside the {width}x{height} surface"
        ));
    }
    let evidence = match (fields.image, fields.sha256, fields.frame) {
        (Some(image), None, None) => Evidence::Image(checked_name(&image)?.to_owned()),
        (None, Some(digits), Some(frame)) => Evidence::Digest {
            sha256: Digest::from_hex(&digits).ok_or("`sha256` must be 64 hex digits")?,
            frame: checked_name(&frame)?.to_owned(),
        },
        _ => return Err("an `expect` record needs either `image`, or both `sha256` and `frame`".into()),
    };
    Ok(Expectation { view, region: fields.region, evidence })
}

fn view(&Expect { address, pitch, width, height, format, .. }: &Expect) -> Result<SurfaceView, String> {
    limits::check_sides("surface", width, height)?;
    let row = u64::from(width * format.bytes());
    check_range(address.0, u64::from(pitch) * u64::from(height - 1) + row)?;
    // Rows may overlap, so a small span can still ask for a huge picture.
    check_range(0, row * u64::from(height))?;
    Ok(SurfaceView::new(address.0, pitch, width as u16, height as u16, format))
}
