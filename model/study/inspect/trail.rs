//! One pixel's place in memory, and what has reached it so far.

use std::collections::VecDeque;
use std::rc::Rc;

use super::site::Bytes;
use super::steps::Draw;
use super::watch::Sighting;
use super::{Cause, Event, Inspection, Stored};
use crate::Gpu;
use crate::state::ColourFormat;

/// An event whose words are not yet written, since most are dropped if there are many.
pub enum Entry {
    Ready(Event),
    Fragment(Rc<Draw>, Sighting),
}

/// One pixel's way through memory, and its history so far.
pub struct Trail {
    /// Where it is now.
    pub bytes: Bytes,
    format: ColourFormat,
    /// The copies that will move it, the last first: each one's number, and where it puts the pixel.
    pub moves: Vec<(usize, u32)>,
    pub entries: VecDeque<Entry>,
    pub omitted: u64,
}

impl Trail {
    /// Follows the pixel that ends at `bytes` back through `copies`.
    pub fn new(mut bytes: Bytes, format: ColourFormat, copies: &[[u32; 3]]) -> Self {
        let mut moves = Vec::new();
        for (number, &[from, to, length]) in copies.iter().enumerate().rev() {
            if let Some(offset) = bytes.address.checked_sub(to).filter(|&offset| offset < length) {
                moves.push((number, bytes.address));
                bytes.address = from.wrapping_add(offset);
            }
        }
        Self { bytes, format, moves, entries: VecDeque::new(), omitted: 0 }
    }

    pub fn push(&mut self, entry: Entry) {
        if self.entries.len() == Inspection::MOST_EVENTS {
            self.entries.pop_front();
            self.omitted += 1;
        }
        self.entries.push_back(entry);
    }

    pub fn stored(&self, gpu: &mut Gpu) -> Stored {
        Stored::new(word_at(gpu, self.bytes), self.format)
    }

    pub fn written_by_cpu(&mut self, cause: Cause, gpu: &mut Gpu) {
        self.push(Entry::Ready(Event { cause, colour: Some(self.stored(gpu)), zeta: None }));
    }
}

pub fn word_at(gpu: &mut Gpu, bytes: Bytes) -> u32 {
    let stored = gpu.read_memory(bytes.address, bytes.count).unwrap_or_default();
    stored.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte))
}
