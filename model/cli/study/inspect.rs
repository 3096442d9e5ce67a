//! `dx8pipe inspect`.

use dx8pipe::study::inspect::{Inspection, Settings};

use crate::arguments::{InputArguments, Pixel, TuningArguments};
use crate::terminal::{out, outln, print_json, warn};
use crate::{Answer, Outcome};

const EXAMPLES: &str = "\
Examples:
  dx8pipe inspect water.toml --pixel 400,300
  dx8pipe inspect water.psh --pixel 10,10 --set bump-divisor=127
  dx8pipe inspect frame.jsonl --pixel 320,240 --brief
  dx8pipe inspect frame.jsonl --pixel 320,240 --image frame_ZB --json
  dx8pipe inspect frame.jsonl --pixel 16,16 --draw 3";

/// Show every value on the way to one pixel
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The pixel, from 0,0 at the top left
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true)]
    pixel: Pixel,
    /// The capture's picture that it is in [default: the last that is not a depth buffer]
    #[arg(long, value_name = "NAME")]
    image: Option<String>,
    /// Show only draw N, counted from 0; the pixel is then in that draw's own render target
    #[arg(long, value_name = "N", conflicts_with = "image")]
    draw: Option<usize>,
    /// List what reached the pixel, without each fragment's values
    #[arg(long, conflicts_with = "json")]
    brief: bool,
    /// First say what each value's name means
    #[arg(long, conflicts_with_all = ["json", "brief"])]
    legend: bool,
    /// Print the history as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    tuning: TuningArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let input = self.input.open()?;
        let mut settings = Settings::default();
        (settings.image, settings.draw) = (self.image, self.draw);
        (settings.tuning, settings.threads) = (self.tuning.tuning(), self.input.threads());
        let mut inspection = Inspection::run(&input, [self.pixel.x, self.pixel.y], &settings)?;
        inspection.warnings.iter().for_each(warn);
        if self.json {
            inspection.warnings.splice(..0, input.warnings().iter().cloned());
            print_json(&inspection);
        } else if self.brief {
            out!("{:#}", inspection.summary());
        } else {
            if self.legend {
                inspection.legend().for_each(|(name, meaning)| outln!("{name:20}{meaning}"));
                outln!();
            }
            out!("{inspection:#}");
        }
        Ok(Answer::Yes)
    }
}
