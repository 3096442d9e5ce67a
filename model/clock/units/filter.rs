//! The texture filter. A trip's lookups run side by side, so the slowest sets its time.

use super::{Progress, Shared};
use crate::clock::Parameters;
use crate::clock::link::Link;
use crate::clock::token::Token;
use crate::clock::unit::{Activity, Stall, Unit};

#[derive(Debug)]
pub(in crate::clock) struct Filter {
    /// The long queue in which quads sit out their misses.
    pub input: Link<Token>,
    progress: Progress,
}

impl Filter {
    pub fn new(chip: &Parameters) -> Self {
        Self { input: Link::new(chip.shader_slots, chip.texture_latency), progress: Progress::default() }
    }

    pub fn step(
        &mut self,
        shared: &mut Shared,
        loop_back: &mut Link<Token>,
        combiner: &mut Link<Token>,
    ) -> Activity {
        let Some(token) = self.input.head(shared.now) else { return Activity::Starved };
        let quad = &shared.quads[token];
        let loops = quad.trip + 1 < shared.shading.trips.len();
        let output = if loops { loop_back } else { combiner };
        if !quad.reads.have_arrived(shared.now) {
            return shared.blocked(Unit::Filter, Some(token), Stall::Memory);
        }
        if output.is_full() {
            return shared.blocked(Unit::Filter, Some(token), Stall::Queue);
        }
        let bilinears = quad.bilinears();
        let finishes = self.progress.advance(bilinears.div_ceil(shared.chip.bilinears_per_clock));
        let activity =
            shared.busy(Unit::Filter, token, if bilinears == 0 { "pass" } else { "sample" }, finishes);
        if finishes {
            let quad = &mut shared.quads[token];
            quad.trip = if loops { quad.trip + 1 } else { 0 };
            self.input.pop();
            output.send(shared.now, token);
        }
        activity
    }
}
