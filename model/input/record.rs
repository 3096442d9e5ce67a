//! What a replay is made of.

use std::fmt;

use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};

use crate::{Command, Image, SurfaceView};

/// One step of a replay.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Record {
    /// Something for the GPU to do.
    Command(Command),
    /// A point at which a picture is taken.
    Expect(Expectation),
}

/// A picture to take of memory, and what the hardware had there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expectation {
    /// Where the picture is.
    pub view: SurfaceView,
    /// The part that counts, in the view and in the hardware's frame alike. `None` means all of it.
    pub region: Option<Region>,
    /// What is known of the hardware's frame.
    pub evidence: Evidence,
}

/// What is known of a frame that hardware drew.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    /// Nothing, as with a scene's target.
    None,
    /// The frame is in the image file of this name, relative to the capture.
    Image(String),
    /// The frame is published elsewhere.
    Digest {
        /// What [`Expectation::digest`] gives for the frame.
        sha256: Digest,
        /// The frame's path within its collection.
        frame: String,
    },
}

impl Expectation {
    /// An expectation of the whole of `view`.
    pub fn new(view: SurfaceView, evidence: Evidence) -> Self {
        Self { view, region: None, evidence }
    }

    /// Narrows the expectation to `region`.
    #[must_use]
    pub fn within(self, region: Region) -> Self {
        Self { region: Some(region), ..self }
    }

    /// The picture's file name: the image's, the last part of the frame's, or else `frame.png`.
    pub fn name(&self) -> &str {
        match &self.evidence {
            Evidence::None => "frame.png",
            Evidence::Image(name) => name,
            Evidence::Digest { frame, .. } => frame.rsplit(['/', '\\']).next().unwrap_or(frame),
        }
    }

    /// The pixels that count.
    pub fn area(&self) -> Region {
        self.region.unwrap_or(Region::new(0, 0, self.view.width.into(), self.view.height.into()))
    }

    /// The SHA-256 of the pixels of `frame` that count: R, G, B and A bytes, row by row, with the bits that
    /// the view's format lacks cleared.
    pub fn digest(&self, frame: &Image) -> Digest {
        let significant = self.view.format.significant_bits();
        let mut hasher = Sha256::new();
        for pixel in self.area().rows(frame).flatten() {
            hasher.update([0, 1, 2, 3].map(|channel| pixel[channel] & significant[channel]));
        }
        Digest(hasher.finalize().into())
    }
}

/// A rectangle of pixels. Files write it as `[x, y, width, height]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "[u32; 4]", into = "[u32; 4]")]
pub struct Region {
    /// The left column.
    pub x: u32,
    /// The top row.
    pub y: u32,
    /// Columns.
    pub width: u32,
    /// Rows.
    pub height: u32,
}

impl Region {
    /// The `width` by `height` pixels whose top left one is (x, y).
    pub const fn new(x: u32, y: u32, width: u32, height: u32) -> Self {
        Self { x, y, width, height }
    }

    /// How many pixels it has.
    pub(crate) fn pixels(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    /// Whether the region has pixels, all of them in a picture of this size.
    pub(crate) fn fits(self, width: u32, height: u32) -> bool {
        let fits = |start: u32, length, side| length > 0 && start.saturating_add(length) <= side;
        fits(self.x, self.width, width) && fits(self.y, self.height, height)
    }

    /// The rows of `image` that are in the region, each cut to it.
    pub(crate) fn rows(self, image: &Image) -> impl Iterator<Item = &[[u8; 4]]> {
        let [left, right] =
            [self.x, self.x.saturating_add(self.width)].map(|x| x.min(image.width()) as usize);
        let rows = image.pixels().chunks(image.width().max(1) as usize);
        rows.skip(self.y as usize).take(self.height as usize).map(move |row| &row[left..right])
    }
}

impl From<[u32; 4]> for Region {
    fn from([x, y, width, height]: [u32; 4]) -> Self {
        Self { x, y, width, height }
    }
}

impl From<Region> for [u32; 4] {
    fn from(region: Region) -> Self {
        [region.x, region.y, region.width, region.height]
    }
}

/// A SHA-256 digest. It prints as 64 hex digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digest(pub [u8; 32]);

impl Digest {
    pub(super) fn from_hex(text: &str) -> Option<Self> {
        let digit = |byte: u8| char::from(byte).to_digit(16);
        let (pairs, []) = text.as_bytes().as_chunks() else { return None };
        let bytes = pairs.iter().map(|&[high, low]| Some((digit(high)? << 4 | digit(low)?) as u8));
        bytes.collect::<Option<Vec<u8>>>()?.try_into().ok().map(Self)
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}
