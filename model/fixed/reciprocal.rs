//! The two reciprocal units: a seed from an interpolated table, then one Newton step.

use super::Float;

/// A seed table's row: the reciprocal at the middle of its interval, and how fast it falls.
#[derive(Clone, Copy)]
struct Row {
    middle: i32,
    slope: i32,
}

/// Row i covers the significands around m = 2 ROWS + 1 + 2 i. It holds `2^middle / m` and `2^slope / m^2`.
const fn seed_table<const ROWS: usize>(middle: u32, slope: u32) -> [Row; ROWS] {
    let mut table = [Row { middle: 0, slope: 0 }; ROWS];
    let mut i = 0;
    while i < ROWS {
        let m = (2 * ROWS + 1 + 2 * i) as i32;
        table[i] = Row { middle: (1 << middle) / m, slope: (1 << slope) / (m * m) };
        i += 1;
    }
    table
}

/// Shifts right, rounding a half up.
#[inline(always)]
const fn rounded_shift(value: u64, bits: u32) -> u64 {
    (value + (1 << (bits - 1))) >> bits
}

impl Float {
    /// The reciprocal unit of the weights and the texture stages. It falls short of 1/x by up to two last places.
    ///
    /// Measured: it meets all 424 constraints from the W_buffering depth dumps, where a cut 1/x meets 63. The Newton
    /// step is firm; the seed is one of 90 that fit.
    #[inline(always)]
    pub fn reciprocal(self) -> Self {
        static SEEDS: [Row; 128] = seed_table(24, 24);
        let x = self.significand();
        let Row { middle, slope } = SEEDS[(x >> 16 & 127) as usize];
        let offset = (x >> 8 & 255) as i32 - 128;
        let seed = u64::from(((middle << 7) - slope * offset + (1 << 10)) as u32 >> 11);
        let correction = (1 << 25) - rounded_shift(x * seed, 11) as u32;
        self.inverted((u64::from(correction) * seed) >> 12)
    }
}

impl Float<29> {
    /// The wider reciprocal unit of the z weights.
    ///
    /// Measured (Depth_buffer), but on only about ten triangle areas.
    #[inline(always)]
    pub fn reciprocal(self) -> Self {
        static SEEDS: [Row; 256] = seed_table(25, 27);
        let x = self.significand();
        let Row { middle, slope } = SEEDS[(x >> 20 & 255) as usize];
        let offset = (x >> 11 & 511) as i32 - 256;
        let seed = u64::from(((middle << 10) - slope * offset + (1 << 11)) as u32 >> 12);
        let correction = (1 << 30) - rounded_shift(x * seed, 13) as u32;
        self.inverted((u64::from(correction) * seed) >> 14)
    }
}

impl<const BITS: u32> Float<BITS> {
    /// Gives a reciprocal's significand, which has `BITS` fraction bits, this number's sign and negated exponent.
    /// Zero and infinity swap.
    #[inline(always)]
    fn inverted(self, significand: u64) -> Self {
        let fraction = f64::from(significand as i32) / (1u64 << BITS) as f64;
        let result = fraction / self.binade().power().copysign(self.value());
        if self.value().is_nan() { self } else { Self::exact(result) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_of_two_invert_exactly() {
        for value in [1.0, -8.0, 0.25, 0.0, f64::INFINITY] {
            assert_eq!(Float::<24>::cut(value).reciprocal().value(), 1.0 / value);
            assert_eq!(Float::<29>::cut(value).reciprocal().value(), 1.0 / value);
        }
    }

    #[test]
    fn every_reciprocal_is_within_two_last_places() {
        for significand in (1 << 23..1 << 24).step_by(7) {
            let x = f64::from(significand) / f64::from(1 << 23);
            let error = Float::<24>::cut(x).reciprocal().value() - 1.0 / x;
            assert!(error.abs() < 2f64.powi(-23), "1/{x} is off by {error}");
        }
    }
}
