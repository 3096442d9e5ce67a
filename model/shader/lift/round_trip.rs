//! Any state that the chip accepts lifts to text that lowers to state that draws the same pixels.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::Lifted;
use crate::fixed::{Argb, Channels};
use crate::shader::{Binding, Bindings, Data, Shader, Shape};
use crate::state::*;
use crate::{Gpu, SurfaceView, ViewFormat};

const SIDE: u16 = 16;
const TEXTURES: u32 = 0x1000;

/// Draws choices from a list of random words.
struct Dice(std::vec::IntoIter<u32>);

impl Dice {
    const WORDS: usize = 4096;

    fn word(&mut self) -> u32 {
        self.0.next().expect("there are words to spare")
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.word().is_multiple_of(chances)
    }

    fn unit(&mut self) -> f32 {
        (self.word() % 1000) as f32 / 1000.0
    }

    /// Any value with a code below `limit`.
    fn coded<T: Coded>(&mut self, limit: u32) -> T {
        std::iter::repeat_with(|| T::from_code(self.word() % limit)).flatten().next().expect("it never ends")
    }

    /// Half of all inputs are 0, 1 or -1, so that the plain instructions turn up.
    fn input(&mut self, registers: u32, mappings: u32) -> Input {
        match self.word() % 6 {
            0 | 1 => Input::ONE,
            2 => Input::ZERO.mapped(self.coded(mappings)),
            _ => Input {
                register: self.coded(registers),
                alpha: self.one_in(2),
                mapping: self.coded(mappings),
            },
        }
    }

    fn half(&mut self, is_colour: bool) -> Half {
        let [mut ab, mut cd] = [(); 2].map(|()| Product {
            inputs: [self.input(14, 8), self.input(14, 8)],
            destination: if self.one_in(3) { self.coded(14) } else { Register::Zero },
            dot: is_colour && self.one_in(5),
            blue_to_alpha: is_colour && self.one_in(5),
        });
        if self.one_in(6) {
            let factor = ab.inputs[0];
            (ab.inputs[0], cd.inputs[1]) = (factor.mapped(Mapping::Unsigned), factor.mapped(Mapping::Invert));
        }
        let sum_destination = if self.one_in(2) { Register::R0 } else { self.coded(14) };
        let scale = if self.one_in(2) { Scale::One } else { self.coded(4) };
        Half { ab, cd, sum_destination, mux: self.one_in(4), compare: false, bias: self.one_in(8), scale }
    }

    fn combiners(&mut self) -> Combiners {
        let [a, b, c, d] = [(); 4].map(|()| self.input(16, 2));
        let [e, f, g] = [(); 3].map(|()| self.input(14, 2));
        let [clamp_sum, invert_v1, invert_r0] = [(); 3].map(|()| self.one_in(2));
        let constants = [Argb(self.word()), Argb(self.word())];
        let last = Final { a, b, c, d, e, f, g, clamp_sum, invert_v1, invert_r0, constants };
        let general = |_| General {
            colour: self.half(true),
            alpha: self.half(false),
            factors: [Argb(self.word()), Argb(self.word())],
        };
        Combiners {
            general: std::array::from_fn(general),
            count: 1 + (self.word() % 8) as u8,
            mux_bit: self.coded(2),
            constants_per_stage: [!self.one_in(4), !self.one_in(4)],
            last: if self.one_in(2) { last } else { Final::passing(Register::R0) },
        }
    }

    fn modes(&mut self) -> [StageMode; STAGES] {
        use StageMode::*;
        let mut pick = |modes: &[StageMode]| modes[self.word() as usize % modes.len()];
        let first = pick(&[Project2d, Project3d, CubeMap, PassThrough]);
        let simple =
            [None, Project2d, CubeMap, ClipPlane, BumpEnvMap, BumpEnvMapLuminance, DependentAr, DependentGb];
        match pick(&[
            None,
            None,
            Brdf,
            DotSt,
            DotZw,
            DotStr3d,
            DotStrCube,
            DotReflectSpecular,
            DotReflectSpecularConst,
        ]) {
            None => [first, pick(&simple), pick(&simple), pick(&simple)],
            Brdf => [first, Project2d, Brdf, pick(&simple)],
            last @ (DotSt | DotZw) => [first, pick(&simple), DotProduct, last],
            last @ (DotStr3d | DotStrCube) => [first, DotProduct, DotProduct, last],
            last => [first, DotProduct, pick(&[DotProduct, DotReflectDiffuse]), last],
        }
    }

    fn state(&mut self) -> State {
        let mut state = State { combiners: self.combiners(), ..State::default() };
        state.surface = Surface { colour_pitch: 4 * SIDE, clip_size: [SIDE; 2], ..Surface::default() };
        state.raster.specular = true;
        state.depth.clamps = true;
        state.fog =
            Fog { enabled: true, colour: [20, 120, 220], bias: 1.0, multiplier: 1.0, ..Fog::default() };
        state.shader.eye = [(); 3].map(|()| 4.0 * self.unit() - 2.0);
        for (index, mode) in self.modes().into_iter().enumerate() {
            let [m00, m01, m10, m11, luminance_scale, luminance_offset] = [(); 6].map(|()| self.unit());
            state.shader.stages[index] = Stage {
                mode,
                source: (self.word() % index.max(1) as u32) as u8,
                dot_mapping: if self.one_in(6) { DotMapping::Hemisphere } else { self.coded(5) },
                kills_if_positive: [(); 4].map(|()| self.one_in(8)),
                bump: BumpEnv { m00, m01, m10, m11, luminance_scale, luminance_offset },
            };
            let (texture, shape) = (&mut state.textures[index], self.word() % 3);
            texture.enabled = true;
            texture.signed = Channels::from_bits_truncate(if self.one_in(3) { self.word() as u8 } else { 0 });
            texture.image = TextureImage {
                address: TEXTURES + 0x400 * index as u32,
                levels: 1,
                log_size: [2, 2, if shape == 1 { 2 } else { 0 }],
                dimensions: if shape == 1 { Dimensions::Three } else { Dimensions::Two },
                cube: shape == 2,
                ..TextureImage::default()
            };
        }
        state
    }

    fn quad(&mut self) -> [Vertex; 4] {
        [[0, 0], [SIDE, 0], [SIDE, SIDE], [0, SIDE]].map(|[x, y]| {
            let mut vertex = Vertex::at([x.into(), y.into(), 0.0, 1.0]);
            [vertex.diffuse, vertex.specular] = [(); 2].map(|()| [(); 4].map(|()| self.unit()));
            vertex.tex = [(); SAMPLERS].map(|()| [(); 4].map(|()| 1.2 * self.unit() - 0.2));
            vertex.fog = self.unit();
            vertex
        })
    }
}

fn draw(state: &State, texels: &[u8], quad: &[Vertex]) -> Vec<[u8; 4]> {
    let mut gpu = Gpu::new(Profile::Nv2a);
    gpu.load(TEXTURES, texels).unwrap();
    Registers::default().set(state).iter().for_each(|command| gpu.execute(command).unwrap());
    gpu.draw(Primitive::Quads, quad);
    let view = SurfaceView::new(0, (4 * SIDE).into(), SIDE, SIDE, ViewFormat::A8R8G8B8);
    gpu.read(&view).unwrap().pixels().to_vec()
}

/// `state` with its program replaced by `shader`.
fn running(shader: &Shader, state: &State) -> State {
    let mut bindings = Bindings::default();
    for (binding, (texture, stage)) in
        bindings.stages.iter_mut().zip(state.textures.iter().zip(state.shader.stages))
    {
        let data = if texture.signed.is_empty() { Data::Unsigned } else { Data::Uvwq };
        *binding = Binding { shape: Shape::of(&texture.image), data, projected: true, bump: stage.bump };
    }
    let compiled =
        shader.compile(Profile::Nv2a, &bindings).unwrap_or_else(|refusal| panic!("{refusal}\n{shader}"));
    State { shader: compiled.shader, combiners: compiled.combiners, ..state.clone() }
}

#[test]
fn lifted_state_draws_the_same_pixels() {
    let config = Config { cases: 1000, max_shrink_iters: 0, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let varied = std::cell::Cell::new(0);
    let run = |words: Vec<u32>| {
        let texels: Vec<u8> = words.iter().rev().take(1024).flat_map(|word| word.to_le_bytes()).collect();
        let mut dice = Dice(words.into_iter());
        let (state, quad) = (dice.state(), dice.quad());
        let text = Lifted::of(&state).program().to_string();
        let shader = Shader::parse(&text).unwrap_or_else(|report| panic!("{report}"));
        let original = draw(&state, &texels, &quad);
        assert!(original == draw(&running(&shader, &state), &texels, &quad), "{text}\n{:?}", state.combiners);
        varied.set(varied.get() + usize::from(original.iter().any(|&pixel| pixel != original[0])));

        // A definition holds the same, but for the eye vector and the shapes of the textures.
        let defined =
            Shader::from_tokens(&shader.tokens().unwrap()).unwrap_or_else(|report| panic!("{report}"));
        let defined = State { shader: state.shader, ..running(&defined, &state) };
        assert!(original == draw(&defined, &texels, &quad), "as a definition:\n{text}");
        Ok(())
    };
    if let Err(error) = runner.run(&proptest::collection::vec(any::<u32>(), Dice::WORDS), run) {
        panic!("{:.4000}", error.to_string());
    }
    assert!(varied.get() > 400, "only {} pictures have more than one colour", varied.get());
}
