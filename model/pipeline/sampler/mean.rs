//! The filters that take a weighted mean of many probes: anisotropy and convolution.

use super::fetch::Pick;

use super::{Filter, Reading, SUBTEXELS, Sampler, SamplerUnit, Scratch, Site};
use crate::fixed::{Float, Lanes};
use crate::pipeline::batch::{Batch, each_lane, fill};
use crate::pipeline::probe::{Probe, QuadSet, quad_lanes};
use crate::state::{MagFilter, MinFilter};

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

    /// Gives `quads` their means, and leaves the other lanes as they are.
    fn finish(
        &mut self,
        batch: Batch<D, impl Probe>,
        reading: Reading,
        quads: QuadSet,
        out: &mut Lanes<D::Texel>,
    ) {
        let [r, g, b, a] = &self.sums;
        fill!(batch, &mut self.texels, |lane, _| batch
            .datapath
            .mean([r[lane], g[lane], b[lane], a[lane]], reading));
        quads.iter().flat_map(quad_lanes).for_each(|lane| out[lane] = self.texels[lane]);
    }
}

impl Sampler {
    /// Measured (Texture_anisotropy): probes lie on the grid of 256ths of a level-0 texel.
    /// Assumed: each is filtered like a plain sample.
    pub(super) fn sample_along_axis<D: SamplerUnit>(
        &self,
        batch: Batch<D, impl Probe>,
        site: Site<'_>,
        Scratch { footprints, choice, mip, mean }: &mut Scratch<D>,
        out: &mut Lanes<D::Texel>,
    ) {
        let single = QuadSet::first(batch.lanes() / 4).without(footprints.anisotropic);
        self.probe(batch, site, choice, single, mip, out);

        let (axes, scales) = (self.texture.image.dimensions.axes(), self.source.level(0).scales);
        mean.start(batch);
        for index in 0.. {
            let mut quads = QuadSet::default();
            batch.splat(&mut mean.weights, 0.0);
            for quad in footprints.anisotropic.iter() {
                let probes = &footprints.probes[quad];
                let Some((distance, weight)) = probes.nth(index) else { continue };
                quads.set_if(quad, true);
                // Until the next loop, a position holds only the way to the probe, in 256ths of a texel.
                for lane in quad_lanes(quad) {
                    mean.weights[lane] = f64::from(weight) / 256.0;
                    for (position, texels) in mean.position.iter_mut().zip(probes.axis) {
                        position[lane] = Float::exact(f64::from(distance) * texels);
                    }
                }
            }
            if quads.is_empty() {
                break;
            }
            for (axis, (position, centres)) in mean.position.iter_mut().zip(site.position).enumerate() {
                let (grid, cell) = (SUBTEXELS * scales[axis], 1.0 / (SUBTEXELS * scales[axis]));
                if axis >= axes {
                    batch.copy(centres, position);
                    continue;
                }
                each_lane!(batch, position, |position, lane, _| {
                    let cells =
                        (centres[lane].value() * grid).floor() + (position[lane].value() + 0.5).floor();
                    position[lane] = Float::exact(cells * cell);
                });
            }
            let site = Site { position: &mean.position, ..site };
            self.probe(batch, site, choice, quads, mip, &mut mean.texels);
            mean.add(batch, self.reading);
        }
        mean.finish(batch, self.reading, footprints.anisotropic, out);
    }

    /// Those of `all` quads whose filter is a convolution.
    pub(super) fn convolved(&self, all: QuadSet, magnified: QuadSet) -> QuadSet {
        match (
            self.texture.mag_filter == MagFilter::Convolution,
            self.texture.min_filter == MinFilter::Convolution,
        ) {
            (true, true) => all,
            (true, false) => magnified,
            (false, true) => all.without(magnified),
            (false, false) => QuadSet::default(),
        }
    }

    /// Assumed: the kernel covers the nearest texels of level 0.
    pub(super) fn convolve<D: SamplerUnit>(
        &self,
        batch: Batch<D, impl Probe>,
        site: Site<'_>,
        quads: QuadSet,
        Scratch { mip, mean, .. }: &mut Scratch<D>,
        out: &mut Lanes<D::Texel>,
    ) {
        mean.start(batch);
        for (tap, &sixteenths) in (0..).zip(batch.datapath.kernel().as_flattened()) {
            let [dx, dy] = [tap % 3 - 1, tap / 3 - 1].map(f64::from);
            for (axis, texels) in [dx, dy, 0.0].into_iter().enumerate() {
                let (centres, shift) = (&site.position[axis], texels / self.source.level(0).scales[axis]);
                fill!(batch, &mut mean.position[axis], |lane, _| Float::exact(centres[lane].value() + shift));
            }
            batch.splat(&mut mean.weights, f64::from(sixteenths) / 16.0);
            let site = Site { position: &mean.position, ..site };
            let nearest = Pick { level: 0, blends: false };
            self.look_up(batch, site, nearest, quads, &mut mip.lookup, &mut mean.texels);
            mean.add(batch, self.reading);
        }
        mean.finish(batch, self.reading, quads, out);
    }
}
