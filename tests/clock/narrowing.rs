//! Selecting part of a run, and the guard on a trace's size.

use serde_json::Value;

use crate::scenes::*;

fn two_draws() -> Bench {
    Bench::new(&(bump(32, "texbem", 0.25) + "[[draw]]\nrect = [0, 0, 32, 24]\n[[draw]]\nrect = [0, 0, 4, 4]"))
}

fn clock(record: &Value) -> u64 {
    record["clock"].as_u64().unwrap()
}

#[test]
fn a_narrowed_trace_is_part_of_the_whole_one() {
    let bench = two_draws();
    let whole = bench.records("");
    let within = |clocks: std::ops::Range<u64>| {
        whole[1..].iter().filter(move |record| clocks.contains(&clock(record)))
    };
    assert!(bench.records("--clocks 500..520")[1..].iter().eq(within(500..520)));

    let second = of_type(&whole, "clock").find(|record| record["draw"] == 1).unwrap();
    assert!(bench.records("--draw 1")[1..].iter().eq(within(clock(second)..u64::MAX)));

    let units = bench.records("--units cache,MEMORY");
    let is_chosen =
        |work: &&Value| work["unit"] == "cache" || work["unit"].as_str().unwrap().starts_with("memory");
    assert!(of_type(&units, "work").eq(of_type(&whole, "work").filter(is_chosen)));

    let pixel = bench.records("--pixel 3,2");
    let holds_pixel = |work: &&Value| work["x"] == 2 && work["y"] == 2;
    assert!(of_type(&pixel, "work").eq(of_type(&whole, "work").filter(holds_pixel)));
    let stores = of_type(&pixel, "value").filter(|value| value["wire"] == "after");
    let shown = stores.map(|value| [0, 1, 2, 3].map(|pixel| value["raw"][pixel].is_number()));
    assert_eq!(shown.collect::<Vec<_>>(), [[false, true, false, false]; 2]);

    assert!(bench.records("--no-values").iter().eq(whole.iter().filter(|record| record["type"] != "value")));
}

#[test]
fn clocks_that_end_before_the_chosen_draw_are_counted_from_its_start() {
    let bench = two_draws();
    let start = clock(&bench.records("--draw 1")[1]);
    let absolute = bench.records(&format!("--draw 1 --clocks {}..{}", start + 2, start + 10));
    assert_eq!(bench.records("--draw 1 --clocks 2..10"), absolute);
}

#[test]
fn a_huge_trace_is_refused_with_a_range_that_fits() {
    let bench = Bench::new(&bump(64, "texbem", 0.25));
    bench.0.write("t.jsonl", "earlier");
    let refusal = bench.refusal("trace", "--out t.jsonl --max-size 2M");
    assert!(refusal.contains("MiB, over the limit of 2.0 MiB"), "{refusal}");
    assert_eq!(std::fs::read_to_string(bench.0.path("t.jsonl")).unwrap(), "earlier");
    assert_eq!(std::fs::read_dir(bench.0.path("")).unwrap().count(), 2);

    let range = refusal.split("--clocks ").nth(1).unwrap().split(',').next().unwrap();
    assert!(bench.trace("t.jsonl", &format!("--max-size 2M --clocks {range}")).len() > 100_000);
}

/// The disk is full at once, so the trace is started and costs nothing.
#[test]
#[cfg(target_os = "linux")]
fn a_whole_scene_of_the_default_size_is_announced_and_not_refused() {
    let bench = Bench::new(&bump(256, "texbem", 0.25));
    std::os::unix::fs::symlink("/dev/full", bench.0.path("t.jsonl")).unwrap();
    bench.run("trace", "--out t.jsonl").expect_refusal(&["warning: writing about", "cannot write"]);
}

#[test]
fn no_trace_passes_the_limit_however_good_the_estimate() {
    let bench = two_draws();
    for file in ["t.txt", "t.jsonl", "t.json", "t.vcd"] {
        let size = bench.trace(file, "--pixel 1,1").len();
        std::fs::remove_file(bench.0.path(file)).unwrap();
        bench.refusal("trace", &format!("--out {file} --pixel 1,1 --max-size {}", size - 1));
        assert!(!bench.0.path(file).exists());
    }
}

#[test]
fn an_empty_selection_says_what_there_is() {
    let bench = two_draws();
    for (flags, message) in [
        ("--out t.txt --draw 2", "draws 0 to 1"),
        ("--out t.txt --pixel 3,30", "never covers pixel 3,30"),
        ("--out t.txt --draw 1 --clocks 999999..", "draw 1 takes clocks"),
        ("--out t.txt --clocks 999999..", "takes clocks 0.."),
        ("--out t.txt --clocks 9..9", "the range is empty"),
        ("--out t.txt --units blender", "possible values"),
        ("--out t.csv", ".vcd"),
    ] {
        let refusal = bench.refusal("trace", flags);
        assert!(refusal.contains(message), "{flags}: {refusal}");
    }
    assert!(!bench.0.path("t.txt").exists());
}
