//! One texture stage: its dot product, its fetch if it has one, and its register.

use super::{AddressProgram, AddressUnit, bump, result, vector};
use crate::fixed::{Argb, Channels, Float, Lanes};
use crate::pipeline::batch::{Batch, fill};
use crate::pipeline::interpolate::Interpolants;
use crate::pipeline::probe::{Fate, Part, Probe, Unit, Wire};
use crate::pipeline::raster::Fragments;
use crate::pipeline::sampler::{self, Request, Sampler};
use crate::state::{STAGES, Stage, StageMode, Texture};

/// What the stages keep for each other, and their working registers.
pub struct Latches<D: AddressUnit> {
    pub(super) texels: [Lanes<D::Texel>; STAGES],
    pub(super) dots: [Lanes<Float>; STAGES],
    /// A texel on its way to the combiners. Later stages do not see what happens to it here.
    shown: Lanes<D::Texel>,
    pub(super) vector: [Lanes<Float>; 3],
    pub(super) q: Lanes<Float>,
    pub request: Request,
    pub sampler: Box<sampler::Scratch<D>>,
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
            sampler: Box::default(),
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
        let mode = self.stage().mode;
        if P::WATCHING && mode != StageMode::None {
            self.show_coordinates();
        }
        if mode.takes_dot() {
            self.dot_product(self.index);
        }
        let (batch, read) = (self.batch, !self.program.read[self.index].is_empty());
        let (texels, signed) = match sampler {
            Some(sampler) => (self.fetch(sampler, fragments), texture.signed),
            None => (self.without_fetch(texture.enabled, fragments), Channels::empty()),
        };
        if read {
            result::load(batch, texels, signed, register);
        }
    }

    pub(super) fn stage(&self) -> Stage {
        self.program.stages[self.index]
    }

    /// Fetches, and gives the texels as the combiners are to see them.
    fn fetch(&mut self, sampler: &Sampler, fragments: &mut Fragments) -> &Lanes<D::Texel> {
        let (batch, index, stage) = (self.batch, self.index, self.stage());
        self.aim();
        let Latches { texels, shown, request, sampler: scratch, .. } = self.latches;
        for (axis, position) in (0..).zip(&request.position[..request.given.axes()]) {
            batch.part(Part::Axis(axis)).show(Wire::Position, |lane| position[lane]);
        }
        sampler.sample(batch, request, scratch, &mut texels[index]);
        result::kill_and_key(batch, &sampler.texture, &mut texels[index], fragments);

        let lit = stage.mode == StageMode::BumpEnvMapLuminance;
        if !lit && !self.program.converts_colour_space {
            return &texels[index];
        }
        if lit {
            bump::light(batch, stage.bump, &texels[usize::from(stage.source)], &texels[index], shown);
        } else {
            batch.copy(&texels[index], shown);
        }
        if self.program.converts_colour_space {
            result::convert_colour_space(batch, shown);
        }
        shown
    }

    fn show_coordinates(&mut self) {
        for axis in 0..4 {
            let values = &mut self.latches.q;
            self.interpolants.coordinate(self.batch, self.index, axis.into(), values);
            self.batch.part(Part::Axis(axis)).show(Wire::Coordinate, |lane| values[lane]);
        }
    }

    /// Interpolates the first `axes` coordinates of a stage into the request.
    pub(super) fn interpolate(&mut self, stage: usize, axes: usize) {
        for (axis, out) in self.latches.request.position[..axes].iter_mut().enumerate() {
            self.interpolants.coordinate(self.batch, stage, axis, out);
        }
    }

    /// A stage's (s, t, r), dotted with its source as a vector.
    pub(super) fn dot_product(&mut self, index: usize) {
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
    pub(super) fn take_dots(&mut self, last: usize, count: usize) {
        let Latches { dots, request, .. } = self.latches;
        for (dot, out) in dots[last + 1 - count..=last].iter().zip(&mut request.position) {
            self.batch.copy(dot, out);
        }
    }

    /// Measured (Pixel_shader): an idle stage gives opaque black, as does a pass-through whose texture is
    /// disabled.
    /// Documented (NV_texture_shader): the others that fetch nothing give zero.
    fn without_fetch(&mut self, enabled: bool, fragments: &mut Fragments) -> &Lanes<D::Texel> {
        let (batch, index, stage) = (self.batch, self.index, self.stage());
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
        &self.latches.texels[index]
    }

    /// Makes a texel of the request's three coordinates and `q`.
    fn pass_through(&mut self) {
        let batch = self.batch;
        let ([s, t, r], q) = (&self.latches.request.position, &self.latches.q);
        fill!(batch, &mut self.latches.texels[self.index], |lane, _| {
            batch.datapath.pass_through([s[lane], t[lane], r[lane], q[lane]])
        });
    }
}
