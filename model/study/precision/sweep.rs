//! One switch at each of its values, against frames.

use std::path::PathBuf;

use serde::Serialize;

use super::{Setting, Standing, Switch, Tuning, VERSION};
use crate::input::Error;
use crate::study::compare::{self, Comparison, Verdict};

/// How near each value of a switch comes to some frames.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Sweep {
    version: u32,
    /// The switch's name.
    pub switch: &'static str,
    /// The other changes to the arithmetic.
    pub tuning: Tuning,
    /// How many images were compared.
    pub images: usize,
    /// One for each value.
    pub rows: Vec<SweepRow>,
    /// The settings that come nearest: most images exact, and then fewest pixels differing.
    pub best: Vec<Setting>,
    /// What the comparisons warned of.
    pub warnings: Vec<String>,
}

/// How near one value comes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SweepRow {
    /// The switch at this value.
    pub setting: Setting,
    /// What the frames from silicon say of it.
    pub standing: Standing,
    /// How many images are exact.
    pub exact: usize,
    /// How many pixels differ, in the images that are more than a digest.
    pub differing: u64,
    /// The most steps by which one does.
    pub largest: u8,
}

impl Sweep {
    /// Compares `inputs` as `settings` say, once for each value of `switch`. Calls `progress` after each.
    pub fn run(
        inputs: &[PathBuf],
        switch: &'static Switch,
        settings: &compare::Settings,
        progress: impl Fn(),
    ) -> Result<Self, Error> {
        let tuning = settings.tuning.clone();
        let (mut rows, mut images, mut warnings) = (Vec::new(), 0, Vec::new());
        for setting in switch.settings() {
            let mut settings = settings.clone();
            (settings.tuning, settings.report, settings.diagnose) = (tuning.with(setting), None, false);
            let comparison = Comparison::run(inputs, &settings, || {})?;
            if let Some(error) = comparison.errors.first() {
                return Err(error.clone());
            }
            let differences = comparison.images.iter().filter_map(|image| image.difference.as_ref());
            rows.push(SweepRow {
                setting,
                standing: setting.standing(),
                exact: comparison.images.iter().filter(|image| image.verdict == Verdict::Exact).count(),
                differing: differences.clone().map(|difference| difference.pixels).sum(),
                largest: differences.map(|difference| difference.largest).max().unwrap_or(0),
            });
            (images, warnings) = (comparison.images.len(), comparison.warnings.into_keys().collect());
            progress();
        }
        let miss = |row: &SweepRow| (images - row.exact.min(images), row.differing);
        let least = rows.iter().map(miss).min();
        let best = rows.iter().filter(|row| Some(miss(row)) == least).map(|row| row.setting).collect();
        Ok(Self { version: VERSION, switch: switch.name(), tuning, images, rows, best, warnings })
    }
}
