//! The dot mappings: a texel as a vector. Measured (Texture_cubemap, Texture_2D_as_cubemap, Pixel_shader).

use crate::fixed::{Argb, Float};
use crate::state::DotMapping;

/// Bytes convert to the nearest float (cutting gets 63 pixels wrong), and 16-bit fields are cut.
#[inline(always)]
pub fn vector(texel: Argb, mapping: DotMapping) -> [Float; 3] {
    let [r, g, b, _] = texel.rgba();
    let each = |convert: fn(u8) -> f32| [convert(r).into(), convert(g).into(), convert(b).into()];
    match mapping {
        DotMapping::ZeroToOne => each(|byte| f32::from(byte) / 255.0),
        DotMapping::MinusOneToOneD3d => each(|byte| (f32::from(byte) - 128.0) / 127.0),
        DotMapping::MinusOneToOneGl => each(|byte| (f32::from(byte as i8) + 0.5) / 127.5),
        DotMapping::MinusOneToOne => each(|byte| f32::from(byte as i8) / 127.0),
        DotMapping::HiLo => {
            let unit = |field: u16| Float::cut(f64::from(field) / 65535.0);
            [unit(texel.hi()), unit(texel.lo()), Float::ONE]
        }
        // The chip refuses the first two.
        DotMapping::HemisphereD3d | DotMapping::HemisphereGl | DotMapping::Hemisphere => {
            let (hi, lo) = (texel.hi() as i16, texel.lo() as i16);
            let unit = |field: i16| Float::cut(f64::from(field) / 32767.0);
            [unit(hi), unit(lo), Float::exact(f64::from(hemisphere_z(hi, lo)) / 32768.0)]
        }
    }
}

/// Row i holds 32768 sqrt(i / 256), to nearest.
const ROOTS: [u32; 258] = {
    let mut table = [0; 258];
    let mut row = 0;
    while row < table.len() {
        table[row] = ((row as u64) << 24).isqrt().div_ceil(2) as u32;
        row += 1;
    }
    table
};

/// sqrt(2^30 - hi^2 - lo^2), from an interpolated table. An exact root fails 20 of 398 cases.
#[inline(always)]
fn hemisphere_z(hi: i16, lo: i16) -> u32 {
    let square = |field: i16| u32::from(field.unsigned_abs()).pow(2);
    let rest = (1u32 << 30).saturating_sub(square(hi) + square(lo));
    // Each two bits of normalisation halve the root.
    let halvings = (rest | 1).leading_zeros().saturating_sub(2) / 2;
    let normal = rest << (2 * halvings);
    let (row, fraction) = ((normal >> 22).min(256) as usize, normal >> 15 & 127);
    let root = 128 * ROOTS[row] + (ROOTS[row + 1] - ROOTS[row]) * fraction;
    (root + (64 << halvings)) >> (7 + halvings)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hemisphere_is_one_at_its_pole_and_zero_at_and_beyond_its_rim() {
        assert_eq!(
            [(0, 0), (i16::MIN, 0), (30_000, -30_000)].map(|(hi, lo)| hemisphere_z(hi, lo)),
            [32768, 0, 0]
        );
    }

    #[test]
    fn the_table_stays_within_three_steps_of_the_true_root() {
        for hi in (0..=i16::MAX).step_by(3) {
            let exact = (f64::from(1 << 30) - f64::from(hi).powi(2)).sqrt();
            assert!((f64::from(hemisphere_z(hi, 0)) - exact).abs() < 3.0, "at {hi}");
        }
    }
}
