//! The numbers that an interpreted shader's registers hold.

use std::fmt::Debug;

use crate::fixed::Signed;

/// One channel of a register. An instruction computes exactly, and loses bits only when it stores its result.
pub(super) trait Word: Copy + Default + Debug + Send + Sync + 'static {
    /// Whether data that Direct3D leaves undefined is read as the NV2A reads it, and not simply as numbers.
    const UNDEFINED_AS_NV2A: bool;
    /// Whether the format is a guess, for which the host may name a rival.
    const ASSUMED: bool = false;

    fn store(value: f64) -> Self;

    fn value(self) -> f64;
}

/// The `r200` profile's sixteen bits, over [-8, 8).
///
/// Documented: ps.1.4 needs that range, and Direct3D recommends 12 fraction bits and rounding to nearest. That the
/// Radeon 8500 does just so is assumed; frames from one would settle it.
pub(super) type S16 = Signed<16, 12>;

impl Word for S16 {
    const UNDEFINED_AS_NV2A: bool = false;
    const ASSUMED: bool = true;

    fn store(value: f64) -> Self {
        let one = f64::from(Self::ONE);
        Self::truncating((value * one + 0.5).floor() / one)
    }

    fn value(self) -> f64 {
        Signed::value(self)
    }
}

/// The `reference` profile's floating point in a shader up to ps.1.3, whose `MaxPixelShaderValue` is 1: the least
/// that Direct3D allows, and what these versions were written for.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct UnitFloat(f64);

impl Word for UnitFloat {
    const UNDEFINED_AS_NV2A: bool = true;

    fn store(value: f64) -> Self {
        Self(value.clamp(-1.0, 1.0))
    }

    fn value(self) -> f64 {
        self.0
    }
}

/// The `reference` profile's floating point in ps.1.4, where Direct3D sets only a least range.
impl Word for f64 {
    const UNDEFINED_AS_NV2A: bool = false;

    fn store(value: f64) -> Self {
        value
    }

    fn value(self) -> f64 {
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn s16_rounds_to_nearest_and_saturates_short_of_eight() {
        let raws = [1.0, 0.6 / 4096.0, -0.6 / 4096.0, 0.4 / 4096.0, 9.0, -9.0].map(|it| S16::store(it).raw());
        assert_eq!(raws, [4096, 1, -1, 0, 32767, -32768]);
    }
}
