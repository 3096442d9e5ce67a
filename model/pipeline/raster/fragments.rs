//! A batch's pixels: where they are, and which of their samples still live.

use std::hint::black_box;

use arrayvec::ArrayVec;

use super::{BLOCK_WIDTH, BlockMask, Offset, SampleMasks, TILE_WIDTH};
use crate::fixed::{BLOCK_LANES, BLOCKS, Lanes};
use crate::pipeline::batch::{Batch, each_lane};
use crate::pipeline::figure::{Edge, Figure, SUBPIXELS};
use crate::pipeline::numbers::Numbers;
use crate::pipeline::probe::{Fate, Probe, ROW_LANES};
use crate::state::Area;

/// The most samples that a surface stores for a pixel.
const MOST_SAMPLES: usize = 4;

/// 8x2 pixels, as the rasteriser emits them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Block {
    /// The top left pixel.
    pub x: i32,
    pub y: i32,
    /// The pixels in which each tested sample is covered.
    pub samples: SampleMasks,
    /// The pixels in which any is.
    pub covered: BlockMask,
    pub in_window: BlockMask,
    pub in_stipple: BlockMask,
}

impl Block {
    #[inline(always)]
    pub fn has_live_pixel(&self) -> bool {
        !(self.covered & self.in_window & self.in_stipple).is_empty()
    }

    /// Whether it is wholly covered, and in another tile than the block before it.
    #[inline(always)]
    pub fn opens_inner_tile(&self, before: &Self) -> bool {
        self.x & -TILE_WIDTH != before.x & -TILE_WIDTH && self.covered == BlockMask::ALL
    }

    #[inline(always)]
    fn fates(&self, covered: BlockMask, fates: &mut [Fate; BLOCK_LANES]) {
        if covered & self.in_window & self.in_stipple == BlockMask::ALL {
            return fates.fill(Fate::Alive);
        }
        for (lane, fate) in fates.iter_mut().enumerate() {
            *fate = Fate::Alive
                .unless(covered.has(lane), Fate::Uncovered)
                .unless(self.in_window.has(lane), Fate::WindowClip)
                .unless(self.in_stipple.has(lane), Fate::Stipple);
        }
    }
}

/// Each lane's sample position, in sixteenths of a pixel.
#[derive(Default)]
pub struct Positions {
    x: Lanes<f32>,
    y: Lanes<f32>,
    /// A box around the blocks.
    pub area: Area,
}

impl Positions {
    #[inline(always)]
    pub fn evaluate(&self, edge: &Edge, lane: usize) -> f64 {
        edge.at(self.x[lane].into(), self.y[lane].into())
    }

    /// The edge functions of a figure's three weights.
    #[inline(always)]
    pub fn edges(&self, figure: &Figure, lane: usize) -> [f64; 3] {
        figure.edges_at(self.x[lane].into(), self.y[lane].into())
    }
}

/// The pixels of one batch.
#[derive(Default)]
pub struct Fragments {
    pub blocks: ArrayVec<Block, BLOCKS>,
    /// How many samples the surface stores.
    samples: usize,
    fates: [Lanes<Fate>; MOST_SAMPLES],
}

impl Fragments {
    /// Gives each stored sample its first fate. Unless they are covered `apart`, a pixel's samples share one.
    pub fn admit<D: Numbers>(&mut self, batch: Batch<D, impl Probe>, samples: usize, apart: bool) {
        self.samples = samples;
        for (sample, fates) in self.fates[..samples].iter_mut().enumerate() {
            let blocks = &self.blocks;
            batch.vectorised(
                fates,
                #[inline(always)]
                |fates| {
                    for (block, fates) in blocks.iter().zip(fates.as_chunks_mut().0) {
                        block.fates(if apart { block.samples.of(sample) } else { block.covered }, fates);
                    }
                },
            );
        }
    }

    /// Where each lane's sample at `offset` is.
    pub fn locate<D: Numbers>(
        &self,
        batch: Batch<D, impl Probe>,
        [right, down]: Offset,
        out: &mut Positions,
    ) {
        const PIXEL: f32 = SUBPIXELS as f32;
        let blocks = &self.blocks[..];
        batch.vectorised(
            out,
            #[inline(always)]
            move |Positions { x: xs, y: ys, area }| {
                let (mut least, mut most) = ([i32::MAX; 2], [0; 2]);
                let lanes =
                    xs.as_chunks_mut::<BLOCK_LANES>().0.iter_mut().zip(ys.as_chunks_mut::<BLOCK_LANES>().0);
                for (block, (xs, ys)) in blocks.iter().zip(lanes) {
                    // Hiding the block keeps the compiler from vectorising across blocks, with scatters.
                    let &Block { x, y, .. } = black_box(block);
                    (least, most) = ([least[0].min(x), least[1].min(y)], [most[0].max(x), most[1].max(y)]);
                    let (x, y) = (x as f32 * PIXEL + f32::from(right), y as f32 * PIXEL + f32::from(down));
                    for lane in 0..BLOCK_LANES {
                        xs[lane] = x + (lane % ROW_LANES) as f32 * PIXEL;
                        ys[lane] = y + (lane / ROW_LANES) as f32 * PIXEL;
                    }
                }
                *area = Area { x: least[0]..most[0] + BLOCK_WIDTH, y: least[1]..most[1] + 2 };
            },
        );
    }

    /// The fates of each stored sample.
    pub fn samples(&self) -> &[Lanes<Fate>] {
        &self.fates[..self.samples]
    }

    pub fn samples_mut(&mut self) -> &mut [Lanes<Fate>] {
        &mut self.fates[..self.samples]
    }

    /// The blocks, and the fates of one stored sample.
    pub fn sample_mut(&mut self, sample: usize) -> (&[Block], &mut Lanes<Fate>) {
        (&self.blocks, &mut self.fates[sample])
    }

    /// Drops every sample of the pixels that do not pass.
    #[inline(always)]
    pub fn test<D: Numbers>(
        &mut self,
        batch: Batch<D, impl Probe>,
        failure: Fate,
        passes: impl Fn(usize) -> bool + Copy,
    ) {
        for fates in self.samples_mut() {
            each_lane!(batch, fates, |fates, lane, _| fates[lane] =
                fates[lane].unless(passes(lane), failure));
        }
    }

    pub fn any_alive(&self) -> bool {
        let blocks =
            self.samples().iter().flat_map(|fates| &fates.as_chunks::<BLOCK_LANES>().0[..self.blocks.len()]);
        { blocks }.any(|fates| fates.iter().fold(false, |any, &fate| any | (fate == Fate::Alive)))
    }
}
