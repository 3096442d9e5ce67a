//! The experiments, carried in the binary, and what each rival would draw.

use std::path::Path;

use crate::input::scene::{PLAYER_SOURCE, Scene, summary};
use crate::input::{Error, Options, OutputFolder, Record};
use crate::study::precision::{Setting, Standing, Switch, Tuning};
use crate::{Gpu, Image, ViewFormat};

/// A scene in `traces/experiments`. It is named for the switch whose open rivals it tells apart, if there is one.
#[derive(Clone, Copy, Debug)]
pub struct Experiment {
    name: &'static str,
    text: &'static str,
}

macro_rules! experiments {
    ($($name:literal)+) => {
        &[$(Experiment {
            name: $name,
            text: include_str!(concat!("../../../traces/experiments/", $name, ".toml")),
        }),+]
    };
}

const EXPERIMENTS: &[Experiment] = experiments! {
    "combiner-rounding" "combiner-dot" "combiner-expand" "combiner-saturation" "mux-negative"
    "dependent-divisor" "luminance-rounding" "bump-q" "bump-matrix-bits" "cube-tie"
    "lod-fraction" "nearest-mip" "lod-clamp" "volume-filter" "probe-filter" "narrow-blend"
    "r200-datapath"
    "dither" "point-mode" "guard-band" "fog-infinity"
};

impl Experiment {
    /// Every experiment, the most wanted first.
    pub fn all() -> impl Iterator<Item = Self> {
        EXPERIMENTS.iter().copied()
    }

    /// The name of its files, without their extensions.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What it asks, in a line.
    pub fn question(self) -> &'static str {
        summary(self.text)
    }

    /// The model's own rule, and then those that fit the console's frames as well.
    ///
    /// It is empty if nobody has proposed a rival. A frame can then only agree with the model or not.
    pub fn rivals(self) -> Vec<Setting> {
        let Ok(switch) = Switch::named(self.name) else { return Vec::new() };
        let open = switch.rivals().filter(|rival| rival.standing() == Standing::Open);
        [switch.silicon()].into_iter().chain(open).collect()
    }

    /// The frame of a chip that works as `tuning` says.
    pub fn draw(self, tuning: &Tuning) -> Result<Image, Error> {
        Ok(self.draw_target(tuning)?.0)
    }

    pub(super) fn draw_target(self, tuning: &Tuning) -> Result<(Image, ViewFormat), Error> {
        let scene = self.scene()?;
        let refused = |error| Error::new(self.file("toml"), error);
        let mut gpu = Gpu::new(scene.profile());
        gpu.tune(tuning);
        for record in scene.records() {
            match record {
                Record::Command(command) => gpu.execute(&command).map_err(refused)?,
                Record::Expect(target) => {
                    return Ok((gpu.read(&target.view).map_err(refused)?, target.view.format));
                }
            }
        }
        Err(Error::new(self.file("toml"), "the scene has no target"))
    }

    fn scene(self) -> Result<Scene, Error> {
        Scene::parse(self.text, self.file("toml"), &Options::default())
    }

    pub(super) fn file(self, extension: &str) -> String {
        format!("{}.{extension}", self.name)
    }
}

/// Writes every experiment into `folder` as a call list, with the player's source and a batch file that plays them.
pub fn write_call_lists(folder: &Path) -> Result<(), Error> {
    let output = OutputFolder::create(folder)?;
    for experiment in Experiment::all() {
        output.write(&experiment.file("d3d8"), &experiment.scene()?.call_list()?)?;
    }
    // One list a line: Windows 98 limits a command to 127 characters, and a crash then loses only one frame.
    let commands: String = Experiment::all().map(|it| format!("player {}\r\n", it.file("d3d8"))).collect();
    output.write("play.bat", commands.as_bytes())?;
    let (name, source) = PLAYER_SOURCE;
    output.write(name, source)?;
    output.finish()
}
