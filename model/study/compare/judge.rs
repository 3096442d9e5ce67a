//! Replaying one input, and judging each picture that it gives.

use std::collections::BTreeSet;
use std::path::Path;

use super::diagnosis::Case;
use super::frames::{Frame, Frames};
use super::report::{Entry, Report};
use super::search::suite_of;
use super::{Diagnosis, Difference, ImageResult, Settings, Verdict};
use crate::Image;
use crate::input::{Error, Evidence, Expectation, Input, quoted};
use crate::study::picture::{self, Chosen};

/// Each inspected image replays its input again, so without a bound a long capture would take quadratic time.
const MOST_INSPECTED: usize = 16;

/// What one input gave.
#[derive(Default)]
pub(super) struct Findings {
    pub images: Vec<ImageResult>,
    /// One for each image, if there is a report.
    pub entries: Vec<Entry>,
    inspected: usize,
    pub warnings: BTreeSet<String>,
    pub error: Option<Error>,
}

pub(super) struct Judge<'a> {
    pub settings: &'a Settings,
    pub report: Option<&'a Report>,
    /// Threads for each input's GPU.
    pub threads: usize,
}

/// One picture that a replay gave.
pub(super) struct Shot<'a> {
    /// Which of the comparison's inputs gave it.
    pub input_index: usize,
    /// That input, and which of its expectations it is.
    pub chosen: Chosen<'a>,
    pub expectation: &'a Expectation,
    pub image: &'a Image,
}

impl Judge<'_> {
    pub fn input(&self, input_index: usize, path: &Path) -> Findings {
        let mut findings = Findings::default();
        findings.error = self.replay(input_index, path, &mut findings).err();
        findings
    }

    fn replay(&self, input_index: usize, path: &Path, findings: &mut Findings) -> Result<(), Error> {
        let input = Input::open(path, &self.settings.options)?;
        findings.warnings.extend(input.warnings().iter().cloned());
        let chosen = chosen_picture(&input, self.settings)?;
        let frames = Frames { input: &input, suite: suite_of(path), settings: self.settings };
        let mut gpu = picture::gpu_for(&input, &self.settings.tuning, self.threads);

        let mut pictures = 0;
        input.replay(&mut gpu, |expectation, image| {
            let this = Chosen { input: &input, index: pictures };
            let shot = Shot { input_index, chosen: this, expectation, image: &image };
            pictures += 1;
            match chosen {
                Some(chosen) if chosen != this.index => Ok(()),
                _ => self.picture(&shot, &frames, findings),
            }
        })?;
        findings.warnings.extend(gpu.take_warnings().iter().map(ToString::to_string));
        if pictures == 0 {
            return Err(Error::new(path, "there is nothing to compare: the capture has no `expect` record"));
        }
        Ok(())
    }

    fn picture(&self, shot: &Shot, frames: &Frames, findings: &mut Findings) -> Result<(), Error> {
        let Shot { expectation, image: ours, .. } = *shot;
        let frame = frames.find(expectation, &mut findings.warnings)?;
        let with_alpha =
            frame.as_ref().is_none_or(|frame| self.alpha_counts(frame, ours, &mut findings.warnings));
        let pair = frame.as_ref().map(|frame| frame.beside(ours, expectation, with_alpha));
        let difference = pair.and_then(|pair| pair.difference());
        let verdict = match (&frame, &expectation.evidence) {
            (None, Evidence::Digest { sha256, .. }) if expectation.digest(ours) != *sha256 => Verdict::Worse,
            _ => Verdict::of(difference.as_ref()),
        };
        let tolerable = |difference: &Difference| difference.largest <= self.settings.tolerance;
        let passed = verdict == Verdict::Exact || difference.as_ref().is_some_and(tolerable);
        let (area, tuning) = (expectation.area(), &self.settings.tuning);
        let case = |pair| Case { chosen: shot.chosen, expectation, pair, tuning, threads: self.threads };
        let diagnosis = pair.filter(|_| self.settings.diagnose && !passed).map(case).map(Diagnosis::new);
        let result = ImageResult {
            suite: frames.suite.clone(),
            image: frames.name(expectation),
            input: frames.input.path().to_owned(),
            verdict,
            passed,
            pixels: area.pixels(),
            difference,
            diagnosis: diagnosis.transpose()?,
        };
        if let Some(report) = self.report {
            let mut entry = Entry::new(shot, &result, pair, self.settings);
            report.add_pictures(&entry.id, ours, area, pair.filter(|_| verdict != Verdict::Exact))?;
            if findings.inspected < MOST_INSPECTED {
                report.add_inspections(&mut entry, shot, tuning)?;
                findings.inspected += usize::from(entry.inspected);
            }
            findings.entries.push(entry);
        }
        findings.images.push(result);
        Ok(())
    }

    /// Screenshots often lack alpha. A capture's own image that lacks it says that alpha is 255.
    fn alpha_counts(&self, frame: &Frame, ours: &Image, warnings: &mut BTreeSet<String>) -> bool {
        let missing = self.settings.against.is_some() && !frame.has_alpha();
        if missing && !self.settings.ignore_alpha && ours.pixels().iter().any(|&[.., alpha]| alpha != 255) {
            warnings.insert("the other image has no alpha channel, so alpha is not compared".into());
        }
        !missing && !self.settings.ignore_alpha
    }
}

/// Which of an input's pictures is compared, if only one is.
///
/// A single image stands for the picture of the same name, or else the last that is not a depth buffer.
fn chosen_picture(input: &Input, settings: &Settings) -> Result<Option<usize>, Error> {
    let single_image = settings.against.as_deref().filter(|path| !path.is_dir());
    let their_name = single_image.and_then(Path::file_name).map(|name| name.to_string_lossy());
    let Some(wanted) = settings.image.as_deref().or(their_name.as_deref()) else { return Ok(None) };

    let expectations = input.expectations()?;
    let named = picture::named(&expectations, wanted);
    if named.is_none() && settings.image.is_some() {
        return Err(Error::new(input.path(), format_args!("no `expect` record names {}", quoted(wanted))));
    }
    Ok(named.or_else(|| picture::usual(&expectations)))
}
