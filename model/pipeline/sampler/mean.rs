//! The filters that take a weighted mean of many probes: anisotropy and convolution.

use super::lod::Footprint;
use super::lookup::Pick;
use super::mip::MipLatches;
use super::{Filter, Reading, Sampler, SamplerUnit, Site};
use crate::fixed::{Float, Lanes};
use crate::pipeline::batch::{Batch, each_lane, fill};
use crate::pipeline::probe::{Probe, quad_lanes, quad_of};

/// The registers of a weighted mean.
pub struct Accumulator<D: Filter> {
    position: [Lanes<Float>; 3],
    weights: Lanes<f64>,
    texels: Lanes<D::Texel>,
    sums: [Lanes<f64>; 4],
}

impl<D: Filter> Default for Accumulator<D> {
    fn default() -> Self {
        Self {
            position: Default::default(),
            weights: Lanes::default(),
            texels: Lanes::default(),
            sums: Default::default(),
        }
    }
}

impl<D: Filter> Accumulator<D> {
    fn start(&mut self, batch: Batch<D, impl Probe>) {
        self.sums.iter_mut().for_each(|sum| batch.splat(sum, 0.0));
    }

    /// The sums are exact: weights are 256ths.
    fn add(&mut self, batch: Batch<D, impl Probe>, reading: Reading) {
        let (weights, texels) = (&self.weights, &self.texels);
        each_lane!(batch, &mut self.sums, |sums, lane, _| {
            for (sum, steps) in sums.iter_mut().zip(reading.steps(texels[lane])) {
                sum[lane] += weights[lane] * steps;
            }
        });
    }

    fn finish(
        &self,
        batch: Batch<D, impl Probe>,
        reading: Reading,
        wanted: impl Fn(usize) -> bool,
        out: &mut Lanes<D::Texel>,
    ) {
        let [r, g, b, a] = &self.sums;
        each_lane!(batch, out, |out, lane, _| if wanted(lane) {
            out[lane] = batch.datapath.mean([r[lane], g[lane], b[lane], a[lane]], reading);
        });
    }
}

impl Sampler {
    /// Measured (Texture_anisotropy): probes lie on the grid of 256ths of a level-0 texel.
    /// Assumed: each is filtered like a plain sample.
    pub(super) fn sample_along_axis<D: SamplerUnit>(
        &self,
        batch: Batch<D, impl Probe>,
        site: Site<'_>,
        footprints: &[Footprint],
        mip: &mut MipLatches<D>,
        mean: &mut Accumulator<D>,
        out: &mut Lanes<D::Texel>,
    ) {
        let grids = self.source.level(0).scales.map(|scale| 256.0 * scale);
        let nth = |footprint: &Footprint, index| match footprint.probes {
            Some(probes) => probes.nth(index),
            None => (index == 0).then_some((0, 256)),
        };
        mean.start(batch);
        for index in
            (0..).take_while(|&index| footprints.iter().any(|footprint| nth(footprint, index).is_some()))
        {
            for (quad, footprint) in footprints.iter().enumerate() {
                let (distance, weight) = nth(footprint, index).unwrap_or_default();
                for (axis, grid) in grids.into_iter().enumerate() {
                    let moves = footprint.probes.filter(|_| axis < self.texture.image.dimensions.axes());
                    let shift = moves.map(|probes| (f64::from(distance) * probes.axis[axis] + 0.5).floor());
                    for lane in quad_lanes(quad) {
                        let centre = site.position[axis][lane];
                        let moved = |shift| Float::exact(((centre.value() * grid).floor() + shift) / grid);
                        mean.position[axis][lane] = shift.map_or(centre, moved);
                        mean.weights[lane] = f64::from(weight) / 256.0;
                    }
                }
            }
            let site = Site { position: &mean.position, ..site };
            self.probe(
                batch,
                site,
                footprints,
                |footprint| nth(footprint, index).is_some(),
                mip,
                &mut mean.texels,
            );
            mean.add(batch, self.reading);
        }
        mean.finish(batch, self.reading, |_| true, out);
    }

    /// Assumed: the kernel covers the nearest texels of level 0.
    pub(super) fn convolve<D: SamplerUnit>(
        &self,
        batch: Batch<D, impl Probe>,
        site: Site<'_>,
        footprints: &[Footprint],
        mip: &mut MipLatches<D>,
        mean: &mut Accumulator<D>,
        out: &mut Lanes<D::Texel>,
    ) {
        let wanted = |lane: usize| self.convolves(&footprints[quad_of(lane).0]);
        (0..batch.lanes())
            .for_each(|lane| mip.picks[0][lane] = Pick { level: 0, blends: false, active: wanted(lane) });
        mean.start(batch);
        for (tap, &sixteenths) in (0..).zip(batch.datapath.kernel().as_flattened()) {
            let [dx, dy] = [tap % 3 - 1, tap / 3 - 1].map(f64::from);
            for (axis, texels) in [dx, dy, 0.0].into_iter().enumerate() {
                let (centres, shift) = (&site.position[axis], texels / self.source.level(0).scales[axis]);
                fill!(batch, &mut mean.position[axis], |lane, _| Float::exact(centres[lane].value() + shift));
            }
            batch.splat(&mut mean.weights, f64::from(sixteenths) / 16.0);
            let site = Site { position: &mean.position, ..site };
            self.look_up(batch, site, &mip.picks[0], &mut mip.lookup, &mut mean.texels);
            mean.add(batch, self.reading);
        }
        mean.finish(batch, self.reading, wanted, out);
    }
}
