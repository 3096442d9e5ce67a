//! The faces of a cube map, as the sampler sees them.

/// A cube map's face, in the order that they are stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Face {
    #[default]
    PositiveX,
    NegativeX,
    PositiveY,
    NegativeY,
    PositiveZ,
    NegativeZ,
}

impl Face {
    /// The face's normal, and the directions in which s and t grow. Documented (OpenGL).
    fn frame(self) -> [[f64; 3]; 3] {
        const X: [f64; 3] = [1.0, 0.0, 0.0];
        const Y: [f64; 3] = [0.0, 1.0, 0.0];
        const Z: [f64; 3] = [0.0, 0.0, 1.0];
        let minus = |axis: [f64; 3]| axis.map(|component| -component);
        match self {
            Self::PositiveX => [X, minus(Z), minus(Y)],
            Self::NegativeX => [minus(X), Z, minus(Y)],
            Self::PositiveY => [Y, X, Z],
            Self::NegativeY => [minus(Y), X, minus(Z)],
            Self::PositiveZ => [Z, X, minus(Y)],
            Self::NegativeZ => [minus(Z), minus(X), minus(Y)],
        }
    }

    /// Swings a position on this face about the shared edge, into the plane of `other`.
    ///
    /// Measured (Texture_border), but not quite right:
    /// one frame that the rule was not fitted on misses 47 pixels.
    pub fn unfold(self, [s, t]: [f64; 2], other: Self) -> [f64; 2] {
        if self == other {
            return [s, t];
        }
        let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
        let ([normal, right, down], [other_normal, other_right, other_down]) = (self.frame(), other.frame());
        let point = [0, 1, 2].map(|i| normal[i] + (2.0 * s - 1.0) * right[i] + (2.0 * t - 1.0) * down[i]);
        let past_edge = 1.0 - dot(point, other_normal);
        [other_right, other_down].map(|axis| 0.5 + (dot(point, axis) + past_edge * dot(normal, axis)) / 2.0)
    }
}
