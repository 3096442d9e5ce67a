//! `traces/experiments`.

use std::collections::BTreeSet;
use std::fs;

use dx8pipe::Image;
use dx8pipe::study::experiments::Experiment;
use dx8pipe::study::precision::{Setting, Standing, Switch, Tuning};
use rayon::prelude::*;

use crate::support::{Scratch, repository};

fn open_rivals() -> impl Iterator<Item = Setting> {
    Switch::all().flat_map(Switch::rivals).filter(|rival| rival.standing() == Standing::Open)
}

/// Each experiment with each of its rivals.
fn cases() -> Vec<(Experiment, Setting)> {
    Experiment::all().flat_map(|it| it.rivals().into_iter().map(move |rival| (it, rival))).collect()
}

#[test]
fn a_frame_drawn_with_each_rival_shows_that_rival_by_a_thousand_pixels() {
    cases().into_par_iter().for_each(|(experiment, rival)| {
        let recognition = experiment.recognise(&experiment.draw(&rival.into()).unwrap()).unwrap();
        let shown = recognition.shown().unwrap();
        assert_eq!((shown.rival, shown.wrong), (Some(rival), 0));
        assert!(recognition.fits[1].wrong >= 1000, "{rival}: {recognition:?}");
    });
}

#[test]
fn no_experiment_depends_on_another_open_rule() {
    let dependence = |(experiment, rival): (Experiment, Setting)| {
        let alone = experiment.draw(&rival.into()).unwrap();
        let others = open_rivals().filter(move |other| other.switch().name() != experiment.name());
        let matters =
            move |&other: &Setting| experiment.draw(&Tuning::from(rival).with(other)).unwrap() != alone;
        others.filter(matters).map(move |other| format!("{rival} with {other}"))
    };
    let dependent: Vec<_> = cases().into_par_iter().flat_map_iter(dependence).collect();
    // No scene can part these two: multipliers that round before the scale round the terms of a dot product too.
    assert_eq!(dependent, ["combiner-dot=exact with combiner-rounding=before-scale"]);
}

#[test]
fn a_blank_or_a_half_blank_frame_fits_no_rival() {
    for experiment in Experiment::all() {
        let own = experiment.draw(&Tuning::default()).unwrap();
        assert!(experiment.recognise(&own).unwrap().shown().is_some(), "{}", experiment.name());
        for kept in [0, own.height() / 2] {
            let pixel = |x, y| if y < kept { own.pixel(x, y).unwrap() } else { [0x55, 0x11, 0x99, 0xff] };
            let frame = Image::from_fn(own.width(), own.height(), pixel);
            assert_eq!(experiment.recognise(&frame).unwrap().shown(), None, "{}", experiment.name());
        }
    }
}

#[test]
fn every_scene_is_an_experiment_and_is_written_for_the_player() {
    let stem = |entry: std::io::Result<fs::DirEntry>| entry.unwrap().path().file_stem().unwrap().to_owned();
    let scenes: BTreeSet<_> =
        fs::read_dir(repository().join("traces/experiments")).unwrap().map(stem).collect();
    assert_eq!(scenes, Experiment::all().map(|experiment| experiment.name().into()).collect());

    let scratch = Scratch::new();
    scratch.run(["experiments", "--out", "card"]).expect_status(0);
    let batch = fs::read_to_string(scratch.path("card/play.bat")).unwrap();
    assert_eq!(batch.lines().count(), scenes.len());
    for list in batch.lines().map(|line| line.trim_start_matches("player ")) {
        assert!(fs::read(scratch.path("card").join(list)).unwrap().starts_with(b"D3D8LIST"), "{list}");
    }
    let listed = scratch.run(["experiments", "--json"]).expect_status(0).json();
    assert_eq!(listed[0]["rivals"][0], "combiner-rounding=once");
}

#[test]
fn the_manual_accounts_for_every_experiment_and_every_open_switch() {
    let manual = fs::read_to_string(repository().join("docs/experiments.md")).unwrap();
    let names =
        Experiment::all().map(Experiment::name).chain(open_rivals().map(|rival| rival.switch().name()));
    let missing: BTreeSet<_> = names.filter(|name| !manual.contains(&format!("`{name}`"))).collect();
    assert!(missing.is_empty(), "{missing:?}");
}
