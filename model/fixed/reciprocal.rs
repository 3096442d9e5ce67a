//! The two reciprocal units: a seed from an interpolated table, then one Newton step.

use super::Float;

/// `2^bits / divisor`, rounded down.
#[inline(always)]
fn quotient(bits: u32, divisor: i32) -> i32 {
    // Adding 2^23 leaves the nearest integer in the low bits.
    let nearest = (((1 << bits) as f32 / divisor as f32 + (1 << 23) as f32).to_bits() & 0x7f_ffff) as i32;
    nearest - i32::from(nearest * divisor > 1 << bits)
}

/// A row of a seed table: the reciprocal at the middle of its interval of significands, and how fast it falls
/// there.
///
/// The chip looks it up. Vector code divides faster than it gathers.
#[inline(always)]
fn seed_row(row: u64, rows: u64, [middle_bits, slope_bits]: [u32; 2]) -> (i32, i32) {
    let middle = (2 * (rows + row % rows) + 1) as i32;
    (quotient(middle_bits, middle), quotient(slope_bits, middle * middle))
}

/// Shifts right, rounding a half up.
#[inline(always)]
const fn rounded_shift(value: u64, bits: u32) -> u64 {
    (value + (1 << (bits - 1))) >> bits
}

impl Float {
    /// The reciprocal unit of the weights and the texture stages.
    /// It falls short of 1/x by up to two last places.
    ///
    /// Measured: it meets all 424 constraints from the W_buffering depth dumps, where a cut 1/x meets 63. The
    /// Newton step is firm; the seed is one of 90 that fit.
    #[inline(always)]
    pub fn reciprocal(self) -> Self {
        let x = self.significand();
        let (middle, slope) = seed_row(x >> 16, 128, [24, 24]);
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
        let x = self.significand();
        let (middle, slope) = seed_row(x >> 20, 256, [25, 27]);
        let offset = (x >> 11 & 511) as i32 - 256;
        let seed = u64::from(((middle << 10) - slope * offset + (1 << 11)) as u32 >> 12);
        let correction = (1 << 30) - rounded_shift(x * seed, 13) as u32;
        self.inverted((u64::from(correction) * seed) >> 14)
    }
}

impl<const BITS: u32> Float<BITS> {
    /// Gives a reciprocal's significand, which has `BITS` fraction bits, this number's sign and negated
    /// exponent. Zero and infinity swap.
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
    fn every_row_of_both_tables_holds_whole_quotients() {
        for (rows, bits @ [middle_bits, slope_bits]) in [(128, [24, 24]), (256, [25, 27])] {
            for (row, m) in (0..rows).zip((2 * rows as i32 + 1..).step_by(2)) {
                assert_eq!(seed_row(row, rows, bits), ((1 << middle_bits) / m, (1 << slope_bits) / (m * m)));
            }
        }
    }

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
