//! The seam at which a unit's arithmetic can be swapped.
//!
//! Each unit states its arithmetic as a trait, and implements it for [`Silicon`] in the same file. The
//! precision study implements the same traits with ideal and rival arithmetic. The choice is a type, so the
//! silicon pays nothing.

use super::probe::Value;
use crate::fixed::{Argb, Channel, Signal};

/// The numbers that pass between units.
pub trait Numbers: Copy + Sync {
    /// Whether this is the chip's own arithmetic, for which short cuts are known to give the same bits.
    const SILICON: bool;

    /// One channel of a colour, from the interpolators to the store.
    type Signal: Intensity;
    /// A filtered texel.
    type Texel: Texel;
}

/// One channel of a colour. A step is 1/255.
pub trait Intensity: Copy + Default + PartialOrd + From<Signal> + Into<Value> {
    /// The nearest value that a combiner register holds.
    fn from_steps(steps: f64) -> Self;
    fn steps(self) -> f64;
    /// The nearest byte to a value in 0..=1.
    fn byte(self) -> u8;
    /// One minus the value.
    fn complement(self) -> Self;

    #[inline(always)]
    fn from_byte(byte: u8) -> Self {
        Signal(byte.into()).into()
    }
}

/// Four channels whose reader decides whether they are signed.
pub trait Texel: Copy + Default + From<Argb> {
    /// The nearest bytes.
    fn bytes(self) -> Argb;
    /// A channel in steps: 0..255, or -128..127 if `signed`.
    fn steps(self, channel: Channel, signed: bool) -> f64;
}

/// The NV2A's arithmetic.
#[derive(Clone, Copy, Debug)]
pub struct Silicon;

impl Numbers for Silicon {
    const SILICON: bool = true;

    type Signal = Signal;
    type Texel = Argb;
}

impl Intensity for Signal {
    #[inline(always)]
    fn from_steps(steps: f64) -> Self {
        Self::saturating((steps + 0.5).floor() as i32)
    }

    #[inline(always)]
    fn steps(self) -> f64 {
        self.0.into()
    }

    #[inline(always)]
    fn byte(self) -> u8 {
        self.0 as u8
    }

    #[inline(always)]
    fn complement(self) -> Self {
        Self(Self::ONE.0 - self.0)
    }
}

impl Texel for Argb {
    #[inline(always)]
    fn bytes(self) -> Argb {
        self
    }

    #[inline(always)]
    fn steps(self, channel: Channel, signed: bool) -> f64 {
        let byte = self.get(channel);
        if signed { (byte as i8).into() } else { byte.into() }
    }
}
