//! The first value that differs between two traces.

use dx8pipe::study::trace::{Difference, first_difference, is_trace};

use crate::scenes::*;
use crate::support::utf16;

fn bench() -> Bench {
    let bench = Bench::new(&bump(8, "texbem", 0.25));
    bench.trace("a.jsonl", "");
    bench
}

fn against(bench: &Bench, other: impl AsRef<[u8]>) -> Result<Option<Difference>, String> {
    first_difference(&bench.0.path("a.jsonl"), &bench.0.write("b.jsonl", other))
        .map_err(|error| error.to_string())
}

#[test]
fn a_trace_equals_itself_however_it_was_saved() {
    let bench = bench();
    let text =
        format!("\u{feff}{}", bench.trace("a.jsonl", "").replace('\n', " \r\n \r\n").replace(':', ": "));
    assert_eq!(against(&bench, &text), Ok(None));
    assert_eq!(against(&bench, utf16(&text, u16::to_le_bytes)), Ok(None));
    assert!(is_trace(&bench.0.path("b.jsonl")) && !is_trace(&bench.0.path("scene.toml")));
}

#[test]
fn a_changed_matrix_is_found_at_its_product_even_if_the_timing_differs() {
    let other = Bench::new(&bump(8, "texbem", 0.5)).trace("b.jsonl", "--memory-mhz 20");
    let difference = against(&bench(), other).unwrap().unwrap();
    assert_eq!((difference.unit.as_deref(), &*difference.name), (Some("address"), "t1.du_product.s"));
    let [ours, theirs] =
        [difference.ours, difference.theirs].map(|side| side.unwrap().value.parse::<f64>().unwrap());
    assert_eq!(2.0 * ours, theirs);
}

#[test]
fn the_same_number_on_a_wider_wire_is_no_difference() {
    let bench = bench();
    let difference = against(&bench, bench.trace("b.jsonl", "--gpu reference")).unwrap().unwrap();
    assert_ne!(difference.name, "weight_sum");
    assert_ne!(difference.ours.map(|it| it.value), difference.theirs.map(|it| it.value));
}

#[test]
fn with_equal_values_a_difference_in_timing_is_named() {
    let bench = bench();
    let difference = against(&bench, bench.trace("b.jsonl", "--memory-mhz 20")).unwrap().unwrap();
    assert_eq!((difference.pixel, difference.ours.unwrap().raw), (None, None));
}

#[test]
fn a_trace_that_ends_early_differs() {
    let bench = bench();
    let difference = against(&bench, bench.trace("b.jsonl", "--clocks ..100")).unwrap().unwrap();
    assert!(difference.to_string().ends_with("against nothing"), "{difference}");
}

#[test]
fn a_damaged_newer_or_foreign_file_is_refused() {
    let bench = bench();
    let text = bench.trace("a.jsonl", "");
    let refusal = |other: &str| against(&bench, other).unwrap_err();
    assert!(refusal(&text.replacen("\"version\":1", "\"version\":2", 1)).contains("version 2"));
    assert!(refusal(&text.replacen("\"work\",", "\"work\"", 1)).contains("b.jsonl:3: damaged"));
    assert!(refusal("{}").contains("not a trace"));
}

#[test]
fn a_name_in_a_trace_cannot_reach_the_terminal_as_an_escape_code() {
    let bench = bench();
    let text = bench.trace("a.jsonl", "");
    bench.0.write("a.jsonl", text.replace("\"du\"", "\"\\u001b[2J\""));
    let message = against(&bench, text).unwrap().unwrap().to_string();
    assert!(message.contains("[2J") && !message.contains('\u{1b}'), "{message:?}");
}
