//! Bytes in which 255 is 1.0.

use super::{at_least, at_most};

/// The float-to-colour converter: 12 fraction bits, then times 255/256.
///
/// Measured: pass-through (Pixel_shader/Passthru), `texbeml` (Bump_env_lum) and linear fog (Fog_param).
#[inline(always)]
pub fn unit_to_byte(unit: f32) -> u8 {
    let whole = at_most(at_least(unit * 4096.0, 0.0), 4095.0).floor();
    // Adding 2^23 leaves the integer in the low bits; see `low_word`.
    let x = (whole + (1 << 23) as f32).to_bits() & 0xfff;
    ((x - (x >> 8)) >> 4) as u8
}

/// `byte / 255`, to the nearest `f32`, without the divider.
#[inline(always)]
pub fn byte_to_unit(byte: u8) -> f32 {
    // The first product is exact, and the second is too small for its rounding to show.
    const HIGH: f64 = 257.0 / 65536.0;
    f32::from(byte) * HIGH as f32 + f32::from(byte) * (1.0 / 255.0 - HIGH) as f32
}

/// A sum of products of bytes, back to a byte: the nearest, or 255 if it is more.
///
/// Measured (Blend_surface, Fog, Point_params): `(products + 127) / 255`. With 126 or 128, frames fail.
#[inline(always)]
pub fn over_255(products: u16) -> u8 {
    let t = products.min(255 * 255) + 128;
    ((u32::from(t) * 257) >> 16) as u8
}

/// Widens the low `BITS` bits of `field` to a byte by repeating them. Measured (Texture_format).
#[inline(always)]
pub const fn widen<const BITS: u32>(field: u32) -> u8 {
    let top = (field << (8 - BITS)) as u8;
    if BITS == 1 { (top >> 7) * 255 } else { top | top >> BITS }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sum_of_products_rounds_to_nearest() {
        for products in 0..=u16::MAX {
            assert_eq!(u32::from(over_255(products)), ((u32::from(products) + 127) / 255).min(255));
        }
    }

    #[test]
    fn every_byte_converts_as_a_division_would() {
        assert!((0..=255).all(|byte| byte_to_unit(byte) == f32::from(byte) / 255.0));
    }

    #[test]
    fn the_converter_saturates_and_takes_a_half_to_127() {
        let units = [-1.0, f32::NAN, 0.5, 4095.0 / 4096.0, 1.0, f32::INFINITY];
        assert_eq!(units.map(unit_to_byte), [0, 0, 127, 255, 255, 255]);
    }
}
