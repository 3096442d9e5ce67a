//! Snapping.

use super::Tuned;
use super::table::switches;
use crate::pipeline::figure::SUBPIXELS;
use crate::pipeline::setup::Snapper;

/// How a position or a size is put on its grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    TowardZero,
    Down,
    Nearest,
}

impl Rounding {
    fn apply(self, value: f64) -> f64 {
        match self {
            Self::TowardZero => value.trunc(),
            Self::Down => value.floor(),
            Self::Nearest => (value + 0.5).floor(),
        }
    }
}

switches! {
    snapping, Snapping;

    /// The precision of vertex positions.
    "snapping" ideal: bool => {
        "silicon" = false, Measured, "the chip's grid";
        "ideal" = true, Ideal common, "positions as they are given";
    }
    /// What is added to each vertex's x and y, in pixels.
    "pixel-offset" offset: f64 => {
        "0" = 0.0, Measured, "pixel centres lie at halves";
        "0.5" = 0.5, Refuted, "a correction for Direct3D's pixel centres is made twice";
        "-0.5" = -0.5, Refuted, "that correction is missing";
    }
    /// The fraction bits of a vertex's x and y.
    "snap-bits" bits: u8, any 0..=12 => {
        "4" = 4, Measured, "sixteenths of a pixel";
        "3" = 3, Refuted, "eighths";
        "5" = 5, Refuted, "thirty-seconds";
        "8" = 8, Refuted common, "a modern GPU's grid";
    }
    /// How a vertex is put on the grid.
    "snap-rounding" rounding: Rounding => {
        "toward-zero" = Rounding::TowardZero, Measured, "cut";
        "down" = Rounding::Down, Refuted, "differs left of and above the surface";
        "nearest" = Rounding::Nearest, Refuted common, "halves up";
    }
    /// How a vertex's point size becomes eighths of a pixel.
    "point-size-rounding" point_size: Rounding => {
        "cut" = Rounding::TowardZero, Assumed, "toward zero";
        "nearest" = Rounding::Nearest, Open, "halves up";
    }
}

impl Snapper for Tuned<'_> {
    fn snap(self, pixels: f32) -> f64 {
        let rules = &self.0.snapping;
        let (pixels, grid) = (f64::from(pixels) + rules.offset, f64::from(1 << rules.bits));
        SUBPIXELS * if rules.ideal { pixels } else { rules.rounding.apply(pixels * grid) / grid }
    }

    fn point_size(self, pixels: f32) -> f32 {
        (self.0.snapping.point_size.apply(8.0 * f64::from(pixels)) / 8.0) as f32
    }
}
