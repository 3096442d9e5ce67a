//! The state of setup, the rasteriser and fog.

use super::layout::{Bus, Coded, Layout, coded};
use super::method::*;

coded! {
    pub enum CullFace {
        Front = 0x404,
        #[default]
        Back = 0x405,
        Both = 0x408,
    }
}

coded! {
    /// The order of a triangle's vertices on the screen.
    pub enum Winding {
        Clockwise = 0x900,
        #[default]
        CounterClockwise = 0x901,
    }
}

coded! {
    pub enum PolygonMode {
        Point = 0x1b00,
        Line = 0x1b01,
        #[default]
        Fill = 0x1b02,
    }
}

coded! {
    pub enum ShadeModel {
        Flat = 0x1d00,
        #[default]
        Smooth = 0x1d01,
    }
}

coded! {
    /// Which vertex gives a flat-shaded primitive its colours.
    pub enum Provoking {
        #[default]
        Last = 0,
        First = 1,
    }
}

/// A line's width or a point's size, in eighths of a pixel: unsigned 6.3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Eighths(pub u16);

impl Eighths {
    pub const ONE_PIXEL: Self = Self(8);
    pub const MAX: Self = Self(0x1ff);
}

impl Default for Eighths {
    fn default() -> Self {
        Self::ONE_PIXEL
    }
}

impl Coded for Eighths {
    fn from_code(code: u32) -> Option<Self> {
        (code <= Self::MAX.code()).then_some(Self(code as u16))
    }

    fn code(self) -> u32 {
        self.0.into()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PolygonOffset {
    pub for_points: bool,
    pub for_lines: bool,
    pub for_fill: bool,
    /// What the depth slope is multiplied by.
    pub factor: f32,
    /// In depth-buffer units.
    pub bias: f32,
}

impl PolygonOffset {
    /// Whether a polygon drawn in `mode` is offset.
    pub fn applies_to(&self, mode: PolygonMode) -> bool {
        match mode {
            PolygonMode::Point => self.for_points,
            PolygonMode::Line => self.for_lines,
            PolygonMode::Fill => self.for_fill,
        }
    }
}

/// How vertices become fragments.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Raster {
    pub cull: bool,
    pub cull_face: CullFace,
    pub front_face: Winding,
    pub front_mode: PolygonMode,
    pub back_mode: PolygonMode,
    pub offset: PolygonOffset,
    pub shade_model: ShadeModel,
    pub provoking: Provoking,
    /// Whether back faces take the back colours.
    pub two_sided: bool,
    /// When clear, `v1` is (0, 0, 0, 1).
    pub specular: bool,
    /// Whether attributes are interpolated with perspective.
    pub perspective: bool,
    pub line_width: Eighths,
    pub point_size: Eighths,
    /// Whether each vertex brings its own point size.
    pub point_size_per_vertex: bool,
    /// Whether points generate stage 3's coordinates.
    pub point_sprites: bool,
    /// Acts on any surface, and overrides the two smoothing flags.
    pub multisample: bool,
    pub smooth_lines: bool,
    pub smooth_polygons: bool,
    pub stipple: bool,
    pub stipple_pattern: [u32; 32],
}

impl Layout for Raster {
    fn layout(&mut self, bus: &mut Bus<'_>) {
        bus.whole(CULL_FACE_ENABLE, &mut self.cull);
        bus.whole(CULL_FACE, &mut self.cull_face);
        bus.whole(FRONT_FACE, &mut self.front_face);
        bus.whole(FRONT_POLYGON_MODE, &mut self.front_mode);
        bus.whole(BACK_POLYGON_MODE, &mut self.back_mode);
        bus.whole(POLY_OFFSET_POINT_ENABLE, &mut self.offset.for_points);
        bus.whole(POLY_OFFSET_LINE_ENABLE, &mut self.offset.for_lines);
        bus.whole(POLY_OFFSET_FILL_ENABLE, &mut self.offset.for_fill);
        bus.whole(POLYGON_OFFSET_SCALE_FACTOR, &mut self.offset.factor);
        bus.whole(POLYGON_OFFSET_BIAS, &mut self.offset.bias);
        bus.whole(SHADE_MODEL, &mut self.shade_model);
        bus.word(FLAT_SHADE_OP).bit(0, &mut self.provoking);
        bus.whole(LIGHT_TWO_SIDE_ENABLE, &mut self.two_sided);
        bus.whole(SPECULAR_ENABLE, &mut self.specular);
        bus.word(CONTROL0).bit(20, &mut self.perspective);
        bus.whole(LINE_WIDTH, &mut self.line_width);
        bus.whole(POINT_SIZE, &mut self.point_size);
        bus.whole(POINT_PARAMS_ENABLE, &mut self.point_size_per_vertex);
        bus.whole(POINT_SMOOTH_ENABLE, &mut self.point_sprites);
        bus.word(ANTI_ALIASING_CONTROL).bit(0, &mut self.multisample);
        bus.whole(LINE_SMOOTH_ENABLE, &mut self.smooth_lines);
        bus.whole(POLY_SMOOTH_ENABLE, &mut self.smooth_polygons);
        bus.whole(STIPPLE_ENABLE, &mut self.stipple);
        for (row, word) in self.stipple_pattern.iter_mut().enumerate() {
            bus.whole(STIPPLE_PATTERN.nth(row), word);
        }
    }
}

coded! {
    pub enum FogMode {
        #[default]
        Linear = 0x2601,
        Exp = 0x800,
        Exp2 = 0x801,
        ExpAbs = 0x802,
        Exp2Abs = 0x803,
        LinearAbs = 0x804,
    }
}

impl FogMode {
    pub fn is_linear(self) -> bool {
        matches!(self, Self::Linear | Self::LinearAbs)
    }
}

/// The fog unit's state. Fog changes nothing unless a combiner reads the fog register.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Fog {
    pub enabled: bool,
    pub mode: FogMode,
    /// R, G and B.
    pub colour: [u8; 3],
    pub bias: f32,
    pub multiplier: f32,
}

impl Layout for Fog {
    fn layout(&mut self, bus: &mut Bus<'_>) {
        bus.whole(FOG_ENABLE, &mut self.enabled);
        bus.whole(FOG_MODE, &mut self.mode);
        let [r, g, b] = &mut self.colour;
        bus.word(FOG_COLOR).bits(7, 0, r).bits(15, 8, g).bits(23, 16, b);
        bus.whole(FOG_PARAMS, &mut self.bias);
        bus.whole(FOG_PARAMS.nth(1), &mut self.multiplier);
    }
}
