//! Turns what the functional pipeline does into the machine's work.

use super::Parameters;
use super::machine::Machine;
use super::memory::{Client, LINE_BYTES};
use super::plan::{Shading, Targets};
use super::report::{DrawTiming, Timing};
use super::surface::Surface;
use super::tally::Tally;
use super::taps::Tap;
use super::token::{BLOCK_WIDTH, Fate};
use crate::fixed::Channels;
use crate::pipeline::probe::{self, ClearRecord, DrawRecord, Observer, PrimitiveRecord, QuadRecord};
use crate::state::{State, StencilOp, ZetaFormat};

/// How many ways a pixel can end.
const PIXEL_FATES: usize = probe::Fate::Alive as usize + 1;

#[derive(Debug)]
pub(super) struct Feed {
    pub machine: Machine,
    /// In the present draw, what each pixel's fate asks of its quad.
    fates: [Fate; PIXEL_FATES],
    early_depth: bool,
    total: Tally,
    clear_clocks: u64,
    draws: Vec<DrawTiming>,
}

impl Feed {
    pub fn new(chip: Parameters) -> Self {
        Self {
            machine: Machine::new(chip),
            fates: Default::default(),
            early_depth: false,
            total: Tally::default(),
            clear_clocks: 0,
            draws: Vec::new(),
        }
    }

    /// The draws that have ended.
    pub fn draws(&self) -> u64 {
        self.draws.len() as u64
    }

    pub fn into_timing(self) -> Timing {
        let chip = &self.machine.shared.chip;
        Timing {
            gpu: chip.profile(),
            core_mhz: chip.core_mhz,
            memory_mhz: chip.memory_mhz,
            total: self.total.usage(chip.core_mhz),
            clear_clocks: self.clear_clocks,
            draws: self.draws,
        }
    }
}

impl Observer for Feed {
    fn wants_values(&mut self, x: i32, y: i32) -> bool {
        let shared = &self.machine.shared;
        let next = shared.quads.next_serial();
        shared.spans.wants_values((x as u32, y as u32), next..next + probe::QUADS as u64, shared.now)
    }

    fn swath_width(&self) -> Option<u32> {
        Some(self.machine.shared.chip.swath_blocks * BLOCK_WIDTH)
    }

    fn clear(&mut self, &ClearRecord { clear, surface, area }: &ClearRecord<'_>) {
        let [x, y] = [&area.x, &area.y].map(|span| span.start.max(0) as u32..span.end.max(0) as u32);
        let has_stencil = surface.zeta_format == ZetaFormat::Z24S8;
        let clears_zeta = clear.depth || clear.stencil && has_stencil;
        let targets = [
            (Client::Colour, Surface::colour(surface), clear.channels != Channels::empty()),
            (
                Client::Zeta,
                Surface::zeta(surface),
                clears_zeta && self.machine.shared.chip.fast_depth_clear == 0,
            ),
        ];
        self.machine.clear(targets.into_iter().filter(|&(.., cleared)| cleared).flat_map(
            |(client, target, _)| target.lines(x.clone(), y.clone()).map(move |line| (client, line)),
        ));
        let tally = self.machine.drain();
        self.clear_clocks += tally.clocks;
        self.total += &tally;
    }

    fn draw(&mut self, draw: &DrawRecord<'_>) {
        self.early_depth = draw.early_depth;
        self.fates = fates(draw.state, draw.early_depth);
        let shading = Shading::of(draw, &self.machine.shared.chip);
        self.machine.begin_draw(self.draws(), shading, Targets::of(draw));
    }

    fn primitive(&mut self, _: &PrimitiveRecord<'_>) {
        self.machine.push_primitive();
    }

    fn quad(&mut self, record: &QuadRecord) {
        let pixels = record.fates.iter().filter(|&&fate| fate != probe::Fate::Uncovered).count() as u32;
        let fate = record.fates.iter().map(|&fate| self.fates[fate as usize]).collect();
        self.machine.push_quad((record.x as u32, record.y as u32), pixels, fate, |quad, shading, spans| {
            for trip in &shading.trips {
                let reads = || trip.stages.iter().map(|&stage| &record.reads[stage]);
                let lines = reads().flat_map(|reads| &reads.addresses).map(|address| address / LINE_BYTES);
                quad.push_trip(lines, reads().map(|reads| reads.lookups).max().unwrap_or(0));
            }
            if record.taps.iter().any(|taps| !taps.is_empty()) {
                quad.taps.extend(Tap::gather(record, shading, self.early_depth, &spans.selection));
            }
        });
    }

    fn draw_end(&mut self) {
        let tally = self.machine.drain();
        let (draw, first_clock) = (self.draws(), self.total.clocks);
        self.total += &tally;
        self.draws.push(DrawTiming {
            draw,
            first_clock,
            usage: tally.usage(self.machine.shared.chip.core_mhz),
        });
    }
}

fn fates(state: &State, early_depth: bool) -> [Fate; PIXEL_FATES] {
    use probe::Fate::*;
    let stencil = &state.stencil;
    let writes_stencil = state.tests_stencil() && stencil.writes && stencil.write_mask != 0;
    let changes = |operation| writes_stencil && operation != StencilOp::Keep;

    let mut fates = [Fate::empty(); PIXEL_FATES];
    // The window clip and the stipple are the rasteriser's, and stop a pixel whatever the shader does.
    let first_shaded = if early_depth { Alive } else { ClipPlane };
    fates[first_shaded as usize..].fill(Fate::SHADED);
    fates[StencilTest as usize].set(Fate::WRITES_ZETA, changes(stencil.on_fail));
    fates[DepthTest as usize].set(Fate::WRITES_ZETA, changes(stencil.on_depth_fail));
    let alive = &mut fates[Alive as usize];
    alive.set(Fate::WRITES_ZETA, changes(stencil.on_pass) || state.depth.enabled && state.depth.writes);
    alive.set(Fate::WRITES_COLOUR, state.store.channels != Channels::empty());
    fates
}
