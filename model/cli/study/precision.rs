//! `dx8pipe precision`.

use std::path::PathBuf;

use anstyle::Style;
use clap::ValueHint;
use dx8pipe::input::printable;
use dx8pipe::study::compare;
use dx8pipe::study::precision::{Effect, Precision, Settings, Switch, Tuning};

use super::sweep;
use crate::arguments::{InputArguments, TuningArguments};
use crate::terminal::{FAINT, HEADING, out, outln, print_json, warn};
use crate::{Answer, Outcome};

const EXAMPLES: &str = "\
Examples:
  dx8pipe precision water.toml
  dx8pipe precision water.toml --heat-maps heat
  dx8pipe precision water.toml --set filter-weight-bits=6 --json
  dx8pipe precision ripples.jsonl --sweep bump-matrix-bits
  dx8pipe precision water.toml --sweep bump-divisor --against screenshot.png";

/// Measure how far each unit's rounding takes the picture from ideal arithmetic
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The capture's picture to study [default: the last that is not a depth buffer; with --sweep, all]
    #[arg(long, value_name = "NAME")]
    image: Option<String>,
    /// Write each unit's heat map to DIR/UNIT.png
    #[arg(long, alias = "out", value_name = "DIR", value_hint = ValueHint::DirPath, conflicts_with = "sweep")]
    heat_maps: Option<PathBuf>,
    /// Instead, hold each value of this switch against the capture's images; INPUT may then be a folder
    #[arg(long, value_name = "SWITCH", value_parser = Switch::named)]
    sweep: Option<&'static Switch>,
    /// Sweep against this PNG, BMP or TGA, or the images of the same names in this folder
    #[arg(long, value_name = "IMAGE", requires = "sweep")]
    against: Option<PathBuf>,
    /// Sweep against red, green and blue only
    #[arg(long, requires = "sweep")]
    ignore_alpha: bool,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    tuning: TuningArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (tuning, threads) = (self.tuning.tuning(), self.input.threads());
        if let Some(switch) = self.sweep {
            let mut settings = compare::Settings::default();
            (settings.options, settings.tuning, settings.threads) = (self.input.options(), tuning, threads);
            (settings.against, settings.image, settings.ignore_alpha) =
                (self.against, self.image, self.ignore_alpha);
            return sweep::run(&self.input.path, switch, &settings, self.json);
        }
        let input = self.input.open()?;
        let mut settings = Settings::default();
        (settings.image, settings.tuning, settings.threads) = (self.image, tuning, threads);
        let mut precision = Precision::run(&input, &settings)?;
        precision.warnings.iter().for_each(warn);
        if let Some(folder) = &self.heat_maps {
            precision.write_heat_maps(folder)?;
        }
        if self.json {
            precision.warnings.splice(..0, input.warnings().iter().cloned());
            print_json(&precision);
            return Ok(Answer::Yes);
        }
        print(&precision);
        if let Some(folder) = &self.heat_maps {
            outln!(
                "The heat maps are in {}: blue, green, yellow, orange, red and white are the six bands.",
                printable(&folder.to_string_lossy())
            );
        }
        Ok(Answer::Yes)
    }
}

/// The end of a heading, if there are settings.
pub fn with(tuning: &Tuning) -> String {
    if tuning.settings().is_empty() { String::new() } else { format!(" with {tuning}") }
}

fn print(precision: &Precision) {
    let (picture, gpu, pixels) = (printable(&precision.picture), precision.gpu, precision.pixels);
    outln!("{HEADING}{picture}{HEADING:#}, on {gpu}{}: {pixels} pixels", with(&precision.tuning));
    outln!("Each unit alone at hardware precision, against every unit ideal. Errors are in steps.\n");
    out!("{HEADING}{:14}{:>9}{:>8}{:>9}{:>8}  {:10}", "unit", "changed", "", "largest", "mean", "worst");
    for (band, _) in Effect::BANDS {
        match (band.start(), band.end()) {
            (least, &u8::MAX) => out!("{:>8}", format!("{least}+")),
            (least, greatest) if least == greatest => out!("{:>8}", format!("by {least}")),
            (least, greatest) => out!("{:>8}", format!("{least}-{greatest}")),
        }
    }
    outln!("{HEADING:#}");
    precision.rows().for_each(|(name, effect)| print_row(&name, effect, pixels));

    let weightiest = precision.units.iter().max_by(|a, b| a.1.mean.total_cmp(&b.1.mean));
    match weightiest.and_then(|(unit, effect)| Some((unit, effect.worst?))) {
        Some((unit, worst)) => {
            let rgba = |[r, g, b, a]: [u8; 4]| format!("{r} {g} {b} {a}");
            let (x, y, drawn, ideal) = (worst.x, worst.y, rgba(worst.drawn), rgba(worst.ideal));
            outln!(
                "\nThe largest mean error is from {unit}. It makes pixel {x},{y} RGBA {drawn}, not {ideal}."
            );
        }
        None => outln!("\nNo unit alone changes a pixel."),
    }
}

fn print_row(name: &str, effect: &Effect, pixels: u64) {
    let Some(worst) = effect.worst else { return outln!("{FAINT}{name:14}{:9}{FAINT:#}", 0) };
    let (share, place) = (100.0 * effect.changed as f64 / pixels as f64, format!("{},{}", worst.x, worst.y));
    out!("{name:14}{:9}{share:7.2}%{:9}{:8.4}  {place:10}", effect.changed, effect.largest, effect.mean);
    for (band, _) in Effect::BANDS {
        let count = effect.count(band);
        let style = if count == 0 { FAINT } else { Style::new() };
        out!("{style}{count:8}{style:#}");
    }
    outln!();
}
