//! Fixed-point numbers, and the way to them from floating point.

/// A number of `BITS` bits, of which `FRAC` lie below the binary point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fix<const BITS: u32, const FRAC: u32, const SIGNED: bool>(i32);

/// A [`Fix`] in two's complement.
pub type Signed<const BITS: u32, const FRAC: u32> = Fix<BITS, FRAC, true>;
/// A [`Fix`] without a sign.
pub type Unsigned<const BITS: u32, const FRAC: u32> = Fix<BITS, FRAC, false>;

impl<const BITS: u32, const FRAC: u32, const SIGNED: bool> Fix<BITS, FRAC, SIGNED> {
    /// The raw value of 1.0.
    pub const ONE: i32 = 1 << FRAC;
    const MAX: i32 = (u32::MAX >> (32 - BITS + SIGNED as u32)) as i32;
    const MIN: i32 = if SIGNED { !Self::MAX } else { 0 };

    /// Keeps the low `BITS` bits of `raw`.
    #[inline(always)]
    pub const fn wrapping(raw: i32) -> Self {
        Self(if SIGNED { raw << (32 - BITS) >> (32 - BITS) } else { raw & Self::MAX })
    }

    /// Cuts toward zero, and saturates.
    #[inline(always)]
    pub fn truncating(value: f64) -> Self {
        let raw = (value * f64::from(Self::ONE)).trunc();
        Self(low_word(at_most(at_least(raw, Self::MIN.into()), Self::MAX.into())))
    }

    /// The bits, as an integer.
    #[inline(always)]
    pub const fn raw(self) -> i32 {
        self.0
    }

    /// The number that they mean.
    #[inline(always)]
    pub const fn value(self) -> f64 {
        self.0 as f64 / Self::ONE as f64
    }
}

/// `value`, or `floor` if that is greater or `value` is NaN. Unlike `f64::max`, it is one instruction.
#[inline(always)]
pub fn at_least<T: PartialOrd>(value: T, floor: T) -> T {
    if value > floor { value } else { floor }
}

/// `value`, or `ceiling` if that is less or `value` is NaN.
#[inline(always)]
pub fn at_most<T: PartialOrd>(value: T, ceiling: T) -> T {
    if value < ceiling { value } else { ceiling }
}

/// The low 32 bits of a whole number below 2^51 in magnitude.
///
/// `as i32` saturates, which compilers do a lane at a time.
/// Adding 1.5 * 2^52 leaves the integer in the low bits.
#[inline(always)]
pub fn low_word(whole: f64) -> i32 {
    (whole + (3u64 << 51) as f64).to_bits() as i32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_of_0x80_is_minus_one_as_signed_1_7() {
        assert_eq!(Signed::<8, 7>::wrapping(0x80).value(), -1.0);
        assert_eq!(Unsigned::<8, 8>::wrapping(0x180).value(), 0.5);
    }

    #[test]
    fn truncation_goes_toward_zero_and_saturates() {
        let raws = [-0.999, 0.999, 5.0, -5.0].map(|value| Signed::<8, 7>::truncating(value).raw());
        assert_eq!(raws, [-127, 127, 127, -128]);
    }

    #[test]
    fn the_low_word_wraps() {
        assert_eq!([-3.0, 7.0, 2f64.powi(40) + 5.0].map(low_word), [-3, 7, 5]);
    }
}
