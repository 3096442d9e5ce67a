//! Why another picture differs from the model's: the kinds of difference, and the switches that would make it.

mod kinds;
mod search;
mod survey;

use std::fmt;

use serde::Serialize;

pub use kinds::Kinds;
pub use search::Suspect;

use super::difference::Pair;
use crate::input::{Error, Expectation};
use crate::pipeline::tuned::{Rules, Tuning};
use crate::study::picture::{Chosen, gpu_for};
use crate::{Gpu, Image};

/// What can be said of the pixels that differ. It prints as a few lines.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Diagnosis {
    /// How many pixels differ in each way.
    pub kinds: Kinds,
    /// Whether the suspects account for more than half of the pixels, or of those that are out by more than one step.
    pub explained: bool,
    /// The settings that bring the model nearest, each on top of those before it. There may be none.
    pub suspects: Vec<Suspect>,
}

/// One picture that differs, and how to draw it again.
#[derive(Clone, Copy)]
pub(super) struct Case<'a> {
    pub chosen: Chosen<'a>,
    pub expectation: &'a Expectation,
    pub pair: Pair<'a>,
    /// What the model's picture was drawn with.
    pub tuning: &'a Tuning,
    pub threads: usize,
}

impl Case<'_> {
    /// Draws the picture with `tuning`, and whatever else `adjust` does to its rules.
    fn redraw(
        &self,
        tuning: &Tuning,
        threads: usize,
        adjust: impl FnOnce(&mut Rules),
    ) -> Result<Image, Error> {
        let mut gpu = gpu_for(self.chosen.input, &Tuning::default(), threads);
        let mut rules = tuning.rules(gpu.profile()).unwrap_or_default();
        adjust(&mut rules);
        gpu.set_rules(Some(rules));
        self.chosen.replay(&mut gpu, Gpu::execute)
    }
}

impl Diagnosis {
    pub(super) fn new(case: Case) -> Result<Self, Error> {
        let survey = survey::Survey::take(case)?;
        let (kinds, suspects) = (Kinds::sort(case, &survey)?, search::suspects(case, &survey)?);
        let explained = suspects.last().is_some_and(|left| {
            2 * left.pixels < kinds.total() || 2 * left.beyond_one_step < kinds.total() - kinds.rounding
        });
        Ok(Self { kinds, explained, suspects })
    }

    /// What the suspects together account for.
    fn verdict(&self, last: &Suspect) -> String {
        let settings: Tuning = self.suspects.iter().map(|suspect| suspect.setting).collect();
        let share = match last {
            _ if !self.explained => {
                return format!("No switch explains most of them. The nearest is --set {settings}.");
            }
            Suspect { pixels: 0, .. } => "all of them",
            Suspect { beyond_one_step: 0, .. } if self.kinds.total() > self.kinds.rounding => {
                "all that are beyond one step"
            }
            Suspect { pixels, .. } if 2 * pixels < self.kinds.total() => "most of them",
            _ => "most of those beyond one step",
        };
        format!("--set {settings} explains {share}.")
    }
}

/// `part` as a share of `whole`, which is never rounded to all or to nothing.
fn percent(part: u64, whole: u64) -> String {
    match 100 * part / whole.max(1) {
        0 if part > 0 => "<1%".to_owned(),
        share => format!("{share}%"),
    }
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total = self.kinds.total();
        let width = total.to_string().len();
        for (name, pixels) in self.kinds.named() {
            writeln!(f, "{pixels:width$} {:>4}  {name}", percent(pixels, total))?;
        }
        let Some(last) = self.suspects.last() else { return write!(f, "\nNo switch explains most of them.") };
        write!(f, "\n{}", self.verdict(last))?;
        for (index, Suspect { setting, alike, pixels, beyond_one_step }) in self.suspects.iter().enumerate() {
            let (own, also) = (setting.switch().silicon(), if index == 0 { "" } else { " as well" });
            write!(f, "\n  With {setting}{also}, {pixels} differ")?;
            match *pixels {
                0 => write!(f, ".")?,
                _ => write!(f, ", {beyond_one_step} by more than one step.")?,
            }
            write!(f, " {}", setting.switch().meaning())?;
            for setting in [*setting].into_iter().chain((own != *setting).then_some(own)) {
                write!(f, "\n    {} ({}): {}", setting.value(), setting.standing(), setting.note())?;
            }
            if !alike.is_empty() {
                write!(f, "\n    As good on this picture: {}", alike.iter().copied().collect::<Tuning>())?;
            }
        }
        Ok(())
    }
}
