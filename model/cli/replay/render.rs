//! `dx8pipe render`.

use std::path::PathBuf;

use dx8pipe::Gpu;
use dx8pipe::input::printable;
use serde_json::json;

use crate::arguments::{InputArguments, TuningArguments, protect_input};
use crate::terminal::{outln, print_json, warn};
use crate::{Answer, Outcome};

const EXAMPLES: &str = "\
Examples:
  dx8pipe render ripples.jsonl --out frames
  dx8pipe render water.toml --out water.png
  dx8pipe render water.psh --texture 0=waves.dds --texture 1=sky.png --out water.png";

/// Draw a capture, a scene or a shader, and save the picture
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// For a capture, a folder for the surface of each `expect` record; otherwise an RGBA PNG
    #[arg(short, long, value_name = "PATH")]
    out: PathBuf,
    /// List the files written as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    tuning: TuningArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        protect_input(&self.input.path, &self.out)?;
        let input = self.input.open()?;
        let mut gpu = Gpu::new(input.profile());
        gpu.set_threads(self.input.threads());
        gpu.tune(&self.tuning.tuning());
        let written = input.render(&mut gpu, &self.out)?;

        let mut warnings: Vec<_> = gpu.take_warnings().iter().map(ToString::to_string).collect();
        if written.is_empty() {
            warnings.push("the capture has no `expect` record, so there is no picture to write".into());
        }
        warnings.iter().for_each(warn);
        let files: Vec<_> = written.iter().map(|path| path.to_string_lossy()).collect();
        if self.json {
            let warnings = [input.warnings(), &warnings].concat();
            print_json(&json!({ "gpu": input.profile(), "files": files, "warnings": warnings }));
        } else if self.out.is_dir() {
            files.iter().for_each(|file| outln!("{}", printable(file)));
        }
        Ok(Answer::Yes)
    }
}
