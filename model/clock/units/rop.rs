//! The ROP: late depth and stencil, blending and the write, at a quad a clock. It also does the clears.

use super::Shared;
use crate::clock::Parameters;
use crate::clock::link::Link;
use crate::clock::memory::{Client, Request};
use crate::clock::surface::Port;
use crate::clock::token::{Fate, Token};
use crate::clock::unit::{Activity, Stall, Unit};

const INPUT_QUEUE: u32 = 4;

#[derive(Debug)]
pub(in crate::clock) struct Rop {
    pub input: Link<Token>,
    /// Quads whose reads have been asked for.
    waiting: Link<Token>,
    pub colour: Port,
    pub reads_colour: bool,
    pub zeta: Port,
    /// The line that a clear is to write next.
    pub clearing: Option<Request>,
}

impl Rop {
    pub fn new(chip: &Parameters) -> Self {
        Self {
            input: Link::pipelined(INPUT_QUEUE, chip.combiner_latency),
            waiting: Link::new(chip.rop_queue, 1),
            colour: Port::new(Client::Colour, None),
            reads_colour: false,
            zeta: Port::new(Client::Zeta, None),
            clearing: None,
        }
    }

    pub fn queued(&self) -> usize {
        self.input.len() + self.waiting.len()
    }

    pub fn step(&mut self, shared: &mut Shared) -> Activity {
        if let Some(request) = self.clearing {
            return self.clear(shared, request);
        }
        let activity =
            self.waiting.head(shared.now).map_or(Activity::Starved, |token| self.finish(shared, token));
        match self.prefetch(shared) {
            Err(stall) if activity == Activity::Starved => {
                shared.blocked(Unit::Rop, self.input.head(shared.now), stall)
            }
            _ => activity,
        }
    }

    fn clear(&mut self, shared: &mut Shared, request: Request) -> Activity {
        if let Err(stall) = shared.memory.request(request) {
            return shared.blocked(Unit::Rop, None, stall);
        }
        self.clearing = None;
        shared.busy_alone(Unit::Rop, "clear")
    }

    fn prefetch(&mut self, shared: &mut Shared) -> Result<(), Stall> {
        if let Some(token) = self.input.head(shared.now)
            && !self.waiting.is_full()
        {
            self.zeta.fetch(token, &mut shared.quads, &mut shared.memory)?;
            if self.reads_colour && shared.quads[token].fate.contains(Fate::WRITES_COLOUR) {
                self.colour.fetch(token, &mut shared.quads, &mut shared.memory)?;
            }
            self.input.pop();
            self.waiting.send(shared.now, token);
        }
        Ok(())
    }

    fn finish(&mut self, shared: &mut Shared, token: Token) -> Activity {
        if let Err(stall) = self.store(shared, token) {
            return shared.blocked(Unit::Rop, Some(token), stall);
        }
        let task = match shared.quads[token].fate {
            fate if fate.contains(Fate::WRITES_COLOUR) && self.reads_colour => "blend",
            fate if fate.intersects(Fate::WRITES_COLOUR | Fate::WRITES_ZETA) => "write",
            _ => "drop",
        };
        let activity = shared.busy(Unit::Rop, token, task, true);
        self.waiting.pop();
        shared.quads.retire(token);
        shared.free_slots += shared.shading.slots;
        activity
    }

    fn store(&mut self, shared: &mut Shared, token: Token) -> Result<(), Stall> {
        let quad = &shared.quads[token];
        if !quad.reads.have_arrived(shared.now) {
            return Err(Stall::Memory);
        }
        if quad.fate.contains(Fate::WRITES_ZETA) {
            self.zeta.store(quad.x, quad.y, &mut shared.memory)?;
        }
        if quad.fate.contains(Fate::WRITES_COLOUR) {
            self.colour.store(quad.x, quad.y, &mut shared.memory)?;
        }
        Ok(())
    }
}
