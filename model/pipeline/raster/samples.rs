//! Where a pixel is sampled.

use crate::pipeline::figure::{Figure, Kind};
use crate::state::{AntiAliasing, State};

/// From a pixel's top left corner, in sixteenths.
pub type Offset = [u8; 2];

/// A pixel's sample positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern(&'static [Offset]);

impl Pattern {
    pub const MOST: usize = 8;
    pub const CENTRE: Self = Self(&[[8, 8]]);
    /// Measured (Antialiasing_tests, 3D_primitive).
    const CENTER_CORNER_2: Self = Self(&[[0, 0], [8, 8]]);
    /// Measured (Antialiasing_tests), but in only one frame.
    const SQUARE_OFFSET_4: Self = Self(&[[0, 0], [8, 0], [0, 8], [8, 8]]);
    /// Smoothed lines and polygons count these, whatever the surface stores. Measured (Smoothing_control).
    pub const SMOOTHING: Self = Self(&[[0, 0], [6, 2], [12, 4], [2, 6], [8, 8], [14, 10], [4, 12], [10, 14]]);

    /// Where a figure's stored samples are covered and given their depth. With one position, all share it.
    ///
    /// Assumed: a point is tested at the centre even when multisampling, as everything is when not.
    /// 3D_primitive shows only the sample that lies there anyway.
    pub fn stored(figure: &Figure, state: &State) -> Self {
        match state.surface.anti_aliasing {
            _ if !state.raster.multisample || matches!(figure.kind, Kind::Point(_)) => Self::CENTRE,
            AntiAliasing::Center1 => Self::CENTRE,
            AntiAliasing::CenterCorner2 => Self::CENTER_CORNER_2,
            AntiAliasing::SquareOffset4 => Self::SQUARE_OFFSET_4,
        }
    }

    pub fn offsets(self) -> &'static [Offset] {
        self.0
    }

    /// The position of a stored sample.
    pub fn offset(self, sample: usize) -> Offset {
        self.0[sample % self.0.len()]
    }
}
