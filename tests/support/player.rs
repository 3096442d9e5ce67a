//! The player for real cards, built with mingw-w64 and run under Wine.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;

use super::{Run, has_tool};

/// Builds a 64-bit player.
pub const COMPILER: &str = "x86_64-w64-mingw32-gcc";

/// Whether the player can be built and run. If not, the calling test is skipped.
pub fn can_play() -> bool {
    [COMPILER, "wine", "xvfb-run"].into_iter().all(has_tool)
}

#[track_caller]
pub fn build(compiler: &str, source: &Path, out: &Path) {
    Run::of(Command::new(compiler).args(["-O2", "-Wall", "-Wextra", "-Werror", "-o"]).args([out, source]))
        .expect_status(0);
}

/// Runs the `player.exe` in `folder` on call lists that lie there too.
pub fn play(folder: &Path, lists: impl IntoIterator<Item: AsRef<OsStr>>) -> Run {
    let mut wine = Command::new("xvfb-run");
    wine.args(["--auto-servernum", "--server-args=-screen 0 640x480x24", "wine", "player.exe"]).args(lists);
    wine.env("WINEPREFIX", Path::new(env!("CARGO_TARGET_TMPDIR")).join("wine"))
        .env("WINEDEBUG", "-all")
        .env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=");
    Run::of(wine.current_dir(folder))
}
