//! Ways to question a replay: compare it, explain it, inspect a pixel, weigh its precision, trace its clocks.

pub mod compare;
pub mod experiments;
pub mod explain;
pub mod inspect;
mod picture;
pub mod precision;
pub mod trace;
