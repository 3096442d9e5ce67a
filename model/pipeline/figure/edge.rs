//! Edge functions. They are exact: an `f64` holds them for any position within 2^21 pixels.

use std::ops::{Neg, Range};

/// Positions are in sixteenths of a pixel.
pub const SUBPIXELS: f64 = 16.0;
/// Where a pixel is shaded, on either axis. Measured (Vertex_shader_rounding_tests).
pub const CENTRE: f64 = SUBPIXELS / 2.0;

/// `a x + b y + c`, with y growing downward.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Edge {
    pub a: f64,
    pub b: f64,
    pub c: f64,
}

impl Edge {
    /// Zero on the line through two points, and positive to its right.
    pub fn through([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> Self {
        Self { a: y0 - y1, b: x1 - x0, c: x0 * y1 - y0 * x1 }
    }

    /// The dot product of `direction` with the way from `origin`.
    pub fn along([a, b]: [f64; 2], [x, y]: [f64; 2]) -> Self {
        Self { a, b, c: -(a * x + b * y) }
    }

    pub fn plus(self, offset: f64) -> Self {
        Self { c: self.c + offset, ..self }
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { -self } else { self }
    }

    #[inline(always)]
    pub fn at(&self, x: f64, y: f64) -> f64 {
        self.a * x + self.b * y + self.c
    }
}

impl Neg for Edge {
    type Output = Self;

    fn neg(self) -> Self {
        Self { a: -self.a, b: -self.b, c: -self.c }
    }
}

/// Which edges own the samples that lie exactly on them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ties {
    TopLeft,
    TopRight,
}

impl Ties {
    pub fn go_to(self, edge: &Edge) -> bool {
        let top = edge.a == 0.0 && edge.b > 0.0;
        top || if self == Self::TopLeft { edge.a > 0.0 } else { edge.a < 0.0 }
    }
}

/// The half plane in which an edge function is positive.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    edge: Edge,
    takes_ties: bool,
    /// Pixels across for each unit of the edge function.
    run: f64,
}

impl Side {
    pub fn new(edge: Edge, ties: Ties) -> Self {
        Self { edge, takes_ties: ties.go_to(&edge), run: -1.0 / (edge.a * SUBPIXELS) }
    }

    #[inline(always)]
    pub fn contains(&self, x: f64, y: f64) -> bool {
        let value = self.edge.at(x, y);
        (value > 0.0) | (self.takes_ties & (value == 0.0))
    }

    /// Those of `columns` whose sample, `offset` into the pixel and at height `y`, is inside.
    ///
    /// A division only suggests where the edge crosses. [`Side::contains`] decides.
    #[inline(always)]
    pub fn narrow(&self, columns: Range<i32>, offset: f64, y: f64) -> Range<i32> {
        let Range { start, end } = columns;
        let inside = |column: i32| self.contains(f64::from(column) * SUBPIXELS + offset, y);
        if start >= end || self.edge.a == 0.0 {
            return if inside(start) { columns } else { start..start };
        }
        let rising = self.edge.a > 0.0;
        let mut crossing = ((self.edge.at(offset, y) * self.run + 1.0) as i32).clamp(start, end);
        while crossing > start && inside(crossing - 1) == rising {
            crossing -= 1;
        }
        while crossing < end && inside(crossing) != rising {
            crossing += 1;
        }
        if rising { crossing..end } else { start..crossing }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::pipeline::testing::seeded;

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn a_span_holds_exactly_the_samples_that_are_inside(
            ends in [[-40..200, -40..200], [-40..200, -40..200]],
            row in 0..12,
            ties in prop::sample::select(&[Ties::TopLeft, Ties::TopRight]),
        ) {
            let [from, to] = ends.map(|point| point.map(|at: i32| f64::from(at & !3)));
            let side = Side::new(Edge::through(from, to), ties);
            let y = f64::from(row) * SUBPIXELS + CENTRE;
            let inside = (0..12).filter(|&x| side.contains(f64::from(x) * SUBPIXELS + CENTRE, y));
            prop_assert!(side.narrow(0..12, CENTRE, y).eq(inside));
        }
    }
}
