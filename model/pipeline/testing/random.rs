//! Random frames that reach every unit, and mostly leave something to see.

use std::array::from_fn;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::fixed::{Argb, Channels};
use crate::state::*;

pub const SIZE: [u16; 2] = [61, 45];
/// Textures lie below the colour surface, and the zeta surface above it.
pub const COLOUR: u32 = 0x2_0000;
const ZETA: u32 = 0x2_c000;
pub const END: u32 = 0x3_8000;

pub struct Dice(TestRng);

impl Dice {
    pub fn new(seed: u8) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]))
    }

    fn below(&mut self, limit: u32) -> u32 {
        self.0.next_u32() % limit
    }

    fn one_in(&mut self, odds: u32) -> bool {
        self.below(odds) == 0
    }

    fn between(&mut self, least: f32, greatest: f32) -> f32 {
        least + (greatest - least) * self.below(1 << 24) as f32 / (1 << 24) as f32
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    /// A legal value whose code lies in `codes`.
    fn coded<T: Coded>(&mut self, codes: std::ops::Range<u32>) -> T {
        std::iter::repeat_with(|| T::from_code(codes.start + self.below(codes.len() as u32)))
            .flatten()
            .next()
            .unwrap()
    }

    fn colour(&mut self) -> Argb {
        Argb(self.0.next_u32())
    }

    fn channels(&mut self) -> Channels {
        Channels::from_bits_truncate(self.below(16) as u8)
    }

    /// Noise in all of memory that is used, then a few draws.
    pub fn frame(&mut self) -> Vec<Command> {
        let bytes = (0..END / 4).flat_map(|_| self.0.next_u32().to_le_bytes()).collect();
        let (mut commands, mut registers) = (vec![Command::Load { address: 0, bytes }], Registers::default());
        let surface = self.surface();
        for _ in 0..6 {
            commands.extend(registers.set(&self.state(surface)));
            use Primitive::*;
            let primitive =
                self.pick(&[Points, LineLoop, Triangles, TriangleStrip, TriangleStrip, Quads, Polygon]);
            let (flat, aligned) = (self.one_in(2), self.one_in(2));
            commands.push(Command::Draw {
                primitive,
                vertices: (0..6).map(|_| self.vertex(flat, aligned)).collect(),
            });
        }
        commands
    }

    fn surface(&mut self) -> Surface {
        // A swizzled surface too small for its samples would wrap onto itself, and then the order of pixels
        // would show.
        let swizzled = self.one_in(8);
        Surface {
            colour_format: if self.one_in(3) { self.coded(1..11) } else { ColourFormat::A8R8G8B8 },
            zeta_format: self.coded(1..3),
            order: if swizzled { SurfaceOrder::Swizzled } else { SurfaceOrder::Pitch },
            anti_aliasing: if !swizzled && self.one_in(3) { self.coded(0..3) } else { AntiAliasing::Center1 },
            log_size: [7, 6],
            colour_address: COLOUR,
            zeta_address: ZETA,
            colour_pitch: 512,
            zeta_pitch: 512,
            clip_origin: [1, 1],
            clip_size: SIZE,
        }
    }

    fn vertex(&mut self, flat: bool, aligned: bool) -> Vertex {
        let [x, y] = SIZE
            .map(|side| self.between(-10.0, f32::from(side) + 10.0))
            .map(|at| if aligned { at.round() } else { at });
        let w = if flat { 1.0 } else { self.between(-0.1, 4.0) };
        let mut vertex = Vertex::at([x, y, self.between(0.0, 70_000.0), w]);
        [vertex.diffuse, vertex.specular] = from_fn(|_| from_fn(|_| self.between(-0.1, 1.1)));
        vertex.tex =
            from_fn(|_| from_fn(|axis| if flat && axis == 3 { 1.0 } else { self.between(-0.5, 2.0) }));
        (vertex.fog, vertex.point_size) = (self.between(0.0, 100.0), self.between(0.0, 20.0));
        vertex
    }

    fn state(&mut self, surface: Surface) -> State {
        let mut state =
            State { surface, combiners: self.combiners(), shader: self.shader(), ..State::default() };
        state.textures = from_fn(|_| self.texture());
        state.raster = Raster {
            front_mode: if self.one_in(4) { self.coded(0x1b00..0x1b03) } else { PolygonMode::Fill },
            offset: PolygonOffset {
                for_fill: self.one_in(4),
                factor: 2.0,
                bias: 3.0,
                ..PolygonOffset::default()
            },
            specular: true,
            perspective: !self.one_in(4),
            line_width: self.coded(8..60),
            point_size_per_vertex: true,
            point_sprites: self.one_in(2),
            multisample: self.one_in(2),
            smooth_lines: self.one_in(3),
            smooth_polygons: self.one_in(6),
            stipple: self.one_in(8),
            stipple_pattern: from_fn(|_| self.0.next_u32()),
            ..Raster::default()
        };
        let mode = self.pick(&[FogMode::Linear, FogMode::LinearAbs, FogMode::Exp, FogMode::Exp2]);
        state.fog =
            Fog { enabled: self.one_in(2), mode, colour: [9, 99, 199], bias: 1.6, multiplier: -0.005 };
        state.alpha_test =
            AlphaTest { enabled: self.one_in(5), function: self.coded(0x201..0x208), reference: 99 };
        let operations =
            [StencilOp::Keep, StencilOp::Replace, StencilOp::IncrementWrap, StencilOp::DecrementSaturate];
        let [on_fail, on_depth_fail, on_pass] = from_fn(|_| self.pick(&operations));
        let (function, enabled) = (self.coded(0x201..0x208), self.one_in(4));
        let (compare_mask, write_mask) = (3, 0x7f);
        state.stencil = Stencil {
            enabled,
            function,
            reference: 1,
            compare_mask,
            writes: true,
            write_mask,
            on_fail,
            on_depth_fail,
            on_pass,
        };
        let [enabled, writes, float, w_buffer, clamps] = from_fn(|_| self.one_in(2));
        let function = self.coded(0x201..0x208);
        state.depth = Depth {
            enabled,
            function,
            writes,
            float,
            w_buffer,
            clamps,
            near: 0.5,
            far: 65535.0,
            ..Depth::default()
        };
        let [source, destination] = from_fn(|_| self.coded(0x300..0x309));
        let equation = self.coded(0x8006..0x800c);
        state.blend =
            Blend { enabled: self.one_in(2), source, destination, equation, constant: self.colour() };
        state
    }

    fn shader(&mut self) -> TextureShader {
        use StageMode::*;
        let modes = self.pick(&[
            [Project2d, Project3d, CubeMap, PassThrough],
            [Project2d, BumpEnvMap, BumpEnvMapLuminance, DependentAr],
            [Project2d, DependentGb, Brdf, ClipPlane],
            [Project2d, DotProduct, DotSt, Project2d],
            [Project2d, DotProduct, DotZw, None],
            [CubeMap, DotProduct, DotReflectDiffuse, DotReflectSpecular],
            [Project2d, DotProduct, DotProduct, DotStr3d],
        ]);
        let stages = from_fn(|index| {
            let [m00, m01, m10, m11, luminance_scale, luminance_offset] =
                from_fn(|_| self.between(-0.3, 1.0));
            let bump = BumpEnv { m00, m01, m10, m11, luminance_scale, luminance_offset };
            Stage { mode: modes[index], dot_mapping: self.coded(0..8), bump, ..Stage::default() }
        });
        TextureShader { stages, shadow: self.coded(1..7), ..TextureShader::default() }
    }

    fn texture(&mut self) -> Texture {
        let image = TextureImage {
            address: self.below(COLOUR / 8) & !63,
            format: self.coded(0..0x42),
            dimensions: self.pick(&[Dimensions::One, Dimensions::Two, Dimensions::Two, Dimensions::Three]),
            cube: self.one_in(5),
            border_source: if self.one_in(6) { BorderSource::Stored } else { BorderSource::Colour },
            levels: 1 + self.below(4) as u8,
            log_size: from_fn(|_| self.below(5) as u8),
            linear_size: from_fn(|_| 1 + self.below(4) as u16),
            pitch: 64,
            ..TextureImage::default()
        };
        Texture {
            enabled: true,
            image,
            address_modes: from_fn(|_| self.coded(1..6)),
            border_colour: self.colour(),
            min_filter: self.coded(1..8),
            mag_filter: self.pick(&[MagFilter::Nearest, MagFilter::Linear, MagFilter::Linear]),
            log_anisotropy: if self.one_in(4) { self.below(4) as u8 } else { 0 },
            lod_bias: Lod(self.below(800) as i16),
            max_lod: Lod::MAX,
            signed: if self.one_in(3) { self.channels() } else { Channels::empty() },
            alpha_kill: self.one_in(12),
            ..Texture::default()
        }
    }

    /// Half of all programs keep to unsigned bytes, which the compiler treats apart.
    fn combiners(&mut self) -> Combiners {
        let mappings = if self.one_in(2) { 0..2 } else { 0..8 };
        let general = from_fn(|_| General {
            colour: self.half(&mappings),
            alpha: self.half(&mappings),
            factors: from_fn(|_| self.colour()),
        });
        let [a, b, c, d, e, f, g] = from_fn(|_| self.input(0..16, &(0..2)));
        let [clamp_sum, invert_v1, invert_r0] = from_fn(|_| self.one_in(2));
        let last = Final {
            a,
            b,
            c,
            d,
            e,
            f,
            g,
            clamp_sum,
            invert_v1,
            invert_r0,
            constants: from_fn(|_| self.colour()),
        };
        Combiners {
            count: 1 + self.below(8) as u8,
            general,
            mux_bit: self.coded(0..2),
            constants_per_stage: [true, false],
            last,
        }
    }

    fn input(&mut self, registers: std::ops::Range<u32>, mappings: &std::ops::Range<u32>) -> Input {
        Input {
            register: self.coded(registers),
            alpha: self.one_in(3),
            mapping: self.coded(mappings.clone()),
        }
    }

    fn half(&mut self, mappings: &std::ops::Range<u32>) -> Half {
        let [ab, cd] = from_fn(|_| Product {
            inputs: from_fn(|_| if self.one_in(5) { Input::ONE } else { self.input(0..14, mappings) }),
            destination: self.coded(0..14),
            dot: self.one_in(6),
            blue_to_alpha: self.one_in(6),
        });
        let scale = if self.one_in(4) { self.coded(0..4) } else { Scale::One };
        let [mux, compare, bias] = from_fn(|_| self.one_in(8));
        Half { ab, cd, sum_destination: self.coded(0..14), mux, compare, bias, scale }
    }
}
