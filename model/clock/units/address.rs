//! The texture address unit. A quad passes through it once for each trip of the draw's plan.

use super::{Progress, Shared};
use crate::clock::Parameters;
use crate::clock::link::Link;
use crate::clock::spans::Work;
use crate::clock::token::Token;
use crate::clock::unit::{Activity, Stall, Unit};

const INPUT_QUEUE: u32 = 4;

#[derive(Debug)]
pub(in crate::clock) struct Address {
    pub input: Link<Token>,
    /// Quads back from the filter. It can hold every quad that has a slot, so the loop cannot jam.
    pub loop_back: Link<Token>,
    current: Option<Token>,
    progress: Progress,
}

impl Address {
    pub fn new(chip: &Parameters) -> Self {
        Self {
            input: Link::new(INPUT_QUEUE, 1),
            loop_back: Link::new(chip.shader_slots, chip.filter_latency),
            current: None,
            progress: Progress::default(),
        }
    }

    pub fn queued(&self) -> usize {
        self.input.len() + self.loop_back.len()
    }

    pub fn step(&mut self, shared: &mut Shared, cache: &mut Link<Token>) -> Activity {
        let Some(token) = self.current.or_else(|| self.take(shared)) else {
            return match self.input.head(shared.now) {
                Some(token) => shared.blocked(Unit::Address, Some(token), Stall::Slots),
                None => Activity::Starved,
            };
        };
        self.current = Some(token);
        if cache.is_full() {
            return shared.blocked(Unit::Address, Some(token), Stall::Queue);
        }
        let quad = &shared.quads[token];
        let trip = &shared.shading.trips[quad.trip];
        let finishes = self.progress.advance(trip.passes);
        if finishes {
            self.current = None;
            cache.send(shared.now, token);
        }
        if shared.spans.is_watching() {
            shared
                .spans
                .work(Work::on(Unit::Address, quad, &trip.name).showing(finishes.then_some(quad.trip)));
        }
        Activity::Busy
    }

    /// A returning quad goes first, as it already holds slots. A new one has to find some free.
    fn take(&mut self, shared: &mut Shared) -> Option<Token> {
        if let Some(token) = self.loop_back.head(shared.now) {
            self.loop_back.pop();
            return Some(token);
        }
        let token = self.input.head(shared.now)?;
        shared.free_slots = shared.free_slots.checked_sub(shared.shading.slots)?;
        self.input.pop();
        Some(token)
    }
}
