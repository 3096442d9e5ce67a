//! `dx8pipe export`.

use std::path::PathBuf;

use clap::ValueHint;
use dx8pipe::input::{Error, Input};
use serde_json::json;

use crate::arguments::{OpenArguments, UnusedThreads};
use crate::terminal::{print_json, warn};
use crate::{Answer, Outcome};

const EXAMPLES: &str = "\
Examples:
  dx8pipe export water.toml --out water.jsonl
  dx8pipe export water.toml --out water.d3d8";

/// Write a scene as a capture, or as Direct3D 8 calls for the player
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A scene (.toml) or a bare shader
    #[arg(value_name = "SCENE", value_hint = ValueHint::FilePath)]
    path: PathBuf,
    /// A capture (.jsonl, .jsonl.gz), with its texels beside it, or a call list (.d3d8)
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    out: PathBuf,
    /// Name the file written as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    open: OpenArguments,
    #[command(flatten)]
    _threads: UnusedThreads,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let name = self.out.to_string_lossy().to_ascii_lowercase();
        let is_capture = name.ends_with(".jsonl") || name.ends_with(".jsonl.gz");
        if !is_capture && !name.ends_with(".d3d8") {
            let cure = "end the name in .jsonl or .jsonl.gz for a capture, or in .d3d8 for the player";
            return Err(Error::new(&self.out, cure).into());
        }
        let input = Input::open(&self.path, &self.open.options())?;
        let scene = input.scene().ok_or_else(|| Error::new(&self.path, "this is a capture: name a scene"))?;
        input.warnings().iter().for_each(warn);
        if is_capture {
            scene.write_capture(&self.out)?;
        } else {
            scene.write_call_list(&self.out)?;
        }
        if self.json {
            let file = self.out.to_string_lossy();
            print_json(&json!({ "gpu": input.profile(), "file": file, "warnings": input.warnings() }));
        }
        Ok(Answer::Yes)
    }
}
