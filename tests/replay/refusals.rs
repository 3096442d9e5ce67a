//! A bad capture is refused with its file, its line and the cause.

use serde_json::json;

use crate::gzip;
use crate::support::Scratch;
use crate::support::captures::{HEADER, expect};

#[track_caller]
fn refused(contents: impl AsRef<[u8]>, phrases: &[&str]) {
    let scratch = Scratch::new();
    scratch.write("a.jsonl", contents);
    scratch.run(["render", "a.jsonl", "--out", "out"]).expect_refusal(phrases);
    assert_eq!(scratch.list(""), ["a.jsonl"]);
}

#[test]
fn a_malformed_record_is_refused_at_its_line() {
    let point = |fields| format!(r#"{{"draw":{{"primitive":"points","vertices":[{{{fields}}}]}}}}"#);
    let records = [
        ("hello".into(), "not a record"),
        (r#"{"write":{"method":"0x200","#.into(), "cut short"),
        (r#"{"paint":{}}"#.into(), "unknown name `paint`"),
        (r#"{"write":{"method":"0x202","data":["0x0"]}}"#.into(), "multiple of 4"),
        (r#"{"write":{"method":"0x1ffc","data":["0x0","0x0"]}}"#.into(), "past the last method"),
        (r#"{"write":{"method":"200","data":[]}}"#.into(), "hex string"),
        (r#"{"write":{"method":"0x200","data":["0x100000000"]}}"#.into(), "32-bit word"),
        (r#"{"copy":{"from":"0x3ffffff","to":"0x0","length":2}}"#.into(), "do not fit in memory"),
        (r#"{"copy":{"from":"0x0","to":"0xffffffff","length":4294967295}}"#.into(), "do not fit in memory"),
        (r#"{"load":{"address":"0x0","file":"gone.bin"}}"#.into(), "gone.bin"),
        (r#"{"load":{"address":"0x3ffffff","file":"a.jsonl"}}"#.into(), "do not fit in memory"),
        (r#"{"draw":{"primitive":"circles","vertices":[]}}"#.into(), "`triangle_strip`"),
        (point(r#""fog":1"#), "missing field `position`"),
        (point(r#""position":[0,0,0]"#), "length 3"),
        (point(r#""position":[0,0,0,"one"]"#), "not a number"),
        (point(r#""position":[0,0,0,1],"difuse":[0,0,0,1]"#), "`diffuse`"),
        (expect(0, 1, json!({ "image": "a.png" })), "0x1"),
        (expect(2, 2, json!({ "image": "a.png", "pitch": u32::MAX })), "do not fit in memory"),
        (expect(2, 2, json!({ "image": "a.png", "format": "x8" })), "`r5g6b5`"),
        (expect(2, 2, json!({ "image": "a.png", "region": [1, 1, 2, 1] })), "inside the 2x2 surface"),
        (expect(2, 2, json!({ "image": "a.png", "pitch": 8.5 })), "not a whole number"),
        (expect(2, 2, json!({})), "either `image`"),
        (expect(2, 2, json!({ "frame": "a.png", "sha256": "abc" })), "64 hex digits"),
        (HEADER.into(), "a second header"),
    ];
    for (record, cause) in records {
        refused(format!("{HEADER}\n\n{record}\n"), &["a.jsonl:3:", cause]);
    }
}

#[test]
fn lines_are_counted_alike_whatever_ends_them() {
    for ending in ["\n", "\r\n", "\r", "\r\r\n"] {
        refused(["", HEADER, "", "", "?"].join(ending), &["a.jsonl:5:"]);
    }
}

#[test]
fn a_file_that_is_no_capture_is_told_how_one_starts() {
    refused("", &["empty", r#"{"capture":"#]);
    refused(format!("[{HEADER}]"), &["a JSON array", "jq -c"]);
    refused(r#"{"note":"first"}"#, &["a.jsonl:1", "header is missing"]);
    refused("{\n  \"capture\": {\n", &["a.jsonl:1", "jq -c"]);
    refused(r#"{"capture":{"version":1,"gpu":"voodoo"}}"#, &["voodoo", "nv2a"]);
}

#[test]
fn a_newer_version_says_so_whatever_else_it_holds() {
    refused(r#"{"capture":{"version":2,"gpu":"nv40","memory":128}}"#, &["version 2", "use a newer dx8pipe"]);
}

#[test]
fn damaged_gzip_data_is_not_taken_for_the_end() {
    let whole = gzip(format!("{HEADER}\n{}\n", expect(1, 1, json!({ "image": "a.png" }))).as_bytes());
    refused(&whole[..whole.len() - 6], &["gzip data is damaged or cut short"]);
    let mut flipped = whole.clone();
    flipped[whole.len() - 6] ^= 1;
    refused(flipped, &["gzip data is damaged or cut short"]);
}
