//! The state of one sampler.

use super::layout::{Bus, Coded, coded};
use super::method::*;
use super::texel_format::TextureFormat;
use crate::fixed::{Argb, Channels};

coded! {
    pub enum Dimensions {
        One = 1,
        #[default]
        Two = 2,
        Three = 3,
    }
}

impl Dimensions {
    /// How many axes there are.
    pub fn axes(self) -> usize {
        self.code() as usize
    }
}

coded! {
    /// Where the texels beyond a texture's edge come from.
    pub enum BorderSource {
        /// Four texels on each side, stored with the image.
        Stored = 0,
        #[default]
        Colour = 1,
    }
}

coded! {
    pub enum AddressMode {
        Repeat = 1,
        Mirror = 2,
        #[default]
        ClampToEdge = 3,
        Border = 4,
        /// OpenGL's `GL_CLAMP`: the coordinate is clamped, so a filter still reaches the border.
        Clamp = 5,
    }
}

coded! {
    pub enum MinFilter {
        #[default]
        Nearest = 1,
        Linear = 2,
        NearestMipNearest = 3,
        LinearMipNearest = 4,
        NearestMipLinear = 5,
        LinearMipLinear = 6,
        Convolution = 7,
    }
}

coded! {
    pub enum MagFilter {
        #[default]
        Nearest = 1,
        Linear = 2,
        Convolution = 4,
    }
}

coded! {
    pub enum Kernel {
        #[default]
        Quincunx = 1,
        Gaussian = 2,
    }
}

coded! {
    /// What happens to a texel that equals the colour key.
    pub enum ColourKeyMode {
        #[default]
        Off = 0,
        ZeroAlpha = 1,
        ZeroAll = 2,
        Kill = 3,
    }
}

coded! {
    pub enum PaletteLength {
        #[default]
        Entries256 = 0,
        Entries128 = 1,
        Entries64 = 2,
        Entries32 = 3,
    }
}

impl PaletteLength {
    pub fn entries(self) -> usize {
        256 >> self.code()
    }
}

coded! {
    /// The DMA object that holds a texture. Addresses arrive resolved, so the choice changes nothing.
    pub enum DmaContext {
        #[default]
        A = 1,
        B = 2,
    }
}

/// A level of detail, with 8 fraction bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lod(pub i16);

impl Lod {
    /// One level.
    pub const ONE: Self = Self(256);
    /// The greatest clamp that the registers hold.
    pub const MAX: Self = Self(0xfff);
}

/// The bias is 13 bits of two's complement. The clamps are 12 bits, so they never reach the sign.
impl Coded for Lod {
    fn from_code(code: u32) -> Option<Self> {
        Some(Self((code as i16) << 3 >> 3))
    }

    fn code(self) -> u32 {
        self.0 as u32
    }
}

/// A texture's place and shape in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TextureImage {
    pub address: u32,
    pub format: TextureFormat,
    pub dimensions: Dimensions,
    pub cube: bool,
    pub border_source: BorderSource,
    pub levels: u8,
    /// log2 of the width, height and depth, unless the format is linear.
    pub log_size: [u8; 3],
    /// A linear format's width and height.
    pub linear_size: [u16; 2],
    /// A linear format's bytes from row to row.
    pub pitch: u16,
    /// A multiple of 64.
    pub palette_address: u32,
    pub palette_length: PaletteLength,
}

/// One sampler.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Texture {
    pub enabled: bool,
    pub context: DmaContext,
    pub image: TextureImage,
    /// For s, t and r.
    pub address_modes: [AddressMode; 3],
    /// Whether s, t, r and q take the short way round between vertices.
    pub cylinder_wrap: [bool; 4],
    pub border_colour: Argb,
    pub min_filter: MinFilter,
    pub mag_filter: MagFilter,
    pub kernel: Kernel,
    /// log2 of the greatest anisotropy.
    pub log_anisotropy: u8,
    pub lod_bias: Lod,
    pub min_lod: Lod,
    pub max_lod: Lod,
    /// The channels that are two's complement.
    pub signed: Channels,
    /// Whether a texel with zero alpha drops the fragment.
    pub alpha_kill: bool,
    pub key_mode: ColourKeyMode,
    pub key: Argb,
}

impl Texture {
    /// Whether either filter is a convolution.
    pub fn convolves(&self) -> bool {
        self.min_filter == MinFilter::Convolution || self.mag_filter == MagFilter::Convolution
    }

    pub(super) fn layout(&mut self, bus: &mut Bus<'_>, stage: usize) {
        let image = &mut self.image;
        bus.whole(TEXTURE_OFFSET.of_stage(stage), &mut image.address);
        bus.word(TEXTURE_FORMAT.of_stage(stage))
            .bits(1, 0, &mut self.context)
            .bit(2, &mut image.cube)
            .bit(3, &mut image.border_source)
            .bits(5, 4, &mut image.dimensions)
            .bits(15, 8, &mut image.format)
            .bits(19, 16, &mut image.levels)
            .bits(23, 20, &mut image.log_size[0])
            .bits(27, 24, &mut image.log_size[1])
            .bits(31, 28, &mut image.log_size[2]);
        bus.word(TEXTURE_CONTROL1.of_stage(stage)).bits(31, 16, &mut image.pitch);
        let [width, height] = &mut image.linear_size;
        bus.word(TEXTURE_IMAGE_RECT.of_stage(stage)).bits(31, 16, width).bits(15, 0, height);
        let mut palette_line = image.palette_address >> 6;
        bus.word(TEXTURE_PALETTE.of_stage(stage)).bits(3, 2, &mut image.palette_length).bits(
            31,
            6,
            &mut palette_line,
        );
        image.palette_address = palette_line << 6;

        let ([u, v, p], [wrap_u, wrap_v, wrap_p, wrap_q]) =
            (&mut self.address_modes, &mut self.cylinder_wrap);
        bus.word(TEXTURE_ADDRESS.of_stage(stage))
            .bits(2, 0, u)
            .bit(4, wrap_u)
            .bits(10, 8, v)
            .bit(12, wrap_v)
            .bits(18, 16, p)
            .bit(20, wrap_p)
            .bit(24, wrap_q);
        bus.word(TEXTURE_CONTROL0.of_stage(stage))
            .bits(1, 0, &mut self.key_mode)
            .bit(2, &mut self.alpha_kill)
            .bits(5, 4, &mut self.log_anisotropy)
            .bits(17, 6, &mut self.max_lod)
            .bits(29, 18, &mut self.min_lod)
            .bit(30, &mut self.enabled);
        bus.word(TEXTURE_FILTER.of_stage(stage))
            .bits(12, 0, &mut self.lod_bias)
            .bits(15, 13, &mut self.kernel)
            .bits(21, 16, &mut self.min_filter)
            .bits(27, 24, &mut self.mag_filter)
            .channels([29, 30, 31, 28], &mut self.signed);
        bus.whole(TEXTURE_BORDER_COLOR.of_stage(stage), &mut self.border_colour);
        bus.whole(COLOR_KEY_COLOR.nth(stage), &mut self.key);
    }
}
