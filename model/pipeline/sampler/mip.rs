//! One probe: the mip levels that it reads, and their blend.

use super::lod::Footprint;
use super::lookup::{self, Latches, Pick};
use super::{Filter, LodUnit, Sampler, SamplerUnit, Site};
use crate::fixed::Lanes;
use crate::pipeline::batch::{Batch, each_lane};
use crate::pipeline::probe::{Probe, Wire, quad_lanes};
use crate::state::{MagFilter, MinFilter};

/// The registers of one probe.
pub struct MipLatches<D: Filter> {
    pub lookup: Latches<D>,
    pub picks: [Lanes<Pick>; 2],
    weights: Lanes<D::Weight>,
    levels: [Lanes<D::Texel>; 2],
}

impl<D: Filter> Default for MipLatches<D> {
    fn default() -> Self {
        Self {
            lookup: Latches::default(),
            picks: Default::default(),
            weights: Lanes::default(),
            levels: Default::default(),
        }
    }
}

impl Sampler {
    /// The larger and the smaller mip level to read. Measured (Texture_LOD_Bias): the min filter applies above 0.
    #[inline(always)]
    pub(super) fn picks(&self, unit: impl LodUnit, lod: f64) -> [Pick; 2] {
        use MinFilter::*;
        let last = (self.source.snapshot.layout.levels() - 1) as u8;
        let (level, blends, between) = match self.texture.min_filter {
            _ if lod <= 0.0 => (0, self.texture.mag_filter == MagFilter::Linear, false),
            filter @ (Nearest | Linear | Convolution) => (0, filter == Linear, false),
            filter @ (NearestMipNearest | LinearMipNearest) => {
                (unit.nearest_level(lod), filter == LinearMipNearest, false)
            }
            filter @ (NearestMipLinear | LinearMipLinear) => {
                (lod as u8, filter == LinearMipLinear, lod.fract() > 0.0)
            }
        };
        let pick = |level: u8, active| Pick { level: level.min(last), blends, active };
        [pick(level, true), pick(level + 1, between && level < last)]
    }

    /// Filters at one position, in the quads that are `wanted`.
    pub(super) fn probe<D: SamplerUnit, P: Probe>(
        &self,
        batch: Batch<D, P>,
        site: Site<'_>,
        footprints: &[Footprint],
        wanted: impl Fn(&Footprint) -> bool,
        MipLatches { lookup, picks, weights, levels }: &mut MipLatches<D>,
        out: &mut Lanes<D::Texel>,
    ) {
        let mut two_levels = false;
        for (quad, footprint) in footprints.iter().enumerate() {
            let [first, second] = self
                .picks(batch.datapath, footprint.lod)
                .map(|pick| Pick { active: pick.active && wanted(footprint), ..pick });
            let fraction = if second.active { footprint.lod - f64::from(first.level) } else { 0.0 };
            let weight = batch.datapath.mip_weight(fraction);
            two_levels |= second.active;
            for lane in quad_lanes(quad) {
                (picks[0][lane], picks[1][lane], weights[lane]) = (first, second, weight);
            }
        }
        if !two_levels {
            return self.look_up(batch, site, &picks[0], lookup, out);
        }
        for (picks, level) in picks.iter().zip(&mut *levels) {
            self.look_up(batch, site, picks, lookup, level);
        }
        if P::WATCHING {
            let batch = Batch { probe: batch.probe.only(|lane| picks[1][lane].active), ..batch };
            each_lane!(batch, &mut (), |_, lane, probe| probe.tap(Wire::MipWeight, weights[lane]));
        }
        lookup::lerp(batch, self.reading, levels, weights, out);
    }
}
