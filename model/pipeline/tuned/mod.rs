//! Arithmetic other than the silicon's: ideal units, other widths and roundings, and rival rules.
//!
//! An ideal unit does what the chip's does, in `f64` and without rounding. A unit at hardware precision
//! rounds its inputs to the chip's types, and then is the [`Silicon`](super::numbers::Silicon) but for its
//! switches. Each unit has a folder or a file here, with its table of switches and its arithmetic.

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
    /// No switch sets these two. They serve the search for why a picture differs.
    pub nudge: Option<Nudge>,
    pub rows: Option<Rows>,
}

/// Moves where one stage looks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Nudge {
    pub stage: usize,
    /// Along s and t, in texels of level 0.
    pub texels: [f64; 2],
}

/// Leaves most of one surface's rows out of its filled polygons, to try a rule quickly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rows {
    /// The colour or zeta surface's address.
    pub address: u32,
    /// A bit for each row that is drawn, of every 32.
    pub mask: u32,
}

impl Rows {
    fn stipple(self, state: &mut State) {
        if [state.surface.colour_address, state.surface.zeta_address].contains(&self.address) {
            let own = std::mem::replace(&mut state.raster.stipple, true);
            for (row, bits) in state.raster.stipple_pattern.iter_mut().rev().enumerate() {
                let drawn = if own { *bits } else { u32::MAX };
                *bits = if self.mask >> row & 1 == 1 { drawn } else { 0 };
            }
        }
    }
}

impl Rules {
    /// Applies the rivals that amount to the silicon's arithmetic on other state.
    pub fn rewrite(&self, state: &mut State) {
        state.shader.stages.iter_mut().for_each(|stage| self.address.rewrite(&mut stage.bump));
        state.textures.iter_mut().for_each(|texture| self.filtering.rewrite(texture));
        self.blending.rewrite(&mut state.blend);
        if let Some(rows) = self.rows {
            rows.stipple(state);
        }
    }

    pub fn dxt(&self) -> DxtDecoder {
        self.filtering.dxt()
    }
}

/// The datapath that a set of [`Rules`] describes.
#[derive(Clone, Copy, Debug)]
pub struct Tuned<'a>(pub &'a Rules);
