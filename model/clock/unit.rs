//! The units' names, and what a unit can do with a clock.

use std::fmt;
use std::str::FromStr;

use serde::{Serialize, Serializer};

/// A unit of the clock model. The order is the pipeline's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// Takes in state and sets up primitives.
    Setup,
    /// Walks a primitive in blocks of 8x2 pixels.
    Raster,
    /// Rejects hidden quads before they are shaded.
    Depth,
    /// Forms texture addresses, a pass at a time.
    Address,
    /// Looks up texels' lines, and fetches those that it lacks.
    Cache,
    /// Filters texels, and loops the quad back if it has stages left.
    Filter,
    /// Runs the register combiners.
    Combiner,
    /// Tests, blends and writes.
    Rop,
    /// The first memory partition.
    Memory0,
    /// The second memory partition.
    Memory1,
    /// The third memory partition.
    Memory2,
    /// The fourth memory partition.
    Memory3,
}

impl Unit {
    /// Every unit, in pipeline order.
    pub const ALL: &[Self] = &[
        Self::Setup,
        Self::Raster,
        Self::Depth,
        Self::Address,
        Self::Cache,
        Self::Filter,
        Self::Combiner,
        Self::Rop,
        Self::Memory0,
        Self::Memory1,
        Self::Memory2,
        Self::Memory3,
    ];
    /// The memory partitions.
    pub const MEMORY: &[Self] = &[Self::Memory0, Self::Memory1, Self::Memory2, Self::Memory3];
    pub(crate) const COUNT: usize = Self::ALL.len();

    /// The name of the unit's spans, tracks and columns.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Setup => "setup",
            Self::Raster => "raster",
            Self::Depth => "depth",
            Self::Address => "address",
            Self::Cache => "cache",
            Self::Filter => "filter",
            Self::Combiner => "combiner",
            Self::Rop => "rop",
            Self::Memory0 => "memory0",
            Self::Memory1 => "memory1",
            Self::Memory2 => "memory2",
            Self::Memory3 => "memory3",
        }
    }

    /// Whether the unit is in the texture loop, and so may see a quad more than once.
    pub(super) fn loops(self) -> bool {
        matches!(self, Self::Address | Self::Cache | Self::Filter)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|unit| unit.name() == name)
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Serialize for Unit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// A name that is no [`Unit`]'s.
#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "unknown unit {0:?}: use setup, raster, depth, address, cache, filter, combiner, rop, or memory0 to memory3"
)]
pub struct UnknownUnit(String);

impl FromStr for Unit {
    type Err = UnknownUnit;

    fn from_str(name: &str) -> Result<Self, UnknownUnit> {
        Self::named(&name.to_ascii_lowercase()).ok_or_else(|| UnknownUnit(name.to_owned()))
    }
}

/// What a unit did with one clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Activity {
    Busy,
    /// It had nothing to work on.
    Starved,
    Blocked(Stall),
}

/// Why a unit that had work could not do it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stall {
    /// The next unit's queue is full.
    Queue,
    /// Every shader slot is taken.
    Slots,
    /// A partition's queue is full, or a read has yet to come back.
    Memory,
    /// A partition is opening a page or turning its bus around.
    Dram,
}

impl Stall {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Queue => "queue",
            Self::Slots => "slots",
            Self::Memory => "memory",
            Self::Dram => "dram",
        }
    }
}
