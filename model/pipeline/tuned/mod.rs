//! Arithmetic other than the silicon's, one unit at a time.
//!
//! An ideal unit does what the chip's does, in `f64` and without rounding. A unit at hardware precision rounds its inputs
//! to the chip's types, and then is the [`Silicon`](super::numbers::Silicon).

mod address;
mod combine;
mod interpolate;
mod numbers;
mod sampler;

use bitflags::bitflags;

bitflags! {
    /// The units whose precision can be set.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Units: u8 {
        const SNAPPING = 1 << 0;
        const INTERPOLATION = 1 << 1;
        const ADDRESS = 1 << 2;
        const FILTERING = 1 << 3;
        const COMBINERS = 1 << 4;
        const FOG = 1 << 5;
        const BLENDING = 1 << 6;
    }
}

/// How the arithmetic departs from the silicon's. The default does not.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tuning {
    pub ideal: Units,
}

impl Tuning {
    /// Every unit ideal.
    pub fn ideal() -> Self {
        Self { ideal: Units::all() }
    }
}

/// The datapath that a [`Tuning`] describes.
#[derive(Clone, Copy, Debug)]
pub struct Tuned<'a>(pub &'a Tuning);

impl Tuned<'_> {
    fn is_ideal(self, unit: Units) -> bool {
        self.0.ideal.contains(unit)
    }
}
