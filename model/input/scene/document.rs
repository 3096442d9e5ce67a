//! A scene's text, read into the device's state at each draw. No other file is opened here.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Fault;
use super::d3d::{Colour, DepthFormat, TargetFormat};
use super::geometry::Geometry;
use super::lenient;
use super::states::{RenderStates, StageStates};
use super::syntax::Node;
use super::texture::TextureSource;
use crate::input::limits::SURFACE_SIDE;
use crate::input::locate;
use crate::state::{Profile, SAMPLERS};
use crate::text::too_new;

/// The newest version of the format.
const VERSION: u32 = 1;
/// The most draws in a scene, and the most vertices in all of them, counting each repeat.
const MAX_DRAWS: usize = 16_384;
const MAX_VERTICES: usize = 1 << 20;

/// Fixed-function stages. Only the first [`SAMPLERS`] can have a texture.
const BLEND_STAGES: usize = 8;
/// Constant registers: eight on a PC, sixteen on the Xbox.
const CONSTANTS: usize = 16;

/// A value, and where the scene's text gives it. What the command line gives has no place.
#[derive(Clone, Debug)]
pub(super) struct Placed<T> {
    /// Shared by every draw that inherits it.
    pub value: Arc<T>,
    pub offset: Option<usize>,
}

impl<T> Placed<T> {
    pub fn nowhere(value: T) -> Self {
        Self { value: Arc::new(value), offset: None }
    }

    fn at(node: &Node, value: T) -> Option<Self> {
        Some(Self { value: Arc::new(value), offset: Some(node.offset()) })
    }
}

#[derive(Clone, Debug)]
pub(super) enum ShaderSource {
    File(PathBuf),
    Text(String),
}

#[derive(Clone, Debug)]
pub(super) struct Document {
    pub gpu: Option<Profile>,
    pub target: Target,
    pub draws: Vec<Draw>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    pub size: [u32; 2],
    pub format: TargetFormat,
    pub depth: DepthFormat,
    /// Without a clear, the target holds the zeroes that memory starts with.
    pub clear: Option<Colour>,
    pub clear_z: f32,
    pub clear_stencil: u8,
}

#[derive(Clone, Debug)]
pub(super) struct Draw {
    /// Where its table starts, if the scene has several.
    pub offset: Option<usize>,
    pub state: DeviceState,
    pub geometry: Geometry,
}

/// What a Direct3D 8 device holds when it draws.
#[derive(Clone, Debug)]
pub(super) struct DeviceState {
    /// `None` is fixed function.
    pub shader: Option<Placed<ShaderSource>>,
    pub constants: [Option<[f32; 4]>; CONSTANTS],
    pub render: RenderStates,
    pub stages: [Stage; BLEND_STAGES],
    /// Whether the scene has said how to shade: with a shader, or with fixed function.
    is_shaded: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Stage {
    pub texture: Option<Placed<TextureSource>>,
    pub states: StageStates,
}

impl Document {
    const KEYS: &[&str] = &["version", "gpu", "size", "target", "draw"];

    /// What a scene is when it names only a shader.
    pub fn of_shader(path: &Path) -> Self {
        let shader = Some(Placed::nowhere(ShaderSource::File(path.to_owned())));
        let state = DeviceState { shader, is_shaded: true, ..DeviceState::new() };
        let draws = vec![Draw { offset: None, state, geometry: Geometry::covering(Target::DEFAULT.size) }];
        Self { gpu: None, target: Target::DEFAULT, draws }
    }

    /// Reads a scene whose paths start from `folder`.
    pub fn parse(text: &str, folder: &Path) -> Result<Self, Fault> {
        let text = lenient::to_toml(text);
        let table = DeTable::parse(&text).map_err(|error| syntax_fault(&text, &error))?;
        let root = Spanned::new(0..0, DeValue::Table(table.into_inner()));
        let root = Node::root(&root);
        let entries = root.entries()?;
        let find = |key: &str| entries.iter().find(|entry| entry.is(key));
        find("version").map(check_version).transpose()?;

        let mut state = DeviceState::new();
        let (mut target, mut gpu) = (Target::DEFAULT, None);
        for entry in state.apply(&entries, folder)? {
            match &*entry.key {
                "version" | "draw" => {}
                "gpu" => gpu = Some(read_profile(&entry)?),
                "size" => target.size = read_size(&entry)?,
                "target" => target.apply(&entry)?,
                _ => return Err(entry.unknown_key("the scene", &[Self::KEYS, DeviceState::KEYS].concat())),
            }
        }
        let draws = match find("draw") {
            Some(tables) => read_draws(tables, &state, target.size, folder)?,
            None => vec![Draw { offset: None, state, geometry: Geometry::covering(target.size) }],
        };
        if !draws.iter().all(|draw| draw.state.is_shaded) {
            return Err(root.fault(
                "no shader: set `shader = \"FILE\"` or `source = '''TEXT'''`, or a stage's `colorop` for fixed \
                 function",
            ));
        }
        Ok(Self { gpu, target, draws })
    }
}

/// Where a key that holds a value has its place.
pub(super) fn home_of(key: &str) -> Option<&'static str> {
    let homes = [
        ("at the top, before any [table]", &["version", "gpu", "size", "shader", "source"][..]),
        ("in [target]", Target::KEYS),
        ("in [render]", RenderStates::KEYS),
        ("in a [stage.N]", &[&["texture"], StageStates::SHORTHANDS, StageStates::KEYS].concat()),
        ("in a [[draw]]", &Geometry::keys()),
    ];
    homes.into_iter().find(|(_, keys)| keys.contains(&key)).map(|(home, _)| home)
}

fn syntax_fault(text: &str, error: &toml::de::Error) -> Fault {
    let offset = error.span().map(|span| span.start);
    let line =
        text.get(..offset.unwrap_or(0)).and_then(|before| before.rsplit('\n').next()).unwrap_or_default();
    let is_escape = line.contains('\\') && line.contains('"');
    let cure =
        if is_escape { " (put a Windows path in 'single quotes', or use forward slashes)" } else { "" };
    Fault { offset, message: format!("not valid TOML: {}{cure}", error.message()) }
}

fn check_version(node: &Node) -> Result<(), Fault> {
    match node.whole_number(1..=u32::MAX).map_err(|_| node.expected("the number 1"))? {
        ..=VERSION => Ok(()),
        newer => Err(node.fault(too_new("scene", newer, VERSION))),
    }
}

fn read_profile(node: &Node) -> Result<Profile, Fault> {
    let named: Vec<_> = Profile::ALL.iter().map(|&profile| (profile.name(), profile)).collect();
    node.choose(&node.read::<String>()?, &named)
}

fn read_size(node: &Node) -> Result<[u32; 2], Fault> {
    match node.items().as_deref() {
        Some([width, height]) => {
            Ok([width.whole_number(1..=SURFACE_SIDE)?, height.whole_number(1..=SURFACE_SIDE)?])
        }
        _ => Err(node.expected("[width, height]")),
    }
}

fn read_draws(tables: &Node, scene: &DeviceState, size: [u32; 2], folder: &Path) -> Result<Vec<Draw>, Fault> {
    let geometry_keys = Geometry::keys();
    let (mut draws, mut calls, mut vertices) = (Vec::new(), 0, 0);
    let items = tables.items().unwrap_or_else(|| vec![tables.clone()]);
    let is_one_of_many = items.len() > 1;
    for table in items {
        let mut state = scene.clone();
        let rest = state.apply(&table.entries()?, folder)?;
        if let Some(stray) = rest.iter().find(|entry| !geometry_keys.contains(&&*entry.key)) {
            return Err(stray.unknown_key("[[draw]]", &[&geometry_keys, DeviceState::KEYS].concat()));
        }
        let geometry = Geometry::read(&rest, size)?;
        calls += geometry.repeat as usize;
        vertices += geometry.repeat as usize * geometry.vertices.len();
        if calls > MAX_DRAWS || vertices > MAX_VERTICES {
            return Err(table.fault(format!(
                "a scene holds up to {MAX_DRAWS} draws and {MAX_VERTICES} vertices, with repeats: split this one"
            )));
        }
        draws.push(Draw { offset: is_one_of_many.then(|| table.offset()), state, geometry });
    }
    if draws.is_empty() { Err(tables.expected("at least one table")) } else { Ok(draws) }
}

impl Target {
    const KEYS: &[&str] = &["format", "depth", "clear", "clear_z", "clear_stencil"];
    const DEFAULT: Self = Self {
        size: [256, 256],
        format: TargetFormat::A8R8G8B8,
        depth: DepthFormat::D24S8,
        clear: None,
        clear_z: 1.0,
        clear_stencil: 0,
    };

    fn apply(&mut self, table: &Node) -> Result<(), Fault> {
        let mut depth = None;
        for entry in table.entries()? {
            match &*entry.key {
                "format" => self.format = entry.read()?,
                "depth" => depth = Some(entry.read()?),
                "clear" => self.clear = Some(entry.read()?),
                "clear_z" => self.clear_z = entry.read::<f32>()?.clamp(0.0, 1.0),
                "clear_stencil" => self.clear_stencil = entry.read()?,
                _ => return Err(entry.unknown_key("[target]", Self::KEYS)),
            }
        }
        let is_narrow = self.format == TargetFormat::R5G6B5;
        self.depth = depth.unwrap_or(if is_narrow { DepthFormat::D16 } else { DepthFormat::D24S8 });
        Ok(())
    }
}

impl DeviceState {
    const KEYS: &[&str] = &["shader", "source", "constants", "render", "stage"];

    fn new() -> Self {
        Self {
            shader: None,
            constants: [None; CONSTANTS],
            render: RenderStates::DEFAULT,
            stages: std::array::from_fn(|index| Stage {
                texture: None,
                states: StageStates::of_stage(index),
            }),
            is_shaded: false,
        }
    }

    /// Applies the entries that set state, and gives back the others.
    fn apply<'a>(&mut self, entries: &[Node<'a>], folder: &Path) -> Result<Vec<Node<'a>>, Fault> {
        let mut shaders = entries.iter().filter(|entry| matches!(&*entry.key, "shader" | "source"));
        if let Some(second) = shaders.nth(1) {
            return Err(second.key_fault("`shader` and `source` are both set: keep one"));
        }
        let mut rest = Vec::new();
        for entry in entries {
            match &*entry.key {
                "shader" | "source" => self.set_shader(entry, folder)?,
                "constants" => self.set_constants(entry)?,
                "render" => self.render.apply(entry)?,
                "stage" => entry.entries()?.iter().try_for_each(|table| self.set_stage(table, folder))?,
                _ => rest.push(entry.clone()),
            }
        }
        Ok(rest)
    }

    fn set_shader(&mut self, entry: &Node, folder: &Path) -> Result<(), Fault> {
        self.is_shaded = true;
        self.shader = match (&*entry.key, entry.as_bool()) {
            ("shader", Some(false)) => None,
            ("shader", _) => Placed::at(entry, ShaderSource::File(locate(folder, &entry.read::<String>()?))),
            _ => Placed::at(entry, ShaderSource::Text(entry.read()?)),
        };
        Ok(())
    }

    fn set_constants(&mut self, table: &Node) -> Result<(), Fault> {
        for entry in table.entries()? {
            let index = (0..CONSTANTS).find(|index| entry.is(&format!("c{index}"))).ok_or_else(|| {
                entry
                    .key_fault(format!("unknown constant `{}`: use c0 to c7 (to c15 for xps.1.1)", entry.key))
            })?;
            self.constants[index] = Some(entry.numbers(4, [0.0; 4], "four numbers: [r, g, b, a]")?);
        }
        Ok(())
    }

    fn set_stage(&mut self, table: &Node, folder: &Path) -> Result<(), Fault> {
        let index =
            table.key.parse().ok().filter(|&index: &usize| index < BLEND_STAGES).ok_or_else(|| {
                table.key_fault(format!(
                    "no stage `{}`: use [stage.0] to [stage.{}]",
                    table.key,
                    BLEND_STAGES - 1
                ))
            })?;
        let stage = &mut self.stages[index];
        let (textures, states): (Vec<_>, Vec<_>) =
            table.entries()?.into_iter().partition(|entry| entry.is("texture"));
        for entry in &textures {
            stage.texture = match entry.as_bool() {
                Some(false) => None,
                _ if index >= SAMPLERS => {
                    return Err(entry.key_fault(format!("only stages 0 to {} take a texture", SAMPLERS - 1)));
                }
                _ => Placed::at(entry, TextureSource::read(entry, folder)?),
            };
        }
        self.is_shaded |= states.iter().any(|entry| matches!(&*entry.key, "colorop" | "alphaop"));
        stage.states.apply(&states)
    }
}
