//! The clocked units. Each owns the queue in front of it, and works on that queue's head in place.

mod address;
mod cache;
mod combiner;
mod depth;
mod filter;
mod raster;
mod rop;
mod setup;

pub(super) use address::Address;
pub(super) use cache::Cache;
pub(super) use combiner::Combiner;
pub(super) use depth::Depth;
pub(super) use filter::Filter;
pub(super) use raster::{Raster, Walk};
pub(super) use rop::Rop;
pub(super) use setup::Setup;

use super::Parameters;
use super::memory::Memory;
use super::plan::Shading;
use super::spans::{Spans, Work};
use super::token::{Pool, Token};
use super::unit::{Activity, Stall, Unit};

/// What every unit can reach.
#[derive(Debug)]
pub(super) struct Shared {
    pub now: u64,
    pub chip: Parameters,
    pub shading: Shading,
    pub quads: Pool,
    pub memory: Memory,
    /// The shader slots that no quad holds.
    pub free_slots: u32,
    pub spans: Spans,
}

impl Shared {
    /// Records a clock's work on a quad. `finishes` says that the unit is done with it for this trip.
    #[inline]
    fn busy(&mut self, unit: Unit, token: Token, task: &str, finishes: bool) -> Activity {
        if self.spans.is_watching() {
            let quad = &self.quads[token];
            self.spans.work(Work::on(unit, quad, task).showing(finishes.then_some(quad.trip)));
        }
        Activity::Busy
    }

    /// Records a clock's work that is for no quad.
    #[inline]
    fn busy_alone(&mut self, unit: Unit, task: &str) -> Activity {
        if self.spans.is_watching() {
            self.spans.work(Work::alone(unit, task));
        }
        Activity::Busy
    }

    #[inline]
    fn blocked(&mut self, unit: Unit, token: Option<Token>, stall: Stall) -> Activity {
        if self.spans.is_watching() {
            self.spans.work(Work::blocked(unit, token.map(|token| &self.quads[token]), stall));
        }
        Activity::Blocked(stall)
    }
}

/// The clocks that a unit has spent on the work at the head of its queue.
#[derive(Debug, Default)]
struct Progress(u32);

impl Progress {
    /// Spends a clock, and says whether that finishes work that takes `clocks`.
    fn advance(&mut self, clocks: u32) -> bool {
        self.0 += 1;
        let finished = self.0 >= clocks;
        if finished {
            self.0 = 0;
        }
        finished
    }
}
