//! Sets of a block's pixels, and the two tests that depend only on where a pixel is.

use std::ops::{BitAnd, BitOrAssign, Range};

use arrayvec::ArrayVec;

use super::BLOCK_WIDTH;
use crate::fixed::BLOCK_LANES;
use crate::state::{Area, WindowClip};

/// A bit for each lane of a block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BlockMask(u16);

impl BlockMask {
    pub const ALL: Self = Self(u16::MAX);

    /// The pixels of the block at column `x` that lie in its two rows' spans.
    #[inline(always)]
    pub fn of_spans(x: i32, [top, bottom]: &[Range<i32>; 2]) -> Self {
        let left_of = |column: i32| (1u16 << (column - x).clamp(0, BLOCK_WIDTH)) - 1;
        let row = |span: &Range<i32>| left_of(span.end) & !left_of(span.start);
        Self(row(top) | row(bottom) << BLOCK_WIDTH)
    }

    /// Measured (Stipple_tests): the pattern's last word is the top row, and each byte's top bit is its left
    /// pixel.
    pub fn of_stipple(pattern: &[u32; 32], x: i32, y: i32) -> Self {
        let row = |y: i32| pattern[31 - y as usize % 32].to_le_bytes()[x as usize / 8 % 4].reverse_bits();
        Self(u16::from_le_bytes([row(y), row(y + 1)]))
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub fn has(self, lane: usize) -> bool {
        self.0 >> lane & 1 == 1
    }
}

impl BitAnd for BlockMask {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOrAssign for BlockMask {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// A [`BlockMask`] for each of up to eight samples.
#[derive(Clone, Copy, Debug, Default)]
pub struct SampleMasks(u128);

impl SampleMasks {
    #[inline(always)]
    pub fn with(self, sample: usize, mask: BlockMask) -> Self {
        Self(self.0 | u128::from(mask.0) << (BLOCK_LANES * sample))
    }

    #[inline(always)]
    pub fn of(self, sample: usize) -> BlockMask {
        BlockMask((self.0 >> (BLOCK_LANES * sample)) as u16)
    }

    /// How many of the masks have a lane.
    pub fn count(self, lane: usize) -> u8 {
        const FIRST_LANES: u128 = u128::MAX / u16::MAX as u128;
        (self.0 >> lane & FIRST_LANES).count_ones() as u8
    }
}

/// The window clip.
/// Measured (Window_clip): a pixel passes if it is in any rectangle, or if excluding, in none.
#[derive(Clone, Debug)]
pub struct WindowTest {
    excludes: bool,
    rectangles: ArrayVec<Area, { WindowClip::SLOTS }>,
}

impl WindowTest {
    pub fn new(clip: &WindowClip) -> Self {
        let distinct = clip.rectangles.chunk_by(|a, b| a == b).map(|same| same[0].area());
        Self { excludes: clip.excludes, rectangles: distinct.collect() }
    }

    /// Whether it is plain that no pixel of `area` is clipped.
    pub fn passes_all(&self, area: &Area) -> bool {
        !self.excludes && self.rectangles.iter().any(|rectangle| rectangle.intersection(area) == *area)
    }

    pub fn passes(&self, x: i32, y: i32) -> bool {
        self.rectangles.iter().any(|rectangle| rectangle.contains(x, y)) != self.excludes
    }

    /// The pixels that pass, of the block at (x, y).
    pub fn mask(&self, x: i32, y: i32) -> BlockMask {
        let mut inside = BlockMask::default();
        for rectangle in &self.rectangles {
            let span = |row| if rectangle.y.contains(&row) { rectangle.x.clone() } else { 0..0 };
            inside |= BlockMask::of_spans(x, &[span(y), span(y + 1)]);
        }
        if self.excludes { BlockMask(!inside.0) } else { inside }
    }
}
