//! Up to 512 pixels of one primitive, which go through each unit together.

use super::numbers::Numbers;
use super::probe::{Part, Probe, Recorder, Unit, Value, Wire};
use crate::fixed::{BLOCK_LANES, BLOCKS, InstructionSet, Lanes};

/// What every unit is told about the pixels in flight.
#[derive(Clone, Copy)]
pub struct Batch<'a, D, P> {
    /// How many blocks of 8x2 lanes are in use.
    pub blocks: u8,
    pub datapath: D,
    pub probe: P,
    pub instructions: InstructionSet,
    /// Where samplers note their reads, if an observer wants them.
    pub traffic: Option<&'a Recorder>,
}

impl<D: Numbers, P: Probe> Batch<'_, D, P> {
    /// Whether units may take the short cuts that give the silicon's bits with less work.
    #[inline(always)]
    pub fn hurried(self) -> bool {
        D::SILICON && !P::WATCHING
    }

    #[inline(always)]
    pub fn lanes(self) -> usize {
        usize::from(self.blocks).min(BLOCKS) * BLOCK_LANES
    }

    /// The same batch, with the probe on `unit`.
    #[inline(always)]
    pub fn unit(self, unit: Unit) -> Self {
        Self { probe: self.probe.unit(unit), ..self }
    }

    /// The same batch, with the probe on one part of a wire.
    #[inline(always)]
    pub fn part(self, part: Part) -> Self {
        Self { probe: self.probe.part(part), ..self }
    }

    /// The same batch, with the probe ignoring the lanes for which `keep` is false.
    #[inline(always)]
    pub fn only(self, keep: impl Fn(usize) -> bool) -> Self {
        Self { probe: self.probe.only(keep), ..self }
    }

    /// Shows the probe each lane's value, if it is watching.
    #[inline(always)]
    pub fn show<T: Into<Value>>(self, wire: Wire, value: impl Fn(usize) -> T) {
        if P::WATCHING {
            (0..self.lanes()).for_each(|lane| self.probe.lane(lane).record(wire, || value(lane).into()));
        }
    }

    /// Runs `body`, which must be `#[inline(always)]`, with the widest instructions if the batch is hurried.
    #[inline(always)]
    pub fn vectorised<O: ?Sized, R>(self, out: &mut O, mut body: impl FnMut(&mut O) -> R) -> R {
        if const { D::SILICON && !P::WATCHING } { self.instructions.run(out, body) } else { body(out) }
    }

    /// Gives every lane the same value.
    #[inline(always)]
    pub fn splat<T: Copy>(self, out: &mut Lanes<T>, value: T) {
        let lanes = self.lanes();
        self.vectorised(
            out,
            #[inline(always)]
            move |out| out[..lanes].fill(value),
        );
    }

    #[inline(always)]
    pub fn copy<T: Copy>(self, from: &Lanes<T>, to: &mut Lanes<T>) {
        to[..self.lanes()].copy_from_slice(&from[..self.lanes()]);
    }
}

/// `each_lane!(batch, out, |out, lane, probe| ...)` runs the body on every lane, as a loop that compiles to
/// vector code.
///
/// The body may write only through `out`. What it calls must be `#[inline(always)]` and free of branches. It
/// captures by value: a constant that is read through a reference, and only in some lanes, compiles to a slow
/// gather.
macro_rules! each_lane {
    ($batch:expr, $target:expr, |$out:pat_param, $lane:ident, $probe:pat_param| $body:expr) => {{
        let batch = $batch;
        batch.vectorised(
            $target,
            #[inline(always)]
            move |$out| {
                for $lane in 0..batch.lanes() {
                    let $probe = $crate::pipeline::probe::Probe::lane(batch.probe, $lane);
                    $body;
                }
            },
        )
    }};
}

/// `fill!(batch, lanes, |lane, probe| ...)` is [`each_lane!`] for a body that gives one value a lane.
macro_rules! fill {
    ($batch:expr, $target:expr, |$lane:ident, $probe:pat_param| $value:expr) => {
        $crate::pipeline::batch::each_lane!($batch, $target, |out, $lane, $probe| out[$lane] = $value)
    };
}

pub(super) use {each_lane, fill};
