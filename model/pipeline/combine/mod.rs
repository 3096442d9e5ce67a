//! The register combiners: up to eight general stages, then the final one.
//!
//! [`wiring`] states the connections and [`alu`] the arithmetic. A watched pixel goes through them directly.
//! Otherwise they are compiled once for the draw.

mod alu;
mod compiler;
mod pixel;
mod step;
mod wiring;

pub use alu::{CombinerAlu, Shift, Test};
use compiler::{Compiled, INPUT_SLOTS};
use pixel::Pixel;

use super::batch::Batch;
use super::numbers::Numbers;
use super::probe::Probe;
use crate::fixed::{Channel, Channels, Lanes};
use crate::state::{Combiners, Register};

/// The combiners' registers and temporaries: a plane of lanes for each channel of each.
pub struct Planes<D: Numbers>(Vec<Lanes<D::Signal>>);

impl<D: Numbers> Default for Planes<D> {
    fn default() -> Self {
        Self(vec![Lanes::default(); INPUT_SLOTS])
    }
}

impl<D: Numbers> Planes<D> {
    /// A register that another unit fills.
    pub fn register(&mut self, register: Register) -> &mut [Lanes<D::Signal>; 4] {
        &mut self.0.as_chunks_mut().0[register as usize]
    }
}

/// The combiner state of one draw.
#[derive(Clone, Debug)]
pub struct CombinerProgram {
    source: Source,
    compiled: Compiled,
}

/// All that a [`CombinerProgram`] is made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source {
    pub combiners: Combiners,
    pub fog_colour: [u8; 3],
    /// The channels of t0 to t3 that can be negative.
    pub signed: [Channels; 4],
}

impl CombinerProgram {
    pub fn new(source: Source) -> Self {
        Self { source, compiled: compiler::compile(&source.combiners, source.fog_colour, source.signed) }
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The channels of a register that the silicon's result depends on.
    pub fn reads(&self, register: Register) -> Channels {
        self.compiled.inputs[register as usize]
    }

    /// Each lane's R, G, B and A, in 0..=1. The registers do not survive.
    pub fn run<'a, D: CombinerAlu>(
        &self,
        batch: Batch<D, impl Probe>,
        planes: &'a mut Planes<D>,
    ) -> [&'a Lanes<D::Signal>; 4] {
        let planes = &mut planes.0;
        if batch.hurried() {
            planes.resize(planes.len().max(self.compiled.slots), Lanes::default());
            self.compiled
                .steps
                .iter()
                .for_each(|(operation, slot)| step::run(batch, operation, *slot, planes));
            return self.compiled.outputs.map(|slot| &planes[slot]);
        }
        // Nothing fills r0, so its planes can take the result.
        let outputs = Channel::ALL.map(|channel| 4 * Register::R0 as usize + channel as usize);
        for lane in 0..batch.lanes() {
            let mut pixel = Pixel { alu: batch.datapath, probe: batch.probe.lane(lane), planes, lane };
            let colour = wiring::combine(&mut pixel, &self.source.combiners, self.source.fog_colour);
            outputs.into_iter().zip(colour).for_each(|(slot, value)| planes[slot][lane] = value);
        }
        outputs.map(|slot| &planes[slot])
    }
}
