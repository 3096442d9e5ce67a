//! `dx8pipe compare`.

use std::path::PathBuf;

use clap::ValueHint;
use dx8pipe::input::printable;
use dx8pipe::study::compare::{Comparison, Settings, find_inputs};
use dx8pipe::study::trace::{first_difference, is_trace};
use serde_json::json;

use super::summary;
use crate::arguments::{OpenArguments, ThreadArguments, TuningArguments};
use crate::terminal::{BAD, GOOD, outln, print_error, print_json, progress, warn};
use crate::{Answer, Outcome};

const EXAMPLES: &str = "\
Examples:
  dx8pipe compare captures/
  dx8pipe compare captures/ --report report
  dx8pipe compare water.toml --against screenshot.png --tolerance 1
  dx8pipe compare captures/ --against emulator-frames/ --json
  dx8pipe compare before.trace.jsonl --against after.trace.jsonl

Exit status: 0 if every image passes, 1 if one differs, 2 if an input could not be used.";

/// Replay captures against their images, or anything against an image of yours
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Captures, or folders to search for them; with --against, also scenes, shaders or a trace
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Compare with this PNG, BMP or TGA, the images of the same names in this folder, or this trace
    #[arg(long, value_name = "IMAGE")]
    against: Option<PathBuf>,
    /// Compare only the `expect` record whose image has this name
    #[arg(long, value_name = "NAME")]
    image: Option<String>,
    /// Let each channel differ by up to N steps
    #[arg(long, value_name = "N", default_value_t = 0)]
    tolerance: u8,
    /// Compare red, green and blue only
    #[arg(long)]
    ignore_alpha: bool,
    /// Sort each failing image's differences, and look for a switch that explains them [default with one --against image]
    #[arg(long)]
    diagnose: bool,
    /// Do not, which saves some seconds
    #[arg(long, conflicts_with = "diagnose")]
    no_diagnose: bool,
    /// Look here for the frames that digests stand for, to compare them pixel by pixel
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, conflicts_with = "against")]
    images: Option<PathBuf>,
    /// Write a page to browse the results with, which opens at DIR/index.html
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    report: Option<PathBuf>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: ThreadArguments,
    #[command(flatten)]
    open: OpenArguments,
    #[command(flatten)]
    tuning: TuningArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        if self.paths.iter().any(|path| is_trace(path)) {
            return self.compare_traces();
        }
        let inputs = find_inputs(&self.paths)?;
        let bar = progress(inputs.len() as u64).with_message("captures");
        let comparison = Comparison::run(&inputs, &self.settings(), || bar.inc(1));
        bar.finish_and_clear();
        let comparison = comparison?;

        match inputs.len() {
            1 => comparison.warnings.keys().for_each(warn),
            _ => summary::print_warnings(&comparison),
        }
        if self.json {
            print_json(&comparison);
        } else if !comparison.images.is_empty() {
            summary::print(&comparison, self.tolerance);
            if let Some(folder) = &self.report {
                outln!("The report is {}", printable(&folder.join("index.html").to_string_lossy()));
            }
        }
        match comparison.errors.as_slice() {
            [] if comparison.passed() => Ok(Answer::Yes),
            [] => Ok(Answer::No),
            [only] => Err(only.clone().into()),
            errors => {
                errors.iter().for_each(print_error);
                Err(format!("{} of {} inputs could not be used", errors.len(), inputs.len()).into())
            }
        }
    }

    fn compare_traces(&self) -> Outcome {
        let ([ours], Some(theirs), None) = (self.paths.as_slice(), &self.against, &self.report) else {
            return Err(
                "a trace is compared with one other, without a report: compare A.jsonl --against B.jsonl"
                    .into(),
            );
        };
        let difference = first_difference(ours, theirs)?;
        match &difference {
            _ if self.json => {
                print_json(&json!({ "passed": difference.is_none(), "difference": difference }))
            }
            Some(difference) => outln!("{BAD}The traces first differ at{BAD:#} {difference}"),
            None => outln!("{GOOD}The traces agree.{GOOD:#}"),
        }
        Ok(if difference.is_none() { Answer::Yes } else { Answer::No })
    }

    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.options = self.open.options();
        settings.tuning = self.tuning.tuning();
        settings.threads = self.threads.count();
        settings.tolerance = self.tolerance;
        settings.ignore_alpha = self.ignore_alpha;
        settings.against.clone_from(&self.against);
        let one_image = self.against.as_ref().is_some_and(|path| !path.is_dir());
        settings.diagnose = self.diagnose || (one_image && !self.no_diagnose);
        settings.image.clone_from(&self.image);
        settings.frames.clone_from(&self.images);
        settings.report.clone_from(&self.report);
        settings
    }
}
