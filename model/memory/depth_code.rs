//! From a depth in buffer units to the code that is stored and compared.

use crate::fixed::{Float, at_least, at_most, low_word};
use crate::state::{TexelFormat, ZetaFormat};

/// How a depth is stored. All four codes sort as unsigned integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DepthCode {
    Fixed16,
    Fixed24,
    /// Four bits of exponent, from 2^-7, and twelve of fraction.
    Float16,
    /// An `f32` without its sign and its low seven bits.
    Float24,
}

impl DepthCode {
    pub fn of_surface(format: ZetaFormat, float: bool) -> Self {
        match (format, float) {
            (ZetaFormat::Z16, false) => Self::Fixed16,
            (ZetaFormat::Z16, true) => Self::Float16,
            (ZetaFormat::Z24S8, false) => Self::Fixed24,
            (ZetaFormat::Z24S8, true) => Self::Float24,
        }
    }

    pub fn of_texture(format: TexelFormat) -> Option<Self> {
        match format {
            TexelFormat::Depth16 => Some(Self::Fixed16),
            TexelFormat::Depth16Float => Some(Self::Float16),
            TexelFormat::Depth24 => Some(Self::Fixed24),
            TexelFormat::Depth24Float => Some(Self::Float24),
            _ => None,
        }
    }

    /// The code of all ones.
    #[inline(always)]
    pub const fn max(self) -> u32 {
        match self {
            Self::Fixed16 | Self::Float16 => 0xffff,
            Self::Fixed24 | Self::Float24 => 0xff_ffff,
        }
    }

    /// Measured (Depth_buffer): every format truncates and saturates, and Float16 has no denormals.
    #[inline(always)]
    pub fn encode(self, depth: Float) -> u32 {
        let depth = at_least(depth.value(), 0.0);
        let bits = (depth as f32).to_bits();
        let bits_of = |power: f32| power.to_bits();
        match self {
            Self::Fixed16 | Self::Fixed24 => low_word(at_most(depth, self.max().into()).floor()) as u32,
            Self::Float24 => bits >> 7,
            Self::Float16 if bits < bits_of(1.0 / 64.0) => 0,
            Self::Float16 => ((bits - bits_of(1.0 / 128.0)) >> 11).min(self.max()),
        }
    }
}
