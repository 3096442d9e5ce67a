//! The tokens that stand for quads. They say what a quad needs of each unit, and hold no colour.

use std::ops::{Index, IndexMut, Range};

use arrayvec::ArrayVec;
use bitflags::bitflags;

use super::taps::Tap;
use crate::state::SAMPLERS;

/// The rasteriser walks blocks of this many pixels by two.
pub(super) const BLOCK_WIDTH: u32 = 8;

bitflags! {
    /// How far a quad gets. A flag is set if it holds for any of the four pixels.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(super) struct Fate: u8 {
        /// It passes the early depth test, or there is none.
        const SHADED = 1;
        const WRITES_COLOUR = 2;
        const WRITES_ZETA = 4;
    }
}

/// One quad on its way through the machine.
#[derive(Debug, Default)]
pub(super) struct Quad {
    /// Its place among all the quads of the run.
    pub serial: u64,
    pub x: u32,
    pub y: u32,
    pub fate: Fate,
    /// Which trip through the texture units it is on.
    pub trip: usize,
    pub reads: Reads,
    /// The values that a trace will show. Empty unless one is being taken.
    pub taps: Vec<Tap>,
    /// The texture lines of every trip, one trip after another.
    lines: Vec<u32>,
    fetches: ArrayVec<Fetch, SAMPLERS>,
}

/// What one trip asks of the cache and the filter.
#[derive(Debug)]
struct Fetch {
    lines: Range<usize>,
    bilinears: u32,
}

impl Quad {
    /// Adds the next trip: the lines that its texels lie in, and the samples of its slowest lookup.
    pub fn push_trip(&mut self, lines: impl Iterator<Item = u32>, bilinears: u32) {
        let start = self.lines.len();
        let mut previous = None;
        lines.for_each(|line| {
            // Neighbouring texels mostly share a line, which spares the search.
            if previous != Some(line) && !self.lines[start..].contains(&line) {
                self.lines.push(line);
            }
            previous = Some(line);
        });
        self.fetches.push(Fetch { lines: start..self.lines.len(), bilinears });
    }

    /// The distinct lines that the present trip reads.
    pub fn lines(&self) -> &[u32] {
        self.fetches.get(self.trip).map_or(&[], |fetch| &self.lines[fetch.lines.clone()])
    }

    /// The bilinear samples that the present trip takes.
    pub fn bilinears(&self) -> u32 {
        self.fetches.get(self.trip).map_or(0, |fetch| fetch.bilinears)
    }

    /// The 8x2 block that the quad lies in.
    pub fn block(&self) -> (u32, u32) {
        (self.x / BLOCK_WIDTH, self.y / 2)
    }
}

/// The memory reads that a quad is waiting for.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Reads {
    queued: u32,
    last_arrival: u64,
}

impl Reads {
    pub fn queue(&mut self) {
        self.queued += 1;
    }

    pub fn serve(&mut self, arrival: u64) {
        self.queued -= 1;
        self.last_arrival = self.last_arrival.max(arrival);
    }

    pub fn have_arrived(self, now: u64) -> bool {
        self.queued == 0 && self.last_arrival <= now
    }
}

/// A quad's place in the [`Pool`]. This is what the links carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Token(u32);

/// The quads in flight. Their buffers are reused, so nothing is allocated once the queues have filled.
#[derive(Debug, Default)]
pub(super) struct Pool {
    quads: Vec<Quad>,
    free: Vec<Token>,
    admitted: u64,
}

impl Pool {
    /// The serial number that the next quad will get.
    pub fn next_serial(&self) -> u64 {
        self.admitted
    }

    pub fn admit(&mut self, x: u32, y: u32, fate: Fate) -> Token {
        let token = self.free.pop().unwrap_or_else(|| {
            self.quads.push(Quad::default());
            Token(self.quads.len() as u32 - 1)
        });
        let quad = &mut self.quads[token.0 as usize];
        (quad.serial, quad.x, quad.y, quad.fate, quad.trip) = (self.admitted, x, y, fate, 0);
        quad.taps.clear();
        quad.lines.clear();
        quad.fetches.clear();
        self.admitted += 1;
        token
    }

    pub fn retire(&mut self, token: Token) {
        self.free.push(token);
    }

    pub fn is_empty(&self) -> bool {
        self.free.len() == self.quads.len()
    }
}

impl Index<Token> for Pool {
    type Output = Quad;

    fn index(&self, token: Token) -> &Quad {
        &self.quads[token.0 as usize]
    }
}

impl IndexMut<Token> for Pool {
    fn index_mut(&mut self, token: Token) -> &mut Quad {
        &mut self.quads[token.0 as usize]
    }
}
