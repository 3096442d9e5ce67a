//! Number types and their rounding.
//!
//! Every function here is scalar and free of branches, so that a loop over lanes compiles to vector code.

mod colour;

pub use colour::{Argb, Channel, Channels};
