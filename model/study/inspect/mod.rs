//! One pixel's history: every clear and fragment that reached it, and every value on the way.
//!
//! ```
//! use dx8pipe::input::{Input, Options};
//! use dx8pipe::study::inspect::{Inspection, Settings};
//!
//! let input = Input::open("traces/scenes/water.toml", &Options::default())?;
//! let inspection = Inspection::run(&input, [400, 300], &Settings::default())?;
//! let mut values = inspection.fragments().flat_map(|fragment| &fragment.steps).flat_map(|step| &step.values);
//! let du = values.find(|value| value.name == "du").expect("the lake is drawn with texbem");
//! assert_eq!(du.number, f64::from(du.bits as i8) / 128.0);
//! println!("{inspection}");
//! # Ok::<(), dx8pipe::input::Error>(())
//! ```

mod fate;
mod follow;
mod history;
mod labels;
mod rows;
mod site;
mod steps;
mod text;
mod trail;
mod watch;

pub use history::{Cause, Event, Fate, Fragment, Inspection, Line, Step, Stored, Value};

use super::picture::{Chosen, gpu_for};
use crate::input::{Error, Evidence, Expectation, Input, folder_of, locate, read_image};
use crate::pipeline::probe::Wire;
use crate::pipeline::tuned::Tuning;

/// What to inspect. Start from the default, which takes the last picture that is not a depth buffer.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The name of a capture's picture.
    pub image: Option<String>,
    /// Shows only this draw, counted from 0. The pixel is then one of the draw's own target, not of a picture.
    pub draw: Option<usize>,
    /// Changes to the model's arithmetic.
    pub tuning: Tuning,
    /// Threads for the draws that cannot reach the pixel, or 0 for one for each core.
    pub threads: usize,
}

impl Inspection {
    /// Replays `input`, and watches the pixel that is `[x, y]` from the top left.
    pub fn run(input: &Input, pixel: [u32; 2], settings: &Settings) -> Result<Self, Error> {
        let mut gpu = gpu_for(input, &settings.tuning, settings.threads);
        let mut inspection = match settings.draw {
            Some(draw) => follow::draw(input, draw, pixel, &mut gpu)?,
            None => {
                let (chosen, expectation) = Chosen::new(input, settings.image.as_deref())?;
                let mut inspection = follow::picture(chosen, &expectation, &[pixel], &mut gpu)?.remove(0);
                inspection.expected = expected(input, &expectation, pixel);
                inspection
            }
        };
        inspection.tuning.clone_from(&settings.tuning);
        inspection.warnings = gpu.take_warnings().iter().map(ToString::to_string).collect();
        Ok(inspection)
    }

    /// The name and meaning of each wire that a fragment shows.
    pub fn legend(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let shown = |wire: &&Wire| {
            let mut steps = self.fragments().flat_map(|fragment| &fragment.steps);
            steps.any(|step| step.values.iter().any(|value| value.tap.wire == **wire))
        };
        Wire::ALL.iter().filter(shown).map(|wire| (wire.name(), wire.meaning()))
    }

    /// The events that are fragments.
    pub fn fragments(&self) -> impl Iterator<Item = &Fragment> {
        self.events.iter().filter_map(|event| match &event.cause {
            Cause::Fragment(fragment) => Some(&**fragment),
            _ => None,
        })
    }

    /// Several pixels of one picture, in one replay.
    pub(super) fn of_pixels(
        chosen: Chosen,
        expectation: &Expectation,
        pixels: &[[u32; 2]],
        tuning: &Tuning,
    ) -> Result<Vec<Self>, Error> {
        let mut all = follow::picture(chosen, expectation, pixels, &mut gpu_for(chosen.input, tuning, 1))?;
        all.iter_mut().for_each(|inspection| inspection.tuning.clone_from(tuning));
        Ok(all)
    }
}

/// The pixel in the capture's own image. The history stands without it, so an image that cannot be read is no error.
fn expected(input: &Input, expectation: &Expectation, [x, y]: [u32; 2]) -> Option<[u8; 4]> {
    let Evidence::Image(name) = &expectation.evidence else { return None };
    read_image(&locate(folder_of(input.path()), name)).ok()?.pixel(x, y)
}
