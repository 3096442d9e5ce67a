//! Overriding a chip's parameters.

use dx8pipe::Profile;
use dx8pipe::clock::{Evidence, Parameters};

use crate::scenes::*;
use crate::support::utf16;

fn clocks(bench: &Bench, flags: &str) -> u64 {
    bench.run("timing", &format!("--json {flags}")).expect_status(0).json()["clocks"].as_u64().unwrap()
}

#[test]
fn the_listed_parameters_read_back_unchanged() {
    for &profile in Profile::ALL {
        let (stock, mut read) = (Parameters::of(profile), Parameters::of(Profile::Nv2a));
        read.apply_toml(&stock.to_toml()).unwrap();
        assert!(read.iter().map(|read| read.value).eq(stock.iter().map(|stock| stock.value)));
    }
}

#[test]
fn a_changed_parameter_loses_its_evidence() {
    let mut parameters = Parameters::of(Profile::Nv20);
    let core =
        |parameters: &Parameters| parameters.iter().find(|row| row.name == "core_mhz").unwrap().evidence;
    assert_eq!(core(&parameters), Evidence::Documented);
    parameters.set([("core_mhz", 240.0)]).unwrap();
    assert_eq!(core(&parameters), Evidence::Overridden);
}

#[test]
fn a_file_changes_the_timing_however_it_was_saved() {
    let bench = Bench::new(&bump(64, "texbem", 0.01));
    let text = "# Dearer bumps\r\ntexbem_passes = 32\r\n";
    bench.0.write("plain.toml", text);
    bench.0.write("wide.toml", utf16(&format!("\u{feff}{text}"), u16::to_le_bytes));
    bench.0.write("upper.toml", text.to_uppercase().replace('\n', "").replace(' ', "\u{a0}"));
    let slow = clocks(&bench, "--parameters plain.toml");
    assert!(slow > 2 * clocks(&bench, ""));
    assert_eq!(clocks(&bench, "--parameters wide.toml"), slow);
    assert_eq!(clocks(&bench, "--parameters upper.toml"), slow);
}

#[test]
fn flags_beat_the_file() {
    let bench = Bench::new(&scene(8, "mov r0, v0", ""));
    bench.0.write("chip.toml", "core_mhz = 100\nmemory_mhz = 150");
    let json = bench.run("timing", "--json --parameters chip.toml --core-mhz 300").json();
    assert_eq!((json["core_mhz"].as_f64(), json["memory_mhz"].as_f64()), (Some(300.0), Some(150.0)));
}

#[test]
fn a_bad_parameter_is_refused_with_its_place_and_cure() {
    let bench = Bench::new(&scene(8, "mov r0, v0", ""));
    for (text, message) in [
        ("\ncache_way = 2", "chip.toml:2: no parameter is called \"cache_way\"; did you mean `cache_ways`?"),
        ("warp = 9", "--list-parameters"),
        ("cache_ways = 0", "chip.toml:1: `cache_ways` must be from 1 to 64"),
        ("cache_ways = nan", "must be from 1 to 64"),
        ("cache_ways = 1.5", "whole number"),
        ("\n\ncache_ways = 'many'", "chip.toml:3:"),
        ("cache_ways = 2\nCACHE_WAYS = 4", "chip.toml:2: `cache_ways` is set twice"),
        ("version = 2\nwarp = 9", "version 2"),
        ("memory_mhz = 1", "times the memory clock"),
    ] {
        bench.0.write("chip.toml", text);
        let refusal = bench.refusal("timing", "--parameters chip.toml");
        assert!(refusal.contains(message), "{refusal}");
    }
    assert!(bench.refusal("timing", "--core-mhz 0").contains("core_mhz"));
}
