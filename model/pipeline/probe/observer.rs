//! What the inspector and the clock model are told.

use super::{Part, Unit, Value, Wire};
use crate::state::{Area, Clear, PixelProgram, SAMPLERS, State, Surface};

/// Whether a pixel lives, or what stopped it. The order is the pipeline's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Fate {
    /// Outside the primitive or the surface clip. It is shaded only for its quad's derivatives.
    #[default]
    Uncovered,
    WindowClip,
    Stipple,
    /// `texkill`
    ClipPlane,
    AlphaKill,
    ColourKey,
    AlphaTest,
    AlphaToCoverage,
    DepthRange,
    StencilTest,
    DepthTest,
    /// Alive so far; in a [`QuadRecord`], written.
    Alive,
}

impl Fate {
    /// The fate after a test. Only the first failure counts.
    #[inline(always)]
    pub fn unless(self, passes: bool, failure: Self) -> Self {
        if (self == Self::Alive) & !passes { failure } else { self }
    }
}

/// One value that the probe saw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tap {
    pub unit: Unit,
    pub wire: Wire,
    pub part: Part,
    pub value: Value,
}

/// A clear, just before it happens.
#[derive(Debug)]
pub struct ClearRecord<'a> {
    pub clear: &'a Clear,
    pub surface: &'a Surface,
    /// The pixels that it touches.
    pub area: &'a Area,
}

/// A draw, before its first primitive.
#[derive(Debug)]
pub struct DrawRecord<'a> {
    pub state: &'a State,
    pub program: Option<&'a dyn PixelProgram>,

    /// Whether nothing in the shading can drop a pixel or change its depth.
    pub early_depth: bool,
}

/// Why setup dropped a primitive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Culled {
    Facing,
    DepthRange,
    /// It has no area or length, a position is not finite, or it lies behind the eye.
    Degenerate,
}

/// A point, line or triangle after assembly, before its quads. A polygon in line or point mode gives several.
#[derive(Debug)]
pub struct PrimitiveRecord<'a> {
    /// The indices of its one, two or three vertices within the draw.
    pub vertices: &'a [usize],
    /// Their snapped positions, in pixels.
    pub positions: &'a [[f64; 2]],
    pub culled: Option<Culled>,
}

/// What one sampler read for a quad.
#[derive(Clone, Debug, Default)]
pub struct Reads {
    /// Nearest or bilinear lookups: one for each mip level, slice and anisotropic probe.
    pub lookups: u32,
    /// The address of each texel, or of its DXT block, for all four pixels. Repeats are left in.
    pub addresses: Vec<u32>,
}

/// A 2x2 quad in which something was covered, after the store. Its pixels go TL, TR, BL, BR.
#[derive(Clone, Debug, Default)]
pub struct QuadRecord {
    /// The top left pixel.
    pub x: i32,
    pub y: i32,
    /// With several samples, the fate of the one that got furthest.
    pub fates: [Fate; 4],
    pub reads: [Reads; SAMPLERS],
    /// Each pixel's values in the order that they were worked out, if the observer wanted them.
    pub taps: [Vec<Tap>; 4],
}

impl QuadRecord {
    /// Empties the record, but keeps its memory.
    pub(in crate::pipeline) fn reset(&mut self) {
        self.taps.iter_mut().for_each(Vec::clear);
        for reads in &mut self.reads {
            reads.lookups = 0;
            reads.addresses.clear();
        }
    }
}

/// Watches the pipeline. It is called in order, on one thread, and cannot change a pixel.
pub trait Observer {
    /// Whether to record every value of the quad whose top left pixel is (x, y), which is slow.
    /// It is asked before the quad is shaded, up to a batch ahead of [`Observer::quad`].
    fn wants_values(&mut self, x: i32, y: i32) -> bool;

    /// Walks each primitive in screen-aligned columns of this many pixels, a multiple of 8, not in whole
    /// rows.
    fn swath_width(&self) -> Option<u32> {
        None
    }

    fn clear(&mut self, _: &ClearRecord<'_>) {}
    fn draw(&mut self, _: &DrawRecord<'_>) {}
    fn primitive(&mut self, _: &PrimitiveRecord<'_>) {}
    fn quad(&mut self, quad: &QuadRecord);
    fn draw_end(&mut self) {}
}
