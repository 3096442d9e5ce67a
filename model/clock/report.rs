//! What a run took.

use serde::{Serialize, Serializer};

use super::unit::Unit;
use crate::state::Profile;

/// The timing of a whole run.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Timing {
    /// The chip.
    pub gpu: Profile,
    /// The core clock, which is the one that is counted.
    pub core_mhz: f64,
    /// The memory's true clock.
    pub memory_mhz: f64,
    /// Every draw and every clear.
    #[serde(flatten)]
    pub total: Usage,
    /// The clocks of [`Timing::total`] that went on clears.
    pub clear_clocks: u64,
    /// Each draw, in order.
    pub draws: Vec<DrawTiming>,
}

/// The timing of one draw.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DrawTiming {
    /// Its number, from 0.
    pub draw: u64,
    /// The clock on which its state began to come in.
    pub first_clock: u64,
    /// From then until its last write reached memory.
    #[serde(flatten)]
    pub usage: Usage,
}

/// What a stretch of clocks was spent on.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Usage {
    /// Core clocks.
    pub clocks: u64,
    /// The same, in seconds.
    pub seconds: f64,
    /// Pixels that primitives covered, whether or not they were written.
    pub pixels: u64,
    /// The 2x2 quads that held those pixels.
    pub quads: u64,
    /// `pixels` over `clocks`.
    pub pixels_per_clock: f64,
    /// One line on what set the pace. It starts with a unit's name, `memory`, `latency` or `none`, and a colon.
    pub bottleneck: String,
    /// How each unit spent the clocks.
    pub units: Units,
    /// The texture cache's lookups.
    pub cache: CacheUse,
    /// Bytes moved to and from memory.
    pub bytes: Traffic,
}

/// How each unit spent a stretch of clocks. Index it with a [`Unit`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Units(pub(super) [UnitUse; Unit::COUNT]);

impl std::ops::Index<Unit> for Units {
    type Output = UnitUse;

    fn index(&self, unit: Unit) -> &UnitUse {
        &self.0[unit as usize]
    }
}

impl Serialize for Units {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(Unit::ALL.iter().zip(&self.0))
    }
}

/// One unit's clocks. `busy`, `starved` and `blocked` add up to all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct UnitUse {
    /// It worked.
    pub busy: u64,
    /// It had nothing to work on.
    pub starved: u64,
    /// It had work that it could not do or pass on. A partition is blocked while it opens a page or turns its bus.
    pub blocked: u64,
    /// The part of `blocked` that was spent waiting for memory.
    pub blocked_on_memory: u64,
}

/// The texture cache's lookups: one for each distinct line that a quad reads on a trip.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CacheUse {
    /// The line was there, or on its way.
    pub hits: u64,
    /// The line had to be read.
    pub misses: u64,
}

impl CacheUse {
    /// The share of lookups that hit, if there were any.
    pub fn hit_rate(self) -> Option<f64> {
        (self.misses + self.hits > 0).then(|| share(self.hits, self.hits + self.misses))
    }
}

/// Bytes moved over the memory bus, after compression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Traffic {
    /// Texture cache misses.
    pub texture_read: u64,
    /// Colour read for blending.
    pub colour_read: u64,
    /// Colour written.
    pub colour_written: u64,
    /// Depth and stencil read.
    pub depth_read: u64,
    /// Depth and stencil written.
    pub depth_written: u64,
}

impl Traffic {
    /// All of it.
    pub fn total(self) -> u64 {
        self.texture_read + self.colour_read + self.colour_written + self.depth_read + self.depth_written
    }
}

pub(super) fn share(part: u64, whole: u64) -> f64 {
    if whole == 0 { 0.0 } else { part as f64 / whole as f64 }
}
