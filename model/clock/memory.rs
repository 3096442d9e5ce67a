//! The four memory partitions, which run on the memory clock.
//!
//! Documented: four independent controllers of 32-bit DDR. The line size, the interleave, the banks and the
//! scheduling are all assumed.

use std::collections::VecDeque;

use super::Parameters;
use super::report::Traffic;
use super::token::{Pool, Token};
use super::unit::{Activity, Stall};

pub(super) const PARTITIONS: usize = 4;
/// Memory is read and written in lines, each of which lies in one partition.
pub(super) const LINE_BYTES: u32 = 64;
/// A page is 4 KiB: 1 KiB in each partition.
pub(super) const LINES_PER_PAGE: u32 = 64;
const BANKS: usize = 4;
/// Fraction bits of the ratio between the two clocks.
const RATIO_BITS: u32 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Client {
    Texture,
    Colour,
    Zeta,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Request {
    pub line: u32,
    pub client: Client,
    /// The quad that waits for a read. A write has none.
    pub reader: Option<Token>,
}

impl Request {
    fn direction(self) -> Direction {
        if self.reader.is_some() { Direction::Read } else { Direction::Write }
    }

    /// Higher bits are folded in, so that a walk down a column spreads as well as one along a row.
    fn partition(self) -> usize {
        (self.line ^ self.line >> 3 ^ self.line >> 6) as usize % PARTITIONS
    }

    fn page(self) -> u32 {
        self.line / LINES_PER_PAGE
    }

    fn bank(self) -> usize {
        let page = self.page();
        (page ^ page >> 2 ^ page >> 4 ^ page >> 6) as usize % BANKS
    }

    /// Its name in traces.
    pub fn name(self) -> &'static str {
        match (self.direction(), self.client) {
            (_, Client::Texture) => "read texture",
            (Direction::Read, Client::Colour) => "read colour",
            (Direction::Write, Client::Colour) => "write colour",
            (Direction::Read, Client::Zeta) => "read depth",
            (Direction::Write, Client::Zeta) => "write depth",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Direction {
    #[default]
    Read,
    Write,
}

#[derive(Debug, Default)]
struct Partition {
    /// The waiting requests of each [`Direction`].
    queues: [VecDeque<Request>; 2],
    direction: Direction,
    /// Requests served since the bus last turned.
    batch: u32,
    open_pages: [Option<u32>; BANKS],
    serving: Option<Request>,
    /// The memory clocks at which the present request's data starts and stops.
    data_from: u64,
    free_from: u64,
}

impl Partition {
    fn waiting(&self) -> usize {
        self.queues[0].len() + self.queues[1].len()
    }

    /// Keeps to one direction for a batch, since turning the bus costs time.
    fn next(&mut self, batch: u32) -> Option<Request> {
        let (same, other) = (self.direction as usize, 1 - self.direction as usize);
        let (first, second) = if self.batch < batch { (same, other) } else { (other, same) };
        self.queues[first].pop_front().or_else(|| self.queues[second].pop_front())
    }

    /// Readies the bus and the bank for a request, and gives the memory clocks that this takes.
    fn prepare(&mut self, request: Request, chip: &Parameters) -> u32 {
        let mut clocks = 0;
        if self.direction != request.direction() {
            (self.direction, self.batch) = (request.direction(), 0);
            clocks = chip.turnaround_clocks;
        }
        if self.open_pages[request.bank()].replace(request.page()) != Some(request.page()) {
            clocks = clocks.max(chip.page_miss_clocks);
        }
        self.batch = self.batch.saturating_add(1);
        clocks
    }
}

#[derive(Debug)]
pub(super) struct Memory {
    chip: Parameters,
    partitions: [Partition; PARTITIONS],
    /// Memory clocks in a core clock, with [`RATIO_BITS`] of fraction.
    ratio: u64,
    fraction: u64,
    /// The first memory clock that has not begun.
    clock: u64,
    pub compresses_zeta: bool,
    pub traffic: Traffic,
}

impl Memory {
    pub fn new(chip: &Parameters) -> Self {
        Self {
            chip: chip.clone(),
            partitions: Default::default(),
            ratio: (chip.memory_mhz / chip.core_mhz * (1u64 << RATIO_BITS) as f64) as u64,
            fraction: 0,
            clock: 0,
            compresses_zeta: false,
            traffic: Traffic::default(),
        }
    }

    pub fn request(&mut self, request: Request) -> Result<(), Stall> {
        let queue = &mut self.partitions[request.partition()].queues[request.direction() as usize];
        if queue.len() == self.chip.memory_queue as usize {
            return Err(Stall::Memory);
        }
        queue.push_back(request);
        Ok(())
    }

    /// Runs the memory clocks that begin within core clock `now`.
    pub fn step(&mut self, now: u64, quads: &mut Pool) {
        let first = self.clock;
        self.fraction += self.ratio;
        self.clock += self.fraction >> RATIO_BITS;
        self.fraction &= (1 << RATIO_BITS) - 1;

        for partition in &mut self.partitions {
            while partition.free_from.max(first) < self.clock
                && let Some(request) = partition.next(self.chip.memory_batch)
            {
                let bytes = match request.client {
                    Client::Zeta if self.compresses_zeta => LINE_BYTES / self.chip.depth_compression,
                    _ => LINE_BYTES,
                };
                let delay = partition.prepare(request, &self.chip);
                partition.data_from = partition.free_from.max(first) + u64::from(delay);
                partition.free_from =
                    partition.data_from + u64::from(bytes.div_ceil(self.chip.partition_bytes));
                partition.serving = Some(request);
                *counter(&mut self.traffic, request) += u64::from(bytes);
                if let Some(token) = request.reader {
                    let wait = partition.free_from - first + u64::from(self.chip.memory_latency);
                    quads[token].reads.serve(now + (wait << RATIO_BITS).div_ceil(self.ratio));
                }
            }
        }
    }

    /// What a partition was doing as the last core clock ended.
    pub fn activity(&self, partition: usize) -> Activity {
        let partition = &self.partitions[partition];
        if partition.free_from < self.clock.max(1) {
            Activity::Starved
        } else if partition.data_from < self.clock {
            Activity::Busy
        } else {
            Activity::Blocked(Stall::Dram)
        }
    }

    /// The request that a partition took up last.
    pub fn serving(&self, partition: usize) -> Option<Request> {
        self.partitions[partition].serving
    }

    pub fn waiting(&self, partition: usize) -> usize {
        self.partitions[partition].waiting()
    }

    pub fn is_idle(&self) -> bool {
        self.partitions.iter().all(|partition| partition.waiting() == 0 && partition.free_from <= self.clock)
    }
}

fn counter(traffic: &mut Traffic, request: Request) -> &mut u64 {
    match (request.direction(), request.client) {
        (_, Client::Texture) => &mut traffic.texture_read,
        (Direction::Read, Client::Colour) => &mut traffic.colour_read,
        (Direction::Write, Client::Colour) => &mut traffic.colour_written,
        (Direction::Read, Client::Zeta) => &mut traffic.depth_read,
        (Direction::Write, Client::Zeta) => &mut traffic.depth_written,
    }
}
