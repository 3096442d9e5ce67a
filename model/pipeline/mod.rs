//! The hardware units, and the probe that watches them.
//!
//! A pixel's way is [`setup`], [`raster`], [`interpolate`], [`address`] with [`sampler`], [`fog`],
//! [`combine`] and [`rop`]. [`shade`] takes a batch through them, and [`Gpu`] is the way in.

// What the units share.
mod batch;
mod figure;
mod numbers;
pub mod probe;

// The units.
mod address;
mod combine;
mod fog;
mod interpolate;
mod raster;
mod rop;
mod sampler;
mod setup;

// What drives them.
mod engine;
mod gpu;
mod interpret;
mod plan;
mod queue;
mod shade;
pub mod tuned;
mod warning;
mod watch;

#[cfg(test)]
mod testing;

pub use gpu::Gpu;
pub use warning::Warning;
