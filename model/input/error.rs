//! What is wrong with a file, and where.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use crate::text::{printable, printable_lines};

/// A file that could not be read, used or written.
///
/// It prints as `path:line:column: message`, and is safe to show on a terminal whatever the file held.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    path: PathBuf,
    line: Option<usize>,
    column: Option<usize>,
    message: String,
}

impl Error {
    /// An error about the whole of the file at `path`.
    pub fn new(path: impl AsRef<Path>, message: impl fmt::Display) -> Self {
        Self { path: path.as_ref().to_owned(), line: None, column: None, message: message.to_string() }
    }

    /// The system's error, without its number.
    pub(crate) fn io(path: &Path, action: &str, error: &io::Error) -> Self {
        let text = error.to_string();
        let cause = text.split(" (os error").next().unwrap_or_default().to_lowercase();
        Self::new(path, format_args!("cannot {action}: {cause}"))
    }

    /// Places the error on a line, counted from 1.
    #[must_use]
    pub fn at_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    /// Places the error at a column of its line, counted from 1.
    #[must_use]
    pub fn at_column(self, column: usize) -> Self {
        Self { column: Some(column), ..self }
    }

    /// The file at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The line at fault, if it is known.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.path.to_string_lossy()))?;
        for place in [self.line, self.line.and(self.column)].into_iter().flatten() {
            write!(f, ":{place}")?;
        }
        write!(f, ": {}", printable_lines(&self.message))
    }
}

impl std::error::Error for Error {}
