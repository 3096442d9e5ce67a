//! The blender.

use super::Tuned;
use super::numbers::{Product, Steps};
use super::table::switches;
use crate::pipeline::numbers::{Intensity, Silicon};
use crate::pipeline::rop::Blender;
use crate::state::{Blend, BlendEquation};

/// What fills the bits that a 16-bit surface lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LowBits {
    Zero,
    Replicated,
}

switches! {
    blending, Blending;

    /// The precision of the blender.
    "blending" ideal: bool => {
        "silicon" = false, Measured, "bytes in and out";
        "ideal" = true, Ideal common, "a source that keeps its fractions, and no rounding before the store";
    }
    /// How the blender's sum becomes a byte.
    "blend-product" product: Product => {
        "nearest" = Product::Plus(127), Measured, "(sum + 127) / 255";
        "down" = Product::Plus(0), Refuted, "sum / 255";
        "plus-126" = Product::Plus(126), Refuted, "(sum + 126) / 255";
        "plus-128" = Product::Plus(128), Refuted, "(sum + 128) / 255";
        "over-256" = Product::Over256, Refuted, "each factor f is (f + (f >> 7)) / 256";
    }
    /// How often the blender rounds.
    "blend-rounding" rounds_twice: bool => {
        "once" = false, Measured, "after the sum";
        "each-product" = true, Refuted, "each side";
    }
    /// The low bits with which ADD sees both sides on a 16-bit surface.
    "blend-low-bits" low_bits: LowBits => {
        "zero" = LowBits::Zero, Measured, "zeroes";
        "replicated" = LowBits::Replicated, Refuted, "the top bits again, as in a texture";
    }
    /// The low bits with which the other equations see them.
    "narrow-blend" other_low_bits: LowBits => {
        "zero" = LowBits::Zero, Assumed, "zeroes, as ADD does";
        "replicated" = LowBits::Replicated, Open, "the top bits again";
    }
    /// What the two signed equations do.
    "signed-blend" unsigned: bool => {
        "signed" = false, Measured, "add or subtract a signed source, and ignore the factors";
        "unsigned" = true, Refuted common, "the same as ADD and REVERSE_SUBTRACT";
    }
}

impl Rules {
    pub(super) fn rewrite(&self, blend: &mut Blend) {
        blend.equation = match blend.equation {
            BlendEquation::AddSigned if self.unsigned => BlendEquation::Add,
            BlendEquation::ReverseSubtractSigned if self.unsigned => BlendEquation::ReverseSubtract,
            equation => equation,
        };
    }
}

impl Blender for Tuned<'_> {
    fn narrowed(self, equation: BlendEquation, side: Steps, bits: u8) -> Steps {
        let rules = &self.0.blending;
        let cut = side.byte() & bits;
        match if equation == BlendEquation::Add { rules.low_bits } else { rules.other_low_bits } {
            LowBits::Replicated => Steps::from_byte(cut | cut >> bits.count_ones()),
            LowBits::Zero if rules.ideal => side,
            LowBits::Zero => Steps::from_byte(cut),
        }
    }

    fn blend(self, equation: BlendEquation, source: [Steps; 2], destination: [Steps; 2]) -> Steps {
        let (rules, sides) = (&self.0.blending, [source, destination]);
        let rounded = sides.map(|side| side.map(Steps::rounded));
        let signs = match equation {
            BlendEquation::Add => [1.0, 1.0],
            BlendEquation::Subtract => [1.0, -1.0],
            BlendEquation::ReverseSubtract => [-1.0, 1.0],
            // The rest round nothing.
            _ => return Silicon.blend(equation, rounded[0], rounded[1]).into(),
        };
        let sum = |[s, d]: [f64; 2]| signs[0] * s + signs[1] * d;
        let products = rounded.map(|[value, factor]| rules.product.of([factor, value]));
        let steps = match rules {
            _ if rules.ideal => sum(sides.map(|[value, factor]| value.0 * factor.0 / 255.0)),
            _ if rules.rounds_twice => sum(products.map(|product| rules.product.round(product))),
            _ => rules.product.round(sum(products)),
        };
        Steps(steps.clamp(0.0, 255.0))
    }
}
