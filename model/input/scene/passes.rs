//! A document with its shaders and textures loaded: all that a Direct3D program would hand to the device.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::d3d::MipFilter;
use super::document::{DeviceState, Document, Draw, Placed, ShaderSource, Target};
use super::geometry::Geometry;
use super::texture::{Texture, TextureSource};
use super::{Fault, Origin, fixed_function};
use crate::input::{Error, Options, shader};
use crate::memory::MEMORY_SIZE;
use crate::shader::{Role, Shader, Version};
use crate::state::{Profile, SAMPLERS};

pub(super) struct Passes {
    pub gpu: Option<Profile>,
    pub target: Target,
    /// Each texture once, however many draws use it.
    pub textures: Vec<Texture>,
    pub draws: Vec<Pass>,
    pub warnings: Vec<Fault>,
}

/// One `[[draw]]` table.
pub(super) struct Pass {
    pub offset: Option<usize>,
    pub state: DeviceState,
    pub geometry: Geometry,
    /// The scene's own, or the one that stands for its fixed-function stages.
    pub shader: Arc<Shader>,
    /// For each stage that is sampled and has a texture, an index into [`Passes::textures`].
    pub textures: [Option<usize>; SAMPLERS],
}

impl Pass {
    pub fn is_fixed_function(&self) -> bool {
        self.state.shader.is_none()
    }

    /// The stage whose bump states shift the lookup of `stage`.
    ///
    /// Documented: fixed function keeps them with the bump map, and a shader with the stage that is sampled.
    pub fn bump_owner(&self, stage: usize) -> usize {
        if self.is_fixed_function() { stage.saturating_sub(1) } else { stage }
    }

    /// Catches a matrix that was left behind when a program moved between fixed function and a shader.
    fn misplaced_bump_matrix(&self) -> Option<Fault> {
        let is_set = |stage: usize| self.state.stages[stage].states.bump_matrix() != [0.0; 4];
        let is_bumped =
            |&stage: &usize| self.shader.usage(stage).is_some_and(|it| it.role == Role::Perturbed);
        let owners = || (0..SAMPLERS).filter(is_bumped).map(|stage| self.bump_owner(stage));
        let unset =
            owners().find(|&owner| !is_set(owner)).filter(|_| self.shader.version() != Version::Ps14)?;
        let stray = (0..SAMPLERS).find(|&stage| is_set(stage) && !owners().any(|owner| owner == stage))?;
        Some(self.fault(format!(
            "stage {unset}'s bump matrix is zero, and stage {stray}'s is not used: a shader takes it from the \
             stage that is sampled, and fixed function from the bump map's"
        )))
    }

    pub fn fault(&self, message: impl ToString) -> Fault {
        Fault { offset: self.offset, message: message.to_string() }
    }
}

impl Passes {
    pub fn load(document: Document, origin: &Origin, options: &Options) -> Result<Self, Error> {
        let passes = Self {
            gpu: document.gpu,
            target: document.target,
            textures: Vec::new(),
            draws: Vec::new(),
            warnings: Vec::new(),
        };
        let mut loader =
            Loader { origin, options, shaders: HashMap::new(), textures: HashMap::new(), bytes: 0, passes };
        document.draws.into_iter().try_for_each(|draw| loader.add(draw))?;
        let mut passes = loader.passes;
        for (stage, path) in &options.textures {
            if !passes.draws.iter().any(|pass| pass.textures.get(*stage).is_some_and(Option::is_some)) {
                let message = format!("nothing samples stage {stage}, so {} is not used", path.display());
                passes.warnings.push(Fault { offset: None, message });
            }
        }
        Ok(passes)
    }

    pub fn needs_depth_buffer(&self) -> bool {
        self.draws.iter().any(|pass| pass.state.render.needs_depth_buffer())
    }
}

struct Loader<'a> {
    origin: &'a Origin<'a>,
    options: &'a Options,
    /// By file, or for a `source` by its offset, since its line numbers are the scene's.
    shaders: HashMap<(Option<PathBuf>, Option<usize>), Arc<Shader>>,
    /// By source, and by whether the stage filters between levels.
    textures: HashMap<(Arc<TextureSource>, bool), usize>,
    /// The size of all textures so far.
    bytes: usize,
    passes: Passes,
}

impl Loader<'_> {
    fn add(&mut self, Draw { offset, mut state, geometry }: Draw) -> Result<(), Error> {
        for (stage, path) in self.options.textures.iter().filter(|(stage, _)| *stage < SAMPLERS) {
            state.stages[*stage].texture = Some(Placed::nowhere(TextureSource::file(path.clone())));
        }
        let shader = match &state.shader {
            Some(source) => self.shader(source)?,
            None => fixed_function::shader(&state)
                .map(Arc::new)
                .map_err(|message| self.origin.error(Fault { offset, message }))?,
        };
        let mut pass = Pass { offset, state, geometry, shader, textures: [None; SAMPLERS] };
        for (index, stage) in pass.state.stages.iter().enumerate().take(SAMPLERS) {
            match (pass.shader.usage(index).is_some(), &stage.texture) {
                // Fixed function asks whether a stage has a texture even when it does not sample it.
                (is_sampled, Some(source)) if is_sampled || pass.is_fixed_function() => {
                    pass.textures[index] = Some(self.texture(source, stage.states.mipfilter != MipFilter::None)?);
                }
                (true, None) => self.passes.warnings.push(pass.fault(format!(
                    "stage {index} has no texture, so it samples as (0, 0, 0, 1): set `texture` in [stage.{index}]"
                ))),
                _ => {}
            }
        }
        self.passes.warnings.extend(pass.misplaced_bump_matrix());
        self.passes.draws.push(pass);
        Ok(())
    }

    fn shader(&mut self, source: &Placed<ShaderSource>) -> Result<Arc<Shader>, Error> {
        let key = match &*source.value {
            ShaderSource::File(path) => (Some(path.clone()), None),
            ShaderSource::Text(_) => (None, source.offset),
        };
        if let Some(shader) = self.shaders.get(&key) {
            return Ok(shader.clone());
        }
        let shader = match (&*source.value, source.offset) {
            // A missing file is the scene's fault, and what is in the file is its own.
            (ShaderSource::File(path), Some(_)) if !path.exists() => {
                let message = format!("there is no file {}", path.display());
                return Err(self.origin.error(Fault { offset: source.offset, message }));
            }
            (ShaderSource::File(path), _) => shader::open(path, self.options)?,
            (ShaderSource::Text(text), offset) => {
                let offset = offset.unwrap_or(0);
                // TOML drops a newline that follows the opening quotes.
                let opening = self.origin.text[offset..].lines().next().unwrap_or_default();
                let first_line = self.origin.line(offset) + usize::from(matches!(opening, "'''" | r#"""""#));
                shader::from_source(text, self.origin.path, first_line as u32, self.options)?
            }
        };
        Ok(self.shaders.entry(key).or_insert(Arc::new(shader)).clone())
    }

    fn texture(&mut self, source: &Placed<TextureSource>, mip_filtered: bool) -> Result<usize, Error> {
        let key = (source.value.clone(), mip_filtered);
        if let Some(&index) = self.textures.get(&key) {
            return Ok(index);
        }
        let refused = |message| self.origin.error(Fault { offset: source.offset, message });
        let texture = source.value.load(mip_filtered).map_err(refused)?;
        self.bytes += texture.extent.bytes(texture.format);
        if self.bytes > MEMORY_SIZE as usize {
            return Err(refused(
                "the scene's textures exceed the 64 MiB of memory: use fewer, or smaller".into(),
            ));
        }
        self.textures.insert(key, self.passes.textures.len());
        self.passes.textures.push(texture);
        Ok(self.passes.textures.len() - 1)
    }
}
