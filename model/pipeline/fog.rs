//! The fog unit: a value for each vertex, and a factor for each pixel.

use std::sync::LazyLock;

use super::batch::{Batch, fill};
use super::figure::Figure;
use super::interpolate::{Interpolants, Interpolator};
use super::numbers::{Intensity, Numbers, Silicon};
use super::probe::{Probe, Unit, Wire};
use crate::fixed::{Binade, Float, Lanes, Signal, aligned_sum, at_most, dot3, low_word, unit_to_byte};
use crate::state::{Fog, FogMode};

/// Fog's arithmetic.
pub trait FogUnit: Numbers {
    /// What is interpolated: the distance if fog is linear, and `bias + multiplier * distance` if not.
    fn vertex_fog(self, fog: &Fog, distance: f32) -> Float;
    /// The factor for a finite distance.
    fn linear_fog(self, fog: &Fog, distance: Float) -> Self::Signal;
    /// The factor for a finite value.
    fn exponential_fog(self, curve: &Curve, value: Float) -> Self::Signal;
}

/// Rounds to the vertex unit's 14 bits. The carry does not travel beyond eight of them.
fn narrow(value: f32) -> Float<14> {
    let bits = value.to_bits();
    let carry = if bits >> 10 & 0xff == 0xff { 0 } else { 0x200 };
    Float::exact(if value.is_finite() { f32::from_bits((bits + carry) & !0x3ff) } else { value }.into())
}

/// Measured (Fog_param, Fog_gen, Fog_exceptional_value).
/// The 14-bit floats are those that envytools found in NV10.
impl FogUnit for Silicon {
    fn vertex_fog(self, fog: &Fog, distance: f32) -> Float {
        if fog.mode.is_linear() {
            return Float::exact(narrow(distance).value());
        }
        let (bias, multiplier) = (narrow(fog.bias), narrow(fog.multiplier));
        let product = if multiplier == Float::ZERO { multiplier } else { multiplier * narrow(distance) };
        if distance.is_nan() || !product.value().is_finite() {
            return f32::INFINITY.into();
        }
        let top = Binade::top([bias.binade(), product.binade(), product.binade()]);
        Float::exact(Float::<14>::cut(aligned_sum::<18>([bias.value(), product.value(), 0.0], top)).value())
    }

    #[inline(always)]
    fn linear_fog(self, fog: &Fog, distance: Float) -> Signal {
        let sum =
            dot3([fog.bias.into(), fog.multiplier.into(), Float::ZERO], [Float::ONE, distance, Float::ZERO]);
        Signal::from_byte(unit_to_byte(sum.value() as f32 - 1.0))
    }

    /// The value less 1.5, with 12 fraction bits, reads an interpolated table that falls to zero at a half.
    #[inline(always)]
    fn exponential_fog(self, curve: &Curve, value: Float) -> Signal {
        let x = (value.value() * 4096.0).floor() - 1.5 * 4096.0;
        let t = if curve.one_sided & (x > 0.0) { 0 } else { low_word(at_most(x.abs(), 2048.0)) as u32 };
        let (row, rest) = ((t >> 6 & 31) as usize, t & 63);
        let factor = (curve.table[row] * (64 - rest) + curve.table[row + 1] * rest + 32) >> 6;
        Signal(if t < 2048 { factor as i16 } else { 0 })
    }
}

/// The shape of an exponential mode.
pub struct Curve {
    /// Whether it is 2^(-32 x^2), not 2^(-16 |x|).
    pub squared: bool,
    /// Whether the factor is 1 for all positive x.
    pub one_sided: bool,
    table: [u32; 33],
}

impl Curve {
    fn new(squared: bool, one_sided: bool) -> Self {
        let exponent = |x: f64| if squared { -32.0 * x * x } else { -16.0 * x };
        let table = std::array::from_fn(|row| (255.0 * exponent(row as f64 / 64.0).exp2()).round() as u32);
        Self { squared, one_sided, table }
    }

    fn of(mode: FogMode) -> Option<&'static Self> {
        static CURVES: LazyLock<[Curve; 3]> =
            LazyLock::new(|| [Curve::new(false, true), Curve::new(false, false), Curve::new(true, false)]);
        match mode {
            FogMode::Linear | FogMode::LinearAbs => None,
            FogMode::Exp => Some(&CURVES[0]),
            FogMode::ExpAbs => Some(&CURVES[1]),
            FogMode::Exp2 | FogMode::Exp2Abs => Some(&CURVES[2]),
        }
    }
}

/// What is interpolated between a figure's corners.
pub fn corner_values(unit: impl FogUnit, fog: &Fog, figure: &Figure) -> [Float; 3] {
    figure.at_corners(|corner| unit.vertex_fog(fog, corner.fog))
}

/// Each pixel's factor: 1 for no fog, 0 for all fog.
pub fn factors<D: FogUnit + Interpolator>(
    batch: Batch<D, impl Probe>,
    fog: &Fog,
    interpolants: &Interpolants<D>,
    values: &mut Lanes<Float>,
    out: &mut Lanes<D::Signal>,
) {
    let (batch, unit) = (batch.unit(Unit::Fog), batch.datapath);
    let [none, all] = [Signal::ONE, Signal::ZERO].map(D::Signal::from);
    if !fog.enabled {
        return batch.splat(out, none);
    }

    interpolants.float(batch, &interpolants.attributes.fog, values);
    let values = &*values;
    match Curve::of(fog.mode) {
        None => fill!(batch, out, |lane, probe| {
            let value = probe.tap(Wire::FogValue, values[lane]);
            // Assumed: the magnitude is taken after interpolation.
            let factor =
                unit.linear_fog(fog, if fog.mode == FogMode::LinearAbs { value.abs() } else { value });
            probe.tap(Wire::Result, if value.value().is_finite() { factor } else { none })
        }),
        Some(curve) => fill!(batch, out, |lane, probe| {
            let value = probe.tap(Wire::FogValue, values[lane]);
            let (factor, limit) =
                (unit.exponential_fog(curve, value), if curve.one_sided { none } else { all });
            probe.tap(Wire::Result, if value.value().is_finite() { factor } else { limit })
        }),
    }
}
