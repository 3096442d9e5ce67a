//! Shaders, from their text to their pixels.

#[path = "../support/mod.rs"]
mod support;

mod assembly;
mod bytecode;
mod cases;
mod commands;
mod explain;
mod garbage;
mod profiles;
mod random;
mod rules;
mod three_instructions;

use dx8pipe::input::scene::Scene;
use dx8pipe::input::{Options, Record};
use dx8pipe::shader::{Report, Severity, Shader};
use dx8pipe::{Gpu, Profile};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

/// A shader written on one line, with `|` between its statements.
fn lines(shader: &str) -> String {
    shader.replace(" | ", "\n")
}

#[track_caller]
fn tokens(text: &str) -> Vec<u32> {
    Shader::parse(text).unwrap_or_else(|report| panic!("{report}")).tokens().unwrap()
}

/// Each error's rule and statement.
fn errors(read: &Result<Shader, Report>) -> Vec<(&'static str, Option<u32>)> {
    let diagnostics = read.as_ref().map_or_else(|report| report, Shader::warnings).diagnostics();
    diagnostics.iter().filter(|it| it.severity == Severity::Error).map(|it| (it.rule, it.statement)).collect()
}

fn scene(text: &str, gpu: Profile) -> Result<Scene, dx8pipe::input::Error> {
    let mut options = Options::default();
    options.gpu = Some(gpu);
    Scene::parse(text, "scene.toml", &options)
}

/// The pixels of a scene's target, row by row. The chip must have no objection to drawing them.
#[track_caller]
fn render(scene: &Scene) -> Vec<[u8; 4]> {
    let mut gpu = Gpu::new(scene.profile());
    for record in scene.records() {
        match record {
            Record::Command(command) => gpu.execute(&command).unwrap(),
            Record::Expect(expectation) => {
                assert_eq!(gpu.take_warnings(), []);
                return gpu.read(&expectation.view).unwrap().pixels().to_vec();
            }
            _ => {}
        }
    }
    panic!("a scene ends with its picture")
}

/// The one pixel that a shader draws, with `rest` as the scene's tables.
#[track_caller]
fn pixel(shader: &str, rest: &str, gpu: Profile) -> [u8; 4] {
    let text = format!("size = [1, 1]\nsource = '''{}'''\n{rest}", lines(shader));
    render(&scene(&text, gpu).unwrap_or_else(|error| panic!("{error}")))[0]
}

/// A property runner that tries the same cases every time.
fn seeded(cases: u32) -> TestRunner {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}
