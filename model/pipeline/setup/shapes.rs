//! The edges of triangles, lines and points.

use arrayvec::ArrayVec;

use crate::fixed::Float;
use crate::pipeline::figure::{CENTRE, Corner, Edge, Figure, Kind, SUBPIXELS, Side, Ties};
use crate::state::{Area, Eighths, State};

/// Twice a triangle's area. It is positive if the corners run clockwise on the screen.
pub fn signed_area([a, b, c]: &[Corner; 3]) -> f64 {
    (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y)
}

/// Measured (W_param): a negative w turns the opposite edge round, which draws the region outside the
/// triangle.
pub fn triangle(corners: [Corner; 3], state: &State) -> Figure {
    let counter_clockwise = signed_area(&corners) < 0.0;
    let weights = [0, 1, 2].map(|corner| {
        let (from, to) = (&corners[(corner + 1) % 3], &corners[(corner + 2) % 3]);
        Edge::through([from.x, from.y], [to.x, to.y]).negated_if(counter_clockwise)
    });
    let side =
        |corner: usize| Side::new(weights[corner].negated_if(corners[corner].is_behind_eye()), Ties::TopLeft);
    Figure {
        kind: Kind::Triangle,
        sides: (0..3).map(side).collect(),
        bounds: bounds(&corners, Eighths(0), state),
        smooth: state.raster.smooth_polygons && !state.raster.multisample,
        corners,
        weights,
        depth_offset: Float::ZERO,
    }
}

/// Measured (Line_width, 3D_primitive): a multisampled or smoothed line is a rectangle, whose width comes
/// from an estimate of its length. An aliased one is measured along its major axis and starts half a pixel
/// early; only a width of one occurs in the frames. Either way ties go to the top and right: top and left
/// gets 62 images wrong.
pub fn line([a, b]: [Corner; 2], state: &State) -> Figure {
    let raster = &state.raster;
    let smooth = raster.smooth_lines && !raster.multisample;
    let (start, end, [dx, dy]) = ([a.x, a.y], [b.x, b.y], [b.x - a.x, b.y - a.y]);
    let (major, minor) = (dx.abs().max(dy.abs()), dx.abs().min(dy.abs()));
    let (direction, lead, length) = match raster.multisample || smooth {
        true => ([dx, dy], 0.0, major + minor / 2.0),
        false if dx.abs() >= dy.abs() => ([dx.signum(), 0.0], CENTRE, major),
        false => ([0.0, dy.signum()], CENTRE, major),
    };
    let (to_end, from_start) =
        (-Edge::along(direction, end).plus(lead), Edge::along(direction, start).plus(lead));

    // A width in eighths is a half width in sixteenths.
    let (axis, reach) = (Edge::through(start, end), f64::from(raster.line_width.0) * length);
    let caps = [to_end.negated_if(a.is_behind_eye()), from_start.negated_if(b.is_behind_eye())];
    let edges = [axis.plus(reach), (-axis).plus(reach), caps[0], caps[1]];
    let corners = [a, a, b];
    Figure {
        kind: Kind::Line,
        weights: [Edge::default(), to_end, from_start],
        sides: edges.map(|edge| Side::new(edge, Ties::TopRight)).into(),
        bounds: bounds(&corners, raster.line_width, state),
        smooth,
        corners,
        depth_offset: Float::ZERO,
    }
}

/// Measured (Point_size, Point_sprite): a pixel is lit if its sprite coordinates lie in 0..1. The reciprocal
/// falls short unless the size is a power of two, and then all four edges take ties. Size 0 lights the pixel
/// under the vertex.
pub fn point(corner: Corner, state: &State) -> Figure {
    let raster = &state.raster;
    // Assumed: a vertex's own size is cut to eighths.
    let own_size = Eighths(((corner.point_size * 8.0) as u16).min(Eighths::MAX.0));
    let size = if raster.point_size_per_vertex { own_size } else { raster.point_size };
    let slope = if size.0 > 0 { Float::from(f32::from(2 * size.0)).reciprocal().value() } else { 0.0 };
    let ramp = |direction| Edge::along(direction, [corner.x, corner.y]).plus(0.5);
    let sprite = [ramp([slope, 0.0]), ramp([0.0, slope])];

    // Without multisampling, ties and near ties go to the top and right.
    let nudge = if raster.multisample { 0.0 } else { slope / 4.0 };
    let side = |edge: Edge| {
        Side::new(edge.plus(if Ties::TopRight.go_to(&edge) { nudge } else { -nudge }), Ties::TopLeft)
    };
    let corners = [corner; 3];
    Figure {
        kind: Kind::Point(sprite),
        weights: [Edge::default(), Edge::default().plus(1.0), Edge::default()],
        sides: ArrayVec::from([sprite[0], sprite[1], ramp([-slope, 0.0]), ramp([0.0, -slope])].map(side)),
        bounds: bounds(&corners, size, state),
        smooth: false,
        corners,
        depth_offset: Float::ZERO,
    }
}

/// The pixels that hold the corners, and half of `width` around them, within the surface clip.
/// A negative w lifts the limit.
fn bounds(corners: &[Corner; 3], width: Eighths, state: &State) -> Area {
    let clip = state.surface.clip();
    if corners.iter().any(Corner::is_behind_eye) {
        return clip;
    }
    let margin = i32::from(width.0.div_ceil(16));
    let pixels = |[a, b, c]: [f64; 3]| {
        let pixel = |position: f64| (position / SUBPIXELS).floor() as i32;
        pixel(a.min(b).min(c)).saturating_sub(margin)..pixel(a.max(b).max(c)).saturating_add(margin + 1)
    };
    let [x, y] =
        [corners.each_ref().map(|corner| corner.x), corners.each_ref().map(|corner| corner.y)].map(pixels);
    clip.intersection(&Area { x, y })
}
