//! The cycle model and its spans.
//!
//! Quads from the functional pipeline become tokens, which move through bounded queues a clock at a time:
//!
//! ```text
//!                               ┌──────── loop-back ───────┐
//!                               ▼                          │
//! setup ─► raster ─► depth ─► address ─► cache ─► filter ──┴─► combiner ─► rop
//!                      │                   │                                │
//!                      └───────────────────┴─── memory0 to memory3 ─────────┘
//! ```
//!
//! Values and time are apart: nothing here computes a colour, so nothing here can change one.
//!
//! A [`Simulation`] runs commands and gives their [`Timing`]. While it runs, a `tracing` subscriber that wants
//! [`SPAN_TARGET`] at the `TRACE` level gets a span for each clock, within that a span for each unit's work, and
//! within those an event for each value ([`VALUE_TARGET`]). `docs/traces.md` lists their fields.

mod feed;
mod link;
mod machine;
mod memory;
mod parameter_file;
mod parameters;
mod plan;
mod report;
mod selection;
mod simulation;
mod spans;
mod surface;
mod tally;
mod taps;
#[cfg(test)]
mod tests;
mod token;
mod unit;
mod units;

pub use parameters::{Evidence, Parameter, ParameterError, Parameters};
pub use report::{CacheUse, DrawTiming, Timing, Traffic, UnitUse, Units, Usage};
pub use selection::Selection;
pub use simulation::Simulation;
pub(crate) use spans::Census;
pub use spans::SPAN_TARGET;
pub use taps::VALUE_TARGET;
pub use unit::{Unit, UnknownUnit};
