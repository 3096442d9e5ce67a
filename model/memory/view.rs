//! Memory seen as a picture.

use serde::{Deserialize, Serialize};

use super::texel::r5g6b5;
use super::{Memory, OutOfRange};

/// A picture of R, G, B, A bytes, top row first.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    width: u32,
    height: u32,
    pixels: Vec<[u8; 4]>,
}

impl Image {
    /// Wraps `pixels`, or gives `None` unless there are `width * height` of them.
    pub fn new(width: u32, height: u32, pixels: Vec<[u8; 4]>) -> Option<Self> {
        (pixels.len() as u64 == u64::from(width) * u64::from(height)).then_some(Self {
            width,
            height,
            pixels,
        })
    }

    /// A picture whose pixel at (x, y) is `pixel(x, y)`.
    pub fn from_fn(width: u32, height: u32, mut pixel: impl FnMut(u32, u32) -> [u8; 4]) -> Self {
        let mut pixels = Vec::with_capacity(width as usize * height as usize);
        for y in 0..height {
            pixels.extend((0..width).map(|x| pixel(x, y)));
        }
        Self { width, height, pixels }
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// Every pixel, row by row.
    pub fn pixels(&self) -> &[[u8; 4]] {
        &self.pixels
    }

    /// The pixel at (x, y), or `None` outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        (x < self.width && y < self.height)
            .then(|| self.pixels[y as usize * self.width as usize + x as usize])
    }
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Image({}x{})", self.width, self.height)
    }
}

/// How a [`SurfaceView`] reads each pixel, whatever the surface's own format was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ViewFormat {
    /// Four bytes: B, G, R, A.
    A8R8G8B8,
    /// Two bytes, widened by repeating each field's top bits. Alpha reads as 255.
    R5G6B5,
}

impl ViewFormat {
    /// Bytes per pixel.
    pub const fn bytes(self) -> u32 {
        match self {
            Self::A8R8G8B8 => 4,
            Self::R5G6B5 => 2,
        }
    }

    /// The bits of R, G, B and A that come from memory. Only they count in a comparison.
    pub const fn significant_bits(self) -> [u8; 4] {
        match self {
            Self::A8R8G8B8 => [0xff; 4],
            Self::R5G6B5 => [0xf8, 0xfc, 0xf8, 0],
        }
    }
}

/// A raw view of memory as rows of pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SurfaceView {
    /// The address of the top left pixel.
    pub address: u32,
    /// Bytes from one row to the next.
    pub pitch: u32,
    /// Pixels in a row.
    pub width: u16,
    /// Rows.
    pub height: u16,
    /// How each pixel is read.
    pub format: ViewFormat,
}

impl SurfaceView {
    /// A view of `width` by `height` pixels whose rows are `pitch` bytes apart.
    pub const fn new(address: u32, pitch: u32, width: u16, height: u16, format: ViewFormat) -> Self {
        Self { address, pitch, width, height, format }
    }

    pub(crate) fn read(&self, memory: &Memory) -> Result<Image, OutOfRange> {
        let (width, height) = (u32::from(self.width), u32::from(self.height));
        let row_bytes = width * self.format.bytes();
        // Rows may overlap, so the picture is held to the size of memory as well as the span.
        Memory::range(0, u64::from(row_bytes) * u64::from(height))?;
        let span = u64::from(self.pitch) * u64::from(height.saturating_sub(1)) + u64::from(row_bytes);
        let bytes = &memory.bytes()[Memory::range(self.address, span)?];

        let mut pixels = Vec::with_capacity((width * height) as usize);
        for y in 0..height {
            let row = &bytes[(y * self.pitch) as usize..][..row_bytes as usize];
            match self.format {
                ViewFormat::A8R8G8B8 => {
                    pixels.extend(row.as_chunks().0.iter().map(|&[b, g, r, a]| [r, g, b, a]))
                }
                ViewFormat::R5G6B5 => pixels.extend(
                    row.as_chunks().0.iter().map(|&pair| r5g6b5(u16::from_le_bytes(pair).into()).rgba()),
                ),
            }
        }
        Ok(Image { width, height, pixels })
    }
}
