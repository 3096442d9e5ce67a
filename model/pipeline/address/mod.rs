//! The four texture address units, which NVIDIA calls the texture shader.
//!
//! Each gives the combiners a colour, and later stages its raw texel or its dot product. The modes are documented by
//! NV_texture_shader, and measured by Pixel_shader, Bump_map, Bump_env_lum, Texture_cubemap and Texture_BRDF.

pub mod bump;
mod mapping;
mod program;
mod result;
mod vector;

pub use bump::BumpUnit;
pub use program::AddressProgram;
pub use result::RegisterLoad;
pub use vector::{VectorUnit, aim_at_cube};

use super::batch::{Batch, each_lane, fill};
use super::interpolate::{Interpolants, Interpolator, Varying};
use super::probe::{Fate, Probe, Unit, Wire};
use super::raster::Fragments;
use super::sampler::{self, Given, Request, Sampler, SamplerUnit};
use crate::fixed::{Argb, Channel, Channels, Float, Lanes};
use crate::state::{STAGES, StageMode, Texture};

/// All the arithmetic that a texture stage needs.
pub trait AddressUnit: BumpUnit + VectorUnit + RegisterLoad + SamplerUnit + Interpolator {}
impl<D: BumpUnit + VectorUnit + RegisterLoad + SamplerUnit + Interpolator> AddressUnit for D {}

/// What the stages keep for each other, and their working registers.
pub struct Latches<D: AddressUnit> {
    texels: [Lanes<D::Texel>; STAGES],
    dots: [Lanes<Float>; STAGES],
    /// A texel on its way to the combiners. Later stages do not see what happens to it here.
    shown: Lanes<D::Texel>,
    vector: [Lanes<Float>; 3],
    q: Lanes<Float>,
    pub request: Request,
    pub sampler: sampler::Scratch<D>,
    /// The depth that replaces the interpolated one.
    pub depth: Lanes<Float>,
}

impl<D: AddressUnit> Default for Latches<D> {
    fn default() -> Self {
        Self {
            texels: Default::default(),
            dots: Default::default(),
            shown: Lanes::default(),
            vector: Default::default(),
            q: Lanes::default(),
            request: Request::default(),
            sampler: sampler::Scratch::default(),
            depth: Lanes::default(),
        }
    }
}

/// One batch's pass through one stage.
pub struct Pass<'a, D: AddressUnit, P> {
    pub batch: Batch<'a, D, P>,
    pub program: &'a AddressProgram,
    pub index: usize,
    pub interpolants: &'a Interpolants<'a, D>,
    pub latches: &'a mut Latches<D>,
}

impl<D: AddressUnit, P: Probe> Pass<'_, D, P> {
    /// Runs the stage, and loads its combiner register. `sampler` is there if the stage fetches.
    pub fn run(
        mut self,
        texture: &Texture,
        sampler: Option<&Sampler>,
        fragments: &mut Fragments,
        register: &mut [Lanes<D::Signal>; 4],
    ) {
        self.batch = self.batch.unit(Unit::Address(self.index as u8));
        let (batch, index, stage) = (self.batch, self.index, self.program.stages[self.index]);
        if P::WATCHING && stage.mode != StageMode::None {
            self.show_coordinates();
        }
        if stage.mode.takes_dot() {
            self.dot_product(index);
        }
        let read = self.program.read[index];
        let Some(sampler) = sampler else {
            self.without_fetch(texture.enabled, fragments);
            return result::load(batch, &self.latches.texels[index], [read, Channels::empty()], register);
        };

        let given = self.aim();
        let Latches { texels, shown, request, sampler: scratch, .. } = self.latches;
        if P::WATCHING {
            for (axis, position) in
                request.position.iter().enumerate().take(if given == Given::Str { 3 } else { 2 })
            {
                each_lane!(batch, &mut (), |_, lane, probe| probe
                    .axis(axis)
                    .tap(Wire::Position, position[lane]));
            }
        }
        sampler.sample(batch, (request, given), scratch, &mut texels[index]);
        result::kill_and_key(batch, texture, &mut texels[index], fragments);

        let lit = stage.mode == StageMode::BumpEnvMapLuminance;
        if !lit && !self.program.converts_colour_space {
            return result::load(batch, &texels[index], [read, texture.signed], register);
        }
        batch.copy(&texels[index], shown);
        if lit {
            bump::light(batch, stage.bump, &texels[usize::from(stage.source)], shown);
        }
        if self.program.converts_colour_space {
            result::convert_colour_space(batch, shown);
        }
        result::load(batch, shown, [read, texture.signed], register);
    }

    fn show_coordinates(&mut self) {
        for axis in 0..4 {
            let values = &mut self.latches.q;
            self.interpolants.coordinate(self.batch, self.index, axis, values);
            each_lane!(self.batch, &mut (), |_, lane, probe| probe
                .axis(axis)
                .tap(Wire::Coordinate, values[lane]));
        }
    }

    /// Interpolates the first `axes` coordinates of a stage into the request.
    fn interpolate(&mut self, stage: usize, axes: usize) {
        for (axis, out) in self.latches.request.position[..axes].iter_mut().enumerate() {
            self.interpolants.coordinate(self.batch, stage, axis, out);
        }
    }

    /// A stage's (s, t, r), dotted with its source as a vector.
    fn dot_product(&mut self, index: usize) {
        self.interpolate(index, 3);
        let (batch, stage) = (self.batch, &self.program.stages[index]);
        let Latches { texels, dots, vector, request, .. } = self.latches;
        vector::operands(batch, stage.dot_mapping, &texels[usize::from(stage.source)], vector);
        let ([s, t, r], [x, y, z]) = (&request.position, &*vector);
        fill!(batch, &mut dots[index], |lane, probe| {
            probe.tap(Wire::Dot, batch.datapath.dot([s[lane], t[lane], r[lane]], [x[lane], y[lane], z[lane]]))
        });
    }

    /// Puts the dot products of the `count` stages that end at `last` into the request.
    fn take_dots(&mut self, last: usize, count: usize) {
        let Latches { dots, request, .. } = self.latches;
        for (dot, out) in dots[last + 1 - count..=last].iter().zip(&mut request.position) {
            self.batch.copy(dot, out);
        }
    }

    /// Works out where a fetching mode looks.
    fn aim(&mut self) -> Given {
        use StageMode::*;
        let (batch, index, stage) = (self.batch, self.index, self.program.stages[self.index]);
        let source = usize::from(stage.source);
        match stage.mode {
            Project2d => self.project::<2>(),
            Project3d => self.project::<3>(),
            CubeMap => self.interpolate(index, 3),
            BumpEnvMap | BumpEnvMapLuminance => {
                if batch.datapath.projects_bump() {
                    self.project::<2>()
                } else {
                    self.interpolate(index, 2)
                }
                let binades = [self.interpolants.binades(index, 0), self.interpolants.binades(index, 1)];
                bump::displace(
                    batch,
                    stage.bump,
                    &self.latches.texels[source],
                    binades,
                    &mut self.latches.request.position,
                );
            }
            DependentAr | DependentGb => {
                let channels = if stage.mode == DependentAr {
                    [Channel::A, Channel::R]
                } else {
                    [Channel::G, Channel::B]
                };
                bump::redirect(
                    batch,
                    channels,
                    &self.latches.texels[source],
                    &mut self.latches.request.position,
                );
            }
            DependentRgb | DependentRgbCube => {
                vector::operands(
                    batch,
                    stage.dot_mapping,
                    &self.latches.texels[source],
                    &mut self.latches.request.position,
                );
            }
            Brdf => {
                let (eye, light) = (&self.latches.texels[index - 2], &self.latches.texels[index - 1]);
                each_lane!(batch, &mut self.latches.request.position, |[s, t, r], lane, _| {
                    [s[lane], t[lane], r[lane]] = batch.datapath.brdf(eye[lane], light[lane]);
                });
            }
            DotS => {
                self.take_dots(index, 1);
                batch.splat(&mut self.latches.request.position[1], Float::ZERO);
            }
            DotSt => self.take_dots(index, 2),
            DotStr3d | DotStrCube => self.take_dots(index, 3),
            DotReflectDiffuse => {
                self.dot_product(index + 1);
                self.take_dots(index + 1, 3);
            }
            DotReflectSpecular | DotReflectSpecularConst => self.reflect(),
            None | PassThrough | ClipPlane | DotZw | DotProduct | DotPassThrough | DotStrPassThrough => {}
        }
        match stage.mode {
            Project3d | Brdf | DotStr3d | DependentRgb => Given::Str,
            CubeMap
            | DependentRgbCube
            | DotStrCube
            | DotReflectDiffuse
            | DotReflectSpecular
            | DotReflectSpecularConst => {
                aim_at_cube(batch, &mut self.latches.request);
                Given::StAndFace
            }
            _ => Given::St,
        }
    }

    fn project<const AXES: usize>(&mut self) {
        self.interpolate(self.index, AXES);
        // The reciprocal of one is exact.
        if !matches!(self.interpolants.attributes.coordinates[self.index][3], Varying::Flat(Float::ONE)) {
            self.interpolants.coordinate(self.batch, self.index, 3, &mut self.latches.q);
            vector::project::<D, AXES>(self.batch, &self.latches.q, &mut self.latches.request.position);
        }
    }

    /// The normal is the three dot products. The eye is those stages' q, or a constant.
    fn reflect(&mut self) {
        let (batch, constant) =
            (self.batch, self.program.stages[self.index].mode == StageMode::DotReflectSpecularConst);
        let Latches { dots: [_, nx, ny, nz], vector: eye, request, .. } = self.latches;
        for (axis, eye) in eye.iter_mut().enumerate() {
            match constant {
                true => batch.splat(eye, self.program.eye[axis].into()),
                false => self.interpolants.coordinate(batch, axis + 1, 3, eye),
            }
        }
        let ([ex, ey, ez], [nx, ny, nz]) = (&*eye, [&*nx, &*ny, &*nz]);
        each_lane!(batch, &mut request.position, |[x, y, z], lane, _| {
            let (normal, eye) = ([nx[lane], ny[lane], nz[lane]], [ex[lane], ey[lane], ez[lane]]);
            [x[lane], y[lane], z[lane]] = batch.datapath.reflect(normal, eye);
        });
    }

    /// Measured (Pixel_shader): an idle stage gives opaque black, as does a pass-through whose texture is disabled.
    /// Documented (NV_texture_shader): the others that fetch nothing give zero.
    fn without_fetch(&mut self, enabled: bool, fragments: &mut Fragments) {
        let (batch, index, stage) = (self.batch, self.index, self.program.stages[self.index]);
        let idle = matches!(stage.mode, StageMode::None | StageMode::PassThrough);
        batch.splat(&mut self.latches.texels[index], if idle { Argb::OPAQUE_BLACK } else { Argb(0) }.into());
        match stage.mode {
            StageMode::PassThrough if enabled => {
                self.interpolate(index, 3);
                self.interpolants.coordinate(batch, index, 3, &mut self.latches.q);
                self.pass_through();
            }
            StageMode::DotPassThrough => {
                let Latches { dots, request, q, .. } = self.latches;
                request.position.iter_mut().chain([q]).for_each(|out| batch.copy(&dots[index], out));
                self.pass_through();
            }
            StageMode::DotStrPassThrough => {
                self.take_dots(index, 3);
                batch.splat(&mut self.latches.q, Float::ONE);
                self.pass_through();
            }
            StageMode::ClipPlane => {
                for (axis, kills_if_positive) in stage.kills_if_positive.into_iter().enumerate() {
                    let values = &mut self.latches.q;
                    self.interpolants.coordinate(batch, index, axis, values);
                    fragments.test(batch, Fate::ClipPlane, |lane| {
                        (values[lane] >= Float::ZERO) != kills_if_positive
                    });
                }
            }
            StageMode::DotZw => {
                let (z, w) = (&self.latches.dots[index - 1], &self.latches.dots[index]);
                fill!(batch, &mut self.latches.depth, |lane, _| batch.datapath.divide([z[lane]], w[lane])[0]);
            }
            _ => {}
        }
    }

    fn pass_through(&mut self) {
        let (batch, Latches { texels, request: Request { position: [s, t, r], .. }, q, .. }) =
            (self.batch, &mut *self.latches);
        let [s, t, r, q] = [&*s, &*t, &*r, &*q];
        fill!(batch, &mut texels[self.index], |lane, _| batch
            .datapath
            .pass_through([s[lane], t[lane], r[lane], q[lane]]));
    }
}
