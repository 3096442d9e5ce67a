//! Direct3D 8's texture formats, and the numbers in a texel.

use super::super::Fault;
use super::super::d3d::{Dword, enumerations};
use super::super::syntax::{Node, Value};

const fn four_cc(name: &[u8; 4]) -> u32 {
    u32::from_le_bytes(*name)
}

enumerations! {
    /// The `D3DFORMAT`s that a GeForce3 samples. Others are widened to one of these as they load.
    Format {
        A8R8G8B8 = 21, X8R8G8B8 = 22, R5G6B5 = 23, X1R5G5B5 = 24, A1R5G5B5 = 25, A4R4G4B4 = 26, A8 = 28,
        L8 = 50, A8L8 = 51, V8U8 = 60, L6V5U5 = 61, X8L8V8U8 = 62, Q8W8V8U8 = 63, V16U16 = 64,
        Dxt1 = four_cc(b"DXT1"), Dxt2 = four_cc(b"DXT2"), Dxt3 = four_cc(b"DXT3"), Dxt4 = four_cc(b"DXT4"),
        Dxt5 = four_cc(b"DXT5"),
    }
}

/// What the fields of an uncompressed texel mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input::scene) enum Meaning {
    Colour,
    /// The first field is grey.
    Luminance,
    /// Every field is two's complement.
    Signed,
    /// Signed du and dv, and an unsigned luminance.
    BumpLuminance,
}

/// Where R, G, B and A (or U, V, W and Q) lie in a little-endian texel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input::scene) struct Fields {
    pub meaning: Meaning,
    pub bytes: usize,
    pub masks: [u32; 4],
}

impl Format {
    pub fn all() -> impl Iterator<Item = Self> {
        Self::NAMED.iter().map(|&(_, format)| format)
    }

    /// `None` for the compressed formats.
    pub fn fields(self) -> Option<Fields> {
        use Meaning::*;
        let (meaning, bytes, masks) = match self {
            Self::A8R8G8B8 => (Colour, 4, [0xff_0000, 0xff00, 0xff, 0xff00_0000]),
            Self::X8R8G8B8 => (Colour, 4, [0xff_0000, 0xff00, 0xff, 0]),
            Self::R5G6B5 => (Colour, 2, [0xf800, 0x7e0, 0x1f, 0]),
            Self::X1R5G5B5 => (Colour, 2, [0x7c00, 0x3e0, 0x1f, 0]),
            Self::A1R5G5B5 => (Colour, 2, [0x7c00, 0x3e0, 0x1f, 0x8000]),
            Self::A4R4G4B4 => (Colour, 2, [0xf00, 0xf0, 0xf, 0xf000]),
            Self::A8 => (Colour, 1, [0, 0, 0, 0xff]),
            Self::L8 => (Luminance, 1, [0xff, 0, 0, 0]),
            Self::A8L8 => (Luminance, 2, [0xff, 0, 0, 0xff00]),
            Self::V8U8 => (Signed, 2, [0xff, 0xff00, 0, 0]),
            Self::L6V5U5 => (BumpLuminance, 2, [0x1f, 0x3e0, 0xfc00, 0]),
            Self::X8L8V8U8 => (BumpLuminance, 4, [0xff, 0xff00, 0xff_0000, 0]),
            Self::Q8W8V8U8 => (Signed, 4, [0xff, 0xff00, 0xff_0000, 0xff00_0000]),
            Self::V16U16 => (Signed, 4, [0xffff, 0xffff_0000, 0, 0]),
            Self::Dxt1 | Self::Dxt2 | Self::Dxt3 | Self::Dxt4 | Self::Dxt5 => return None,
        };
        Some(Fields { meaning, bytes, masks })
    }

    /// Whether du and dv are two's complement.
    pub fn is_signed(self) -> bool {
        self.fields().is_some_and(|fields| fields.is_signed(0))
    }

    /// The format with at least 8 bits a channel that holds all of this one's values.
    pub fn widened(self) -> Self {
        match self {
            Self::L6V5U5 => Self::X8L8V8U8,
            _ if self.is_signed() => self,
            _ => Self::A8R8G8B8,
        }
    }

    /// The bytes of one texel or 4x4 block, and its side.
    pub fn block(self) -> (usize, u32) {
        match self.fields() {
            Some(fields) => (fields.bytes, 1),
            None => (if self == Self::Dxt1 { 8 } else { 16 }, 4),
        }
    }

    /// The bytes of one level of one face.
    pub fn image_bytes(self, [width, height, depth]: [u32; 3]) -> usize {
        let (bytes, side) = self.block();
        bytes * width.div_ceil(side) as usize * height.div_ceil(side) as usize * depth as usize
    }

    pub fn name(self) -> String {
        format!("{self:?}").to_ascii_uppercase()
    }
}

impl Fields {
    pub fn is_signed(self, channel: usize) -> bool {
        self.meaning == Meaning::Signed || (self.meaning == Meaning::BumpLuminance && channel < 2)
    }

    /// A field's lowest bit, all its bits moved down there, and the code that means 1.
    fn field(self, channel: usize) -> Option<(u32, u32, f32)> {
        let shift = Some(self.masks[channel]).filter(|&mask| mask != 0)?.trailing_zeros();
        let ones = self.masks[channel] >> shift;
        Some((shift, ones, (ones >> u32::from(self.is_signed(channel))).max(1) as f32))
    }

    /// A texel's R, G, B and A. Documented: a missing channel is 1, but the colour of A8 is 0.
    ///
    /// The least signed code comes out just below -1, so that it survives [`Self::encode`].
    pub fn decode(self, texel: &[u8]) -> [f32; 4] {
        let word = texel.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte));
        let missing = if self.masks[..3] == [0; 3] { 0.0 } else { 1.0 };
        let value = |channel| {
            let (shift, ones, one) = self.field(channel)?;
            let code = word >> shift & ones;
            let negative = self.is_signed(channel) && code > ones / 2;
            Some(if negative { -((ones - code) as f32 + 1.0) / minus_one(one) } else { code as f32 / one })
        };
        let source = if self.meaning == Meaning::Luminance { [0, 0, 0] } else { [0, 1, 2] };
        let [r, g, b] = source.map(|channel| value(channel).unwrap_or(missing));
        [r, g, b, value(3).unwrap_or(1.0)]
    }

    /// Appends the texel nearest to `values`.
    pub fn encode(self, mut values: [f32; 4], bytes: &mut Vec<u8>) {
        if self.meaning == Meaning::Luminance {
            values[0] = 0.299 * values[0] + 0.587 * values[1] + 0.114 * values[2];
        }
        let code = |channel: usize| {
            let (shift, ones, one) = self.field(channel)?;
            let least = if self.is_signed(channel) { -one - 1.0 } else { 0.0 };
            let scale = if values[channel] < 0.0 { minus_one(one) } else { one };
            Some(((values[channel] * scale).round().clamp(least, one) as i64 as u32 & ones) << shift)
        };
        let word = (0..4).filter_map(code).fold(0, |word, field| word | field);
        bytes.extend(&word.to_le_bytes()[..self.bytes]);
    }

    /// Moves values of `from` into this format's ranges. In a picture of signed data, 128 stands for zero.
    pub fn adopt(self, from: Self, values: [f32; 4]) -> [f32; 4] {
        std::array::from_fn(|channel| match (from.is_signed(channel), self.is_signed(channel)) {
            (false, true) => (values[channel] * 255.0 - 128.0) / 127.0,
            (true, false) => (values[channel] * 127.0 + 128.0) / 255.0,
            _ => values[channel],
        })
    }
}

/// How far below zero -1 lies in a signed field whose greatest code is `one`.
///
/// Documented (Wine's tests on Windows): -127 is -1 in a byte, but -15 is not in five bits. So a narrow negative
/// code is taken as the top bits of a byte.
fn minus_one(one: f32) -> f32 {
    one.max((one + 1.0) * 127.0 / 128.0)
}

/// Turns R, G, B and A into the bytes of an A8R8G8B8 texel, or back.
pub(super) fn swap_red_and_blue([first, green, third, alpha]: [u8; 4]) -> [u8; 4] {
    [third, green, first, alpha]
}
