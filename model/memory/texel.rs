//! Uncompressed texel formats: from a stored word to four bytes.
//!
//! Measured (Texture_format, Volume_texture), but for R5G5B5A1 and R4G4B4A4, which are assumed from their
//! names.

use crate::fixed::{Argb, widen};
use crate::state::TexelFormat;

pub fn r5g6b5(word: u32) -> Argb {
    Argb::from_rgba([widen::<5>(word >> 11), widen::<6>(word >> 5), widen::<5>(word), 255])
}

/// Routes a texel's fields to R, G, B and A. `word` starts at the texel, or for YUV at the pair that it is
/// in, and `second` says which of a pair it is.
///
/// A depth format gives its depth code, and a palette index gives itself.
#[inline]
pub fn decode(format: TexelFormat, word: u32, second: bool) -> Argb {
    use TexelFormat::*;
    let [b0, b1, b2, b3] = word.to_le_bytes();
    let four = |low: u32| widen::<4>(word >> low);
    let five = |low: u32| widen::<5>(word >> low);
    Argb::from_rgba(match format {
        Y8 => [b0, b0, b0, 255],
        Ay8 => [b0, b0, b0, b0],
        A8 => [255, 255, 255, b0],
        A8Y8 => [b0, b0, b0, b1],
        A1R5G5B5 => [five(10), five(5), five(0), widen::<1>(word >> 15)],
        X1R5G5B5 => [five(10), five(5), five(0), 255],
        A4R4G4B4 => [four(8), four(4), four(0), four(12)],
        R5G6B5 => r5g6b5(word).rgba(),
        R6G5B5 => [widen::<6>(word >> 10), five(5), five(0), 255],
        R5G5B5A1 => [five(11), five(6), five(1), widen::<1>(word)],
        R4G4B4A4 => [four(12), four(8), four(4), four(0)],
        G8B8 => [b0, b1, b0, b1],
        R8B8 => [b1, b0, b0, b1],
        X8R8G8B8 => [b2, b1, b0, 255],
        A8B8G8R8 => [b0, b1, b2, b3],
        B8G8R8A8 => [b1, b2, b3, b0],
        R8G8B8A8 => [b3, b2, b1, b0],
        Y16 => [255, b1, b0, 255],
        Yuy2 => [if second { b2 } else { b0 }, b1, b3, 255],
        Uyvy => [if second { b3 } else { b1 }, b0, b2, 255],
        I8 => return Argb(b0.into()),
        Depth24 | Depth24Float => return Argb(word >> 8),
        Depth16 | Depth16Float => return Argb(word & 0xffff),
        A8R8G8B8 | R16B16 | Dxt1 | Dxt3 | Dxt5 => return Argb(word),
    })
}
