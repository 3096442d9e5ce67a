//! From a line of text to a record.

use super::schema::Line;
use crate::input::printable;

/// What is wrong with a line.
pub struct Fault {
    /// Counted from 1.
    pub column: Option<usize>,
    pub message: String,
}

/// Whether a line is blank, a comment, or a fence that was pasted along with the capture.
pub fn is_filler(text: &str) -> bool {
    let text = text.trim_start();
    text.is_empty() || ["#", "//", "```"].iter().any(|start| text.starts_with(start))
}

/// Parses a line as it stands, or failing that in its [standard spelling](respell).
pub fn parse(text: &str) -> Result<Line<'static>, Fault> {
    serde_json::from_str(text).or_else(|_| {
        let respelt = respell(text);
        serde_json::from_str(&respelt).map_err(|error| explain(&respelt, &error))
    })
}

/// Lowers the case of everything but names, quotes the bare `NaN` and `Infinity` that Python writes, and blanks
/// the comma that a `printf` loop leaves after the last item.
fn respell(text: &str) -> String {
    const NAME_FIELDS: [&str; 5] = ["\"name\"", "\"note\"", "\"file\"", "\"image\"", "\"frame\""];
    let mut respelt = String::with_capacity(text.len());
    let (mut rest, mut name_follows) = (text, false);
    while !rest.is_empty() {
        let (token, after) = rest.split_at(token_length(rest));
        let start = respelt.len();
        let bare = token.strip_prefix('-').unwrap_or(token);
        if ["nan", "inf", "infinity"].iter().any(|word| bare.eq_ignore_ascii_case(word)) {
            respelt.extend(["\"", token, "\""]);
        } else if token == "," && matches!(after.trim_start().chars().next(), None | Some(']' | '}')) {
            respelt.push(' ');
        } else {
            respelt.push_str(token);
        }
        if !name_follows {
            respelt[start..].make_ascii_lowercase();
        }
        if token.starts_with('"') {
            name_follows = !name_follows && NAME_FIELDS.contains(&&respelt[start..]);
        }
        rest = after;
    }
    respelt
}

/// The length of the string, word or single character that `text` starts with.
fn token_length(text: &str) -> usize {
    if let Some(inside) = text.strip_prefix('"') {
        let mut escaped = false;
        let closes = |c| {
            let closes = c == '"' && !escaped;
            escaped = c == '\\' && !escaped;
            closes
        };
        return inside.find(closes).map_or(text.len(), |at| at + 2);
    }
    let word = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '-').unwrap_or(text.len());
    word.max(text.chars().next().map_or(0, char::len_utf8))
}

/// Puts serde's complaint in the format's own terms.
fn explain(text: &str, error: &serde_json::Error) -> Fault {
    const LONGEST: usize = 300;
    let whole_line = |message: &str| Fault { column: None, message: message.to_owned() };
    if text.trim_start().starts_with('[') {
        return whole_line(
            "this is a JSON array, and a capture has one record a line: `jq -c '.[]'` converts it",
        );
    }
    if !text.trim_start().starts_with('{') {
        return whole_line(
            "this is not a record: each line must be one JSON object, such as {\"write\":{...}}",
        );
    }
    if error.is_eof() {
        return whole_line(
            "the record is cut short: each must be whole on one line (`jq -c` joins pretty-printed JSON)",
        );
    }
    let complaint = error.to_string();
    let complaint = complaint.rsplit_once(" at line ").map_or(&*complaint, |(complaint, _)| complaint);
    let complaint = complaint.replace("unknown variant", "unknown name").replace("struct variant Line::", "");
    let shown: String = complaint.chars().take(LONGEST).collect();
    let prefix = if error.is_syntax() { "invalid JSON: " } else { "" };
    Fault { column: Some(error.column().max(1)), message: format!("{prefix}{}", printable(&shown)) }
}
