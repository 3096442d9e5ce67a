//! Which part of a run is traced.

use std::ops::Range;

use super::Unit;

/// Which part of a run gets spans. The default is all of it. It never changes the run's timing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// Only this draw, counted from 0. Clears are then left out.
    pub draw: Option<u64>,
    /// Only the quads that hold this pixel, that pixel's values, and the clocks that work on them.
    pub pixel: Option<(u32, u32)>,
    /// Only these clocks, counted from the start of the run.
    pub clocks: Range<u64>,
    /// Only these units.
    pub units: Vec<Unit>,
    /// Whether the wires' values are included. They are most of a trace's size and cost.
    pub values: bool,
}

impl Default for Selection {
    fn default() -> Self {
        Self { draw: None, pixel: None, clocks: 0..u64::MAX, units: Unit::ALL.to_vec(), values: true }
    }
}

impl Selection {
    pub(super) fn holds_quad(&self, x: u32, y: u32) -> bool {
        self.pixel.is_none_or(|pixel| (pixel.0 / 2, pixel.1 / 2) == (x / 2, y / 2))
    }

    pub(super) fn holds_pixel(&self, x: u32, y: u32) -> bool {
        self.pixel.is_none_or(|pixel| pixel == (x, y))
    }
}
