//! Scenes: Direct3D 8's state as TOML. `docs/scenes.md` specifies the format.
//!
//! The text is read into a `document`, its shaders and textures are loaded into `passes`, and the `driver`
//! turns those into the same commands that a capture holds. `calls` writes them for real cards instead.

mod built_in;
mod calls;
mod d3d;
mod document;
mod driver;
mod examples;
mod fault;
mod fixed_function;
mod geometry;
mod lenient;
mod passes;
mod states;
mod syntax;
mod texture;

use std::path::{Path, PathBuf};

pub use examples::{Example, write_examples};
pub(crate) use examples::{PLAYER_SOURCE, summary};

use super::{
    Error, Evidence, Expectation, Options, Record, capture, folder_of, limits, read_text, write_file,
};
use crate::Profile;
use crate::shader::Listing;
use document::Document;
use driver::Stream;
use fault::{Fault, Origin};
use passes::Passes;

/// A scene or a bare shader, with its files loaded, ready to be drawn or exported.
pub struct Scene {
    path: PathBuf,
    passes: Passes,
    stream: Stream,
    warnings: Vec<String>,
}

impl Scene {
    /// Opens a scene's TOML file.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        Self::parse(&read_text(path.as_ref())?, path, options)
    }

    /// Reads `text` as if it were the file at `path`, which need not exist.
    pub fn parse(text: &str, path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        if text.len() as u64 > limits::SCENE_BYTES {
            let limit = limits::size(limits::SCENE_BYTES);
            return Err(Error::new(path, format_args!("the scene is over the limit of {limit}: split it")));
        }
        let origin = Origin::new(path.as_ref(), text);
        let document = Document::parse(text, folder_of(origin.path)).map_err(|fault| origin.error(fault))?;
        Self::build(Passes::load(document, &origin, options)?, &origin, options)
    }

    /// Opens a shader's file, and gives it built-in textures and constants that suit it.
    pub fn of_shader(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let origin = Origin::new(path.as_ref(), "");
        Self::build(built_in::passes(&origin, options)?, &origin, options)
    }

    fn build(passes: Passes, origin: &Origin, options: &Options) -> Result<Self, Error> {
        let stream = Stream::new(&passes, options.gpu.or(passes.gpu)).map_err(|fault| origin.error(fault))?;
        let mut seen = std::collections::HashSet::new();
        let warnings = passes.warnings.iter().chain(&stream.warnings);
        let warnings = warnings.filter(|it| seen.insert(&it.message)).map(|it| origin.warning(it)).collect();
        Ok(Self { path: origin.path.to_owned(), passes, stream, warnings })
    }

    /// The GPU that the commands are for: the one asked for, or else the first that runs every draw.
    pub fn profile(&self) -> Profile {
        self.stream.profile
    }

    /// Undefined data, missing textures, and whatever else may make the picture a surprise.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The commands, and then one expectation, of the target.
    pub fn records(&self) -> impl Iterator<Item = Record> + Send {
        let commands = self.stream.commands.iter().cloned().map(Record::Command);
        commands.chain([Record::Expect(Expectation::new(self.stream.view, Evidence::None))])
    }

    /// The source lines behind the stages and combiners of a draw command, counted from 0.
    pub(crate) fn listing(&self, draw: usize) -> Option<&Listing> {
        self.stream.listings.get(draw).map(|listing| &**listing)
    }

    /// Writes the scene as a capture, with its texels beside it. Only the chip's profiles have captures.
    pub fn write_capture(&self, path: &Path) -> Result<(), Error> {
        let name = self.path.file_stem().unwrap_or_default().to_string_lossy();
        let mut writer = capture::Writer::create(path, self.profile(), &name)?;
        self.records().try_for_each(|record| match record {
            Record::Command(command) => writer.command(&command),
            Record::Expect(expectation) => writer.expect(&expectation),
        })?;
        writer.finish()
    }

    /// Writes the scene as Direct3D 8 calls, for the player in `traces/player`.
    pub fn write_call_list(&self, path: &Path) -> Result<(), Error> {
        write_file(path, &self.call_list()?)
    }

    pub(crate) fn call_list(&self) -> Result<Vec<u8>, Error> {
        calls::list(&self.passes).map_err(|message| Error::new(&self.path, message))
    }
}

impl std::fmt::Debug for Scene {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scene")
            .field("path", &self.path)
            .field("gpu", &self.profile())
            .finish_non_exhaustive()
    }
}
