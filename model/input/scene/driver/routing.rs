//! The chip's format for each of Direct3D's.
//!
//! Direct3D has du, dv and L in red, green and blue. The chip's bump unit takes them from blue, green and red
//! (measured: Bump_map and Bump_env_lum). So signed texels are stored in the order that their reader needs.

use std::borrow::Cow;

use super::super::texture::{Format, Texture};
use crate::fixed::{Argb, Channels};
use crate::shader::{Data, Routing};
use crate::state::TexelFormat;

/// What the shader is told of a format.
pub(super) fn data(format: Format) -> Data {
    match format {
        Format::V8U8 => Data::Uv,
        Format::V16U16 => Data::WideUv,
        Format::L6V5U5 | Format::X8L8V8U8 => Data::UvL,
        Format::Q8W8V8U8 => Data::Uvwq,
        _ => Data::Unsigned,
    }
}

/// Who will read a texture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Encoding {
    pub routing: Routing,
    /// If not, the chip's way of widening narrow fields and dithering DXT1 must not show.
    pub is_chip: bool,
    /// If so, the shader expects the chip's formats as they are.
    pub is_xbox: bool,
}

/// Texels in a format of the chip's, still in rows.
pub(super) struct Encoded<'a> {
    /// Its format now gives only the size of a texel.
    pub texture: Cow<'a, Texture>,
    pub format: TexelFormat,
    pub signed: Channels,
}

impl Encoding {
    pub fn encode(self, mut texture: Cow<'_, Texture>) -> Result<Encoded<'_>, String> {
        if !self.is_chip || self.native(texture.format).is_none() {
            let wide = texture.format.widened();
            texture = Cow::Owned(texture.into_owned().into_format(wide)?);
        }
        Ok(match self.native(texture.format) {
            Some((format, signed)) => Encoded { texture, format, signed },
            None => self.rearrange(&texture)?,
        })
    }

    /// The chip's format that reads these bytes as they are, and the channels to flag as signed.
    fn native(self, format: Format) -> Option<(TexelFormat, Channels)> {
        use Routing::{Bump, BumpOffsets, Colour, Native, Vector};
        let (unsigned, offsets) = (Channels::empty(), Channels::G | Channels::B);
        Some(match (format, self.routing) {
            (Format::A8R8G8B8, _) => (TexelFormat::A8R8G8B8, unsigned),
            (Format::X8R8G8B8, _) => (TexelFormat::X8R8G8B8, unsigned),
            (Format::R5G6B5, _) => (TexelFormat::R5G6B5, unsigned),
            (Format::X1R5G5B5, _) => (TexelFormat::X1R5G5B5, unsigned),
            (Format::A1R5G5B5, _) => (TexelFormat::A1R5G5B5, unsigned),
            (Format::A4R4G4B4, _) => (TexelFormat::A4R4G4B4, unsigned),
            // The chip's A8 is white, and Direct3D's on a PC is black.
            (Format::A8, _) if self.is_xbox => (TexelFormat::A8, unsigned),
            (Format::L8, _) => (TexelFormat::Y8, unsigned),
            (Format::A8L8, _) => (TexelFormat::A8Y8, unsigned),
            (Format::Dxt1, _) => (TexelFormat::Dxt1, unsigned),
            (Format::Dxt2 | Format::Dxt3, _) => (TexelFormat::Dxt3, unsigned),
            (Format::Dxt4 | Format::Dxt5, _) => (TexelFormat::Dxt5, unsigned),
            (Format::V8U8, BumpOffsets | Native) => (TexelFormat::G8B8, Channels::all()),
            (Format::L6V5U5, Bump | BumpOffsets | Native) => (TexelFormat::R6G5B5, offsets),
            (Format::X8L8V8U8, Bump | BumpOffsets | Native) => (TexelFormat::X8R8G8B8, offsets),
            (Format::Q8W8V8U8, Colour | Vector | Native) => (TexelFormat::A8B8G8R8, Channels::all()),
            (Format::V16U16, Native) => (TexelFormat::R16B16, Channels::A | Channels::G),
            _ => return None,
        })
    }

    /// Rewrites a signed texture whose fields are whole bytes as A8R8G8B8.
    fn rearrange(self, texture: &Texture) -> Result<Encoded<'static>, String> {
        let (extent, bytes) = (texture.extent.check(Format::A8R8G8B8)?, texture.format.block().0);
        let route = |texel: &[u8]| {
            let [u, v, third, fourth] = signed_bytes(texture.format, texel);
            let rgba = match self.routing {
                Routing::Colour | Routing::Native => [u, v, third, fourth],
                Routing::Vector => [u, v, third / 2, fourth],
                Routing::Bump | Routing::BumpOffsets => [third, v, u, fourth],
            };
            Argb::from_rgba(rgba).0.to_le_bytes()
        };
        let signed = match self.routing {
            Routing::Colour | Routing::Native => Channels::R | Channels::G,
            Routing::Vector => Channels::R | Channels::G | Channels::B,
            Routing::Bump | Routing::BumpOffsets => Channels::G | Channels::B,
        };
        let images =
            texture.images.iter().map(|image| image.chunks(bytes).flat_map(route).collect()).collect();
        let texture = Cow::Owned(Texture { format: Format::A8R8G8B8, extent, images });
        Ok(Encoded { texture, format: TexelFormat::A8R8G8B8, signed })
    }
}

/// A texel's U, V, W or L, and Q. Documented: what a format lacks is 1.
fn signed_bytes(format: Format, texel: &[u8]) -> [u8; 4] {
    // The chip's bump unit takes no more than a byte (measured: Bump_map with R16B16).
    let nearest = |low, high| (i16::from_le_bytes([low, high]).saturating_add(128) >> 8) as u8;
    match (format, texel) {
        (Format::V16U16, &[a, b, c, d]) => [nearest(a, b), nearest(c, d), 255, 255],
        (Format::Q8W8V8U8, &[u, v, w, q]) => [u, v, w, q],
        (_, &[u, v, luminance, _]) => [u, v, luminance, 255],
        _ => [texel[0], texel[1], 255, 255],
    }
}
