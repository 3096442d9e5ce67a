//! What is wrong with a scene, and its place in the text.

use std::path::Path;

use crate::input::Error;
use crate::text::LineStarts;

/// Something wrong, and where it starts in the scene's text. What the command line gives has no place.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    pub offset: Option<usize>,
    pub message: String,
}

/// A scene's file, which turns offsets into lines.
pub(super) struct Origin<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    line_starts: LineStarts,
}

impl<'a> Origin<'a> {
    pub fn new(path: &'a Path, text: &'a str) -> Self {
        Self { path, text, line_starts: LineStarts::of(text) }
    }

    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.line(offset)
    }

    pub fn error(&self, fault: Fault) -> Error {
        let error = Error::new(self.path, fault.message);
        let Some(offset) = fault.offset else { return error };
        let before = self.text.get(self.line_starts.start(offset)..offset).unwrap_or_default();
        error.at_line(self.line(offset)).at_column(before.chars().count() + 1)
    }

    pub fn warning(&self, fault: &Fault) -> String {
        match fault.offset {
            Some(offset) => format!("the draw at line {}: {}", self.line(offset), fault.message),
            None => fault.message.clone(),
        }
    }
}
