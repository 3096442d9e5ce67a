//! The Kelvin (class 0x97) methods that reach the pixel pipeline, named as in nxdk without `NV097_SET_`.

/// A method: the byte offset of one 32-bit word of state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Method(pub u16);

impl Method {
    /// The size of the method space, in words.
    pub const COUNT: usize = 0x800;

    /// The method at a byte offset, if there can be one.
    pub fn at(offset: u32) -> Option<Self> {
        (offset.is_multiple_of(4) && offset / 4 < Self::COUNT as u32).then_some(Self(offset as u16))
    }

    /// Element `index` of the array that starts here.
    pub const fn nth(self, index: usize) -> Self {
        Self(self.0 + 4 * index as u16)
    }

    /// The same texture method, for `stage`.
    /// Stages 4 and 5 carry on into offsets that the chip leaves unused.
    pub const fn of_stage(self, stage: usize) -> Self {
        Self(self.0 + 0x40 * stage as u16)
    }

    pub(super) const fn index(self) -> usize {
        self.0 as usize / 4
    }
}

impl std::fmt::Display for Method {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:#06x}", self.0)
    }
}

macro_rules! methods {
    ($($offset:literal $name:ident)*) => { $(pub const $name: Method = Method($offset);)* };
}

methods! {
    0x0200 SURFACE_CLIP_HORIZONTAL
    0x0204 SURFACE_CLIP_VERTICAL
    0x0208 SURFACE_FORMAT
    0x020c SURFACE_PITCH
    0x0210 SURFACE_COLOR_OFFSET
    0x0214 SURFACE_ZETA_OFFSET
    0x0260 COMBINER_ALPHA_ICW
    0x0288 COMBINER_SPECULAR_FOG_CW0
    0x028c COMBINER_SPECULAR_FOG_CW1
    0x0290 CONTROL0
    0x029c FOG_MODE
    0x02a4 FOG_ENABLE
    0x02a8 FOG_COLOR
    0x02b4 WINDOW_CLIP_TYPE
    0x02c0 WINDOW_CLIP_HORIZONTAL
    0x02e0 WINDOW_CLIP_VERTICAL
    0x0300 ALPHA_TEST_ENABLE
    0x0304 BLEND_ENABLE
    0x0308 CULL_FACE_ENABLE
    0x030c DEPTH_TEST_ENABLE
    0x0310 DITHER_ENABLE
    0x0318 POINT_PARAMS_ENABLE
    0x031c POINT_SMOOTH_ENABLE
    0x0320 LINE_SMOOTH_ENABLE
    0x0324 POLY_SMOOTH_ENABLE
    0x032c STENCIL_TEST_ENABLE
    0x0330 POLY_OFFSET_POINT_ENABLE
    0x0334 POLY_OFFSET_LINE_ENABLE
    0x0338 POLY_OFFSET_FILL_ENABLE
    0x033c ALPHA_FUNC
    0x0340 ALPHA_REF
    0x0344 BLEND_FUNC_SFACTOR
    0x0348 BLEND_FUNC_DFACTOR
    0x034c BLEND_COLOR
    0x0350 BLEND_EQUATION
    0x0354 DEPTH_FUNC
    0x0358 COLOR_MASK
    0x035c DEPTH_MASK
    0x0360 STENCIL_MASK
    0x0364 STENCIL_FUNC
    0x0368 STENCIL_FUNC_REF
    0x036c STENCIL_FUNC_MASK
    0x0370 STENCIL_OP_FAIL
    0x0374 STENCIL_OP_ZFAIL
    0x0378 STENCIL_OP_ZPASS
    0x037c SHADE_MODEL
    0x0380 LINE_WIDTH
    0x0384 POLYGON_OFFSET_SCALE_FACTOR
    0x0388 POLYGON_OFFSET_BIAS
    0x038c FRONT_POLYGON_MODE
    0x0390 BACK_POLYGON_MODE
    0x0394 CLIP_MIN
    0x0398 CLIP_MAX
    0x039c CULL_FACE
    0x03a0 FRONT_FACE
    0x03b8 SPECULAR_ENABLE
    0x043c POINT_SIZE
    0x09c0 FOG_PARAMS
    0x09fc FLAT_SHADE_OP
    0x0a60 COMBINER_FACTOR0
    0x0a80 COMBINER_FACTOR1
    0x0aa0 COMBINER_ALPHA_OCW
    0x0ac0 COMBINER_COLOR_ICW
    0x0ae0 COLOR_KEY_COLOR
    0x147c STIPPLE_ENABLE
    0x1480 STIPPLE_PATTERN
    0x17bc LOGIC_OP_ENABLE
    0x17c0 LOGIC_OP
    0x17c4 LIGHT_TWO_SIDE_ENABLE
    0x17cc ZPASS_PIXEL_COUNT_ENABLE
    0x17f8 SHADER_CLIP_PLANE_MODE
    0x17fc BEGIN_END
    0x181c EYE_VECTOR
    0x1b00 TEXTURE_OFFSET
    0x1b04 TEXTURE_FORMAT
    0x1b08 TEXTURE_ADDRESS
    0x1b0c TEXTURE_CONTROL0
    0x1b10 TEXTURE_CONTROL1
    0x1b14 TEXTURE_FILTER
    0x1b1c TEXTURE_IMAGE_RECT
    0x1b20 TEXTURE_PALETTE
    0x1b24 TEXTURE_BORDER_COLOR
    0x1b28 TEXTURE_SET_BUMP_ENV_MAT
    0x1b38 TEXTURE_SET_BUMP_ENV_SCALE
    0x1b3c TEXTURE_SET_BUMP_ENV_OFFSET
    0x1d78 ZMIN_MAX_CONTROL
    0x1d7c ANTI_ALIASING_CONTROL
    0x1d80 COMPRESS_ZBUFFER_EN
    0x1d8c ZSTENCIL_CLEAR_VALUE
    0x1d90 COLOR_CLEAR_VALUE
    0x1d94 CLEAR_SURFACE
    0x1d98 CLEAR_RECT_HORIZONTAL
    0x1d9c CLEAR_RECT_VERTICAL
    0x1e20 SPECULAR_FOG_FACTOR
    0x1e40 COMBINER_COLOR_OCW
    0x1e60 COMBINER_CONTROL
    0x1e6c SHADOW_COMPARE_FUNC
    0x1e70 SHADER_STAGE_PROGRAM
    0x1e74 DOT_RGBMAPPING
    0x1e78 SHADER_OTHER_STAGE_INPUT
}
