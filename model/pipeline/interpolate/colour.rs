//! The colour interpolators, which work in bytes.

use super::WeightUnit;
use crate::fixed::{Float, Signal, Signed, low_word};
use crate::pipeline::numbers::Silicon;
use crate::pipeline::probe::Value;

/// The interpolators of `v0` and `v1`.
pub trait ColourInterpolator: WeightUnit {
    type ColourWeight: Copy + Default + Into<Value>;

    /// One channel of a vertex's colour.
    fn vertex_colour(self, unit: f32) -> Self::Signal;
    fn colour_weight(self, weight: Float) -> Self::ColourWeight;
    /// Mixes three corners' values by the weights of corners 0 and 2.
    fn mix_colour(self, corners: [Self::Signal; 3], weights: [Self::ColourWeight; 2]) -> Self::Signal;
}

impl ColourInterpolator for Silicon {
    /// A pixel whose centre is outside the figure has weights beyond 0..1.
    type ColourWeight = Signed<23, 8>;

    /// Measured (Attrib_float): the float is cut to 14 bits and clamped, a NaN by its sign, then rounded.
    fn vertex_colour(self, unit: f32) -> Signal {
        if unit.is_sign_negative() {
            return Signal::ZERO;
        }
        let cut = Float::<14>::cut(unit.min(1.0).into()).value();
        Signal((255.0 * cut + 0.5) as i16)
    }

    #[inline(always)]
    fn colour_weight(self, weight: Float) -> Signed<23, 8> {
        Signed::truncating(weight.value())
    }

    /// Measured (3D_primitive, Smoothing_control). The result stays between the corners' values: a clamp to
    /// 0..255 alone gets 246 pixels wrong.
    #[inline(always)]
    fn mix_colour(self, corners: [Signal; 3], [k0, k2]: [Signed<23, 8>; 2]) -> Signal {
        let [c0, c1, c2] = [i32::from(corners[0].0), i32::from(corners[1].0), i32::from(corners[2].0)];
        let mixed = (k0.raw() * (c0 - c1) + k2.raw() * (c2 - c1) + (256 * c1 + 128)) >> 8;
        Signal(mixed.max(c0.min(c1).min(c2)).min(c0.max(c1).max(c2)) as i16)
    }
}

/// [`ColourInterpolator::colour_weight`] in a 16-bit lane, for a pixel whose centre is inside its triangle.
#[inline(always)]
pub fn inner_weight(weight: Float) -> u16 {
    low_word((weight.value() * 256.0).trunc()) as u16
}

/// [`ColourInterpolator::mix_colour`] for such a pixel.
/// Its weights lie in 0..=256, so nothing overflows or needs the clamp.
#[inline(always)]
pub fn mix_inner([c0, c1, c2]: [u8; 3], [k0, k2]: [u16; 2]) -> u8 {
    let (c0, c1, c2) = (u16::from(c0), u16::from(c1), u16::from(c2));
    let spans = k0.wrapping_mul(c0.wrapping_sub(c1)).wrapping_add(k2.wrapping_mul(c2.wrapping_sub(c1)));
    (spans.wrapping_add(256 * c1 + 128) >> 8) as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sixteen_bit_form_equals_the_general_one_inside_a_triangle() {
        for corners in [[0u8, 255, 0], [255, 0, 255], [255; 3], [3, 130, 254], [200, 7, 91]] {
            for (k0, k2) in (0..=256).flat_map(|k0| (0..=256 - k0).map(move |k2| (k0, k2))) {
                let weights = [k0, k2].map(|k| Float::cut((f64::from(k) + 0.4) / 256.0));
                let general = Silicon
                    .mix_colour(corners.map(|c| Signal(c.into())), weights.map(|b| Silicon.colour_weight(b)));
                assert_eq!(i16::from(mix_inner(corners, weights.map(inner_weight))), general.0);
            }
        }
    }
}
