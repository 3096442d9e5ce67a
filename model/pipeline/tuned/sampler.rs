//! The filter and the footprint unit.

use super::numbers::RealTexel;
use super::{Tuned, Units};
use crate::fixed::{Unsigned, low_word};
use crate::pipeline::numbers::{Silicon, Texel};
use crate::pipeline::sampler::{Filter, LONGEST, LodUnit, Reading};

impl Filter for Tuned<'_> {
    type Weight = f64;

    fn locate(self, texels: f64, blends: bool) -> (i32, f64) {
        if !self.is_ideal(Units::FILTERING) {
            let (first, weight) = Silicon.locate(texels, blends);
            return (first, weight.value());
        }
        let from_centre = if blends { texels - 0.5 } else { texels };
        (low_word(from_centre.floor()), if blends { from_centre - from_centre.floor() } else { 0.0 })
    }

    fn mip_weight(self, fraction: f64) -> f64 {
        if self.is_ideal(Units::FILTERING) { fraction } else { Silicon.mip_weight(fraction).value() }
    }

    fn lerp(self, a: RealTexel, b: RealTexel, weight: f64, reading: Reading) -> RealTexel {
        if !self.is_ideal(Units::FILTERING) {
            return Silicon.lerp(a.bytes(), b.bytes(), Unsigned::truncating(weight), reading).into();
        }
        let (a, b) = (reading.steps(a), reading.steps(b));
        self.mean([0, 1, 2, 3].map(|channel| a[channel] + weight * (b[channel] - a[channel])), reading)
    }

    fn mean(self, steps: [f64; 4], reading: Reading) -> RealTexel {
        if !self.is_ideal(Units::FILTERING) {
            return Silicon.mean(steps, reading).into();
        }
        if !reading.wide {
            return RealTexel::from_steps(steps);
        }
        // A high byte's fraction belongs in its low byte, which must not round up to 256.
        let [r, g, b, a] = steps;
        let split = |field: f64| ((field / 256.0).floor(), field.rem_euclid(256.0).min(255.49));
        let [(a, r), (g, b)] = [256.0 * a + r, 256.0 * g + b].map(split);
        RealTexel::from_steps([r, g, b, a])
    }
}

impl LodUnit for Tuned<'_> {
    fn derivatives(self, quad: [f64; 4]) -> [f64; 2] {
        Silicon.derivatives(quad)
    }

    fn log_length(self, vector: [f64; 3]) -> f64 {
        if !self.is_ideal(Units::FILTERING) {
            return Silicon.log_length(vector);
        }
        let log = vector.iter().map(|component| component * component).sum::<f64>().log2() / 2.0;
        if log.is_nan() { LONGEST } else { log.clamp(-LONGEST, LONGEST) }
    }

    fn level_of_detail(self, log: f64) -> f64 {
        if self.is_ideal(Units::FILTERING) { log } else { Silicon.level_of_detail(log) }
    }
}
