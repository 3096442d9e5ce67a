//! What each draw asks of the chip, as assembly that a person can read and the assembler can read back.
//!
//! ```no_run
//! use dx8pipe::input::Options;
//!
//! let explanation = dx8pipe::study::explain::explain("xemu.log", &Options::default(), None)?;
//! for group in &explanation.groups {
//!     println!("draws {:?}\n{}", group.draws, group.setup.assembly);
//! }
//! # Ok::<(), dx8pipe::input::Error>(())
//! ```

mod follow;
mod settings;
mod setup;
mod texture;

use std::fmt;
use std::path::Path;

use serde::Serialize;

use crate::input::{Error, Input, Options, log};
use crate::{Primitive, Profile};
use follow::Follower;
pub use settings::Settings;
pub use setup::{AssumedRule, Setup};
pub use texture::StageTexture;

/// The version of the JSON form.
const VERSION: u32 = 1;

/// Explains the draws of a capture, a scene, a bare shader or a method log, or only draw `only`, counted from 0.
pub fn explain(path: impl AsRef<Path>, options: &Options, only: Option<usize>) -> Result<Explanation, Error> {
    let path = path.as_ref();
    match log::Reader::open(path)? {
        Some(log) => Follower::new(path, options.gpu.unwrap_or_default(), only).follow_log(log),
        None => {
            let input = Input::open(path, options)?;
            Follower::new(path, input.profile(), only).follow_input(&input)
        }
    }
}

/// An input's draws, with those that repeat folded together. It prints as assembly with comments.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    version: u32,
    /// The GPU.
    pub gpu: Profile,
    /// How many draws the input has.
    pub draws: usize,
    /// Each different setup, in order of first use.
    pub groups: Vec<Group>,
    /// What the user should know of the input, and each reason that the chip would reject a draw. They are not
    /// part of the printed form.
    pub warnings: Vec<String>,
}

/// Draws that ask the same of the chip.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Group {
    /// Their numbers, from 0. There are none for a log that sets state and never draws.
    pub draws: Vec<usize>,
    /// The primitives that they draw.
    pub primitives: Vec<Primitive>,
    /// What they ask.
    #[serde(flatten)]
    pub setup: Setup,
}

impl Group {
    /// `draw 3`, or `draws 0-2, 7`.
    fn title(&self) -> String {
        const RUNS_SHOWN: usize = 12;
        let runs = self.draws.chunk_by(|earlier, later| earlier + 1 == *later).map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        });
        let mut runs: Vec<_> = runs.take(RUNS_SHOWN + 1).collect();
        if let Some(excess) = runs.get_mut(RUNS_SHOWN) {
            *excess = format!("... ({} in all)", self.draws.len());
        }
        match self.draws.len() {
            0 => "the state at the end of the log".to_owned(),
            1 => format!("draw {}", runs[0]),
            _ => format!("draws {}", runs.join(", ")),
        }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.groups.is_empty() {
            return writeln!(f, "; no draws");
        }
        for (index, group) in self.groups.iter().enumerate() {
            write!(f, "{}; {} on {}", if index == 0 { "" } else { "\n" }, group.title(), self.gpu)?;
            for (index, primitive) in group.primitives.iter().enumerate() {
                write!(f, "{}{}", if index == 0 { ": " } else { ", " }, words(primitive))?;
            }
            write!(f, "\n{}", group.setup)?;
        }
        Ok(())
    }
}

/// A mode's name in plain words: `ClampToEdge` is `clamp to edge`.
pub(super) fn words(mode: impl fmt::Debug) -> String {
    let spaced = |c: char| c.is_ascii_uppercase().then_some(' ').into_iter().chain([c.to_ascii_lowercase()]);
    format!("{mode:?}").chars().flat_map(spaced).skip(1).collect()
}

/// A format's name as data sheets write it.
fn capitals(format: impl fmt::Debug) -> String {
    format!("{format:?}").to_ascii_uppercase()
}

/// The phrases whose condition holds.
fn phrases<const N: usize>(all: [(bool, String); N]) -> Vec<String> {
    all.into_iter().filter_map(|(holds, phrase)| holds.then_some(phrase)).collect()
}

/// A set of channels as letters, such as `GB`.
fn letters(channels: crate::fixed::Channels) -> String {
    channels.iter_names().map(|(name, _)| name).collect()
}
