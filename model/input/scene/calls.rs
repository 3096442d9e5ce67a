//! A scene as a flat list of Direct3D 8 calls. `docs/player.md` specifies it, and `player.c` reads it.

use std::collections::HashMap;

use super::d3d::{Colour, DepthFormat, Dword};
use super::geometry::ScreenVertex;
use super::passes::{Pass, Passes};
use super::texture::Texture;
use crate::shader::{Shape, Version};
use crate::state::{SAMPLERS, STAGES};

const MAGIC: &[u8] = b"D3D8LIST";
const VERSION: u32 = 1;

const D3DRS_CLIPPING: u32 = 136;
const D3DRS_LIGHTING: u32 = 137;
const D3DCLEAR_TARGET: u32 = 1;
const D3DCLEAR_ZBUFFER: u32 = 2;
const D3DCLEAR_STENCIL: u32 = 4;
const D3DRTYPE_TEXTURE: u32 = 3;
const D3DRTYPE_VOLUMETEXTURE: u32 = 4;
const D3DRTYPE_CUBETEXTURE: u32 = 5;

/// The numbers are part of the format.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Call {
    End = 0,
    Target = 1,
    Clear = 2,
    RenderState = 3,
    StageState = 4,
    CreateTexture = 5,
    SetTexture = 6,
    CreateShader = 7,
    SetShader = 8,
    Constant = 9,
    Projection = 10,
    Draw = 11,
}

/// The file's bytes, or why a PC cannot draw the scene.
pub(super) fn list(passes: &Passes) -> Result<Vec<u8>, String> {
    let mut list = List { bytes: [MAGIC, &VERSION.to_le_bytes()].concat(), ..List::default() };
    list.target(passes);
    passes.textures.iter().for_each(|texture| list.create_texture(texture));
    for state in [D3DRS_CLIPPING, D3DRS_LIGHTING] {
        list.set(Call::RenderState, &[state], &[false.dword()]);
    }
    for pass in &passes.draws {
        list.states(pass);
        list.shader(pass)?;
        list.draw(pass);
    }
    list.call(Call::End, &[]);
    Ok(list.bytes)
}

#[derive(Default)]
struct List {
    bytes: Vec<u8>,
    /// What each call last set, by the words that say which state it sets.
    held: HashMap<(Call, Vec<u32>), Vec<u32>>,
    /// Each shader's number, by its tokens.
    shaders: HashMap<Vec<u32>, u32>,
}

impl List {
    fn call(&mut self, call: Call, words: &[u32]) {
        let head = [call as u32, words.len() as u32];
        self.bytes.extend(head.iter().chain(words).flat_map(|word| word.to_le_bytes()));
    }

    /// Makes a call that sets state, unless the device already holds that value.
    fn set(&mut self, call: Call, which: &[u32], value: &[u32]) {
        if self.held.insert((call, which.to_vec()), value.to_vec()).as_deref() != Some(value) {
            self.call(call, &[which, value].concat());
        }
    }

    fn target(&mut self, passes: &Passes) {
        let target = passes.target;
        let depth = passes.needs_depth_buffer().then_some(target.depth);
        let [width, height] = target.size;
        self.call(Call::Target, &[width, height, target.format.dword(), depth.map_or(0, Dword::dword)]);
        let buffers = match depth {
            None => D3DCLEAR_TARGET,
            Some(DepthFormat::D16) => D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER,
            Some(DepthFormat::D24S8) => D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL,
        };
        let colour = target.clear.unwrap_or(Colour::ZERO);
        self.call(
            Call::Clear,
            &[buffers, colour.dword(), target.clear_z.dword(), target.clear_stencil.dword()],
        );
    }

    fn create_texture(&mut self, texture: &Texture) {
        let resource_type = match texture.extent.shape {
            Shape::Flat => D3DRTYPE_TEXTURE,
            Shape::Volume => D3DRTYPE_VOLUMETEXTURE,
            Shape::Cube => D3DRTYPE_CUBETEXTURE,
        };
        let [width, height, depth] = texture.extent.size;
        let mut words =
            vec![resource_type, texture.format.dword(), width, height, depth, texture.extent.levels as u32];
        let mut texels = texture.images.concat();
        texels.resize(texels.len().next_multiple_of(4), 0);
        words.extend(texels.as_chunks().0.iter().copied().map(u32::from_le_bytes));
        self.call(Call::CreateTexture, &words);
    }

    fn states(&mut self, pass: &Pass) {
        for [state, value] in pass.state.render.dwords() {
            self.set(Call::RenderState, &[state], &[value]);
        }
        for (index, stage) in (0..).zip(&pass.state.stages) {
            for [state, value] in stage.states.dwords() {
                self.set(Call::StageState, &[index, state], &[value]);
            }
            let number =
                pass.textures.get(index as usize).copied().flatten().map_or(0, |texture| texture + 1);
            self.set(Call::SetTexture, &[index], &[number as u32]);
        }
        // Documented: table fog goes by w if the projection's last column is not (0, 0, 0, 1), and else by z.
        let (from_z, from_one) = if pass.state.render.wfog { (1.0, 0.0) } else { (0.0, 1.0) };
        let matrix: [[f32; 4]; 4] = [
            [1.0, 0.0, 0.0, 0.0],
            [0.0, 1.0, 0.0, 0.0],
            [0.0, 0.0, 1.0, from_z],
            [0.0, 0.0, -from_z, from_one],
        ];
        self.set(
            Call::Projection,
            &[],
            &matrix.as_flattened().iter().map(|it| it.dword()).collect::<Vec<_>>(),
        );
    }

    fn shader(&mut self, pass: &Pass) -> Result<(), String> {
        if pass.is_fixed_function() {
            self.set(Call::SetShader, &[], &[0]);
            return Ok(());
        }
        if pass.shader.version() == Version::Xps11 {
            return Err(
                "Direct3D on a PC does not run xps.1.1: export a capture (.jsonl), or use ps.1.x".into()
            );
        }
        let tokens = pass.shader.tokens().map_err(|refusal| refusal.to_string())?;
        let next = self.shaders.len() as u32 + 1;
        let number = *self.shaders.entry(tokens.clone()).or_insert(next);
        if number == next {
            self.call(Call::CreateShader, &tokens);
        }
        self.set(Call::SetShader, &[], &[number]);
        // In Direct3D 8 another shader's `def` may have overwritten any of these.
        for index in pass.shader.free_constants() {
            let [r, g, b, a] = pass.state.constants[index].unwrap_or_default().map(Dword::dword);
            self.call(Call::Constant, &[index as u32, r, g, b, a]);
        }
        Ok(())
    }

    fn draw(&mut self, pass: &Pass) {
        let stages = if pass.shader.version() == Version::Ps14 { SAMPLERS } else { STAGES };
        let sets =
            pass.state.stages[..stages].iter().map(|stage| usize::from(stage.states.texcoordindex) + 1);
        let sets = sets.max().unwrap_or(0);
        let geometry = &pass.geometry;
        for vertices in geometry.layers() {
            let mut words = vec![geometry.primitive.dword(), geometry.primitive_count() as u32, sets as u32];
            for ScreenVertex { position, diffuse, specular, tex } in vertices {
                words.extend(position.map(Dword::dword));
                words.extend([diffuse.dword(), specular.dword()]);
                words.extend(tex[..sets].as_flattened().iter().map(|coordinate| coordinate.dword()));
            }
            self.call(Call::Draw, &words);
        }
    }
}
