//! Finding and reading the picture that the model's is held against.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::Settings;
use super::difference::{Pair, Scale};
use crate::Image;
use crate::input::{Error, Evidence, Expectation, Input, Picture, folder_of, locate, quoted};

/// A picture from hardware, an emulator or a screenshot.
pub(super) struct Frame {
    path: PathBuf,
    picture: Picture,
}

impl Frame {
    /// Reads a frame, which must be the size of the expectation's view.
    fn read(path: PathBuf, expectation: &Expectation) -> Result<Self, Error> {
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

    fn image(&self) -> &Image {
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

/// Where one input's frames are to be had.
pub(super) struct Frames<'a> {
    pub input: &'a Input,
    pub suite: String,
    pub settings: &'a Settings,
}

impl Frames<'_> {
    /// A scene's picture is named after the scene.
    pub fn name(&self, expectation: &Expectation) -> String {
        match expectation.evidence {
            Evidence::None => format!("{}.png", self.input.path().file_stem().unwrap_or_default().display()),
            _ => expectation.name().to_owned(),
        }
    }

    /// The picture to hold ours against. `None` means that a digest must do.
    pub fn find(
        &self,
        expectation: &Expectation,
        warnings: &mut BTreeSet<String>,
    ) -> Result<Option<Frame>, Error> {
        let path = match (&self.settings.against, &expectation.evidence) {
            (Some(folder), _) if folder.is_dir() => self.in_folder(folder, expectation)?,
            (Some(image), _) => image.clone(),
            (None, Evidence::Image(name)) => locate(folder_of(self.input.path()), name),
            (None, Evidence::Digest { frame, .. }) => return self.published(frame, expectation, warnings),
            (None, Evidence::None) => {
                let message = "a scene or shader has no image of its own: name one with --against";
                return Err(Error::new(self.input.path(), message));
            }
        };
        Frame::read(path, expectation).map(Some)
    }

    fn in_folder(&self, folder: &Path, expectation: &Expectation) -> Result<PathBuf, Error> {
        let name = self.name(expectation);
        let in_suite = match &expectation.evidence {
            Evidence::Digest { frame, .. } => frame.clone(),
            _ => format!("{}/{name}", self.suite),
        };
        let as_saved = |name: &str| {
            ["png", "bmp", "tga"]
                .map(|kind| Path::new(name).with_extension(kind).to_string_lossy().into_owned())
        };
        let names = [as_saved(&in_suite), as_saved(&name)].concat();
        find_frame(folder, &names.iter().map(String::as_str).collect::<Vec<_>>()).ok_or_else(|| {
            Error::new(folder, format_args!("there is no {} or {} here", quoted(&in_suite), quoted(&name)))
        })
    }

    /// The frame behind a digest, if the user has it and it is the very same.
    fn published(
        &self,
        name: &str,
        expectation: &Expectation,
        warnings: &mut BTreeSet<String>,
    ) -> Result<Option<Frame>, Error> {
        let Some(folder) = &self.settings.frames else { return Ok(None) };
        let frame = find_frame(folder, &[name]).map(|path| Frame::read(path, expectation)).transpose()?;
        let is_same = |frame: &Frame| matches!(expectation.evidence, Evidence::Digest { sha256, .. } if sha256 == expectation.digest(frame.image()));
        let warning = match frame {
            Some(frame) if is_same(&frame) => return Ok(Some(frame)),
            Some(frame) => {
                format!("{} is not the frame that the digest was taken from", frame.path.display())
            }
            None => format!("there is no {} in {}", quoted(name), folder.display()),
        };
        warnings.insert(format!("{warning}, so only the digest is compared"));
        Ok(None)
    }
}

/// The first of `names` that is a file in `folder`, or in its `results` folder, where the published
/// collection of frames keeps them.
fn find_frame(folder: &Path, names: &[&str]) -> Option<PathBuf> {
    let folders = [folder.to_owned(), folder.join("results")];
    let mut candidates = names.iter().flat_map(|name| folders.iter().map(|folder| locate(folder, name)));
    candidates.find(|path| path.is_file())
}
