//! The DXT decompressor. Measured (Texture_DXT): every rounding constant here has a rival that frames refute.

use super::texel::r5g6b5;
use crate::fixed::{Argb, widen};
use crate::state::TexelFormat;

/// The decompressor's roundings. The default is the chip's; the precision study tries others.
#[derive(Clone, Copy, Debug)]
pub struct DxtDecoder {
    /// What is added before a division by three.
    pub thirds: u8,
    /// What is added before a division by seven.
    pub sevenths: u8,
    /// Whether DXT1 is dithered.
    pub dithers: bool,
}

impl Default for DxtDecoder {
    fn default() -> Self {
        Self { thirds: 1, sevenths: 3, dithers: true }
    }
}

/// The texel at (x, y) of a 4x4 block. `halves` are its first and second eight bytes;
/// DXT1 has only the first.
pub fn decode(unit: DxtDecoder, format: TexelFormat, halves: [u64; 2], x: u32, y: u32) -> Argb {
    let texel = 4 * y + x;
    let [first, second] = halves;
    let ([r, g, b], alpha) = match format {
        TexelFormat::Dxt3 => (four_colours(unit, second, texel), widen::<4>((first >> (4 * texel)) as u32)),
        TexelFormat::Dxt5 => (four_colours(unit, second, texel), interpolated_alpha(unit, first, texel)),
        _ => match dxt1_colour(unit, first, texel) {
            Some(colour) => (if unit.dithers { dither(colour, x, y) } else { colour }, 255),
            None => ([0; 3], 0),
        },
    };
    Argb::from_rgba([r, g, b, alpha])
}

/// The point `step` of `steps` along from `a` to `b`, with `added` before the division.
fn between(a: u8, b: u8, step: u32, steps: u32, added: u8) -> u8 {
    ((u32::from(a) * (steps - step) + u32::from(b) * step + u32::from(added)) / steps) as u8
}

fn colour_index(block: u64, texel: u32) -> usize {
    (block >> (32 + 2 * texel) & 3) as usize
}

/// End points are widened before they are mixed.
fn mix_ends(block: u64, step: u32, steps: u32, added: u8) -> [u8; 3] {
    let [a, b] = [r5g6b5(block as u32).rgba(), r5g6b5((block >> 16) as u32).rgba()];
    std::array::from_fn(|channel| between(a[channel], b[channel], step, steps, added))
}

fn four_colours(unit: DxtDecoder, block: u64, texel: u32) -> [u8; 3] {
    mix_ends(block, [0, 3, 1, 2][colour_index(block, texel)], 3, unit.thirds)
}

/// `None` is transparent black.
fn dxt1_colour(unit: DxtDecoder, block: u64, texel: u32) -> Option<[u8; 3]> {
    if block as u16 > (block >> 16) as u16 {
        return Some(four_colours(unit, block, texel));
    }
    [0, 2, 1].get(colour_index(block, texel)).map(|&step| mix_ends(block, step, 2, 1))
}

fn interpolated_alpha(unit: DxtDecoder, block: u64, texel: u32) -> u8 {
    let [a, b, ..] = block.to_le_bytes();
    match (block >> (16 + 3 * texel) & 7) as u32 {
        0 => a,
        1 => b,
        index if a > b => between(a, b, index - 1, 7, unit.sevenths),
        6 => 0,
        7 => 255,
        index => between(a, b, index - 1, 5, 2),
    }
}

/// DXT1 alone passes through a 5:6:5 store, with a subtractive dither that depends on the place in the block.
fn dither([r, g, b]: [u8; 3], x: u32, y: u32) -> [u8; 3] {
    let [x0, x1, y0, y1] = [x & 1, x >> 1, y & 1, y >> 1].map(|bit| bit as u8);
    let red = (x0 ^ y1) << 2 | y0 << 1 | (x1 ^ y1);
    let green = 3 ^ ((x0 ^ y1 ^ (x1 & y0)) << 1 | (x1 ^ y0));
    [through_store::<5>(r, red), through_store::<6>(g, green), through_store::<5>(b, 7 - red)]
}

/// Subtracts `noise`, keeps `BITS` bits, and adds the noise back with half a step. Black and white stay pure.
fn through_store<const BITS: u32>(value: u8, noise: u8) -> u8 {
    let lost = 8 - BITS;
    match value.saturating_sub(noise) >> lost {
        0 => 0,
        stored if stored == 255 >> lost => 255,
        stored => (stored << lost) + noise + (1 << (lost - 1)) - 1,
    }
}
