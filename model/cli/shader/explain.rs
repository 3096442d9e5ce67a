//! `dx8pipe explain`

use std::path::PathBuf;

use clap::ValueHint;
use dx8pipe::study::explain::explain;

use crate::arguments::{OpenArguments, UnusedThreads};
use crate::terminal::{self, FAINT, outln};
use crate::{Answer, Outcome};

const EXAMPLES: &str = "\
Examples:
  dx8pipe explain water.psh
  dx8pipe explain xemu.log
  dx8pipe explain frame.jsonl.gz --draw 12 > draw12.psh";

/// Print each draw's texture stages and combiners as xps.1.1 assembly
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Explain {
    /// A capture, a scene, a bare shader, or a method log from xemu or nv2a-trace
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    path: PathBuf,
    /// Explain this draw alone, counted from 0; the output is then one shader
    #[arg(long, value_name = "N")]
    draw: Option<usize>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    open: OpenArguments,
    #[command(flatten)]
    _threads: UnusedThreads,
}

impl Explain {
    pub fn run(self) -> Outcome {
        let explanation = explain(&self.path, &self.open.options(), self.draw)?;
        if self.json {
            terminal::print_json(&explanation);
        } else {
            for line in explanation.to_string().lines() {
                let (code, comment) = line.split_at(line.find(';').unwrap_or(line.len()));
                outln!("{code}{FAINT}{comment}{FAINT:#}");
            }
        }
        explanation.warnings.iter().for_each(terminal::warn);
        Ok(Answer::Yes)
    }
}
