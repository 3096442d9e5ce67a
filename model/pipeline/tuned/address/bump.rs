//! `texbem`, `texbeml`, `texreg2ar`, and a texel's way to the combiners.

use super::{Luminance, Rules, cut};
use crate::fixed::{Argb, Channel, Float, dot3, unit_to_byte};
use crate::pipeline::address::bump::{DU, DV, LUMINANCE};
use crate::pipeline::address::{BumpUnit, RegisterLoad};
use crate::pipeline::numbers::{Silicon, Texel};
use crate::pipeline::probe::{Probe, Wire};
use crate::pipeline::tuned::Tuned;
use crate::pipeline::tuned::numbers::{RealTexel, Steps};
use crate::state::{BumpEnv, RegisterFormat};

impl Rules {
    pub(in crate::pipeline::tuned) fn rewrite(&self, env: &mut BumpEnv) {
        if self.transposed {
            std::mem::swap(&mut env.m01, &mut env.m10);
        }
        let kept = u32::MAX << (f32::MANTISSA_DIGITS - u32::from(self.matrix_bits));
        for entry in [&mut env.m00, &mut env.m01, &mut env.m10, &mut env.m11] {
            *entry = f32::from_bits(entry.to_bits() & if self.ideal { u32::MAX } else { kept });
        }
    }

    /// A bump texel as the unit receives it, with du, dv and the luminance where the silicon has them.
    fn bump_source(&self, texel: RealTexel) -> RealTexel {
        let texel = if self.ideal { texel } else { texel.bytes().into() };
        let [r, g, b, a] = Channel::ALL.map(|channel| texel.steps(channel, false));
        if self.bump_from_red { RealTexel::from_steps([b, g, r, a]) } else { texel }
    }

    /// scale * L + offset, for a luminance in steps.
    fn factor(&self, env: &BumpEnv, luminance: f64) -> f64 {
        let (scale, offset) = (f64::from(env.luminance_scale), f64::from(env.luminance_offset));
        let exact = scale * luminance / 255.0 + offset;
        let factor = match self.luminance {
            _ if self.ideal => exact,
            Luminance::Single => {
                (env.luminance_scale * (luminance as f32 / 255.0) + env.luminance_offset).into()
            }
            Luminance::Cut => {
                let operands = [env.luminance_scale.into(), env.luminance_offset.into(), Float::ZERO];
                dot3(operands, [(luminance as f32 / 255.0).into(), Float::ONE, Float::ZERO]).value()
            }
            Luminance::ByteFactor => (256.0 * exact).floor() / 256.0,
            Luminance::Exact | Luminance::Down | Luminance::Nearest => exact,
        };
        if self.clamps_factor { factor.clamp(0.0, 1.0) } else { factor }
    }

    fn lit(&self, byte: u8, factor: f64) -> u8 {
        let (steps, unit) = (f64::from(byte) * factor, f32::from(byte) / 255.0);
        // The converter floors, so cutting its input to a float changes nothing.
        let converted = |unit: f64| unit_to_byte(Float::<24>::cut(unit).value() as f32);
        match self.luminance {
            Luminance::Single => unit_to_byte(unit * factor as f32),
            Luminance::Cut => converted(f64::from(unit) * factor),
            Luminance::Exact | Luminance::ByteFactor => converted(steps / 255.0),
            Luminance::Down => steps as u8,
            Luminance::Nearest => (steps + 0.5) as u8,
        }
    }
}

impl BumpUnit for Tuned<'_> {
    fn projects_bump(self) -> bool {
        self.0.address.bump_divides
    }

    fn texbem(self, st: [Float; 2], source: RealTexel, env: &BumpEnv, probe: impl Probe) -> [Float; 2] {
        let rules = &self.0.address;
        let source = rules.bump_source(source);
        if !rules.ideal && rules.bump_divisor == 128.0 {
            return Silicon.texbem(cut(st), source.bytes(), env, probe);
        }
        let [du, dv] = [(Wire::Du, DU), (Wire::Dv, DV)]
            .map(|(wire, channel)| probe.tap(wire, source.steps(channel, true) / rules.bump_divisor));
        let (of_du, of_dv) = ([env.m00, env.m01], [env.m10, env.m11]);
        let from_du = probe.tap_axes(Wire::DuProduct, of_du.map(|entry| f64::from(entry) * du));
        let from_dv = probe.tap_axes(Wire::DvProduct, of_dv.map(|entry| f64::from(entry) * dv));
        [0, 1].map(|axis| match rules.ideal {
            true => Float::exact(st[axis].value() + from_du[axis] + from_dv[axis]),
            false => dot3(
                [cut(st)[axis], of_du[axis].into(), of_dv[axis].into()],
                [Float::ONE, (du as f32).into(), (dv as f32).into()],
            ),
        })
    }

    fn texbeml(self, fetched: RealTexel, source: RealTexel, env: &BumpEnv, probe: impl Probe) -> RealTexel {
        let rules = &self.0.address;
        let source = rules.bump_source(source);
        if !rules.ideal && rules.luminance == Luminance::Single && !rules.clamps_factor {
            return Silicon.texbeml(fetched.bytes(), source.bytes(), env, probe).into();
        }
        let luminance = source.steps(LUMINANCE, false);
        probe.tap(Wire::Luminance, luminance / 255.0);
        let factor = probe.tap(Wire::LuminanceFactor, rules.factor(env, luminance));
        if !rules.ideal {
            let [r, g, b, a] = fetched.bytes().rgba();
            let [r, g, b] = [r, g, b].map(|byte| rules.lit(byte, factor));
            return Argb::from_rgba([r, g, b, a]).into();
        }
        let [r, g, b] =
            Channel::RGB.map(|channel| (fetched.steps(channel, false) * factor).clamp(0.0, 255.0));
        RealTexel::from_steps([r, g, b, fetched.steps(Channel::A, false)])
    }

    fn texreg2(self, source: RealTexel, channel: Channel) -> Float {
        let rules = &self.0.address;
        let steps =
            if rules.ideal { source.steps(channel, false) } else { source.bytes().steps(channel, false) };
        Float::exact(steps / rules.dependent_divisor)
    }
}

impl RegisterLoad for Tuned<'_> {
    fn register(self, texel: RealTexel, channel: Channel, signed: bool) -> Steps {
        let gain = if signed { 255.0 / self.0.address.signed_divisor } else { 1.0 };
        Steps((texel.steps(channel, signed) * gain).max(self.0.combiners.least.into()))
    }

    fn register_format(self) -> Option<RegisterFormat> {
        self.0.combiners.r200
    }
}
