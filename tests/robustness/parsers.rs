//! What must hold for any bytes at all. The fuzzers and the property tests both call these.

use std::fmt::Display;
use std::path::PathBuf;

use dx8pipe::input::{self, Input, Options, Record, scene::Scene};
use dx8pipe::shader::{Report, Shader};
use dx8pipe::study::{explain::explain, trace};
use dx8pipe::{Command, Gpu, Profile};
use tempfile::TempDir;

const DEFINITION_BYTES: usize = 240;

thread_local! {
    /// Holds the file under test, beside some for it to name.
    static FOLDER: TempDir = {
        let folder = tempfile::tempdir().unwrap();
        let files: [(&str, &[u8]); _] = [
            ("a.h", b"#pragma once\n#define SCALE(x) mul_x2 r0, x, c0\n"),
            ("a.bin", &[0x5a; 64]),
            ("a.dds", include_bytes!("seeds/texture/mips.dds")),
            ("a.png", include_bytes!("seeds/texture/palette.png")),
            ("a.jsonl", include_bytes!("seeds/trace/quad.jsonl")),
        ];
        files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
        folder
    };
}

fn path(name: &str) -> PathBuf {
    FOLDER.with(|folder| folder.path().join(name))
}

fn file(name: &str, bytes: &[u8]) -> PathBuf {
    std::fs::write(path(name), bytes).unwrap();
    path(name)
}

/// A finding must not depend on what else is on the disk.
fn may_name_other_folders(bytes: &[u8]) -> bool {
    let text = input::decode_text(bytes);
    text.contains("..")
        || text.as_bytes().windows(2).any(|pair| matches!(pair, [b'"' | b'\'' | b'<', b'/' | b'\\']))
}

#[track_caller]
fn assert_printable(text: impl Display) {
    let text = text.to_string();
    assert!(!text.contains(|c: char| c.is_control() && !"\n\t".contains(c)), "{text:?}");
}

/// A valid shader survives every conversion, and any verdict can be shown.
fn judge(read: Result<Shader, Report>) {
    let report = read.as_ref().map_or_else(|report| report, Shader::warnings);
    assert_eq!(report.is_valid(), read.is_ok());
    assert_printable(report);
    serde_json::to_string(report).unwrap();
    let Ok(shader) = read else { return };

    let text = shader.to_string();
    let again = Shader::parse(&text).unwrap_or_else(|report| panic!("{text}\n{report}"));
    assert_eq!(again.to_string(), text);
    if let Ok(tokens) = shader.tokens() {
        Shader::from_tokens(&tokens).unwrap_or_else(|report| panic!("{text}\n{report}"));
    }
    Profile::ALL.iter().filter_map(|&profile| shader.runs_on(profile).err()).for_each(assert_printable);
}

pub fn assembly(bytes: &[u8]) {
    if !may_name_other_folders(bytes) {
        judge(input::shader::read(file("shader.psh", bytes), &Options::default()).unwrap());
    }
}

pub fn bytecode(bytes: &[u8]) {
    judge(Shader::from_bytes(bytes));
}

pub fn definition(bytes: &[u8]) {
    let mut bytes = bytes.to_vec();
    bytes.resize(DEFINITION_BYTES, 0);
    judge(Shader::from_bytes(&bytes));
}

/// The GPU accepts every address that the reader does.
pub fn capture(bytes: &[u8]) {
    if may_name_other_folders(bytes) {
        return;
    }
    let mut gpu = None;
    let outcome = Input::open(file("capture.jsonl", bytes), &Options::default()).and_then(|input| {
        input.records()?.try_for_each(|record| {
            let gpu = gpu.get_or_insert_with(|| Gpu::new(input.profile()));
            match record? {
                Record::Command(command @ (Command::Load { .. } | Command::Copy { .. })) => {
                    gpu.execute(&command).unwrap()
                }
                Record::Expect(expectation) => _ = expectation.digest(&gpu.read(&expectation.view).unwrap()),
                _ => {}
            }
            Ok(())
        })
    });
    outcome.unwrap_or_else(assert_printable);
}

pub fn scene(bytes: &[u8]) {
    if !may_name_other_folders(bytes) {
        draw(Scene::open(file("scene.toml", bytes), &Options::default()));
    }
}

/// DDS, PNG, BMP and TGA.
pub fn texture(bytes: &[u8]) {
    const SCENE: &str = "size = [4, 4]\nsource = \"ps.1.1\\ntex t0\\nmov r0, t0\"\nstage.0 = { texture = 'texture', mipfilter = 'linear' }";
    file("texture", bytes);
    draw(Scene::parse(SCENE, path("scene.toml"), &Options::default()));
}

/// A scene that loads can be drawn, which is tried when that is quick.
fn draw(scene: Result<Scene, input::Error>) {
    const MOST_PIXELS: usize = 1 << 14;
    let scene = match scene {
        Ok(scene) => scene,
        Err(error) => return assert_printable(error),
    };
    let records: Vec<_> = scene.records().collect();
    let Some(Record::Expect(target)) = records.last() else { panic!("the scene has no target") };
    let vertices = records.iter().map(|record| match record {
        Record::Command(Command::Draw { vertices, .. }) => vertices.len(),
        _ => 0,
    });
    if usize::from(target.view.width) * usize::from(target.view.height) * (1 + vertices.sum::<usize>())
        <= MOST_PIXELS
    {
        let mut gpu = Gpu::new(scene.profile());
        for record in &records {
            if let Record::Command(command) = record {
                gpu.execute(command).unwrap();
            }
        }
        gpu.read(&target.view).unwrap();
    }
}

pub fn log(bytes: &[u8]) {
    match explain(file("methods.log", bytes), &Options::default(), None) {
        Ok(explanation) => {
            serde_json::to_string(&explanation).unwrap();
            assert_printable(explanation);
        }
        Err(error) => assert_printable(error),
    }
}

/// A trace that can be read agrees with itself.
pub fn trace(bytes: &[u8]) {
    let fuzzed = file("trace.jsonl", bytes);
    assert_eq!(trace::first_difference(&fuzzed, &fuzzed).unwrap_or_default(), None);
    match trace::first_difference(&fuzzed, &path("a.jsonl")) {
        Ok(difference) => difference.into_iter().for_each(assert_printable),
        Err(error) => assert_printable(error),
    }
}
