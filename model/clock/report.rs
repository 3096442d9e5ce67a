//! What a run took, and what held it back.

use std::ops::AddAssign;

use serde::{Serialize, Serializer};

use super::unit::{Activity, Stall, Unit};
use crate::state::Profile;

/// A unit in use for this share of the clocks sets the pace, whatever else stalls.
const SATURATED: f64 = 0.9;
/// A stall with this share of the clocks is worth naming.
const NOTABLE: f64 = 0.1;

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
pub struct Units([UnitUse; Unit::COUNT]);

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

/// The counters behind a [`Usage`].
#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    pub clocks: u64,
    pub pixels: u64,
    pub quads: u64,
    pub units: Units,
    pub cache: CacheUse,
    pub bytes: Traffic,
}

impl Tally {
    #[inline]
    pub fn record(&mut self, unit: Unit, activity: Activity) {
        let usage = &mut self.units.0[unit as usize];
        match activity {
            Activity::Busy => usage.busy += 1,
            Activity::Starved => usage.starved += 1,
            Activity::Blocked(stall) => {
                usage.blocked += 1;
                usage.blocked_on_memory += u64::from(stall == Stall::Memory);
            }
        }
    }

    pub fn usage(self, core_mhz: f64) -> Usage {
        Usage {
            clocks: self.clocks,
            seconds: self.clocks as f64 / (core_mhz * 1e6),
            pixels: self.pixels,
            quads: self.quads,
            pixels_per_clock: share(self.pixels, self.clocks),
            bottleneck: self.bottleneck(),
            units: self.units,
            cache: self.cache,
            bytes: self.bytes,
        }
    }

    fn bottleneck(&self) -> String {
        if self.clocks == 0 {
            return "none: nothing was drawn".to_owned();
        }
        let (name, used, reason) = self.busiest();
        let percent = used * 100.0;
        if used >= SATURATED {
            return format!("{name}: in use for {percent:.0}% of clocks, {reason}");
        }
        let cause = if share(self.units[Unit::Filter].blocked_on_memory, self.clocks) >= NOTABLE {
            "quads wait for texture cache misses"
        } else if share(self.units[Unit::Depth].blocked_on_memory, self.clocks) >= 1.0 - used - NOTABLE
            && self.bytes.depth_read > 0
        {
            "quads wait for their depth values"
        } else if share(self.units[Unit::Address].blocked, self.clocks) >= NOTABLE {
            "quads wait for shader slots"
        } else {
            return format!(
                "{name}: in use for {percent:.0}% of clocks, {reason}; the rest is filling and draining"
            );
        };
        format!("latency: {cause}; the busiest unit is {name}, at {percent:.0}%")
    }

    /// The unit that is in use most, its share of the clocks, and what it spends them on.
    fn busiest(&self) -> (&'static str, f64, String) {
        use Unit::*;
        // Every unit takes at least a clock a quad, so ties are common. The last of equals wins.
        let order = [Setup, Raster, Depth, Rop, Combiner, Cache, Filter, Address];
        let unit = order.into_iter().max_by_key(|&unit| self.units[unit].busy).unwrap_or(Address);
        let busy = self.units[unit].busy;
        let occupied = Unit::MEMORY.iter().map(|&unit| self.clocks - self.units[unit].starved).sum::<u64>();
        let memory = occupied / Unit::MEMORY.len() as u64;
        if memory > busy {
            ("memory", share(memory, self.clocks), self.heaviest_traffic())
        } else {
            (
                unit.name(),
                share(busy, self.clocks),
                format!("at {:.1} clocks a quad", share(busy, self.quads)),
            )
        }
    }

    fn heaviest_traffic(&self) -> String {
        let Traffic { texture_read, colour_read, colour_written, depth_read, depth_written } = self.bytes;
        let clients = [
            (texture_read, "texels"),
            (colour_read + colour_written, "colour"),
            (depth_read + depth_written, "depth"),
        ];
        let (bytes, name) = clients.into_iter().max().unwrap_or_default();
        format!("with {:.0}% of its bytes {name}", share(bytes, self.bytes.total()) * 100.0)
    }
}

impl AddAssign<&Self> for Tally {
    fn add_assign(&mut self, other: &Self) {
        self.clocks += other.clocks;
        self.pixels += other.pixels;
        self.quads += other.quads;
        for (unit, other) in self.units.0.iter_mut().zip(&other.units.0) {
            unit.busy += other.busy;
            unit.starved += other.starved;
            unit.blocked += other.blocked;
            unit.blocked_on_memory += other.blocked_on_memory;
        }
        self.cache.hits += other.cache.hits;
        self.cache.misses += other.cache.misses;
        self.bytes.texture_read += other.bytes.texture_read;
        self.bytes.colour_read += other.bytes.colour_read;
        self.bytes.colour_written += other.bytes.colour_written;
        self.bytes.depth_read += other.bytes.depth_read;
        self.bytes.depth_written += other.bytes.depth_written;
    }
}

fn share(part: u64, whole: u64) -> f64 {
    if whole == 0 { 0.0 } else { part as f64 / whole as f64 }
}
