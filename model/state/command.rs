//! What enters the pixel pipeline.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{PixelProgram, SAMPLERS};

/// One step of a command stream. Captures and scenes both become these.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Command {
    /// Kelvin methods: one word each to `method`, `method + 4`, and so on.
    Write {
        /// The first method's byte offset.
        method: u32,
        /// The words.
        data: Vec<u32>,
    },
    /// The CPU writes memory.
    Load {
        /// Where the first byte goes.
        address: u32,
        /// The bytes.
        bytes: Vec<u8>,
    },
    /// The CPU copies memory. The ranges may overlap.
    Copy {
        /// The source's address.
        from: u32,
        /// The destination's address.
        to: u32,
        /// The number of bytes.
        length: u32,
    },
    /// Vertices as they leave the vertex unit.
    Draw {
        /// How the vertices join up.
        primitive: Primitive,
        /// The vertices.
        vertices: Vec<Vertex>,
    },
    /// Puts an interpreted shader in place of the texture address units, or with `None` takes it away.
    Interpret(Option<Arc<dyn PixelProgram>>),
}

/// How a draw's vertices join up. These are OpenGL's ten primitives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Primitive {
    /// A point for each vertex.
    Points,
    /// A line for each pair.
    Lines,
    /// A line strip that returns to its first vertex.
    LineLoop,
    /// A line from each vertex to the next.
    LineStrip,
    /// A triangle for each three.
    Triangles,
    /// A triangle for each vertex and the two before it.
    TriangleStrip,
    /// Triangles around the first vertex.
    TriangleFan,
    /// A quadrilateral for each four.
    Quads,
    /// A quadrilateral for each pair and the pair before it.
    QuadStrip,
    /// One convex polygon.
    Polygon,
}

impl Primitive {
    /// What a word of `BEGIN_END` begins. Zero ends a draw.
    pub(crate) fn begun_by(word: u32) -> Option<Self> {
        use Primitive::*;
        let in_order = [
            Points,
            Lines,
            LineLoop,
            LineStrip,
            Triangles,
            TriangleStrip,
            TriangleFan,
            Quads,
            QuadStrip,
            Polygon,
        ];
        in_order.get(word.checked_sub(1)? as usize).copied()
    }
}

/// A vertex as it leaves the vertex unit. Start from [`Vertex::at`] and set the fields that matter.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vertex {
    /// Screen x and y (not yet snapped), z in depth-buffer units, and clip w.
    pub position: [f32; 4],
    /// R, G, B and A of `v0`, not yet clamped.
    pub diffuse: [f32; 4],
    /// R, G, B and A of `v1`, not yet clamped.
    pub specular: [f32; 4],
    /// `v0` on a back face, with two-sided lighting.
    pub back_diffuse: [f32; 4],
    /// `v1` on a back face, with two-sided lighting.
    pub back_specular: [f32; 4],
    /// s, t, r and q of each coordinate set. Only ps.1.4 reads the last two sets.
    pub tex: [[f32; 4]; SAMPLERS],
    /// The fog distance, before `FOG_PARAMS`.
    pub fog: f32,
    /// The vertex unit's point size, in pixels.
    pub point_size: f32,
    /// Whether the edge that starts here is drawn in line mode.
    pub edge: bool,
}

impl Vertex {
    /// What a four-component attribute holds when nothing sets it.
    pub(crate) const UNSET: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

    /// A vertex at `position`, with every colour and coordinate at (0, 0, 0, 1).
    pub const fn at(position: [f32; 4]) -> Self {
        Self {
            position,
            diffuse: Self::UNSET,
            specular: Self::UNSET,
            back_diffuse: Self::UNSET,
            back_specular: Self::UNSET,
            tex: [Self::UNSET; SAMPLERS],
            fog: 0.0,
            point_size: 0.0,
            edge: true,
        }
    }
}
