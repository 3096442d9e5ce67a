//! Fog.

use super::Tuned;
use super::numbers::Steps;
use super::table::switches;
use crate::fixed::Float;
use crate::pipeline::fog::{Curve, FogUnit};
use crate::pipeline::numbers::Silicon;
use crate::state::{Fog, FogMode};

switches! {
    fog, Fog;

    /// The precision of the fog unit.
    "fog" ideal: bool => {
        "silicon" = false, Measured, "14-bit floats and a table";
        "ideal" = true, Ideal common, "the documented formulas";
    }
    /// What linear fog interpolates.
    "fog-distance" whole_distance: bool => {
        "14-bit" = false, Measured, "the distance, rounded to 14 bits";
        "whole" = true, Refuted common, "the distance as it is given";
    }
    /// How the exponential modes work out bias + multiplier * distance.
    "fog-exponent" exact_exponent: bool => {
        "14-bit" = false, Measured, "in 14-bit floats";
        "exact" = true, Refuted common, "without rounding";
    }
    /// Where LINEAR_ABS takes the distance's magnitude.
    "fog-magnitude" magnitude_at_vertex: bool => {
        "pixel" = false, Assumed, "after interpolation";
        "vertex" = true, Open, "before interpolation";
    }
}

impl FogUnit for Tuned<'_> {
    fn vertex_fog(self, fog: &Fog, distance: f32) -> Float {
        let rules = &self.0.fog;
        let magnitude = rules.magnitude_at_vertex && fog.mode == FogMode::LinearAbs;
        let distance = if magnitude { distance.abs() } else { distance };
        match fog.mode.is_linear() {
            true if distance.is_finite() && (rules.ideal || rules.whole_distance) => distance.into(),
            false if distance.is_finite() && (rules.ideal || rules.exact_exponent) => {
                Float::exact(f64::from(fog.bias) + f64::from(fog.multiplier) * f64::from(distance))
            }
            _ => Silicon.vertex_fog(fog, distance),
        }
    }

    fn linear_fog(self, fog: &Fog, distance: Float) -> Steps {
        if !self.0.fog.ideal {
            return Silicon.linear_fog(fog, Float::cut(distance.value())).into();
        }
        let factor = f64::from(fog.bias) + f64::from(fog.multiplier) * distance.value() - 1.0;
        Steps(if factor > 0.0 { 255.0 * factor.min(1.0) } else { 0.0 })
    }

    fn exponential_fog(self, curve: &Curve, value: Float) -> Steps {
        if !self.0.fog.ideal {
            return Silicon.exponential_fog(curve, value).into();
        }
        let x = value.value() - 1.5;
        let x = if curve.one_sided { x.min(0.0) } else { x }.abs();
        Steps(255.0 * if curve.squared { -32.0 * x * x } else { -16.0 * x }.exp2())
    }
}
