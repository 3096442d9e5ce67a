//! Moves one stored sample of each of a batch's pixels between a surface and lanes.

use crate::fixed::Lanes;
use crate::memory::Window;
use crate::pipeline::batch::Batch;
use crate::pipeline::numbers::Numbers;
use crate::pipeline::probe::{Probe, ROW_LANES};
use crate::pipeline::raster::Block;
use crate::state::AntiAliasing;

/// New words, and the bits of each that are to be written.
#[derive(Default)]
pub struct Updates {
    pub words: Lanes<u32>,
    pub masks: Lanes<u32>,
}

impl Updates {
    #[inline(always)]
    fn by_block(&self) -> impl Iterator<Item = (&BlockWords, &BlockWords)> {
        by_block(&self.words).iter().zip(by_block(&self.masks))
    }

    /// What a lane's stored word becomes.
    pub fn applied(&self, lane: usize, stored: u32) -> u32 {
        stored & !self.masks[lane] | self.words[lane] & self.masks[lane]
    }
}

/// One stored sample of each pixel of some blocks.
#[derive(Clone, Copy)]
pub struct Samples<'a> {
    pub blocks: &'a [Block],
    pub layout: AntiAliasing,
    pub sample: usize,
}

impl Samples<'_> {
    /// Where a row of a block starts in the image of samples.
    /// Measured (Antialiasing_tests): they lie in reading order.
    #[inline(always)]
    fn start(self, block: &Block, row: usize) -> (u32, u32) {
        let (across, down) = self.layout.grid();
        let (right, below) = (self.sample as u32 % across, self.sample as u32 / across);
        (block.x as u32 * across + right, (block.y as u32 + row as u32) * down + below)
    }

    pub fn read<D: Numbers>(self, batch: Batch<D, impl Probe>, mut window: Window<'_>, out: &mut Lanes<u32>) {
        let done =
            self.read_rows::<D, 4>(batch, &mut window, out) + self.read_rows::<D, 2>(batch, &mut window, out);
        for (block, words) in self.blocks.iter().zip(by_block_mut(out)).skip(done) {
            for (row, words) in words.iter_mut().enumerate() {
                let (x, y) = self.start(block, row);
                window.read(x, y, self.layout.grid().0, words);
            }
        }
    }

    pub fn write<D: Numbers>(self, batch: Batch<D, impl Probe>, mut window: Window<'_>, updates: &Updates) {
        let done = self.write_rows::<D, 4>(batch, &mut window, updates)
            + self.write_rows::<D, 2>(batch, &mut window, updates);
        for (block, (words, masks)) in self.blocks.iter().zip(updates.by_block()).skip(done) {
            for row in 0..2 {
                let (x, y) = self.start(block, row);
                window.write(x, y, self.layout.grid().0, &words[row], &masks[row]);
            }
        }
    }

    /// Reads whole rows of blocks for as long as that can be done, and counts the blocks.
    #[inline(always)]
    fn read_rows<D: Numbers, const BYTES: usize>(
        self,
        batch: Batch<D, impl Probe>,
        window: &mut Window<'_>,
        out: &mut Lanes<u32>,
    ) -> usize {
        let Some(mut rows) = window.rows::<BYTES>().filter(|_| self.layout == AntiAliasing::Center1) else {
            return 0;
        };
        batch.vectorised(
            out,
            #[inline(always)]
            move |out| {
                for (done, (block, [top, bottom])) in self.blocks.iter().zip(by_block_mut(out)).enumerate() {
                    let (x, y) = (block.x as u32, block.y as u32);
                    if rows.read(x, y, top).is_none() || rows.read(x, y + 1, bottom).is_none() {
                        return done;
                    }
                }
                self.blocks.len()
            },
        )
    }

    /// The same, for writing. A row may be written twice, to the same effect.
    #[inline(always)]
    fn write_rows<D: Numbers, const BYTES: usize>(
        self,
        batch: Batch<D, impl Probe>,
        window: &mut Window<'_>,
        updates: &Updates,
    ) -> usize {
        let Some(mut rows) = window.rows::<BYTES>().filter(|_| self.layout == AntiAliasing::Center1) else {
            return 0;
        };
        batch.vectorised(
            &mut rows,
            #[inline(always)]
            move |rows| {
                for (done, (block, (words, masks))) in self.blocks.iter().zip(updates.by_block()).enumerate()
                {
                    let (x, y) = (block.x as u32, block.y as u32);
                    if rows.write(x, y, &words[0], &masks[0]).is_none()
                        || rows.write(x, y + 1, &words[1], &masks[1]).is_none()
                    {
                        return done;
                    }
                }
                self.blocks.len()
            },
        )
    }
}

/// A block's top and bottom rows.
type BlockWords = [[u32; ROW_LANES]; 2];

#[inline(always)]
fn by_block(lanes: &Lanes<u32>) -> &[BlockWords] {
    lanes.as_chunks().0.as_chunks().0
}

#[inline(always)]
fn by_block_mut(lanes: &mut Lanes<u32>) -> &mut [BlockWords] {
    lanes.as_chunks_mut().0.as_chunks_mut().0
}
