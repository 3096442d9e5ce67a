//! Primitive assembly: from a draw's vertices to points, lines and triangles.
//!
//! Measured (3D_primitive, Shade_model, Edge_flag). The order of a triangle's vertices shows in the low bits.

use crate::state::{Primitive, Provoking, Vertex};

/// The vertices of one point, line or triangle, by their indices in the draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    Point(usize),
    Line {
        ends: [usize; 2],
        provoking: usize,
    },
    /// `shown` says, for the edge from each corner to the next, whether line mode draws it.
    Triangle {
        corners: [usize; 3],
        provoking: usize,
        shown: [bool; 3],
    },
}

/// The elements of a draw, in order. Vertices left over are dropped.
pub fn elements(primitive: Primitive, vertices: &[Vertex], rule: Provoking) -> impl Iterator<Item = Element> {
    let n = vertices.len();
    let count = match primitive {
        Primitive::Points => n,
        Primitive::Lines => n / 2,
        Primitive::LineLoop if n > 1 => n,
        Primitive::LineLoop | Primitive::LineStrip => n.saturating_sub(1),
        Primitive::Triangles => n / 3,
        Primitive::TriangleStrip | Primitive::TriangleFan | Primitive::Polygon => n.saturating_sub(2),
        Primitive::Quads => n / 4 * 2,
        Primitive::QuadStrip => n.saturating_sub(2) / 2 * 2,
    };
    (0..count).map(move |i| element(primitive, vertices, rule, i))
}

fn element(primitive: Primitive, vertices: &[Vertex], rule: Provoking, i: usize) -> Element {
    let either = |first, last| if rule == Provoking::First { first } else { last };
    let line = |a, b| Element::Line { ends: [a, b], provoking: either(a, b) };
    let triangle = |corners, provoking, shown| Element::Triangle { corners, provoking, shown };
    // Strips and fans ignore edge flags, and no diagonal that splitting makes is shown.
    let flagged = |corners: [usize; 3], provoking, outer: [bool; 3]| {
        triangle(corners, provoking, [0, 1, 2].map(|edge| outer[edge] && vertices[corners[edge]].edge))
    };
    let (even, quad) = (i.is_multiple_of(2), i / 2 * 4);
    match primitive {
        Primitive::Points => Element::Point(i),
        Primitive::Lines => line(2 * i, 2 * i + 1),
        Primitive::LineLoop | Primitive::LineStrip => line(i, (i + 1) % vertices.len()),
        Primitive::Triangles => flagged([3 * i, 3 * i + 1, 3 * i + 2], either(3 * i, 3 * i + 2), [true; 3]),
        Primitive::TriangleStrip if even => triangle([i, i + 1, i + 2], either(i, i + 2), [true; 3]),
        Primitive::TriangleStrip => triangle([i + 1, i, i + 2], either(i, i + 2), [true; 3]),
        Primitive::TriangleFan => triangle([0, i + 1, i + 2], either(i + 1, i + 2), [true; 3]),
        Primitive::Quads if even => flagged([quad, quad + 1, quad + 2], quad + 3, [true, true, false]),
        Primitive::Quads => flagged([quad, quad + 2, quad + 3], quad + 3, [false, true, true]),
        Primitive::QuadStrip if even => triangle([i, i + 1, i + 2], i + 3, [true, false, true]),
        Primitive::QuadStrip => triangle([i + 1, i, i + 2], i + 2, [false, true, true]),
        Primitive::Polygon => flagged([0, i + 1, i + 2], 0, [i == 0, true, i + 3 == vertices.len()]),
    }
}
