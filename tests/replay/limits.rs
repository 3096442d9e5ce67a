//! Each limit holds, and says so, in 2 GiB of address space.

use std::fs::File;
use std::process::Command;

use dx8pipe::MEMORY_SIZE;
use dx8pipe::input::limits;
use serde_json::json;

use crate::gzip;
use crate::images::{bmp, png, tga};
use crate::support::captures::{HEADER, expect, pattern};
use crate::support::{BINARY, Run, Scratch};

const MIB: usize = 1 << 20;

fn run_within(mebibytes: usize, scratch: &Scratch, arguments: &str) -> Run {
    let script = format!("ulimit -v {} && exec \"$0\" {arguments} --threads 1", mebibytes << 10);
    Run::of(Command::new("sh").args(["-c", &script, BINARY]).current_dir(scratch.path("")))
}

fn run(scratch: &Scratch, arguments: &str) -> Run {
    run_within(2048, scratch, arguments)
}

/// Renders a gzipped capture made of pieces, each repeated. Repeating a gzip member costs nothing.
fn render_repeats(mebibytes: usize, pieces: &[(&str, usize)]) -> Run {
    let scratch = Scratch::new();
    let members = pieces.iter().flat_map(|(text, times)| gzip(text.as_bytes()).repeat(*times));
    scratch.write(
        "a.jsonl.gz",
        gzip(format!("{HEADER}\n").as_bytes()).into_iter().chain(members).collect::<Vec<_>>(),
    );
    run_within(mebibytes, &scratch, "render a.jsonl.gz --out out")
}

/// A file of zeroes that takes no room on disk.
fn sparse(scratch: &Scratch, name: &str, length: u64) {
    File::create(scratch.path(name)).unwrap().set_len(length).unwrap();
}

#[test]
fn line_length() {
    render_repeats(2048, &[(&"x".repeat(MIB), 3000)]).expect_refusal(&["a.jsonl.gz:2", "limit of 64 MiB"]);
}

#[test]
fn a_long_line_of_small_json_values() {
    let scratch = Scratch::new();
    let line = [gzip(b"["), gzip("[0],".repeat(MIB / 4).as_bytes()).repeat(60), gzip(b"0]")].concat();
    scratch.write("first.gz", &line);
    scratch.write("trace.gz", [gzip(b"{\"format\":\"dx8pipe-trace\",\"version\":1}\n"), line].concat());
    run(&scratch, "compare first.gz").expect_refusal(&["first.gz:1", "a JSON array"]);
    run(&scratch, "compare trace.gz --against trace.gz").expect_refusal(&["trace.gz:2", "limit of 1 MiB"]);
}

#[test]
fn decompressed_size() {
    render_repeats(2048, &[(&"\n".repeat(MIB), 3000)])
        .expect_refusal(&["limit of 1 GiB", "decompress it first"]);
}

#[test]
fn vertices_in_a_draw() {
    const VERTEX: &str = r#"{"position":[0,0,0,0]}"#;
    let start = format!(r#"{{"draw":{{"primitive":"triangles","vertices":[{VERTEX}"#);
    let more = format!(",{VERTEX}");
    let draw = |extra: usize| {
        let thousands = (&*more.repeat(1024), limits::DRAW_VERTICES / 1024 - 1);
        render_repeats(2048, &[(&start, 1), thousands, (&more, 1023 + extra), ("]}}", 1)])
    };
    draw(0).expect_status(0);
    draw(1).expect_refusal(&["limit of 1048576 vertices"]);
}

#[test]
fn memory_does_not_grow_with_a_captures_length() {
    // Held all at once, these vertices alone would overflow the cap.
    let vertices = [r#"{"position":[0,0,0,0]}"#; 999].join(",");
    let draw = format!("{{\"draw\":{{\"primitive\":\"triangles\",\"vertices\":[{vertices}]}}}}\n");
    render_repeats(192, &[(&draw, 1200)]).expect_status(0);
}

#[test]
fn loaded_files() {
    let scratch = Scratch::new();
    scratch.write("bomb.bin.gz", gzip(&vec![0; MIB]).repeat(3000));
    sparse(&scratch, "huge.bin", 3 << 30);
    sparse(&scratch, "whole.bin", MEMORY_SIZE.into());
    let load = |name: &str| {
        scratch.capture("a.jsonl", &[&json!({ "load": { "address": "0x0", "file": name } }).to_string()]);
        run(&scratch, "render a.jsonl --out out")
    };
    load("whole.bin").expect_status(0);
    load("huge.bin").expect_refusal(&["huge.bin", "limit of 64 MiB"]);
    load("bomb.bin.gz").expect_refusal(&["bomb.bin.gz", "limit of 64 MiB"]);
    load(&"n".repeat(limits::NAME_BYTES + 1)).expect_refusal(&["1024 bytes"]);
}

#[test]
fn surface_size() {
    let scratch = Scratch::new();
    let render = |width, height| {
        scratch.capture("a.jsonl", &[&expect(width, height, json!({ "image": "a.png", "pitch": 0 }))]);
        run(&scratch, "render a.jsonl --out .")
    };
    render(65535, 65535).expect_refusal(&["limit of 8192"]);
    render(8192, 8192).expect_refusal(&["64 MiB"]);
    render(8192, 2048).expect_status(0);
    run(&scratch, "compare a.jsonl").expect_status(0);
}

#[test]
fn image_size() {
    let scratch = Scratch::new();
    scratch.pair("a", &pattern(1, 1), &pattern(1, 1));
    let mut huge_bmp = bmp(&pattern(1, 1), 32, false);
    huge_bmp[18..26].copy_from_slice([30_000_u32.to_le_bytes(); 2].as_flattened());
    let mut huge_tga = tga(&pattern(1, 1), 32, false, true);
    huge_tga[12..16].fill(0xff);
    for file in [png([60_000; 2], [16, 6, 0], &[], &[]), huge_bmp, huge_tga] {
        scratch.write("a.png", file);
        run(&scratch, "compare a.jsonl").expect_refusal(&["a.png", "limit of 8192"]);
    }
    sparse(&scratch, "a.png", 3 << 30);
    run(&scratch, "compare a.jsonl").expect_refusal(&["a.png", "limit of 272 MiB"]);
}

#[test]
fn a_scenes_target_and_textures() {
    let scratch = Scratch::new();
    let render = |settings: &str| {
        scratch.write("a.toml", format!("source = \"ps.1.1\\ntex t0\\nmov r0, t0\"\n{settings}"));
        run(&scratch, "render a.toml --out a.png")
    };
    render("size = [60000, 60000]").expect_refusal(&["4095"]);
    render("stage.0.texture = { pattern = 'plasma', size = [32768, 32768] }").expect_refusal(&["4096"]);
    render("stage.0.texture = { pattern = 'sky', size = [4096, 4096], cube = true }")
        .expect_refusal(&["64 MiB"]);
    scratch.write("large.png", png([8192; 2], [1, 0, 0], &[], &vec![vec![0; 1024]; 8192]));
    render("stage.0.texture = 'large.png'").expect_refusal(&["4096"]);
}

#[test]
fn includes_and_macros() {
    let scratch = Scratch::new();
    let render = |source: &str| {
        scratch.write("a.psh", source);
        run(&scratch, "render a.psh --out a.png")
    };
    render("#include \"a.psh\"\n").expect_refusal(&["32"]);
    let doubling: String =
        (0..60).map(|level| format!("#define M{} M{level} M{level}\n", level + 1)).collect();
    render(&format!("{doubling}ps.1.1\nM60\n")).expect_refusal(&["250000"]);
    sparse(&scratch, "huge.h", 3 << 30);
    render("#include \"huge.h\"\n").expect_refusal(&["limit of 16 MiB"]);
}
