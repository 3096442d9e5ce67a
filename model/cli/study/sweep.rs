//! `dx8pipe precision --sweep`.

use std::path::Path;

use dx8pipe::study::compare::{Settings, find_inputs};
use dx8pipe::study::precision::{Sweep, Switch};

use super::precision::with;
use super::switches::style_of;
use crate::terminal::{HEADING, out, outln, print_json, progress, warn};
use crate::{Answer, Outcome};

pub fn run(path: &Path, switch: &'static Switch, settings: &Settings, json: bool) -> Outcome {
    let inputs = find_inputs(&[path])?;
    let bar = progress(switch.settings().len() as u64).with_message("values");
    let sweep = Sweep::run(&inputs, switch, settings, || bar.inc(1));
    bar.finish_and_clear();
    let sweep = sweep?;
    sweep.warnings.iter().for_each(warn);
    if json {
        print_json(&sweep);
    } else {
        print(&sweep, switch);
    }
    Ok(Answer::Yes)
}

fn print(sweep: &Sweep, switch: &Switch) {
    outln!("{HEADING}{}{HEADING:#}{}: {}\n", switch.name(), with(&sweep.tuning), switch.meaning());
    outln!(
        "{HEADING}{:16}{:10}{:>14}{:>18}{:>9}{HEADING:#}",
        "value",
        "standing",
        "exact images",
        "pixels differing",
        "largest"
    );
    for row in &sweep.rows {
        let (value, style, exact) =
            (row.setting.value(), style_of(row.standing), format!("{} of {}", row.exact, sweep.images));
        out!("{value:16}{style}{:10}{style:#}{exact:>14}", row.standing);
        match row.differing {
            0 if row.exact < sweep.images => outln!("{:>18}", "(digests only)"),
            differing => outln!("{differing:18}{:9}", row.largest),
        }
    }
    let best: Vec<_> = sweep.best.iter().map(|setting| setting.value()).collect();
    match best.len() == sweep.rows.len() {
        true => outln!("\nEvery value does equally well: this input cannot tell them apart."),
        false => outln!("\nNearest: {}", best.join(", ")),
    }
}
