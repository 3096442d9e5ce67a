//! From the paths that a user names to the files to replay.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::input::Error;
use crate::study::trace::is_trace;

/// Each file in `paths` as it is, and each folder as the captures anywhere below it, in order of name.
///
/// A capture's name ends in `.jsonl` or `.jsonl.gz`. Traces, and names that start with a dot, are passed
/// over. A folder without captures is an error, so that a wrong path cannot pass for success.
pub fn find_inputs(paths: &[impl AsRef<Path>]) -> Result<Vec<PathBuf>, Error> {
    let mut inputs = Vec::new();
    for path in paths.iter().map(AsRef::as_ref) {
        if !path.is_dir() {
            inputs.push(path.to_owned());
            continue;
        }
        let before = inputs.len();
        search(path, &mut HashSet::new(), &mut inputs)?;
        if inputs.len() == before {
            return Err(Error::new(
                path,
                "there are no captures (.jsonl or .jsonl.gz) in or below this folder",
            ));
        }
    }
    let mut seen = HashSet::new();
    inputs.retain(|path| seen.insert(path.clone()));
    Ok(inputs)
}

/// `visited` keeps a link to a parent folder from leading round for ever.
fn search(folder: &Path, visited: &mut HashSet<PathBuf>, found: &mut Vec<PathBuf>) -> Result<(), Error> {
    let failed = |error| Error::io(folder, "list", &error);
    if !visited.insert(folder.canonicalize().map_err(failed)?) {
        return Ok(());
    }
    let entries =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
    let mut names: Vec<_> = entries.map_err(failed)?;
    names.sort();
    for name in names {
        let (path, name) = (folder.join(&name), name.to_string_lossy().to_lowercase());
        if name.starts_with('.') {
            continue;
        }
        if name.ends_with(".jsonl") || name.ends_with(".jsonl.gz") {
            found.extend((!is_trace(&path)).then_some(path));
        } else if path.is_dir() {
            search(&path, visited, found)?;
        }
    }
    Ok(())
}

/// The name of the folder that holds `input`.
pub(super) fn suite_of(input: &Path) -> String {
    let folder = Path::new(".").join(crate::input::folder_of(input));
    let named = folder.file_name().is_some().then(|| folder.clone()).or_else(|| folder.canonicalize().ok());
    named.as_deref().and_then(Path::file_name).unwrap_or_default().to_string_lossy().into_owned()
}
