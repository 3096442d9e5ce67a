//! The switches: their table, their parsing, and that each does something.

use std::collections::BTreeSet;

use dx8pipe::input::Input;
use dx8pipe::study::precision::{Setting, Standing, Switch, Tuning, Unit};
use dx8pipe::{Gpu, Profile};

use crate::random::Random;
use crate::support::scenes::on;
use crate::support::{Scratch, dx8pipe, repository};
use crate::{bump_scene, draw, open};

#[test]
fn with_every_switch_at_the_silicons_value_the_tuned_datapath_gives_the_silicons_bits() {
    let unchanged: Tuning = Switch::all().map(Switch::silicon).collect();
    for seed in 0..120 {
        let scene = Random::new(seed).scene();
        let input = open(&scene);
        assert!(draw(&input, &unchanged) == draw(&input, &Tuning::default()), "seed {seed}\n{scene}");
    }
}

#[test]
fn every_switch_has_one_name_one_value_of_the_models_and_a_rival() {
    let mut names = BTreeSet::new();
    for switch in Switch::all() {
        assert!(names.insert(switch.name()), "{} twice", switch.name());
        let has_open_rival = switch.rivals().any(|rival| rival.standing() == Standing::Open);
        let standing = if has_open_rival { Standing::Assumed } else { Standing::Measured };
        assert_eq!(switch.silicon().standing(), standing, "{}", switch.name());
        assert!(switch.rivals().count() > 0);
        for setting in switch.rivals().chain(switch.settings()) {
            assert_eq!(setting.to_string().parse(), Ok(setting));
        }
    }
    assert!(Unit::ALL.iter().all(|unit| unit.ideal().to_string() == format!("{unit}=ideal")));
}

#[test]
fn the_manual_lists_every_value_with_its_standing() {
    let manual = std::fs::read_to_string(repository().join("docs/precision.md")).unwrap();
    for switch in
        Switch::all().filter(|switch| switch.rivals().all(|rival| rival.standing() != Standing::Ideal))
    {
        let with = |standing| {
            let values = switch.rivals().filter(|rival| rival.standing() == standing);
            values
                .map(|it| format!("{}{}", it.value(), if it.is_common() { "†" } else { "" }))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let (name, own) = (switch.name(), switch.silicon().value());
        let row = format!("| `{name}` | {own} | {} | {} |", with(Standing::Open), with(Standing::Refuted));
        assert!(manual.contains(&row), "docs/precision.md lacks\n{row}");
    }
}

#[test]
fn the_bump_divisor_of_127_is_the_same_as_a_matrix_that_much_larger() {
    let rival = draw(&open(&bump_scene("point", 0.9)), &"bump-divisor=127".parse().unwrap());
    let chip = |strength| draw(&open(&bump_scene("point", strength)), &Tuning::default());
    let differing = |a: &dx8pipe::Image, b: &dx8pipe::Image| {
        a.pixels().iter().zip(b.pixels()).filter(|(a, b)| a != b).count()
    };
    // A 127th is no float, so a position that falls exactly between two texels may go either way.
    assert!(10 * differing(&rival, &chip(0.9 * 128.0 / 127.0)) < differing(&rival, &chip(0.9)));
}

#[test]
fn later_settings_win_and_a_tuning_can_be_taken_off() {
    let input = open(&bump_scene("linear", 0.3));
    let silicon = draw(&input, &Tuning::default());
    assert!(draw(&input, &"units=ideal".parse().unwrap()) != silicon);
    assert!(
        draw(
            &input,
            &"Filter_Weight_Bits = 3, units=ideal, filter-weight-bits=8, units=silicon".parse().unwrap()
        ) == silicon
    );

    let mut gpu = Gpu::new(input.profile());
    gpu.tune(&Tuning::ideal());
    gpu.tune(&Tuning::default());
    let check = |_: &_, image| {
        assert!(image == silicon);
        Ok(())
    };
    input.replay(&mut gpu, check).unwrap();
}

#[test]
fn the_reference_profile_starts_ideal_and_a_unit_can_be_set_back() {
    let (scratch, options) = (Scratch::new(), on(Profile::Reference));
    let input = Input::open(scratch.write("a.toml", bump_scene("linear", 0.3)), &options).unwrap();
    let reference = draw(&input, &Tuning::default());
    assert!(draw(&input, &Tuning::ideal()) == reference);
    assert!(draw(&input, &Unit::Filtering.silicon().into()) != reference);
}

#[test]
fn a_wrong_name_or_value_is_refused_with_the_right_ones() {
    let message = |text: &str| text.parse::<Setting>().unwrap_err().to_string();
    assert!(message("bump-devisor=127").contains("did you mean `bump-divisor`"));
    assert!(message("bump-divisor").contains("128 or 127"));
    assert!(message("filter-weight-bits=99").contains("from 1 to 16"));
    dx8pipe(["render", "traces/scenes/water.psh", "-o", "unused.png", "--set", "fog=thick"])
        .expect_refusal(&["silicon or ideal"]);
}

#[test]
fn the_command_lists_them_for_people_and_for_scripts() {
    let text = dx8pipe(["switches", "bump"]).expect_status(0).stdout;
    assert!(
        text.contains("bump-divisor") && text.contains("refuted") && !text.contains("cube-tie"),
        "{text}"
    );
    let json = dx8pipe(["switches", "--json"]).expect_status(0).json();
    assert_eq!(json.as_array().unwrap().len(), Switch::all().count());
}
