//! `trace`

use std::ops::Range;
use std::path::PathBuf;

use clap::ValueHint;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use dx8pipe::clock::{Selection, Timing, Unit};
use dx8pipe::input::printable;
use dx8pipe::study::trace::{SaveError, Saved, save};

use super::chip::ChipArguments;
use super::quantity::{parse_clocks, parse_size, size};
use super::timing::no_such_draw;
use crate::arguments::{InputArguments, Pixel, protect_input};
use crate::terminal::{outln, print_json, warn};
use crate::{Answer, Outcome};

pub const EXAMPLES: &str = "\
Examples:
  dx8pipe trace water.toml --pixel 400,300 --out pixel.txt
  dx8pipe trace water.toml --clocks 0..500 --no-values --out pipeline.txt
  dx8pipe trace water.toml --clocks 0..2000 --out perfetto.json
  dx8pipe trace frame.jsonl --draw 3 --units address,cache,filter --out textures.vcd";

/// A trace of more bytes than this is announced before it is written.
const LARGE: u64 = 256 << 20;
const WAYS_TO_NARROW: &str = "--pixel X,Y, --draw N, --units or --no-values";

#[derive(clap::Args)]
pub struct Arguments {
    /// The trace: .txt (a diagram), .jsonl (for scripts), .json (Perfetto) or .vcd (GTKWave, Surfer)
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    out: PathBuf,
    /// Refuse to write a trace larger than this
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = parse_size)]
    max_size: u64,
    /// Print what was written as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    narrowing: Narrowing,
    #[command(flatten)]
    chip: ChipArguments,
    #[command(flatten)]
    input: InputArguments,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Narrowing")]
struct Narrowing {
    /// Only this draw, counted from 0
    #[arg(long, value_name = "N")]
    draw: Option<usize>,
    /// Only this pixel's values, and the clocks that work on its quad
    #[arg(long, value_name = "X,Y")]
    pixel: Option<Pixel>,
    /// Only the clocks from A up to B, counted from the start of the input, or of a --draw that starts after B
    #[arg(long, value_name = "A..B", value_parser = parse_clocks)]
    clocks: Option<Range<u64>>,
    /// Only these units; `memory` is all four partitions
    #[arg(long, alias = "unit", value_name = "UNIT,...", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = units_parser())]
    units: Vec<&'static [Unit]>,
    /// Leave out the wires' values, which are most of a trace
    #[arg(long)]
    no_values: bool,
}

fn units_parser() -> impl TypedValueParser<Value = &'static [Unit]> {
    PossibleValuesParser::new(Unit::ALL.iter().map(|unit| unit.name()).chain(["memory"])).map(|name| {
        Unit::ALL.chunks(1).find(|unit| unit[0].name().eq_ignore_ascii_case(&name)).unwrap_or(Unit::MEMORY)
    })
}

impl Narrowing {
    fn selection(&self) -> Selection {
        let mut selection = Selection::default();
        selection.draw = self.draw.map(|draw| draw as u64);
        selection.pixel = self.pixel.map(|Pixel { x, y }| (x, y));
        selection.clocks = self.clocks.clone().unwrap_or(selection.clocks);
        selection.values = !self.no_values;
        if !self.units.is_empty() {
            selection.units = self.units.concat();
        }
        selection
    }

    /// Clocks that end before the chosen draw starts can only have been counted from its start.
    fn recounted(&self, timing: &Timing) -> Option<Selection> {
        let (start, asked) = (timing.draws.get(self.draw?)?.first_clock, self.clocks.as_ref()?);
        (asked.end <= start).then(|| {
            let mut selection = self.selection();
            selection.clocks = start + asked.start..start + asked.end;
            selection
        })
    }

    fn why_empty(&self, timing: &Timing) -> String {
        let (subject, clocks) = match self.draw.map(|index| (index, timing.draws.get(index))) {
            Some((index, None)) => return no_such_draw(timing, index),
            Some((index, Some(draw))) => {
                (format!("draw {index}"), draw.first_clock..draw.first_clock + draw.usage.clocks)
            }
            None => ("the input".to_owned(), 0..timing.total.clocks),
        };
        let overlaps =
            self.clocks.as_ref().is_none_or(|asked| asked.start < clocks.end && clocks.start < asked.end);
        match self.pixel {
            _ if clocks.is_empty() => {
                "there is nothing to trace: the input neither draws nor clears".to_owned()
            }
            Some(Pixel { x, y }) if overlaps && self.clocks.is_none() && self.units.is_empty() => {
                format!("there is nothing to trace: {subject} never covers pixel {x},{y}")
            }
            Some(Pixel { x, y }) if overlaps => {
                format!("nothing that is selected works on pixel {x},{y}: try without --clocks and --units")
            }
            _ => format!("there is nothing to trace in those clocks: {subject} takes clocks {clocks:?}"),
        }
    }
}

impl Arguments {
    pub fn run(self) -> Outcome {
        protect_input(&self.input.path, &self.out)?;
        let input = self.input.open()?;
        let parameters = self.chip.parameters(input.profile())?;
        let attempt = |selection: &Selection| {
            self.announcing_size(|limit| save(&input, &parameters, selection, &self.out, limit))
        };
        let mut saved = attempt(&self.narrowing.selection());
        if let Err(SaveError::Empty { timing, .. }) = &saved
            && let Some(selection) = self.narrowing.recounted(timing)
        {
            let clocks = &selection.clocks;
            warn(format!(
                "the draw starts after those clocks, so they are counted from its start: {clocks:?}"
            ));
            saved = attempt(&selection);
        }
        let saved = match saved {
            Err(SaveError::Empty { timing, .. }) => return Err(self.narrowing.why_empty(&timing).into()),
            Err(SaveError::TooLarge { bytes, clocks, fitting, .. }) => {
                let (bytes, limit) = (size(bytes), size(self.max_size));
                return Err(format!(
                    "this trace of {clocks} clocks would take about {bytes}, over the limit of {limit}\n\
                     Narrow it with --clocks {fitting:?}, {WAYS_TO_NARROW}, or raise --max-size."
                )
                .into());
            }
            saved => saved?,
        };
        saved.warnings.iter().for_each(warn);
        if self.json {
            print_json(&saved);
        } else {
            let (path, bytes) = (self.out.to_string_lossy(), size(saved.bytes));
            outln!("{}: {} clocks from clock {}, {bytes}", printable(&path), saved.clocks, saved.first_clock);
        }
        Ok(Answer::Yes)
    }

    /// Saves within `--max-size`, and warns first if the trace will be large.
    fn announcing_size(&self, save: impl Fn(u64) -> Result<Saved, SaveError>) -> Result<Saved, SaveError> {
        match save(self.max_size.min(LARGE)) {
            Err(SaveError::TooLarge { bytes, .. }) if bytes <= self.max_size => {
                warn(format!(
                    "writing about {}: narrow it with --clocks A..B, {WAYS_TO_NARROW}",
                    size(bytes)
                ));
                save(self.max_size)
            }
            saved => saved,
        }
    }
}
