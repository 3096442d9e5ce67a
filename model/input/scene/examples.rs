//! The example scenes and the player's source, carried in the binary for those who have no checkout.

use std::path::Path;

use crate::input::{Error, OutputFolder, limits, read_bytes};

macro_rules! files {
    ($($name:literal)+) => {
        &[$(($name, include_bytes!(concat!("../../../traces/scenes/", $name)))),+]
    };
}

const FILES: &[(&str, &[u8])] = files! {
    "water.toml" "puddles.toml" "island.toml" "chrome.toml" "crystal.toml" "embm.toml" "water.psh"
    "textures/dusk.png" "textures/waves.dds" "textures/cobbles.png" "textures/puddles.png"
    "textures/island.png" "textures/summer.png" "textures/volcanic.png" "textures/orb.png"
    "textures/fluted.png" "textures/dusk-px.png" "textures/dusk-nx.png" "textures/dusk-py.png"
    "textures/dusk-ny.png" "textures/dusk-pz.png" "textures/dusk-nz.png"
};

/// The name and the text of the player's source.
pub(crate) const PLAYER_SOURCE: (&str, &[u8]) =
    ("player.c", include_bytes!("../../../traces/player/player.c"));

/// The comment that a shipped scene starts with.
pub(crate) fn summary(scene: &str) -> &str {
    scene.lines().next().unwrap_or_default().trim_start_matches("# ")
}

/// One of the example scenes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Example {
    /// The name of its file.
    pub file: &'static str,
    /// What it shows, in a line.
    pub summary: &'static str,
}

impl Example {
    /// Every example, the best first.
    pub fn all() -> impl Iterator<Item = Self> {
        FILES
            .iter()
            .filter(|(file, _)| file.ends_with(".toml"))
            .map(|&(file, bytes)| Self { file, summary: summary(str::from_utf8(bytes).unwrap_or_default()) })
    }
}

/// Writes the examples, their shaders and textures, and `player.c` into `folder`.
///
/// If one of those names holds anything else, nothing is written.
pub fn write_examples(folder: &Path) -> Result<(), Error> {
    let files = || FILES.iter().chain([&PLAYER_SOURCE]);
    for &(name, bytes) in files() {
        let path = folder.join(name);
        if path.exists() && !read_bytes(&path, limits::IMAGE_BYTES).is_ok_and(|found| found == bytes) {
            return Err(Error::new(path, "this differs from the example: move it, or name another folder"));
        }
    }
    let output = OutputFolder::create(folder)?;
    files().try_for_each(|(name, bytes)| output.write(name, bytes).map(drop))?;
    output.finish()
}
