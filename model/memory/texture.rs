//! Where a texture's texels lie: mip chains, cube faces, stored borders and DXT blocks.

use std::sync::OnceLock;

use arrayvec::ArrayVec;

use super::{DxtDecoder, Extent, MEMORY_SIZE, Memory, Swizzle, dxt, texel};
use crate::fixed::Argb;
use crate::state::{BorderSource, TexelFormat, TextureImage};

/// How many texels of a stored border lie before texel 0, and after the last.
pub const STORED_BORDER: i32 = 4;
/// log2 of the longest legal side. Longer ones are held to it.
const LARGEST: u8 = 12;
/// The most mip levels that a texture has.
pub const MOST_LEVELS: usize = LARGEST as usize + 1;
/// Cube faces start on multiples of this many bytes.
const FACE_ALIGNMENT: u64 = 128;

/// One mip level.
#[derive(Debug)]
struct Level {
    /// From the start of its face.
    offset: u32,
    size: [i32; 3],
    /// log2 of the size in memory, which takes in any stored border.
    stored_log_size: [u8; 3],
    swizzle: OnceLock<Swizzle>,
}

/// A texture's arrangement in memory. Documented (xemu); measured by Texture_cubemap and Texture_border.
#[derive(Debug)]
pub struct TextureLayout {
    image: TextureImage,
    levels: ArrayVec<Level, MOST_LEVELS>,
    face_bytes: u64,
    pub dxt: DxtDecoder,
}

impl TextureLayout {
    pub fn new(image: &TextureImage) -> Self {
        let mut layout =
            Self { image: *image, levels: ArrayVec::new(), face_bytes: 0, dxt: DxtDecoder::default() };
        if image.format.is_linear() {
            layout.lay_out_rows();
        } else {
            layout.lay_out_mip_chain();
        }
        layout.face_bytes = layout.face_bytes.next_multiple_of(FACE_ALIGNMENT);
        layout
    }

    fn lay_out_rows(&mut self) {
        let [width, height] = self.image.linear_size.map(|side| side.clamp(1, 1 << LARGEST));
        let height = if self.image.dimensions.axes() > 1 { height } else { 1 };
        let size = [width.into(), height.into(), 1];
        self.levels.push(Level { offset: 0, size, stored_log_size: [0; 3], swizzle: OnceLock::new() });
        // A row is rounded up to whole YUV pairs.
        let row_bytes = u32::from(width).next_multiple_of(2) * self.format().bits() / 8;
        self.face_bytes = u64::from(self.image.pitch) * u64::from(height - 1) + u64::from(row_bytes);
    }

    fn lay_out_mip_chain(&mut self) {
        let axes = self.image.dimensions.axes();
        let top = [0, 1, 2].map(|axis| if axis < axes { self.image.log_size[axis].min(LARGEST) } else { 0 });
        let longest = top.into_iter().max().unwrap_or(0);
        for level in 0..self.image.levels.clamp(1, longest + 1) {
            let log_size = top.map(|log| log.saturating_sub(level));
            let stored_log_size = [0, 1, 2]
                .map(|axis| if self.has_border(axis) { (log_size[axis] + 1).max(4) } else { log_size[axis] });
            self.levels.push(Level {
                offset: self.face_bytes as u32,
                size: log_size.map(|log| 1 << log),
                stored_log_size,
                swizzle: OnceLock::new(),
            });
            let smallest = if self.format().is_compressed() { 2 } else { 0 };
            let [x, y, z] = stored_log_size;
            self.face_bytes +=
                (u64::from(self.format().bits()) << (x.max(smallest) + y.max(smallest) + z)) / 8;
        }
    }

    pub fn format(&self) -> TexelFormat {
        self.image.format.texel()
    }

    pub fn levels(&self) -> usize {
        self.levels.len()
    }

    pub fn faces(&self) -> usize {
        if self.image.cube { 6 } else { 1 }
    }

    /// A level's width, height and depth, without any border.
    pub fn size(&self, level: usize) -> [i32; 3] {
        self.levels[level].size
    }

    /// Whether border texels are stored along an axis.
    pub fn has_border(&self, axis: usize) -> bool {
        self.image.border_source == BorderSource::Stored
            && !self.image.format.is_linear()
            && axis < self.image.dimensions.axes()
    }

    /// The memory that the texels and the palette take up.
    pub fn extents(&self) -> [Extent; 2] {
        let entries = if self.format() == TexelFormat::I8 { self.image.palette_length.entries() } else { 0 };
        [
            Extent::new(self.image.address, self.face_bytes * self.faces() as u64),
            Extent::new(self.image.palette_address, 4 * entries as u64),
        ]
    }

    /// Where a level of a face starts, from the start of the texture.
    #[inline]
    pub fn start(&self, level: usize, face: usize) -> u32 {
        (face as u32).wrapping_mul(self.face_bytes as u32).wrapping_add(self.levels[level].offset)
    }

    /// One coordinate's part in a texel's place. `at` counts from the first stored texel, border or not.
    #[inline]
    pub fn share(&self, level: usize, axis: usize, at: u32) -> Share {
        let (level, format) = (&self.levels[level], self.format());
        let bytes = if self.image.format.is_linear() {
            let paired = matches!(format, TexelFormat::Yuy2 | TexelFormat::Uyvy);
            [if paired { at & !1 } else { at } * (format.bits() / 8), at * u32::from(self.image.pitch), 0]
                [axis]
        } else if format.is_compressed() {
            // Blocks lie in rows. A volume's slices go four to a slab, interleaved block by block.
            let [across, down, depth] = level.stored_log_size.map(u32::from);
            let (row, slab) = (across.saturating_sub(2), down.saturating_sub(2));
            let block = (at / 4) << ([0, row, row + slab][axis] + depth.min(2));
            (block | if axis == 2 { at % 4 } else { 0 }).wrapping_mul(2 * format.bits())
        } else {
            let swizzle = level.swizzle.get_or_init(|| Swizzle::new(level.stored_log_size));
            swizzle.share(axis, at).wrapping_mul(format.bits() / 8)
        };
        Share { at, bytes }
    }

    /// The address of the bytes that hold a texel, or its DXT block.
    #[inline]
    pub fn address(&self, start: u32, shares: [Share; 3]) -> u32 {
        self.image.address.wrapping_add(offset(start, shares)) % MEMORY_SIZE
    }
}

/// A coordinate, and the bytes that it adds to a texel's address. In every layout the three axes add up.
#[derive(Clone, Copy, Debug)]
pub struct Share {
    at: u32,
    bytes: u32,
}

#[inline]
fn offset(start: u32, [x, y, z]: [Share; 3]) -> u32 {
    start.wrapping_add(x.bytes).wrapping_add(y.bytes).wrapping_add(z.bytes) % MEMORY_SIZE
}

/// A texture's bytes as they stood when a draw began.
///
/// Assumed: a draw does not see its own pixels through a texture. On the chip that depends on the cache.
#[derive(Debug)]
pub struct TextureSnapshot {
    pub layout: TextureLayout,
    texels: Vec<u8>,
    palette: Vec<u8>,
}

impl TextureSnapshot {
    pub fn new(layout: TextureLayout, memory: &Memory) -> Self {
        let [texels, palette] = layout.extents().map(|extent| memory.snapshot(extent));
        Self { layout, texels, palette }
    }

    /// A texel's four bytes, or a depth format's code.
    #[inline]
    pub fn texel(&self, start: u32, shares @ [x, y, _]: [Share; 3]) -> Argb {
        let offset = offset(start, shares) as usize;
        let format = self.layout.format();
        if format.is_compressed() {
            let halves =
                [offset, offset + 8].map(|offset| u64::from_le_bytes(bytes_at(&self.texels, offset)));
            return dxt::decode(self.layout.dxt, format, halves, x.at % 4, y.at % 4);
        }
        let texel = texel::decode(format, u32::from_le_bytes(bytes_at(&self.texels, offset)), x.at % 2 == 1);
        if format != TexelFormat::I8 {
            return texel;
        }
        // Assumed: an index beyond the palette's length wraps.
        Argb(u32::from_le_bytes(bytes_at(&self.palette, (4 * texel.0 as usize) & (self.palette.len() - 1))))
    }
}

/// `N` bytes, of which any past the end are zero.
#[inline]
fn bytes_at<const N: usize>(bytes: &[u8], offset: usize) -> [u8; N] {
    let rest = bytes.get(offset..).unwrap_or_default();
    rest.first_chunk().copied().unwrap_or_else(|| std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0)))
}
