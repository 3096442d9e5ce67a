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

use dx8pipe::Profile;
use dx8pipe::input::scene::Scene;
use dx8pipe::shader::{Report, Severity, Shader};
use support::scenes::{on, picture};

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
    Scene::parse(text, "scene.toml", &on(gpu))
}

/// The pixels of a scene's target, row by row.
#[track_caller]
fn render(scene: &Scene) -> Vec<[u8; 4]> {
    picture(scene).pixels().to_vec()
}

/// The one pixel that a shader draws, with `rest` as the scene's tables.
#[track_caller]
fn pixel(shader: &str, rest: &str, gpu: Profile) -> [u8; 4] {
    let text = format!("size = [1, 1]\nsource = '''{}'''\n{rest}", lines(shader));
    render(&scene(&text, gpu).unwrap_or_else(|error| panic!("{error}")))[0]
}
