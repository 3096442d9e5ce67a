//! Turns the machine's clocks into `tracing` spans, or counts what they would come to.

use std::ops::Range;

use tracing::{Level, Span};

use super::Selection;
use super::taps::{Tap, VALUE_TARGET};
use super::token::Quad;
use super::unit::{Stall, Unit};

/// The target of every span: `clock`, and within it one for each unit's work, named after the unit.
pub const SPAN_TARGET: &str = "dx8pipe::clock";

/// A census takes the values of one quad in this many. It is prime, so as not to fall in step with a picture.
const CENSUS_STRIDE: u32 = 61;

/// What one unit did in one clock for one quad, or for none.
#[derive(Clone, Copy, Debug)]
pub(super) struct Work<'a> {
    unit: Unit,
    blocked: bool,
    task: &'a str,
    quad: Option<&'a Quad>,
    /// The [`Tap::round`] whose values are ready.
    round: Option<usize>,
    address: Option<u32>,
}

impl<'a> Work<'a> {
    pub fn alone(unit: Unit, task: &'a str) -> Self {
        Self { unit, blocked: false, task, quad: None, round: None, address: None }
    }

    pub fn on(unit: Unit, quad: &'a Quad, task: &'a str) -> Self {
        Self { quad: Some(quad), ..Self::alone(unit, task) }
    }

    pub fn blocked(unit: Unit, quad: Option<&'a Quad>, stall: Stall) -> Self {
        Self { blocked: true, quad, ..Self::alone(unit, stall.name()) }
    }

    pub fn showing(self, round: Option<usize>) -> Self {
        Self { round, ..self }
    }

    pub fn at_address(self, address: u32) -> Self {
        Self { address: Some(address), ..self }
    }

    fn taps(self) -> impl Iterator<Item = &'a Tap> {
        let taps = self.quad.filter(|_| self.round.is_some()).map_or(&[][..], |quad| &quad.taps);
        taps.iter().filter(move |tap| tap.unit == self.unit && Some(tap.round) == self.round)
    }

    fn span(self) -> Span {
        // A span's name is part of its call site, so each unit needs one of its own.
        macro_rules! span_of {
            ($($unit:ident),+) => {
                match self.unit {
                    $(Unit::$unit => tracing::trace_span!(
                        target: SPAN_TARGET,
                        Unit::$unit.name(),
                        state = if self.blocked { "blocked" } else { "busy" },
                        task = self.task,
                        quad = self.quad.map(|quad| quad.serial),
                        x = self.quad.map(|quad| quad.x),
                        y = self.quad.map(|quad| quad.y),
                        trip = self.quad.filter(|_| self.unit.loops()).map(|quad| quad.trip),
                        address = self.address,
                    ),)+
                }
            };
        }
        span_of!(
            Setup, Raster, Depth, Address, Cache, Filter, Combiner, Rop, Memory0, Memory1, Memory2, Memory3
        )
    }
}

/// How much a selection holds, which is known without writing it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Census {
    pub clocks: u64,
    pub first_clock: Option<u64>,
    pub spans: u64,
    /// The spans in which a unit other than memory is busy, and so changes from clock to clock.
    pub moves: u64,
    /// An estimate, from a sample of the quads.
    pub values: u64,
    /// The serial numbers of the quads that appear.
    pub quads: Option<Range<u64>>,
}

#[derive(Debug)]
pub(super) struct Spans {
    pub selection: Selection,
    /// When present, spans are counted here and not emitted.
    pub census: Option<Census>,
    /// The serial numbers of the quads whose values may be wanted.
    pub probed: Range<u64>,
    clock_picoseconds: f64,
    draw: Option<u64>,
    /// Whether the present draw is selected, and someone is listening.
    follows_draw: bool,
    wants_values: bool,
    /// The clock being watched, and each unit's queue as it began.
    clock: Option<(u64, [usize; Unit::COUNT])>,
    /// Opened by the clock's first selected work.
    clock_span: Option<Span>,
}

impl Spans {
    pub fn new(core_mhz: f64) -> Self {
        Self {
            selection: Selection::default(),
            census: None,
            probed: 0..u64::MAX,
            clock_picoseconds: 1e6 / core_mhz,
            draw: None,
            follows_draw: false,
            wants_values: false,
            clock: None,
            clock_span: None,
        }
    }

    /// Starts a draw or, with `None`, a clear. Asking the subscriber only here keeps an untraced clock free.
    pub fn begin(&mut self, draw: Option<u64>) {
        let counting = self.census.is_some();
        self.draw = draw;
        self.follows_draw = self.selection.draw.is_none_or(|selected| Some(selected) == draw)
            && (counting || tracing::span_enabled!(target: SPAN_TARGET, Level::TRACE));
        self.wants_values = self.follows_draw
            && self.selection.values
            && (counting || tracing::event_enabled!(target: VALUE_TARGET, Level::TRACE));
    }

    /// Whether to probe a quad that has yet to come in, and will get one of these serial numbers.
    pub fn wants_values(&self, (x, y): (u32, u32), serials: Range<u64>, now: u64) -> bool {
        self.wants_values
            && now < self.selection.clocks.end
            && (serials.start < self.probed.end && self.probed.start < serials.end)
            && self.selection.holds_quad(x, y)
            && (x + 7 * y).is_multiple_of(self.stride())
    }

    fn stride(&self) -> u32 {
        if self.census.is_some() && self.selection.pixel.is_none() { CENSUS_STRIDE } else { 1 }
    }

    pub fn follows(&self, now: u64) -> bool {
        self.follows_draw && self.selection.clocks.contains(&now)
    }

    pub fn is_watching(&self) -> bool {
        self.clock.is_some()
    }

    pub fn begin_clock(&mut self, now: u64, queues: [usize; Unit::COUNT]) {
        self.clock = Some((now, queues));
        if self.selection.pixel.is_none() {
            self.clock_span = Some(self.open_clock());
        }
    }

    pub fn end_clock(&mut self) {
        (self.clock, self.clock_span) = (None, None);
    }

    #[cold]
    pub fn work(&mut self, work: Work<'_>) {
        let selected = match work.quad {
            Some(quad) => self.selection.holds_quad(quad.x, quad.y),
            None => self.selection.pixel.is_none(),
        };
        if !selected || !self.selection.units.contains(&work.unit) {
            return;
        }
        let clock_span = self.clock_span.take().unwrap_or_else(|| self.open_clock());
        let stride = u64::from(self.stride());
        match &mut self.census {
            Some(census) => census.count(work, stride),
            None => clock_span.in_scope(|| work.span().in_scope(|| work.taps().for_each(Tap::emit))),
        }
        self.clock_span = Some(clock_span);
    }

    fn open_clock(&mut self) -> Span {
        let Some((now, queues)) = self.clock else { return Span::none() };
        if let Some(census) = &mut self.census {
            census.clocks += 1;
            census.first_clock.get_or_insert(now);
            return Span::none();
        }
        let time = |clock: u64| (clock as f64 * self.clock_picoseconds).round() as u64;
        let queue = |unit: Unit| self.selection.units.contains(&unit).then_some(queues[unit as usize]);
        tracing::trace_span!(
            target: SPAN_TARGET,
            "clock",
            clock = now,
            start_ps = time(now),
            end_ps = time(now + 1),
            draw = self.draw,
            queue.raster = queue(Unit::Raster),
            queue.depth = queue(Unit::Depth),
            queue.address = queue(Unit::Address),
            queue.cache = queue(Unit::Cache),
            queue.filter = queue(Unit::Filter),
            queue.combiner = queue(Unit::Combiner),
            queue.rop = queue(Unit::Rop),
            queue.memory0 = queue(Unit::Memory0),
            queue.memory1 = queue(Unit::Memory1),
            queue.memory2 = queue(Unit::Memory2),
            queue.memory3 = queue(Unit::Memory3),
        )
    }
}

impl Census {
    fn count(&mut self, work: Work<'_>, stride: u64) {
        self.spans += 1;
        self.moves += u64::from(!work.blocked && !Unit::MEMORY.contains(&work.unit));
        self.values += work.taps().count() as u64 * stride;
        if let Some(&Quad { serial, .. }) = work.quad {
            let quads = self.quads.get_or_insert(serial..serial);
            *quads = quads.start.min(serial)..quads.end.max(serial + 1);
        }
    }
}
