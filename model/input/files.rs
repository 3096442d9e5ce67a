//! Finding files the way Windows would, and reading them without surprises.

use std::fs::{self, File};
use std::io::{Read, Take};
use std::path::{Component, Path, PathBuf};

use super::{Error, limits};

/// The folder that names inside the file at `path` are relative to.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

/// The file that `name` means when it is written in a file in `folder`.
///
/// Backslashes separate folders, and letter case matters only between files that differ in nothing else. If
/// no file matches, the result is the path as written, ready for an error message.
pub(crate) fn locate(folder: &Path, name: &str) -> PathBuf {
    let name = name.replace('\\', "/");
    let written = folder.join(&name);
    if written.exists() {
        return written;
    }
    let step = |reached: PathBuf, component: Component| match reached.join(component) {
        next if next.exists() => Some(next),
        _ => entry_in_any_case(&reached, &component.as_os_str().to_string_lossy()),
    };
    Path::new(&name).components().try_fold(folder.to_owned(), step).unwrap_or(written)
}

fn entry_in_any_case(folder: &Path, name: &str) -> Option<PathBuf> {
    let wanted = name.to_lowercase();
    let names = fs::read_dir(Path::new(".").join(folder)).ok()?.flatten().map(|entry| entry.file_name());
    // The least name wins, so that the choice does not depend on the order of the listing.
    let found = names.filter(|name| name.to_string_lossy().to_lowercase() == wanted).min()?;
    Some(folder.join(found))
}

/// Whether the name of `path` ends in `extension`, in any letter case.
pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// Opens a regular file, to be read no further than its present length.
///
/// A pipe or a device could block or never end, and so could the kernel's files, which claim to be empty.
pub(crate) fn open(path: &Path) -> Result<Take<File>, Error> {
    let failed = |error| Error::io(path, "read", &error);
    let metadata = fs::metadata(path).map_err(failed)?;
    if metadata.is_dir() {
        return Err(Error::new(path, "this is a folder: name a file in it"));
    }
    if !metadata.is_file() {
        return Err(Error::new(path, "this is a pipe or a device: save its data to a regular file first"));
    }
    Ok(File::open(path).map_err(failed)?.take(metadata.len()))
}

/// The whole of a regular file that holds at most `limit` bytes.
pub(crate) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let mut file = open(path)?;
    let length = file.limit();
    if length > limit {
        let limit = limits::size(limit);
        return Err(Error::new(path, format_args!("the file has {length} bytes, over the limit of {limit}")));
    }
    let mut bytes = Vec::with_capacity(length as usize);
    file.read_to_end(&mut bytes).map_err(|error| Error::io(path, "read", &error))?;
    Ok(bytes)
}
