//! `expect` records that hold a SHA-256 in place of an image.

use dx8pipe::Image;
use dx8pipe::input::encode_png;
use serde_json::json;
use sha2::{Digest, Sha256};

use crate::support::Scratch;
use crate::support::captures::{altered, expect, pattern};

const INSIDE: (u32, u32, [u8; 4]) = (3, 2, [1, 2, 3, 4]);
const OUTSIDE: (u32, u32, [u8; 4]) = (4, 2, [1, 2, 3, 4]);

fn frame() -> Image {
    pattern(8, 4)
}

/// A capture that gives `ours`, and holds the digest of a 2x2 region of the frame.
fn capture_of(ours: &Image) -> Scratch {
    let bytes = [(2, 1), (3, 1), (2, 2), (3, 2)].map(|(x, y)| frame().pixel(x, y).unwrap());
    let sha256 = format!("{:x}", Sha256::digest(bytes.as_flattened()));
    let scratch = Scratch::new();
    scratch.capture_of(
        "a",
        ours,
        json!({ "frame": "Suite/Frame.png", "region": [2, 1, 2, 2], "sha256": sha256 }),
    );
    scratch
}

#[test]
fn only_the_region_counts() {
    capture_of(&altered(&frame(), &[OUTSIDE])).run(["compare", "a.jsonl"]).expect_status(0);
    let run = capture_of(&altered(&frame(), &[INSIDE])).run(["compare", "a.jsonl"]).expect_status(1);
    assert!(
        run.stdout.contains("Frame.png: the digest differs") && run.stdout.contains("--images"),
        "{run:?}"
    );
}

#[test]
fn no_tolerance_excuses_a_digest() {
    capture_of(&altered(&frame(), &[INSIDE]))
        .run(["compare", "a.jsonl", "--tolerance", "255"])
        .expect_status(1);
}

#[test]
fn a_copy_of_the_frames_shows_which_pixels_differ() {
    for folder in ["clone", "clone/results"] {
        let scratch = capture_of(&altered(&frame(), &[INSIDE, OUTSIDE]));
        scratch.write(&format!("{folder}/Suite/Frame.png"), encode_png(&frame()));
        let results =
            scratch.run(["compare", "a.jsonl", "--images", "clone", "--json"]).expect_status(1).json();
        let difference = &results["images"][0]["difference"];
        assert_eq!([&difference["pixels"], &difference["first"]["x"], &difference["first"]["y"]], [1, 3, 2]);
    }
}

#[test]
fn another_frame_of_the_same_name_cannot_overrule_the_digest() {
    let ours = altered(&frame(), &[INSIDE]);
    let scratch = capture_of(&ours);
    scratch.write("clone/Suite/Frame.png", encode_png(&ours));
    let run = scratch.run(["compare", "a.jsonl", "--images", "clone"]).expect_status(1);
    assert!(run.stderr.contains("is not the frame that the digest was taken from"), "{run:?}");
}

#[test]
fn a_16_bit_digest_clears_the_bits_that_are_not_stored() {
    let scratch = Scratch::new();
    scratch.write("a.bin", [0xff, 0xff]);
    let sha256 = format!("{:X}", Sha256::digest([0xf8, 0xfc, 0xf8, 0]));
    let view = expect(1, 1, json!({ "format": "r5g6b5", "frame": "f.png", "sha256": sha256 }));
    scratch.capture("a.jsonl", &[r#"{"load":{"address":"0x0","file":"a.bin"}}"#, &view]);
    scratch.run(["compare", "a.jsonl"]).expect_status(0);
}
