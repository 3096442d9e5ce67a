//! Barycentric weights. The chip has no plane equations: every pixel works out weights of its own.

use crate::fixed::{Float, add3};
use crate::pipeline::figure::{CENTRE, Figure, SUBPIXELS};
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
    fn raw_weights(self, [e0, e1, e2]: [f64; 3], [p0, p1, p2]: [Float; 3], probe: impl Probe) -> [Float; 3] {
        let [e0, e1, e2]: [Float; 3] = [Float::cut(e0) * p0, Float::cut(e1) * p1, Float::cut(e2) * p2];
        let scale = probe.tap(Wire::WeightSum, add3([e0, e1, e2])).reciprocal();
        [e0 * scale, e1 * scale, e2 * scale]
    }

    /// The weight with the largest exponent becomes one minus the other two, each cut to 25 fraction bits.
    /// In a tie 0 beats 1, 1 beats 2, and 2 beats 0; with all three equal it is 2.
    #[inline(always)]
    fn close(self, [b0, b1, b2]: [Float; 3]) -> [Float; 3] {
        const ONE: f64 = (1 << 25) as f64;
        let [f0, f1, f2] =
            [(b0.value() * ONE).trunc(), (b1.value() * ONE).trunc(), (b2.value() * ONE).trunc()];
        let [x0, x1, x2] = [b0.binade(), b1.binade(), b2.binade()];
        let (first, second) = ((x0 >= x1) & (x0 > x2), (x1 >= x2) & (x1 > x0));
        [
            if first { Float::cut((ONE - f1 - f2) / ONE) } else { b0 },
            if second { Float::cut((ONE - f2 - f0) / ONE) } else { b1 },
            if first | second { b2 } else { Float::cut((ONE - f0 - f1) / ONE) },
        ]
    }
}

/// A figure's perspective factors, or `None` if they are all one.
///
/// Measured (Texture_perspective_enable): with perspective off, or three equal w, every w counts as 1.
pub fn perspective(datapath: impl WeightUnit, figure: &Figure, enabled: bool) -> Option<[Float; 3]> {
    let w = figure.corners.each_ref().map(|corner| corner.w);
    (enabled && w != [w[0]; 3]).then(|| datapath.perspective(w))
}

/// The sum of a figure's edge functions, if no pixel's adder loses a bit of it anywhere in the blocks of `area`.
///
/// Then the sum is the same at every pixel, and one reciprocal serves them all. That is so when all three functions,
/// and their sum, are whole multiples of one power of two and need no more than 24 bits.
pub fn constant_sum(figure: &Figure, area: &Area) -> Option<Float> {
    let steps = figure.weights.iter().flat_map(|edge| [edge.a * CENTRE, edge.b * CENTRE, edge.c]);
    let limit =
        steps.filter(|&step| step != 0.0).map(lowest_bit).fold(f64::INFINITY, f64::min) * (1 << 24) as f64;

    let xs = [area.x.start & -BLOCK_WIDTH, (area.x.end + BLOCK_WIDTH - 1) & -BLOCK_WIDTH];
    let ys = [area.y.start & !1, (area.y.end + 1) & !1];
    let at = |x: i32, y: i32| figure.edges_at(f64::from(x) * SUBPIXELS, f64::from(y) * SUBPIXELS);
    let corners = [at(xs[0], ys[0]), at(xs[1], ys[0]), at(xs[0], ys[1]), at(xs[1], ys[1])];
    let sums = corners.map(|edges| edges.iter().sum::<f64>());
    let fits = corners.as_flattened().iter().chain(&sums).all(|value| value.abs() < limit);
    (fits && sums == [sums[0]; 4]).then_some(Float::exact(sums[0]))
}

/// The value of a number's lowest set bit.
fn lowest_bit(value: f64) -> f64 {
    let float = Float::<{ f64::MANTISSA_DIGITS }>::exact(value);
    let place = 1u64 << float.significand().trailing_zeros();
    float.binade().power() * f64::EPSILON * place as f64
}
