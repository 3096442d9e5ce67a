//! `precision`: by unit, and as a sweep.

use dx8pipe::input::read_image;
use dx8pipe::study::precision::{Effect, Precision, Settings, Tuning, Unit};
use serde_json::json;

use crate::support::scenes::distance;
use crate::support::{Scratch, dx8pipe};
use crate::{bump_scene, draw, open};

fn study(scene: &str, tuning: &str) -> Precision {
    let mut settings = Settings::default();
    settings.tuning = tuning.parse().unwrap();
    Precision::run(&open(scene), &settings).unwrap()
}

#[test]
fn only_the_units_that_a_scene_uses_change_its_pixels() {
    let precision = study(&bump_scene("linear", 0.3), "");
    let changing: Vec<_> =
        precision.units.iter().filter(|(_, effect)| effect.changed > 0).map(|it| *it.0).collect();
    assert_eq!(changing, [Unit::Interpolation, Unit::Address, Unit::Filtering, Unit::Combiners]);
}

#[test]
fn snapping_fog_and_blending_each_show_where_they_are_used() {
    let scene = "size = [32, 32]\nshader = false\ntarget.clear = 0xFF336699\n[[draw]]\nrect = [0, 0, 32, 32]\n\
                 z = [0.0, 0.9, 0.9, 0.0]\ndiffuse = 0x77C08040\n[draw.render]\nfogenable = true\nfogtablemode = 'exp'\n\
                 alphablendenable = true\nsrcblend = 'srcalpha'\ndestblend = 'invsrcalpha'";
    let precision = study(scene, "pixel-offset=0.5");
    for unit in [Unit::Snapping, Unit::Fog, Unit::Blending] {
        assert!(precision.units[&unit].changed > 0, "{unit}");
    }
    assert_eq!(precision.units[&Unit::Filtering].changed, 0);
}

#[test]
fn the_figures_for_all_units_are_those_of_the_chips_picture_against_the_ideal_one() {
    let scene = bump_scene("linear", 0.3);
    let [chip, ideal] = [Tuning::default(), Tuning::ideal()].map(|tuning| draw(&open(&scene), &tuning));
    let error = |(&a, &b): (&[u8; 4], &[u8; 4])| distance(a, b);
    let errors: Vec<_> = chip.pixels().iter().zip(ideal.pixels()).map(error).collect();
    let count = |wanted| errors.iter().filter(|&&error| error == wanted).count() as u64;

    let all = study(&scene, "").all;
    assert_eq!(all.histogram, (0..=*errors.iter().max().unwrap()).map(count).collect::<Vec<_>>());
    assert_eq!(all.mean, errors.iter().map(|&error| f64::from(error)).sum::<f64>() / 4096.0);
    assert_eq!(all.changed, Effect::BANDS.iter().map(|(band, _)| all.count(band)).sum::<u64>());
    let worst = all.worst.unwrap();
    assert_eq!(
        (chip.pixel(worst.x, worst.y), ideal.pixel(worst.x, worst.y)),
        (Some(worst.drawn), Some(worst.ideal))
    );
    assert_eq!(error((&worst.drawn, &worst.ideal)), all.largest);
    let coloured = all.heat_map.pixels().iter().map(|&[r, g, b, _]| r.max(g).max(b) > 64);
    assert!(coloured.eq(errors.iter().map(|&error| error > 0)));
}

#[test]
fn a_setting_changes_its_own_units_row_and_no_other() {
    let [before, after] =
        ["", "filter-weight-bits=2"].map(|tuning| study(&bump_scene("linear", 0.3), tuning));
    for unit in Unit::ALL {
        assert_eq!(after.units[unit].mean > before.units[unit].mean, *unit == Unit::Filtering, "{unit}");
    }
}

#[test]
fn the_command_prints_a_row_and_writes_a_heat_map_for_each_unit() {
    let scratch = Scratch::new();
    scratch.write("a.toml", bump_scene("linear", 0.3));
    let text = scratch.run(["precision", "a.toml", "--heat-maps", "heat"]).expect_status(0).stdout;
    for name in Unit::ALL.iter().map(Unit::to_string).chain(["all".to_owned()]) {
        assert!(text.lines().any(|line| line.starts_with(&name)), "{text}");
        assert_eq!(read_image(&scratch.path(&format!("heat/{name}.png"))).unwrap().width(), 64);
    }
    let json = scratch.run(["precision", "a.toml", "--json"]).expect_status(0).json();
    assert_eq!((&json["pixels"], &json["units"]["fog"]["worst"]), (&json!(4096), &json!(null)));
}

#[test]
fn a_sweep_finds_the_width_that_an_image_was_drawn_with() {
    let scratch = Scratch::new();
    scratch.write("a.toml", bump_scene("linear", 0.3));
    scratch.run(["render", "a.toml", "--set", "filter-weight-bits=5", "-o", "theirs.png"]).expect_status(0);
    let json = scratch
        .run(["precision", "a.toml", "--sweep", "filter-weight-bits", "--against", "theirs.png", "--json"])
        .json();
    assert_eq!(
        (&json["best"], json["rows"].as_array().unwrap().len()),
        (&json!(["filter-weight-bits=5"]), 16)
    );
    scratch.run(["precision", "a.toml", "--sweep", "filter-weight-bits"]).expect_refusal(&["--against"]);
}

#[test]
fn a_sweep_uses_a_captures_own_image_and_says_when_it_cannot_decide() {
    let sweep = |switch| {
        dx8pipe(["precision", "traces/captures/ripples.jsonl", "--sweep", switch]).expect_status(0).stdout
    };
    assert!(sweep("bump-divisor").ends_with("Nearest: 128\n"));
    assert!(sweep("cube-tie").contains("cannot tell them apart"));
}
