//! Text from strangers, made safe to show.

use std::borrow::Cow;

/// `text` as one line that cannot steer a terminal: control characters and the marks that reorder text
/// are written as escapes.
///
/// ```
/// assert_eq!(dx8pipe::input::printable("a\x1b[2J\nb"), r"a\u{1b}[2J\nb");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    escape(text, steers)
}

/// As [`printable`], for a message that has lines of its own.
pub(crate) fn printable_lines(text: &str) -> Cow<'_, str> {
    escape(text, |c| steers(c) && !matches!(c, '\n' | '\t'))
}

/// The start of `text`, quoted and printable, for use in a message.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("\"{}...\"", printable(&text[..end])),
        None => format!("\"{}\"", printable(text)),
    }
}

/// One safe character for another, for text whose columns must hold.
pub(crate) fn printable_character(c: char) -> char {
    match c {
        '\t' => ' ',
        _ if steers(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

fn steers(c: char) -> bool {
    c.is_control() || matches!(c, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn escape(text: &str, unwanted: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.chars().any(&unwanted) {
        return text.into();
    }
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if unwanted(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    safe.into()
}
