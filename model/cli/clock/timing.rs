//! `timing`

use std::path::PathBuf;

use clap::ValueHint;
use dx8pipe::clock::{Simulation, Timing, Unit, Usage};
use dx8pipe::input::Input;
use dx8pipe::study::trace::replay;
use serde::Serialize;

use super::chip::ChipArguments;
use super::quantity::{size, time};
use crate::arguments::{OpenArguments, ThreadArguments};
use crate::terminal::{FAINT, HEADING, out, outln, print_json, warn};
use crate::{Answer, Outcome};

pub const EXAMPLES: &str = "\
Examples:
  dx8pipe timing water.toml
  dx8pipe timing water.toml --gpu nv20 --core-mhz 240 --memory-mhz 250 --json
  dx8pipe timing frame.jsonl --draw 12
  dx8pipe timing --gpu nv25 --list-parameters > chip.toml
  dx8pipe timing water.toml --gpu nv25 --parameters chip.toml";

/// Of more draws than this, only the slowest are listed.
const LISTED_DRAWS: usize = 20;

#[derive(clap::Args)]
pub struct Arguments {
    /// A capture, a scene or a bare shader
    #[arg(required_unless_present = "list_parameters", value_hint = ValueHint::FilePath)]
    input: Option<PathBuf>,
    /// Report on this draw alone, counted from 0
    #[arg(long, value_name = "N", conflicts_with = "list_parameters")]
    draw: Option<usize>,
    /// Print the model's parameters and their evidence, as a file that --parameters reads
    #[arg(long)]
    list_parameters: bool,
    /// Print JSON, with every draw in full
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: ThreadArguments,
    #[command(flatten)]
    chip: ChipArguments,
    #[command(flatten)]
    open: OpenArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let options = self.open.options();
        let input = self.input.as_ref().map(|path| Input::open(path, &options)).transpose()?;
        let parameters =
            self.chip.parameters(input.as_ref().map(Input::profile).or(options.gpu).unwrap_or_default())?;
        let Some(input) = input.filter(|_| !self.list_parameters) else {
            self.print(&parameters.iter().collect::<Vec<_>>(), |_| out!("{}", parameters.to_toml()));
            return Ok(Answer::Yes);
        };
        input.warnings().iter().for_each(warn);
        let mut simulation = Simulation::new(parameters);
        simulation.gpu().set_threads(self.threads.count());
        replay(&input, &mut simulation)?;
        simulation.gpu().take_warnings().iter().for_each(warn);
        let timing = simulation.finish();
        match self.draw {
            None => self.print(&timing, print_run),
            Some(draw) => {
                self.print(timing.draws.get(draw).ok_or_else(|| no_such_draw(&timing, draw))?, |draw| {
                    print_chip(&timing);
                    outln!("draw {}, from clock {}", draw.draw, draw.first_clock);
                    print_usage(&draw.usage);
                })
            }
        }
        Ok(Answer::Yes)
    }

    fn print<T: Serialize>(&self, result: &T, as_text: impl FnOnce(&T)) {
        if self.json { print_json(result) } else { as_text(result) }
    }
}

pub fn no_such_draw(timing: &Timing, draw: usize) -> String {
    match timing.draws.len() {
        0 => format!("there is no draw {draw}: the input draws nothing"),
        1 => format!("there is no draw {draw}: the input has only draw 0"),
        count => format!("there is no draw {draw}: the input has draws 0 to {}", count - 1),
    }
}

fn print_chip(timing: &Timing) {
    let Timing { gpu, core_mhz, memory_mhz, .. } = timing;
    outln!("{HEADING}{gpu}{HEADING:#}, core {core_mhz} MHz, memory {memory_mhz} MHz");
}

fn print_run(timing: &Timing) {
    print_chip(timing);
    let mut listed: Vec<_> = timing.draws.iter().collect();
    listed.sort_by_key(|draw| std::cmp::Reverse(draw.usage.clocks));
    listed.truncate(LISTED_DRAWS);
    listed.sort_by_key(|draw| draw.draw);

    outln!(
        "\n{HEADING}  draw  first clock      clocks         time      pixels  per clock  bottleneck{HEADING:#}"
    );
    for draw in &listed {
        let Usage { clocks, seconds, pixels, pixels_per_clock, bottleneck, .. } = &draw.usage;
        let (time, unit) = (time(*seconds), bottleneck.split(':').next().unwrap_or_default());
        let start = format!("{:6}  {:11}", draw.draw, draw.first_clock);
        outln!("{start}  {clocks:10}  {time:>11}  {pixels:10}  {pixels_per_clock:9.2}  {unit}");
    }
    if timing.clear_clocks > 0 {
        let time = time(timing.clear_clocks as f64 / (timing.core_mhz * 1e6));
        outln!("clears  {:23}  {time:>11}", timing.clear_clocks);
    }
    if listed.len() < timing.draws.len() {
        let draws = timing.draws.len();
        outln!("{FAINT}These are the slowest {LISTED_DRAWS} of {draws} draws; --json has them all.{FAINT:#}");
    }
    print_usage(&timing.total);
}

fn print_usage(usage: &Usage) {
    outln!("\n{HEADING}{:8}{:>19}{:>19}{:>19}{HEADING:#}", "unit", "busy", "starved", "blocked");
    for &unit in Unit::ALL {
        let clocks = usage.units[unit];
        let [busy, starved, blocked] = [clocks.busy, clocks.starved, clocks.blocked]
            .map(|clocks| format!("{clocks:14} {:3.0}%", 100.0 * clocks as f64 / usage.clocks.max(1) as f64));
        outln!("{unit:8}{busy}{starved}{blocked}");
    }
    let Usage { clocks, pixels, pixels_per_clock, cache, bytes, .. } = usage;
    outln!(
        "\ntotal       {clocks} clocks, {}, {pixels} pixels, {pixels_per_clock:.2} a clock",
        time(usage.seconds)
    );
    if let Some(rate) = cache.hit_rate() {
        outln!("cache       {} hits, {} misses, {:.1}% hit", cache.hits, cache.misses, 100.0 * rate);
    }
    let [texels, colour_read, depth_read] =
        [bytes.texture_read, bytes.colour_read, bytes.depth_read].map(size);
    outln!("read        {texels} of texels, {colour_read} of colour, {depth_read} of depth");
    outln!("written     {} of colour, {} of depth", size(bytes.colour_written), size(bytes.depth_written));
    outln!("{HEADING}bottleneck{HEADING:#}  {}", usage.bottleneck);
}
