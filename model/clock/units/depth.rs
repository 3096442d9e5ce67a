//! The early depth test. It rejects hidden quads as fast as they are rasterised, and passes one a clock.

use super::Shared;
use crate::clock::Parameters;
use crate::clock::link::Link;
use crate::clock::memory::Client;
use crate::clock::surface::Port;
use crate::clock::token::{Fate, Token};
use crate::clock::unit::{Activity, Stall, Unit};

#[derive(Debug)]
pub(in crate::clock) struct Depth {
    pub input: Link<Token>,
    /// Quads whose reads have been asked for.
    waiting: Link<Token>,
    pub zeta: Port,
}

impl Depth {
    pub fn new(chip: &Parameters) -> Self {
        Self {
            input: Link::new(2 * chip.raster_quads, 1),
            waiting: Link::new(chip.depth_queue, 1),
            zeta: Port::new(Client::Zeta, None),
        }
    }

    pub fn queued(&self) -> usize {
        self.input.len() + self.waiting.len()
    }

    pub fn step(&mut self, shared: &mut Shared, address: &mut Link<Token>) -> Activity {
        let activity = self.test(shared, address);
        match self.prefetch(shared) {
            Err(stall) if activity == Activity::Starved => {
                shared.blocked(Unit::Depth, self.input.head(shared.now), stall)
            }
            _ => activity,
        }
    }

    fn prefetch(&mut self, shared: &mut Shared) -> Result<(), Stall> {
        for _ in 0..self.waiting.room().min(shared.chip.raster_quads as usize) {
            let Some(token) = self.input.head(shared.now) else { break };
            self.zeta.fetch(token, &mut shared.quads, &mut shared.memory)?;
            self.input.pop();
            self.waiting.send(shared.now, token);
        }
        Ok(())
    }

    fn test(&mut self, shared: &mut Shared, address: &mut Link<Token>) -> Activity {
        let mut activity = Activity::Starved;
        for _ in 0..shared.chip.raster_quads {
            let Some(token) = self.waiting.head(shared.now) else { break };
            let shaded = shared.quads[token].fate.contains(Fate::SHADED);
            match self.settle(shared, token, shaded && address.is_full()) {
                Ok(()) => self.waiting.pop(),
                Err(_) if activity == Activity::Busy => break,
                Err(stall) => return shared.blocked(Unit::Depth, Some(token), stall),
            }
            if shaded {
                address.send(shared.now, token);
                let task = if self.zeta.is_connected() { "test" } else { "pass" };
                return shared.busy(Unit::Depth, token, task, true);
            }
            activity = shared.busy(Unit::Depth, token, "reject", true);
            shared.quads.retire(token);
        }
        activity
    }

    fn settle(&mut self, shared: &mut Shared, token: Token, has_no_exit: bool) -> Result<(), Stall> {
        let quad = &shared.quads[token];
        if has_no_exit {
            return Err(Stall::Queue);
        }
        if !quad.reads.have_arrived(shared.now) {
            return Err(Stall::Memory);
        }
        if quad.fate.contains(Fate::WRITES_ZETA) {
            self.zeta.store(quad.x, quad.y, &mut shared.memory)?;
        }
        Ok(())
    }
}
