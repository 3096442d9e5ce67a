//! Which rival a frame shows.

use std::path::Path;

use serde::Serialize;

use super::Experiment;
use crate::input::{Error, Region};
use crate::study::compare::{Pair, Scale};
use crate::study::precision::{Setting, Tuning};
use crate::{Image, ViewFormat};

/// A frame may be wrong in one in this many of the pixels that part the two closest rivals, and still show one.
const MARGIN: usize = 50;

/// How near a frame is to what one rival draws. Alpha does not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// `None` is the model as it is, in an experiment that has no rivals.
    pub rival: Option<Setting>,
    /// The pixels that differ.
    pub wrong: usize,
}

/// A frame held against every rival.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Recognition {
    /// Each rival, the nearest first.
    pub fits: Vec<Fit>,
    /// How many pixels may be wrong in a rival that is shown. It is too few for two to be.
    pub allowed: usize,
}

impl Recognition {
    /// The rival that the frame shows, unless none fits.
    pub fn shown(&self) -> Option<Fit> {
        self.fits.first().copied().filter(|fit| fit.wrong <= self.allowed)
    }
}

impl Experiment {
    /// Holds `frame` against what each rival draws. It must be of the scene's size.
    pub fn recognise(self, frame: &Image) -> Result<Recognition, Error> {
        self.recognise_file(frame, self.file("tga").as_ref())
    }

    pub(super) fn recognise_file(self, frame: &Image, path: &Path) -> Result<Recognition, Error> {
        let (own, format) = self.draw_target(&Tuning::default())?;
        let size = |image: &Image| format!("{}x{}", image.width(), image.height());
        if size(frame) != size(&own) {
            let message = format!("the frame is {}, but the experiment draws {}", size(frame), size(&own));
            return Err(Error::new(path, message));
        }
        let rivals = self.rivals();
        let mut drawn = vec![(rivals.first().copied(), own)];
        for &rival in rivals.iter().skip(1) {
            drawn.push((Some(rival), self.draw(&rival.into())?));
        }
        let pairs = drawn.iter().enumerate().flat_map(|(n, a)| drawn[..n].iter().map(move |b| (a, b)));
        let closest = pairs.map(|(a, b)| differing(&a.1, &b.1, format)).min().unwrap_or(0);
        let fit = |(rival, image): &(_, Image)| Fit { rival: *rival, wrong: differing(image, frame, format) };
        let mut fits: Vec<_> = drawn.iter().map(fit).collect();
        fits.sort_by_key(|fit| fit.wrong);
        Ok(Recognition { fits, allowed: closest / MARGIN })
    }
}

fn differing(ours: &Image, theirs: &Image, format: ViewFormat) -> usize {
    let area = Region::new(0, 0, ours.width(), ours.height());
    Pair { ours, theirs, area, scale: Scale::new(format, false) }.differing().count()
}
