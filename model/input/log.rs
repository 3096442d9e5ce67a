//! The method logs of xemu and nv2a-trace. They hold state, but no vertices or texels, so they can be explained
//! and not drawn.

use std::path::Path;

use super::{Error, Lines, has_extension};

/// What every line of interest holds.
const MARKER: &str = "pgraph_method";
/// The class of the 3D engine.
const KELVIN: u32 = 0x97;

/// One logged write to a Kelvin method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Write {
    /// The method's byte offset.
    pub method: u32,
    /// The word, unless the log lacks it.
    pub word: Option<u32>,
}

/// The write that a line logs, if it logs one. Anything may stand before it on the line.
fn parse_line(line: &str) -> Option<Write> {
    let line = line.to_ascii_lowercase();
    let (_, rest) = line.split_once(MARKER)?;
    // xemu's summary of a run of writes has a count where the word would be.
    if rest.starts_with("_abbrev") {
        return None;
    }
    let items =
        rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').take_while(|&item| item != "no_data");
    let mut numbers =
        items.filter_map(|item| item.strip_prefix("0x")).map(|it| u32::from_str_radix(it, 16).ok());
    let (class, method) = (numbers.next()??, numbers.next()??);
    (class == KELVIN).then(|| Write { method, word: numbers.next().flatten() })
}

/// A log's writes, in order.
pub(crate) struct Reader {
    lines: Lines,
}

impl Reader {
    /// Opens a file if it is a log: if any line logs a write, and it is not plainly something else.
    pub fn open(path: &Path) -> Result<Option<Self>, Error> {
        if ["jsonl", "toml", "psh"].iter().any(|extension| has_extension(path, extension)) {
            return Ok(None);
        }
        let mut lines = Lines::open(path)?;
        while let Some(line) = lines.next_line()? {
            if line.trim_start_matches(['{', ' ']).starts_with("\"capture\"") {
                return Ok(None);
            } else if parse_line(line).is_some() {
                return Ok(Some(Self { lines: Lines::open(path)? }));
            }
        }
        if has_extension(path, "log") {
            let example = "nv2a_pgraph_method 0: 0x97 -> 0x358 0x1010101";
            let cure = "run xemu with `-trace 'nv2a_pgraph_method*'`";
            return Err(Error::new(path, format_args!("no line reads like `{example}`: {cure}")));
        }
        Ok(None)
    }

    pub fn next_write(&mut self) -> Result<Option<Write>, Error> {
        while let Some(line) = self.lines.next_line()? {
            if let Some(write) = parse_line(line) {
                return Ok(Some(write));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_is_found_behind_any_prefix_and_before_any_rubbish() {
        let line = "12@3.4:nv2a_pgraph_method 0: 0x97 -> 0x358 NV097_SET_COLOR_MASK[0] 0x1010101 \u{fffd}\0";
        assert_eq!(parse_line(line), Some(Write { method: 0x358, word: Some(0x101_0101) }));
    }
}
