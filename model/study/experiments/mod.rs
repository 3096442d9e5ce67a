//! Scenes that put one open question to a real card, and the reading of the frames that come back.
//!
//! ```
//! use dx8pipe::study::experiments::Experiment;
//!
//! let experiment = Experiment::all().find(|it| it.name() == "combiner-expand").unwrap();
//! let rival = experiment.rivals()[1];
//! let frame = experiment.draw(&rival.into())?;
//! assert_eq!(experiment.recognise(&frame)?.shown().map(|fit| fit.rival), Some(Some(rival)));
//! # Ok::<(), dx8pipe::input::Error>(())
//! ```

mod catalogue;
mod recognition;
mod returned;

pub use catalogue::{Experiment, write_call_lists};
pub use recognition::{Fit, Recognition};
pub use returned::{Finding, Provenance, read_returned};
