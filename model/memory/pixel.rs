//! Colour surface formats: between four bytes and a stored pixel.

use crate::fixed::{Channel, Channels};
use crate::state::ColourFormat;

/// Where a channel lies in a stored pixel.
#[derive(Clone, Copy, Debug)]
struct Field {
    low: u32,
    bits: u32,
}

impl Field {
    const fn new((low, bits): (u32, u32)) -> Self {
        Self { low, bits }
    }

    #[inline(always)]
    const fn mask(self) -> u32 {
        ((1 << self.bits) - 1) << self.low
    }
}

/// A colour format as shifts and masks, so that one loop serves all ten.
/// Measured (Surface_format, Blend_surface).
#[derive(Clone, Copy, Debug)]
pub struct PixelPacking {
    fields: [Field; 4],
    /// The bits that hold no channel. Alpha's write mask governs them.
    pad_mask: u32,
    /// What is written to them.
    pad: u32,
}

impl PixelPacking {
    #[inline(always)]
    pub const fn new(format: ColourFormat) -> Self {
        use ColourFormat::*;
        let (fields, pad_mask) = match format {
            Z1R5G5B5 | O1R5G5B5 => ([(10, 5), (5, 5), (0, 5), (0, 0)], 1 << 15),
            R5G6B5 => ([(11, 5), (5, 6), (0, 5), (0, 0)], 0),
            Z8R8G8B8 | O8R8G8B8 => ([(16, 8), (8, 8), (0, 8), (0, 0)], 0xff << 24),
            Z1A7R8G8B8 | O1A7R8G8B8 => ([(16, 8), (8, 8), (0, 8), (24, 7)], 1 << 31),
            A8R8G8B8 => ([(16, 8), (8, 8), (0, 8), (24, 8)], 0),
            B8 => ([(0, 0), (0, 0), (0, 8), (0, 0)], 0),
            G8B8 => ([(0, 0), (8, 8), (0, 8), (0, 0)], 0),
        };
        let pad = if matches!(format, O1R5G5B5 | O8R8G8B8 | O1A7R8G8B8) { pad_mask } else { 0 };
        let [r, g, b, a] = fields;
        Self { fields: [Field::new(r), Field::new(g), Field::new(b), Field::new(a)], pad_mask, pad }
    }

    /// The bits of a stored pixel that belong to `channels`.
    pub fn write_mask(&self, channels: Channels) -> u32 {
        let pad = if channels.has(Channel::A) { self.pad_mask } else { 0 };
        let written = Channel::ALL.into_iter().filter(|&channel| channels.has(channel));
        written.fold(pad, |mask, channel| mask | self.fields[channel].mask())
    }

    /// The bits of a source byte that reach the blender:
    /// colours are cut to the surface's width first, alpha is not.
    pub fn blended_bits(&self, channel: Channel) -> u8 {
        if channel == Channel::A { 0xff } else { (0xff00_u16 >> self.fields[channel].bits) as u8 }
    }

    /// Forces the pad bits of a raw pixel.
    #[inline(always)]
    pub fn padded(&self, pixel: u32) -> u32 {
        pixel & !self.pad_mask | self.pad
    }

    /// Truncates each byte to its field.
    #[inline(always)]
    pub fn pack(&self, [r, g, b, a]: [u8; 4]) -> u32 {
        let place = |byte: u8, Field { low, bits }: Field| u32::from(byte) >> (8 - bits) << low;
        let [red, green, blue, alpha] = self.fields;
        place(r, red) | place(g, green) | place(b, blue) | place(a, alpha) | self.pad
    }

    /// A stored pixel as the blender reads it. Narrow colours get zero low bits, where a texture's would
    /// repeat. A 7-bit alpha does repeat its top bit, and a missing one is 255.
    #[inline(always)]
    pub fn unpack(&self, pixel: u32) -> [u8; 4] {
        let read = |field: Field| (pixel & field.mask()) >> field.low << (8 - field.bits);
        let [red, green, blue, alpha] = self.fields;
        let a = read(alpha);
        let missing = if alpha.bits == 0 { 255 } else { 0 };
        [read(red) as u8, read(green) as u8, read(blue) as u8, (a | a >> alpha.bits | missing) as u8]
    }
}
