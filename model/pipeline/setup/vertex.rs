//! A vertex's way into setup.

use crate::fixed::Float;
use crate::pipeline::figure::{Corner, SUBPIXELS};
use crate::pipeline::numbers::{Numbers, Silicon};
use crate::state::{Raster, Vertex};

/// The unit that puts a position on the rasteriser's grid.
pub trait Snapper: Numbers {
    /// From pixels to sixteenths.
    fn snap(self, pixels: f32) -> f64;

    /// A vertex's point size, before it is cut to eighths.
    fn point_size(self, pixels: f32) -> f32 {
        pixels
    }
}

impl Snapper for Silicon {
    /// Measured (Vertex_shader_rounding_tests): toward zero, not down.
    fn snap(self, pixels: f32) -> f64 {
        (f64::from(pixels) * SUBPIXELS).trunc()
    }
}

/// Measured (W_param): w keeps its sign, even that of a zero, and its magnitude is held to 2^-64..2^64.
fn bounded_w(w: f32) -> Float {
    const LIMIT: f32 = (1u128 << 64) as f32;
    if w.is_nan() { LIMIT } else { w.abs().clamp(1.0 / LIMIT, LIMIT) }.copysign(w).into()
}

/// A vertex's position and attributes, without colours yet: they depend on which way its figure faces.
pub fn corner(datapath: impl Snapper, vertex: &Vertex) -> Corner {
    let [x, y, z, w] = vertex.position;
    Corner {
        x: datapath.snap(x),
        y: datapath.snap(y),
        z: Float::from(z).flushed(),
        w: bounded_w(w),
        colours: Default::default(),
        tex: vertex.tex,
        fog: vertex.fog,
        point_size: datapath.point_size(vertex.point_size),
    }
}

/// Measured (Attrib_float/Colors): with specular off, `v1` is (0, 0, 0, 1). Assumed:
/// a two-sided back face takes the back colours.
pub fn colours(vertex: &Vertex, raster: &Raster, front: bool) -> [[f32; 4]; 2] {
    let [diffuse, specular] = match front || !raster.two_sided {
        true => [vertex.diffuse, vertex.specular],
        false => [vertex.back_diffuse, vertex.back_specular],
    };
    [diffuse, if raster.specular { specular } else { Vertex::UNSET }]
}
