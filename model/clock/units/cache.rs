//! The texture cache: one level, set-associative, least recently used. All of it is assumed.
//!
//! Tags are updated here, well ahead of the filter, and quads keep their order. So a quad waits only for its
//! own misses: a line that an earlier quad asked for will have come by its turn.

use super::Shared;
use crate::clock::Parameters;
use crate::clock::link::Link;
use crate::clock::memory::{Client, Request};
use crate::clock::report::CacheUse;
use crate::clock::token::Token;
use crate::clock::unit::{Activity, Stall, Unit};

const INPUT_QUEUE: u32 = 4;

#[derive(Debug)]
pub(in crate::clock) struct Cache {
    pub input: Link<Token>,
    pub usage: CacheUse,
    /// Each set's lines, the most recently used first.
    tags: Vec<Option<u32>>,
    /// How many of the head quad's lines have been looked up.
    cursor: usize,
}

impl Cache {
    pub fn new(chip: &Parameters) -> Self {
        Self {
            input: Link::new(INPUT_QUEUE, 1),
            usage: CacheUse::default(),
            tags: vec![None; (chip.cache_sets * chip.cache_ways) as usize],
            cursor: 0,
        }
    }

    pub fn invalidate(&mut self) {
        self.tags.fill(None);
    }

    pub fn step(&mut self, shared: &mut Shared, filter: &mut Link<Token>) -> Activity {
        let Some(token) = self.input.head(shared.now) else { return Activity::Starved };
        if filter.is_full() {
            return shared.blocked(Unit::Cache, Some(token), Stall::Queue);
        }
        let (start, lines, misses) = (self.cursor, shared.quads[token].lines().len(), self.usage.misses);
        while self.cursor < lines.min(start + shared.chip.cache_tags as usize) {
            match self.look_up(shared, token) {
                Ok(()) => self.cursor += 1,
                Err(stall) if self.cursor == start => return shared.blocked(Unit::Cache, Some(token), stall),
                Err(_) => break,
            }
        }
        let finishes = self.cursor == lines;
        if finishes {
            self.cursor = 0;
            self.input.pop();
            filter.send(shared.now, token);
        }
        let task = match lines {
            0 => "pass",
            _ if self.usage.misses > misses => "miss",
            _ => "hit",
        };
        shared.busy(Unit::Cache, token, task, finishes)
    }

    fn look_up(&mut self, shared: &mut Shared, token: Token) -> Result<(), Stall> {
        let quad = &mut shared.quads[token];
        let line = quad.lines()[self.cursor];
        // Folding in the upper bits keeps textures at round addresses from sharing their sets.
        let index = (line ^ line >> 5 ^ line >> 10 ^ line >> 15) % shared.chip.cache_sets;
        let ways = shared.chip.cache_ways as usize;
        let set = &mut self.tags[index as usize * ways..][..ways];
        let way = if let Some(way) = set.iter().position(|&tag| tag == Some(line)) {
            self.usage.hits += 1;
            way
        } else {
            shared.memory.request(Request { line, client: Client::Texture, reader: Some(token) })?;
            quad.reads.queue();
            self.usage.misses += 1;
            ways - 1
        };
        if way > 0 {
            set.copy_within(..way, 1);
        }
        set[0] = Some(line);
        Ok(())
    }
}
