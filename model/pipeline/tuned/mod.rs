//! Arithmetic other than the silicon's: ideal units, other widths and roundings, and rival rules.
//!
//! An ideal unit does what the chip's does, in `f64` and without rounding. A unit at hardware precision rounds its inputs
//! to the chip's types, and then is the [`Silicon`](super::numbers::Silicon) but for its switches. Each unit has a folder
//! or a file here, with its table of switches and its arithmetic.

mod address;
mod blend;
mod combine;
mod fog;
mod interpolate;
mod numbers;
mod sampler;
mod snap;
mod switch;
mod table;
mod tuning;

pub use switch::{Setting, SettingError, Standing, Switch, Unit};
pub use tuning::Tuning;

use crate::memory::DxtDecoder;
use crate::state::State;

/// The position of every switch. The default is the silicon's.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rules {
    snapping: snap::Rules,
    interpolation: interpolate::Rules,
    address: address::Rules,
    filtering: sampler::Rules,
    combiners: combine::Rules,
    fog: fog::Rules,
    blending: blend::Rules,
}

impl Rules {
    /// Applies the rivals that amount to the silicon's arithmetic on other state.
    pub fn rewrite(&self, state: &mut State) {
        state.shader.stages.iter_mut().for_each(|stage| self.address.rewrite(&mut stage.bump));
        state.textures.iter_mut().for_each(|texture| self.filtering.rewrite(texture));
        self.blending.rewrite(&mut state.blend);
    }

    pub fn dxt(&self) -> DxtDecoder {
        self.filtering.dxt()
    }
}

/// The datapath that a set of [`Rules`] describes.
#[derive(Clone, Copy, Debug)]
pub struct Tuned<'a>(pub &'a Rules);
