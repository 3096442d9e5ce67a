//! Parameter files: TOML, with a `name = number` on each line.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write;

use toml::Spanned;

use super::{Parameter, ParameterError, Parameters};
use crate::text::{LineStarts, too_new};

const VERSION: u32 = 1;

impl Parameters {
    /// Applies a parameter file, which need hold only what it changes. Names may be in any letter case.
    pub fn apply_toml(&mut self, text: &str) -> Result<(), ParameterError> {
        // Text pasted from a web page has no-break spaces.
        let text = &text.replace('\u{a0}', " ");
        let line_starts = LineStarts::of(text);
        let line_at = |offset| Some(line_starts.line(offset));
        let table: BTreeMap<String, Spanned<f64>> = toml::from_str(text).map_err(|error| ParameterError {
            message: format!("{}; write one `name = number` on each line", error.message()),
            line: error.span().and_then(|span| line_at(span.start)),
        })?;
        let entry = |(name, value): (String, Spanned<f64>)| {
            (name.to_ascii_lowercase(), *value.get_ref(), line_at(value.span().start))
        };
        let mut entries: Vec<_> = table.into_iter().map(entry).collect();
        entries.sort_by_key(|&(.., line)| line);

        let mut seen = HashSet::new();
        for &(ref name, value, line) in &entries {
            let message = if name == "version" && value > f64::from(VERSION) {
                too_new("parameter file", value, VERSION)
            } else if name == "version" && value != f64::from(VERSION) {
                format!("there is no version {value}: write `version = {VERSION}`")
            } else if !seen.insert(name) {
                format!("`{}` is set twice: keep one", name.escape_debug())
            } else {
                continue;
            };
            return Err(ParameterError { message, line });
        }
        let changes = entries.iter().filter(|(name, ..)| name != "version");
        self.set_from_lines(changes.map(|(name, value, line)| (name.as_str(), *value, *line)))
    }

    /// A parameter file of every value, with its meaning and evidence as comments.
    pub fn to_toml(&self) -> String {
        let mut text = format!("# Timing parameters for {}.\nversion = {VERSION}\n", self.profile());
        for Parameter { name, value, evidence, meaning } in self.iter() {
            let _ = write!(text, "\n# {meaning}\n{name} = {value}  # {evidence}\n");
        }
        text
    }
}
