//! The combiners' arithmetic, in nine-bit integers.

use crate::fixed::{Signal, over_255};
use crate::pipeline::numbers::{Numbers, Silicon};
use crate::state::{Mapping, MuxBit, Scale};

/// What happens to a sum of products on its way out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shift {
    pub bias: bool,
    pub scale: Scale,
}

/// What a selector asks of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Mux(MuxBit),
    /// NV25's `cmp`.
    NotNegative,
}

/// The arithmetic of the general and final combiners.
pub trait CombinerAlu: Numbers {
    fn map(self, value: Self::Signal, mapping: Mapping) -> Self::Signal;
    /// Sums the products of pairs, then biases, scales and clamps the sum.
    fn output(self, products: &[[Self::Signal; 2]], shift: Shift) -> Self::Signal;
    /// The final combiner's v1 + r0, which does not saturate.
    fn wide_sum(self, a: Self::Signal, b: Self::Signal) -> Self::Signal;
    fn passes(self, value: Self::Signal, test: Test) -> bool;

    /// [`CombinerAlu::output`] of a b + c, where all three are bytes.
    fn multiply_add(self, [a, b, c]: [Self::Signal; 3]) -> Self::Signal {
        self.output(&[[a, b], [c, Signal::ONE.into()]], Shift::default())
    }

    /// [`CombinerAlu::output`] of a b + c d + e, where all five are bytes.
    fn two_products(self, [a, b, c, d, e]: [Self::Signal; 5]) -> Self::Signal {
        self.output(&[[a, b], [c, d], [e, Signal::ONE.into()]], Shift::default())
    }

    /// One of a dot product's three pairs, on its way to the sum. Assumed: it is not rounded alone.
    fn dot_term(self, pair: [Self::Signal; 2]) -> [Self::Signal; 2] {
        pair
    }
}

impl CombinerAlu for Silicon {
    /// Documented (NV_register_combiners). A half is 128, by console values that xbased quotes.
    /// Assumed: expansion is 2u - 255.
    #[inline(always)]
    fn map(self, Signal(x): Signal, mapping: Mapping) -> Signal {
        let (floor, gain, offset) = match mapping {
            Mapping::Unsigned => (0, 1, 0),
            Mapping::Invert => (0, -1, 255),
            Mapping::Expand => (0, 2, -255),
            Mapping::ExpandNegate => (0, -2, 255),
            Mapping::HalfBias => (0, 1, -128),
            Mapping::HalfBiasNegate => (0, -1, 128),
            Mapping::Signed => (i16::MIN, 1, 0),
            Mapping::Negate => (i16::MIN, -1, 0),
        };
        Signal(x.max(floor) * gain + offset)
    }

    /// It fits 16-bit lanes. A whole number of steps can be added after the rounding.
    #[inline(always)]
    fn multiply_add(self, [a, b, c]: [Signal; 3]) -> Signal {
        Signal(i16::from(over_255(a.0 as u16 * b.0 as u16)) + c.0).min(Signal::ONE)
    }

    #[inline(always)]
    fn two_products(self, [a, b, c, d, e]: [Signal; 5]) -> Signal {
        let sum = (a.0 as u16 * b.0 as u16).saturating_add(c.0 as u16 * d.0 as u16);
        Signal(i16::from(over_255(sum)) + e.0).min(Signal::ONE)
    }

    /// Measured (Point_params, Combiner/CombinerOps): a product rounds to nearest, the bias is 128 and comes
    /// before the scale, and halving rounds a half up. Truncated products get 17,152 pixels wrong.
    ///
    /// Assumed: there is one rounding, after the sum, bias and scale.
    #[inline(always)]
    fn output(self, products: &[[Signal; 2]], Shift { bias, scale }: Shift) -> Signal {
        const STEP: i32 = Signal::ONE.0 as i32;
        const LEAST: i32 = Signal::MIN.0 as i32;
        let mut sum = if bias { -128 * STEP } else { 0 };
        for [a, b] in products {
            sum += i32::from(a.0) * i32::from(b.0);
        }
        let halves = sum
            * match scale {
                Scale::Half => 1,
                Scale::One => 2,
                Scale::Two => 4,
                Scale::Four => 8,
            };
        // Counting up from the least value makes the division one of unsigned numbers.
        let above_least = (halves + STEP - 2 * STEP * LEAST).max(0) as u32 / (2 * STEP as u32);
        Signal::saturating(above_least as i32 + LEAST)
    }

    /// Measured (Combiner/Flags): it reaches input B whole, up to 510.
    #[inline(always)]
    fn wide_sum(self, a: Signal, b: Signal) -> Signal {
        Signal(a.0 + b.0)
    }

    /// Measured (Combiner/Mux). Assumed: a negative alpha is less than a half.
    #[inline(always)]
    fn passes(self, Signal(x): Signal, test: Test) -> bool {
        let (least, bits) = match test {
            Test::Mux(MuxBit::Least) => (i16::MIN, 1),
            Test::Mux(MuxBit::Most) => (128, 0),
            Test::NotNegative => (0, 0),
        };
        (x >= least) & (x & bits == bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn times_one(x: i16, bias: bool, scale: Scale) -> i16 {
        Silicon.output(&[[Signal(x), Signal::ONE]], Shift { bias, scale }).0
    }

    #[test]
    fn biases_and_scales_give_the_values_in_combiner_combinerops() {
        let row = |bias, scale| [25, 63, 255].map(|x| times_one(x, bias, scale).max(0));
        assert_eq!(row(true, Scale::One), [0, 0, 127]);
        assert_eq!(row(false, Scale::Two), [50, 126, 255]);
        assert_eq!(row(true, Scale::Two), [0, 0, 254]);
        assert_eq!(row(false, Scale::Four), [100, 252, 255]);
        assert_eq!(row(false, Scale::Half), [13, 32, 128]);
    }

    #[test]
    fn every_product_rounds_to_nearest_for_either_sign() {
        for (a, b) in (-256..=255).flat_map(|a| (-255..=255).map(move |b| (a, b))) {
            let nearest = (f64::from(a) * f64::from(b) / 255.0).round().min(255.0);
            assert_eq!(f64::from(Silicon.output(&[[Signal(a), Signal(b)]], Shift::default()).0), nearest);
        }
    }

    #[test]
    fn the_sixteen_bit_forms_equal_the_general_one() {
        for (a, b) in (0..=255).flat_map(|a| (0..=255).map(move |b| (a, b))) {
            let [a, b, c, d, e] = [a, b, (7 * a + b) % 256, (a + 13 * b) % 256, (a ^ b) % 97].map(Signal);
            let general = |products: &[[Signal; 2]]| Silicon.output(products, Shift::default());
            assert_eq!(Silicon.multiply_add([a, b, c]), general(&[[a, b], [c, Signal::ONE]]));
            assert_eq!(Silicon.two_products([a, b, c, d, e]), general(&[[a, b], [c, d], [e, Signal::ONE]]));
        }
    }

    #[test]
    fn a_negative_half_rounds_up_and_underflow_stops_at_minus_256() {
        assert_eq!([times_one(-31, false, Scale::Half), times_one(-200, false, Scale::Two)], [-15, -256]);
    }
}
