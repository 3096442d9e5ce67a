//! Scenes made to order, and ways to run them.

use dx8pipe::clock::{Parameters, Simulation, Timing, Usage};
use dx8pipe::input::Input;
use dx8pipe::study::trace::replay;
use serde_json::Value;

pub use crate::support::scenes::open;
use crate::support::{Run, Scratch};

/// A scene of one square draw. `shader` has `;` between its instructions, and `rest` is more TOML.
pub fn scene(side: u32, shader: &str, rest: &str) -> String {
    format!(
        "version = 1\nsize = [{side}, {side}]\nsource = '''ps.1.1\n{}'''\n{rest}\n",
        shader.replace(';', "\n")
    )
}

/// The table of a stage with a square texture.
pub fn stage(index: usize, pattern: &str, side: u32, format: &str, rest: &str) -> String {
    let texture =
        format!("{{ pattern = '{pattern}', size = [{side}, {side}], format = '{format}', mips = true }}");
    format!("[stage.{index}]\ntexture = {texture}\n{rest}\n")
}

/// A bilinear `texbem` or `texbeml` of a 256x256 texture, with a matrix of `scale` times the identity.
pub fn bump(side: u32, instruction: &str, scale: f32) -> String {
    let matrix = format!("filter = 'linear'\nbumpenvmat = [{scale:?}, 0.0, 0.0, {scale:?}]");
    let stages = stage(0, "ripples", 64, "x8l8v8u8", "") + &stage(1, "plasma", 256, "a8r8g8b8", &matrix);
    scene(side, &format!("tex t0; {instruction} t1, t0; mov r0, t1"), &stages)
}

/// The timing of a scene on its own chip, with some parameters changed.
pub fn time(input: &Input, changes: &[(&str, f64)]) -> Timing {
    let mut parameters = Parameters::of(input.profile());
    parameters.set(changes.iter().copied()).unwrap();
    let mut simulation = Simulation::new(parameters);
    replay(input, &mut simulation).unwrap();
    simulation.finish()
}

pub fn last_draw(scene: &str) -> Usage {
    time(&open(scene), &[]).draws.pop().unwrap().usage
}

/// A scratch folder with a scene in it.
pub struct Bench(pub Scratch);

impl Bench {
    pub fn new(scene: &str) -> Self {
        let scratch = Scratch::new();
        scratch.write("scene.toml", scene);
        Self(scratch)
    }

    /// Runs a command on the scene.
    pub fn run(&self, command: &str, flags: &str) -> Run {
        self.0.run([command, "scene.toml"].into_iter().chain(flags.split_whitespace()))
    }

    #[track_caller]
    pub fn trace(&self, name: &str, flags: &str) -> String {
        self.run("trace", &format!("--out {name} {flags}")).expect_status(0);
        std::fs::read_to_string(self.0.path(name)).unwrap()
    }

    /// The records of a JSON Lines trace.
    #[track_caller]
    pub fn records(&self, flags: &str) -> Vec<Value> {
        self.trace("records.jsonl", flags).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// What a refused command says.
    #[track_caller]
    pub fn refusal(&self, command: &str, flags: &str) -> String {
        self.run(command, flags).expect_status(2).stderr
    }
}

pub fn of_type<'a>(records: &'a [Value], kind: &'a str) -> impl Iterator<Item = &'a Value> {
    records.iter().filter(move |record| record["type"] == kind)
}
