//! The scene that a bare shader is drawn in, furnished so that each instruction shows what it does.

use super::d3d::{Address, Filter};
use super::document::{Document, Placed, Stage};
use super::geometry::Geometry;
use super::passes::Passes;
use super::texture::{Format, Pattern, TextureSource};
use super::{Fault, Origin};
use crate::input::{Error, Options, shader};
use crate::shader::{Role, Shape, Usage};
use crate::state::SAMPLERS;

/// It serves as a tint, as a blend factor, and as a direction to a light or an eye.
const CONSTANT: [f32; 4] = [0.6, 0.7, 0.9, 0.75];
const BUMP_MATRIX: [f32; 4] = [0.04, 0.0, 0.0, 0.04];
/// The pictures of stages that are read as colours, each unlike the one before.
const PICTURES: [Pattern; 4] = [Pattern::Checker, Pattern::Spot, Pattern::Plasma, Pattern::Sky];

pub(super) fn passes(origin: &Origin, options: &Options) -> Result<Passes, Error> {
    let shader = shader::open(origin.path, options)?;
    let mut document = Document::of_shader(origin.path);
    let draw = &mut document.draws[0];
    // A bump shows best on the checker's edges, so that is kept for it.
    let bumps = (0..SAMPLERS).any(|stage| shader.usage(stage).is_some_and(|it| it.role == Role::Perturbed));
    let mut pictures = PICTURES.into_iter().cycle().skip(bumps.into());
    for (index, stage) in draw.state.stages.iter_mut().enumerate().take(SAMPLERS) {
        stage.states.set_bump_matrix(BUMP_MATRIX);
        stage.states.bumpenvlscale = 1.0;
        // A texture from the command line is sampled as in any scene.
        let is_given = options.textures.iter().any(|&(given, _)| given == index);
        if let Some(usage) = shader.usage(index).filter(|_| !is_given) {
            furnish(stage, usage, &mut pictures);
        }
        if let Some(row) = shader.matrix_row(index) {
            set_matrix_row(&mut draw.geometry, index, row);
        }
    }
    let free = shader.free_constants();
    for (_, constant) in draw.state.constants.iter_mut().enumerate().filter(|(index, _)| free.contains(index))
    {
        *constant = Some(CONSTANT);
    }

    let mut passes = Passes::load(document, origin, options)?;
    if !free.is_empty() {
        let names: Vec<_> = free.iter().map(|index| format!("c{index}")).collect();
        let message =
            format!("using {CONSTANT:?} for {}: set constants with `def`, or in a scene", names.join(", "));
        passes.warnings.push(Fault { offset: None, message });
    }
    Ok(passes)
}

fn furnish(stage: &mut Stage, Usage { shape, role }: Usage, pictures: &mut impl Iterator<Item = Pattern>) {
    let (pattern, format) = match role {
        Role::Bump => (Pattern::Ripples, Format::V8U8),
        Role::BumpLuminance => (Pattern::Ripples, Format::X8L8V8U8),
        Role::Normals => (Pattern::Domes, Format::A8R8G8B8),
        Role::Addresses => (Pattern::Plasma, Format::A8R8G8B8),
        Role::Perturbed => (Pattern::Checker, Format::A8R8G8B8),
        Role::Table => (Pattern::Gradient, Format::A8R8G8B8),
        Role::Environment if shape == Shape::Cube => (Pattern::Sky, Format::A8R8G8B8),
        Role::Environment | Role::Colour => (pictures.next().unwrap_or(Pattern::Checker), Format::A8R8G8B8),
    };
    stage.texture = Some(Placed::nowhere(TextureSource::pattern(pattern, shape, format)));
    let states = &mut stage.states;
    [states.minfilter, states.magfilter] = [Filter::Linear; 2];
    if role == Role::Table {
        [states.addressu, states.addressv, states.addressw] = [Address::Mirror; 3];
    }
}

/// Gives a coordinate set one row of the matrix that turns a picture's downward y upward. Its q, which
/// `texm3x3vspec` reads, points at an eye in front of the middle of the target.
fn set_matrix_row(geometry: &mut Geometry, set: usize, row: usize) {
    for vertex in &mut geometry.vertices {
        let [u, v, ..] = vertex.tex[set];
        let rows = [[1.0, 0.0, 0.0, 0.5 - u], [0.0, -1.0, 0.0, v - 0.5], [0.0, 0.0, 1.0, 1.0]];
        vertex.tex[set] = rows[row % rows.len()];
    }
}
