//! What a Direct3D driver does: the device's state, as the chip's methods and memory.
//!
//! Assumed throughout, since no driver's command stream has been logged: each choice is the plainest way to get
//! what Direct3D documents out of the chip.

mod placement;
mod render_state;
mod routing;
mod sampler;
mod target;
mod upload;

use std::sync::Arc;

use super::Fault;
use super::d3d::{FogMode, PrimitiveType};
use super::fixed_function::FACTOR_CONSTANT;
use super::geometry::ScreenVertex;
use super::passes::{Pass, Passes};
use super::texture::Texture;
use crate::memory::SurfaceView;
use crate::shader::{Binding, Bindings, Compiled, Listing, Refusal, Shape, Version};
use crate::state::{BumpEnv, Command, Primitive, Profile, Registers, SAMPLERS, StageMode, State, Vertex};
use placement::Placement;
use routing::Encoding;
use target::Buffers;
use upload::Heap;

/// A scene, as one GPU takes it.
pub(super) struct Stream {
    pub profile: Profile,
    pub commands: Vec<Command>,
    /// Where the picture ends up.
    pub view: SurfaceView,
    /// One for each draw command.
    pub listings: Vec<Arc<Listing>>,
    pub warnings: Vec<Fault>,
}

impl Stream {
    /// The commands for `profile`, or else for the first profile that runs every draw.
    pub fn new(passes: &Passes, profile: Option<Profile>) -> Result<Self, Fault> {
        let runs =
            |&profile: &Profile| passes.draws.iter().all(|pass| compile(passes, pass, profile).is_ok());
        let profile =
            profile.or_else(|| Profile::ALL.iter().copied().find(runs)).unwrap_or(Profile::Reference);

        let (mut heap, mut registers) = (Heap::default(), Registers::default());
        let buffers =
            Buffers::allocate(passes, &mut heap).map_err(|message| Fault { offset: None, message })?;
        let commands = buffers.prepare(&mut registers);
        let stream =
            Self { profile, commands, view: buffers.view(), listings: Vec::new(), warnings: Vec::new() };
        let mut driver = Driver { passes, buffers, heap, registers, stream };
        for pass in &passes.draws {
            driver.draw(pass).map_err(|message| pass.fault(message))?;
        }
        Ok(driver.stream)
    }
}

fn compile(passes: &Passes, pass: &Pass, profile: Profile) -> Result<Compiled, Refusal> {
    let state = &pass.state;
    let mut constants = state.constants;
    if pass.is_fixed_function() {
        constants[FACTOR_CONSTANT] = Some(state.render.texturefactor.fractions());
    }
    let stages = std::array::from_fn(|stage| {
        let texture = pass.textures[stage].map(|index| &passes.textures[index]);
        let bump = &state.stages[pass.bump_owner(stage)].states;
        let [m00, m01, m10, m11] = bump.bump_matrix();
        let (luminance_scale, luminance_offset) = (bump.bumpenvlscale, bump.bumpenvloffset);
        Binding {
            shape: shape(passes, pass, stage),
            data: texture.map(|texture| routing::data(texture.format)).unwrap_or_default(),
            projected: divisor(passes, pass, stage).is_some(),
            bump: BumpEnv { m00, m01, m10, m11, luminance_scale, luminance_offset },
        }
    });
    let (fog, specular) = (state.render.fogenable, state.render.specularenable);
    let depth_range = passes.target.depth.far();
    pass.shader.compile(profile, &Bindings { constants, stages, fog, specular, depth_range })
}

/// The shape of a stage's texture, or without one the shape that the shader expects.
fn shape(passes: &Passes, pass: &Pass, stage: usize) -> Shape {
    let given = pass.textures[stage].map(|index| passes.textures[index].extent.shape);
    given.or(pass.shader.usage(stage).map(|usage| usage.shape)).unwrap_or_default()
}

/// The coordinate that divides a stage's others. Documented: ps.1.4 has `_dz` and `_dw` instead.
fn divisor(passes: &Passes, pass: &Pass, stage: usize) -> Option<usize> {
    let is_position = pass.shader.usage(stage).is_some() && pass.shader.matrix_row(stage).is_none();
    let applies =
        is_position && pass.shader.version() != Version::Ps14 && shape(passes, pass, stage) != Shape::Cube;
    pass.state.stages[stage].states.texturetransformflags.divisor().filter(|_| applies)
}

struct Driver<'a> {
    passes: &'a Passes,
    buffers: Buffers,
    heap: Heap,
    registers: Registers,
    stream: Stream,
}

impl Driver<'_> {
    fn draw(&mut self, pass: &Pass) -> Result<(), String> {
        let compiled =
            compile(self.passes, pass, self.stream.profile).map_err(|refusal| refusal.to_string())?;
        self.stream.warnings.extend(compiled.warnings.iter().map(|warning| pass.fault(warning)));
        let mut state = State {
            surface: self.buffers.surface,
            shader: compiled.shader,
            combiners: compiled.combiners,
            ..State::default()
        };
        render_state::apply(&pass.state.render, self.passes.target.depth.far(), &mut state);
        if pass.state.render.stencilenable && !state.tests_stencil() {
            let message = "a d16 buffer has no stencil: set `depth = \"d24s8\"` in [target]";
            self.stream.warnings.push(pass.fault(message));
        }

        let convert =
            |layer: Vec<_>| layer.iter().map(|vertex| self.vertex(pass, &compiled, vertex)).collect();
        let mut layers: Vec<Vec<Vertex>> = pass.geometry.layers().map(convert).collect();
        for stage in (0..SAMPLERS).filter(|&stage| compiled.enabled[stage]) {
            let placement = self.bind(pass, &compiled, stage, &layers[0], &mut state)?;
            layers.iter_mut().flatten().for_each(|vertex| placement.to_texels(&mut vertex.tex[stage]));
        }

        let stream = &mut self.stream;
        stream.commands.extend(self.registers.set(&state));
        stream.commands.extend(compiled.program.map(|program| Command::Interpret(Some(program))));
        stream.listings.extend(std::iter::repeat_n(Arc::new(compiled.listing), layers.len()));
        let primitive = primitive(pass.geometry.primitive);
        stream.commands.extend(layers.into_iter().map(|vertices| Command::Draw { primitive, vertices }));
        Ok(())
    }

    /// Puts a stage's texture in memory, and points its sampler there.
    fn bind(
        &mut self,
        pass: &Pass,
        compiled: &Compiled,
        stage: usize,
        vertices: &[Vertex],
        state: &mut State,
    ) -> Result<Placement, String> {
        let (index, states) = (pass.textures[stage], &pass.state.stages[stage].states);
        let unset = Texture::unset(shape(self.passes, pass, stage));
        let texture = index.map_or(&unset, |index| &self.passes.textures[index]);
        let is_chip = compiled.program.is_none();

        let placement = if !is_chip {
            Placement::for_interpreter(texture.extent, states)
        } else if compiled.shader.stages.get(stage).is_some_and(|stage| stage.mode == StageMode::Project2d) {
            Placement::at_coordinates(texture.extent, states, vertices.iter().map(|vertex| vertex.tex[stage]))
        } else {
            Placement::anywhere(texture.extent, states)
        };
        if let Placement::Stretched { extent, .. } = placement {
            self.stream.warnings.push(pass.fault(format!(
                "stage {stage} can sample only powers of two here, so its {} texture is stretched to {extent}",
                texture.extent
            )));
        }
        let routing = compiled.routing[stage];
        let encoding = Encoding { routing, is_chip, is_xbox: pass.shader.version() == Version::Xps11 };
        let resident = self.heap.upload(index, texture, placement, encoding, &mut self.stream.commands)?;
        state.textures[stage] = sampler::state(states, resident, placement);
        Ok(placement)
    }

    fn vertex(&self, pass: &Pass, compiled: &Compiled, vertex: &ScreenVertex) -> Vertex {
        let [x, y, z, rhw] = vertex.position;
        // Direct3D's pixel centres are whole, and the chip's are at halves. Setup cuts to sixteenths, so the
        // Xbox's Direct3D adds a further 1/32 to make it round.
        let [x, y] = [x, y].map(|whole| (16.0 * (whole + 0.5) + 0.5).floor() / 16.0);
        let w = if rhw == 0.0 { 1.0 } else { rhw.recip() };
        let mut chip = Vertex::at([x, y, z * self.passes.target.depth.far(), w]);
        [chip.diffuse, chip.specular] = [vertex.diffuse, vertex.specular].map(|colour| colour.fractions());

        let render = &pass.state.render;
        chip.fog = match render.fogtablemode {
            _ if !render.fogenable => 0.0,
            FogMode::None => chip.specular[3],
            _ if render.wfog => w,
            _ => z,
        };
        for (stage, coordinates) in chip.tex.iter_mut().enumerate() {
            *coordinates = vertex.tex[usize::from(pass.state.stages[stage].states.texcoordindex)];
            if let Some(divisor) = divisor(self.passes, pass, stage) {
                coordinates[3] = std::mem::take(&mut coordinates[divisor]);
            }
        }
        compiled.coordinates(&mut chip.tex);
        chip
    }
}

fn primitive(primitive: PrimitiveType) -> Primitive {
    match primitive {
        PrimitiveType::PointList => Primitive::Points,
        PrimitiveType::LineList => Primitive::Lines,
        PrimitiveType::LineStrip => Primitive::LineStrip,
        PrimitiveType::TriangleList => Primitive::Triangles,
        PrimitiveType::TriangleStrip => Primitive::TriangleStrip,
        PrimitiveType::TriangleFan => Primitive::TriangleFan,
    }
}
