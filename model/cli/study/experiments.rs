//! `dx8pipe experiments`.

use std::path::{Path, PathBuf};

use clap::ValueHint;
use dx8pipe::study::experiments::{
    Experiment, Finding, Fit, Provenance, Recognition, read_returned, write_call_lists,
};
use serde_json::json;

use crate::terminal::{BAD, DOUBTFUL, FAINT, GOOD, HEADING, outln, print_json};
use crate::{Answer, Outcome};

const EXAMPLES: &str = "\
Examples:
  dx8pipe experiments                  List the questions and their rivals
  dx8pipe experiments --out card       Write them for the player
  dx8pipe experiments card             Read the frames that it drew

The exit status is 1 if a frame fits no rival, if it is not from a real card, or if no frame was drawn.";

/// Put open questions to a real card, and say which rival rule each of its frames shows
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A folder of the player's frames and reports. Without one, the experiments are listed
    #[arg(value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    returned: Option<PathBuf>,
    /// Write the call lists, the player's source and play.bat here
    #[arg(short, long, value_name = "FOLDER", value_hint = ValueHint::DirPath, conflicts_with_all = ["returned", "json"])]
    out: Option<PathBuf>,
    /// Print the list or the findings as JSON
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        match (self.returned, self.out) {
            (Some(folder), _) => return judge(&folder, self.json),
            (None, Some(folder)) => write_call_lists(&folder)?,
            (None, None) => list(self.json),
        }
        Ok(Answer::Yes)
    }
}

fn list(as_json: bool) {
    if as_json {
        let entry =
            |it: Experiment| json!({ "name": it.name(), "question": it.question(), "rivals": it.rivals() });
        return print_json(&Experiment::all().map(entry).collect::<Vec<_>>());
    }
    for experiment in Experiment::all() {
        outln!("{HEADING}{:21}{HEADING:#}{}", experiment.name(), experiment.question());
        let values: Vec<_> = experiment.rivals().iter().map(|rival| rival.value()).collect();
        if !values.is_empty() {
            outln!("{:21}{FAINT}{}{FAINT:#}", "", values.join(", "));
        }
    }
}

fn judge(folder: &Path, as_json: bool) -> Outcome {
    let findings = read_returned(folder)?;
    let drawn: Vec<_> = findings.iter().filter(|finding| finding.recognition.is_some()).collect();
    let settled = drawn.iter().filter(|finding| settles(finding)).count();
    let passed = settled > 0 && settled == drawn.len();
    if as_json {
        print_json(&json!({ "passed": passed, "findings": findings.iter().map(entry).collect::<Vec<_>>() }));
    } else {
        for group in findings.chunk_by(|a, b| a.provenance == b.provenance) {
            print_provenance(&group[0].provenance);
            group.iter().for_each(print_finding);
            outln!();
        }
        outln!("{settled} of {} frames are from a real card and show a rival.", drawn.len());
    }
    Ok(if passed { Answer::Yes } else { Answer::No })
}

fn shown(finding: &Finding) -> Option<Fit> {
    finding.recognition.as_ref().and_then(Recognition::shown)
}

fn settles(finding: &Finding) -> bool {
    matches!(finding.provenance, Provenance::Hardware { .. }) && shown(finding).is_some()
}

fn name_of(fit: Fit) -> &'static str {
    fit.rival.map_or("model", |rival| rival.value())
}

fn entry(finding: &Finding) -> serde_json::Value {
    let mut entry = json!(finding);
    entry["shows"] = json!(shown(finding).map(name_of));
    entry
}

fn print_provenance(provenance: &Provenance) {
    match provenance {
        Provenance::Hardware { adapter, .. } => outln!("{HEADING}Drawn by {adapter}{HEADING:#}"),
        Provenance::NotSilicon { reason, .. } => {
            outln!("{BAD}NOT SILICON{BAD:#}, so no evidence about a chip: {reason}")
        }
        _ => outln!("{BAD}NOT SILICON{BAD:#}"),
    }
}

fn print_finding(finding: &Finding) {
    let name = finding.experiment;
    match (shown(finding), &finding.recognition) {
        (Some(fit), _) => {
            let is_own = fit.rival.is_none_or(|rival| rival == rival.switch().silicon());
            let (style, remark) =
                if is_own { (GOOD, "as the model") } else { (DOUBTFUL, "unlike the model") };
            let strays =
                if fit.wrong > 0 { format!(", but for {} pixels", fit.wrong) } else { String::new() };
            outln!("  {name:21}{style}{:15}{style:#}{remark}{strays}", name_of(fit));
        }
        (None, Some(Recognition { fits, .. })) => {
            let counts: Vec<_> = fits.iter().map(|&fit| format!("{} {}", name_of(fit), fit.wrong)).collect();
            outln!("  {name:21}{BAD}{:15}{BAD:#}pixels wrong: {}", "none fits", counts.join(", "));
        }
        (None, None) => {
            outln!(
                "  {name:21}{FAINT}{:15}{}{FAINT:#}",
                "not drawn",
                finding.failure.as_deref().unwrap_or_default()
            );
        }
    }
}
