//! The level of detail.

use super::{Derivatives, Fraction};
use crate::pipeline::numbers::Silicon;
use crate::pipeline::sampler::{LONGEST, LodUnit};
use crate::pipeline::tuned::Tuned;

/// A logarithm whose fraction is the mantissa of the number that it came from.
fn by_mantissa(log: f64) -> f64 {
    log.floor() + (log - log.floor()).exp2() - 1.0
}

impl LodUnit for Tuned<'_> {
    fn derivatives(self, quad @ [tl, tr, bl, _]: [f64; 4]) -> [f64; 2] {
        let mean @ [across, _] = Silicon.derivatives(quad);
        match self.0.filtering.derivatives {
            Derivatives::Mean => mean,
            Derivatives::OneColumn => [across, bl - tl],
            Derivatives::Coarse => [tr - tl, bl - tl],
        }
    }

    fn log_length(self, vector: [f64; 3]) -> f64 {
        if !self.0.filtering.ideal {
            return Silicon.log_length(vector);
        }
        let log = vector.iter().map(|component| component * component).sum::<f64>().log2() / 2.0;
        if log.is_nan() { LONGEST } else { log.clamp(-LONGEST, LONGEST) }
    }

    fn level_of_detail(self, log: f64) -> f64 {
        let log = match self.0.filtering.fraction {
            Fraction::Logarithm => log,
            Fraction::OfLength => by_mantissa(log),
            Fraction::OfSquare => by_mantissa(2.0 * log) / 2.0,
        };
        if self.0.filtering.ideal { log } else { Silicon.level_of_detail(log) }
    }

    fn nearest_level(self, lod: f64) -> u8 {
        if self.0.filtering.floors_level { lod as u8 } else { Silicon.nearest_level(lod) }
    }
}
