//! The texts that a shader came from, and places in them.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::text::{BYTE_ORDER_MARK, LineStarts, is_padding, printable_character, with_line_feeds};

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
    line_starts: LineStarts,
    renumberings: Vec<Renumbering>,
}

/// A `#line` directive.
#[derive(Clone, Debug)]
struct Renumbering {
    /// The line after the directive, as the text counts.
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
        let text = with_line_feeds(text.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(is_padding));
        let line_starts = LineStarts::of(&text);
        self.files.push(SourceFile { path: path.to_owned(), text, line_starts, renumberings: Vec::new() });
        self.files.len() - 1
    }

    /// Counts the main text's lines as if `lines` others stood above it.
    pub fn below(mut self, lines: u32) -> Self {
        self.files[0].renumberings.push(Renumbering { from: 1, line: lines + 1, name: None });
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
        file.renumberings.push(Renumbering { from: file.line_starts.line(directive.end) + 1, line, name });
    }

    pub fn excerpt(&self, span: Span) -> Excerpt {
        let Some(file) = self.files.get(span.file) else { return Excerpt::default() };
        let (in_text, start) = (file.line_starts.line(span.start), file.line_starts.start(span.start));
        let end = file.text[start..].find('\n').map_or(file.text.len(), |length| start + length);
        let stop = span.end.clamp(span.start, end);

        let before = &file.text[start..span.start];
        let column = before.chars().count();
        let mut text: String =
            before.chars().skip(column.saturating_sub(EXCERPT_REACH)).map(printable_character).collect();
        let first = text.len();
        text.extend(file.text[span.start..stop].chars().take(EXCERPT_REACH).map(printable_character));
        let range = first..text.len();
        text.extend(file.text[stop..end].chars().take(EXCERPT_REACH).map(printable_character));

        let renumbering = file.renumberings.iter().rfind(|it| it.from <= in_text);
        let line =
            renumbering.map_or(in_text as u32, |it| it.line.saturating_add((in_text - it.from) as u32));
        let name =
            renumbering.and_then(|it| it.name.clone()).unwrap_or_else(|| file.path.display().to_string());
        Excerpt {
            file: name.chars().map(printable_character).collect(),
            line,
            column: column as u32 + 1,
            text,
            range,
        }
    }

    pub fn line(&self, span: Span) -> SourceLine {
        let excerpt = self.excerpt(span);
        SourceLine { line: excerpt.line, text: excerpt.text.trim().to_owned() }
    }
}
