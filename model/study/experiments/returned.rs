//! A folder that has come back from the player: `NAME.tga` and `NAME.txt` for each experiment.

use std::path::Path;

use serde::Serialize;

use super::{Experiment, Recognition};
use crate::input::{Error, decode_image, limits, locate, printable, read_bytes, read_text};
use crate::text::too_new;

const HARDWARE: &str = "hardware";
const NOT_SILICON: &str = "NOT SILICON";
const REPORT_VERSION: u32 = 1;

/// What drew a frame.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "standing", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Provenance {
    /// The frame and its report both say that a card did.
    #[non_exhaustive]
    Hardware {
        /// The card, as its driver names it.
        adapter: String,
    },
    /// A translation layer did, or nothing vouches for the frame. It is no evidence about any chip.
    #[non_exhaustive]
    NotSilicon {
        /// Why not.
        reason: String,
    },
}

/// What came back from one experiment.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The experiment's name.
    pub experiment: &'static str,
    /// What drew it.
    #[serde(flatten)]
    pub provenance: Provenance,
    /// The player's reason, if it drew no frame.
    pub failure: Option<String>,
    /// The frame against every rival, if there is a frame.
    pub recognition: Option<Recognition>,
}

/// Reads whichever experiments have a frame or a report in `folder`. It is an error if none has.
pub fn read_returned(folder: &Path) -> Result<Vec<Finding>, Error> {
    if !folder.is_dir() {
        return Err(Error::new(folder, "this is not a folder: name the one that holds the player's frames"));
    }
    let findings = Experiment::all().filter_map(|experiment| read_one(folder, experiment).transpose());
    let findings = findings.collect::<Result<Vec<_>, _>>()?;
    if findings.is_empty() {
        return Err(Error::new(
            folder,
            "no experiment has a frame or a report here: run play.bat on the card first",
        ));
    }
    Ok(findings)
}

fn read_one(folder: &Path, experiment: Experiment) -> Result<Option<Finding>, Error> {
    let [frame_path, report_path] =
        ["tga", "txt"].map(|extension| locate(folder, &experiment.file(extension)));
    let report = report_path.exists().then(|| Report::read(&report_path)).transpose()?;
    let finding = |provenance, failure, recognition| {
        Ok(Some(Finding { experiment: experiment.name(), provenance, failure, recognition }))
    };
    // A frame beside a report of failure is left over from an earlier run.
    if let Some(report @ Report { failure: Some(why), .. }) = &report {
        return finding(report.provenance(), Some(why.clone()), None);
    }
    if report.is_none() && !frame_path.exists() {
        return Ok(None);
    }
    let bytes = read_bytes(&frame_path, limits::IMAGE_BYTES)?;
    let frame = decode_image(&bytes).map_err(|message| Error::new(&frame_path, message))?.image;
    let provenance = match (report, stamp(&bytes)) {
        (_, Some(standing)) if standing != HARDWARE => not_silicon(&standing),
        (Some(report), Some(_)) => report.provenance(),
        (Some(report), None) if report.standing != HARDWARE => report.provenance(),
        (Some(_), None) => not_silicon("the frame is not as the player wrote it"),
        (None, _) => not_silicon("its report is missing"),
    };
    let recognition = experiment.recognise_file(&frame, &frame_path)?;
    finding(provenance, None, Some(recognition))
}

fn not_silicon(standing: &str) -> Provenance {
    let reason = standing.trim_start_matches(NOT_SILICON).trim_start_matches([':', ' ']);
    Provenance::NotSilicon { reason: reason.to_owned() }
}

/// The standing that the player writes in a TGA's ID field.
fn stamp(tga: &[u8]) -> Option<String> {
    const HEADER: usize = 18;
    let id = tga.get(HEADER..HEADER + usize::from(*tga.first()?))?;
    field(&String::from_utf8_lossy(id), "standing")
}

/// The value of the first `key: value` line, safe to print.
fn field(text: &str, key: &str) -> Option<String> {
    let value = text.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(':'))?;
    Some(printable(value.trim()).into_owned())
}

/// The player's `NAME.txt`.
struct Report {
    standing: String,
    adapter: String,
    failure: Option<String>,
}

impl Report {
    fn read(path: &Path) -> Result<Self, Error> {
        let text = read_text(path)?;
        let required = |key| {
            let missing = || format!("there is no `{key}:` line: copy the report as the player wrote it");
            field(&text, key).ok_or_else(|| Error::new(path, missing()))
        };
        let version = required("report")?;
        if version != REPORT_VERSION.to_string() {
            return Err(Error::new(path, too_new("report", version, REPORT_VERSION)));
        }
        let result = required("result")?;
        let failure = (result != "drawn").then(|| result.trim_start_matches("failed: ").to_owned());
        Ok(Self { standing: required("standing")?, adapter: required("adapter")?, failure })
    }

    fn provenance(&self) -> Provenance {
        if self.standing == HARDWARE {
            Provenance::Hardware { adapter: self.adapter.clone() }
        } else {
            not_silicon(&self.standing)
        }
    }
}
