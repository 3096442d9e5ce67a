//! One probe: the mip levels that it reads, and their blend.

use super::fetch::Pick;
use super::lookup::{self, Latches};
use super::{Filter, Sampler, SamplerUnit, Site};
use crate::fixed::Lanes;
use crate::memory::MOST_LEVELS;
use crate::pipeline::batch::Batch;
use crate::pipeline::probe::{Probe, QuadSet, Wire, quad_lanes};
use crate::state::{MagFilter, MinFilter};

/// The registers of one probe.
pub struct MipLatches<D: Filter> {
    pub lookup: Latches<D>,
    texels: Lanes<D::Texel>,
    /// The larger level's texels, and the smaller's.
    levels: [Lanes<D::Texel>; 2],
}

impl<D: Filter> Default for MipLatches<D> {
    fn default() -> Self {
        Self { lookup: Latches::default(), texels: Lanes::default(), levels: Default::default() }
    }
}

/// Which levels each quad reads.
pub struct MipChoice<D: Filter> {
    magnified: QuadSet,
    /// For each level, the minified quads for which it is the larger or only one.
    minified: [QuadSet; MOST_LEVELS],
    /// The quads that also read the next level, and its share.
    between: QuadSet,
    weights: Lanes<D::Weight>,
}

impl<D: Filter> Default for MipChoice<D> {
    fn default() -> Self {
        let none = QuadSet::default();
        Self { magnified: none, minified: [none; MOST_LEVELS], between: none, weights: Lanes::default() }
    }
}

impl<D: Filter> MipChoice<D> {
    pub fn magnified(&self) -> QuadSet {
        self.magnified
    }
}

impl Sampler {
    /// The last level that the min filter can read.
    fn last_level(&self) -> usize {
        let mipmapped = !matches!(
            self.texture.min_filter,
            MinFilter::Nearest | MinFilter::Linear | MinFilter::Convolution
        );
        if mipmapped { self.source.snapshot.layout.levels() - 1 } else { 0 }
    }

    fn magnifying(&self) -> Pick {
        Pick { level: 0, blends: self.texture.mag_filter == MagFilter::Linear }
    }

    fn minifying(&self, level: usize) -> Pick {
        use MinFilter::*;
        Pick {
            level: level as u8,
            blends: matches!(self.texture.min_filter, Linear | LinearMipNearest | LinearMipLinear),
        }
    }

    /// What every pixel reads, if its footprint makes no difference.
    pub(super) fn only_pick(&self) -> Option<Pick> {
        let alike = self.magnifying() == self.minifying(self.last_level());
        (alike && self.log_anisotropy == 0 && !self.texture.convolves()).then(|| self.magnifying())
    }

    /// Measured (Texture_LOD_Bias): the min filter applies above a level of detail of 0.
    pub(super) fn choose_levels<D: SamplerUnit>(&self, unit: D, lods: &[f64], out: &mut MipChoice<D>) {
        let blends_levels =
            matches!(self.texture.min_filter, MinFilter::NearestMipLinear | MinFilter::LinearMipLinear);
        let (last, none) = (self.last_level(), QuadSet::default());
        let (mut magnified, mut between) = (none, none);
        out.minified.fill(none);
        for (quad, &lod) in lods.iter().enumerate() {
            let level =
                usize::from(if blends_levels { lod as u8 } else { unit.nearest_level(lod) }).min(last);
            let fraction = if blends_levels && level < last { lod - level as f64 } else { 0.0 };
            magnified.set_if(quad, lod <= 0.0);
            out.minified[level].set_if(quad, lod > 0.0);
            between.set_if(quad, fraction > 0.0);
            let weight = unit.mip_weight(fraction);
            quad_lanes(quad).into_iter().for_each(|lane| out.weights[lane] = weight);
        }
        (out.magnified, out.between) = (magnified, between);
    }

    /// Filters at one position, in the `wanted` quads.
    /// Each level is looked up once, for all the quads that read it.
    pub(super) fn probe<D: SamplerUnit>(
        &self,
        batch: Batch<D, impl Probe>,
        site: Site<'_>,
        choice: &MipChoice<D>,
        wanted: QuadSet,
        MipLatches { lookup, texels, levels }: &mut MipLatches<D>,
        out: &mut Lanes<D::Texel>,
    ) {
        let (none, between) = (QuadSet::default(), choice.between.intersection(wanted));
        let smaller_for = |level: usize| {
            level.checked_sub(1).map_or(none, |larger| choice.minified[larger].intersection(between))
        };
        let minified = (0..=self.last_level())
            .map(|level| (self.minifying(level), [choice.minified[level], smaller_for(level)]));

        let [larger, smaller] = &mut *levels;
        let mut outs = [if between.is_empty() { &mut *out } else { larger }, smaller];
        for (pick, readers) in [(self.magnifying(), [choice.magnified, none])].into_iter().chain(minified) {
            let readers = readers.map(|quads| quads.intersection(wanted));
            let quads = readers[0].union(readers[1]);
            if quads.is_empty() {
                continue;
            }
            if let Some(only) = readers.iter().position(|&quads| quads == wanted) {
                self.look_up(batch, site, pick, quads, lookup, outs[only]);
                continue;
            }
            self.look_up(batch, site, pick, quads, lookup, texels);
            for (readers, out) in readers.into_iter().zip(&mut outs) {
                readers.iter().flat_map(quad_lanes).for_each(|lane| out[lane] = texels[lane]);
            }
        }
        if between.is_empty() {
            return;
        }
        let weights = &choice.weights;
        batch.only(|lane| between.has_lane(lane)).show(Wire::MipWeight, |lane| weights[lane]);
        lookup::lerp(batch, self.reading, levels, weights, out);
    }
}
