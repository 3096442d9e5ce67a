//! `dx8pipe experiments FOLDER`, on files like the player's and on the player's own.

use dx8pipe::Image;
use dx8pipe::study::experiments::Experiment;

use crate::support::{Scratch, player};

const CARD: &str = "standing: hardware";
const WINE: &str = "standing: NOT SILICON: drawn by Wine 8.0, whose adapter is made up";

fn frame(setting: &str) -> Image {
    let experiment = Experiment::all().find(|it| setting.starts_with(it.name())).unwrap();
    experiment.draw(&setting.parse().unwrap()).unwrap()
}

fn tga(image: &Image, id: &str) -> Vec<u8> {
    let mut bytes = vec![id.len() as u8, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    bytes.extend([image.width(), image.height()].iter().flat_map(|&side| (side as u16).to_le_bytes()));
    bytes.extend([32, 0x28]);
    bytes.extend(id.bytes());
    bytes.extend(image.pixels().iter().flat_map(|&[r, g, b, a]| [b, g, r, a]));
    bytes
}

fn report(standing: &str, result: &str) -> String {
    format!("{standing}\r\nreport: 1\r\nadapter: NVIDIA GeForce3\r\nresult: {result}\r\n")
}

fn returned(stamp: &str, report: Option<String>) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("card/combiner-expand.tga", tga(&frame("combiner-expand=256"), stamp));
    report.map(|text| scratch.write("card/combiner-expand.txt", text));
    scratch
}

#[test]
fn a_cards_frames_are_named_for_the_rival_that_they_show() {
    let scratch = returned(CARD, Some(report(CARD, "drawn")));
    scratch.write("card/CUBE-TIE.TGA", tga(&frame("cube-tie=y"), CARD));
    scratch.write("card/CUBE-TIE.TXT", report(CARD, "drawn"));
    scratch.write("card/r200-datapath.txt", report(CARD, "failed: the card has no ps.1.4"));
    scratch.write("card/r200-datapath.tga", tga(&frame("r200-datapath=8-down"), CARD));

    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(
        words(&scratch.run(["experiments", "card"]).expect_status(0).stdout),
        "Drawn by NVIDIA GeForce3 combiner-expand 256 unlike the model cube-tie y as the model \
         r200-datapath not drawn the card has no ps.1.4 2 of 2 frames are from a real card and show a rival."
    );
    let findings = scratch.run(["experiments", "card", "--json"]).json()["findings"].take();
    assert_eq!([&findings[0]["shows"], &findings[0]["standing"]], ["256", "hardware"]);
    assert_eq!(findings[0]["recognition"]["fits"][1]["wrong"], 64 * 64);
    assert!(findings[2]["shows"].is_null());
}

#[test]
fn a_frame_is_silicon_only_if_it_and_its_report_both_say_so() {
    let cases = [
        (WINE, Some(WINE), "Wine"),
        (WINE, Some(CARD), "Wine"),
        (CARD, Some(WINE), "Wine"),
        ("", Some(WINE), "Wine"),
        (WINE, None, "Wine"),
        (CARD, None, "report is missing"),
        ("", Some(CARD), "not as the player wrote it"),
    ];
    for (stamp, standing, reason) in cases {
        let scratch = returned(stamp, standing.map(|standing| report(standing, "drawn")));
        let text = scratch.run(["experiments", "card"]).expect_status(1).stdout;
        assert!(
            text.starts_with("NOT SILICON") && text.contains(reason) && !text.contains("GeForce"),
            "{text}"
        );
        let json = scratch.run(["experiments", "card", "--json"]).expect_status(1).json();
        assert_eq!(json["findings"][0]["standing"], "not_silicon");
    }
}

#[test]
fn a_frame_that_fits_no_rival_says_how_far_each_is() {
    let scratch = returned(CARD, Some(report(CARD, "drawn")));
    let pixel = |_, y| if y < 16 { [64, 64, 64, 0] } else { [0; 4] };
    scratch.write("card/combiner-expand.tga", tga(&Image::from_fn(64, 64, pixel), CARD));
    let text = scratch.run(["experiments", "card"]).expect_status(1).stdout;
    assert!(text.contains("none fits") && text.contains("pixels wrong: 256 1024, 255 3072"), "{text}");
}

#[test]
fn unusable_files_are_refused_by_name() {
    let good = tga(&frame("combiner-expand=256"), CARD);
    let small = tga(&Image::from_fn(8, 8, |_, _| [0; 4]), CARD);
    let newer = report(CARD, "drawn").replace("report: 1", "report: 2");
    let cases: [(&str, &[u8], &str); 5] = [
        ("combiner-expand.tga", &good[..good.len() / 2], "cut short"),
        ("combiner-expand.tga", &small, "the frame is 8x8, but the experiment draws 64x64"),
        ("combiner-expand.tga", b"", "empty"),
        ("combiner-expand.txt", b"standing: hardware\nreport: 1\n", "no `result:` line"),
        ("combiner-expand.txt", newer.as_bytes(), "version 2"),
    ];
    for (name, bytes, phrase) in cases {
        let scratch = returned(CARD, Some(report(CARD, "drawn")));
        scratch.write(&format!("card/{name}"), bytes);
        scratch.run(["experiments", "card"]).expect_refusal(&[name, phrase]);
    }
    let scratch = Scratch::new();
    scratch.run(["experiments", "."]).expect_refusal(&["run play.bat"]);
    scratch.run(["experiments", "nowhere"]).expect_refusal(&["not a folder"]);
}

#[test]
fn the_player_draws_every_experiment_under_wine_and_none_counts() {
    if !player::can_play() {
        return;
    }
    let scratch = Scratch::new();
    scratch.run(["experiments", "--out", "card"]).expect_status(0);
    let card = scratch.path("card");
    player::build(player::COMPILER, &card.join("player.c"), &card.join("player.exe"));
    player::play(&card, Experiment::all().map(|it| format!("{}.d3d8", it.name()))).expect_status(0);

    let json = scratch.run(["experiments", "card", "--json"]).expect_status(1).json();
    let findings = json["findings"].as_array().unwrap();
    assert_eq!(findings.len(), Experiment::all().count());
    assert!(
        findings.iter().all(|it| it["standing"] == "not_silicon" && it["recognition"].is_object()),
        "{json:#}"
    );
}
