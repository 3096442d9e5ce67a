//! Comparing many inputs at once.

use std::path::PathBuf;

use rayon::prelude::*;

use super::Comparison;
use super::judge::Judge;
use super::report::Report;
use crate::input::{Error, Options};
use crate::pipeline::tuned::Tuning;
use crate::study::picture::thread_count;

/// How to compare. Start from the default, which asks for exact images and uses every core.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// How each input is opened.
    pub options: Options,
    /// Changes to the model's arithmetic.
    pub tuning: Tuning,
    /// Threads to use, or 0 for one for each core.
    pub threads: usize,
    /// The most steps by which a channel may differ in an image that passes.
    pub tolerance: u8,
    /// Leaves alpha out of the comparison.
    pub ignore_alpha: bool,
    /// An image, or a folder of images, to use in place of the inputs' own.
    pub against: Option<PathBuf>,
    /// Gives each image that fails a [`Diagnosis`](super::Diagnosis), which takes many more replays.
    pub diagnose: bool,
    /// Compares only the `expect` record whose image has this name.
    pub image: Option<String>,
    /// A folder that holds the frames which digests stand for.
    pub frames: Option<PathBuf>,
    /// A folder to write an HTML report to. It opens at `index.html`.
    pub report: Option<PathBuf>,
}

impl Comparison {
    /// Replays `inputs`, several at a time, and calls `progress` as each one ends.
    ///
    /// An input that cannot be used is listed in [`errors`](Self::errors) and does not stop the others.
    pub fn run(inputs: &[PathBuf], settings: &Settings, progress: impl Fn() + Sync) -> Result<Self, Error> {
        for path in [&settings.against, &settings.frames].into_iter().flatten() {
            path.metadata().map_err(|error| Error::io(path, "read", &error))?;
        }
        let report = settings.report.as_deref().map(Report::create).transpose()?;
        let threads = thread_count(settings.threads);
        let workers = threads.min(inputs.len()).max(1);
        let judge = Judge { settings, report: report.as_ref(), threads: threads / workers };
        let judge = |(index, path): (usize, &PathBuf)| {
            let findings = judge.input(index, path);
            progress();
            findings
        };
        let pool = (workers > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(workers).build());
        let findings: Vec<_> = match pool {
            Some(Ok(pool)) => {
                pool.install(|| inputs.par_iter().enumerate().with_max_len(1).map(judge).collect())
            }
            _ => inputs.iter().enumerate().map(judge).collect(),
        };

        let (mut comparison, mut entries) = (Self::default(), Vec::new());
        for (path, findings) in inputs.iter().zip(findings) {
            comparison.images.extend(findings.images);
            comparison.errors.extend(findings.error);
            entries.extend(findings.entries);
            for warning in findings.warnings {
                comparison.warnings.entry(warning).or_default().push(path.clone());
            }
        }
        if let Some(report) = report.filter(|_| !entries.is_empty()) {
            report.finish(entries, &comparison, settings)?;
        }
        Ok(comparison)
    }
}
