//! The probe: every intermediate value passes it, and it costs nothing when nobody watches.
//!
//! Units are generic over [`Probe`]. With [`Unwatched`] the taps compile away; with [`Watching`] they fill
//! the [`QuadRecord`]s that an [`Observer`] receives.

mod observer;
mod value;
mod wire;

use std::cell::RefCell;

pub use observer::*;
pub use value::{Encoding, Value};
pub use wire::{Part, Unit, Wire};

use crate::fixed::{BLOCK_LANES, Channel, LANES};

/// Quads in a full batch.
pub const QUADS: usize = LANES / 4;
/// Lanes from a block's top row to its bottom row.
pub const ROW_LANES: usize = BLOCK_LANES / 2;

/// The lanes of a batch's `quad`th quad: TL, TR, BL, BR.
#[inline(always)]
pub const fn quad_lanes(quad: usize) -> [usize; 4] {
    let first = quad / 4 * BLOCK_LANES + quad % 4 * 2;
    [first, first + 1, first + ROW_LANES, first + ROW_LANES + 1]
}

/// The quad that a lane is in, and its pixel there.
#[inline(always)]
pub const fn quad_of(lane: usize) -> (usize, usize) {
    (lane / BLOCK_LANES * 4 + lane % ROW_LANES / 2, lane / ROW_LANES % 2 * 2 + lane % 2)
}

/// A set of a batch's quads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct QuadSet(u128);

impl QuadSet {
    /// Quads 0 to `count - 1`, of which there is at least one.
    pub const fn first(count: usize) -> Self {
        Self(u128::MAX >> (u128::BITS as usize - count))
    }

    #[inline(always)]
    pub fn set_if(&mut self, quad: usize, condition: bool) {
        self.0 |= u128::from(condition) << quad;
    }

    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub const fn has(self, quad: usize) -> bool {
        self.0 >> quad & 1 == 1
    }

    pub const fn has_lane(self, lane: usize) -> bool {
        self.has(quad_of(lane).0)
    }

    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let quad = (!self.is_empty()).then_some(self.0.trailing_zeros() as usize % QUADS)?;
            self.0 &= self.0 - 1;
            Some(quad)
        })
    }
}

/// The records of one batch's quads, while they are being filled.
pub struct Recorder(pub RefCell<Vec<QuadRecord>>);

impl Default for Recorder {
    fn default() -> Self {
        Self(RefCell::new(vec![QuadRecord::default(); QUADS]))
    }
}

/// A cursor over the wires: it points at a unit, a lane and a part, and records what passes there.
pub trait Probe: Copy {
    /// Whether anything is recorded. When it is, units skip no work and take no short cut.
    const WATCHING: bool;

    fn unit(self, unit: Unit) -> Self;
    fn lane(self, lane: usize) -> Self;
    fn part(self, part: Part) -> Self;
    /// Ignores the lanes for which `keep` is false.
    fn only(self, keep: impl Fn(usize) -> bool) -> Self;
    fn record(self, wire: Wire, value: impl FnOnce() -> Value);

    /// Records `value` and hands it back.
    #[inline(always)]
    fn tap<T: Into<Value> + Copy>(self, wire: Wire, value: T) -> T {
        self.record(wire, || value.into());
        value
    }

    /// Records a value for each of s, t and so on, and hands them back.
    #[inline(always)]
    fn tap_axes<T: Into<Value> + Copy, const N: usize>(self, wire: Wire, values: [T; N]) -> [T; N] {
        if Self::WATCHING {
            (0..N).for_each(|axis| _ = self.axis(axis).tap(wire, values[axis]));
        }
        values
    }

    /// Records a value for each vertex or corner, and hands them back.
    #[inline(always)]
    fn tap_each<T: Into<Value> + Copy, const N: usize>(self, wire: Wire, values: [T; N]) -> [T; N] {
        if Self::WATCHING {
            (0..N).for_each(|index| _ = self.part(Part::Index(index as u8)).tap(wire, values[index]));
        }
        values
    }

    #[inline(always)]
    fn axis(self, axis: usize) -> Self {
        self.part(Part::Axis(axis as u8))
    }

    #[inline(always)]
    fn channel(self, channel: Channel) -> Self {
        self.part(Part::Channel(channel))
    }
}

/// The probe when nobody watches.
#[derive(Clone, Copy, Debug)]
pub struct Unwatched;

impl Probe for Unwatched {
    const WATCHING: bool = false;

    #[inline(always)]
    fn unit(self, _: Unit) -> Self {
        self
    }

    #[inline(always)]
    fn lane(self, _: usize) -> Self {
        self
    }

    #[inline(always)]
    fn part(self, _: Part) -> Self {
        self
    }

    #[inline(always)]
    fn only(self, _: impl Fn(usize) -> bool) -> Self {
        self
    }

    #[inline(always)]
    fn record(self, _: Wire, _: impl FnOnce() -> Value) {}
}

/// The probe that records.
#[derive(Clone, Copy)]
pub struct Watching<'a> {
    recorder: &'a Recorder,
    /// For each pixel of a quad, the quads in which it is watched.
    watched: [QuadSet; 4],
    unit: Unit,
    part: Part,
    lane: usize,
}

impl<'a> Watching<'a> {
    /// Watches every pixel of `quads`.
    pub fn new(recorder: &'a Recorder, quads: QuadSet) -> Self {
        Self { recorder, watched: [quads; 4], unit: Unit::Raster, part: Part::Whole, lane: 0 }
    }
}

impl Probe for Watching<'_> {
    const WATCHING: bool = true;

    fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    fn lane(self, lane: usize) -> Self {
        Self { lane, ..self }
    }

    fn part(self, part: Part) -> Self {
        Self { part, ..self }
    }

    fn only(mut self, keep: impl Fn(usize) -> bool) -> Self {
        if self.watched != [QuadSet::default(); 4] {
            for (quad, pixel) in (0..LANES).filter(|&lane| !keep(lane)).map(quad_of) {
                self.watched[pixel].0 &= !(1 << quad);
            }
        }
        self
    }

    #[inline]
    fn record(self, wire: Wire, value: impl FnOnce() -> Value) {
        let (quad, pixel) = quad_of(self.lane);
        if self.watched[pixel].has(quad) {
            self.push(Tap { unit: self.unit, wire, part: self.part, value: value() });
        }
    }
}

impl Watching<'_> {
    #[inline(never)]
    fn push(&self, tap: Tap) {
        let (quad, pixel) = quad_of(self.lane);
        self.recorder.0.borrow_mut()[quad].taps[pixel].push(tap);
    }
}
