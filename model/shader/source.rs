//! The texts that a shader came from, and places in them.

use std::ops::Range;
use std::path::{Path, PathBuf};

/// A range of bytes in one of the [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// This span stretched to the end of a later one in the same file.
    pub fn to(self, last: Self) -> Self {
        if last.file == self.file { Self { end: self.end.max(last.end), ..self } } else { self }
    }
}

/// A line of a shader, safe to print.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SourceLine {
    /// Counted from 1, or 0 for text that stands in no file.
    pub line: u32,
    pub text: String,
}

/// A span with the line around it, safe to print.
#[derive(Clone, Debug, Default)]
pub(crate) struct Excerpt {
    pub file: String,
    pub line: u32,
    /// In characters, counted from 1.
    pub column: u32,
    pub text: String,
    /// The span's bytes within `text`.
    pub range: Range<usize>,
}

/// The characters that an excerpt keeps of a long line, before the span, in it and after it.
const EXCERPT_REACH: usize = 100;

#[derive(Clone, Debug)]
struct SourceFile {
    path: PathBuf,
    text: String,
    line_starts: Vec<usize>,
    renumberings: Vec<Renumbering>,
}

/// A `#line` directive.
#[derive(Clone, Debug)]
struct Renumbering {
    /// The index of the line after the directive.
    from: usize,
    line: u32,
    name: Option<String>,
}

/// The main file, its includes and the macros from the command line.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    /// The sources of a shader whose main file holds `text`.
    pub fn of(path: &Path, text: &str) -> Self {
        let mut sources = Self::default();
        sources.add(path, text);
        sources
    }

    /// Adds a text, with its line ends made `\n` and without the padding that old editors left at its end.
    pub fn add(&mut self, path: &Path, text: &str) -> usize {
        let text = text.trim_start_matches('\u{feff}');
        let text = text.trim_end_matches(|c: char| c.is_whitespace() || c == '\0' || c == '\x1a');
        let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        self.files.push(SourceFile { path: path.to_owned(), text, line_starts, renumberings: Vec::new() });
        self.files.len() - 1
    }

    /// Counts the main text's lines as if `lines` others stood above it.
    pub fn below(mut self, lines: u32) -> Self {
        self.files[0].renumberings.push(Renumbering { from: 0, line: lines + 1, name: None });
        self
    }

    pub fn path(&self, file: usize) -> &Path {
        &self.files[file].path
    }

    pub fn text(&self, file: usize) -> &str {
        &self.files[file].text
    }

    /// Makes the line after `directive` count as `line`, of the file called `name`.
    pub fn renumber(&mut self, directive: Span, line: u32, name: Option<String>) {
        let file = &mut self.files[directive.file];
        let name = name.or_else(|| file.renumberings.last().and_then(|earlier| earlier.name.clone()));
        file.renumberings.push(Renumbering { from: file.line_index(directive.end) + 1, line, name });
    }

    pub fn excerpt(&self, span: Span) -> Excerpt {
        let Some(file) = self.files.get(span.file) else { return Excerpt::default() };
        let index = file.line_index(span.start);
        let start = file.line_starts[index];
        let end = file.line_starts.get(index + 1).map_or(file.text.len(), |next| next - 1);
        let stop = span.end.clamp(span.start, end);

        let before = &file.text[start..span.start];
        let column = before.chars().count();
        let mut text: String =
            before.chars().skip(column.saturating_sub(EXCERPT_REACH)).map(printable).collect();
        let first = text.len();
        text.extend(file.text[span.start..stop].chars().take(EXCERPT_REACH).map(printable));
        let range = first..text.len();
        text.extend(file.text[stop..end].chars().take(EXCERPT_REACH).map(printable));

        let renumbering = file.renumberings.iter().rfind(|it| it.from <= index);
        let line =
            renumbering.map_or(index as u32 + 1, |it| it.line.saturating_add((index - it.from) as u32));
        let name =
            renumbering.and_then(|it| it.name.clone()).unwrap_or_else(|| file.path.display().to_string());
        Excerpt { file: name.chars().map(printable).collect(), line, column: column as u32 + 1, text, range }
    }

    pub fn line(&self, span: Span) -> SourceLine {
        let excerpt = self.excerpt(span);
        SourceLine { line: excerpt.line, text: excerpt.text.trim().to_owned() }
    }
}

impl SourceFile {
    fn line_index(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }
}

/// One character for another, so that columns hold, and nothing that steers a terminal or reorders text.
pub(crate) fn printable(c: char) -> char {
    match c {
        '\t' => ' ',
        '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}
