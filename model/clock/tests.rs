//! Properties of the queues, on made-up quads and made-up chips far stranger than any input gives.

use std::sync::{Arc, Mutex};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tracing::field::{Field, Visit};
use tracing::span::{Attributes, Id};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use super::machine::Machine;
use super::plan::{Operation, Shading, Targets};
use super::surface::Surface;
use super::tally::Tally;
use super::token::Fate;
use super::{Parameters, Unit};
use crate::state::Profile;

/// No unit of the chips below can take this long to act, so a silence this long is a deadlock.
const PATIENCE: u64 = 2000;

#[derive(Clone, Debug)]
struct MadeUpQuad {
    starts_primitive: bool,
    position: (u32, u32),
    fate: Fate,
    lines: Vec<u32>,
    bilinears: u32,
}

#[derive(Clone, Debug)]
struct MadeUpDraw {
    stages: Vec<Option<Operation>>,
    combiners: u32,
    targets: Targets,
    quads: Vec<MadeUpQuad>,
}

fn chips() -> impl Strategy<Value = Parameters> {
    let least = |name| if name == "shader_slots" { 4 } else { 1 };
    let stock = Parameters::of(Profile::Nv2a);
    let names: Vec<_> = stock.iter().map(|parameter| parameter.name).collect();
    prop::collection::vec(prop::option::of(0..4u32), names.len()).prop_map(move |extras| {
        let mut chip = stock.clone();
        for (&name, extra) in names.iter().zip(extras) {
            let scale = if name.ends_with("_mhz") { 100 } else { 1 };
            let change = extra.map(|extra| (name, f64::from((least(name) + extra) * scale)));
            // A value out of range leaves the stock one.
            chip.set(change).ok();
        }
        chip
    })
}

fn draws() -> impl Strategy<Value = MadeUpDraw> {
    use Operation::*;
    let operation = prop::sample::select(
        &[Lookup, Lookup, Kill, Dependent("texreg2ar"), Bump, BumpLuminance, Reflect][..],
    );
    let lines = prop::collection::vec(0..300u32, 0..12);
    let quad = (prop::bool::weighted(0.1), (0..12u32, 0..3u32), 0..8u8, lines, 0..4u32).prop_map(
        |(starts_primitive, (x, y), fate, lines, bilinears)| {
            let (position, fate) = ((2 * x, 2 * y), Fate::from_bits_truncate(fate));
            MadeUpQuad { starts_primitive, position, fate, lines, bilinears }
        },
    );
    let targets = any::<[bool; 4]>().prop_map(|[colour, reads_colour, zeta, early_depth]| Targets {
        colour: colour.then(|| Surface::new(0x10_0000, 256, 4)),
        reads_colour,
        zeta: zeta.then(|| Surface::new(0x20_0000, 256, 2)),
        early_depth,
        compresses_zeta: reads_colour,
    });
    let stages = prop::collection::vec(prop::option::of(operation), 0..=6);
    (stages, 0..=8u32, targets, prop::collection::vec(quad, 0..150))
        .prop_map(|(stages, combiners, targets, quads)| MadeUpDraw { stages, combiners, targets, quads })
}

fn run(chip: &Parameters, draws: &[MadeUpDraw]) -> Tally {
    let mut machine = Machine::new(chip.clone());
    let mut total = Tally::default();
    for (index, draw) in (0..).zip(draws) {
        machine.begin_draw(index, Shading::new(&draw.stages, draw.combiners, chip), draw.targets);
        for made_up in &draw.quads {
            if made_up.starts_primitive {
                machine.push_primitive();
            }
            machine.push_quad(made_up.position, 4, made_up.fate, |quad, shading, _| {
                shading
                    .trips
                    .iter()
                    .for_each(|_| quad.push_trip(made_up.lines.iter().copied(), made_up.bilinears));
            });
        }
        total += &machine.drain();
        assert_eq!(machine.shared.free_slots, chip.shader_slots, "a slot was lost");
    }
    total
}

/// The quads that left the machine, as its spans tell it.
#[derive(Default)]
struct Exits {
    rejected: Vec<u64>,
    finished: Vec<u64>,
    idle_clocks: u64,
    busy: bool,
    task: String,
    quad: u64,
}

impl Visit for Exits {
    fn record_u64(&mut self, field: &Field, value: u64) {
        if field.name() == "quad" {
            self.quad = value;
        }
    }

    fn record_str(&mut self, field: &Field, value: &str) {
        match field.name() {
            "state" => self.busy = value == "busy",
            _ => value.clone_into(&mut self.task),
        }
    }

    fn record_debug(&mut self, _: &Field, _: &dyn std::fmt::Debug) {}
}

struct Watcher(Arc<Mutex<Exits>>);

impl<S: tracing::Subscriber> Layer<S> for Watcher {
    fn on_new_span(&self, span: &Attributes<'_>, _: &Id, _: Context<'_, S>) {
        let exits = &mut *self.0.lock().unwrap();
        let Some(unit) = Unit::named(span.metadata().name()) else {
            exits.idle_clocks += 1;
            return assert!(exits.idle_clocks < PATIENCE, "the machine is deadlocked");
        };
        span.record(exits);
        if exits.busy {
            exits.idle_clocks = 0;
            match unit {
                Unit::Depth if exits.task == "reject" => exits.rejected.push(exits.quad),
                Unit::Rop => exits.finished.push(exits.quad),
                _ => {}
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96, rng_seed: RngSeed::Fixed(20), failure_persistence: None, ..ProptestConfig::default()
    })]

    /// A link panics if it overflows, and the watcher if nothing moves.
    #[test]
    fn every_quad_leaves_once_and_in_order_without_overflow_or_deadlock(
        chip in chips(),
        draws in prop::collection::vec(draws(), 1..3),
    ) {
        let exits = Arc::new(Mutex::new(Exits::default()));
        let subscriber = tracing_subscriber::registry().with(Watcher(Arc::clone(&exits)));
        let watched = tracing::subscriber::with_default(subscriber, || run(&chip, &draws));

        let quads: Vec<_> = draws.iter().flat_map(|draw| &draw.quads).collect();
        let (shaded, hidden): (Vec<u64>, Vec<u64>) =
            (0..quads.len() as u64).partition(|&serial| quads[serial as usize].fate.contains(Fate::SHADED));
        let exits = exits.lock().unwrap();
        prop_assert_eq!(&exits.finished, &shaded);
        prop_assert_eq!(&exits.rejected, &hidden);

        for &unit in Unit::ALL {
            let usage = watched.units[unit];
            prop_assert_eq!(usage.busy + usage.starved + usage.blocked, watched.clocks);
        }
        let unwatched = run(&chip, &draws);
        prop_assert_eq!(watched.usage(1.0), unwatched.usage(1.0));
    }
}
