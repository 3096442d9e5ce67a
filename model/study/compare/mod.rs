//! Holds the model's pictures against frames from hardware, or from anything else.
//!
//! ```
//! use dx8pipe::study::compare::{Comparison, Settings, find_inputs};
//!
//! let captures = find_inputs(&["traces/captures"])?;
//! let comparison = Comparison::run(&captures, &Settings::default(), || {})?;
//! assert!(comparison.passed());
//! # Ok::<(), dx8pipe::input::Error>(())
//! ```

mod diagnosis;
mod difference;
mod frames;
mod judge;
mod report;
mod results;
mod run;
mod search;

pub use diagnosis::{Diagnosis, Kinds, Suspect};
pub use difference::{Difference, PixelPair};
pub(super) use difference::{Pair, Scale};
pub use results::{Comparison, ImageResult, Tally, Verdict};
pub use run::Settings;
pub use search::find_inputs;
