//! Tokens written out as text: C arrays, hex words pasted from a log, and hex dumps.

use super::text::integer;
use super::{bytecode, definition};

/// The words that `text` spells, unless it is assembly.
pub(super) fn words(text: &str) -> Option<Vec<u32>> {
    let code = without_comments(text);
    // A header that a compiler generates has the assembly too, in `#if 0`, so an array comes first.
    arrays(&code).find_map(|array| shader_in(numbers(array)?)).or_else(|| {
        let is_assembly = code.lines().any(|line| is_version_statement(line.trim_start()));
        if is_assembly { None } else { shader_in(hex_words(&code)).or_else(|| shader_in(hex_bytes(&code))) }
    })
}

fn is_version_statement(line: &str) -> bool {
    let start = line.trim_start_matches(['\u{feff}', 'x', 'X']).as_bytes();
    matches!(start, [b'p' | b'P', b's' | b'S', b'.' | b'_', b'0'..=b'9', ..])
}

/// The words from the version token on, or all of them if they can be a definition. Bytes are packed first.
fn shader_in(mut words: Vec<u32>) -> Option<Vec<u32>> {
    if let Ok(bytes) = words.iter().map(|&word| u8::try_from(word)).collect::<Result<Vec<_>, _>>() {
        words = bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
    }
    match words.iter().position(|&word| bytecode::is_version(word)) {
        Some(0) => Some(words),
        _ if words.len() == definition::WORDS => Some(words),
        start => Some(words.split_off(start?)),
    }
}

fn without_comments(mut text: &str) -> String {
    let mut code = String::new();
    while let Some(at) = text.find(['/', ';', '\r']) {
        let (before, rest) = text.split_at(at);
        code.push_str(before);
        text = if let Some(comment) = rest.strip_prefix("/*") {
            code.push(' ');
            comment.split_once("*/").map_or("", |(_, after)| after)
        } else if rest.starts_with("//") || rest.starts_with(';') {
            rest.trim_start_matches(|c| c != '\n' && c != '\r')
        } else {
            code.push(if rest.starts_with('\r') { '\n' } else { '/' });
            &rest[1..]
        };
    }
    code + text
}

/// What each outermost pair of braces holds.
fn arrays(mut code: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (_, inside) = code.split_once('{')?;
        let mut depth = 1_usize;
        let closes = |c| {
            depth = depth + usize::from(c == '{') - usize::from(c == '}');
            depth == 0
        };
        let array;
        (array, code) = inside.split_at(inside.find(closes).unwrap_or(inside.len()));
        Some(array)
    })
}

fn items(text: &str) -> impl Iterator<Item = &str> {
    let separates = |c: char| c.is_whitespace() || "\u{feff}\0\x1a,{}[]()\"'\\".contains(c);
    text.split(separates).filter(|item| !item.is_empty())
}

/// An array's elements, if all are C integers.
fn numbers(array: &str) -> Option<Vec<u32>> {
    items(array).map(|item| integer(item)?.try_into().ok()).collect()
}

/// The items of each line, without a log's prefix or a dump's offset and characters.
fn dumped(code: &str) -> impl Iterator<Item = &str> {
    code.lines().flat_map(|line| {
        let line = line.split('|').next().unwrap_or(line);
        items(line.rsplit([':', '=']).next().unwrap_or(line))
    })
}

fn is_hex(digits: &str) -> bool {
    digits.bytes().all(|digit| digit.is_ascii_hexdigit())
}

fn hex_words(code: &str) -> Vec<u32> {
    let word = |item: &str| match item.as_bytes() {
        [b'0', b'x' | b'X', ..] => integer(item.trim_end_matches('.'))?.try_into().ok(),
        digits if digits.len() == 8 && is_hex(item) => u32::from_str_radix(item, 16).ok(),
        _ => None,
    };
    dumped(code).filter_map(word).collect()
}

/// Bytes in memory order, singly or run together. Eight digits alone are a dump's offset.
fn hex_bytes(code: &str) -> Vec<u32> {
    let runs = dumped(code).filter(|item| item.len().is_multiple_of(2) && item.len() != 8 && is_hex(item));
    let pairs = runs.flat_map(|run| (0..run.len()).step_by(2).map(move |at| &run[at..at + 2]));
    pairs.filter_map(|pair| u32::from_str_radix(pair, 16).ok()).collect()
}
