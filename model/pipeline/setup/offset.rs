//! Polygon offset: one constant for each triangle, from the weights of its first quad.

use crate::fixed::Float;
use crate::pipeline::figure::{CENTRE, Figure, SUBPIXELS};
use crate::pipeline::interpolate::{DepthInterpolator, perspective};
use crate::pipeline::probe::Unwatched;
use crate::pipeline::raster::{Pattern, Rasteriser, WindowTest};
use crate::state::{Area, State};

/// Pixels across a tile of the traversal.
const TILE: i32 = 4;

/// `bias + factor * slope`. Measured (ZMinMaxControl, W_buffering).
pub fn depth_offset(
    unit: impl DepthInterpolator,
    triangle: &Figure,
    state: &State,
    window: &WindowTest,
) -> Float {
    let (bias, factor) = (Float::from(state.raster.offset.bias), Float::from(state.raster.offset.factor));
    if factor == Float::ZERO {
        return bias;
    }
    let slope =
        first_quad(triangle, state, window).map(|quad| slope(unit, triangle, state.depth.w_buffer, quad));
    unit.depth_sum(bias, factor * slope.unwrap_or(Float::ZERO))
}

/// The greater change of depth over one pixel. Each difference is taken along another side of the quad.
fn slope(unit: impl DepthInterpolator, triangle: &Figure, w_buffer: bool, [x, y]: [i32; 2]) -> Float {
    let perspective = perspective(unit, triangle, true).unwrap_or([Float::ONE; 3]);
    let [top_left, top_right, bottom_left, bottom_right] =
        [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(right, down)| {
            let centre = |pixel: i32| f64::from(pixel) * SUBPIXELS + CENTRE;
            let edges = triangle.edges_at(centre(x + right), centre(y + down));
            if w_buffer {
                unit.raw_weights(edges, perspective, Unwatched)
            } else {
                unit.screen_weights(edges)
            }
        });
    let depths = triangle.at_corners(|corner| if w_buffer { corner.w } else { corner.z });
    let (base, f, g) = if w_buffer { (1, 0, 2) } else { (2, 1, 0) };
    let minus = |a: Float, b: Float| unit.depth_sum(a, -b);
    let change = |weights| {
        unit.mix_depth(Float::ZERO, [f, g].map(|corner| minus(depths[corner], depths[base])), weights)
    };

    let across = change([minus(bottom_right[f], bottom_left[f]), minus(top_right[g], top_left[g])]).abs();
    let down = change([minus(bottom_left[f], top_left[f]), minus(bottom_right[g], top_right[g])]).abs();
    if down > across { down } else { across }
}

/// The first quad that the rasteriser emits. It starts at the top vertex's tile, seeks the nearest tile with
/// a live pixel, row by row, and takes that tile's quads in the direction that it was moving.
///
/// Assumed: this fits all 25 triangles that the frames offer, but misses two that the hakuX project measured.
fn first_quad(triangle: &Figure, state: &State, window: &WindowTest) -> Option<[i32; 2]> {
    let (clip, bounds) = (state.surface.clip(), &triangle.bounds);
    if bounds.is_empty() {
        return None;
    }
    let top = triangle.corners.iter().reduce(|top, corner| if corner.y < top.y { corner } else { top })?;
    let tile_of = |position: f64, pixels: &std::ops::Range<i32>| {
        ((position / SUBPIXELS).floor() as i32).clamp(pixels.start, pixels.end - 1) & -TILE
    };
    let (start_x, start_y) = (tile_of(top.x, &clip.x), tile_of(top.y, &clip.y));
    let live_columns = |area: Area| {
        let Area { x: columns, y: rows } = area.intersection(bounds);
        let centre = Pattern::CENTRE.offset(0);
        rows.flat_map(move |y| {
            Rasteriser::span(triangle, columns.clone(), y, centre).filter(move |&x| window.passes(x, y))
        })
    };

    (start_y..bounds.y.end).step_by(TILE as usize).find_map(|y| {
        let tiles = live_columns(Area { x: clip.x.clone(), y: y..y + TILE }).map(|x| x & -TILE);
        let x = tiles.min_by_key(|&x| ((x - start_x).abs(), x))?;
        let window_x = i32::from(state.window.rectangles[0].min[0]) & -TILE;
        let mut quads = [[x, y], [x + 2, y], [x, y + 2], [x + 2, y + 2]];
        if x <= start_x || (y > start_y && x <= window_x) {
            quads.reverse();
        }
        quads.into_iter().find(|&[x, y]| live_columns(Area { x: x..x + 2, y: y..y + 2 }).next().is_some())
    })
}
