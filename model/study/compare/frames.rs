//! Finding and reading the picture that the model's is held against.

use std::path::{Path, PathBuf};

use super::difference::{Pair, Scale};
use crate::Image;
use crate::input::{Error, Expectation, Picture, locate};

/// A picture from hardware, an emulator or a screenshot.
pub(super) struct Frame {
    pub path: PathBuf,
    picture: Picture,
}

impl Frame {
    /// Reads a frame, which must be the size of the expectation's view.
    pub fn read(path: PathBuf, expectation: &Expectation) -> Result<Self, Error> {
        let picture = Picture::read(&path)?;
        let (width, height) = (picture.image.width(), picture.image.height());
        let (our_width, our_height) = (u32::from(expectation.view.width), u32::from(expectation.view.height));
        if (width, height) == (our_width, our_height) {
            return Ok(Self { path, picture });
        }
        let message = format_args!(
            "the image is {width}x{height} but the surface is {our_width}x{our_height}: \
             save the frame at its native size, without scaling or borders"
        );
        Err(Error::new(path, message))
    }

    pub fn image(&self) -> &Image {
        &self.picture.image
    }

    pub fn has_alpha(&self) -> bool {
        self.picture.has_alpha
    }

    pub fn beside<'a>(&'a self, ours: &'a Image, expectation: &Expectation, with_alpha: bool) -> Pair<'a> {
        let scale = Scale::new(expectation.view.format, with_alpha);
        Pair { ours, theirs: self.image(), area: expectation.area(), scale }
    }
}

/// The first of `names` that is a file in `folder`, or in its `results` folder, where the published
/// collection of frames keeps them.
pub(super) fn find_frame(folder: &Path, names: &[&str]) -> Option<PathBuf> {
    let folders = [folder.to_owned(), folder.join("results")];
    let mut candidates = names.iter().flat_map(|name| folders.iter().map(|folder| locate(folder, name)));
    candidates.find(|path| path.is_file())
}
