//! The interpolators of texture coordinates and fog, which are dot-product units.

use super::WeightUnit;
use crate::fixed::{Alignment, Float, add3, dot3};
use crate::pipeline::figure::Edge;
use crate::pipeline::numbers::Silicon;
use crate::state::{AddressMode, Texture};

/// The floating-point interpolators.
pub trait FloatInterpolator: WeightUnit {
    /// Setup's subtraction of corner 1's value from another's.
    fn span(self, value: Float, base: Float) -> Float;
    /// Corner 1's value, plus the spans to corners 0 and 2 by their weights.
    fn mix(self, base: Float, spans: [Float; 2], weights: [Float; 2]) -> Float;
}

/// Measured (Bump_map, Texture_perspective, Fog_param).
impl FloatInterpolator for Silicon {
    fn span(self, value: Float, base: Float) -> Float {
        add3([value, -base, Float::ZERO])
    }

    #[inline(always)]
    fn mix(self, base: Float, [span0, span2]: [Float; 2], [b0, b2]: [Float; 2]) -> Float {
        dot3([base, b0, b2], [Float::ONE, span0, span2])
    }
}

/// [`FloatInterpolator::mix`], where the adder's alignment is already known.
#[inline(always)]
pub fn mix_aligned(adder: Alignment, base: Float, [span0, span2]: [Float; 2], [b0, b2]: [Float; 2]) -> Float {
    adder.dot([base, b0, b2], [Float::ONE, span0, span2])
}

/// One float attribute over a figure.
#[derive(Clone, Copy, Debug)]
pub enum Varying {
    Flat(Float),
    Sloped {
        base: Float,
        spans: [Float; 2],
    },
    /// A point sprite's s or t, which comes straight from the rasteriser.
    Generated(Edge),
}

impl Varying {
    pub fn new(datapath: impl FloatInterpolator, [first, base, last]: [Float; 3]) -> Self {
        if first == base && last == base {
            return Self::Flat(base);
        }
        Self::Sloped { base, spans: [datapath.span(first, base), datapath.span(last, base)] }
    }

    pub fn is_sloped(&self) -> bool {
        matches!(self, Self::Sloped { .. })
    }
}

/// Cylinder wrap: a corner more than a half from the first moves toward it by one.
///
/// Measured (TextureWrapMode): s, t and r wrap only if their axis repeats.
pub fn cylinder_wrapped(values: [Float; 3], texture: &Texture, axis: usize) -> [Float; 3] {
    let repeats = texture.address_modes.get(axis).is_none_or(|&mode| mode == AddressMode::Repeat);
    if !(texture.cylinder_wrap[axis] && repeats) {
        return values;
    }
    values.map(|value| {
        let distance = value.value() - values[0].value();
        if distance.abs() > 0.5 { Float::exact(value.value() - distance.signum()) } else { value }
    })
}
