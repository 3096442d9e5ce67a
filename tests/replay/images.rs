//! An image means the same however it was saved. The files are built here, byte by byte.

use std::io::Write;

use dx8pipe::Image;
use dx8pipe::input::{encode_png, read_image};

use crate::support::Scratch;
use crate::support::captures::pattern;

/// An odd width, so that rows need padding.
const WIDTH: u32 = 5;
const HEIGHT: u32 = 3;

fn read(bytes: &[u8]) -> Result<Vec<[u8; 4]>, String> {
    let scratch = Scratch::new();
    let image = read_image(&scratch.write("image.dat", bytes)).map_err(|error| error.to_string())?;
    Ok(image.pixels().to_vec())
}

fn sample(pixel: impl Fn([u8; 4]) -> [u8; 4]) -> Result<Vec<[u8; 4]>, String> {
    Ok(pattern(WIDTH, HEIGHT).pixels().iter().copied().map(pixel).collect())
}

fn opaque([r, g, b, _]: [u8; 4]) -> [u8; 4] {
    [r, g, b, 255]
}

/// A PNG of unfiltered `rows`, with `chunks` before them.
pub fn png(
    [width, height]: [u32; 2],
    kind: [u8; 3],
    chunks: &[(&[u8; 4], &[u8])],
    rows: &[Vec<u8>],
) -> Vec<u8> {
    let [depth, colour_type, interlace] = kind;
    let header =
        [&width.to_be_bytes()[..], &height.to_be_bytes(), &[depth, colour_type, 0, 0, interlace]].concat();
    let mut data = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    rows.iter().for_each(|row| data.write_all(&[&[0], &row[..]].concat()).unwrap());
    let data = data.finish().unwrap();

    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, contents) in [&[(b"IHDR", &header[..])], chunks, &[(b"IDAT", &data), (b"IEND", &[])]].concat()
    {
        let body = [name, contents].concat();
        let mut crc = flate2::Crc::new();
        crc.update(&body);
        file.extend([&(contents.len() as u32).to_be_bytes()[..], &body, &crc.sum().to_be_bytes()].concat());
    }
    file
}

fn rows(image: &Image, bytes: impl Fn([u8; 4]) -> Vec<u8>) -> Vec<Vec<u8>> {
    image
        .pixels()
        .chunks(image.width() as usize)
        .map(|row| row.iter().copied().flat_map(&bytes).collect())
        .collect()
}

fn bgra_rows(image: &Image, bits: u8, top_down: bool) -> Vec<Vec<u8>> {
    let mut rows = rows(image, |[r, g, b, a]| [b, g, r, a][..usize::from(bits / 8)].to_vec());
    if !top_down {
        rows.reverse();
    }
    rows
}

pub fn bmp(image: &Image, bits: u8, top_down: bool) -> Vec<u8> {
    let height = if top_down { image.height().wrapping_neg() } else { image.height() };
    let header = [0, 0, 54, 40, image.width(), height, u32::from(bits) << 16 | 1, 0, 0, 0, 0, 0, 0];
    let mut file = [b"BM", header.map(u32::to_le_bytes).as_flattened()].concat();
    for mut row in bgra_rows(image, bits, top_down) {
        row.resize(row.len().next_multiple_of(4), 0);
        file.extend(row);
    }
    file
}

pub fn tga(image: &Image, bits: u8, top_down: bool, run_length: bool) -> Vec<u8> {
    let mut file = vec![2, 0, if run_length { 10 } else { 2 }, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    file.extend([image.width(), image.height()].map(|side| (side as u16).to_le_bytes()).as_flattened());
    file.extend([bits, u8::from(top_down) << 5 | (bits - 24), b'i', b'd']);
    for row in bgra_rows(image, bits, top_down) {
        file.extend(run_length.then_some(image.width() as u8 - 1).into_iter().chain(row));
    }
    file
}

#[test]
fn png_of_any_colour_type_and_depth() {
    let image = pattern(WIDTH, HEIGHT);
    let gamma = (b"gAMA", &100_000_u32.to_be_bytes()[..]);
    let saved = |depth, colour_type, bytes: &dyn Fn([u8; 4]) -> Vec<u8>| {
        read(&png([WIDTH, HEIGHT], [depth, colour_type, 0], &[gamma], &rows(&image, bytes)))
    };
    assert_eq!(read(&encode_png(&image)), sample(|pixel| pixel));
    assert_eq!(saved(8, 2, &|pixel| pixel[..3].to_vec()), sample(opaque));
    assert_eq!(saved(16, 6, &|pixel| pixel.map(|level| [level; 2]).concat()), sample(|pixel| pixel));
    assert_eq!(saved(8, 0, &|[r, ..]| vec![r]), sample(|[r, ..]| [r, r, r, 255]));
    assert_eq!(saved(16, 4, &|[r, .., a]| vec![r, r, a, a]), sample(|[r, .., a]| [r, r, r, a]));
    assert_eq!(read(&png([2, 1], [1, 0, 0], &[], &[vec![0x80]])), Ok(vec![[255; 4], [0, 0, 0, 255]]));
}

#[test]
fn png_with_a_palette_and_its_alpha() {
    let chunks = [(b"PLTE", &[1, 2, 3, 4, 5, 6][..]), (b"tRNS", &[7][..])];
    assert_eq!(read(&png([2, 1], [4, 3, 0], &chunks, &[vec![0x10]])), Ok(vec![[4, 5, 6, 255], [1, 2, 3, 7]]));
}

#[test]
fn png_that_is_interlaced() {
    const PASSES: [[usize; 4]; 7] =
        [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];
    let image = pattern(WIDTH, HEIGHT);
    let pass = |[x, y, across, down]: [usize; 4]| {
        let rows = image.pixels().chunks(WIDTH as usize).skip(y).step_by(down);
        rows.map(move |row| row.iter().skip(x).step_by(across).flatten().copied().collect())
    };
    let rows: Vec<Vec<u8>> = PASSES.into_iter().flat_map(pass).collect();
    assert_eq!(read(&png([WIDTH, HEIGHT], [8, 6, 1], &[], &rows)), sample(|pixel| pixel));
}

#[test]
fn bmp_and_tga_in_either_row_order() {
    let image = pattern(WIDTH, HEIGHT);
    for top_down in [false, true] {
        assert_eq!(read(&bmp(&image, 24, top_down)), sample(opaque));
        assert_eq!(read(&bmp(&image, 32, top_down)), sample(|pixel| pixel));
        for run_length in [false, true] {
            assert_eq!(read(&tga(&image, 24, top_down, run_length)), sample(opaque));
            assert_eq!(read(&tga(&image, 32, top_down, run_length)), sample(|pixel| pixel));
        }
    }
}

#[test]
fn bmp_whose_fourth_byte_is_only_padding() {
    let padded = Image::new(WIDTH, HEIGHT, sample(|[r, g, b, _]| [r, g, b, 0]).unwrap()).unwrap();
    assert_eq!(read(&bmp(&padded, 32, false)), sample(opaque));
}

#[test]
fn tga_that_does_not_declare_its_alpha_bits() {
    let mut file = tga(&pattern(WIDTH, HEIGHT), 32, false, false);
    file[17] = 0;
    assert_eq!(read(&file), sample(|pixel| pixel));
}

#[test]
fn a_file_that_cannot_be_read_is_named_for_what_it_is() {
    let image = pattern(WIDTH, HEIGHT);
    let cut = |file: Vec<u8>| file[..file.len() * 2 / 3].to_vec();
    let files = [
        (cut(encode_png(&image)), "PNG data is damaged"),
        (cut(bmp(&image, 24, false)), "BMP data is damaged"),
        (cut(tga(&image, 32, false, false)), "TGA data is damaged"),
        (b"\xff\xd8\xff\xe0".to_vec(), "JPEG"),
        (b"version https://git-lfs.github.com/spec/v1".to_vec(), "git lfs pull"),
        (Vec::new(), "empty"),
    ];
    for (file, cause) in files {
        let message = read(&file).unwrap_err();
        assert!(message.contains("image.dat") && message.contains(cause), "{message}");
    }
}
