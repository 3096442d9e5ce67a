//! What several readers have to say.

use std::fmt::Display;

/// The name in `known` that `name` is likely a misspelling of: the first of the nearest, if half of it is right.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // A file can hold a name of any length.
    const LONGEST_COMPARED: usize = 64;
    let name: String = name.chars().take(LONGEST_COMPARED).collect();
    let distances = known.into_iter().map(|choice| (strsim::osa_distance(&name, choice), choice));
    let (edits, choice) = distances.min_by_key(|&(edits, _)| edits)?;
    (2 * edits <= name.len().max(choice.len())).then_some(choice)
}

/// The refusal of a file from a later release. `kind` is such as `scene`.
pub(crate) fn too_new(kind: &str, version: impl Display, newest: u32) -> String {
    format!(
        "this {kind} is version {version}, and this dx8pipe reads up to version {newest}: use a newer dx8pipe"
    )
}
