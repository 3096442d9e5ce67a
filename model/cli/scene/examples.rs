//! `dx8pipe examples`.

use std::path::PathBuf;

use clap::ValueHint;
use dx8pipe::input::printable;
use dx8pipe::input::scene::{Example, write_examples};
use serde_json::json;

use crate::terminal::{outln, print_json};
use crate::{Answer, Outcome};

const EXAMPLES: &str = "\
Examples:
  dx8pipe examples
  dx8pipe examples --out demo
  dx8pipe render demo/water.toml --out water.png";

/// List the example scenes, or write them out with the source of the player for real cards
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The folder to write them in. A file there that you have changed is never overwritten
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: Option<PathBuf>,
    /// List them as JSON
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        self.out.as_deref().map(write_examples).transpose()?;
        let folder = self.out.clone().unwrap_or_default();
        let rows: Vec<_> = Example::all()
            .map(|example| (folder.join(example.file).to_string_lossy().into_owned(), example.summary))
            .collect();
        if self.json {
            let scenes: Vec<_> =
                rows.iter().map(|(file, summary)| json!({ "file": file, "summary": summary })).collect();
            print_json(&json!({ "scenes": scenes }));
            return Ok(Answer::Yes);
        }
        let width = rows.iter().map(|(file, _)| file.chars().count()).max().unwrap_or(0);
        rows.iter().for_each(|(file, summary)| outln!("{:width$}  {summary}", printable(file)));
        if self.out.is_none() {
            outln!("\nWrite them out with `dx8pipe examples --out DIR`.");
        }
        Ok(Answer::Yes)
    }
}
