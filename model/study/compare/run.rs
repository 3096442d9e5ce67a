//! Replaying inputs, and judging each picture that they give.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::frames::{Frame, find_frame};
use super::search::suite_of;
use super::{Comparison, Difference, ImageResult, Verdict};
use crate::input::{Error, Evidence, Expectation, Input, Options, folder_of, locate, quoted};
use crate::{Gpu, Image};

/// How to compare. Start from the default, which asks for exact images and uses every core.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// How each input is opened.
    pub options: Options,
    /// Threads to use, or 0 for one for each core.
    pub threads: usize,
    /// The most steps by which a channel may differ in an image that passes.
    pub tolerance: u8,
    /// Leaves alpha out of the comparison.
    pub ignore_alpha: bool,
    /// An image, or a folder of images, to use in place of the inputs' own.
    pub against: Option<PathBuf>,
    /// Compares only the `expect` record whose image has this name.
    pub image: Option<String>,
    /// A folder that holds the frames which digests stand for.
    pub frames: Option<PathBuf>,
}

impl Comparison {
    /// Replays `inputs`, several at a time, and calls `progress` as each one ends.
    ///
    /// An input that cannot be used is listed in [`errors`](Self::errors) and does not stop the others.
    pub fn run(inputs: &[PathBuf], settings: &Settings, progress: impl Fn() + Sync) -> Result<Self, Error> {
        for path in [&settings.against, &settings.frames].into_iter().flatten() {
            path.metadata().map_err(|error| Error::io(path, "read", &error))?;
        }
        let threads = match settings.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        };
        let workers = threads.min(inputs.len()).max(1);
        let judge = |path: &PathBuf| {
            let mut findings = Findings::default();
            findings.error = judge_input(path, settings, threads / workers, &mut findings).err();
            progress();
            findings
        };
        let pool = (workers > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(workers).build());
        let findings: Vec<_> = match pool {
            Some(Ok(pool)) => pool.install(|| inputs.par_iter().with_max_len(1).map(judge).collect()),
            _ => inputs.iter().map(judge).collect(),
        };

        let mut comparison = Self::default();
        for (path, mut findings) in inputs.iter().zip(findings) {
            comparison.images.append(&mut findings.images);
            comparison.errors.extend(findings.error);
            for warning in findings.warnings {
                let paths = comparison.warnings.entry(warning).or_default();
                paths.extend((paths.last() != Some(path)).then(|| path.clone()));
            }
        }
        Ok(comparison)
    }
}

/// What one input gave.
#[derive(Default)]
struct Findings {
    images: Vec<ImageResult>,
    warnings: Vec<String>,
    error: Option<Error>,
}

fn judge_input(
    path: &Path,
    settings: &Settings,
    threads: usize,
    findings: &mut Findings,
) -> Result<(), Error> {
    let input = Input::open(path, &settings.options)?;
    findings.warnings.extend_from_slice(input.warnings());
    let chosen = chosen_picture(&input, settings)?;
    let mut gpu = Gpu::new(input.profile());
    gpu.set_threads(threads);

    let mut judge = Judge { input: &input, suite: suite_of(path), settings, findings };
    let mut pictures = 0;
    input.replay(&mut gpu, |expectation, ours| {
        let index = pictures;
        pictures += 1;
        if chosen.is_some_and(|chosen| chosen != index) { Ok(()) } else { judge.picture(expectation, &ours) }
    })?;
    findings.warnings.extend(gpu.take_warnings().iter().map(ToString::to_string));
    if pictures == 0 {
        return Err(Error::new(path, "there is nothing to compare: the capture has no `expect` record"));
    }
    Ok(())
}

/// Which of an input's pictures is compared, if only one is.
///
/// A single image stands for the picture of the same name, or else the last that is not a depth buffer.
fn chosen_picture(input: &Input, settings: &Settings) -> Result<Option<usize>, Error> {
    let single_image = settings.against.as_deref().filter(|path| !path.is_dir());
    let their_name = single_image.and_then(Path::file_name).map(|name| name.to_string_lossy());
    let Some(wanted) = settings.image.as_deref().or(their_name.as_deref()) else { return Ok(None) };

    let stem = |name: &str| Path::new(name).with_extension("").to_string_lossy().to_lowercase();
    let stems: Vec<_> = input.expectations()?.iter().map(|expectation| stem(expectation.name())).collect();
    let named = stems.iter().rposition(|found| *found == stem(wanted) || found.eq_ignore_ascii_case(wanted));
    if named.is_none() && settings.image.is_some() {
        return Err(Error::new(input.path(), format_args!("no `expect` record names {}", quoted(wanted))));
    }
    Ok(named.or_else(|| stems.iter().rposition(|stem| !stem.ends_with("_zb"))).or(stems.len().checked_sub(1)))
}

struct Judge<'a> {
    input: &'a Input,
    suite: String,
    settings: &'a Settings,
    findings: &'a mut Findings,
}

impl Judge<'_> {
    fn picture(&mut self, expectation: &Expectation, ours: &Image) -> Result<(), Error> {
        let frame = self.frame(expectation)?;
        let pair =
            frame.as_ref().map(|frame| frame.beside(ours, expectation, self.alpha_counts(frame, ours)));
        let difference = pair.and_then(|pair| pair.difference());
        let verdict = match (&frame, &expectation.evidence) {
            (None, Evidence::Digest { sha256, .. }) if expectation.digest(ours) != *sha256 => Verdict::Worse,
            _ => Verdict::of(difference.as_ref()),
        };
        let tolerable = |difference: &Difference| difference.largest <= self.settings.tolerance;
        let area = expectation.area();
        self.findings.images.push(ImageResult {
            suite: self.suite.clone(),
            image: self.name(expectation),
            input: self.input.path().to_owned(),
            verdict,
            passed: verdict == Verdict::Exact || difference.as_ref().is_some_and(tolerable),
            pixels: u64::from(area.width) * u64::from(area.height),
            difference,
        });
        Ok(())
    }

    /// A scene's picture is named after the scene.
    fn name(&self, expectation: &Expectation) -> String {
        match expectation.evidence {
            Evidence::None => format!("{}.png", self.input.path().file_stem().unwrap_or_default().display()),
            _ => expectation.name().to_owned(),
        }
    }

    /// The picture to hold ours against. `None` means that a digest must do.
    fn frame(&mut self, expectation: &Expectation) -> Result<Option<Frame>, Error> {
        let path = match (&self.settings.against, &expectation.evidence) {
            (Some(folder), _) if folder.is_dir() => self.frame_in(folder, expectation)?,
            (Some(image), _) => image.clone(),
            (None, Evidence::Image(name)) => locate(folder_of(self.input.path()), name),
            (None, Evidence::Digest { frame, .. }) => return self.published_frame(frame, expectation),
            (None, Evidence::None) => {
                let message = "a scene or shader has no image of its own: name one with --against";
                return Err(Error::new(self.input.path(), message));
            }
        };
        Frame::read(path, expectation).map(Some)
    }

    fn frame_in(&self, folder: &Path, expectation: &Expectation) -> Result<PathBuf, Error> {
        let name = self.name(expectation);
        let in_suite = match &expectation.evidence {
            Evidence::Digest { frame, .. } => frame.clone(),
            _ => format!("{}/{name}", self.suite),
        };
        let as_saved = |name: &str| {
            ["png", "bmp", "tga"]
                .map(|kind| Path::new(name).with_extension(kind).to_string_lossy().into_owned())
        };
        let names = [as_saved(&in_suite), as_saved(&name)].concat();
        find_frame(folder, &names.iter().map(String::as_str).collect::<Vec<_>>()).ok_or_else(|| {
            Error::new(folder, format_args!("there is no {} or {} here", quoted(&in_suite), quoted(&name)))
        })
    }

    /// The frame behind a digest, if the user has it and it is the very same.
    fn published_frame(&mut self, name: &str, expectation: &Expectation) -> Result<Option<Frame>, Error> {
        let Some(folder) = &self.settings.frames else { return Ok(None) };
        let frame = find_frame(folder, &[name]).map(|path| Frame::read(path, expectation)).transpose()?;
        let is_same = |frame: &Frame| matches!(expectation.evidence, Evidence::Digest { sha256, .. } if sha256 == expectation.digest(frame.image()));
        let warning = match frame {
            Some(frame) if is_same(&frame) => return Ok(Some(frame)),
            Some(frame) => {
                format!("{} is not the frame that the digest was taken from", frame.path.display())
            }
            None => format!("there is no {} in {}", quoted(name), folder.display()),
        };
        self.findings.warnings.push(format!("{warning}, so only the digest is compared"));
        Ok(None)
    }

    /// Screenshots often lack alpha. A capture's own image that lacks it says that alpha is 255.
    fn alpha_counts(&mut self, frame: &Frame, ours: &Image) -> bool {
        let missing = self.settings.against.is_some() && !frame.has_alpha();
        if missing && !self.settings.ignore_alpha && ours.pixels().iter().any(|&[.., alpha]| alpha != 255) {
            self.findings
                .warnings
                .push("the other image has no alpha channel, so alpha is not compared".into());
        }
        !missing && !self.settings.ignore_alpha
    }
}
