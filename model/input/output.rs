//! Output that appears whole or not at all.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tempfile::{TempDir, TempPath};

use super::{Error, folder_of};
use crate::text::quoted;

const TEMPORARY_PREFIX: &str = ".dx8pipe-";

/// Writes a file, and any folders on the way to it. After an error, what was there before is unchanged.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let mut file = OutputFile::create(path)?;
    file.write_all(bytes).map_err(cannot_write(path))?;
    file.finish()
}

/// A file that takes its name only when it is [finished](Self::finish). Dropping it leaves nothing behind.
#[derive(Debug)]
pub(crate) struct OutputFile {
    path: PathBuf,
    file: BufWriter<File>,
    /// `None` when `path` is a device, a pipe or a link, which must be written through and not replaced.
    temporary: Option<TempPath>,
}

impl OutputFile {
    /// Starts a file. Folders on the way to it are made when it is finished.
    pub fn create(path: &Path) -> Result<Self, Error> {
        if path.is_dir() {
            return Err(Error::new(path, "this is a folder: name a file to write"));
        }
        let (file, temporary) = if fs::symlink_metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            (File::create(path).map_err(cannot_write(path))?, None)
        } else {
            // Unlike the default, `create_new` gives the permissions of an ordinary file.
            let made = temporaries().make_in(nearest_folder(folder_of(path)), |path| File::create_new(path));
            let (file, temporary) = made.map_err(cannot_write(path))?.into_parts();
            (file, Some(temporary))
        };
        Ok(Self { path: path.to_owned(), file: BufWriter::with_capacity(64 << 10, file), temporary })
    }

    /// Puts the file in place.
    pub fn finish(mut self) -> Result<(), Error> {
        let failed = cannot_write(&self.path);
        self.file.flush().map_err(&failed)?;
        drop(self.file);
        let Some(temporary) = self.temporary else { return Ok(()) };
        fs::create_dir_all(folder_of(&self.path)).map_err(&failed)?;
        temporary.persist(&self.path).map_err(|refusal| failed(refusal.error))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// Files that enter a folder together, when it is [finished](Self::finish). No name leads out of the folder.
#[derive(Debug)]
pub(crate) struct OutputFolder {
    path: PathBuf,
    staging: TempDir,
    names: Mutex<BTreeSet<PathBuf>>,
}

impl OutputFolder {
    /// Starts writing to a folder, which need not exist. Other files in it are left alone.
    pub fn create(path: &Path) -> Result<Self, Error> {
        if path.exists() && !path.is_dir() {
            return Err(Error::new(path, "this is a file: name a folder to write to"));
        }
        let staging = temporaries().tempdir_in(nearest_folder(path)).map_err(cannot_write(path))?;
        Ok(Self { path: path.to_owned(), staging, names: Mutex::default() })
    }

    /// Adds a file, or replaces one added before, and tells where it will be. `name` may include folders.
    pub fn write(&self, name: &str, bytes: &[u8]) -> Result<PathBuf, Error> {
        let relative = contained(name).map_err(|message| Error::new(&self.path, message))?;
        let (staged, destination) = (self.staging.path().join(&relative), self.path.join(&relative));
        let written = fs::create_dir_all(folder_of(&staged)).and_then(|()| fs::write(&staged, bytes));
        written.map_err(cannot_write(&destination))?;
        self.names.lock().unwrap_or_else(PoisonError::into_inner).insert(relative);
        Ok(destination)
    }

    /// Moves every file into place.
    pub fn finish(self) -> Result<(), Error> {
        let names = self.names.into_inner().unwrap_or_else(PoisonError::into_inner);
        names.iter().try_for_each(|name| check_destination(&self.path, name))?;
        fs::create_dir_all(&self.path).map_err(cannot_write(&self.path))?;
        names.iter().try_for_each(|name| {
            let destination = self.path.join(name);
            fs::create_dir_all(folder_of(&destination))
                .and_then(|()| fs::rename(self.staging.path().join(name), &destination))
                .map_err(cannot_write(&destination))
        })
    }
}

/// `name` as a path that stays below whichever folder it is joined to, on any system.
pub(super) fn contained(name: &str) -> Result<PathBuf, String> {
    let parts = || name.split(['/', '\\']).filter(|part| !matches!(*part, "" | "."));
    let has_drive = matches!(name.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    if has_drive || name.starts_with(['/', '\\']) || parts().any(|part| part == "..") {
        return Err(format!("the name {} leads out of the folder: use a plain file name", quoted(name)));
    }
    if parts().next().is_none() || name.contains(char::is_control) || cfg!(windows) && name.contains(':') {
        return Err(format!("{} cannot be a file's name: use a plain one", quoted(name)));
    }
    Ok(parts().collect())
}

/// Finds, before anything moves, what would stop a file or lead it elsewhere.
fn check_destination(root: &Path, name: &Path) -> Result<(), Error> {
    let kind = |part: &Path| fs::symlink_metadata(root.join(part)).map(|metadata| metadata.file_type());
    if kind(name).is_ok_and(|kind| kind.is_dir()) {
        return Err(Error::new(root.join(name), "cannot write: a folder has this name"));
    }
    let mut folders = name.ancestors().skip(1).filter(|folder| !folder.as_os_str().is_empty());
    match folders.find(|folder| kind(folder).is_ok_and(|kind| !kind.is_dir())) {
        Some(folder) => Err(Error::new(root.join(folder), "cannot write below a file or a link")),
        None => Ok(()),
    }
}

/// The deepest folder on the way to `path` that exists. A rename from there stays on one file system.
fn nearest_folder(path: &Path) -> &Path {
    path.ancestors().find(|folder| folder.is_dir()).unwrap_or(Path::new("."))
}

fn temporaries() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(TEMPORARY_PREFIX);
    builder
}

pub(super) fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::io(path, "write", &error)
}
