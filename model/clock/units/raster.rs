//! Walks each primitive, a block of 8x2 pixels a clock. Assumed: blocks with no coverage take no time.

use std::collections::VecDeque;

use super::Shared;
use crate::clock::link::Link;
use crate::clock::token::Token;
use crate::clock::unit::{Activity, Stall, Unit};

/// Primitives that setup can finish ahead of the rasteriser.
const PRIMITIVE_QUEUE: u32 = 4;

/// The next thing that the rasteriser will come upon.
#[derive(Clone, Copy, Debug)]
pub(in crate::clock) enum Walk {
    /// The start of a primitive, which it cannot pass until setup has delivered that.
    Primitive,
    Quad(Token),
}

#[derive(Debug)]
pub(in crate::clock) struct Raster {
    pub input: Link<()>,
    /// The path ahead, as the functional pipeline found it. This is no queue of the chip's.
    pub path: VecDeque<Walk>,
}

impl Raster {
    pub fn new() -> Self {
        Self { input: Link::new(PRIMITIVE_QUEUE, 1), path: VecDeque::new() }
    }

    pub fn step(&mut self, shared: &mut Shared, depth: &mut Link<Token>) -> Activity {
        let starts =
            matches!(self.path.front(), Some(Walk::Primitive)) && self.input.head(shared.now).is_some();
        if starts {
            self.input.pop();
            self.path.pop_front();
        }
        let Some(&Walk::Quad(first)) = self.path.front() else {
            return if starts { shared.busy_alone(Unit::Raster, "empty") } else { Activity::Starved };
        };
        if depth.room() < shared.chip.raster_quads as usize {
            return shared.blocked(Unit::Raster, Some(first), Stall::Queue);
        }
        let block = shared.quads[first].block();
        for _ in 0..shared.chip.raster_quads {
            match self.path.front() {
                Some(&Walk::Quad(token)) if shared.quads[token].block() == block => {
                    self.path.pop_front();
                    depth.send(shared.now, token);
                    shared.busy(Unit::Raster, token, "cover", true);
                }
                _ => break,
            }
        }
        Activity::Busy
    }
}
