//! Shader files: assembly, bytecode and Xbox definitions, in any encoding.

use std::path::{Path, PathBuf};

use super::text::is_text;
use super::{
    Error, Options, decode_text, folder_of, has_extension, limits, locate, log, quoted, read_bytes, read_text,
};
use crate::shader::{self, Environment, Includes, Report, Shader};

/// Reads and judges a shader in any form. The outer error is a file that cannot be read at all.
pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Result<Shader, Report>, Error> {
    let path = path.as_ref();
    let bytes = read_bytes(path, limits::TEXT_BYTES)?;
    let read = if is_source(&bytes) {
        parse(&decode_text(&bytes), path, 0, options)
    } else {
        Shader::read_bytes(&bytes, path)
    };
    match read.is_err().then(|| mistaken_kind(path)).flatten() {
        Some(message) => Err(Error::new(path, message)),
        None => Ok(read),
    }
}

/// What to say of a file that is no shader, if it is plainly something else.
fn mistaken_kind(path: &Path) -> Option<&'static str> {
    const KINDS: [(&[&str], &str); 3] = [
        (
            &["png", "bmp", "tga", "dds", "jpg"],
            "this is an image: name a shader, a scene or a capture, and give images to --texture or --against",
        ),
        (&["toml"], "this is a scene, not a shader: name its shader's file, or try `dx8pipe explain`"),
        (&["jsonl", "gz"], "this is a capture, not a shader: `dx8pipe explain` prints its shaders"),
    ];
    if matches!(log::Reader::open(path), Ok(Some(_))) {
        return Some(
            "this is a method log, which has no vertices or texels: only `dx8pipe explain` reads it",
        );
    }
    let is_named = |extensions: &[&str]| extensions.iter().any(|extension| has_extension(path, extension));
    KINDS.into_iter().find(|(extensions, _)| is_named(extensions)).map(|(_, message)| message)
}

/// Reads a shader in any form. An invalid one is an error that shows every diagnostic.
pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Shader, Error> {
    read(&path, options)?.map_err(|report| unusable(path.as_ref(), &report))
}

/// Whether a shader's bytes are text, which may be assembly or a dump of tokens.
pub(crate) fn is_source(bytes: &[u8]) -> bool {
    !shader::is_binary(bytes) && is_text(bytes)
}

/// Reads a shader's text that stands in the file at `path`, from line `first_line` on.
pub(crate) fn from_source(
    text: &str,
    path: &Path,
    first_line: u32,
    options: &Options,
) -> Result<Shader, Error> {
    parse(text, path, first_line.saturating_sub(1), options).map_err(|report| unusable(path, &report))
}

fn unusable(path: &Path, report: &Report) -> Error {
    let verdict = if report.is_unreadable() { "cannot be read" } else { "is not valid" };
    Error::new(path, format_args!("the shader {verdict}\n\n{report}"))
}

fn parse(text: &str, path: &Path, lines_above: u32, options: &Options) -> Result<Shader, Report> {
    let includes = Folders { main: folder_of(path), extra: &options.include_folders };
    Shader::read_text(
        text,
        path,
        Environment { defines: &options.defines, includes: Some(&includes), lines_above },
    )
}

/// Where `#include` looks after the including file's own folder.
struct Folders<'a> {
    main: &'a Path,
    extra: &'a [PathBuf],
}

impl Includes for Folders<'_> {
    fn open(&self, name: &str, from: &Path) -> Result<(PathBuf, String), String> {
        let folders = [folder_of(from), self.main].into_iter().chain(self.extra.iter().map(PathBuf::as_path));
        let found = folders.map(|folder| locate(folder, name)).find(|path| path.exists());
        let path = found.ok_or_else(|| format!("cannot find {}", quoted(name)))?;
        let text = read_text(&path).map_err(|error| error.to_string())?;
        Ok((path, text))
    }
}
