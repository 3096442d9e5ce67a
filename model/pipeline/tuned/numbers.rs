//! Colours and texels that keep their fractions.

use super::Tuned;
use crate::fixed::{Argb, Channel, Signal};
use crate::pipeline::numbers::{Intensity, Numbers, Texel};
use crate::pipeline::probe::Value;

impl Numbers for Tuned<'_> {
    const SILICON: bool = false;

    type Signal = Steps;
    type Texel = RealTexel;
}

/// One channel of a colour, in which 255.0 is 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Steps(pub f64);

impl Steps {
    /// The nearest of the chip's values.
    pub fn rounded(self) -> Signal {
        Signal((self.0 + 0.5).floor() as i16)
    }
}

impl From<Signal> for Steps {
    fn from(signal: Signal) -> Self {
        Self(signal.steps())
    }
}

impl From<Steps> for Value {
    fn from(steps: Steps) -> Self {
        (steps.0 / 255.0).into()
    }
}

impl Intensity for Steps {
    fn from_steps(steps: f64) -> Self {
        Self(if steps.is_nan() { 0.0 } else { steps.clamp(-255.0, 255.0) })
    }

    fn steps(self) -> f64 {
        self.0
    }

    fn byte(self) -> u8 {
        (self.0 + 0.5) as u8
    }

    fn complement(self) -> Self {
        Self(255.0 - self.0)
    }
}

/// R, G, B and A in steps. Like a byte, each is kept modulo 256, so its reader decides whether it is signed.
#[derive(Clone, Copy, Debug, Default)]
pub struct RealTexel([f64; 4]);

impl RealTexel {
    pub fn from_steps(steps: [f64; 4]) -> Self {
        // The slack keeps rounding error in a zero from wrapping it round.
        Self(steps.map(|steps| if steps < -1e-9 { steps + 256.0 } else { steps.max(0.0) }))
    }
}

impl From<Argb> for RealTexel {
    fn from(bytes: Argb) -> Self {
        Self(bytes.rgba().map(f64::from))
    }
}

impl Texel for RealTexel {
    fn bytes(self) -> Argb {
        Argb::from_rgba(self.0.map(|steps| (steps + 0.5) as u32 as u8))
    }

    fn steps(self, channel: Channel, signed: bool) -> f64 {
        if signed && self.0[channel] >= 127.5 { self.0[channel] - 256.0 } else { self.0[channel] }
    }
}

/// A multiplier of two colours, and the way from its exact products back to steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    /// Adds this much, and divides by 255.
    Plus(u8),
    /// Stretches one operand so that 256 is 1, and shifts.
    Over256,
}

impl Product {
    /// The exact product, in [`Product::step`]s.
    pub fn of(self, [Signal(a), Signal(b)]: [Signal; 2]) -> f64 {
        f64::from(if self == Self::Over256 { a + a / 128 } else { a }) * f64::from(b)
    }

    /// What one step of the result is in a product.
    pub fn step(self) -> f64 {
        if self == Self::Over256 { 256.0 } else { 255.0 }
    }

    /// Whole steps. The extra half matters only to a sum that has been halved, and takes its halves up.
    pub fn round(self, products: f64) -> f64 {
        let added = if let Self::Plus(added) = self { f64::from(added) + 0.5 } else { 128.0 };
        ((products + added) / self.step()).floor()
    }
}
