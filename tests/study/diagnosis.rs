//! What `compare --against` says of the pixels that differ.

use dx8pipe::Image;
use dx8pipe::input::encode_png;
use dx8pipe::study::precision::Tuning;
use serde_json::{Value, json};

use crate::support::{Scratch, dx8pipe};
use crate::{bump_scene, draw, open};

fn diagnose(scene: &str, theirs: &Image) -> Value {
    let scratch = Scratch::new();
    scratch.write("a.toml", scene);
    scratch.write("theirs.png", encode_png(theirs));
    let json =
        scratch.run(["compare", "a.toml", "--against", "theirs.png", "--json"]).expect_status(1).json();
    json["images"][0]["diagnosis"].clone()
}

fn drawn_with(scene: &str, tuning: &str) -> Image {
    draw(&open(scene), &tuning.parse().unwrap())
}

fn suspects(diagnosis: &Value) -> Vec<&str> {
    diagnosis["suspects"].as_array().unwrap().iter().map(|it| it["setting"].as_str().unwrap()).collect()
}

/// The error is planted without the switch: a matrix 128/127 times as large moves as far as a divisor of 127.
#[test]
fn a_bump_offset_over_127_is_named_and_its_pixels_are_neighbouring_texels() {
    let theirs = draw(&open(&bump_scene("point", 0.9 * 128.0 / 127.0)), &Tuning::default());
    let diagnosis = diagnose(&bump_scene("point", 0.9), &theirs);
    assert_eq!(suspects(&diagnosis), ["bump-divisor=127"]);
    let count = |kind: &str| diagnosis["kinds"][kind].as_u64().unwrap();
    assert!(
        count("neighbouring_texel") > 50 && 10 * count("gross") < count("neighbouring_texel"),
        "{diagnosis}"
    );
}

#[test]
fn an_error_planted_in_any_unit_is_named() {
    // Off a power of two, the weights have more bits than the colour interpolators keep.
    let scene = bump_scene("linear", 0.3).replace("0, 64, 64]", "0, 61, 59]")
        + "render = { alphablendenable = true, srcblend = 'srccolor' }";
    for setting in [
        "pixel-offset=-0.5",
        "colour-weight-bits=9",
        "filter-rounding=down",
        "combiner-product=down",
        "blend-product=over-256",
    ] {
        let diagnosis = diagnose(&scene, &drawn_with(&scene, setting));
        assert_eq!((suspects(&diagnosis), &diagnosis["suspects"][0]["pixels"]), (vec![setting], &json!(0)));
    }
}

#[test]
fn an_error_is_found_behind_an_emulators_floats() {
    let scene = bump_scene("linear", 0.9);
    let diagnosis = diagnose(&scene, &drawn_with(&scene, "units=ideal,bump-divisor=127"));
    let mut found = suspects(&diagnosis);
    found.sort_unstable();
    assert_eq!(
        (found, &diagnosis["suspects"][1]["pixels"]),
        (vec!["bump-divisor=127", "units=ideal"], &json!(0))
    );
}

#[test]
fn each_kind_of_difference_is_told_from_the_others_and_blamed_on_no_switch() {
    let scene = "size = [32, 32]\nshader = false\ntarget.clear = 0xFF102030\n[[draw]]\nrect = [4, 4, 20, 20]\ndiffuse = 0xFFC08040";
    let ours = draw(&open(scene), &Tuning::default());
    let theirs = Image::from_fn(32, 32, |x, y| match (x, y) {
        (20, 6..9) => [0xc0, 0x80, 0x40, 0xff],
        (8..13, 8) => [0xc1, 0x7f, 0x40, 0xff],
        (8..15, 12) => [0xc0, 0x80, 0x40, 0x00],
        (8..10, 16) => [0x00, 0xff, 0xff, 0xff],
        _ => ours.pixel(x, y).unwrap(),
    });
    let kinds = json!({ "rounding": 5, "coverage": 3, "neighbouring_texel": 0, "one_channel": [0, 0, 0, 7], "gross": 2 });
    assert_eq!(diagnose(scene, &theirs), json!({ "kinds": kinds, "explained": false, "suspects": [] }));
}

#[test]
fn only_one_image_is_diagnosed_unasked() {
    let scratch = Scratch::new();
    let scene = bump_scene("point", 0.9);
    scratch.write("a.toml", &scene);
    scratch.write("frames/a.png", encode_png(&drawn_with(&scene, "bump-divisor=127")));
    let names_it = |more: &[&str]| {
        let run = scratch.run([&["compare", "a.toml", "--against"], more].concat()).expect_status(1);
        run.stdout.contains("--set bump-divisor=127 explains all of them")
    };
    assert!(names_it(&["frames/a.png"]) && !names_it(&["frames/a.png", "--no-diagnose"]));
    assert!(names_it(&["frames", "--diagnose"]) && !names_it(&["frames"]));
}

#[test]
fn a_setting_of_the_users_own_can_be_the_culprit() {
    let run = dx8pipe([
        "compare",
        "traces/captures/ripples.jsonl",
        "--set",
        "luminance-factor=clamped",
        "--diagnose",
    ]);
    assert!(run.stdout.contains("--set luminance-factor=unlimited explains all"), "{run:#?}");
}
