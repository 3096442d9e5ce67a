//! Image files: PNG, BMP and TGA in, PNG out.

use std::io::Cursor;
use std::path::Path;

use image::codecs::{bmp::BmpDecoder, tga::TgaDecoder};
use image::{DynamicImage, ImageDecoder, ImageError};

use super::{Error, limits, read_bytes, write_file};
use crate::Image;

/// What an image file holds.
pub(crate) struct Picture {
    pub image: Image,
    /// Whether the file has alpha. If not, the image's is 255.
    pub has_alpha: bool,
}

impl Picture {
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        decode_image(&read_bytes(path, limits::IMAGE_BYTES)?).map_err(|message| Error::new(path, message))
    }
}

/// Reads a PNG, BMP or TGA file of any kind, whatever its name ends in.
///
/// Sixteen-bit channels keep their top eight bits. Gamma and colour profiles are ignored: the stored numbers
/// are the data.
pub fn read_image(path: &Path) -> Result<Image, Error> {
    Ok(Picture::read(path)?.image)
}

/// Decodes the bytes of an image file, or says what is wrong with them.
pub(crate) fn decode_image(bytes: &[u8]) -> Result<Picture, String> {
    let unsupported = |name| Err(format!("this is a {name} file: save the image as PNG, BMP or TGA"));
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => decode_png(bytes),
        [b'B', b'M', ..] => decode_bmp(bytes),
        // TGA has no signature: these are its palette flag and image types.
        [_, 0 | 1, 1..=3 | 9..=11, ..] => decode_other("TGA", TgaDecoder::new(Cursor::new(bytes))),
        [0xff, 0xd8, ..] => unsupported("JPEG"),
        [b'G', b'I', b'F', ..] => unsupported("GIF"),
        [b'D', b'D', b'S', b' ', ..] => unsupported("DDS"),
        [] => Err("the file is empty".into()),
        _ if bytes.starts_with(b"version https://git-lfs") => {
            Err("this is a Git LFS pointer, not the image: run `git lfs pull`".into())
        }
        _ => Err("this is not a PNG, BMP or TGA image".into()),
    }
}

fn damaged(format: &str, error: impl std::fmt::Display) -> String {
    format!("the {format} data is damaged or cut short ({error})")
}

fn decode_png(bytes: &[u8]) -> Result<Picture, String> {
    let failed = |error| damaged("PNG", error);
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (width, height) = decoder.read_header_info().map_err(failed)?.size();
    limits::check_sides("image", width, height)?;

    let mut reader = decoder.read_info().map_err(failed)?;
    let mut pixels = vec![[0; 4]; width as usize * height as usize];
    let frame = reader.next_frame(pixels.as_flattened_mut()).map_err(failed)?;
    let channels = frame.color_type.samples();
    if channels < 4 {
        pixels = widen(channels, &pixels.as_flattened()[..frame.buffer_size()]);
    }
    picture(width, height, channels, pixels)
}

fn decode_bmp(bytes: &[u8]) -> Result<Picture, String> {
    let plain = decode_other("BMP", BmpDecoder::new(Cursor::new(bytes)))?;
    let image = with_undeclared_alpha(bytes, &plain.image);
    Ok(image.map_or(plain, |image| Picture { image, has_alpha: true }))
}

/// The fourth byte of an uncompressed 32-bit BMP is padding by the rules, but paint programs keep alpha there.
/// It is taken for alpha unless it is all zero.
fn with_undeclared_alpha(file: &[u8], image: &Image) -> Option<Image> {
    // Where the header's fields lie.
    const PIXELS_OFFSET: usize = 10;
    const HEIGHT: usize = 22;
    const PLANES_AND_BITS: usize = 26;
    const COMPRESSION: usize = 30;
    const ONE_PLANE_OF_32_BITS: u32 = 32 << 16 | 1;
    let field = |offset: usize| Some(u32::from_le_bytes(*file.get(offset..)?.first_chunk()?));
    let (start, signed_height) = (field(PIXELS_OFFSET)?, field(HEIGHT)? as i32);
    let (layout, compression) = (field(PLANES_AND_BITS)?, field(COMPRESSION)?);
    let stored = file.get(start as usize..)?.as_chunks::<4>().0.get(..image.pixels().len())?;
    if (layout, compression) != (ONE_PLANE_OF_32_BITS, 0) || stored.iter().all(|&[.., fourth]| fourth == 0) {
        return None;
    }
    let (width, height) = (image.width(), image.height());
    Some(Image::from_fn(width, height, |x, y| {
        let row = if signed_height < 0 { y } else { height - 1 - y };
        let [b, g, r, a] = stored[(row * width + x) as usize];
        [r, g, b, a]
    }))
}

fn decode_other(format: &str, decoder: image::ImageResult<impl ImageDecoder>) -> Result<Picture, String> {
    let failed = |error| match error {
        ImageError::Unsupported(_) => format!("this kind of {format} is not read ({error}): save it as PNG"),
        _ => damaged(format, error),
    };
    let decoder = decoder.map_err(failed)?;
    let (width, height) = decoder.dimensions();
    limits::check_sides("image", width, height)?;
    let decoded = DynamicImage::from_decoder(decoder).map_err(failed)?;
    let channels = decoded.color().channel_count().into();
    picture(width, height, channels, widen(channels, decoded.as_bytes()))
}

/// Widens grey, grey and alpha, or RGB bytes to RGBA.
fn widen(channels: usize, samples: &[u8]) -> Vec<[u8; 4]> {
    match channels {
        1 => samples.iter().map(|&grey| [grey, grey, grey, 255]).collect(),
        2 => samples.as_chunks().0.iter().map(|&[grey, alpha]| [grey, grey, grey, alpha]).collect(),
        3 => samples.as_chunks().0.iter().map(|&[r, g, b]| [r, g, b, 255]).collect(),
        _ => samples.as_chunks().0.to_vec(),
    }
}

fn picture(width: u32, height: u32, channels: usize, pixels: Vec<[u8; 4]>) -> Result<Picture, String> {
    let image = Image::new(width, height, pixels).ok_or("the image's pixels do not match its size")?;
    Ok(Picture { image, has_alpha: channels.is_multiple_of(2) })
}

/// The bytes of an RGBA PNG file. An image with no pixels, which PNG cannot hold, gives no bytes.
pub fn encode_png(image: &Image) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.width(), image.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fast);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(image.pixels().as_flattened())?;
        writer.finish()
    });
    written.map_or_else(|_| Vec::new(), |()| bytes)
}

/// Writes an RGBA PNG file.
pub fn write_png(path: &Path, image: &Image) -> Result<(), Error> {
    write_file(path, &encode_png(image))
}
