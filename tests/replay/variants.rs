//! A capture means the same however it was saved.

use dx8pipe::input::{Input, Options};

use crate::gzip;
use crate::support::{Scratch, utf16};

const CLEAN: &str = r#"{"capture":{"version":1,"gpu":"nv2a","name":"café"}}
{"write":{"method":"0x1d90","data":["0xff80c0a0"]}}
{"load":{"address":"0x00000000","file":"blobs/wave.bin"}}
{"draw":{"primitive":"points","vertices":[{"position":[1.5,2e1,"-inf",1],"edge":false}]}}
{"expect":{"address":"0x00000000","pitch":4,"width":1,"height":1,"format":"a8r8g8b8","image":"1.2"}}
"#;

fn records(name: &str, bytes: &[u8]) -> String {
    let scratch = Scratch::new();
    scratch.write("blobs/wave.bin", [1, 2, 3, 4]);
    scratch.write("blobs/wave.bin.gz", gzip(&[1, 2, 3, 4]));
    let input = Input::open(scratch.write(name, bytes), &Options::default());
    let records = input.and_then(|input| input.records()?.collect::<Result<Vec<_>, _>>());
    format!("{records:?}")
}

#[test]
fn every_ordinary_variant_gives_the_same_records() {
    let clean = records("a.jsonl", CLEAN.as_bytes());
    assert!(clean.starts_with("Ok("), "{clean}");
    let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let (start, rest) = CLEAN.split_at(100);
    let variants: [(&str, Vec<u8>); _] = [
        ("a byte-order mark and CRLF", marked.clone().into()),
        ("UTF-16", utf16(&marked, u16::to_le_bytes)),
        ("big-endian UTF-16", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(CLEAN, u16::to_le_bytes)),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(CLEAN).0.into()),
        ("Shift-JIS", encoding_rs::SHIFT_JIS.encode(&CLEAN.replace("café", "さざ波の表示")).0.into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("no last line ending", CLEAN.trim_end().into()),
        ("a trailing NUL", format!("{CLEAN}\0\0").into()),
        ("a trailing Ctrl-Z", format!("{}\x1a", CLEAN.trim_end()).into()),
        (
            "blank lines and spaces",
            format!("\n \n{}", CLEAN.replace('\n', " \n\t\n\n  ").replace(':', ": ")).into(),
        ),
        ("upper case", CLEAN.to_uppercase().into()),
        ("backslashes and the wrong case", CLEAN.replace("blobs/wave", r".\\Blobs\\WAVE").into()),
        ("a gzipped blob", CLEAN.replace("wave.bin", "wave.bin.gz").into()),
        ("words as integers", CLEAN.replace(r#""0x1d90""#, "7568").into()),
        ("counts as floats and text", CLEAN.replace(":4,", r#":"0x4","#).replace(":1,", ":1.0,").into()),
        ("trailing commas", CLEAN.replace("]}}", ",],}},").into()),
        ("comments and a fence", format!("# a\n{}```", CLEAN.replace('\n', "\n// b\n")).into()),
        ("gzip", gzip(CLEAN.as_bytes())),
        ("gzip in two members", [gzip(start.as_bytes()), gzip(rest.as_bytes())].concat()),
        ("gzipped UTF-16", gzip(&utf16(&marked, u16::to_le_bytes))),
    ];
    for (variant, bytes) in variants {
        for name in ["a.jsonl", "A.JSONL.GZ", "a.jsonl.txt"] {
            assert_eq!(records(name, &bytes), clean, "{name} with {variant}");
        }
    }
}
