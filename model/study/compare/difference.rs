//! How far apart two pictures are.

use serde::Serialize;

use crate::input::Region;
use crate::{Image, ViewFormat};

/// One pixel as each side has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PixelPair {
    /// The column.
    pub x: u32,
    /// The row.
    pub y: u32,
    /// The model's R, G, B and A.
    pub ours: [u8; 4],
    /// The other picture's R, G, B and A.
    pub theirs: [u8; 4],
}

/// The pixels in which two pictures differ.
///
/// A *step* is one unit of a channel as it is stored: 1/255, or 1/31 for a five-bit channel.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// Pixels that differ at all.
    pub pixels: u64,
    /// The most steps by which any channel differs.
    pub largest: u8,
    /// The first pixel that differs, in reading order.
    pub first: PixelPair,
    /// The first pixel that differs by `largest`.
    pub worst: PixelPair,
}

/// Which bits of R, G, B and A count.
#[derive(Clone, Copy, Debug)]
pub(in crate::study) struct Scale(pub [u8; 4]);

impl Scale {
    pub fn new(format: ViewFormat, with_alpha: bool) -> Self {
        let [r, g, b, a] = format.significant_bits();
        Self([r, g, b, if with_alpha { a } else { 0 }])
    }

    fn differ(self, a: [u8; 4], b: [u8; 4]) -> bool {
        (u32::from_ne_bytes(a) ^ u32::from_ne_bytes(b)) & u32::from_ne_bytes(self.0) != 0
    }

    /// The distance in each channel.
    pub fn steps(self, a: [u8; 4], b: [u8; 4]) -> [u8; 4] {
        std::array::from_fn(|channel| {
            let bits = self.0[channel];
            (a[channel] & bits).abs_diff(b[channel] & bits).unbounded_shr(bits.trailing_zeros())
        })
    }

    /// The distance in the channel that is furthest out.
    pub fn distance(self, a: [u8; 4], b: [u8; 4]) -> u8 {
        self.steps(a, b).into_iter().fold(0, u8::max)
    }
}

/// Two pictures, and the pixels and bits of them that count. Both must contain `area`.
#[derive(Clone, Copy)]
pub(in crate::study) struct Pair<'a> {
    pub ours: &'a Image,
    pub theirs: &'a Image,
    pub area: Region,
    pub scale: Scale,
}

impl Pair<'_> {
    /// The pixels that differ, in reading order.
    pub fn differing(self) -> impl Iterator<Item = PixelPair> {
        let Region { x: left, y: top, .. } = self.area;
        (top..)
            .zip(self.area.rows(self.ours).zip(self.area.rows(self.theirs)))
            .filter(|(_, (ours, theirs))| ours != theirs)
            .flat_map(move |(y, (ours, theirs))| {
                (left..).zip(ours.iter().zip(theirs)).map(move |(x, (&ours, &theirs))| PixelPair {
                    x,
                    y,
                    ours,
                    theirs,
                })
            })
            .filter(move |pixel| self.scale.differ(pixel.ours, pixel.theirs))
    }

    pub fn difference(self) -> Option<Difference> {
        let mut differing = self.differing().peekable();
        let first = *differing.peek()?;
        let mut difference = Difference { pixels: 0, largest: 0, first, worst: first };
        for pixel in differing {
            let distance = self.scale.distance(pixel.ours, pixel.theirs);
            difference.pixels += 1;
            if distance > difference.largest {
                (difference.largest, difference.worst) = (distance, pixel);
            }
        }
        Some(difference)
    }
}
