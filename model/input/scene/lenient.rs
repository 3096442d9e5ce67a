//! What people paste from C and Windows, made into TOML. Every byte keeps its offset, so errors keep their place.

/// How the names of the files that a scene refers to end.
const FILE_ENDINGS: [&str; 11] =
    [".dds", ".png", ".bmp", ".tga", ".psh", ".ps", ".pso", ".xpu", ".asm", ".txt", ".bin"];

/// Allows `TRUE` and `0XFF`, `0.5f` and `.5f`, no-break spaces, and single backslashes in `"textures\new.dds"`.
pub(super) fn to_toml(text: &str) -> String {
    let mut toml = String::with_capacity(text.len());
    let mut rest = text;
    while !rest.is_empty() {
        let token;
        (token, rest) = rest.split_at(token_length(rest));
        match token.as_bytes()[0] {
            b'"' if !token.starts_with(r#"""""#) && is_file_name(token) => toml += &forward_slashes(token),
            b'"' | b'\'' | b'#' => toml += token,
            _ if token.chars().all(|c| c.is_whitespace() && !c.is_ascii()) => {
                toml += &" ".repeat(token.len())
            }
            _ => toml += &bare_word(token),
        }
    }
    toml
}

/// The length of the string, comment, word or single character that `text` starts with.
fn token_length(text: &str) -> usize {
    let is_word = |c: char| c.is_ascii_alphanumeric() || "._+-".contains(c);
    let word = text.find(|c| !is_word(c)).unwrap_or(text.len());
    match [r#"""""#, "'''", "\"", "'"].into_iter().find(|quote| text.starts_with(quote)) {
        Some(quote) => string_length(text, quote),
        None if text.starts_with('#') => text.find('\n').unwrap_or(text.len()),
        None => word.max(text.chars().next().map_or(0, char::len_utf8)),
    }
}

fn string_length(text: &str, quote: &str) -> usize {
    let mut characters = text.char_indices().skip(quote.len());
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' if quote.starts_with('"') => _ = characters.next(),
            '\n' if quote.len() == 1 => return at,
            _ if text[at..].starts_with(quote) => return at + quote.len(),
            _ => {}
        }
    }
    text.len()
}

fn is_file_name(string: &str) -> bool {
    let name = string.trim_end_matches('"').to_ascii_lowercase();
    FILE_ENDINGS.iter().any(|ending| name.ends_with(ending))
}

/// No file's name holds a tab or a newline, so the only escapes kept are the Unicode ones.
fn forward_slashes(string: &str) -> String {
    let is_unicode_escape = |at: usize| {
        let digits = string[at + 1..].strip_prefix('u').and_then(|rest| rest.get(..4));
        !string[..at].ends_with('\\')
            && digits.is_some_and(|digits| digits.chars().all(|c| c.is_ascii_hexdigit()))
    };
    string.char_indices().map(|(at, c)| if c == '\\' && !is_unicode_escape(at) { '/' } else { c }).collect()
}

/// Keys are read in any case, so all that is not quoted can be in lower case.
fn bare_word(word: &str) -> String {
    let word = word.to_ascii_lowercase();
    match word.strip_suffix('f').filter(|number| number.contains('.') && number.parse::<f32>().is_ok()) {
        Some(number) if number.trim_start_matches(['+', '-']).starts_with('.') => {
            number.replacen('.', "0.", 1)
        }
        Some(number) => format!("{number}{}", if number.ends_with('.') { '0' } else { ' ' }),
        None => word,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_toml_would_refuse_or_misread_is_changed() {
        let cases = [
            ("ZEnable = TRUE # It's ON", "zenable = true # It's ON"),
            ("c0 = [.5f, -.25f]", "c0 = [0.5, -0.25]"),
            ("c0 = [0.5f, 1.F, 0XAF]", "c0 = [0.5 , 1.0, 0xaf]"),
            (r#"a = "Maps\new\\u1234\caf\u00e9.DDS""#, r#"a = "Maps/new//u1234/caf\u00e9.DDS""#),
            (r#"source = "PS.1.1\nmov r0, v0.a""#, r#"source = "PS.1.1\nmov r0, v0.a""#),
            ("source = '''\nIt's \"é\" 0.5f\n''' # é", "source = '''\nIt's \"é\" 0.5f\n''' # é"),
        ];
        for (written, toml) in cases {
            assert_eq!(to_toml(written), toml);
        }
    }
}
