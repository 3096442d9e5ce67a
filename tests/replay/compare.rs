//! What `compare` finds, and how it says so.

use dx8pipe::Image;
use dx8pipe::input::encode_png;
use serde_json::json;

use crate::support::captures::{altered, expect, pattern};
use crate::support::{Scratch, dx8pipe};

const GREY: [u8; 4] = [100, 100, 100, 100];

fn grey() -> Image {
    Image::from_fn(8, 4, |_, _| GREY)
}

/// An exact image and a close one in one suite, and a worse one in another.
fn three_verdicts() -> Scratch {
    let scratch = Scratch::new();
    scratch.pair("all/fog/same", &grey(), &grey());
    scratch.pair("all/fog/near", &grey(), &altered(&grey(), &[(1, 0, [100, 98, 100, 100])]));
    let changes = [(5, 1, [101, 100, 100, 100]), (2, 3, [100, 100, 100, 103])];
    scratch.pair("all/bump/far", &grey(), &altered(&grey(), &changes));
    scratch
}

#[test]
fn the_table_counts_each_suite_and_failures_name_their_pixels() {
    let expected = "\
bump/far.png: 2 of 32 pixels differ, by up to 3 steps
  first at 5,1       RGBA 100 100 100 100 in the model, 101 100 100 100 in the image
  worst at 2,3       RGBA 100 100 100 100 in the model, 100 100 100 103 in the image

fog/near.png: 1 of 32 pixels differs, by up to 2 steps
  first at 1,0       RGBA 100 100 100 100 in the model, 100  98 100 100 in the image

suite    images     exact  within 2     worse
bump          1         0         0         1
fog           2         1         1         0
total         3         1         1         1

1 of 3 images are exact.
";
    assert_eq!(three_verdicts().run(["compare", "all"]).expect_status(1).stdout, expected);
}

#[test]
fn json_says_the_same_with_any_number_of_threads() {
    let scratch = three_verdicts();
    let run =
        |threads| scratch.run(["compare", "all", "--json", "--threads", threads]).expect_status(1).json();
    let results = run("1");
    assert_eq!(results, run("3"));
    assert_eq!(results["total"], json!({ "images": 3, "exact": 1, "close": 1, "worse": 1, "failed": 2 }));
    assert_eq!(results["suites"]["fog"]["close"], 1);
    let first = json!({ "x": 5, "y": 1, "ours": GREY, "theirs": [101, 100, 100, 100] });
    assert_eq!(results["images"][0]["difference"]["first"], first);
}

#[test]
fn a_tolerance_passes_up_to_its_steps_and_no_further() {
    let scratch = three_verdicts();
    scratch.run(["compare", "all", "--tolerance", "2"]).expect_status(1);
    scratch.run(["compare", "all", "--tolerance", "3"]).expect_status(0);
    scratch.run(["compare", "all", "--tolerance", "2", "--ignore-alpha"]).expect_status(0);
}

#[test]
fn only_the_stored_bits_of_a_16_bit_view_count() {
    let scratch = Scratch::new();
    scratch.write("a.bin", (16_u16 << 11 | 32 << 5 | 8).to_le_bytes());
    let view = expect(1, 1, json!({ "format": "r5g6b5", "image": "a.png" }));
    scratch.capture("a.jsonl", &[r#"{"load":{"address":"0x0","file":"a.bin"}}"#, &view]);
    let largest = |pixel| {
        scratch.write("a.png", encode_png(&Image::from_fn(1, 1, |_, _| pixel)));
        scratch.run(["compare", "a.jsonl", "--json"]).json()["images"][0]["difference"]["largest"].as_u64()
    };
    assert_eq!(largest([128 + 7, 128 + 3, 64 + 7, 0]), None);
    assert_eq!(largest([128 + 8, 128, 64, 255]), Some(1));
    assert_eq!(largest([128, 128 + 8, 64, 255]), Some(2));
}

#[test]
fn a_broken_capture_does_not_stop_the_others() {
    let scratch = three_verdicts();
    scratch.capture("all/fog/broken.jsonl", &["{"]);
    let run = scratch.run(["compare", "all", "--json"]).expect_refusal(&["broken.jsonl:2"]);
    assert_eq!(run.json()["total"]["images"], 3);
    assert_eq!(run.json()["passed"], false);
}

#[test]
fn of_many_warnings_those_of_failing_captures_are_shown_and_json_has_all() {
    let scratch = three_verdicts();
    // Each of these methods takes one of OpenGL's enumerants, and 7 is none.
    for (number, method) in (1..).zip([0x33c, 0x344, 0x348, 0x350, 0x354, 0x364, 0x370, 0x374, 0x378]) {
        let illegal = json!({ "write": { "method": method, "data": [7] } }).to_string();
        let image = if number == 9 { "fog/same.png" } else { "black.png" };
        scratch
            .capture(&format!("all/{number}.jsonl"), &[&illegal, &expect(8, 4, json!({ "image": image }))]);
    }
    scratch.write("all/black.png", encode_png(&Image::from_fn(8, 4, |_, _| [0; 4])));
    let run = scratch.run(["compare", "all", "--json"]).expect_status(1);
    let lines: Vec<_> = run.stderr.lines().collect();
    assert!(lines.len() == 6 && lines[0].contains("9.jsonl") && lines[5].contains("4 more"), "{lines:#?}");
    assert_eq!(run.json()["warnings"].as_array().unwrap().len(), 9);
}

#[test]
fn nothing_to_compare_is_never_a_pass() {
    let scratch = Scratch::new();
    scratch.write("empty/readme.txt", "");
    scratch.capture("idle.jsonl", &[]);
    scratch.capture("lost.jsonl", &[&expect(1, 1, json!({ "image": "gone.png" }))]);
    scratch.run(["compare", "empty"]).expect_refusal(&["no captures"]);
    scratch.run(["compare", "idle.jsonl"]).expect_refusal(&["no `expect` record"]);
    scratch.run(["compare", "lost.jsonl"]).expect_refusal(&["gone.png", "cannot read"]);
    scratch.run(["compare", "absent"]).expect_refusal(&["absent", "cannot read"]);
}

#[test]
fn against_replaces_the_captures_own_image() {
    let scratch = three_verdicts();
    scratch.write("shot.png", encode_png(&grey()));
    scratch.write("large.png", encode_png(&pattern(16, 8)));
    scratch.run(["compare", "all/bump/far.jsonl", "--against", "shot.png"]).expect_status(0);
    scratch.run(["compare", "all/fog/same.jsonl", "--against", "all/bump/far.png"]).expect_status(1);
    scratch.run(["compare", "all/bump/far.jsonl", "--against", "large.png"]).expect_refusal(&["16x8", "8x4"]);
}

#[test]
fn against_a_folder_finds_images_by_suite_and_name() {
    let scratch = three_verdicts();
    for name in ["theirs/fog/same.png", "theirs/fog/Near.PNG", "theirs/far.png"] {
        scratch.write(name, encode_png(&grey()));
    }
    scratch.run(["compare", "all", "--against", "theirs"]).expect_status(0);
    std::fs::remove_file(scratch.path("theirs/far.png")).unwrap();
    scratch.run(["compare", "all", "--against", "theirs"]).expect_refusal(&["bump/far.png"]);
}

#[test]
fn one_image_stands_for_its_namesake_or_else_the_last_colour_buffer() {
    let scratch = Scratch::new();
    let records = ["early.png", "late.png", "late_ZB.png"].map(|name| expect(8, 4, json!({ "image": name })));
    scratch.capture("a.jsonl", &records.each_ref().map(String::as_str));
    let chosen = |theirs: &str, more: &[&str]| {
        scratch.write(theirs, encode_png(&grey()));
        let results =
            scratch.run([&["compare", "a.jsonl", "--json", "--against", theirs], more].concat()).json();
        assert_eq!(results["total"]["images"], 1);
        results["images"][0]["image"].clone()
    };
    assert_eq!(chosen("shot.png", &[]), "late.png");
    assert_eq!(chosen("early.png", &[]), "early.png");
    assert_eq!(chosen("shot.png", &["--image", "late_ZB"]), "late_ZB.png");
    scratch.run(["compare", "a.jsonl", "--image", "other"]).expect_refusal(&["\"other\""]);
}

#[test]
fn a_screenshot_without_alpha_is_compared_without_it() {
    let scratch = three_verdicts();
    scratch.write("shot.bmp", crate::images::bmp(&grey(), 24, false));
    let run = scratch.run(["compare", "all/fog/same.jsonl", "--against", "shot.bmp"]).expect_status(0);
    assert!(run.stderr.contains("alpha is not compared"), "{run:?}");
}

const SHADER: &str = "ps.1.1\ndef c0, 1, 0.5, 0, 1\nmul r0, c0, v0";

#[test]
fn a_shader_is_compared_with_an_image_of_the_users() {
    let scratch = Scratch::new();
    scratch.write("a.psh", SHADER);
    scratch.write("b.psh", SHADER.replace("0.5", "0.75"));
    scratch.run(["render", "a.psh", "--out", "a.png"]).expect_status(0);
    scratch.run(["compare", "a.psh", "--against", "a.png"]).expect_status(0);
    scratch.run(["compare", "b.psh", "--against", "a.png"]).expect_status(1);
    scratch.run(["compare", "a.psh"]).expect_refusal(&["--against"]);
}

#[test]
fn two_traces_are_compared_value_by_value() {
    let scratch = Scratch::new();
    for (name, green) in [("a", "0.5"), ("b", "0.75")] {
        scratch.write("a.toml", format!("size = [2, 2]\nsource = '''{}'''", SHADER.replace("0.5", green)));
        scratch.run(["trace", "a.toml", "--out", &format!("{name}.jsonl")]).expect_status(0);
    }
    scratch.run(["compare", "a.jsonl", "--against", "a.jsonl"]).expect_status(0);
    let results =
        scratch.run(["compare", "a.jsonl", "--against", "b.jsonl", "--json"]).expect_status(1).json();
    assert_eq!([&results["difference"]["ours"]["raw"], &results["difference"]["theirs"]["raw"]], [128, 191]);
    scratch.run(["compare", "a.jsonl"]).expect_refusal(&["--against"]);
    scratch.run(["compare", "."]).expect_refusal(&["no captures"]);
}

#[test]
fn the_sample_capture_gives_its_picture_without_a_warning() {
    assert_eq!(dx8pipe(["compare", "traces/captures"]).expect_status(0).stderr, "");
}
