//! Address modes: from any texel index to a stored texel or the border colour.
//!
//! Documented (OpenGL) and measured (TextureWrapMode, Texture_border, Texture_border_color).
//! No frame filters with GL_CLAMP, so its share of the border is only documented.

use std::ops::Range;

use super::filter::SUBTEXELS;
use crate::fixed::{at_least, at_most};
use crate::memory::STORED_BORDER;
use crate::state::AddressMode;

/// One axis of one mip level.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub mode: AddressMode,
    pub size: i32,
    pub stored_border: bool,
}

impl Axis {
    /// An axis that the texture lacks.
    pub const ABSENT: Self = Self { mode: AddressMode::Repeat, size: 1, stored_border: false };

    /// The least and greatest position in [`SUBTEXELS`], unless the picture repeats.
    /// Only `Clamp` changes a result by them.
    pub fn limits(self, blends: bool) -> Option<[f64; 2]> {
        let at = |texels: i32| f64::from(texels) * SUBTEXELS;
        match self.mode {
            AddressMode::Repeat | AddressMode::Mirror => None,
            AddressMode::Clamp => Some([0.0, at(self.size) - if blends { 0.0 } else { 1.0 }]),
            AddressMode::ClampToEdge | AddressMode::Border => {
                Some([at(-STORED_BORDER), at(self.size + STORED_BORDER)])
            }
        }
    }

    /// After how many texels the picture comes round again.
    pub fn period(self) -> Option<i32> {
        match self.mode {
            AddressMode::Repeat => Some(self.size),
            AddressMode::Mirror => Some(2 * self.size),
            _ => None,
        }
    }

    /// Every index that a filter can touch, once its first index is within a period or the limits.
    pub fn reach(self) -> Range<i32> {
        match self.period() {
            Some(period) => 0..period + 1,
            None => -STORED_BORDER - 1..self.size + STORED_BORDER + 2,
        }
    }

    /// Where a texel is stored, counting from the first stored texel. `None` is the border colour.
    #[inline]
    pub fn resolve(self, index: i32) -> Option<u32> {
        let last = self.size - 1;
        let within = |period: i32| {
            if period.count_ones() == 1 { index & (period - 1) } else { index.rem_euclid(period) }
        };
        let index = match self.mode {
            AddressMode::Repeat => within(self.size),
            AddressMode::Mirror => within(2 * self.size).min(2 * self.size - 1 - within(2 * self.size)),
            AddressMode::ClampToEdge => index.clamp(0, last),
            // All four stored texels on each side are read, not only the nearest.
            _ if self.stored_border => index.clamp(-STORED_BORDER, last + STORED_BORDER),
            AddressMode::Border | AddressMode::Clamp => (0..=last).contains(&index).then_some(index)?,
        };
        Some((index + if self.stored_border { STORED_BORDER } else { 0 }) as u32)
    }
}

/// Holds a position within [`Axis::limits`]. A NaN reads as 0.
#[inline(always)]
pub fn limited(position: f64, least: f64, greatest: f64) -> f64 {
    at_most(at_least(if position.is_nan() { 0.0 } else { position }, least), greatest)
}

/// A position on an axis that repeats. Assumed: one that is absurdly far out, or NaN, reads as 0.
#[inline(always)]
pub fn repeating(position: f64) -> f64 {
    const FAR: f64 = (1u64 << 40) as f64;
    if position.abs() < FAR { position } else { 0.0 }
}
