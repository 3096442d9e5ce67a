//! Snapping, interpolation and fog.

use super::numbers::Steps;
use super::{Tuned, Units};
use crate::fixed::Float;
use crate::pipeline::figure::SUBPIXELS;
use crate::pipeline::fog::{Curve, FogUnit};
use crate::pipeline::interpolate::{ColourInterpolator, DepthInterpolator, FloatInterpolator, WeightUnit};
use crate::pipeline::numbers::Silicon;
use crate::pipeline::probe::{Probe, Wire};
use crate::pipeline::setup::Snapper;
use crate::state::Fog;

impl Snapper for Tuned<'_> {
    fn snap(self, pixels: f32) -> f64 {
        if self.is_ideal(Units::SNAPPING) { f64::from(pixels) * SUBPIXELS } else { Silicon.snap(pixels) }
    }
}

impl Tuned<'_> {
    /// The ideal interpolator's result, or the silicon's.
    fn interpolated(self, ideal: f64, silicon: Float) -> Float {
        if self.is_ideal(Units::INTERPOLATION) { Float::exact(ideal) } else { silicon }
    }
}

fn normalised(shares: [f64; 3]) -> [Float; 3] {
    shares.map(|share| Float::exact(share / shares.iter().sum::<f64>()))
}

fn mixed(base: Float, spans: [Float; 2], weights: [Float; 2]) -> f64 {
    base.value() + spans[0].value() * weights[0].value() + spans[1].value() * weights[1].value()
}

impl WeightUnit for Tuned<'_> {
    fn perspective(self, w: [Float; 3]) -> [Float; 3] {
        let silicon = Silicon.perspective(w);
        [0, 1, 2].map(|corner| {
            self.interpolated(w[(corner + 1) % 3].value() * w[(corner + 2) % 3].value(), silicon[corner])
        })
    }

    fn raw_weights(self, edges: [f64; 3], perspective: [Float; 3], probe: impl Probe) -> [Float; 3] {
        if !self.is_ideal(Units::INTERPOLATION) {
            return Silicon.raw_weights(edges, perspective, probe);
        }
        let shares = [0, 1, 2].map(|corner| edges[corner] * perspective[corner].value());
        probe.tap(Wire::WeightSum, shares.iter().sum::<f64>());
        normalised(shares)
    }

    fn close(self, raw: [Float; 3]) -> [Float; 3] {
        if self.is_ideal(Units::INTERPOLATION) { raw } else { Silicon.close(raw) }
    }
}

impl ColourInterpolator for Tuned<'_> {
    type ColourWeight = f64;

    fn vertex_colour(self, unit: f32) -> Steps {
        match self.is_ideal(Units::INTERPOLATION) && !unit.is_nan() {
            true => Steps(255.0 * f64::from(unit.clamp(0.0, 1.0))),
            false => Silicon.vertex_colour(unit).into(),
        }
    }

    fn colour_weight(self, weight: Float) -> f64 {
        if self.is_ideal(Units::INTERPOLATION) {
            weight.value()
        } else {
            Silicon.colour_weight(weight).value()
        }
    }

    fn mix_colour(self, corners: [Steps; 3], [k0, k2]: [f64; 2]) -> Steps {
        if !self.is_ideal(Units::INTERPOLATION) {
            let weights = [k0, k2].map(|weight| Silicon.colour_weight(Float::exact(weight)));
            return Silicon.mix_colour(corners.map(Steps::rounded), weights).into();
        }
        let [c0, c1, c2] = corners.map(|corner| corner.0);
        Steps((c1 + k0 * (c0 - c1) + k2 * (c2 - c1)).max(c0.min(c1).min(c2)).min(c0.max(c1).max(c2)))
    }
}

impl FloatInterpolator for Tuned<'_> {
    fn span(self, value: Float, base: Float) -> Float {
        self.interpolated(value.value() - base.value(), Silicon.span(value, base))
    }

    fn mix(self, base: Float, spans: [Float; 2], weights: [Float; 2]) -> Float {
        self.interpolated(mixed(base, spans, weights), Silicon.mix(base, spans, weights))
    }
}

impl DepthInterpolator for Tuned<'_> {
    fn screen_weights(self, edges: [f64; 3]) -> [Float; 3] {
        if self.is_ideal(Units::INTERPOLATION) { normalised(edges) } else { Silicon.screen_weights(edges) }
    }

    fn depth_sum(self, a: Float, b: Float) -> Float {
        self.interpolated(a.value() + b.value(), Silicon.depth_sum(a, b))
    }

    fn mix_depth(self, base: Float, spans: [Float; 2], weights: [Float; 2]) -> Float {
        self.interpolated(mixed(base, spans, weights), Silicon.mix_depth(base, spans, weights))
    }
}

impl FogUnit for Tuned<'_> {
    fn vertex_fog(self, fog: &Fog, distance: f32) -> Float {
        match fog.mode.is_linear() {
            _ if !self.is_ideal(Units::FOG) || !distance.is_finite() => Silicon.vertex_fog(fog, distance),
            true => distance.into(),
            false => Float::exact(f64::from(fog.bias) + f64::from(fog.multiplier) * f64::from(distance)),
        }
    }

    fn linear_fog(self, fog: &Fog, distance: Float) -> Steps {
        if !self.is_ideal(Units::FOG) {
            return Silicon.linear_fog(fog, Float::cut(distance.value())).into();
        }
        let factor = f64::from(fog.bias) + f64::from(fog.multiplier) * distance.value() - 1.0;
        Steps(if factor > 0.0 { 255.0 * factor.min(1.0) } else { 0.0 })
    }

    fn exponential_fog(self, curve: &Curve, value: Float) -> Steps {
        if !self.is_ideal(Units::FOG) {
            return Silicon.exponential_fog(curve, value).into();
        }
        let x = value.value() - 1.5;
        let x = if curve.one_sided { x.min(0.0) } else { x }.abs();
        Steps(255.0 * if curve.squared { -32.0 * x * x } else { -16.0 * x }.exp2())
    }
}
