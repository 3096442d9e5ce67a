//! Long text files, read a line at a time.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;

use super::text::{WideEncoding, decode_narrow};
use super::{Error, files, limits};
use crate::text::{BYTE_ORDER_MARK, TERMINATORS};

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
const BUFFER_BYTES: usize = 64 << 10;

type Source = BufReader<Box<dyn Read + Send>>;

/// The lines of a file, plain or gzipped, in any encoding that [`super::decode_text`] reads.
///
/// Memory use is that of the longest line.
pub(crate) struct Lines {
    path: PathBuf,
    source: Source,
    compressed: bool,
    /// Bytes that may yet be read.
    allowance: u64,
    line_limit: usize,
    bytes: Vec<u8>,
    decoded: String,
    number: usize,
}

impl Lines {
    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let mut source = buffered(files::open(path)?);
        let start = source.fill_buf().map_err(|error| failure(path, false, &error))?;
        let compressed = start.starts_with(&GZIP_MAGIC);
        if compressed {
            source = buffered(MultiGzDecoder::new(source));
        }
        let start = source.fill_buf().map_err(|error| failure(path, compressed, &error))?;
        if let Some(encoding) = WideEncoding::detect(start) {
            source = buffered(encoding.transcode(source));
        }
        Ok(Self {
            path: path.to_owned(),
            source,
            compressed,
            allowance: if compressed { limits::DECOMPRESSED_BYTES } else { u64::MAX },
            line_limit: limits::LINE_BYTES,
            bytes: Vec::new(),
            decoded: String::new(),
            number: 0,
        })
    }

    /// Refuses a line of more than `bytes`, in place of the usual limit.
    pub(crate) fn no_longer_than(self, bytes: usize) -> Self {
        Self { line_limit: bytes, ..self }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The number of the line last given, counted from 1.
    pub(crate) fn number(&self) -> usize {
        self.number
    }

    /// An error on the line last given.
    pub(crate) fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(&self.path, message).at_line(self.number)
    }

    /// The next line that is not empty, without its ending.
    pub(crate) fn next_line(&mut self) -> Result<Option<&str>, Error> {
        self.skip_line_endings()?;
        self.read_to_line_ending()?;
        if self.bytes.is_empty() {
            return Ok(None);
        }
        let line = match decode_narrow(&self.bytes) {
            Cow::Borrowed(line) => line,
            Cow::Owned(line) => {
                self.decoded = line;
                &self.decoded
            }
        };
        // Files joined end to end have marks and terminators in the middle.
        Ok(Some(line.trim_matches(|c| c == BYTE_ORDER_MARK || TERMINATORS.contains(&c))))
    }

    /// Counts a run of CRs and LFs as its LFs, or as its CRs if it has none.
    fn skip_line_endings(&mut self) -> Result<(), Error> {
        let (mut feeds, mut returns) = (0, 0);
        loop {
            self.fill()?;
            let buffer = self.source.buffer();
            let run = buffer.iter().take_while(|&&byte| ends_line(byte)).count();
            let run_feeds = buffer[..run].iter().filter(|&&byte| byte == b'\n').count();
            (feeds, returns) = (feeds + run_feeds, returns + run - run_feeds);
            let may_go_on = run > 0 && run == buffer.len();
            self.consume(run)?;
            if !may_go_on {
                self.number = self.number.max(1) + if feeds > 0 { feeds } else { returns };
                return Ok(());
            }
        }
    }

    fn read_to_line_ending(&mut self) -> Result<(), Error> {
        self.bytes.clear();
        loop {
            self.fill()?;
            let buffer = self.source.buffer();
            let length = buffer.iter().position(|&byte| ends_line(byte)).unwrap_or(buffer.len());
            if self.bytes.len() + length > self.line_limit {
                let limit = limits::size(self.line_limit as u64);
                return Err(self.error(format_args!("the line is over the limit of {limit}: split it")));
            }
            self.bytes.extend_from_slice(&buffer[..length]);
            let may_go_on = length > 0 && length == buffer.len();
            self.consume(length)?;
            if !may_go_on {
                return Ok(());
            }
        }
    }

    fn fill(&mut self) -> Result<(), Error> {
        match self.source.fill_buf() {
            Ok(_) => Ok(()),
            Err(error) => Err(failure(&self.path, self.compressed, &error).at_line(self.number.max(1))),
        }
    }

    fn consume(&mut self, length: usize) -> Result<(), Error> {
        self.source.consume(length);
        self.allowance = self.allowance.checked_sub(length as u64).ok_or_else(|| {
            let limit = limits::size(limits::DECOMPRESSED_BYTES);
            let cure = "if you trust it, decompress it first";
            Error::new(&self.path, format_args!("the file expands past the limit of {limit}: {cure}"))
        })?;
        Ok(())
    }
}

fn ends_line(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

fn buffered(source: impl Read + Send + 'static) -> Source {
    BufReader::with_capacity(BUFFER_BYTES, Box::new(source))
}

pub(super) fn failure(path: &Path, compressed: bool, error: &io::Error) -> Error {
    if compressed {
        Error::new(path, format_args!("the gzip data is damaged or cut short ({error}): get a new copy"))
    } else {
        Error::io(path, "read", error)
    }
}
