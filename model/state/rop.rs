//! The state of the fragment tests, the blender and the store.

use std::cmp::Ordering;

use super::layout::{Bus, Layout, coded};
use super::method::*;
use crate::fixed::{Argb, Channels};

coded! {
    /// A comparison of an incoming value, on the left, with a stored or reference one.
    pub enum Compare {
        Never = 0x200,
        Less = 0x201,
        Equal = 0x202,
        LessEqual = 0x203,
        Greater = 0x204,
        NotEqual = 0x205,
        GreaterEqual = 0x206,
        #[default]
        Always = 0x207,
    }
}

impl Compare {
    /// Whether the comparison holds when the left value is less, equal or greater.
    #[inline(always)]
    pub const fn accepts(self, ordering: Ordering) -> bool {
        match ordering {
            Ordering::Less => matches!(self, Self::Less | Self::LessEqual | Self::NotEqual | Self::Always),
            Ordering::Equal => {
                matches!(self, Self::Equal | Self::LessEqual | Self::GreaterEqual | Self::Always)
            }
            Ordering::Greater => {
                matches!(self, Self::Greater | Self::NotEqual | Self::GreaterEqual | Self::Always)
            }
        }
    }

    /// The comparator: three outputs, of which the function enables some.
    #[inline(always)]
    pub fn holds<T: Ord>(self, left: T, right: T) -> bool {
        (self.accepts(Ordering::Less) & (left < right))
            | (self.accepts(Ordering::Equal) & (left == right))
            | (self.accepts(Ordering::Greater) & (left > right))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AlphaTest {
    pub enabled: bool,
    pub function: Compare,
    pub reference: u8,
}

impl Layout for AlphaTest {
    fn layout(&mut self, bus: &mut Bus<'_>) {
        bus.whole(ALPHA_TEST_ENABLE, &mut self.enabled);
        bus.whole(ALPHA_FUNC, &mut self.function);
        bus.whole(ALPHA_REF, &mut self.reference);
    }
}

coded! {
    pub enum StencilOp {
        #[default]
        Keep = 0x1e00,
        Zero = 0,
        Replace = 0x1e01,
        IncrementSaturate = 0x1e02,
        DecrementSaturate = 0x1e03,
        Invert = 0x150a,
        IncrementWrap = 0x8507,
        DecrementWrap = 0x8508,
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stencil {
    pub enabled: bool,
    pub function: Compare,
    pub reference: u8,
    pub compare_mask: u8,
    /// `CONTROL0`'s gate on every stencil write.
    pub writes: bool,
    pub write_mask: u8,
    pub on_fail: StencilOp,
    pub on_depth_fail: StencilOp,
    pub on_pass: StencilOp,
}

impl Layout for Stencil {
    fn layout(&mut self, bus: &mut Bus<'_>) {
        bus.whole(STENCIL_TEST_ENABLE, &mut self.enabled);
        bus.whole(STENCIL_FUNC, &mut self.function);
        bus.whole(STENCIL_FUNC_REF, &mut self.reference);
        bus.whole(STENCIL_FUNC_MASK, &mut self.compare_mask);
        bus.word(CONTROL0).bit(0, &mut self.writes);
        bus.whole(STENCIL_MASK, &mut self.write_mask);
        bus.whole(STENCIL_OP_FAIL, &mut self.on_fail);
        bus.whole(STENCIL_OP_ZFAIL, &mut self.on_depth_fail);
        bus.whole(STENCIL_OP_ZPASS, &mut self.on_pass);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Depth {
    /// With the test off, nothing is written either.
    pub enabled: bool,
    pub function: Compare,
    pub writes: bool,
    /// Whether the buffer holds floating-point codes, not integers.
    pub float: bool,
    /// Whether the buffer holds w, not z.
    pub w_buffer: bool,
    /// The least depth in range, in depth-buffer units.
    pub near: f32,
    /// The greatest depth in range, in depth-buffer units.
    pub far: f32,
    /// Whether a depth out of range is clamped, not dropped.
    pub clamps: bool,
    /// Whether setup rejects a primitive that lies wholly on one side of the range.
    pub culls: bool,
    /// Lossless, so it changes only the memory traffic.
    pub compressed: bool,
}

impl Layout for Depth {
    fn layout(&mut self, bus: &mut Bus<'_>) {
        bus.whole(DEPTH_TEST_ENABLE, &mut self.enabled);
        bus.whole(DEPTH_FUNC, &mut self.function);
        bus.whole(DEPTH_MASK, &mut self.writes);
        bus.word(CONTROL0).bit(12, &mut self.float).bit(16, &mut self.w_buffer);
        bus.whole(CLIP_MIN, &mut self.near);
        bus.whole(CLIP_MAX, &mut self.far);
        bus.word(ZMIN_MAX_CONTROL).bit(0, &mut self.culls).bit(4, &mut self.clamps);
        bus.whole(COMPRESS_ZBUFFER_EN, &mut self.compressed);
    }
}

coded! {
    pub enum BlendFactor {
        #[default]
        Zero = 0,
        One = 1,
        SourceColour = 0x300,
        InverseSourceColour = 0x301,
        SourceAlpha = 0x302,
        InverseSourceAlpha = 0x303,
        DestinationAlpha = 0x304,
        InverseDestinationAlpha = 0x305,
        DestinationColour = 0x306,
        InverseDestinationColour = 0x307,
        SourceAlphaSaturate = 0x308,
        ConstantColour = 0x8001,
        InverseConstantColour = 0x8002,
        ConstantAlpha = 0x8003,
        InverseConstantAlpha = 0x8004,
    }
}

coded! {
    pub enum BlendEquation {
        #[default]
        Add = 0x8006,
        Min = 0x8007,
        Max = 0x8008,
        Subtract = 0x800a,
        ReverseSubtract = 0x800b,
        ReverseSubtractSigned = 0xf005,
        AddSigned = 0xf006,
    }
}

impl BlendEquation {
    /// Whether the source is read as a signed byte.
    pub fn is_signed(self) -> bool {
        matches!(self, Self::AddSigned | Self::ReverseSubtractSigned)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Blend {
    pub enabled: bool,
    pub source: BlendFactor,
    pub destination: BlendFactor,
    pub equation: BlendEquation,
    pub constant: Argb,
}

impl Layout for Blend {
    fn layout(&mut self, bus: &mut Bus<'_>) {
        bus.whole(BLEND_ENABLE, &mut self.enabled);
        bus.whole(BLEND_FUNC_SFACTOR, &mut self.source);
        bus.whole(BLEND_FUNC_DFACTOR, &mut self.destination);
        bus.whole(BLEND_EQUATION, &mut self.equation);
        bus.whole(BLEND_COLOR, &mut self.constant);
    }
}

coded! {
    pub enum LogicOp {
        Clear = 0x1500,
        And = 0x1501,
        AndReverse = 0x1502,
        #[default]
        Copy = 0x1503,
        AndInverted = 0x1504,
        NoOp = 0x1505,
        Xor = 0x1506,
        Or = 0x1507,
        Nor = 0x1508,
        Equivalent = 0x1509,
        Invert = 0x150a,
        OrReverse = 0x150b,
        CopyInverted = 0x150c,
        OrInverted = 0x150d,
        Nand = 0x150e,
        Set = 0x150f,
    }
}

/// What happens to a colour between the blender and memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Store {
    /// Whether the logic op takes the blender's place.
    pub logic: bool,
    pub logic_op: LogicOp,
    pub channels: Channels,
    pub dither: bool,
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
    /// A bit for each sample that a multisampled draw may write.
    pub sample_mask: u16,
    /// Whether pixels that pass the depth test are counted for a report.
    pub counts_pixels: bool,
}

impl Default for Store {
    fn default() -> Self {
        Self {
            logic: false,
            logic_op: LogicOp::default(),
            channels: Channels::all(),
            dither: false,
            alpha_to_coverage: false,
            alpha_to_one: false,
            sample_mask: u16::MAX,
            counts_pixels: false,
        }
    }
}

impl Layout for Store {
    fn layout(&mut self, bus: &mut Bus<'_>) {
        bus.whole(LOGIC_OP_ENABLE, &mut self.logic);
        bus.whole(LOGIC_OP, &mut self.logic_op);
        bus.word(COLOR_MASK).channels([16, 8, 0, 24], &mut self.channels);
        bus.whole(DITHER_ENABLE, &mut self.dither);
        bus.word(ANTI_ALIASING_CONTROL)
            .bit(4, &mut self.alpha_to_coverage)
            .bit(8, &mut self.alpha_to_one)
            .bits(31, 16, &mut self.sample_mask);
        bus.whole(ZPASS_PIXEL_COUNT_ENABLE, &mut self.counts_pixels);
    }
}
