//! The samplers: from a position to a filtered texel.
//!
//! A sample is a weighted mean of anisotropic probes.
//! A probe blends two mip levels, and a level is one lookup.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod bindings;
mod face;
mod fetch;
mod filter;
mod lod;
mod lookup;
mod mean;
mod mip;
mod source;
mod wrap;

use std::sync::Arc;

pub use bindings::Bindings;
pub use face::Face;
pub use filter::{Filter, Reading, SUBTEXELS, Slices, VolumeFilter};
use lod::Footprints;
pub use lod::{LONGEST, LodUnit};
use mean::Accumulator;
use mip::{MipChoice, MipLatches};
use source::Source;

use super::batch::{Batch, each_lane};
use super::numbers::Texel;
use super::probe::{Probe, QuadSet, Unit, Wire};
use crate::fixed::{Float, Lanes};
use crate::state::{ShadowCompare, Texture};

/// All of a sampler's arithmetic.
pub trait SamplerUnit: Filter + LodUnit {}
impl<D: Filter + LodUnit> SamplerUnit for D {}

/// Where each lane looks, as an address unit gives it.
#[derive(Default)]
pub struct Request {
    /// In 0..1; in texels if the format is linear; in -1..1 on a cube's face.
    /// The third is also the shadow reference.
    pub position: [Lanes<Float>; 3],
    pub faces: Lanes<Face>,
    pub given: Given,
}

/// Which parts of a [`Request`] an address mode has set. The rest read as zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Given {
    #[default]
    St,
    Str,
    StAndFace,
}

impl Given {
    pub fn axes(self) -> usize {
        if self == Self::Str { 3 } else { 2 }
    }
}

/// A complete request, or one moved to a probe's position.
#[derive(Clone, Copy)]
struct Site<'a> {
    position: &'a [Lanes<Float>; 3],
    faces: &'a Lanes<Face>,
}

/// A sampler's working registers.
pub struct Scratch<D: Filter> {
    footprints: Footprints,
    choice: MipChoice<D>,
    mip: MipLatches<D>,
    mean: Accumulator<D>,
}

impl<D: Filter> Default for Scratch<D> {
    fn default() -> Self {
        Self {
            footprints: Footprints::default(),
            choice: MipChoice::default(),
            mip: MipLatches::default(),
            mean: Accumulator::default(),
        }
    }
}

/// One stage's sampler, with its texture bound.
pub struct Sampler {
    stage: usize,
    pub texture: Texture,
    source: Arc<Source>,
    reading: Reading,
    shadow: ShadowCompare,
    /// The chip refuses anisotropy with a convolution, so the model drops it there.
    log_anisotropy: u8,
}

impl Sampler {
    pub fn new(stage: usize, texture: Texture, source: Arc<Source>, shadow: ShadowCompare) -> Self {
        let log_anisotropy = if texture.convolves() { 0 } else { texture.log_anisotropy };
        Self { stage, texture, source, reading: Reading::of(&texture), shadow, log_anisotropy }
    }

    pub fn sample<D: SamplerUnit>(
        &self,
        batch: Batch<D, impl Probe>,
        request: &mut Request,
        scratch: &mut Scratch<D>,
        out: &mut Lanes<D::Texel>,
    ) {
        let batch = batch.unit(Unit::Sampler(self.stage as u8));
        self.complete(batch, request);
        let site = Site { position: &request.position, faces: &request.faces };
        let Scratch { footprints, choice, mip, .. } = scratch;
        let all = QuadSet::first(batch.lanes() / 4);

        if let Some(pick) = self.only_pick() {
            self.look_up(batch, site, pick, all, &mut mip.lookup, out);
        } else {
            self.measure(batch, site, footprints);
            self.choose_levels(batch.datapath, &footprints.lods[..batch.lanes() / 4], choice);
            let convolved = self.convolved(all, choice.magnified());
            if footprints.anisotropic.is_empty() {
                self.probe(batch, site, choice, all.without(convolved), mip, out);
            } else {
                self.sample_along_axis(batch, site, scratch, out);
            }
            if !convolved.is_empty() {
                self.convolve(batch, site, convolved, scratch, out);
            }
        }
        batch.show(Wire::Filtered, |lane| out[lane].bytes());
    }

    /// Measured (Texture_2D_as_cubemap, Texture_3D_as_2D): it is the format's cube bit that maps -1..1 to a
    /// face, whatever the address mode. The mapping is exact.
    fn complete<D: SamplerUnit>(&self, batch: Batch<D, impl Probe>, request: &mut Request) {
        let (image, given) = (&self.texture.image, request.given);
        if let Some(texels) = batch.datapath.rival_offset(self.stage) {
            let spans = if image.cube { [2.0, -2.0] } else { [1.0; 2] };
            for (axis, position) in request.position[..2].iter_mut().enumerate() {
                let offset = spans[axis] * texels[axis] / self.source.level(0).scales[axis];
                position.iter_mut().for_each(|it| *it = Float::exact(it.value() + offset));
            }
        }
        let reads_r = image.dimensions.axes() == 3 || image.format.texel().is_depth();
        if reads_r && (given != Given::Str || image.cube) {
            batch.splat(&mut request.position[2], Float::ZERO);
        }
        if !image.cube {
            return;
        }
        if given != Given::StAndFace {
            batch.splat(&mut request.faces, Face::default());
        }
        each_lane!(batch, &mut request.position, |[s, t, _], lane, _| {
            s[lane] = Float::exact((1.0 + s[lane].value()) / 2.0);
            t[lane] = Float::exact((1.0 - t[lane].value()) / 2.0);
        });
    }
}
