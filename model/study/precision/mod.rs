//! Which unit's rounding matters, and what other arithmetic would draw.
//!
//! [`Precision`] draws an input with every unit ideal, and then with one unit at a time at the chip's precision.
//! A [`Tuning`] changes widths, roundings and rules, and a [`Sweep`] holds each value of one [`Switch`] against a frame.
//!
//! ```
//! use dx8pipe::input::{Input, Options};
//! use dx8pipe::study::precision::{Precision, Settings, Unit};
//!
//! let input = Input::open("traces/scenes/water.psh", &Options::default())?;
//! let precision = Precision::run(&input, &Settings::default())?;
//! assert!(precision.units[&Unit::Filtering].changed > 0);
//! assert_eq!(precision.units[&Unit::Fog].changed, 0);
//! # Ok::<(), dx8pipe::input::Error>(())
//! ```

mod effect;
mod sweep;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Serialize;

pub use effect::{Effect, WorstPixel};
pub use sweep::{Sweep, SweepRow};

use super::compare::{Pair, Scale};
use super::picture::{Chosen, gpu_for};
use crate::input::{Error, Input, OutputFolder, encode_png};
pub use crate::pipeline::tuned::{Setting, SettingError, Standing, Switch, Tuning, Unit};
use crate::{Gpu, Profile};

/// The version of the JSON forms.
const VERSION: u32 = 1;

/// What to weigh. Start from the default, which takes the last picture that is not a depth buffer.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The name of a capture's picture.
    pub image: Option<String>,
    /// Changes to the units that are at hardware precision. The ideal picture never has them.
    pub tuning: Tuning,
    /// Threads to use, or 0 for one for each core.
    pub threads: usize,
}

/// How far each unit's precision takes a picture from the ideal one.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Precision {
    version: u32,
    /// The GPU.
    pub gpu: Profile,
    /// The changes to its arithmetic.
    pub tuning: Tuning,
    /// The picture's name.
    pub picture: String,
    /// How many pixels count.
    pub pixels: u64,
    /// Each unit at hardware precision, among ideal ones.
    pub units: BTreeMap<Unit, Effect>,
    /// Every unit at hardware precision, which is what the chip draws.
    pub all: Effect,
    /// The GPU's warnings, and what the study cannot show.
    pub warnings: Vec<String>,
}

impl Precision {
    /// Replays `input` once for each unit, and twice more.
    pub fn run(input: &Input, settings: &Settings) -> Result<Self, Error> {
        let (chosen, expectation) = Chosen::new(input, settings.image.as_deref())?;
        let mut gpu = gpu_for(input, &Tuning::ideal(), settings.threads);
        let ideal = chosen.replay(&mut gpu, Gpu::execute)?;
        let mut warnings: Vec<_> = gpu.take_warnings().iter().map(ToString::to_string).collect();
        if matches!(input.profile(), Profile::R200 | Profile::Reference) && input.scene().is_some() {
            let gpu = input.profile();
            warnings
                .push(format!("{gpu} interprets the shader, so its own arithmetic is the same in every row"));
        }

        let (area, scale) = (expectation.area(), Scale::new(expectation.view.format, true));
        let effect = |tuning: Tuning| {
            let drawn = chosen.replay(&mut gpu_for(input, &tuning, settings.threads), Gpu::execute)?;
            Ok(Effect::new(Pair { ours: &drawn, theirs: &ideal, area, scale }))
        };
        let changes = settings.tuning.settings().iter().copied();
        let alone = |&unit: &Unit| {
            let own = changes.clone().filter(|setting| setting.switch().unit() == Some(unit));
            let tuning =
                own.fold(Tuning::ideal().with(unit.silicon()), |tuning, setting| tuning.with(setting));
            Ok((unit, effect(tuning)?))
        };
        Ok(Self {
            version: VERSION,
            gpu: input.profile(),
            tuning: settings.tuning.clone(),
            picture: chosen.name(&expectation),
            pixels: area.pixels(),
            units: Unit::ALL.iter().map(alone).collect::<Result<_, Error>>()?,
            all: effect(Unit::ALL.iter().map(|unit| unit.silicon()).chain(changes.clone()).collect())?,
            warnings,
        })
    }

    /// Each unit's name and effect, and then those of `all`.
    pub fn rows(&self) -> impl Iterator<Item = (String, &Effect)> {
        self.units
            .iter()
            .map(|(unit, effect)| (unit.to_string(), effect))
            .chain([("all".to_owned(), &self.all)])
    }

    /// Writes each row's heat map to `folder` as `NAME.png`, and lists the files. After an error there are none.
    pub fn write_heat_maps(&self, folder: &Path) -> Result<Vec<PathBuf>, Error> {
        let folder = OutputFolder::create(folder)?;
        let write = |(name, effect): (String, &Effect)| {
            folder.write(&format!("{name}.png"), &encode_png(&effect.heat_map))
        };
        let files = self.rows().map(write).collect::<Result<_, _>>()?;
        folder.finish()?;
        Ok(files)
    }
}
