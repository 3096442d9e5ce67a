//! The queue between two units.

use std::collections::VecDeque;

/// A bounded queue whose entries take `latency` clocks to reach its far end.
///
/// Its memory is allocated once. A sender checks [`Link::room`] before it starts work, since an overrun is a
/// fault in the model and not in the input.
#[derive(Debug)]
pub(super) struct Link<T> {
    depth: usize,
    latency: u64,
    in_flight: VecDeque<(u64, T)>,
}

impl<T: Copy> Link<T> {
    pub fn new(depth: u32, latency: u32) -> Self {
        let depth = depth as usize;
        Self { depth, latency: latency.into(), in_flight: VecDeque::with_capacity(depth) }
    }

    /// A link in which `waiting` entries can queue behind those that are still on their way.
    pub fn pipelined(waiting: u32, latency: u32) -> Self {
        Self::new(waiting + latency, latency)
    }

    pub fn len(&self) -> usize {
        self.in_flight.len()
    }

    pub fn room(&self) -> usize {
        self.depth - self.len()
    }

    pub fn is_full(&self) -> bool {
        self.room() == 0
    }

    pub fn send(&mut self, now: u64, item: T) {
        assert!(!self.is_full(), "a unit sent into a full link");
        self.in_flight.push_back((now + self.latency, item));
    }

    /// The oldest entry, if it has arrived. It keeps its place until [`Link::pop`].
    pub fn head(&self, now: u64) -> Option<T> {
        self.in_flight.front().filter(|(arrival, _)| *arrival <= now).map(|&(_, item)| item)
    }

    pub fn pop(&mut self) {
        self.in_flight.pop_front();
    }
}
