//! The fuzz targets as ordinary tests: on each seed, on each past finding, and on seeded damage to them.

mod parsers;
mod pipeline;

use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{RngSeed, TestRunner};

fn runner(cases: u32) -> TestRunner {
    let rng_seed = RngSeed::Fixed(2001);
    TestRunner::new(ProptestConfig { cases, rng_seed, failure_persistence: None, ..Default::default() })
}

#[derive(Clone, Debug)]
enum Damage {
    Replace(u8),
    FlipBit(u8),
    Remove(usize),
    /// Inserts this many bytes from elsewhere in the file.
    Repeat(Index, usize),
    Truncate,
}

fn damage() -> impl Strategy<Value = Damage> {
    prop_oneof![
        3 => any::<u8>().prop_map(Damage::Replace),
        6 => (0..8_u8).prop_map(Damage::FlipBit),
        3 => (1..24_usize).prop_map(Damage::Remove),
        3 => (any::<Index>(), 1..48_usize).prop_map(|(from, length)| Damage::Repeat(from, length)),
        1 => Just(Damage::Truncate),
    ]
}

fn damaged(mut bytes: Vec<u8>, (place, damage): (Index, Damage)) -> Vec<u8> {
    if bytes.is_empty() {
        return bytes;
    }
    let (at, end) = (place.index(bytes.len()), bytes.len());
    match damage {
        Damage::Replace(byte) => bytes[at] = byte,
        Damage::FlipBit(bit) => bytes[at] ^= 1 << bit,
        Damage::Remove(length) => _ = bytes.drain(at..end.min(at + length)),
        Damage::Repeat(from, length) => {
            let piece: Vec<_> = bytes[from.index(end)..].iter().copied().take(length).collect();
            bytes.splice(at..at, piece);
        }
        Damage::Truncate => bytes.truncate(at),
    }
    bytes
}

fn check(strategy: impl Strategy<Value = Vec<u8>>, cases: u32, target: fn(&[u8])) {
    let outcome = runner(cases).run(&strategy, |bytes| {
        target(&bytes);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

fn survives_damage(name: &str, target: fn(&[u8])) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/robustness/seeds").join(name);
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let read = |path| {
        println!("{}", Path::display(path));
        let bytes = std::fs::read(path).unwrap();
        target(&bytes);
        bytes
    };
    let seeds: Vec<_> = paths.iter().map(|path| read(path)).collect();
    let edits = prop::collection::vec((any::<Index>(), damage()), 1..4);
    check(
        (select(seeds), edits).prop_map(|(seed, edits)| edits.into_iter().fold(seed, damaged)),
        2000,
        target,
    );
}

macro_rules! targets {
    ($($module:ident::$name:ident),*) => {
        mod survives_damaged_input {
            $(#[test]
            fn $name() {
                super::survives_damage(stringify!($name), super::$module::$name);
            })*
        }
    };
}

targets![
    parsers::assembly,
    parsers::bytecode,
    parsers::definition,
    parsers::capture,
    parsers::scene,
    parsers::texture,
    parsers::log,
    parsers::trace,
    pipeline::pipeline
];

#[test]
fn the_pipeline_survives_random_words_and_vertices() {
    check(prop::collection::vec(any::<u8>(), 0..1500), 400, pipeline::pipeline);
}

#[test]
fn the_studies_survive_them_too() {
    check(prop::collection::vec(any::<u8>(), 0..1000), 150, pipeline::studies);
}

/// Otherwise the pipeline's target would prove nothing.
#[test]
fn the_pipelines_starting_state_draws() {
    let picture = pipeline::Run::from(&include_bytes!("seeds/pipeline/triangle")[..]).picture(1);
    let colours: std::collections::HashSet<_> = picture.pixels().iter().collect();
    assert!(colours.len() > 50, "{} colours", colours.len());
}
