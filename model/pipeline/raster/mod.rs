//! The rasteriser: which samples a figure covers, in blocks of four 2x2 quads.
//!
//! Assumed: the order of traversal. No picture depends on it.

mod fragments;
mod mask;
mod samples;

use std::ops::Range;

pub use fragments::{Block, Fragments, Positions};
pub use mask::{BlockMask, SampleMasks, WindowTest};
pub use samples::{Offset, Pattern};

use super::figure::{Figure, Kind, SUBPIXELS};
use super::probe::ROW_LANES;
use crate::state::{Area, State};

/// Pixels across a block.
pub const BLOCK_WIDTH: i32 = ROW_LANES as i32;

/// Pixels across a tile. A compact batch spans few texels, and its weights vary little.
const TILE_WIDTH: i32 = 4 * BLOCK_WIDTH;

/// Walks one figure.
pub struct Rasteriser<'a> {
    figure: &'a Figure,
    /// The samples that are tested.
    pattern: Pattern,
    /// The samples of a block that is wholly covered.
    whole: SampleMasks,
    window: Option<&'a WindowTest>,
    stipple: Option<&'a [u32; 32]>,
}

impl<'a> Rasteriser<'a> {
    pub fn new(figure: &'a Figure, state: &'a State, window: &'a WindowTest) -> Self {
        // Measured (Stipple_tests): only filled polygons are stippled.
        let stippled = state.raster.stipple && matches!(figure.kind, Kind::Triangle);
        let pattern = if figure.smooth { Pattern::SMOOTHING } else { Pattern::stored(figure, state) };
        let whole = (0..pattern.offsets().len())
            .fold(SampleMasks::default(), |masks, sample| masks.with(sample, BlockMask::ALL));
        Self {
            figure,
            pattern,
            whole,
            window: Some(window).filter(|window| !window.passes_all(&figure.bounds)),
            stipple: stippled.then_some(&state.raster.stipple_pattern),
        }
    }

    /// The pixels of `columns` in `row` whose sample at `offset` is covered.
    #[inline(always)]
    pub fn span(figure: &Figure, columns: Range<i32>, row: i32, [x, y]: Offset) -> Range<i32> {
        let y = f64::from(row) * SUBPIXELS + f64::from(y);
        figure.sides.iter().fold(columns, |columns, side| side.narrow(columns, x.into(), y))
    }

    /// Emits each block in which a sample of `area` is covered, in tiles that are `PAIRS` blocks tall.
    #[inline(always)]
    pub fn walk<const PAIRS: usize>(&self, area: &Area, mut emit: impl FnMut(Block)) {
        let mut pairs = [const { RowPair::EMPTY }; PAIRS];
        for top in (area.y.start & !1..area.y.end).step_by(2 * PAIRS) {
            let (mut left, mut right) = (i32::MAX, 0);
            let pairs = &mut pairs[..PAIRS.min((area.y.end - top + 1) as usize / 2)];
            for (pair, y) in pairs.iter_mut().zip((top..).step_by(2)) {
                self.cross(area, y, pair);
                (left, right) = (left.min(pair.any.start), right.max(pair.any.end));
            }
            for tile in (left & -TILE_WIDTH..right).step_by(TILE_WIDTH as usize) {
                for (pair, y) in pairs.iter().zip((top..).step_by(2)) {
                    let (mut x, end) =
                        (tile.max(pair.any.start & -BLOCK_WIDTH), pair.any.end.min(tile + TILE_WIDTH));
                    while x < end {
                        let block = self.block(x, y, pair);
                        if !block.covered.is_empty() {
                            emit(block);
                        }
                        x += BLOCK_WIDTH;
                    }
                }
            }
        }
    }

    /// Finds where the figure crosses rows `y` and `y + 1`.
    #[inline(always)]
    fn cross(&self, area: &Area, y: i32, RowPair { spans, any, all }: &mut RowPair) {
        (*any, *all) = (RowPair::EMPTY.any, area.x.clone());
        for (spans, &offset) in spans.iter_mut().zip(self.pattern.offsets()) {
            for (span, row) in spans.iter_mut().zip(y..) {
                *span = if area.y.contains(&row) {
                    Self::span(self.figure, area.x.clone(), row, offset)
                } else {
                    0..0
                };
                *all = all.start.max(span.start)..all.end.min(span.end);
                if span.start < span.end {
                    *any = any.start.min(span.start)..any.end.max(span.end);
                }
            }
        }
    }

    #[inline(always)]
    fn block(&self, x: i32, y: i32, pair: &RowPair) -> Block {
        let (mut samples, mut covered) = (self.whole, BlockMask::ALL);
        if x < pair.all.start || pair.all.end < x + BLOCK_WIDTH {
            (samples, covered) = Default::default();
            for (sample, spans) in pair.spans.iter().enumerate().take(self.pattern.offsets().len()) {
                let mask = BlockMask::of_spans(x, spans);
                samples = samples.with(sample, mask);
                covered |= mask;
            }
        }
        let in_window = self.window.map_or(BlockMask::ALL, |window| window.mask(x, y));
        let in_stipple = self.stipple.map_or(BlockMask::ALL, |rows| BlockMask::of_stipple(rows, x, y));
        Block { x, y, samples, covered, in_window, in_stipple }
    }
}

/// The covered columns of two rows.
struct RowPair {
    /// For each sample, in each row.
    spans: [[Range<i32>; 2]; Pattern::MOST],
    /// Around those in which any sample is covered.
    any: Range<i32>,
    /// Those in which all are.
    all: Range<i32>,
}

impl RowPair {
    const EMPTY: Self = Self {
        spans: [const { [0..0, 0..0] }; Pattern::MOST],
        any: Range { start: i32::MAX, end: 0 },
        all: 0..0,
    };
}
