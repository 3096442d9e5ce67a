//! The interpolators.

use super::Tuned;
use super::numbers::Steps;
use super::table::switches;
use crate::fixed::{Binade, Float, aligned_sum};
use crate::pipeline::interpolate::{ColourInterpolator, DepthInterpolator, FloatInterpolator, WeightUnit};
use crate::pipeline::numbers::Silicon;
use crate::pipeline::probe::{Probe, Wire};

switches! {
    interpolation, Interpolation;

    /// The precision of the interpolators.
    "interpolation" ideal: bool => {
        "silicon" = false, Measured, "cut floats, and bytes for colours";
        "ideal" = true, Ideal common, "exact weights and sums";
    }
    /// The form of the weights of coordinates and fog.
    "weights" fixed_weights: bool => {
        "float" = false, Measured, "floats of 24 bits";
        "fixed" = true, Refuted, "25 fraction bits";
    }
    /// How setup subtracts one vertex's coordinate from another's.
    "setup-subtraction" exact_subtraction: bool => {
        "guarded" = false, Measured, "with one guard bit";
        "exact" = true, Refuted, "exactly, and then cut";
    }
    /// The exponent that an interpolator aligns its products to.
    "product-alignment" aligns_on_products: bool => {
        "operands" = false, Measured, "the largest sum of two operands' exponents";
        "products" = true, Refuted, "the largest product's own";
    }
    /// The fraction bits of the weights of v0 and v1.
    "colour-weight-bits" colour_weight_bits: u8, any 1..=16 => {
        "8" = 8, Measured, "256ths";
        "9" = 9, Refuted, "512ths";
    }
    /// What an interpolated colour is clamped to.
    "colour-clamp" clamps_to_byte: bool => {
        "vertices" = false, Measured, "the least and greatest of the vertices' values";
        "byte" = true, Refuted common, "0 and 255";
    }
    /// How depth is interpolated.
    "depth-plane" exact_depth: bool => {
        "weights" = false, Measured, "from the nearest vertex, by cut weights";
        "exact" = true, Refuted common, "on the exact plane";
    }
}

fn normalised(shares: [f64; 3]) -> [Float; 3] {
    shares.map(|share| Float::exact(share / shares.iter().sum::<f64>()))
}

fn terms(base: Float, spans: [Float; 2], weights: [Float; 2]) -> [f64; 3] {
    [base.value(), spans[0].value() * weights[0].value(), spans[1].value() * weights[1].value()]
}

fn cut_to_fraction_bits(value: f64, bits: u8) -> f64 {
    let one = f64::from(1 << bits);
    (value * one).trunc() / one
}

impl WeightUnit for Tuned<'_> {
    fn perspective(self, w: [Float; 3]) -> [Float; 3] {
        if !self.0.interpolation.ideal {
            return Silicon.perspective(w);
        }
        [0, 1, 2].map(|corner| Float::exact(w[(corner + 1) % 3].value() * w[(corner + 2) % 3].value()))
    }

    fn raw_weights(self, edges: [f64; 3], perspective: [Float; 3], probe: impl Probe) -> [Float; 3] {
        if !self.0.interpolation.ideal {
            return Silicon.raw_weights(edges, perspective, probe);
        }
        let shares = [0, 1, 2].map(|corner| edges[corner] * perspective[corner].value());
        probe.tap(Wire::WeightSum, shares.iter().sum::<f64>());
        normalised(shares)
    }

    fn close(self, raw: [Float; 3]) -> [Float; 3] {
        match self.0.interpolation {
            Rules { ideal: true, .. } => raw,
            Rules { fixed_weights: true, .. } => {
                Silicon.close(raw).map(|weight| Float::exact(cut_to_fraction_bits(weight.value(), 25)))
            }
            _ => Silicon.close(raw),
        }
    }
}

impl ColourInterpolator for Tuned<'_> {
    type ColourWeight = f64;

    fn vertex_colour(self, unit: f32) -> Steps {
        match self.0.interpolation.ideal && !unit.is_nan() {
            true => Steps(255.0 * f64::from(unit.clamp(0.0, 1.0))),
            false => Silicon.vertex_colour(unit).into(),
        }
    }

    fn colour_weight(self, weight: Float) -> f64 {
        match self.0.interpolation {
            Rules { ideal: true, .. } => weight.value(),
            Rules { colour_weight_bits: 8, .. } => Silicon.colour_weight(weight).value(),
            Rules { colour_weight_bits: bits, .. } => cut_to_fraction_bits(weight.value(), bits),
        }
    }

    fn mix_colour(self, corners: [Steps; 3], [k0, k2]: [f64; 2]) -> Steps {
        let (rules, [c0, c1, c2]) = (&self.0.interpolation, corners.map(|corner| corner.0));
        let mixed = c1 + k0 * (c0 - c1) + k2 * (c2 - c1);
        let mixed = if rules.ideal { mixed } else { (mixed + 0.5).floor() };
        let (least, greatest) =
            if rules.clamps_to_byte { (0.0, 255.0) } else { (c0.min(c1).min(c2), c0.max(c1).max(c2)) };
        Steps(mixed.max(least).min(greatest))
    }
}

impl FloatInterpolator for Tuned<'_> {
    fn span(self, value: Float, base: Float) -> Float {
        match self.0.interpolation {
            Rules { ideal: true, .. } => Float::exact(value.value() - base.value()),
            Rules { exact_subtraction: true, .. } => Float::cut(value.value() - base.value()),
            _ => Silicon.span(value, base),
        }
    }

    fn mix(self, base: Float, spans: [Float; 2], weights: [Float; 2]) -> Float {
        let terms = terms(base, spans, weights);
        match self.0.interpolation {
            Rules { ideal: true, .. } => Float::exact(terms.iter().sum()),
            Rules { aligns_on_products: true, .. } => {
                Float::cut(aligned_sum::<23>(terms, Binade::top(terms.map(Binade::of))))
            }
            _ => Silicon.mix(base, spans, weights),
        }
    }
}

impl Tuned<'_> {
    fn depth_is_exact(self) -> bool {
        self.0.interpolation.ideal || self.0.interpolation.exact_depth
    }
}

impl DepthInterpolator for Tuned<'_> {
    fn screen_weights(self, edges: [f64; 3]) -> [Float; 3] {
        if self.depth_is_exact() { normalised(edges) } else { Silicon.screen_weights(edges) }
    }

    fn depth_sum(self, a: Float, b: Float) -> Float {
        if self.depth_is_exact() { Float::exact(a.value() + b.value()) } else { Silicon.depth_sum(a, b) }
    }

    fn mix_depth(self, base: Float, spans: [Float; 2], weights: [Float; 2]) -> Float {
        match self.depth_is_exact() {
            true => Float::exact(terms(base, spans, weights).iter().sum()),
            false => Silicon.mix_depth(base, spans, weights),
        }
    }
}
