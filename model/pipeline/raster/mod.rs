//! The rasteriser: which samples a figure covers, in blocks of four 2x2 quads.
//!
//! Assumed: the order of traversal. No picture depends on it.

mod fragments;
mod mask;
mod samples;

use std::ops::Range;

pub use fragments::{Block, Fragments, Positions};
pub use mask::{BlockMask, WindowTest};
pub use samples::{Offset, Pattern};

use super::figure::{Figure, Kind, SUBPIXELS};
use crate::state::{Area, State};

/// Pixels across a block.
pub const BLOCK_WIDTH: i32 = 8;

/// Walks one figure.
pub struct Rasteriser<'a> {
    figure: &'a Figure,
    /// The samples that are tested.
    pattern: Pattern,
 /// A block that is wholly covered.
 inner: Block,
    window: Option<&'a WindowTest>,
    stipple: Option<&'a [u32; 32]>,
}

impl<'a> Rasteriser<'a> {
    pub fn new(figure: &'a Figure, state: &'a State, window: &'a WindowTest) -> Self {
        // Measured (Stipple_tests): only filled polygons are stippled.
        let stippled = state.raster.stipple && matches!(figure.kind, Kind::Triangle);
        let pattern = if figure.smooth { Pattern::SMOOTHING } else { Pattern::stored(figure, state) };
        let mut inner = Block { covered: BlockMask::ALL, ..Block::default() };
        inner.samples[..pattern.offsets().len()].fill(BlockMask::ALL);
        Self { figure, pattern, inner,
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

    /// Emits each block in which a sample of `area` is covered, row by row.
    #[inline(always)]
    pub fn walk(&self, area: &Area, mut emit: impl FnMut(&Block)) {
        let offsets = self.pattern.offsets();
        let mut spans = [const { [0..0, 0..0] }; Pattern::MOST];
        for y in (area.y.start & !1..area.y.end).step_by(2) {
            // The columns in which any sample is covered, and those in which all are.
 let (mut left, mut right, mut inner) = (i32::MAX, i32::MIN, area.x.clone());
            for (spans, &offset) in spans.iter_mut().zip(offsets) {
                for (span, row) in spans.iter_mut().zip(y..) {
                    let columns = if area.y.contains(&row) { area.x.clone() } else { 0..0 };
                    *span = Self::span(self.figure, columns, row, offset);
                    inner = inner.start.max(span.start)..inner.end.min(span.end);
 if span.start < span.end {
                        (left, right) = (left.min(span.start), right.max(span.end));
                    }
                }
            }
            for x in (left & -BLOCK_WIDTH..right).step_by(BLOCK_WIDTH as usize) {
                let mut block = Block { x, y, ..self.inner };
                if x < inner.start || inner.end < x + BLOCK_WIDTH {
                    block.covered = BlockMask::default();
                    for (mask, spans) in block.samples.iter_mut().zip(&spans[..offsets.len()]) {
                        *mask = BlockMask::of_spans(x, spans);
                        block.covered |= *mask;
                    }
                }
                if !block.covered.is_empty() {
                    block.in_window = self.window.map_or(BlockMask::ALL, |window| window.mask(x, y));
                    block.in_stipple =
                        self.stipple.map_or(BlockMask::ALL, |rows| BlockMask::of_stipple(rows, x, y));
                    emit(&block);
                }
            }
        }
    }
}
