//! Keeps the score: every image in `exact.txt` must stay exact.
//!
//! `DX8PIPE_UPDATE_EXACT=1 cargo test --release --test score` adds the images that have become so.

#[path = "../support/mod.rs"]
mod support;

use std::collections::BTreeSet;

use dx8pipe::study::compare::{Comparison, Settings, Verdict, find_inputs};

#[test]
fn every_capture_replays_and_the_exact_images_stay_exact() {
    let Some(shared) = support::shared() else { return };
    let captures = find_inputs(&[shared.join("captures")]).unwrap();
    let comparison = Comparison::run(&captures, &Settings::default(), || {}).unwrap();
    assert_eq!(comparison.errors, []);

    let exact = comparison.images.iter().filter(|image| image.verdict == Verdict::Exact);
    let exact: BTreeSet<_> = exact.map(|image| format!("{}/{}", image.suite, image.image)).collect();
    let lost: Vec<_> = include_str!("exact.txt").lines().filter(|name| !exact.contains(*name)).collect();
    assert!(lost.is_empty(), "{} images are no longer exact: {lost:#?}", lost.len());

    if std::env::var_os("DX8PIPE_UPDATE_EXACT").is_some() {
        let list = exact.into_iter().map(|name| name + "\n").collect::<String>();
        std::fs::write(support::repository().join("tests/score/exact.txt"), list).unwrap();
    }
}
