//! A point, line or triangle as setup hands it on.

mod edge;

use arrayvec::ArrayVec;
pub use edge::{CENTRE, Edge, SUBPIXELS, Side, Ties};

use crate::fixed::Float;
use crate::state::{Area, SAMPLERS};

/// A vertex after snapping, with the colours of the face and shade model that apply.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    /// In sixteenths of a pixel.
    pub x: f64,
    pub y: f64,
    pub z: Float,
    pub w: Float,
    /// `v0` and `v1`.
    pub colours: [[f32; 4]; 2],
    pub tex: [[f32; 4]; SAMPLERS],
    pub fog: f32,
    pub point_size: f32,
}

impl Corner {
    pub fn is_behind_eye(&self) -> bool {
        self.w.value() < 0.0
    }
}

/// What only one kind of figure has.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Triangle,
    Line,
    /// With the functions that give a sprite's s and t.
    Point([Edge; 2]),
}

/// To the interpolators everything is a triangle: a line repeats its first corner, and a point its only one.
#[derive(Clone, Debug)]
pub struct Figure {
    pub kind: Kind,
    pub corners: [Corner; 3],
    /// Each corner's weight, before it is normalised.
    pub weights: [Edge; 3],
    /// A sample is covered if it is inside all of these, and its pixel is inside `bounds`.
    pub sides: ArrayVec<Side, 4>,
    pub bounds: Area,
    /// Whether coverage scales alpha.
    pub smooth: bool,
    pub depth_offset: Float,
}

impl Figure {
    /// Something of each corner.
    #[inline(always)]
    pub fn at_corners<T>(&self, of: impl Fn(&Corner) -> T) -> [T; 3] {
        let [first, second, third] = &self.corners;
        [of(first), of(second), of(third)]
    }

    /// The three weights' edge functions at a point.
    #[inline(always)]
    pub fn edges_at(&self, x: f64, y: f64) -> [f64; 3] {
        let [first, second, third] = &self.weights;
        [first.at(x, y), second.at(x, y), third.at(x, y)]
    }
}
