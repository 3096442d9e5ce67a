//! Projection, dot products, reflection and cube faces.

use super::cut;
use crate::fixed::{Channel, Float, dot3};
use crate::pipeline::address::VectorUnit;
use crate::pipeline::numbers::{Silicon, Texel};
use crate::pipeline::tuned::Tuned;
use crate::pipeline::tuned::numbers::RealTexel;
use crate::state::DotMapping;

fn exact_dot(a: [Float; 3], b: [Float; 3]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a.value() * b.value()).sum()
}

/// HI and LO, in steps of their low bytes.
fn fields(texel: RealTexel, signed: bool) -> [f64; 2] {
    [(Channel::A, Channel::R), (Channel::G, Channel::B)]
        .map(|(high, low)| 256.0 * texel.steps(high, signed) + texel.steps(low, false))
}

/// A texel as a vector, without rounding. Signed bytes are over `divisor`.
fn exact_operand(source: RealTexel, mapping: DotMapping, divisor: f64) -> [f64; 3] {
    let each = |signed, offset: f64, one: f64| {
        Channel::RGB.map(|channel| (source.steps(channel, signed) + offset) / one)
    };
    match mapping {
        DotMapping::ZeroToOne => each(false, 0.0, 255.0),
        DotMapping::MinusOneToOneD3d => each(false, -128.0, divisor),
        DotMapping::MinusOneToOneGl => each(true, 0.5, 127.5),
        DotMapping::MinusOneToOne => each(true, 0.0, divisor),
        DotMapping::HiLo => {
            let [hi, lo] = fields(source, false).map(|field| field / 65535.0);
            [hi, lo, 1.0]
        }
        DotMapping::HemisphereD3d | DotMapping::HemisphereGl | DotMapping::Hemisphere => {
            let [hi, lo] = fields(source, true).map(|field| field / 32767.0);
            [hi, lo, (1.0 - hi * hi - lo * lo).max(0.0).sqrt()]
        }
    }
}

impl VectorUnit for Tuned<'_> {
    fn dot(self, a: [Float; 3], b: [Float; 3]) -> Float {
        if self.0.address.ideal { Float::exact(exact_dot(a, b)) } else { Silicon.dot(cut(a), cut(b)) }
    }

    fn divide<const N: usize>(self, dividends: [Float; N], divisor: Float) -> [Float; N] {
        let quotients = dividends.map(|dividend| Float::exact(dividend.value() / divisor.value()));
        match &self.0.address {
            rules if rules.ideal => quotients,
            rules if rules.true_division => cut(quotients),
            _ => Silicon.divide(cut(dividends), Float::cut(divisor.value())),
        }
    }

    fn dot_operand(self, source: RealTexel, mapping: DotMapping) -> [Float; 3] {
        use DotMapping::*;
        let rules = &self.0.address;
        if rules.ideal {
            return exact_operand(source, mapping, rules.dot_divisor).map(Float::exact);
        }
        let exact = exact_operand(source.bytes().into(), mapping, rules.dot_divisor);
        match mapping {
            ZeroToOne | MinusOneToOneD3d | MinusOneToOneGl | MinusOneToOne => {
                exact.map(|value| if rules.cuts_bytes { Float::cut(value) } else { (value as f32).into() })
            }
            HemisphereD3d | HemisphereGl | Hemisphere if rules.exact_root => exact.map(Float::cut),
            _ => Silicon.dot_operand(source.bytes(), mapping),
        }
    }

    fn reflect(self, normal: [Float; 3], eye: [Float; 3]) -> [Float; 3] {
        let (rules, length_squared) = (&self.0.address, exact_dot(normal, normal));
        if rules.ideal && length_squared != 0.0 {
            let twice = 2.0 * exact_dot(normal, eye) / length_squared;
            return [0, 1, 2].map(|axis| Float::exact(twice * normal[axis].value() - eye[axis].value()));
        }
        let (normal, eye) = (cut(normal), cut(eye));
        let (along, squared) = (dot3(normal, eye), dot3(normal, normal));
        let (along, of_eye) = match rules {
            _ if rules.unit_normal => (along, squared),
            _ if rules.true_division && squared != Float::ZERO => {
                (self.divide([along], squared)[0], Float::ONE)
            }
            _ => return Silicon.reflect(normal, eye),
        };
        let factors = [Float::exact(2.0 * along.value()), -of_eye, Float::ZERO];
        [0, 1, 2].map(|axis| dot3(factors, [normal[axis], eye[axis], Float::ZERO]))
    }

    fn brdf(self, eye: RealTexel, light: RealTexel) -> [Float; 3] {
        let rules = &self.0.address;
        let [eye, light] =
            [eye, light].map(|texel| fields(if rules.ideal { texel } else { texel.bytes().into() }, false));
        [eye[0], light[0], (light[1] - eye[1]).rem_euclid(65536.0)]
            .map(|angle| Float::exact(angle / rules.brdf_divisor))
    }

    fn pass_through(self, values: [Float; 4]) -> RealTexel {
        let exact = RealTexel::from_steps(values.map(|value| 255.0 * value.value().clamp(0.0, 1.0)));
        match &self.0.address {
            rules if rules.ideal => exact,
            rules if rules.rounds_texcoord => exact.bytes().into(),
            _ => Silicon.pass_through(cut(values)).into(),
        }
    }

    fn y_beats_z(self, y: Float, z: Float) -> bool {
        Silicon.y_beats_z(y, z) && !(self.0.address.z_wins && y == z)
    }
}
