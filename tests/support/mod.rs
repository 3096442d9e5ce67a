//! What every area's tests share: the binary, scratch folders and the frames from real hardware.

#![allow(dead_code, reason = "each test binary uses its own part")]

pub mod captures;
pub mod player;
pub mod property;
pub mod scenes;

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The `dx8pipe` binary.
pub const BINARY: &str = env!("CARGO_BIN_EXE_dx8pipe");

/// The root of the checkout.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The `shared` folder beside the checkout. Without it, says that the calling test is skipped.
pub fn shared() -> Option<PathBuf> {
    let folder = repository().join("../shared");
    if folder.is_dir() {
        return Some(folder);
    }
    skip("../shared is absent");
    None
}

/// Says that the calling test is skipped, past the harness's capturing of output.
pub fn skip(reason: &str) {
    let thread = std::thread::current();
    let _ = writeln!(std::io::stderr(), "SKIPPED {}: {reason}", thread.name().unwrap_or("a test"));
}

/// Whether `program` is on the `PATH`. If not, the calling test is skipped, or under `DX8PIPE_REQUIRE_TOOLS` fails.
#[track_caller]
pub fn has_tool(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let file = format!("{program}{}", std::env::consts::EXE_SUFFIX);
    if std::env::split_paths(&path).any(|folder| folder.join(&file).is_file()) {
        return true;
    }
    assert!(std::env::var_os("DX8PIPE_REQUIRE_TOOLS").is_none(), "{program} is required but not installed");
    skip(&format!("{program} is not installed"));
    false
}

/// `text` in UTF-16, with each unit laid out by `bytes`.
pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Runs the binary in the root of the checkout.
pub fn dx8pipe(arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Run {
    Run::of(Command::new(BINARY).args(arguments).current_dir(repository()))
}

/// How a program ended, and what it printed.
#[derive(Debug)]
pub struct Run {
    /// The exit status, or -1 after a signal.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Runs any program to its end.
    #[track_caller]
    pub fn of(command: &mut Command) -> Self {
        if !command.get_envs().any(|(name, _)| name == "CLICOLOR_FORCE") {
            command.env_remove("CLICOLOR_FORCE");
        }
        let output = command.output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            status: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    #[track_caller]
    pub fn expect_status(self, status: i32) -> Self {
        assert_eq!(self.status, status, "\nstdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    /// Checks that the input was refused, with a message that has each of `phrases`.
    #[track_caller]
    pub fn expect_refusal(self, phrases: &[&str]) -> Self {
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "{phrase:?} is not in {self:#?}");
        }
        self.expect_status(2)
    }

    /// Standard output as JSON.
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error} in {self:#?}"))
    }
}

/// A folder that is removed when the test ends.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder"))
    }

    /// Where `name` is, or would be.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and any folders on the way to it.
    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, bytes).unwrap();
        path
    }

    /// Runs the binary in this folder.
    pub fn run(&self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Run {
        Run::of(Command::new(BINARY).args(arguments).current_dir(self.0.path()))
    }
}
