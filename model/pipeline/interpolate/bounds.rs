//! Limits on the weights over a batch.
//!
//! They never stand in for a value. They show when a choice that the chip makes at each pixel (which weight
//! is the largest, which exponent an adder aligns to) comes out the same for the whole batch, so that it can
//! be made once.

use super::weights::Largest;
use crate::fixed::{Alignment, Binade, Float, at_least, at_most};
use crate::pipeline::figure::{Figure, SUBPIXELS};
use crate::state::Area;

/// How far the sum of the edge functions' magnitudes may exceed their sum.
/// Beyond it, cancellation spoils [`MARGIN`].
const MOST_CANCELLATION: f64 = 4.0;
/// More than a weight can differ from its ideal value. Each step of the weight unit is off by at most 2^-22
/// of a result. That makes 2^-18 of a weight, which is at most 4; the weight that is replaced has the errors
/// of both others.
const MARGIN: f64 = 1.0 / (1 << 14) as f64;

/// The least and the greatest exponent of a value.
pub type Binades = [Binade; 2];

/// The ideal weights at the four corners of a box.
/// With or without perspective, those inside lie between them.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    corners: [[f64; 4]; 3],
    weights: [Binades; 3],
}

impl Bounds {
    #[inline(always)]
    pub fn new(figure: &Figure, perspective: [Float; 3], Area { x, y }: &Area) -> Option<Self> {
        let mut corners = [[0.0; 4]; 3];
        for (corner, (x, y)) in
            [(x.start, y.start), (x.end, y.start), (x.start, y.end), (x.end, y.end)].into_iter().enumerate()
        {
            let [e0, e1, e2] = figure.edges_at(f64::from(x) * SUBPIXELS, f64::from(y) * SUBPIXELS);
            let shares =
                [e0 * perspective[0].value(), e1 * perspective[1].value(), e2 * perspective[2].value()];
            let sum = shares[0] + shares[1] + shares[2];
            let tame = shares[0].abs() + shares[1].abs() + shares[2].abs() < MOST_CANCELLATION * sum;
            let scale = tame.then_some(1.0 / sum)?;
            (0..3).for_each(|weight| corners[weight][corner] = shares[weight] * scale);
        }
        let [first, second, third] = corners;
        Some(Self {
            corners,
            weights: [binades(first, MARGIN), binades(second, MARGIN), binades(third, MARGIN)],
        })
    }

    /// The corner whose weight is the largest at every pixel, if one's is.
    pub fn largest(&self) -> Option<Largest> {
        let [[least0, most0], [least1, most1], [least2, most2]] = self.weights;
        // A three-way tie is the one case that a rival wins by shrinking.
        let wins = |corner: Largest, at_worst @ [a, b, c]: [Binade; 3]| {
            (Largest::among(at_worst) == corner && (a != b || b != c)).then_some(corner)
        };
        wins(Largest::First, [least0, most1, most2])
            .or_else(|| wins(Largest::Second, [most0, least1, most2]))
            .or_else(|| wins(Largest::Third, [most0, most1, least2]))
    }

    /// Where the interpolator's adder aligns, if that is the same at every pixel.
    #[inline(always)]
    pub fn alignment(&self, base: Float, [span0, span2]: [Float; 2]) -> Option<Alignment> {
        Alignment::common([[base.binade(); 2], self.weights[0], self.weights[2]], [Float::ONE, span0, span2])
    }

    /// The exponents of an interpolated value.
    #[inline(always)]
    pub fn value(&self, base: Float, [span0, span2]: [Float; 2]) -> Binades {
        let (base, span0, span2, [b0, _, b2]) = (base.value(), span0.value(), span2.value(), self.corners);
        let at = |corner: usize| base + b0[corner] * span0 + b2[corner] * span2;
        binades([at(0), at(1), at(2), at(3)], 2.0 * MARGIN * (base.abs() + span0.abs() + span2.abs()))
    }
}

/// The exponents of whatever lies between four values, or within `margin` of that.
#[inline(always)]
fn binades([a, b, c, d]: [f64; 4], margin: f64) -> Binades {
    let low = at_most(at_most(a, b), at_most(c, d)) - margin;
    let high = at_least(at_least(a, b), at_least(c, d)) + margin;
    [Binade::of(at_least(at_least(low, -high), 0.0)), Binade::of(at_least(high, -low))]
}
