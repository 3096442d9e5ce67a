//! The HTML report, used as a person would use it. Screenshots are left in `target/tmp`.

#![cfg(unix)]

#[path = "../support/mod.rs"]
mod support;

mod browser;

use std::process::Command;

use browser::Browser;
use dx8pipe::Image;
use serde_json::json;
use support::captures::{altered, expect, pattern};
use support::{BINARY, Run, Scratch, has_tool, repository};

const MODEL: &str = "#panes figure:nth-child(1) canvas";
const READOUT: &str = "#readout tr";

#[test]
fn the_report_works_in_chromium() {
    if !has_tool("chromium") {
        return;
    }
    let mut browser = Browser::start();
    let uses: [fn(&mut Browser); _] = [
        the_list_is_worst_first_and_filters,
        a_pixel_can_be_found_and_read,
        flipping_alternates_the_pictures,
        an_emulators_frame_is_diagnosed_and_inspected,
        a_digest_shows_its_region,
        names_stay_text,
        two_thousand_images_load_one_at_a_time,
    ];
    for use_report in uses {
        use_report(&mut browser);
        assert!(browser.complaints().is_empty(), "{:#?}", browser.complaints());
        assert!(browser.requests().iter().all(|url| url.starts_with("file://")), "{:?}", browser.requests());
    }
}

fn open(browser: &mut Browser, scratch: &Scratch, arguments: &[&str], status: i32) {
    scratch.run([&["compare", "--report", "report"], arguments].concat()).expect_status(status);
    browser.open(&scratch.path("report/index.html"));
}

#[track_caller]
fn wait_for(browser: &mut Browser, name: &str) {
    let shown = format!("document.getElementById('name').textContent === {}", json!(name));
    browser.wait_until(&format!("{shown} && document.querySelector('#detail[data-ready]')"));
}

/// The colour drawn in the middle pixel of each pane, clear of its numbers and its outline.
fn middles(browser: &mut Browser) -> Vec<[u8; 3]> {
    let colours = "[...document.querySelectorAll('figure:not([hidden]) canvas')]
        .map(c => [...c.getContext('2d').getImageData(c.width / 2 - 16, c.height / 2, 1, 1).data].slice(0, 3))";
    serde_json::from_value(browser.evaluate(colours)).unwrap()
}

/// One image of each verdict, and one that differs only in alpha. Some of the colours have no alpha at all.
fn mixed_results() -> Scratch {
    let (scratch, image) = (Scratch::new(), altered(&pattern(64, 48), &[(20, 10, [200, 100, 50, 0])]));
    scratch.pair("all/Blend/exact", &image, &image);
    scratch.pair("all/Fog/fine", &image, &image);
    scratch.pair("all/Fog/alpha", &image, &altered(&image, &[(20, 10, [200, 100, 50, 9])]));
    scratch.pair("all/Fog/close", &image, &altered(&image, &[(20, 10, [199, 100, 50, 0])]));
    let changes = [(20, 10, [100, 103, 50, 0]), (50, 40, [160, 220, 36, 205])];
    scratch.pair("all/Texture/worse", &image, &altered(&image, &changes));
    scratch
}

fn the_list_is_worst_first_and_filters(browser: &mut Browser) {
    let scratch = mixed_results();
    open(browser, &scratch, &["all"], 1);
    wait_for(browser, "worse.png");
    assert_eq!(browser.texts("#list summary"), ["Texture 0/1", "Fog 1/3", "1 exact image", "Blend 1/1"]);
    assert_eq!(browser.texts("#list a"), ["worse 2 px ±100", "alpha 1 px ±9", "close 1 px ±1"]);

    browser.click("#verdicts [value=worse]");
    assert_eq!(browser.texts("#list a"), ["close 1 px ±1"]);
    browser.type_keys("/blend ex");
    assert_eq!(browser.texts("#list a"), ["exact exact"]);
    browser.click("#list a:not([hidden])");
    wait_for(browser, "exact.png");
    assert_eq!(browser.texts("figcaption"), ["Model", "Hardware"]);

    browser.click("#home");
    browser.wait_until("!document.getElementById('overview').hidden");
    assert_eq!(browser.texts("#suites tbody tr"), ["Texture 1 0 0 1", "Fog 3 1 1 1", "Blend 1 1 0 0"]);
    browser.screenshot("suites");
}

fn a_pixel_can_be_found_and_read(browser: &mut Browser) {
    let scratch = mixed_results();
    open(browser, &scratch, &["all"], 1);
    wait_for(browser, "worse.png");
    browser.screenshot("whole");
    browser.type_keys("w");
    let values = ["20,10 R G B A", "Model 200 100 50 0", "Hardware 100 103 50 0", "Steps -100 +3 0 0"];
    assert_eq!(browser.texts(READOUT), values);
    assert_eq!(middles(browser), [[200, 100, 50], [100, 103, 50], [255, 77, 0]]);
    browser.screenshot("zoomed");

    // A pixel is 44 wide at this zoom.
    browser.hover(MODEL, [44.0, -88.0]);
    assert_eq!(browser.texts(READOUT)[..2], ["21,8 R G B A", "Model 73 60 29 234"]);
    browser.drag(MODEL, [-132.0, 0.0]);
    browser.click(MODEL);
    assert!(browser.texts("#command")[0].ends_with("--pixel 23,10"));
    browser.click("#worst button:nth-child(2)");
    assert_eq!(browser.texts("#place"), ["50,40"]);

    browser.type_keys("j");
    wait_for(browser, "alpha.png");
    assert_eq!(browser.texts("#channels [aria-pressed=true]"), ["Alpha"]);
    browser.type_keys("w");
    assert_eq!(middles(browser), [[0; 3], [9; 3], [255; 3]]);
}

fn flipping_alternates_the_pictures(browser: &mut Browser) {
    let scratch = mixed_results();
    open(browser, &scratch, &["all"], 1);
    wait_for(browser, "worse.png");
    browser.type_keys("w ");
    assert_eq!(middles(browser), [[100, 103, 50], [255, 77, 0]]);
    browser.type_keys(" ");
    assert_eq!(middles(browser)[0], [200, 100, 50]);
    browser.click("#layout [value=flip]");
    for caption in ["Hardware", "Model"] {
        browser.wait_until(&format!("document.querySelector('figcaption').textContent === '{caption}'"));
    }
}

fn an_emulators_frame_is_diagnosed_and_inspected(browser: &mut Browser) {
    let scratch = Scratch::new();
    let capture = repository().join("traces/captures/ripples.jsonl");
    let capture = capture.to_str().unwrap();
    scratch.run(["render", capture, "--set", "bump-divisor=127", "--out", "emulator"]).expect_status(0);
    open(browser, &scratch, &[capture, "--against", "emulator/ripples.png"], 1);
    wait_for(browser, "ripples.png");
    browser.screenshot("diagnosed");
    assert!(browser.texts("#diagnosis")[0].contains("bump-divisor=127"));

    browser.type_keys("i");
    assert!(browser.texts("figcaption").is_empty());
    browser.screenshot("inspector");
    browser.type_keys("i");

    // The page holds what its command prints.
    browser.click("#worst button:nth-child(2)");
    let command = browser.texts("#command").remove(0).replacen("dx8pipe", "\"$0\"", 1);
    let printed = Run::of(Command::new("sh").args(["-c", &command, BINARY])).expect_status(0).stdout;
    assert!(printed.contains("texbem"), "{printed}");
    let shown = browser.evaluate("document.getElementById('inspection').textContent");
    assert_eq!(shown, printed.replace("The capture's image agrees.\n", ""));
}

fn a_digest_shows_its_region(browser: &mut Browser) {
    let scratch = Scratch::new();
    let fields = json!({ "frame": "Suite/Frame.png", "region": [30, 20, 5, 5], "sha256": "0".repeat(64) });
    scratch.capture_of("a", &pattern(64, 48), fields);
    open(browser, &scratch, &["a.jsonl"], 1);
    wait_for(browser, "Frame.png");
    browser.hover(MODEL, [0.0; 2]);
    assert_eq!(browser.texts(READOUT), ["32,22 R G B A", "Model 106 130 54 223"]);
    assert!(browser.texts("#facts")[0].contains("--images"));
}

fn names_stay_text(browser: &mut Browser) {
    const NAME: &str = "<img src=x onerror=window.hit=1><script>\"'$(touch hit)&amp;";
    let scratch = Scratch::new();
    scratch.pair(&format!("all/{NAME}/{NAME}"), &pattern(4, 4), &Image::from_fn(4, 4, |_, _| [0; 4]));
    scratch.pair("all/__proto__/constructor", &pattern(4, 4), &pattern(4, 4));
    scratch.capture("all/bad.jsonl", &[&expect(1, 1, json!({ "image": "</script></pre><img src=x>" }))]);
    open(browser, &scratch, &["all"], 2);
    assert!(browser.texts("#errors pre")[0].contains("</script></pre><img src=x>"));
    browser.type_keys("j");
    wait_for(browser, &format!("{NAME}.png"));
    assert_eq!(browser.evaluate("[document.images.length, 'hit' in window]"), json!([0, false]));

    let command = browser.texts("#command").remove(0).replacen("dx8pipe", "printf '%s\\n'", 1);
    let words = Run::of(Command::new("sh").args(["-c", &command]).current_dir(scratch.path(""))).stdout;
    assert_eq!(words.lines().nth(1), Some(&*format!("all/{NAME}/{NAME}.jsonl")));
}

fn two_thousand_images_load_one_at_a_time(browser: &mut Browser) {
    let scratch = Scratch::new();
    scratch.write("a.png", dx8pipe::input::encode_png(&Image::from_fn(2, 2, |_, _| [9; 4])));
    scratch.capture("a.jsonl", &[&*expect(2, 2, json!({ "image": "a.png" })); 2000]);
    open(browser, &scratch, &["a.jsonl"], 1);
    wait_for(browser, "a.png");
    assert_eq!(browser.texts("#list a").len(), 2000);
    let loaded: Vec<_> =
        browser.requests().iter().filter_map(|url| Some(url.split_once("/images/")?.1)).collect();
    assert_eq!(loaded, ["0-0.js", "0-0-inspected.js"]);
    assert_eq!(scratch.list("report/images").len(), 2000 + 16);
}
