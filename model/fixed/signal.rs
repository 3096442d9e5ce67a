//! The combiners' number.

/// A combiner value: nine bits of two's complement in which 255 is 1.0, so it is no [`super::Fix`].
///
/// Documented (NV_texture_shader's fixed-point table). Registers hold -256..=255. Two wires are a bit wider:
/// a negated -256, and the final combiner's unclamped v1 + r0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Signal(pub i16);

impl Signal {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(255);
    /// Assumed: results saturate at -256, not -255. A frame that negates an underflowed sum would settle it.
    pub const MIN: Self = Self(-256);

    /// Clamps to what a register holds.
    #[inline(always)]
    pub fn saturating(steps: i32) -> Self {
        Self(steps.clamp(Self::MIN.0.into(), Self::ONE.0.into()) as i16)
    }
}
