//! Writing a capture a record at a time.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use sha2::{Digest as _, Sha256};

use super::VERSION;
use super::numbers::Hex;
use super::schema::{Expect, Header, Line};
use crate::input::files::has_extension;
use crate::input::output::cannot_write;
use crate::input::{Error, Evidence, Expectation, OutputFile, OutputFolder, folder_of};
use crate::{Command, Profile};

/// Writes a capture, and beside it the files that it loads. Nothing appears until [`finish`](Self::finish).
pub struct Writer {
    path: PathBuf,
    sink: Sink,
    blobs: Option<OutputFolder>,
    /// The name of each blob, by the digest of its bytes.
    blob_names: HashMap<[u8; 32], String>,
}

enum Sink {
    Plain(OutputFile),
    Gzip(Box<GzEncoder<OutputFile>>),
}

impl Writer {
    /// Starts a capture called `name`, gzipped if `path` ends in `.gz`.
    pub fn create(path: &Path, profile: Profile, name: &str) -> Result<Self, Error> {
        let file = OutputFile::create(path)?;
        let sink = if has_extension(path, "gz") {
            Sink::Gzip(Box::new(GzEncoder::new(file, Compression::default())))
        } else {
            Sink::Plain(file)
        };
        let mut writer = Self { path: path.to_owned(), sink, blobs: None, blob_names: HashMap::new() };
        let header = Header { version: VERSION, gpu: Some(profile.to_string()), name: Some(name.into()) };
        writer.line(&Line::Capture(header))?;
        Ok(writer)
    }

    /// Adds a command. The bytes of a load go to `STEM.N.bin`, which equal loads share.
    pub fn command(&mut self, command: &Command) -> Result<(), Error> {
        match *command {
            Command::Write { method, ref data } => {
                self.line(&Line::Write { method: Hex(method), data: data.into() })
            }
            Command::Copy { from, to, length } => {
                self.line(&Line::Copy { from: Hex(from), to: Hex(to), length })
            }
            Command::Draw { primitive, ref vertices } => {
                self.line(&Line::Draw { primitive, vertices: vertices.into() })
            }
            Command::Load { address, ref bytes } => {
                let name = self.blob(bytes)?;
                self.line(&Line::Load { address: Hex(address), file: name.into() })
            }
            Command::Interpret(None) => Ok(()),
            Command::Interpret(Some(_)) => Err(Error::new(
                &self.path,
                "a capture holds the chip's registers, and this shader is interpreted instead: \
                 use a shader that the nv2a, nv20 or nv25 profile runs",
            )),
        }
    }

    /// Adds a remark for people, which a replay skips.
    pub fn note(&mut self, text: &str) -> Result<(), Error> {
        self.line(&Line::Note(text.into()))
    }

    /// Adds an `expect` record. One without evidence names the image `STEM.png`.
    pub fn expect(&mut self, expectation: &Expectation) -> Result<(), Error> {
        let (image, frame, sha256) = match &expectation.evidence {
            Evidence::None => (Some(format!("{}.png", self.stem())), None, None),
            Evidence::Image(name) => (Some(name.clone()), None, None),
            Evidence::Digest { sha256, frame } => (None, Some(frame.clone()), Some(sha256.to_string())),
        };
        let view = expectation.view;
        self.line(&Line::Expect(Expect {
            address: Hex(view.address),
            pitch: view.pitch,
            width: view.width.into(),
            height: view.height.into(),
            format: view.format,
            image,
            frame,
            region: expectation.region,
            sha256,
        }))
    }

    /// Puts the capture and its files in place.
    pub fn finish(self) -> Result<(), Error> {
        let file = match self.sink {
            Sink::Plain(file) => file,
            Sink::Gzip(encoder) => encoder.finish().map_err(cannot_write(&self.path))?,
        };
        self.blobs.map_or(Ok(()), OutputFolder::finish)?;
        file.finish()
    }

    fn line(&mut self, line: &Line) -> Result<(), Error> {
        let sink: &mut dyn Write = match &mut self.sink {
            Sink::Plain(file) => file,
            Sink::Gzip(encoder) => encoder,
        };
        let text = serde_json::to_string(line).map_err(io::Error::from);
        text.and_then(|text| writeln!(sink, "{text}")).map_err(cannot_write(&self.path))
    }

    fn blob(&mut self, bytes: &[u8]) -> Result<String, Error> {
        let digest = Sha256::digest(bytes).into();
        if let Some(name) = self.blob_names.get(&digest) {
            return Ok(name.clone());
        }
        let name = format!("{}.{}.bin", self.stem(), self.blob_names.len());
        let folder = self.blobs.take().map_or_else(|| OutputFolder::create(folder_of(&self.path)), Ok)?;
        self.blobs.insert(folder).write(&name, bytes)?;
        self.blob_names.insert(digest, name.clone());
        Ok(name)
    }

    /// The capture's file name without `.jsonl` or `.jsonl.gz`.
    fn stem(&self) -> String {
        let plain = if has_extension(&self.path, "gz") { &self.path.with_extension("") } else { &self.path };
        plain.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }
}
