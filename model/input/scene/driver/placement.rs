//! How a texture of any size meets a chip that swizzles only powers of two.
//!
//! The chip's other layout, in rows, takes any size. But it has one level, cannot repeat, and is addressed in
//! texels, which suits only a stage whose coordinates the driver can see and scale.

use std::borrow::Cow;

use super::super::d3d::{Address, Filter, MipFilter};
use super::super::states::StageStates;
use super::super::texture::{Extent, MAX_SIDE, Texture};
use crate::shader::Shape;

/// A stretched texture takes this many texels for each of its own, up to [`FINE_SIDE`], to keep their edges.
const FINENESS: u32 = 8;
const FINE_SIDE: u32 = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Placement {
    /// A power of two, as it is.
    Swizzled,
    /// In rows, as it is. Only the interpreter's sampler repeats those, and scales their coordinates.
    Rows,
    /// In rows: the `size` texels from `origin` on, of a texture of `source` texels that goes on for ever.
    Window { source: [u32; 2], origin: [i32; 2], size: [u32; 2], address: [Address; 3] },
    /// Resampled to a power of two.
    Stretched { extent: Extent, smooth: bool, address: [Address; 3] },
}

impl Placement {
    /// For a stage that may sample anywhere.
    pub fn anywhere(extent: Extent, states: &StageStates) -> Self {
        if extent.is_power_of_two() {
            return Self::Swizzled;
        }
        let is_plain = fits_rows(extent, states);
        let size = extent.size.map(|side| match side.next_power_of_two() {
            least if is_plain && least != side => (FINENESS * least).min(FINE_SIDE).max(least),
            least => least,
        });
        let top = Extent { size, levels: 1, ..extent };
        let extent = if is_plain || extent.levels == 1 { top } else { top.with_mips() };
        Self::Stretched { extent, smooth: is_smooth(states), address: states.address() }
    }

    pub fn for_interpreter(extent: Extent, states: &StageStates) -> Self {
        if !extent.is_power_of_two() && fits_rows(extent, states) {
            Self::Rows
        } else {
            Self::anywhere(extent, states)
        }
    }

    /// For a stage that samples at s/q and t/q of these vertices, and between them.
    pub fn at_coordinates(
        extent: Extent,
        states: &StageStates,
        coordinates: impl Iterator<Item = [f32; 4]> + Clone,
    ) -> Self {
        if extent.is_power_of_two() || !fits_rows(extent, states) {
            return Self::anywhere(extent, states);
        }
        let (source, address) = ([extent.size[0], extent.size[1]], states.address());
        let margin = if is_smooth(states) { 1.0 } else { 0.0 };
        // The first texel that an axis needs, and how many.
        let reach = |axis: usize| {
            let side = source[axis] as f32;
            if !address[axis].repeats() {
                return Some((0, source[axis]));
            }
            let (least, most) =
                coordinates.clone().try_fold((0.0, side), |(least, most): (f32, f32), it| {
                    let texel = side * it[axis] / it[3];
                    (it[3] > 0.0).then_some((least.min(texel.floor()), most.max(texel.ceil())))
                })?;
            let length = most - least + 2.0 * margin;
            (length <= MAX_SIDE as f32).then_some(((least - margin) as i32, length as u32))
        };
        match [0, 1].map(reach) {
            [Some(s), Some(t)] => Self::Window { source, origin: [s.0, t.0], size: [s.1, t.1], address },
            _ => Self::anywhere(extent, states),
        }
    }

    pub fn is_linear(self) -> bool {
        matches!(self, Self::Rows | Self::Window { .. })
    }

    /// Moves a coordinate set into a window's texels.
    pub fn to_texels(self, coordinates: &mut [f32; 4]) {
        if let Self::Window { source, origin, .. } = self {
            for axis in 0..2 {
                coordinates[axis] =
                    coordinates[axis] * source[axis] as f32 - origin[axis] as f32 * coordinates[3];
            }
        }
    }

    /// The texels to upload.
    pub fn apply(self, texture: &Texture) -> Result<Cow<'_, Texture>, String> {
        let [width, height, _] = texture.extent.size;
        Ok(Cow::Owned(match self {
            Self::Swizzled => return Ok(Cow::Borrowed(texture)),
            Self::Rows => texture.window([0; 2], [width, height], [Address::Clamp; 3])?,
            Self::Window { origin, size, address, .. } => texture.window(origin, size, address)?,
            Self::Stretched { extent, smooth, address } => texture.resampled(extent, smooth, address)?,
        }))
    }
}

fn fits_rows(extent: Extent, states: &StageStates) -> bool {
    let uses_levels = extent.levels > 1 && (states.mipfilter != MipFilter::None || states.maxmiplevel > 0);
    extent.shape == Shape::Flat && !uses_levels
}

fn is_smooth(states: &StageStates) -> bool {
    [states.minfilter, states.magfilter] != [Filter::Point; 2]
}
