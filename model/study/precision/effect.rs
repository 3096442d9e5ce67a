//! How far one picture is from the ideal one.

use std::ops::RangeInclusive;

use serde::Serialize;

use crate::Image;
use crate::study::compare::Pair;

/// The errors in one picture. A pixel's error is that of its furthest channel, in steps of the stored format.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Effect {
    /// How many pixels differ from the ideal picture.
    pub changed: u64,
    /// The largest error.
    pub largest: u8,
    /// The mean error over all pixels, changed or not.
    pub mean: f64,
    /// How many pixels have each error, from 0 to the largest.
    pub histogram: Vec<u64>,
    /// The first pixel that has the largest error, if any is changed.
    pub worst: Option<WorstPixel>,
    /// The ideal picture in dark grey, with each changed pixel in the colour of its [band](Effect::BANDS).
    #[serde(skip)]
    pub heat_map: Image,
}

/// The pixel that a unit changes most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct WorstPixel {
    /// The column.
    pub x: u32,
    /// The row.
    pub y: u32,
    /// R, G, B and A with every unit ideal.
    pub ideal: [u8; 4],
    /// R, G, B and A at hardware precision.
    pub drawn: [u8; 4],
}

impl Effect {
    /// Ranges of error, each with its R, G and B in a heat map: blue, green, yellow, orange, red and white.
    pub const BANDS: &[(RangeInclusive<u8>, [u8; 3])] = &[
        (1..=1, [48, 96, 240]),
        (2..=2, [32, 200, 144]),
        (3..=4, [240, 224, 48]),
        (5..=8, [255, 144, 32]),
        (9..=32, [240, 40, 56]),
        (33..=255, [255, 255, 255]),
    ];

    /// `pair.theirs` is the ideal picture.
    pub(super) fn new(pair: Pair) -> Self {
        let (ideal, pixels) = (pair.theirs, pair.area.pixels());
        let dark_grey = |&[r, g, b, _]: &[u8; 4]| {
            let grey = ((u16::from(r) + 2 * u16::from(g) + u16::from(b)) / 16) as u8;
            [grey, grey, grey, 255]
        };
        let mut heat: Vec<_> = ideal.pixels().iter().map(dark_grey).collect();
        let (mut histogram, mut worst) = (vec![pixels], None);
        for pixel in pair.differing() {
            let error = pair.scale.distance(pixel.ours, pixel.theirs);
            if usize::from(error) >= histogram.len() {
                histogram.resize(usize::from(error) + 1, 0);
                worst = Some(WorstPixel { x: pixel.x, y: pixel.y, ideal: pixel.theirs, drawn: pixel.ours });
            }
            histogram[0] -= 1;
            histogram[usize::from(error)] += 1;
            if let Some((_, [r, g, b])) = Self::BANDS.iter().find(|(band, _)| band.contains(&error)) {
                heat[(pixel.y * ideal.width() + pixel.x) as usize] = [*r, *g, *b, 255];
            }
        }
        let total: u64 = (0..).zip(&histogram).map(|(error, count)| error * count).sum();
        Self {
            changed: pixels - histogram[0],
            largest: (histogram.len() - 1) as u8,
            mean: total as f64 / pixels.max(1) as f64,
            histogram,
            worst,
            heat_map: Image::from_fn(ideal.width(), ideal.height(), |x, y| {
                heat[(y * ideal.width() + x) as usize]
            }),
        }
    }

    /// How many pixels have an error in `band`.
    pub fn count(&self, band: &RangeInclusive<u8>) -> u64 {
        band.clone().filter_map(|error| self.histogram.get(usize::from(error))).sum()
    }
}
