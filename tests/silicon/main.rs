//! The console's answers in `traces/silicon`, the experiments for real cards, and the data sheet that cites them.

mod captures;
mod experiments;
mod returned;
#[path = "../support/mod.rs"]
mod support;
