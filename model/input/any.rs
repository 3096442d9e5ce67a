//! One way in for captures, scenes and bare shaders.

use std::path::{Path, PathBuf};

use super::files::has_extension;
use super::lines::Lines;
use super::scene::Scene;
use super::{Error, Expectation, Options, Record, capture};
use crate::{Gpu, Image, Profile};

/// What an [`Input`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Register writes and draws, as JSON Lines.
    Capture,
    /// Direct3D 8 state, as TOML.
    Scene,
    /// A pixel shader alone, as text or bytecode.
    Shader,
}

impl Kind {
    /// Goes by the file's name, or by its first lines if the name does not tell.
    fn of(path: &Path) -> Result<Self, Error> {
        const LINES_TRIED: usize = 200;
        let named = |extensions: &[&str]| extensions.iter().any(|extension| has_extension(path, extension));
        if named(&["jsonl", "ndjson", "json", "gz"]) {
            return Ok(Self::Capture);
        }
        if named(&["toml"]) {
            return Ok(Self::Scene);
        }
        if named(&["psh", "ps", "pso", "xpu"]) {
            return Ok(Self::Shader);
        }
        let mut lines = Lines::open(path)?;
        for _ in 0..LINES_TRIED {
            match lines.next_line()?.map(str::trim) {
                Some(line) if line.is_empty() || line.starts_with('#') => {}
                Some(line) => return Ok(Self::starting_with(line)),
                None => break,
            }
        }
        Ok(Self::Shader)
    }

    fn starting_with(line: &str) -> Self {
        let is_key = |key: &str| key.trim_end().chars().all(|c| c.is_ascii_alphabetic() || c == '_');
        match line.strip_prefix('{') {
            Some(rest) if rest.trim_start().starts_with('"') => Self::Capture,
            _ if line.starts_with('[') || line.split_once('=').is_some_and(|(key, _)| is_key(key)) => {
                Self::Scene
            }
            _ => Self::Shader,
        }
    }
}

/// A capture, a scene or a bare shader, which can be replayed any number of times.
#[derive(Debug)]
pub struct Input {
    path: PathBuf,
    kind: Kind,
    profile: Profile,
    warnings: Vec<String>,
    scene: Option<Scene>,
}

impl Input {
    /// Opens a file of any of the three kinds. A capture's records are not read until it is replayed.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let path = path.as_ref().to_owned();
        let kind = Kind::of(&path)?;
        if kind == Kind::Capture {
            let profile = options.gpu.unwrap_or(capture::Reader::open(&path)?.profile());
            let unused = !options.textures.is_empty() || !options.defines.is_empty();
            let warning = "a capture holds its own textures and no shader text: those given are not used";
            let warnings = unused.then(|| warning.to_owned()).into_iter().collect();
            return Ok(Self { path, kind, profile, warnings, scene: None });
        }
        let scene =
            if kind == Kind::Scene { Scene::open(&path, options) } else { Scene::of_shader(&path, options) }?;
        Ok(Self {
            path,
            kind,
            profile: scene.profile(),
            warnings: scene.warnings().to_vec(),
            scene: Some(scene),
        })
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What the file is.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The scene, unless the file is a capture. A bare shader has a built-in one.
    pub fn scene(&self) -> Option<&Scene> {
        self.scene.as_ref()
    }

    /// The GPU to replay on.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// What the user should know about the file. The GPU has warnings of its own.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The records from the start. A scene's or a shader's end with one expectation, of its target.
    pub fn records(&self) -> Result<Box<dyn Iterator<Item = Result<Record, Error>> + Send + '_>, Error> {
        Ok(match &self.scene {
            Some(scene) => Box::new(scene.records().map(Ok)),
            None => Box::new(capture::Reader::open(&self.path)?),
        })
    }

    /// Every expectation, in order, found without drawing.
    pub fn expectations(&self) -> Result<Vec<Expectation>, Error> {
        let expectation = |record| match record {
            Ok(Record::Command(_)) => None,
            Ok(Record::Expect(expectation)) => Some(Ok(expectation)),
            Err(error) => Some(Err(error)),
        };
        self.records()?.filter_map(expectation).collect()
    }

    /// Sends every command to `gpu`, and hands `picture` what memory holds at each expectation.
    pub fn replay(
        &self,
        gpu: &mut Gpu,
        mut picture: impl FnMut(&Expectation, Image) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let refused = |error| Error::new(&self.path, error);
        self.records()?.try_for_each(|record| match record? {
            Record::Command(command) => gpu.execute(&command).map_err(refused),
            Record::Expect(expectation) => {
                picture(&expectation, gpu.read(&expectation.view).map_err(refused)?)
            }
        })
    }
}
