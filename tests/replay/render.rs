//! The files that `render` writes.

use dx8pipe::input::read_image;
use serde_json::json;

use crate::support::Scratch;
use crate::support::captures::{expect, pattern};

#[test]
fn each_expectation_is_written_as_memory_stood_then_without_opening_its_image() {
    let scratch = Scratch::new();
    scratch.write("two.bin", [1, 2, 3, 4, 5, 6, 7, 8]);
    let records = [
        r#"{"load":{"address":"0x0","file":"two.bin"}}"#,
        &expect(1, 1, json!({ "image": "before.png" })),
        r#"{"copy":{"from":"0x4","to":"0x0","length":4}}"#,
        &expect(1, 1, json!({ "image": "later\\after.png" })),
    ];
    scratch.capture("a.jsonl", &records);
    let listed = scratch.run(["render", "a.jsonl", "--out", "new/frames", "--json"]).expect_status(0).json();
    let pixel = |index: usize| {
        read_image(&scratch.path(listed["files"][index].as_str().unwrap())).unwrap().pixel(0, 0)
    };
    assert_eq!([pixel(0), pixel(1)], [Some([3, 2, 1, 4]), Some([7, 6, 5, 8])]);
    assert_eq!(scratch.list("new/frames"), ["before.png", "later"]);
}

#[test]
fn a_late_error_leaves_the_folder_as_it_was() {
    let scratch = Scratch::new();
    scratch.capture("a.jsonl", &[&expect(1, 1, json!({ "image": "a.png" })), "{\"draw\":"]);
    scratch.write("old/a.png", "precious");
    for out in ["old", "new"] {
        scratch.run(["render", "a.jsonl", "--out", out]).expect_refusal(&["a.jsonl:3"]);
    }
    assert_eq!(scratch.list(""), ["a.jsonl", "old"]);
    assert_eq!(scratch.list("old"), ["a.png"]);
    assert_eq!(std::fs::read(scratch.path("old/a.png")).unwrap(), b"precious");
}

#[test]
fn a_file_in_the_way_of_the_folder_is_refused() {
    let scratch = Scratch::new();
    scratch.pair("a", &pattern(2, 2), &pattern(2, 2));
    scratch.run(["render", "a.jsonl", "--out", "a.png"]).expect_refusal(&["a.png", "name a folder"]);
}
