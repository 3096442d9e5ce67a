//! Pixels as the page's `pictures.js` reads them: byte differences, deflated, in base64.

use std::io::{self, Write};

use base64::prelude::BASE64_STANDARD;
use base64::write::EncoderStringWriter;
use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::Image;
use crate::input::Region;

/// `area` of `image`, each row less the one above it.
pub fn pack(image: &Image, area: Region) -> io::Result<String> {
    let blank = vec![[0; 4]; area.width as usize];
    pack_differences(area.rows(image).zip(std::iter::once(&*blank).chain(area.rows(image))))
}

/// `area` of `image`, less the same of `base`.
pub fn pack_against(image: &Image, base: &Image, area: Region) -> io::Result<String> {
    pack_differences(area.rows(image).zip(area.rows(base)))
}

fn pack_differences<'a>(rows: impl Iterator<Item = (&'a [[u8; 4]], &'a [[u8; 4]])>) -> io::Result<String> {
    let mut encoder = ZlibEncoder::new(EncoderStringWriter::new(&BASE64_STANDARD), Compression::fast());
    let mut differences = Vec::new();
    for (row, base) in rows {
        differences.clear();
        differences
            .extend(row.as_flattened().iter().zip(base.as_flattened()).map(|(a, b)| a.wrapping_sub(*b)));
        encoder.write_all(&differences)?;
    }
    Ok(encoder.finish()?.into_inner())
}
