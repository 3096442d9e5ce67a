//! Barycentric weights. The chip has no plane equations: every pixel works out weights of its own.

use std::hint::select_unpredictable;

use crate::fixed::{Binade, Float, add3};
use crate::pipeline::figure::{CENTRE, Edge, Figure, SUBPIXELS};
use crate::pipeline::numbers::{Numbers, Silicon};
use crate::pipeline::probe::{Probe, Wire};
use crate::pipeline::raster::BLOCK_WIDTH;
use crate::state::Area;

/// The unit that turns edge functions into the weights of colours, coordinates, fog and w.
pub trait WeightUnit: Numbers {
    /// What each edge function is multiplied by for perspective: the other two corners' w.
    fn perspective(self, w: [Float; 3]) -> [Float; 3];
    /// Weights that sum to about one.
    fn raw_weights(self, edges: [f64; 3], perspective: [Float; 3], probe: impl Probe) -> [Float; 3];
    /// Makes them sum to one.
    fn close(self, raw: [Float; 3]) -> [Float; 3];
}

/// Measured (W_buffering, Texture_perspective, Bump_map). Fixed-point weights get 632 pixels wrong.
impl WeightUnit for Silicon {
    fn perspective(self, [w0, w1, w2]: [Float; 3]) -> [Float; 3] {
        [w1 * w2, w2 * w0, w0 * w1]
    }

    #[inline(always)]
    fn raw_weights(self, edges: [f64; 3], perspective: [Float; 3], probe: impl Probe) -> [Float; 3] {
        let shares = shares(edges, perspective);
        scaled(shares, probe.tap(Wire::WeightSum, add3(shares)).reciprocal())
    }

    #[inline(always)]
    fn close(self, raw @ [b0, b1, b2]: [Float; 3]) -> [Float; 3] {
        Largest::among([b0.binade(), b1.binade(), b2.binade()]).replace(raw)
    }
}

/// The weights before they are normalised.
#[inline(always)]
pub fn shares([e0, e1, e2]: [f64; 3], [p0, p1, p2]: [Float; 3]) -> [Float; 3] {
    [Float::cut(e0) * p0, Float::cut(e1) * p1, Float::cut(e2) * p2]
}

#[inline(always)]
pub fn scaled([e0, e1, e2]: [Float; 3], scale: Float) -> [Float; 3] {
    [e0 * scale, e1 * scale, e2 * scale]
}

/// The corner whose weight has the largest exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Largest {
    First,
    Second,
    Third,
}

impl Largest {
    /// In a tie each corner beats the next, and the third beats the first.
    /// With all three equal it is the third.
    #[inline(always)]
    pub fn among([x0, x1, x2]: [Binade; 3]) -> Self {
        let (first, second) = ((x0 >= x1) & (x0 > x2), (x1 >= x2) & (x1 > x0));
        if first {
            Self::First
        } else if second {
            Self::Second
        } else {
            Self::Third
        }
    }

    /// The corner's weight becomes one minus the other two, each cut to 25 fraction bits.
    /// They stay as they are.
    #[inline(always)]
    pub fn replace(self, [b0, b1, b2]: [Float; 3]) -> [Float; 3] {
        const ONE: f64 = (1 << 25) as f64;
        let rest = |a: Float, b: Float| {
            Float::cut((ONE - (a.value() * ONE).trunc() - (b.value() * ONE).trunc()) / ONE)
        };
        [
            select_unpredictable(self == Self::First, rest(b1, b2), b0),
            select_unpredictable(self == Self::Second, rest(b2, b0), b1),
            select_unpredictable(self == Self::Third, rest(b0, b1), b2),
        ]
    }
}

/// A figure's perspective factors, or `None` if they are all one.
///
/// Measured (Texture_perspective_enable): with perspective off, or three equal w, every w counts as 1.
pub fn perspective(datapath: impl WeightUnit, figure: &Figure, enabled: bool) -> Option<[Float; 3]> {
    let w = figure.at_corners(|corner| corner.w);
    (enabled && w != [w[0]; 3]).then(|| datapath.perspective(w))
}

/// The sum of a figure's edge functions, if no pixel's adder loses a bit of it anywhere in the blocks of
/// `area`.
///
/// Then the sum is the same at every pixel, and one reciprocal serves them all. That is so when all three
/// functions, and their sum, are whole multiples of one power of two and need no more than 24 bits.
pub fn constant_sum(figure: &Figure, area: &Area) -> Option<Float> {
    let grain =
        |edge: &Edge| lowest_bit(edge.a * CENTRE).min(lowest_bit(edge.b * CENTRE)).min(lowest_bit(edge.c));
    let limit = figure.weights.iter().map(grain).fold(f64::INFINITY, f64::min) * (1 << 24) as f64;

    let xs = [area.x.start & -BLOCK_WIDTH, (area.x.end + BLOCK_WIDTH - 1) & -BLOCK_WIDTH];
    let ys = [area.y.start & !1, (area.y.end + 1) & !1];
    let at = |x: i32, y: i32| figure.edges_at(f64::from(x) * SUBPIXELS, f64::from(y) * SUBPIXELS);
    let corners = [at(xs[0], ys[0]), at(xs[1], ys[0]), at(xs[0], ys[1]), at(xs[1], ys[1])];
    let sum = |corner: usize| corners[corner].iter().sum::<f64>();
    let sums = [sum(0), sum(1), sum(2), sum(3)];
    let fits = corners.as_flattened().iter().chain(&sums).all(|value| value.abs() < limit);
    (fits && sums == [sums[0]; 4]).then_some(Float::exact(sums[0]))
}

/// The value of a number's lowest set bit. Zero is a multiple of everything.
fn lowest_bit(value: f64) -> f64 {
    let float = Float::<{ f64::MANTISSA_DIGITS }>::exact(value);
    let place = 1u64 << float.significand().trailing_zeros();
    if value == 0.0 { f64::INFINITY } else { float.binade().power() * f64::EPSILON * place as i64 as f64 }
}
