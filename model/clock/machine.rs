//! The units wired together, and stepped a clock at a time.

use std::mem;

use super::Parameters;
use super::memory::{Client, LINE_BYTES, Memory, Request};
use super::plan::{Shading, Targets};
use super::spans::{Spans, Work};
use super::surface::Port;
use super::tally::Tally;
use super::token::{Fate, Pool, Quad};
use super::unit::{Activity, Unit};
use super::units::{Address, Cache, Combiner, Depth, Filter, Raster, Rop, Setup, Shared, Walk};

/// How far the functional pipeline runs ahead of the rasteriser, in quads and primitives. Time passes only
/// while this much is known, so the machine never waits for its input, and memory stays bounded.
const LOOKAHEAD: usize = 64;

/// The clocked pipeline. Draws and clears go through it one at a time, each ending in [`Machine::drain`].
#[derive(Debug)]
pub(super) struct Machine {
    pub shared: Shared,
    setup: Setup,
    raster: Raster,
    depth: Depth,
    address: Address,
    cache: Cache,
    filter: Filter,
    combiner: Combiner,
    rop: Rop,
    tally: Tally,
}

impl Machine {
    pub fn new(chip: Parameters) -> Self {
        Self {
            setup: Setup::default(),
            raster: Raster::new(),
            depth: Depth::new(&chip),
            address: Address::new(&chip),
            cache: Cache::new(&chip),
            filter: Filter::new(&chip),
            combiner: Combiner::new(&chip),
            rop: Rop::new(&chip),
            tally: Tally::default(),
            shared: Shared {
                now: 0,
                shading: Shading::new(&[], 1, &chip),
                quads: Pool::default(),
                memory: Memory::new(&chip),
                free_slots: chip.shader_slots,
                spans: Spans::new(chip.core_mhz),
                chip,
            },
        }
    }

    pub fn begin_draw(&mut self, draw: u64, shading: Shading, targets: Targets) {
        self.shared.shading = shading;
        self.depth.zeta = Port::new(Client::Zeta, targets.zeta.filter(|_| targets.early_depth));
        self.rop.zeta = Port::new(Client::Zeta, targets.zeta.filter(|_| !targets.early_depth));
        self.rop.colour = Port::new(Client::Colour, targets.colour);
        self.rop.reads_colour = targets.reads_colour;
        self.shared.memory.compresses_zeta = targets.compresses_zeta;
        self.take_state(Some(draw));
    }

    pub fn clear(&mut self, lines: impl Iterator<Item = (Client, u32)>) {
        self.shared.memory.compresses_zeta = true;
        self.take_state(None);
        for (client, line) in lines {
            self.rop.clearing = Some(Request { line, client, reader: None });
            self.step_while(|machine| machine.rop.clearing.is_some());
        }
    }

    /// Empties the texture cache, as a driver must once the CPU has written memory.
    pub fn forget_texels(&mut self) {
        self.cache.invalidate();
    }

    fn take_state(&mut self, draw: Option<u64>) {
        self.shared.spans.begin(draw);
        self.setup.state_clocks = self.shared.chip.state_clocks;
        self.step_while(|machine| machine.setup.state_clocks > 0);
    }

    pub fn push_primitive(&mut self) {
        self.setup.primitives += 1;
        self.push(Walk::Primitive);
    }

    /// Feeds in a quad of `pixels` covered pixels. `describe` gives it its trips, and any taps.
    pub fn push_quad(
        &mut self,
        (x, y): (u32, u32),
        pixels: u32,
        fate: Fate,
        describe: impl FnOnce(&mut Quad, &Shading, &Spans),
    ) {
        let token = self.shared.quads.admit(x, y, fate);
        describe(&mut self.shared.quads[token], &self.shared.shading, &self.shared.spans);
        self.tally.quads += 1;
        self.tally.pixels += u64::from(pixels);
        self.push(Walk::Quad(token));
    }

    fn push(&mut self, walk: Walk) {
        self.raster.path.push_back(walk);
        self.step_while(|machine| machine.raster.path.len() >= LOOKAHEAD);
    }

    /// Runs until the last write has reached memory, and gives the counts since the drain before.
    pub fn drain(&mut self) -> Tally {
        self.step_while(|machine| !machine.raster.path.is_empty() || !machine.shared.quads.is_empty());
        self.step_while(|machine| {
            let ports = [&mut machine.depth.zeta, &mut machine.rop.zeta, &mut machine.rop.colour];
            ports.into_iter().any(|port| port.flush(&mut machine.shared.memory).is_err())
        });
        self.step_while(|machine| !machine.shared.memory.is_idle());
        self.tally.cache = mem::take(&mut self.cache.usage);
        self.tally.bytes = mem::take(&mut self.shared.memory.traffic);
        mem::take(&mut self.tally)
    }

    fn step_while(&mut self, mut condition: impl FnMut(&mut Self) -> bool) {
        while condition(self) {
            self.step();
        }
    }

    /// One core clock. The last unit goes first, so that room made in a queue can be used at once.
    fn step(&mut self) {
        let watched = self.shared.spans.follows(self.shared.now);
        if watched {
            self.shared.spans.begin_clock(self.shared.now, self.queues());
        }
        self.step_memory(watched);
        let Self { shared, setup, raster, depth, address, cache, filter, combiner, rop, tally } = self;
        tally.record(Unit::Rop, rop.step(shared));
        tally.record(Unit::Combiner, combiner.step(shared, &mut rop.input));
        tally.record(Unit::Filter, filter.step(shared, &mut address.loop_back, &mut combiner.input));
        tally.record(Unit::Cache, cache.step(shared, &mut filter.input));
        tally.record(Unit::Address, address.step(shared, &mut cache.input));
        tally.record(Unit::Depth, depth.step(shared, &mut address.input));
        tally.record(Unit::Raster, raster.step(shared, &mut depth.input));
        tally.record(Unit::Setup, setup.step(shared, &mut raster.input));
        if watched {
            shared.spans.end_clock();
        }
        tally.clocks += 1;
        shared.now += 1;
    }

    fn step_memory(&mut self, watched: bool) {
        let Shared { now, memory, quads, spans, .. } = &mut self.shared;
        memory.step(*now, quads);
        for (partition, &unit) in Unit::MEMORY.iter().enumerate() {
            let activity = memory.activity(partition);
            self.tally.record(unit, activity);
            if watched && let Some(request) = memory.serving(partition) {
                let work = match (activity, request.reader.map(|token| &quads[token])) {
                    (Activity::Starved, _) => continue,
                    (Activity::Blocked(stall), quad) => Work::blocked(unit, quad, stall),
                    (Activity::Busy, Some(quad)) => Work::on(unit, quad, request.name()),
                    (Activity::Busy, None) => Work::alone(unit, request.name()),
                };
                spans.work(work.at_address(request.line.wrapping_mul(LINE_BYTES)));
            }
        }
    }

    /// How many entries wait in front of each unit.
    fn queues(&self) -> [usize; Unit::COUNT] {
        let memory = &self.shared.memory;
        std::array::from_fn(|index| match Unit::ALL[index] {
            Unit::Setup => 0,
            Unit::Raster => self.raster.input.len(),
            Unit::Depth => self.depth.queued(),
            Unit::Address => self.address.queued(),
            Unit::Cache => self.cache.input.len(),
            Unit::Filter => self.filter.input.len(),
            Unit::Combiner => self.combiner.input.len(),
            Unit::Rop => self.rop.queued(),
            Unit::Memory0 => memory.waiting(0),
            Unit::Memory1 => memory.waiting(1),
            Unit::Memory2 => memory.waiting(2),
            Unit::Memory3 => memory.waiting(3),
        })
    }
}
