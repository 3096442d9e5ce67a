//! `dx8pipe check`

use std::path::PathBuf;

use dx8pipe::Profile;
use dx8pipe::input::{self, printable};
use dx8pipe::shader::{Report, Severity, Shader};
use serde::Serialize;

use super::{complain, refuse};
use crate::arguments::{SourceArguments, profile_parser};
use crate::terminal::{self, BAD, GOOD, outln};
use crate::{Answer, Outcome};

const EXAMPLES: &str = "\
Examples:
  dx8pipe check water.psh
  dx8pipe check water.psh -D FOG=1 -I include --json
  dx8pipe check dumped.bin --gpu nv2a

Exit status: 0 valid, 1 invalid or beyond --gpu, 2 unreadable.";

/// Validate a pixel shader, and say which GPUs can run it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Assembly, bytecode (also as a C array or hex words) or a D3DPIXELSHADERDEF
    shader: PathBuf,
    /// Also require that this GPU can run it
    #[arg(long, ignore_case = true, value_parser = profile_parser())]
    gpu: Option<Profile>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceArguments,
}

#[derive(Serialize)]
struct Verdict<'a> {
    #[serde(flatten)]
    report: &'a Report,
    language: Option<String>,
    runs_on: Vec<Profile>,
    /// Why `--gpu` cannot run it.
    refusal: Option<String>,
}

impl Check {
    pub fn run(self) -> Outcome {
        let read = input::shader::read(&self.shader, &self.source.options())?;
        let shader = read.as_ref().ok();
        let can_run = |profile: &Profile| shader.is_some_and(|it| it.runs_on(*profile).is_ok());
        let verdict = Verdict {
            report: read.as_ref().map_or_else(|report| report, Shader::warnings),
            language: shader.map(|it| it.version().to_string()),
            runs_on: Profile::ALL.iter().copied().filter(can_run).collect(),
            refusal: shader
                .zip(self.gpu)
                .and_then(|(it, gpu)| it.runs_on(gpu).err())
                .map(|it| it.to_string()),
        };
        if self.json {
            terminal::print_json(&verdict);
        }
        if verdict.report.is_unreadable() {
            complain(verdict.report);
        } else if !self.json {
            self.print(&verdict);
        }
        match verdict {
            Verdict { language: None, report, .. } => refuse(report),
            Verdict { refusal: Some(_), .. } => Ok(Answer::No),
            _ => Ok(Answer::Yes),
        }
    }

    fn print(&self, Verdict { report, language, runs_on, refusal }: &Verdict) {
        if !report.diagnostics().is_empty() {
            outln!("{}\n", report.coloured());
        }
        let path = self.shader.to_string_lossy();
        let name = printable(&path);
        if let Some(language) = language {
            let profiles: Vec<_> = runs_on.iter().map(|profile| profile.name()).collect();
            outln!("{name}: {GOOD}valid{GOOD:#} {language}; runs on {}", profiles.join(", "));
        } else {
            let errors = report.diagnostics().iter().filter(|it| it.severity == Severity::Error).count();
            outln!("{name}: {BAD}invalid{BAD:#}, {errors} error{}", if errors == 1 { "" } else { "s" });
        }
        if let Some(refusal) = refusal {
            outln!("{BAD}{refusal}{BAD:#}");
        }
    }
}
