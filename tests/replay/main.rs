//! Captures and images in, `render` and `compare` out.

#[path = "../support/mod.rs"]
mod support;

mod compare;
mod digests;
mod format;
#[cfg(unix)]
mod hostile;
mod images;
#[cfg(target_os = "linux")]
mod limits;
mod refusals;
mod render;
mod terminal;
mod variants;

use std::io::Write;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}
