//! Files of version 1 of each stored format, which every later release must open whole.
//!
//! The samples never change: a new version of a format gets a folder of its own. No test here depends on a pixel
//! that the model draws, or on a clock, since those may be corrected. `tests/scene` plays the call list.

#[path = "../support/mod.rs"]
mod support;

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use dx8pipe::clock::Parameters;
use dx8pipe::input::capture::Reader;
use dx8pipe::input::scene::Scene;
use dx8pipe::input::{Options, Record, Region};
use dx8pipe::study::trace::first_difference;
use dx8pipe::{Command, Primitive, Profile, Vertex};
use serde_json::{Value, json};
use support::{Scratch, dx8pipe, repository};

fn sample(name: &str) -> PathBuf {
    repository().join("tests/formats/version-1").join(name)
}

fn records(trace: &str) -> Vec<Value> {
    trace.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_capture_gives_every_record_and_field() {
    let reader = Reader::open(&sample("capture.jsonl")).unwrap();
    assert_eq!((reader.profile(), reader.name()), (Profile::Nv20, Some("every record")));
    let records: Vec<_> = reader.map(Result::unwrap).collect();
    let [
        Record::Command(Command::Write { method: 0x1e5c, data }),
        Record::Command(Command::Load { address: 0x10_0000, .. }),
        Record::Command(Command::Copy { from: 0x10_0000, to: 0x20_0000, length: 16 }),
        Record::Command(Command::Draw { primitive: Primitive::Points, vertices }),
        Record::Expect(image),
        Record::Expect(digest),
    ] = &records[..]
    else {
        panic!("{records:?}")
    };
    assert_eq!(data, &[0xc00, 1]);
    assert_eq!(
        (image.name(), digest.name(), digest.area()),
        ("picture.png", "Frame.png", Region::new(1, 0, 1, 1))
    );

    let vector = |first| [first, 0.0, 0.0, 1.0];
    let mut full = Vertex::at([1.5, 2.0, f32::INFINITY, 1.0]);
    [full.diffuse, full.specular, full.back_diffuse, full.back_specular] = [1.0, 2.0, 3.0, 4.0].map(vector);
    full.tex[..4].copy_from_slice(&[5.0, 6.0, 7.0, 8.0].map(vector));
    (full.fog, full.point_size, full.edge) = (9.0, 10.0, false);
    assert_eq!(vertices, &[full, Vertex::at(vector(0.0))]);
}

#[test]
fn a_captures_image_and_digest_still_fit_what_it_loads() {
    let run = dx8pipe(["compare", sample("capture.jsonl").to_str().unwrap(), "--json"]).expect_status(0);
    assert_eq!(run.json()["total"]["exact"], 2);
}

/// The call list holds every state that the scene sets, so this keeps the meaning of both.
#[test]
fn a_scene_gives_the_same_call_list() {
    let scene = Scene::open(sample("scene.toml"), &Options::default()).unwrap();
    assert_eq!((scene.profile(), scene.warnings()), (Profile::Nv25, &[][..]));
    let scratch = Scratch::new();
    scene.write_call_list(&scratch.path("scene.d3d8")).unwrap();
    assert!(fs::read(scratch.path("scene.d3d8")).unwrap() == fs::read(sample("scene.d3d8")).unwrap());
}

#[test]
fn a_trace_is_read_to_its_last_value_and_its_last_record() {
    let (trace, scratch) = (sample("trace.jsonl"), Scratch::new());
    assert_eq!(first_difference(&trace, &trace), Ok(None));

    let records = records(&fs::read_to_string(&trace).unwrap());
    for (kind, field, changed) in
        [("value", "raw", json!([null, null, null, 7])), ("work", "task", json!("other"))]
    {
        let (mut records, last) =
            (records.clone(), records.iter().rposition(|it| it["type"] == kind).unwrap());
        records[last][field] = changed;
        let other =
            scratch.write("other.jsonl", records.iter().map(|it| format!("{it}\n")).collect::<String>());
        let reading = first_difference(&trace, &other).unwrap().unwrap().ours.unwrap();
        assert_eq!((reading.line, reading.raw.is_some()), (last + 1, kind == "value"));
    }
}

#[test]
fn a_new_trace_has_every_field_that_scripts_knew() {
    let fields = |path| -> BTreeSet<String> {
        let named = |record: &Value| -> Vec<_> {
            record.as_object().unwrap().keys().map(|field| format!("{}.{field}", record["type"])).collect()
        };
        records(&fs::read_to_string(path).unwrap()).iter().flat_map(named).collect()
    };
    let scratch = Scratch::new();
    scratch.run(["trace", sample("scene.toml").to_str().unwrap(), "--out", "new.jsonl"]).expect_status(0);
    let (old, new) = (fields(sample("trace.jsonl")), fields(scratch.path("new.jsonl")));
    assert!(old.is_subset(&new), "{:?}", old.difference(&new));
}

#[test]
fn a_parameter_file_sets_every_parameter_that_it_names() {
    let text = fs::read_to_string(sample("parameters.toml")).unwrap();
    let mut parameters = Parameters::of(Profile::Nv2a);
    parameters.apply_toml(&text).unwrap();
    let lines = text.lines().filter_map(|line| line.split_once(" = ")).filter(|&(name, _)| name != "version");
    let written: Vec<_> = lines.map(|(name, value)| (name, value.parse::<f64>().unwrap())).collect();
    assert_eq!(written.len(), 33);
    for (name, value) in written {
        assert_eq!(parameters.iter().find(|it| it.name == name).map(|it| it.value), Some(value), "{name}");
    }
}
