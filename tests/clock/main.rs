//! The clock model and its traces.

mod difference;
mod fill_rates;
mod formats;
mod narrowing;
mod parameters;
mod properties;
mod rates;
mod samples;
mod scenes;
#[path = "../support/mod.rs"]
mod support;
