//! Number types and their rounding.
//!
//! The arithmetic is scalar and free of branches, so that a loop over [`Lanes`] compiles to vector code.

mod byte;
mod colour;
mod fix;
mod float;
mod lanes;
mod reciprocal;
mod signal;

pub use byte::{byte_to_unit, over_255, unit_to_byte, widen};
pub use colour::{Argb, Channel, Channels};
pub use fix::{Fix, Signed, Unsigned, at_least, at_most, low_word};
pub use float::{Alignment, Binade, Float, add3, aligned_sum, depth_add3, dot3};
pub use lanes::{BLOCK_LANES, BLOCKS, InstructionSet, LANES, Lanes};
pub use signal::Signal;
