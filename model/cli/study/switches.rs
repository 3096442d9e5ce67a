//! `dx8pipe switches`.

use anstyle::Style;
use dx8pipe::study::precision::{Standing, Switch};

use crate::terminal::{BAD, DOUBTFUL, FAINT, GOOD, HEADING, outln, print_json};
use crate::{Answer, Outcome};

const EXAMPLES: &str = "\
Examples:
  dx8pipe switches
  dx8pipe switches bump
  dx8pipe switches combiners --json

The first value of each is the model's. A value is measured or assumed if it is the model's; a rival is
refuted by frames from a console, or open if it fits them all. `common` marks what emulators often do.";

/// List the widths, roundings and rival rules that --set takes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// List only the switches whose name or unit holds this text
    #[arg(value_name = "TEXT")]
    filter: Option<String>,
    /// Print the list as JSON
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let filter = self.filter.unwrap_or_default().to_lowercase();
        let matches = |switch: &&Switch| {
            switch.name().contains(&filter)
                || switch.unit().is_some_and(|unit| unit.to_string().contains(&filter))
        };
        let mut switches: Vec<_> = Switch::all().filter(matches).collect();
        if switches.is_empty() {
            switches.push(Switch::named(&filter)?);
        }
        if self.json {
            print_json(&switches);
        } else {
            switches.into_iter().for_each(print);
        }
        Ok(Answer::Yes)
    }
}

pub fn style_of(standing: Standing) -> Style {
    match standing {
        Standing::Measured => GOOD,
        Standing::Assumed | Standing::Open => DOUBTFUL,
        Standing::Refuted => BAD,
        _ => FAINT,
    }
}

fn print(switch: &'static Switch) {
    let widths = switch.widths().map(|widths| format!(" Any of {} to {}.", widths.start(), widths.end()));
    outln!("{HEADING}{:22}{HEADING:#}{}{}", switch.name(), switch.meaning(), widths.unwrap_or_default());
    for setting in [switch.silicon()].into_iter().chain(switch.rivals()) {
        let (style, common) = (style_of(setting.standing()), if setting.is_common() { "common" } else { "" });
        outln!(
            "  {:20}{style}{:10}{style:#}{common:8}{}",
            setting.value(),
            setting.standing(),
            setting.note()
        );
    }
    outln!();
}
