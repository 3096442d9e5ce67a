//! The chip's floating point, which cuts toward zero where IEEE rounds, and its three-input adders.
//!
//! A value is carried in an `f64`. There, a product of two significands is exact, cutting is one AND, and the
//! exponent range covers the weights of a triangle whose w spans 2^-64 to 2^64. An `f32` has twice the lanes,
//! but each of those then takes several instructions or a slow path.

use std::ops::{Mul, Neg};

use super::{at_least, at_most};

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const EXPONENT_MASK: u64 = 0x7ff << FRACTION_BITS;
const EXPONENT_BIAS: u64 = 1023;

/// The bits that the dot-product unit keeps below the exponent that it aligns to.
const DOT_BITS: u32 = 23;

/// A float with `BITS` significant bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Float<const BITS: u32 = 24>(f64);

impl<const BITS: u32> Float<BITS> {
    pub const ZERO: Self = Self(0.0);
    pub const ONE: Self = Self(1.0);

    /// Cuts toward zero to `BITS` significant bits.
    #[inline(always)]
    pub const fn cut(value: f64) -> Self {
        Self(f64::from_bits(value.to_bits() & u64::MAX << (f64::MANTISSA_DIGITS - BITS)))
    }

    /// Takes `value` as it is: it fits already, or it comes from a unit that loses nothing.
    #[inline(always)]
    pub const fn exact(value: f64) -> Self {
        Self(value)
    }

    #[inline(always)]
    pub const fn value(self) -> f64 {
        self.0
    }

    #[inline(always)]
    pub const fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    pub const fn binade(self) -> Binade {
        Binade::of(self.0)
    }

    /// The significand, with its leading one, as an integer of `BITS` bits.
    #[inline(always)]
    pub const fn significand(self) -> u64 {
        (self.0.to_bits() & !(u64::MAX << FRACTION_BITS) | 1 << FRACTION_BITS)
            >> (f64::MANTISSA_DIGITS - BITS)
    }

    /// The depth path has no denormals: what lies below 2^-126 becomes zero.
    #[inline(always)]
    pub fn flushed(self) -> Self {
        if self.0.abs() < f64::from(f32::MIN_POSITIVE) { Self::ZERO } else { self }
    }
}

impl From<f32> for Float {
    #[inline(always)]
    fn from(value: f32) -> Self {
        Self(value.into())
    }
}

/// The multiplier cuts its exact product.
impl<const BITS: u32, const OTHER: u32> Mul<Float<OTHER>> for Float<BITS> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Float<OTHER>) -> Self {
        Self::cut(self.0 * other.0)
    }
}

impl<const BITS: u32> Neg for Float<BITS> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

/// A float's exponent, held as the power of two that it stands for. Zero has the least.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Binade(f64);

impl Binade {
    /// Below any exponent that the chip reaches, and high enough to be divided by.
    const FLOOR: Self = Self(f64::from_bits(64 << FRACTION_BITS));
    /// Above any, and finite, so that an infinite term stays infinite.
    const CEILING: Self = Self(Self::FLOOR.inverse_power());

    #[inline(always)]
    pub const fn of(value: f64) -> Self {
        Self(f64::from_bits(value.to_bits() & EXPONENT_MASK))
    }

    /// 2^exponent.
    #[inline(always)]
    pub const fn power(self) -> f64 {
        self.0
    }

    /// 2^-exponent.
    #[inline(always)]
    pub const fn inverse_power(self) -> f64 {
        f64::from_bits(((2 * EXPONENT_BIAS) << FRACTION_BITS).wrapping_sub(self.0.to_bits()))
    }

    #[inline(always)]
    pub const fn exponent(self) -> i32 {
        (self.0.to_bits() >> FRACTION_BITS) as i32 - EXPONENT_BIAS as i32
    }

    /// The exponent that a multiplier works out before it has normalised its product.
    #[inline(always)]
    pub const fn plus(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }

    #[inline(always)]
    const fn lowered(self, bits: u32) -> Self {
        Self(self.0 / (1u64 << bits) as f64)
    }

    /// The largest of three, to which an adder aligns.
    #[inline(always)]
    pub fn top([a, b, c]: [Self; 3]) -> Self {
        at_most(at_least(at_least(at_least(a, Self::FLOOR), b), c), Self::CEILING)
    }
}

/// An adder's core. Each term is shifted to `top`, keeping `BELOW` bits under it and cutting the rest toward
/// zero. The sum of what is left is exact.
#[inline(always)]
pub fn aligned_sum<const BELOW: u32>([a, b, c]: [f64; 3], top: Binade) -> f64 {
    let last_place = top.lowered(BELOW);
    let scale = last_place.inverse_power();
    ((a * scale).trunc() + (b * scale).trunc() + (c * scale).trunc()) * last_place.0
}

/// The adder of setup and of the weights' sum, with one guard bit.
///
/// Measured (Pixel_shader/DotZW): an exact subtraction in setup gets 48 pixels wrong.
#[inline(always)]
pub fn add3([a, b, c]: [Float; 3]) -> Float {
    Float::cut(aligned_sum::<24>([a.0, b.0, c.0], Binade::top([a.binade(), b.binade(), c.binade()])))
}

/// The depth path's adder, with five guard bits. It takes products unrounded, and the caller cuts the sum.
///
/// Measured (Depth_buffer, W_buffering).
#[inline(always)]
pub fn depth_add3([a, b, c]: [f64; 3]) -> f64 {
    aligned_sum::<28>([a, b, c], Binade::top([Binade::of(a), Binade::of(b), Binade::of(c)]))
}

/// The dot-product unit, which does interpolation, bump mapping, dot products, reflection and linear fog.
///
/// Measured (Pixel_shader/ClipPlane): products are exact, and align on the sums of their operands' exponents.
/// Aligning on the products' own exponents gets 37 pixels wrong.
#[inline(always)]
pub fn dot3([a, b, c]: [Float; 3], [x, y, z]: [Float; 3]) -> Float {
    let top =
        Binade::top([a.binade().plus(x.binade()), b.binade().plus(y.binade()), c.binade().plus(z.binade())]);
    Float::cut(aligned_sum::<DOT_BITS>([a.0 * x.0, b.0 * y.0, c.0 * z.0], top))
}

/// The dot-product unit for many pixels at which it is known to align to one exponent.
#[derive(Clone, Copy, Debug)]
pub struct Alignment {
    last_place: Binade,
}

impl Alignment {
    /// The alignment of `dot3(a, x)`, if it is the same for every `a` whose exponents lie in these ranges.
    #[inline(always)]
    pub fn common(a: [[Binade; 2]; 3], x: [Float; 3]) -> Option<Self> {
        const MODERATE: std::ops::Range<i32> = -64..64;
        let top = |end: usize| {
            Binade::top([
                a[0][end].plus(x[0].binade()),
                a[1][end].plus(x[1].binade()),
                a[2][end].plus(x[2].binade()),
            ])
        };
        let finite = (x[0].0 + x[1].0 + x[2].0).is_finite();
        (finite && top(0) == top(1) && MODERATE.contains(&top(0).exponent()))
            .then(|| Self { last_place: top(0).lowered(DOT_BITS) })
    }

    /// [`dot3`], of which zero terms may be left out. The shifts go to `x`, and cost nothing if it is constant.
    #[inline(always)]
    pub fn dot<const N: usize>(self, a: [Float; N], x: [Float; N]) -> Float {
        let term = |index: usize| (a[index].0 * (x[index].0 * self.last_place.inverse_power())).trunc();
        Float::cut((1..N).fold(term(0), |sum, index| sum + term(index)) * self.last_place.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn float(value: f64) -> Float {
        Float::cut(value)
    }

    #[test]
    fn cutting_goes_toward_zero() {
        assert_eq!(float(16_777_219.0).value(), 16_777_218.0);
        assert_eq!(float(-16_777_219.0).value(), -16_777_218.0);
    }

    #[test]
    fn the_adder_sees_one_guard_bit_and_no_more() {
        let one_minus = |power: i32| add3([Float::ONE, float(-(2f64.powi(power))), Float::ZERO]).value();
        assert_eq!(one_minus(-24), 1.0 - 2f64.powi(-24));
        assert_eq!(one_minus(-25), 1.0);
    }

    #[test]
    fn a_dot_product_aligns_on_exponent_sums() {
        // 1.5 * 1.5 has exponent 1, but its operands' sum to 0, so 2^-23 survives the alignment.
        let tiny = float(2f64.powi(-23));
        let sum = dot3([float(1.5), float(-1.5), tiny], [float(1.5), float(1.5), Float::ONE]);
        assert_eq!(sum, tiny);
    }

    #[test]
    fn zeroes_and_infinities_pass_through_the_adders() {
        assert_eq!(add3([Float::ZERO; 3]).value().to_bits(), 0);
        assert_eq!(add3([float(f64::NEG_INFINITY), Float::ONE, Float::ZERO]).value(), f64::NEG_INFINITY);
        assert!(dot3([float(f64::INFINITY); 3], [Float::ZERO; 3]).value().is_nan());
    }
}
