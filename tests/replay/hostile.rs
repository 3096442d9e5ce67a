//! Captures come from strangers.

use std::os::unix::fs::symlink;
use std::process::Command;

use serde_json::json;

use crate::support::captures::{expect, pattern};
use crate::support::{Run, Scratch};

#[test]
fn an_image_name_cannot_lead_out_of_the_folder() {
    let scratch = Scratch::new();
    let absolute = scratch.path("escaped.png");
    for name in
        ["../escaped.png", "a/../../escaped.png", "..\\escaped.png", "C:\\a.png", absolute.to_str().unwrap()]
    {
        scratch.capture("a.jsonl", &[&expect(1, 1, json!({ "image": name }))]);
        scratch
            .run(["render", "a.jsonl", "--out", "out"])
            .expect_refusal(&["a.jsonl:2", "leads out of the folder"]);
        assert_eq!(scratch.list(""), ["a.jsonl"]);
    }
}

#[test]
fn a_link_in_the_folder_is_not_followed() {
    let scratch = Scratch::new();
    let precious = scratch.write("elsewhere/precious.png", "precious");
    scratch.write("out/other", "");
    symlink(scratch.path("elsewhere"), scratch.path("out/folder")).unwrap();
    symlink(&precious, scratch.path("out/file.png")).unwrap();
    for (name, status) in [("folder/precious.png", 2), ("file.png", 0)] {
        scratch.capture("a.jsonl", &[&expect(1, 1, json!({ "image": name }))]);
        scratch.run(["render", "a.jsonl", "--out", "out"]).expect_status(status);
        assert_eq!(std::fs::read(&precious).unwrap(), b"precious");
    }
}

#[test]
fn a_pipe_or_a_device_is_refused_without_being_opened() {
    let scratch = Scratch::new();
    Run::of(Command::new("mkfifo").arg(scratch.path("pipe"))).expect_status(0);
    symlink("pipe", scratch.path("link.gz")).unwrap();
    for name in ["pipe", "link.gz", "/dev/zero"] {
        scratch.capture("load.jsonl", &[&json!({ "load": { "address": "0x0", "file": name } }).to_string()]);
        scratch.capture("image.jsonl", &[&expect(1, 1, json!({ "image": name }))]);
        for input in ["load.jsonl", "image.jsonl", name] {
            scratch.run(["compare", input]).expect_refusal(&["a pipe or a device"]);
        }
    }
}

#[test]
fn a_folder_that_links_to_itself_is_searched_once() {
    let scratch = Scratch::new();
    scratch.pair("all/a", &pattern(1, 1), &pattern(1, 1));
    symlink("..", scratch.path("all/up")).unwrap();
    assert_eq!(scratch.run(["compare", "all", "--json"]).expect_status(0).json()["total"]["images"], 1);
}

#[test]
fn no_name_can_steer_the_terminal() {
    const NAME: &str = "a\x1b]0;title\x07\u{9b}2J\u{202e}\rb";
    let scratch = Scratch::new();
    scratch.pair(
        &format!("all/{NAME}/{NAME}"),
        &pattern(1, 1),
        &dx8pipe::Image::from_fn(1, 1, |_, _| [0; 4]),
    );
    scratch.capture("all/record.jsonl", &[&json!({ NAME: 1 }).to_string()]);
    scratch.capture("all/load.jsonl", &[&json!({ "load": { "address": "0x0", "file": NAME } }).to_string()]);
    scratch.capture("all/word.jsonl", &[&json!({ "load": { "address": NAME, "file": "a" } }).to_string()]);
    scratch.capture("all/image.jsonl", &[&expect(1, 1, json!({ "image": NAME }))]);
    scratch.write("all/gpu.jsonl", json!({ "capture": { "version": 1, "gpu": NAME } }).to_string());

    for arguments in
        [&["compare", "all"][..], &["compare", "all", "--json"], &["render", "all/image.jsonl", "-o", "out"]]
    {
        // With colour on, nothing is stripped on the way out.
        let run = crate::terminal::with_colour(&scratch, arguments, &[]).expect_status(2);
        let printed = run.stdout + &run.stderr;
        assert!(printed.contains("title"), "{printed}");
        assert!(
            !printed.contains("\x1b]") && !printed.contains(['\x07', '\u{9b}', '\u{202e}', '\r']),
            "{printed:?}"
        );
    }
}
