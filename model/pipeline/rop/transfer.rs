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
    /// Where each half block starts in the image of samples. Measured (Antialiasing_tests): they lie in reading order.
    #[inline(always)]
    fn rows(self) -> impl Iterator<Item = [(u32, u32); 2]> {
        let (across, down) = self.layout.grid();
        let (right, below) = (self.sample as u32 % across, self.sample as u32 / across);
        self.blocks.iter().map(move |block| {
            let (x, y) = (block.x as u32 * across + right, block.y as u32 * down + below);
            [(x, y), (x, y + down)]
        })
    }

    pub fn read<D: Numbers>(self, batch: Batch<D, impl Probe>, mut window: Window<'_>, out: &mut Lanes<u32>) {
        let step = self.layout.grid().0;
        batch.vectorised(
            out,
            #[inline(always)]
            |out| {
                for (rows, out) in self.rows().zip(out.as_chunks_mut::<ROW_LANES>().0.as_chunks_mut::<2>().0)
                {
                    for ((x, y), out) in rows.into_iter().zip(out) {
                        window.read(x, y, step, out);
                    }
                }
            },
        );
    }

    pub fn write<D: Numbers>(self, batch: Batch<D, impl Probe>, mut window: Window<'_>, updates: &Updates) {
        let step = self.layout.grid().0;
        let [words, masks] = [&updates.words, &updates.masks].map(|lanes| lanes.as_chunks::<ROW_LANES>().0);
        batch.vectorised(
            &mut window,
            #[inline(always)]
            |window| {
                for (rows, (words, masks)) in
                    self.rows().zip(words.as_chunks::<2>().0.iter().zip(masks.as_chunks::<2>().0))
                {
                    for (row, (x, y)) in rows.into_iter().enumerate() {
                        window.write(x, y, step, &words[row], &masks[row]);
                    }
                }
            },
        );
    }
}
