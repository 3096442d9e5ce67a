//! Picking one of an input's pictures, and drawing it.

use std::path::Path;

use crate::input::{Error, Evidence, Expectation, Input, Record, quoted};
use crate::pipeline::tuned::Tuning;
use crate::{Command, Gpu, Image, OutOfRange};

/// One of an input's pictures.
#[derive(Clone, Copy)]
pub(super) struct Chosen<'a> {
    pub input: &'a Input,
    /// Which of the input's expectations it is.
    pub index: usize,
}

fn stem(name: &str) -> String {
    Path::new(name).with_extension("").to_string_lossy().to_lowercase()
}

/// The last expectation whose image has this name, with or without its extension.
pub(super) fn named(expectations: &[Expectation], name: &str) -> Option<usize> {
    let mut stems = expectations.iter().map(|expectation| stem(expectation.name()));
    stems.rposition(|found| found == stem(name) || found.eq_ignore_ascii_case(name))
}

/// The last expectation that is not of a depth buffer, or else the last.
pub(super) fn usual(expectations: &[Expectation]) -> Option<usize> {
    let colour = expectations.iter().rposition(|expectation| !stem(expectation.name()).ends_with("_zb"));
    colour.or(expectations.len().checked_sub(1))
}

impl<'a> Chosen<'a> {
    /// The picture of this name, or the usual one.
    pub fn new(input: &'a Input, name: Option<&str>) -> Result<(Self, Expectation), Error> {
        const NAMES_SHOWN: usize = 8;
        let mut expectations = input.expectations()?;
        let index = match name {
            Some(name) if input.scene().is_none() => named(&expectations, name),
            _ => usual(&expectations),
        };
        if let Some(index) = index {
            return Ok((Self { input, index }, expectations.swap_remove(index)));
        }
        let names: Vec<_> = expectations.iter().take(NAMES_SHOWN).map(|it| quoted(it.name())).collect();
        let message = match name.filter(|_| !names.is_empty()) {
            Some(name) => format!("no `expect` record names {}; there is {}", quoted(name), names.join(", ")),
            None => "there is no picture to study: the capture has no `expect` record".to_owned(),
        };
        Err(Error::new(input.path(), message))
    }

    /// What users call it. A scene's picture is named after the scene.
    pub fn name(self, expectation: &Expectation) -> String {
        match expectation.evidence {
            Evidence::None => self.input.path().file_name().unwrap_or_default().display().to_string(),
            _ => expectation.name().to_owned(),
        }
    }

    /// Hands `visit` each command as far as the picture, and gives its expectation.
    pub fn follow(
        self,
        mut visit: impl FnMut(&Command) -> Result<(), OutOfRange>,
    ) -> Result<Expectation, Error> {
        let mut passed = 0;
        for record in self.input.records()? {
            match record? {
                Record::Command(command) => visit(&command).map_err(|error| self.error(error))?,
                Record::Expect(expectation) if passed == self.index => return Ok(expectation),
                Record::Expect(_) => passed += 1,
            }
        }
        Err(self.error("the capture changed while it was being read: run the command again"))
    }

    /// Has `execute` do each command as far as the picture, and takes it.
    pub fn replay(
        self,
        gpu: &mut Gpu,
        mut execute: impl FnMut(&mut Gpu, &Command) -> Result<(), OutOfRange>,
    ) -> Result<Image, Error> {
        let expectation = self.follow(|command| execute(gpu, command))?;
        gpu.read(&expectation.view).map_err(|error| self.error(error))
    }

    fn error(self, message: impl std::fmt::Display) -> Error {
        Error::new(self.input.path(), message)
    }
}

/// `threads`, or for 0 one for each core.
pub(super) fn thread_count(threads: usize) -> usize {
    match threads {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    }
}

/// A GPU for an input.
pub(super) fn gpu_for(input: &Input, tuning: &Tuning, threads: usize) -> Gpu {
    let mut gpu = Gpu::new(input.profile());
    gpu.set_threads(thread_count(threads));
    gpu.tune(tuning);
    gpu
}

pub(super) fn no_such_draw(path: &Path, wanted: usize, draws: usize) -> Error {
    Error::new(path, format_args!("there is no draw {wanted}: the input has {draws}, counted from 0"))
}
