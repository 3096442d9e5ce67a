//! The bodies of the fuzz targets, which `tests/robustness` also runs.

#[path = "../robustness/parsers.rs"]
mod parsers;
#[path = "../robustness/pipeline.rs"]
mod pipeline;

pub use parsers::*;
pub use pipeline::*;
