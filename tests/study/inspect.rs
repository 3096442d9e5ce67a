//! What `inspect` shows, and that it is what was drawn.

use std::collections::BTreeSet;

use dx8pipe::input::{Input, Options};
use dx8pipe::study::inspect::{Cause, Fate, Inspection, Settings, Step};
use dx8pipe::study::precision::Tuning;
use serde_json::json;

use crate::random::{Random, SIDE};
use crate::support::captures::{altered, expect, pattern};
use crate::support::{Scratch, dx8pipe, repository, shared};
use crate::{bump_scene, draw, inspect, open};

const RIPPLES: &str = "traces/captures/ripples.jsonl";

/// The colour that the history itself ends on, which comes from the probe and not from memory.
fn last_written(inspection: &Inspection) -> Option<[u8; 4]> {
    inspection.events.iter().rev().find_map(|event| event.colour).map(|stored| stored.rgba)
}

#[test]
fn the_history_of_a_random_pixel_of_a_random_scene_ends_on_the_colour_that_render_stored() {
    let mut fates = BTreeSet::new();
    for seed in 0..60 {
        let mut random = Random::new(seed);
        let input = open(&random.scene());
        let picture = draw(&input, &Tuning::default());
        for _ in 0..6 {
            let [x, y] = [random.below(SIDE), random.below(SIDE)];
            let (inspection, rendered) = (inspect(&input, [x, y]), picture.pixel(x, y));
            assert_eq!(last_written(&inspection), rendered, "seed {seed}\n{inspection}");
            let [r, g, b, a] = rendered.unwrap();
            assert!(
                inspection.to_string().ends_with(&format!("R {r}, G {g}, B {b}, A {a}\n")),
                "{inspection}"
            );
            fates.extend(inspection.fragments().map(|fragment| fragment.fate));
        }
    }
    use Fate::*;
    let expected = [Culled, Missed, Texkill, AlphaTest, StencilTest, DepthTest, Written];
    assert!(expected.iter().all(|fate| fates.contains(fate)), "the scenes reach only {fates:?}");
}

#[test]
fn histories_end_on_the_consoles_pixels_in_anti_aliased_swizzled_narrow_and_copied_surfaces() {
    let Some(shared) = shared() else { return };
    let mut random = Random::new(1);
    for suite in ["Antialiasing_tests", "Surface_format", "Texture_render_target", "Stencil", "Stipple_tests"]
    {
        let inputs = dx8pipe::study::compare::find_inputs(&[shared.join("captures").join(suite)]).unwrap();
        for path in inputs.iter().step_by(inputs.len().div_ceil(5)) {
            let input = Input::open(path, &Options::default()).unwrap();
            let inspection = inspect(&input, [220 + random.below(200), 140 + random.below(200)]);
            let kept = if inspection.stored.width == 16 { [0xf8, 0xfc, 0xf8, 0] } else { [0xff; 4] };
            let masked = |rgba: [u8; 4]| [0, 1, 2, 3].map(|channel| rgba[channel] & kept[channel]);
            assert_eq!(inspection.expected.map(masked), Some(masked(inspection.stored.rgba)));
            // A target whose pixels are narrower than the picture's writes only a part of one.
            let last = inspection.events.iter().rev().find_map(|event| event.colour);
            if let Some(last) = last.filter(|last| last.width == inspection.stored.width) {
                assert_eq!(last.word, inspection.stored.word, "{}\n{inspection}", path.display());
            }
        }
    }
}

fn step<'a>(inspection: &'a Inspection, unit: &'a str) -> impl Iterator<Item = &'a Step> {
    inspection.fragments().flat_map(|fragment| &fragment.steps).filter(move |step| step.unit == unit)
}

fn numbers(inspection: &Inspection, unit: &str, wire: &str) -> Vec<f64> {
    let values = step(inspection, unit).flat_map(|step| &step.values);
    values.filter(|value| value.name == wire).map(|value| value.number).collect()
}

#[test]
fn a_texbem_pixel_can_be_worked_out_again_from_the_values_shown() {
    let inspection = inspect(&open(&bump_scene("linear", 0.25)), [37, 11]);
    let units: Vec<_> =
        inspection.fragments().flat_map(|it| &it.steps).map(|step| step.unit.as_str()).collect();
    let stages =
        ["interpolator", "address 0", "sampler 0", "address 0", "address 1", "sampler 1", "address 1"];
    assert_eq!((&units[..7], units.last()), (&stages[..], Some(&"store")));

    let of = |unit, wire| numbers(&inspection, unit, wire);
    let [blue, green, ..] = (of("sampler 0", "filtered")[0] as u32).to_le_bytes();
    let offsets = [blue, green].map(|byte| f64::from(byte as i8) / 128.0);
    assert_eq!([of("address 1", "du")[0], of("address 1", "dv")[0]], offsets);
    assert_ne!(offsets, [0.0; 2]);
    for (axis, offset) in offsets.into_iter().enumerate() {
        let position = of("address 1", "position")[axis];
        assert!((position - (of("address 1", "coordinate")[axis] + 0.25 * offset)).abs() < 1e-6);
        let texels = of("sampler 1", "texel_index")[axis] + of("sampler 1", "filter_weight")[axis];
        assert_eq!(texels, (256.0 * (32.0 * position - 0.5)).floor() / 256.0);
    }
    let lerp = |a: f64, b: f64, weight: f64| (a + weight * (b - a) + 0.5).floor();
    let (weights, texels) = (of("sampler 1", "filter_weight"), of("sampler 1", "texel"));
    let [a, b, c, d] = [0, 1, 2, 3].map(|corner| f64::from((texels[corner] as u32 >> 16) as u8));
    let red = lerp(lerp(a, b, weights[0]), lerp(c, d, weights[0]), weights[1]);
    assert_eq!(f64::from(inspection.stored.rgba[0]), (red * of("interpolator", "diffuse")[0]).round());
}

#[test]
fn each_half_of_a_combiner_stands_beside_its_line_of_the_shader() {
    let water = Input::open(repository().join("traces/scenes/water.psh"), &Options::default()).unwrap();
    let inspection = inspect(&water, [9, 200]);
    let source = std::fs::read_to_string(water.path()).unwrap();
    for (unit, opcode) in [
        ("address 1", "texbem"),
        ("combiner 0", "mul"),
        ("combiner 1 rgb", "mad"),
        ("combiner 1 alpha", "+mov"),
    ] {
        let line = step(&inspection, unit).next().and_then(|step| step.line.clone()).expect(unit);
        assert!(line.text.starts_with(opcode), "{unit}: {line:?}");
        assert!(source.lines().nth(line.number.unwrap() as usize - 1).unwrap().starts_with(opcode));
    }
}

#[test]
fn an_interpreted_shader_shows_what_each_instruction_leaves() {
    let scene = "size = [4, 4]\nconstants.c0 = [0.25, 0.5, 0.125, 1.0]\nsource = '''\nps.1.4\nadd r1, c0, c0\nmul r0, r1, c0\n'''";
    let inspection = inspect(&open(scene), [1, 2]);
    assert_eq!(
        numbers(&inspection, "instruction", "result"),
        [0.5, 1.0, 0.25, 2.0, 0.125, 0.5, 0.03125, 2.0]
    );
    assert!(inspection.to_string().contains("mul r0, r1, c0"), "{inspection}");
}

#[test]
fn a_capture_shows_its_state_as_assembly_and_whether_its_image_agrees() {
    let text = dx8pipe(["inspect", RIPPLES, "--pixel", "200,40"]).expect_status(0).stdout;
    for phrase in
        ["texbeml t1, t0", "luminance_factor", "-18/128", "The capture's image agrees.", "bump-ignores-q"]
    {
        assert!(text.contains(phrase), "{phrase:?} is not in\n{text}");
    }
    assert!(!text.contains('\x1b') && text.lines().all(|line| line == line.trim_end()), "{text}");
    let other =
        dx8pipe(["inspect", RIPPLES, "--pixel", "200,40", "--brief", "--set", "bump-channels=rgb"]).stdout;
    assert!(other.contains("The capture's image differs") && !other.contains("luminance_factor"), "{other}");
}

#[test]
fn json_gives_each_value_as_bits_and_as_a_number() {
    let json = dx8pipe(["inspect", RIPPLES, "--pixel", "20,40", "--json"]).expect_status(0).json();
    assert_eq!((&json["version"], &json["stored"]["rgba"]), (&json!(1), &json["expected"]));
    let fragment = &json["events"][0];
    assert_eq!((&fragment["kind"], &fragment["fate"]), (&json!("fragment"), &json!("written")));
    let mut values =
        fragment["steps"].as_array().unwrap().iter().flat_map(|step| step["values"].as_array().unwrap());
    let du = values.find(|value| value["name"] == "du").unwrap();
    let bits = u8::from_str_radix(&du["bits"].as_str().unwrap()[2..], 16).unwrap();
    assert_eq!((&du["width"], du["number"].as_f64()), (&json!(8), Some(f64::from(bits as i8) / 128.0)));
}

#[test]
fn a_pixel_is_followed_back_through_the_copy_that_brought_it() {
    let (scratch, picture) = (Scratch::new(), pattern(8, 8));
    scratch.capture_of("loaded", &picture, json!({ "image": "a.png" }));
    let load = r#"{"load":{"address":"0x1000","file":"loaded.bin"}}"#;
    let copy = r#"{"copy":{"from":"0x1000","to":"0x0","length":256}}"#;
    scratch.capture("copied.jsonl", &[load, copy, &expect(8, 8, json!({ "image": "a.png" }))]);
    let inspection =
        inspect(&Input::open(scratch.path("copied.jsonl"), &Options::default()).unwrap(), [3, 2]);
    let [loaded, copied] = &inspection.events[..] else { panic!("{inspection}") };
    assert!(
        matches!((&loaded.cause, &copied.cause), (Cause::Load, Cause::Copy { from: 0x104c, .. })),
        "{inspection}"
    );
    assert_eq!([loaded, copied].map(|event| event.colour.map(|it| it.rgba)), [picture.pixel(3, 2); 2]);
}

#[test]
fn one_draw_can_be_picked_and_the_history_then_ends_with_it() {
    let draws = [0xff11_2233u32, 0xff44_5566]
        .map(|colour| format!("[[draw]]\nrect = [0, 0, 4, 4]\ndiffuse = {colour}\n"));
    let input = open(&format!("size = [4, 4]\nshader = false\n{}", draws.concat()));
    let mut settings = Settings::default();
    settings.draw = Some(0);
    let inspection = Inspection::run(&input, [3, 1], &settings).unwrap();
    assert_eq!((inspection.events.len(), inspection.stored.word), (1, 0xff11_2233));
}

#[test]
fn a_very_long_history_keeps_its_end_and_counts_the_rest() {
    let input = open("size = [2, 2]\nshader = false\n[[draw]]\nrect = [0, 0, 2, 2]\nrepeat = 1200");
    let inspection = inspect(&input, [1, 0]);
    assert_eq!((inspection.omitted, inspection.events.len()), (200, Inspection::MOST_EVENTS));
    assert_eq!(inspection.fragments().last().unwrap().draw, 1199);
}

#[test]
fn a_pixel_a_picture_or_a_draw_that_is_not_there_is_refused() {
    let refused = |more: &[&str], phrases: &[&str]| {
        dx8pipe([&["inspect", RIPPLES], more].concat()).expect_refusal(phrases)
    };
    refused(&["--pixel", "480,0"], &["ripples.jsonl", "outside", "480x160"]);
    refused(&["--pixel", "-1,0"], &["X,Y"]);
    refused(&["--pixel", "0,0", "--image", "other"], &["other", "ripples.png"]);
    refused(&["--pixel", "0,0", "--draw", "3"], &["no draw 3", "the input has 3"]);
}

#[test]
fn a_report_holds_the_inspectors_view_of_the_worst_pixel() {
    let (scratch, ours) = (Scratch::new(), pattern(8, 8));
    scratch.pair("case", &ours, &altered(&ours, &[(5, 6, [255, 0, 0, 255])]));
    scratch.run(["compare", "case.jsonl", "--report", "report"]).expect_status(1);
    let script = std::fs::read_to_string(scratch.path("report/images/0-0-inspected.js")).unwrap();
    assert!(script.contains("Pixel 5,6 of case.png"), "{script}");
}
