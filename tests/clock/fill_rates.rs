//! The published fill rates, and the manual's table of them.

use dx8pipe::clock::Usage;
use dx8pipe::input::{Input, Options};

use crate::scenes::time;
use crate::support::repository;

fn run(row: &str, changes: &[(&str, f64)]) -> Usage {
    let input =
        Input::open(repository().join(format!("traces/fill/{row}.toml")), &Options::default()).unwrap();
    time(&input, changes).total
}

/// Millions of pixels a second, times `textures`, once that is found to be what the manual says.
#[track_caller]
fn rate(row: &str, textures: f64, changes: &[(&str, f64)]) -> f64 {
    let usage = run(row, changes);
    let rate = textures * usage.pixels as f64 / usage.seconds / 1e6;
    let manual = std::fs::read_to_string(repository().join("docs/timing.md")).unwrap();
    let line = manual.lines().find(|line| line.starts_with(&format!("| {} |", row.to_uppercase()))).unwrap();
    let stated: f64 = line.split('|').nth(5).unwrap().trim().parse().unwrap();
    assert!((rate / stated - 1.0).abs() < 0.01, "{row} runs at {rate:.0}, and docs/timing.md says {stated}");
    rate
}

#[track_caller]
fn assert_within_15_percent(model: f64, published: f64) {
    assert!((model / published - 1.0).abs() < 0.15, "{model} against a published {published}");
}

#[test]
fn the_geforce3_fills_16_bit_targets_as_published() {
    for (row, published) in [("m1", 1212.3), ("m2", 1278.0), ("m3", 1345.5), ("m4", 1391.5)] {
        assert_within_15_percent(rate(row, 4.0, &[]), published);
    }
}

#[test]
fn the_geforce3_fills_32_bit_targets_as_published() {
    for (row, published) in [("m5", 1176.2), ("m6", 1176.6), ("m7", 1244.8)] {
        assert_within_15_percent(rate(row, 4.0, &[]), published);
    }
}

#[test]
fn the_geforce4_fills_as_published() {
    assert_within_15_percent(rate("m8", 1.0, &[("core_mhz", 275.0), ("memory_mhz", 275.0)]), 967.73);
}

#[test]
fn the_xbox_clears_both_floors_and_keeps_their_ratio() {
    let (plain, textured) = (rate("m9", 1.0, &[]), rate("m10", 1.0, &[]));
    assert!(plain >= 387.0 && textured >= 203.0, "{plain} and {textured}");
    assert_within_15_percent(plain / textured, 21.0 / 11.0);
}
