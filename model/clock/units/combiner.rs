//! The register combiners. Assumed: two general combiners a clock, and the final one is free.

use super::{Progress, Shared};
use crate::clock::Parameters;
use crate::clock::link::Link;
use crate::clock::spans::Work;
use crate::clock::token::Token;
use crate::clock::unit::{Activity, Stall, Unit};

#[derive(Debug)]
pub(in crate::clock) struct Combiner {
    pub input: Link<Token>,
    progress: Progress,
}

impl Combiner {
    pub fn new(chip: &Parameters) -> Self {
        Self {
            input: Link::pipelined(chip.combiner_queue, chip.filter_latency),
            progress: Progress::default(),
        }
    }

    pub fn step(&mut self, shared: &mut Shared, rop: &mut Link<Token>) -> Activity {
        let Some(token) = self.input.head(shared.now) else { return Activity::Starved };
        if rop.is_full() {
            return shared.blocked(Unit::Combiner, Some(token), Stall::Queue);
        }
        let (clocks, clock) = (&shared.shading.combiner_clocks, self.progress.0 as usize);
        if shared.spans.is_watching() {
            shared
                .spans
                .work(Work::on(Unit::Combiner, &shared.quads[token], &clocks[clock]).showing(Some(clock)));
        }
        if self.progress.advance(clocks.len() as u32) {
            self.input.pop();
            rop.send(shared.now, token);
        }
        Activity::Busy
    }
}
