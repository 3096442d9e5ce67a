//! Runs an input through the clock model, and into a file.

use std::io;
use std::ops::Range;
use std::path::Path;

use serde::Serialize;
use tracing_subscriber::layer::SubscriberExt;

use super::{Format, Writer};
use crate::clock::{Census, Parameters, Selection, Simulation, Timing};
use crate::input::{Error, Input, OutputFile, Record};

/// A trace that has been written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Saved {
    /// How many clocks it holds.
    pub clocks: u64,
    /// The first of them.
    pub first_clock: u64,
    /// The file's size.
    pub bytes: u64,
    /// What the GPU warned of.
    pub warnings: Vec<String>,
}

/// Why no trace was written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SaveError {
    /// A file could not be read, used or written.
    #[error(transparent)]
    File(#[from] Error),
    /// The selection holds no clock.
    #[error("nothing is selected")]
    #[non_exhaustive]
    Empty {
        /// The whole run, which shows what there is to select.
        timing: Box<Timing>,
    },
    /// The trace would pass the limit.
    #[error("the trace would take about {bytes} bytes")]
    #[non_exhaustive]
    TooLarge {
        /// An estimate of its size.
        bytes: u64,
        /// How many clocks it would hold.
        clocks: u64,
        /// A range of clocks that should fit.
        fitting: Range<u64>,
    },
}

/// Sends every command of `input` to `simulation`.
pub fn replay(input: &Input, simulation: &mut Simulation) -> Result<(), Error> {
    replay_until(input, simulation, |_| false)
}

fn replay_until(
    input: &Input,
    simulation: &mut Simulation,
    is_done: impl Fn(&Simulation) -> bool,
) -> Result<(), Error> {
    for record in input.records()? {
        if let Record::Command(command) = record? {
            simulation.execute(&command).map_err(|error| Error::new(input.path(), error))?;
        }
        if is_done(simulation) {
            break;
        }
    }
    Ok(())
}

/// Writes a trace of `input` to `path`, in the [`Format`] of its extension. After an error there is no file.
///
/// The input runs twice. The first run only counts, so that a trace of more than `limit` bytes is refused
/// before any of it is written.
pub fn save(
    input: &Input,
    parameters: &Parameters,
    selection: &Selection,
    path: &Path,
    limit: u64,
) -> Result<Saved, SaveError> {
    let format = Format::of_path(path).ok_or_else(|| {
        Error::new(path, "the name must end in .txt, .jsonl, .json (Perfetto) or .vcd, to choose a format")
    })?;
    let start = || Simulation::new(parameters.clone()).selecting(selection.clone());

    let mut rehearsal = start().counting();
    replay_until(input, &mut rehearsal, Simulation::is_past_selection)?;
    let census = rehearsal.take_census();
    let Some(first_clock) = census.first_clock else {
        let mut whole = Simulation::new(parameters.clone());
        replay(input, &mut whole)?;
        return Err(SaveError::Empty { timing: Box::new(whole.finish()) });
    };
    drop(rehearsal);
    let estimate = format.estimate(&census);
    if estimate > limit {
        return Err(too_large(&census, estimate, limit));
    }

    let writer = Writer::new(format, parameters, selection, OutputFile::create(path)?).with_limit(limit);
    let mut simulation = start().probing_only(census.quads.clone().unwrap_or_default());
    tracing::subscriber::with_default(tracing_subscriber::registry().with(writer.clone()), || {
        replay_until(input, &mut simulation, |simulation| {
            simulation.is_past_selection() || writer.has_failed()
        })
    })?;
    match writer.finish() {
        Ok(file) => file.finish()?,
        // The estimate was too low, so the true size is known only to be more.
        Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
            return Err(too_large(&census, limit.saturating_add(limit / 4), limit));
        }
        Err(error) => return Err(Error::io(path, "write", &error).into()),
    }
    Ok(Saved {
        clocks: census.clocks,
        first_clock,
        bytes: path.metadata().map_or(0, |metadata| metadata.len()),
        warnings: simulation.gpu().take_warnings().iter().map(ToString::to_string).collect(),
    })
}

fn too_large(census: &Census, bytes: u64, limit: u64) -> SaveError {
    /// Some clocks hold more than others, so the range suggested is only this share of the limit.
    const MARGIN: f64 = 0.5;
    let first = census.first_clock.unwrap_or(0);
    let count = (census.clocks as f64 * MARGIN * limit as f64 / bytes as f64) as u64;
    SaveError::TooLarge { bytes, clocks: census.clocks, fitting: first..first + count.max(1) }
}
