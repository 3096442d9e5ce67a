//! The combiners.

use super::Tuned;
use super::numbers::{Product, Steps};
use super::table::switches;
use crate::fixed::Signal;
use crate::pipeline::combine::{CombinerAlu, Shift, Test};
use crate::pipeline::numbers::Silicon;
use crate::state::{Mapping, MuxBit, RegisterFormat, Scale};

const ONE: f64 = 255.0;

/// Where a combiner rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Once,
    /// Each product, once it is scaled.
    EachProduct,
    /// Each product, and again after the scale.
    BeforeScale,
}

/// What the mux makes of a negative alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NegativeAlpha {
    Less,
    Greater,
    BitSeven,
}

switches! {
    combiners, Combiners;

    /// The precision of the combiners.
    "combiners" ideal: bool => {
        "silicon" = false, Measured, "nine bits, in which a half is 128";
        "ideal" = true, Ideal common, "no rounding, and a half is 127.5";
    }
    /// How a product becomes nine bits.
    "combiner-product" product: Product => {
        "nearest" = Product::Plus(127), Measured, "(a b + 127) / 255";
        "down" = Product::Plus(0), Refuted, "a b / 255";
        "plus-126" = Product::Plus(126), Refuted, "(a b + 126) / 255";
        "plus-128" = Product::Plus(128), Refuted, "(a b + 128) / 255";
        "over-256" = Product::Over256, Refuted, "((a + (a >> 7)) b + 128) >> 8";
    }
    /// How often a combiner rounds.
    "combiner-rounding" rounding: Rounding => {
        "once" = Rounding::Once, Assumed, "after the sum, bias and scale";
        "each-product" = Rounding::EachProduct, Open, "each product, once it is scaled";
        "before-scale" = Rounding::BeforeScale, Open, "each product, and again after the scale";
    }
    /// How a dot product sums its three terms.
    "combiner-dot" rounds_dot_terms: bool => {
        "exact" = false, Assumed, "as exact products";
        "each-product" = true, Open, "each rounded first";
    }
    /// What the expand mapping takes from twice its input.
    "combiner-expand" expand: i16 => {
        "255" = 255, Assumed, "0 and 255 give -1 and 1";
        "256" = 256, Open, "128 gives zero";
    }
    /// The least value of a register.
    "combiner-saturation" least: i16 => {
        "-256" = -256, Assumed, "all that nine bits hold";
        "-255" = -255, Open, "-1";
    }
    /// What the mux takes when r0's alpha is negative.
    "mux-negative" negative_alpha: NegativeAlpha => {
        "ab" = NegativeAlpha::Less, Assumed, "AB, as for any alpha below a half";
        "cd" = NegativeAlpha::Greater, Open, "CD, as if the nine bits were unsigned";
        "bit-7" = NegativeAlpha::BitSeven, Open, "CD if bit 7 is set, so from -128 to -1";
    }
    /// The fraction bits and the rounding of the `r200` profile's registers.
    "r200-datapath" r200: Option<RegisterFormat> => {
        "12-nearest" = None, Assumed, "as Direct3D recommends";
        "12-down" = fixed(12, true), Open, "truncated";
        "10-nearest" = fixed(10, false), Open, "halves up";
        "10-down" = fixed(10, true), Open, "truncated";
        "8-nearest" = fixed(8, false), Open, "halves up";
        "8-down" = fixed(8, true), Open, "truncated";
        "16-nearest" = fixed(16, false), Open, "halves up";
    }
}

fn fixed(fraction_bits: u8, truncates: bool) -> Option<RegisterFormat> {
    Some(RegisterFormat { fraction_bits, truncates })
}

fn gain(scale: Scale) -> f64 {
    match scale {
        Scale::Half => 0.5,
        Scale::One => 1.0,
        Scale::Two => 2.0,
        Scale::Four => 4.0,
    }
}

impl Rules {
    fn rounded_output(&self, products: &[[Steps; 2]], Shift { bias, scale }: Shift) -> f64 {
        let (unit, gain, bias) = (self.product, gain(scale), if bias { -128.0 } else { 0.0 });
        let exact = products.iter().map(|pair| unit.of(pair.map(Steps::rounded)));
        match self.rounding {
            Rounding::Once => unit.round((exact.sum::<f64>() + bias * unit.step()) * gain),
            Rounding::EachProduct => {
                exact.map(|product| unit.round(product * gain)).sum::<f64>() + bias * gain
            }
            Rounding::BeforeScale => {
                ((exact.map(|product| unit.round(product)).sum::<f64>() + bias) * gain + 0.5).floor()
            }
        }
    }
}

impl CombinerAlu for Tuned<'_> {
    fn map(self, value: Steps, mapping: Mapping) -> Steps {
        let rules = &self.0.combiners;
        let (x, half) = if rules.ideal { (value.0, ONE / 2.0) } else { (value.rounded().0.into(), 128.0) };
        let (u, expand) = (x.max(0.0), f64::from(rules.expand));
        Steps(match mapping {
            Mapping::Unsigned => u,
            Mapping::Invert => ONE - u,
            Mapping::Expand => 2.0 * u - expand,
            Mapping::ExpandNegate => expand - 2.0 * u,
            Mapping::HalfBias => u - half,
            Mapping::HalfBiasNegate => half - u,
            Mapping::Signed => x,
            Mapping::Negate => -x,
        })
    }

    fn dot_term(self, pair: [Steps; 2]) -> [Steps; 2] {
        let rules = &self.0.combiners;
        if rules.ideal || !rules.rounds_dot_terms {
            return pair;
        }
        [Steps(rules.product.round(rules.product.of(pair.map(Steps::rounded)))), Signal::ONE.into()]
    }

    fn output(self, products: &[[Steps; 2]], shift: Shift) -> Steps {
        let rules = &self.0.combiners;
        if !rules.ideal {
            return Steps(rules.rounded_output(products, shift).clamp(rules.least.into(), ONE));
        }
        let sum = products.iter().map(|[a, b]| a.0 * b.0).sum::<f64>() / ONE;
        Steps(((sum - if shift.bias { ONE / 2.0 } else { 0.0 }) * gain(shift.scale)).clamp(-ONE, ONE))
    }

    fn wide_sum(self, a: Steps, b: Steps) -> Steps {
        Steps(a.0 + b.0)
    }

    fn passes(self, value: Steps, test: Test) -> bool {
        let (rules, rounded) = (&self.0.combiners, value.rounded());
        match test {
            Test::Mux(MuxBit::Most) if rounded < Signal::ZERO => match rules.negative_alpha {
                NegativeAlpha::Less => false,
                NegativeAlpha::Greater => true,
                NegativeAlpha::BitSeven => rounded.0 & 0x80 != 0,
            },
            Test::NotNegative if rules.ideal => value.0 >= 0.0,
            _ => Silicon.passes(rounded, test),
        }
    }
}
