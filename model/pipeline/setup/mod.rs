//! Setup: assembly, snapping, culling, polygon modes and edge functions.

mod assembly;
mod offset;
mod shapes;
mod vertex;

use assembly::Element;
pub use vertex::Snapper;

use super::figure::{Corner, Figure};
use super::interpolate::DepthInterpolator;
use super::probe::Culled;
use super::raster::WindowTest;
use crate::fixed::Float;
use crate::state::{CullFace, PolygonMode, Primitive, ShadeModel, State, Vertex, Winding};

/// What setup makes of a point, line or triangle.
pub struct Assembled<'a> {
    /// The indices of its vertices within the draw.
    pub vertices: &'a [usize],
    pub corners: &'a [Corner],
    pub figure: Result<Figure, Culled>,
}

/// Sets up the figures of one draw.
pub struct Setup<'a, D> {
    pub datapath: D,
    pub state: &'a State,
    pub window: &'a WindowTest,
    pub vertices: &'a [Vertex],
}

impl<D: Snapper + DepthInterpolator> Setup<'_, D> {
    pub fn run(&self, primitive: Primitive, emit: &mut dyn FnMut(Assembled<'_>)) {
        for element in assembly::elements(primitive, self.vertices, self.state.raster.provoking) {
            match element {
                Element::Point(index) => {
                    let corner = self.coloured([index], self.corners([index]), index, true);
                    self.point([index], corner, Float::ZERO, emit);
                }
                Element::Line { ends, provoking } => {
                    self.line(
                        ends,
                        self.coloured(ends, self.corners(ends), provoking, true),
                        Float::ZERO,
                        emit,
                    );
                }
                Element::Triangle { corners, provoking, shown } => {
                    self.polygon(corners, provoking, shown, emit)
                }
            }
        }
    }

    fn corners<const N: usize>(&self, indices: [usize; N]) -> [Corner; N] {
        indices.map(|index| vertex::corner(self.datapath, &self.vertices[index]))
    }

    /// Measured (Shade_model): flat shading touches only the two colours.
    fn coloured<const N: usize>(
        &self,
        indices: [usize; N],
        mut corners: [Corner; N],
        provoking: usize,
        front: bool,
    ) -> [Corner; N] {
        let raster = &self.state.raster;
        for (corner, own) in corners.iter_mut().zip(indices) {
            let source = if raster.shade_model == ShadeModel::Flat { provoking } else { own };
            corner.colours = vertex::colours(&self.vertices[source], raster, front);
        }
        corners
    }

    /// Measured (ZMinMaxControl): the near and far cull goes by z, even when w is buffered or depth is
    /// clamped.
    fn admit(&self, corners: &[Corner]) -> Result<(), Culled> {
        let depth = &self.state.depth;
        let all = |outside: &dyn Fn(f64) -> bool| corners.iter().all(|corner| outside(corner.z.value()));
        if depth.culls && (all(&|z| z < depth.near.into()) || all(&|z| z > depth.far.into())) {
            return Err(Culled::DepthRange);
        }
        degenerate_if(corners.iter().any(|corner| !(corner.x.is_finite() && corner.y.is_finite())))?;
        degenerate_if(corners.iter().all(Corner::is_behind_eye))
    }

    fn point(
        &self,
        vertices: [usize; 1],
        corners: [Corner; 1],
        offset: Float,
        emit: &mut dyn FnMut(Assembled<'_>),
    ) {
        let figure = self
            .admit(&corners)
            .map(|()| Figure { depth_offset: offset, ..shapes::point(corners[0], self.state) });
        emit(Assembled { vertices: &vertices, corners: &corners, figure });
    }

    fn line(
        &self,
        vertices: [usize; 2],
        corners: [Corner; 2],
        offset: Float,
        emit: &mut dyn FnMut(Assembled<'_>),
    ) {
        let [a, b] = &corners;
        let admitted = self.admit(&corners).and(degenerate_if((a.x, a.y) == (b.x, b.y)));
        let figure = admitted.map(|()| Figure { depth_offset: offset, ..shapes::line(corners, self.state) });
        emit(Assembled { vertices: &vertices, corners: &corners, figure });
    }

    /// Whether a triangle faces the front, unless it is culled.
    ///
    /// Measured (Front_face, W_param):
    /// zero area counts as counter-clockwise, and each negative w turns it over.
    fn facing(&self, corners: &[Corner; 3]) -> Result<bool, Culled> {
        self.admit(corners)?;
        let raster = &self.state.raster;
        let turned = corners.iter().filter(|corner| corner.is_behind_eye()).count() % 2 == 1;
        let clockwise = (shapes::signed_area(corners) > 0.0) != turned;
        let front = clockwise == (raster.front_face == Winding::Clockwise);
        let culled = match raster.cull_face {
            CullFace::Front => front,
            CullFace::Back => !front,
            CullFace::Both => true,
        };
        if raster.cull && culled { Err(Culled::Facing) } else { Ok(front) }
    }

    fn polygon(
        &self,
        vertices: [usize; 3],
        provoking: usize,
        shown: [bool; 3],
        emit: &mut dyn FnMut(Assembled<'_>),
    ) {
        let (raster, corners) = (&self.state.raster, self.corners(vertices));
        let front = match self.facing(&corners) {
            Ok(front) => front,
            Err(culled) => {
                return emit(Assembled { vertices: &vertices, corners: &corners, figure: Err(culled) });
            }
        };
        let corners = self.coloured(vertices, corners, provoking, front);
        let mode = if front { raster.front_mode } else { raster.back_mode };
        let mut triangle = shapes::triangle(corners, self.state);
        if raster.offset.applies_to(mode) {
            triangle.depth_offset = offset::depth_offset(self.datapath, &triangle, self.state, self.window);
        }
        if mode == PolygonMode::Fill {
            let figure = degenerate_if(shapes::signed_area(&corners) == 0.0).map(|()| triangle);
            return emit(Assembled { vertices: &vertices, corners: &corners, figure });
        }
        // Measured (Line_width): the edges go bc, ca, ab. Assumed:
        // point mode draws the vertices that start them.
        for ends in [[1, 2], [2, 0], [0, 1]].into_iter().filter(|ends| shown[ends[0]]) {
            let (vertices, corners) = (ends.map(|end| vertices[end]), ends.map(|end| corners[end]));
            match mode {
                PolygonMode::Point => self.point([vertices[0]], [corners[0]], triangle.depth_offset, emit),
                _ => self.line(vertices, corners, triangle.depth_offset, emit),
            }
        }
    }
}

fn degenerate_if(degenerate: bool) -> Result<(), Culled> {
    if degenerate { Err(Culled::Degenerate) } else { Ok(()) }
}
