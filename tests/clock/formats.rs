//! The four writers. JSON Lines is checked against the picture and the report, and the others against it.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::scenes::*;

const FILES: [&str; 4] = ["t.txt", "t.jsonl", "t.json", "t.vcd"];

fn bench() -> Bench {
    Bench::new(&bump(8, "texbeml", 0.25))
}

#[test]
fn the_same_input_gives_the_same_bytes_on_any_number_of_threads() {
    let bench = bench();
    for file in FILES {
        assert!(bench.trace(file, "--threads 1") == bench.trace(file, "--threads 3"), "{file}");
    }
}

#[test]
fn the_trace_has_every_clock_and_agrees_with_the_report() {
    let bench = bench();
    let (records, timing) = (bench.records(""), bench.run("timing", "--json").json());
    assert_eq!((&records[0]["format"], &records[0]["version"]), (&"dx8pipe-trace".into(), &1.into()));
    let clocks = of_type(&records, "clock").map(|record| record["clock"].as_u64().unwrap());
    assert!(clocks.eq(0..timing["clocks"].as_u64().unwrap()));
    for (unit, usage) in timing["units"].as_object().unwrap() {
        for state in ["busy", "blocked"] {
            let work =
                of_type(&records, "work").filter(|work| work["unit"] == *unit && work["state"] == state);
            let clocks: BTreeSet<_> = work.map(|work| work["clock"].as_u64()).collect();
            assert_eq!(usage[state], clocks.len(), "{unit} {state}");
        }
    }
}

#[test]
fn a_bump_shows_its_values_in_order_and_ends_on_the_stored_colour() {
    let bench = bench();
    let records = bench.records("--pixel 5,2");
    let find = |stage: &str, wire: &str| {
        let found = of_type(&records, "value").find(|value| value["stage"] == stage && value["wire"] == wire);
        found.unwrap_or_else(|| panic!("no {stage}.{wire}"))
    };
    let clock = |stage, wire| find(stage, wire)["clock"].as_u64().unwrap();
    let wires =
        ["du", "dv", "du_product", "dv_product", "position", "texel_address", "filter_weight", "texel"];
    assert!(wires.map(|wire| clock("t1", wire)).is_sorted());
    assert!(
        clock("t0", "texel") < clock("t1", "du") && clock("t1", "luminance_factor") < clock("store", "after")
    );
    let number = |wire| find("t1", wire)["value"][1].as_f64().unwrap();
    assert!(number("du") != 0.0 && number("du_product") == number("du") * 0.25);

    bench.run("render", "--out picture.png").expect_status(0);
    let [r, g, b, a] = dx8pipe::input::read_image(&bench.0.path("picture.png")).unwrap().pixel(5, 2).unwrap();
    assert_eq!(find("store", "after")["raw"][1], u32::from_be_bytes([a, r, g, b]));
}

#[test]
fn the_diagram_has_a_row_for_each_clock_and_straight_columns() {
    let bench = bench();
    let text = bench.trace("t.txt", "--no-values");
    let bars = |row: &str| row.match_indices('|').map(|(column, _)| column).collect::<Vec<_>>();
    let rows: Vec<_> = text.lines().map(bars).filter(|bars| !bars.is_empty()).collect();
    assert_eq!(bench.run("timing", "--json").json()["clocks"], rows.len() - 1);
    assert!(rows.iter().all(|row| row.len() == 12 && *row == rows[0]));
    assert!(text.contains("texbeml t1"));
}

#[test]
fn one_pixels_diagram_shows_a_wait_once_and_a_wire_on_one_line() {
    let bench = Bench::new(&bump(32, "texbem", 0.25));
    let (text, records) = (bench.trace("t.txt", "--pixel 0,20"), bench.records("--pixel 0,20"));
    let waits =
        of_type(&records, "work").filter(|work| work["unit"] == "depth" && work["state"] == "blocked");
    assert!(waits.count() > 1);
    let rows: Vec<_> =
        text.lines().filter(|line| line.contains("!queue")).filter_map(|line| line.split_once('|')).collect();
    assert!(!rows.is_empty() && rows.windows(2).all(|pair| pair[0].1 != pair[1].1));
    assert_eq!(text.matches("combiner final.result").count(), 1);
}

#[test]
fn perfetto_gets_a_track_for_each_unit_with_counters_in_simulated_time() {
    let bench = bench();
    let trace: Value = serde_json::from_str(&bench.trace("t.json", "--core-mhz 200")).unwrap();
    let records = bench.records("--core-mhz 200");
    let events = trace["traceEvents"].as_array().unwrap();
    let track = |name: &str| {
        let tid = &events
            .iter()
            .find(|event| event["name"] == "thread_name" && event["args"]["name"] == name)
            .unwrap()["tid"];
        events.iter().filter(move |event| event["ph"] == "X" && event["tid"] == *tid)
    };
    for unit in dx8pipe::clock::Unit::ALL {
        let work = of_type(&records, "work").filter(|work| work["unit"] == unit.name());
        let expected = work.map(|work| (work["clock"].as_f64().unwrap() * 5.0, 5.0));
        let nanoseconds = |time: &Value| (time.as_f64().unwrap() * 1000.0).round();
        assert!(
            track(unit.name())
                .map(|slice| (nanoseconds(&slice["ts"]), nanoseconds(&slice["dur"])))
                .eq(expected)
        );
    }
    assert!(track("address").any(|slice| slice["args"]["t1.du"][3].is_number()));
    assert!(
        events
            .iter()
            .any(|event| event["ph"] == "C" && event["name"] == "filter" && event["args"]["queue"] == 9)
    );
}

/// The bus that carries one pixel's value, by its full name.
fn bus_name(value: &Value, pixel: usize) -> String {
    let text = |field: &str, before: &str| {
        value[field].as_str().map_or(String::new(), |text| format!("{before}{text}"))
    };
    let repeat = value["repeat"].as_u64().map_or(String::new(), |repeat| format!("_n{repeat}"));
    let wire = text("wire", ".") + &text("part", "_") + &repeat;
    format!("gpu{}{}.pixel{pixel}{wire}", text("unit", "."), text("stage", "."))
}

#[test]
fn wellen_reads_back_every_value_at_its_time_and_width() {
    let bench = Bench::new(&bump(8, "texbeml", 0.25).replace("filter =", "mipfilter = 'linear'\nfilter ="));
    let flags = "--core-mhz 200 --units address,cache,filter,combiner,rop";
    bench.trace("t.vcd", flags);
    let records = bench.records(flags);

    let mut wave = wellen::simple::read(bench.0.path("t.vcd")).unwrap();
    let hierarchy = wave.hierarchy();
    assert_eq!(hierarchy.timescale().unwrap().unit, wellen::TimescaleUnit::PicoSeconds);
    let buses: BTreeMap<_, _> = (hierarchy.all_vars().map(|bus| &hierarchy[bus]))
        .map(|bus| (bus.full_name(hierarchy), (bus.signal_ref(), bus.length(hierarchy).unwrap())))
        .collect();
    wave.load_signals(&buses.values().map(|&(signal, _)| signal).collect::<Vec<_>>());
    let read = |name: &str, clock: &Value| {
        let (signal, width) = *buses.get(name).unwrap_or_else(|| panic!("no bus {name}"));
        let time = wave.time_table().binary_search(&(clock.as_u64().unwrap() * 5000)).unwrap();
        let signal = wave.get_signal(signal).unwrap();
        let bits = signal.get_value_at(&signal.get_offset(time as u32).unwrap(), 0).to_bit_string().unwrap();
        (u64::from_str_radix(&bits, 2).ok(), u64::from(width))
    };

    let mut checked = 0;
    for value in of_type(&records, "value") {
        for (pixel, raw) in
            value["raw"].as_array().unwrap().iter().enumerate().filter(|(_, raw)| !raw.is_null())
        {
            let name = bus_name(value, pixel);
            assert_eq!(
                read(&name, &value["clock"]),
                (raw.as_u64(), value["bits"].as_u64().unwrap()),
                "{name}"
            );
            checked += 1;
        }
    }
    assert!(checked > 64 * 50, "only {checked} values");
    assert_eq!(buses["gpu.address.t1.pixel0.du"].1, 8);
    for work in of_type(&records, "work").filter(|work| work["unit"] == "address") {
        assert_eq!(read("gpu.address.quad", &work["clock"]).0, work["quad"].as_u64());
        assert_eq!(read("gpu.address.busy", &work["clock"]), (Some((work["state"] == "busy").into()), 1));
    }
    for clock in of_type(&records, "clock") {
        assert_eq!(read("gpu.filter.queue", &clock["clock"]).0, clock["queues"]["filter"].as_u64());
    }
}

#[test]
fn the_estimate_of_a_trace_is_near_its_true_size() {
    let bench = Bench::new(&bump(32, "texbem", 0.25));
    for (file, flags) in FILES.into_iter().flat_map(|file| [(file, ""), (file, "--no-values")]) {
        let size = bench.trace(file, flags).len() as f64;
        let refusal = bench.refusal("trace", &format!("--out {file} --max-size 1 {flags}"));
        let words: Vec<_> = refusal.split("about ").nth(1).unwrap().split([' ', ',']).collect();
        let estimate = words[0].parse::<f64>().unwrap() * if words[1] == "MiB" { 1048576.0 } else { 1024.0 };
        assert!((0.6..1.6).contains(&(estimate / size)), "{file} {flags}: {estimate} for {size}");
    }
}
