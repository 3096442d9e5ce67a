//! What a comparison found.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};

use super::{Diagnosis, Difference};
use crate::input::Error;

/// How well one image agrees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// No bit differs.
    Exact,
    /// No channel is out by more than [`Verdict::CLOSE_STEPS`].
    Close,
    /// Some channel is further out, or a digest differs.
    Worse,
}

impl Verdict {
    /// The most steps by which a close image differs.
    pub const CLOSE_STEPS: u8 = 2;

    pub(super) fn of(difference: Option<&Difference>) -> Self {
        match difference {
            None => Self::Exact,
            Some(difference) if difference.largest <= Self::CLOSE_STEPS => Self::Close,
            Some(_) => Self::Worse,
        }
    }
}

/// The result for one image.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ImageResult {
    /// The name of the input's folder.
    pub suite: String,
    /// The image's file name.
    pub image: String,
    /// The capture, scene or shader that was replayed.
    #[serde(serialize_with = "lossy_path")]
    pub input: PathBuf,
    /// How well the image agrees.
    pub verdict: Verdict,
    /// Whether it is exact, or within the tolerance.
    pub passed: bool,
    /// How many pixels were compared.
    pub pixels: u64,
    /// `None` when the image is exact, or known only by its digest.
    pub difference: Option<Difference>,
    /// Why it fails, if that was asked.
    pub diagnosis: Option<Diagnosis>,
}

/// A count of images by verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// All of them.
    pub images: usize,
    /// Those that are [`Verdict::Exact`].
    pub exact: usize,
    /// Those that are [`Verdict::Close`].
    pub close: usize,
    /// Those that are [`Verdict::Worse`].
    pub worse: usize,
    /// Those beyond the tolerance.
    pub failed: usize,
}

impl Tally {
    fn add(&mut self, image: &ImageResult) {
        self.images += 1;
        self.failed += usize::from(!image.passed);
        match image.verdict {
            Verdict::Exact => self.exact += 1,
            Verdict::Close => self.close += 1,
            Verdict::Worse => self.worse += 1,
        }
    }
}

/// The results for a set of inputs. It serialises as `compare --json` prints it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Comparison {
    /// Every image, in the order of the inputs.
    pub images: Vec<ImageResult>,
    /// Why each input that could not be used could not.
    pub errors: Vec<Error>,
    /// Each warning, and the inputs that drew it.
    pub warnings: BTreeMap<String, Vec<PathBuf>>,
}

impl Comparison {
    /// Whether there were images, all of them within the tolerance, and no errors.
    pub fn passed(&self) -> bool {
        self.errors.is_empty() && !self.images.is_empty() && self.images.iter().all(|image| image.passed)
    }

    /// The count of all images.
    pub fn total(&self) -> Tally {
        let mut total = Tally::default();
        self.images.iter().for_each(|image| total.add(image));
        total
    }

    /// The count for each suite.
    pub fn suites(&self) -> BTreeMap<&str, Tally> {
        let mut suites = BTreeMap::<_, Tally>::new();
        self.images.iter().for_each(|image| suites.entry(&*image.suite).or_default().add(image));
        suites
    }
}

impl Serialize for Comparison {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            passed: bool,
            total: Tally,
            suites: BTreeMap<&'a str, Tally>,
            images: &'a [ImageResult],
            errors: Vec<String>,
            warnings: Vec<Warning<'a>>,
        }
        #[derive(Serialize)]
        struct Warning<'a> {
            message: &'a str,
            inputs: Vec<Cow<'a, str>>,
        }
        let warnings = self.warnings.iter().map(|(message, inputs)| Warning {
            message,
            inputs: inputs.iter().map(|input| input.to_string_lossy()).collect(),
        });
        let fields = Fields {
            passed: self.passed(),
            total: self.total(),
            suites: self.suites(),
            images: &self.images,
            errors: self.errors.iter().map(Error::to_string).collect(),
            warnings: warnings.collect(),
        };
        fields.serialize(serializer)
    }
}

/// serde refuses a path that is not UTF-8.
fn lossy_path<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}
