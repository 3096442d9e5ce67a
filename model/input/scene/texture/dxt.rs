//! Making and unpacking DXT blocks, to convert or resize a texture.

use dds::{Channels, ColorFormat, ImageView, ImageViewMut, Precision, Size};

use super::format::swap_red_and_blue;
use super::{Format, Texture, argb};

const RGBA8: ColorFormat = ColorFormat::new(Channels::Rgba, Precision::U8);

fn swapped(texels: &[u8]) -> Vec<u8> {
    texels.as_chunks().0.iter().copied().flat_map(swap_red_and_blue).collect()
}

/// DXT2 and DXT4 are DXT3 and DXT5 with a promise about their contents, which no sampler reads.
fn codec(format: Format) -> dds::Format {
    match format {
        Format::Dxt1 => dds::Format::BC1_UNORM,
        Format::Dxt2 | Format::Dxt3 => dds::Format::BC2_UNORM,
        _ => dds::Format::BC3_UNORM,
    }
}

/// Passes each slice of each image through `convert`.
fn convert_slices(
    texture: &Texture,
    format: Format,
    convert: impl Fn(&[u8], Size) -> Option<Vec<u8>>,
) -> Result<Texture, String> {
    let extent = texture.extent.check(format)?;
    let images = extent.images().zip(&texture.images).map(|((_, level), image)| {
        let [width, height, depth] = extent.level_size(level);
        let slices = image.chunks(image.len() / depth as usize);
        Some(
            slices
                .map(|slice| convert(slice, Size::new(width, height)))
                .collect::<Option<Vec<_>>>()?
                .concat(),
        )
    });
    let images = images.collect::<Option<_>>().ok_or("the DXT codec refused the texture")?;
    Ok(Texture { format, extent, images })
}

/// DXT blocks as A8R8G8B8, for resizing. The chip's own decoder is in the sampler.
pub(super) fn decompress(texture: &Texture) -> Result<Texture, String> {
    convert_slices(texture, Format::A8R8G8B8, |mut blocks, size| {
        let mut texels = vec![0; size.pixels() as usize * argb().bytes];
        let view = ImageViewMut::new(&mut texels, size, RGBA8)?;
        dds::decode(&mut blocks, view, codec(texture.format), &Default::default()).ok()?;
        Some(swapped(&texels))
    })
}

/// An A8R8G8B8 texture as DXT blocks.
pub(super) fn compress(texture: &Texture, format: Format) -> Result<Texture, String> {
    let mut options = dds::EncodeOptions::default();
    options.quality = dds::CompressionQuality::Fast;
    convert_slices(texture, format, |texels, size| {
        let (texels, mut blocks) = (swapped(texels), Vec::new());
        dds::encode(&mut blocks, ImageView::new(&texels, size, RGBA8)?, codec(format), None, &options)
            .ok()?;
        Some(blocks)
    })
}
