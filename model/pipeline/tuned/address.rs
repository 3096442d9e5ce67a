//! The texture address units.

use super::numbers::{RealTexel, Steps};
use super::{Tuned, Units};
use crate::fixed::{Channel, Float};
use crate::pipeline::address::bump::{DU, DV, LUMINANCE};
use crate::pipeline::address::{BumpUnit, RegisterLoad, VectorUnit};
use crate::pipeline::numbers::{Silicon, Texel};
use crate::pipeline::probe::{Probe, Wire};
use crate::state::{BumpEnv, DotMapping};

/// Values as the chip's address units would receive them.
fn cut<const N: usize>(values: [Float; N]) -> [Float; N] {
    values.map(|value| Float::cut(value.value()))
}

fn exact_dot(a: [Float; 3], b: [Float; 3]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a.value() * b.value()).sum()
}

/// HI and LO, in steps of their low bytes.
fn fields(texel: RealTexel, signed: bool) -> [f64; 2] {
    [(Channel::A, Channel::R), (Channel::G, Channel::B)]
        .map(|(high, low)| 256.0 * texel.steps(high, signed) + texel.steps(low, false))
}

impl BumpUnit for Tuned<'_> {
    fn texbem(self, [s, t]: [Float; 2], source: RealTexel, env: &BumpEnv, probe: impl Probe) -> [Float; 2] {
        if !self.is_ideal(Units::ADDRESS) {
            return Silicon.texbem(cut([s, t]), source.bytes(), env, probe);
        }
        let du = probe.tap(Wire::Du, source.steps(DU, true) / 128.0);
        let dv = probe.tap(Wire::Dv, source.steps(DV, true) / 128.0);
        let from_du = probe.tap_axes(Wire::DuProduct, [env.m00, env.m01].map(|entry| f64::from(entry) * du));
        let from_dv = probe.tap_axes(Wire::DvProduct, [env.m10, env.m11].map(|entry| f64::from(entry) * dv));
        [0, 1].map(|axis| Float::exact([s, t][axis].value() + from_du[axis] + from_dv[axis]))
    }

    fn texbeml(self, fetched: RealTexel, source: RealTexel, env: &BumpEnv, probe: impl Probe) -> RealTexel {
        if !self.is_ideal(Units::ADDRESS) {
            return Silicon.texbeml(fetched.bytes(), source.bytes(), env, probe).into();
        }
        let luminance = probe.tap(Wire::Luminance, source.steps(LUMINANCE, false) / 255.0);
        let factor = f64::from(env.luminance_scale) * luminance + f64::from(env.luminance_offset);
        let factor = probe.tap(Wire::LuminanceFactor, factor);
        let [r, g, b] =
            Channel::RGB.map(|channel| (fetched.steps(channel, false) * factor).clamp(0.0, 255.0));
        RealTexel::from_steps([r, g, b, fetched.steps(Channel::A, false)])
    }

    fn texreg2(self, source: RealTexel, channel: Channel) -> Float {
        match self.is_ideal(Units::ADDRESS) {
            true => Float::exact(source.steps(channel, false) / 255.0),
            false => Silicon.texreg2(source.bytes(), channel),
        }
    }
}

impl VectorUnit for Tuned<'_> {
    fn dot(self, a: [Float; 3], b: [Float; 3]) -> Float {
        if self.is_ideal(Units::ADDRESS) {
            Float::exact(exact_dot(a, b))
        } else {
            Silicon.dot(cut(a), cut(b))
        }
    }

    fn divide<const N: usize>(self, dividends: [Float; N], divisor: Float) -> [Float; N] {
        match self.is_ideal(Units::ADDRESS) {
            true => dividends.map(|dividend| Float::exact(dividend.value() / divisor.value())),
            false => Silicon.divide(cut(dividends), Float::cut(divisor.value())),
        }
    }

    fn dot_operand(self, source: RealTexel, mapping: DotMapping) -> [Float; 3] {
        if !self.is_ideal(Units::ADDRESS) {
            return Silicon.dot_operand(source.bytes(), mapping);
        }
        let each = |signed, offset: f64, one: f64| {
            Channel::RGB.map(|channel| (source.steps(channel, signed) + offset) / one)
        };
        let vector = match mapping {
            DotMapping::ZeroToOne => each(false, 0.0, 255.0),
            DotMapping::MinusOneToOneD3d => each(false, -128.0, 127.0),
            DotMapping::MinusOneToOneGl => each(true, 0.5, 127.5),
            DotMapping::MinusOneToOne => each(true, 0.0, 127.0),
            DotMapping::HiLo => {
                let [hi, lo] = fields(source, false).map(|field| field / 65535.0);
                [hi, lo, 1.0]
            }
            DotMapping::HemisphereD3d | DotMapping::HemisphereGl | DotMapping::Hemisphere => {
                let [hi, lo] = fields(source, true).map(|field| field / 32767.0);
                [hi, lo, (1.0 - hi * hi - lo * lo).max(0.0).sqrt()]
            }
        };
        vector.map(Float::exact)
    }

    fn reflect(self, normal: [Float; 3], eye: [Float; 3]) -> [Float; 3] {
        let length_squared = exact_dot(normal, normal);
        if !self.is_ideal(Units::ADDRESS) || length_squared == 0.0 {
            return Silicon.reflect(cut(normal), cut(eye));
        }
        let twice = 2.0 * exact_dot(normal, eye) / length_squared;
        [0, 1, 2].map(|axis| Float::exact(twice * normal[axis].value() - eye[axis].value()))
    }

    fn brdf(self, eye: RealTexel, light: RealTexel) -> [Float; 3] {
        if !self.is_ideal(Units::ADDRESS) {
            return Silicon.brdf(eye.bytes(), light.bytes());
        }
        let [eye, light] = [eye, light].map(|texel| fields(texel, false).map(|field| field / 65536.0));
        [eye[0], light[0], (light[1] - eye[1]).rem_euclid(1.0)].map(Float::exact)
    }

    fn pass_through(self, values: [Float; 4]) -> RealTexel {
        match self.is_ideal(Units::ADDRESS) {
            true => RealTexel::from_steps(values.map(|value| 255.0 * value.value().clamp(0.0, 1.0))),
            false => Silicon.pass_through(cut(values)).into(),
        }
    }
}

impl RegisterLoad for Tuned<'_> {
    fn register(self, texel: RealTexel, channel: Channel, signed: bool) -> Steps {
        Steps(texel.steps(channel, signed) * if signed { 2.0 } else { 1.0 })
    }
}
