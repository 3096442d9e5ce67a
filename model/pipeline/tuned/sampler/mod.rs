//! The switches of the samplers, and the rivals that only change a sampler's state.

mod filter;
mod lod;

use super::table::switches;
use crate::memory::DxtDecoder;
use crate::state::{
    AddressMode, ColourKeyMode, Lod, MagFilter, MinFilter, TexelFormat, Texture, TextureFormat,
};

/// The order in which a filter takes its axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// s, t, r.
    Forward,
    Backward,
    /// All at once, with one rounding.
    OneSum,
}

/// Which of a quad's differences make its derivatives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derivatives {
    Mean,
    OneColumn,
    Coarse,
}

/// What lies between the levels of detail that are whole numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fraction {
    Logarithm,
    OfLength,
    OfSquare,
}

switches! {
    filtering, Filtering;

    /// The precision of the filter and the level of detail.
    "filtering" ideal: bool => {
        "silicon" = false, Measured, "8-bit weights, and a byte after each lerp";
        "ideal" = true, Ideal common, "exact weights, and texels that keep their fractions";
    }
    /// What is added to s and t, in texels of the largest level.
    "texel-offset" offset: f64 => {
        "0" = 0.0, Measured, "texel centres lie at halves";
        "0.5" = 0.5, Refuted, "they lie at whole numbers";
        "-0.5" = -0.5, Refuted, "the half is taken off twice";
    }
    /// The bits of a bilinear weight.
    "filter-weight-bits" weight_bits: u8, any 1..=16 => {
        "8" = 8, Measured, "256ths of a texel";
        "7" = 7, Refuted, "128ths";
        "9" = 9, Refuted, "512ths";
    }
    /// How a position becomes a bilinear weight.
    "filter-position" rounds_position: bool => {
        "down" = false, Measured, "floored";
        "nearest" = true, Refuted common, "rounded";
    }
    /// How each lerp becomes a byte.
    "filter-rounding" truncates: bool => {
        "nearest" = false, Measured, "halves up";
        "down" = true, Refuted, "truncated";
    }
    /// The order of a bilinear filter's lerps.
    "filter-order" order: Order => {
        "s-first" = Order::Forward, Measured, "along each row, then between the rows";
        "t-first" = Order::Backward, Refuted, "along each column, then between the columns";
        "one-sum" = Order::OneSum, Refuted common, "all four texels, with one rounding";
    }
    /// When a signed channel takes its sign.
    "filter-sign" filters_unsigned: bool => {
        "before" = false, Measured, "before the filter, so 0xff to 0x01 passes through zero";
        "after" = true, Refuted common, "after filtering the bytes as unsigned";
    }
    /// The order of a volume's lerps.
    "volume-filter" volume_order: Order => {
        "r-last" = Order::Forward, Assumed, "each slice, then between the slices";
        "r-first" = Order::Backward, Open, "between the slices, then s and t";
        "one-sum" = Order::OneSum, Open common, "all eight texels, with one rounding";
    }
    /// The bits of the weight between two mip levels.
    "mip-weight-bits" mip_weight_bits: u8, any 1..=8 => {
        "8" = 8, Measured, "256ths of a level";
        "7" = 7, Refuted, "128ths";
    }
    /// How a quad's derivatives are taken.
    "derivatives" derivatives: Derivatives => {
        "mean" = Derivatives::Mean, Measured, "the mean of both rows, and of both columns";
        "one-column" = Derivatives::OneColumn, Refuted, "d/dy from the left column alone";
        "coarse" = Derivatives::Coarse, Refuted common, "from the top row and the left column";
    }
    /// The level of detail of a footprint that is no power of two.
    "lod-fraction" fraction: Fraction => {
        "logarithm" = Fraction::Logarithm, Assumed, "the anisotropy unit's logarithm";
        "linear" = Fraction::OfLength, Open, "the mantissa of the length stands for its logarithm";
        "linear-square" = Fraction::OfSquare, Open, "the mantissa of the squared length does";
    }
    /// The level that a nearest-mip filter reads.
    "nearest-mip" floors_level: bool => {
        "round" = false, Assumed, "the nearest, halves up";
        "floor" = true, Open, "the larger of the two";
    }
    /// When the level of detail is clamped.
    "lod-clamp" clamps_first: bool => {
        "after-bias" = false, Assumed, "the bias cannot pass the limits";
        "before-bias" = true, Open, "the bias moves the limits too";
    }
    /// How each anisotropic probe is filtered.
    "probe-filter" nearest_probes: bool => {
        "bilinear" = false, Assumed, "as the sampler's filters say";
        "nearest" = true, Open, "one texel of each level, whatever they say";
    }
    /// How a linear filter treats a depth texture.
    "shadow-filter" nearest_shadows: bool => {
        "results" = false, Assumed, "it blends the four comparisons";
        "nearest" = true, Open, "it compares the nearest texel alone";
    }
    /// The convolution filter's weights.
    "convolution" kernel: [[u8; 3]; 3] => {
        "gaussian" = [[1, 2, 1], [2, 4, 2], [1, 2, 1]], Assumed, "1 2 1, 2 4 2, 1 2 1";
        "quincunx" = [[2, 0, 2], [0, 8, 0], [2, 0, 2]], Open, "the centre and its four corners";
    }
    /// When alpha kill looks at a texel.
    "alpha-kill" kills_after_key: bool => {
        "before-key" = false, Assumed, "a texel that the colour key clears lives";
        "after-key" = true, Open, "it dies";
    }
    /// What address mode 5 reads beyond the edge.
    "clamp-mode" clamps_to_edge: bool => {
        "border" = false, Assumed, "half of the border, as OpenGL's GL_CLAMP";
        "edge" = true, Open common, "the edge texel";
    }
    /// The layout of R5G5B5A1 and R4G4B4A4.
    "rare-format" alpha_on_top: bool => {
        "alpha-low" = false, Assumed, "as their names say";
        "alpha-high" = true, Open, "as A1R5G5B5 and A4R4G4B4";
    }
    /// What a DXT colour adds before it divides by three.
    "dxt-thirds" thirds: u8 => {
        "1" = 1, Measured, "to nearest";
        "0" = 0, Refuted common, "truncated";
    }
    /// What a DXT5 alpha adds before it divides by seven.
    "dxt-sevenths" sevenths: u8 => {
        "3" = 3, Measured, "to nearest";
        "2" = 2, Refuted, "a little low";
        "4" = 4, Refuted, "a little high";
    }
    /// Whether DXT1 texels pass through a dithered 5:6:5 store.
    "dxt1-dither" dithers: bool => {
        "on" = true, Measured, "by their place in the block";
        "off" = false, Refuted common, "as DXT3 and DXT5";
    }
}

impl Rules {
    pub(super) fn dxt(&self) -> DxtDecoder {
        DxtDecoder { thirds: self.thirds, sevenths: self.sevenths, dithers: self.dithers }
    }

    pub(super) fn rewrite(&self, texture: &mut Texture) {
        let format = texture.image.format;
        if (self.nearest_probes && texture.log_anisotropy > 0)
            || (self.nearest_shadows && format.texel().is_depth())
        {
            drop_bilinear(texture);
        }
        if self.clamps_first {
            for limit in [&mut texture.min_lod, &mut texture.max_lod] {
                *limit = Lod(limit.0 + texture.lod_bias.0);
            }
        }
        if self.kills_after_key && texture.alpha_kill && texture.key_mode != ColourKeyMode::Off {
            texture.key_mode = ColourKeyMode::Kill;
        }
        for mode in &mut texture.address_modes {
            if self.clamps_to_edge && *mode == AddressMode::Clamp {
                *mode = AddressMode::ClampToEdge;
            }
        }
        let read_as = match format.texel() {
            TexelFormat::R5G5B5A1 if self.alpha_on_top => TexelFormat::A1R5G5B5,
            TexelFormat::R4G4B4A4 if self.alpha_on_top => TexelFormat::A4R4G4B4,
            _ => return,
        };
        let laid_out = if format.is_linear() { TextureFormat::linear } else { TextureFormat::swizzled };
        texture.image.format = laid_out(read_as).unwrap_or(format);
    }
}

fn drop_bilinear(texture: &mut Texture) {
    texture.mag_filter = MagFilter::Nearest;
    texture.min_filter = match texture.min_filter {
        MinFilter::Linear => MinFilter::Nearest,
        MinFilter::LinearMipNearest => MinFilter::NearestMipNearest,
        MinFilter::LinearMipLinear => MinFilter::NearestMipLinear,
        other => other,
    };
}
