//! A batch's weights, and the attributes that they give.

use super::bounds::Bounds;
use super::weights::{self, Largest};
use super::{Attributes, FEWEST_BLOCKS_TO_BOUND, Interpolator, Varying, colour, varying};
use crate::fixed::{Alignment, Binade, Channel, Float, Lanes, add3};
use crate::pipeline::batch::{Batch, each_lane, fill};
use crate::pipeline::numbers::Intensity;
use crate::pipeline::probe::{Part, Probe, Unit, Wire};
use crate::pipeline::raster::Positions;

/// The weights of corners 0 and 2. Largest 1 is the base, and needs none.
pub struct Weights<D: Interpolator> {
    floats: [Lanes<Float>; 2],
    for_colours: [Lanes<D::ColourWeight>; 2],
    inner: [Lanes<u16>; 2],
    bounds: Option<Bounds>,
    /// Each corner's share, and what normalises them.
    shares: [Lanes<Float>; 4],
}

impl<D: Interpolator> Default for Weights<D> {
    fn default() -> Self {
        Self {
            floats: Default::default(),
            for_colours: Default::default(),
            inner: Default::default(),
            bounds: None,
            shares: Default::default(),
        }
    }
}

impl<D: Interpolator> Weights<D> {
    /// Works out the weights of the pixels centred `at`.
    pub fn weigh<'a, P: Probe>(
        &'a mut self,
        batch: Batch<D, P>,
        attributes: &'a Attributes<'a, D>,
        at: &'a Positions,
    ) -> Interpolants<'a, D> {
        let (batch, unit, figure) = (batch.unit(Unit::Interpolator), batch.datapath, attributes.figure);
        let perspective = attributes.perspective.unwrap_or([Float::ONE; 3]);
        if !batch.hurried() {
            self.bounds = None;
            each_lane!(batch, &mut self.floats, |[first, last], lane, probe| {
                let edges = probe.tap_each(Wire::Edge, at.edges(figure, lane));
                let closed = unit.close(unit.raw_weights(edges, perspective, probe));
                [first[lane], _, last[lane]] = probe.tap_each(Wire::Weight, closed);
            });
        } else if attributes.needs_weights {
            let worth_bounding = usize::from(batch.blocks) >= FEWEST_BLOCKS_TO_BOUND;
            self.bounds = if worth_bounding { Bounds::new(figure, perspective, &at.area) } else { None };
            self.weigh_quickly(batch, attributes, perspective, at);
        }

        if attributes.colours_vary && attributes.mixes_inner(batch) {
            for (out, weight) in self.inner.iter_mut().zip(&self.floats) {
                fill!(batch, out, |lane, _| colour::inner_weight(weight[lane]));
            }
        } else if attributes.colours_vary || P::WATCHING {
            for ((out, weight), corner) in self.for_colours.iter_mut().zip(&self.floats).zip([0, 2]) {
                fill!(batch, out, |lane, probe| {
                    probe.part(Part::Index(corner)).tap(Wire::ColourWeight, unit.colour_weight(weight[lane]))
                });
            }
        }
        Interpolants { attributes, at, weights: self }
    }

    /// The silicon's steps, each in a loop of its own, so that the processor can overlap lanes.
    fn weigh_quickly(
        &mut self,
        batch: Batch<D, impl Probe>,
        attributes: &Attributes<D>,
        perspective: [Float; 3],
        at: &Positions,
    ) {
        let (figure, largest) = (attributes.figure, self.bounds.as_ref().and_then(Bounds::largest));
        if let Some(scale) = attributes.constant_scale {
            let raw = move |lane| {
                let [e0, e1, e2] = at.edges(figure, lane);
                weights::scaled([Float::exact(e0), Float::exact(e1), Float::exact(e2)], scale)
            };
            return close(batch, largest, raw, &mut self.floats);
        }
        each_lane!(batch, &mut self.shares, |[e0, e1, e2, sum], lane, _| {
            let shares = weights::shares(at.edges(figure, lane), perspective);
            ([e0[lane], e1[lane], e2[lane]], sum[lane]) = (shares, add3(shares));
        });
        each_lane!(batch, &mut self.shares[3], |sum, lane, _| sum[lane] = sum[lane].reciprocal());
        let [e0, e1, e2, scale] = &self.shares;
        let raw = move |lane: usize| weights::scaled([e0[lane], e1[lane], e2[lane]], scale[lane]);
        close(batch, largest, raw, &mut self.floats);
    }
}

/// Replaces the largest of each lane's `raw` weights.
/// If that is one corner's throughout, the others' work is spared.
#[inline(always)]
fn close<D: Interpolator>(
    batch: Batch<D, impl Probe>,
    largest: Option<Largest>,
    raw: impl Fn(usize) -> [Float; 3],
    out: &mut [Lanes<Float>; 2],
) {
    macro_rules! with {
        ($close:expr) => {
            each_lane!(batch, out, |[first, last], lane, _| [first[lane], _, last[lane]] = $close(raw(lane)))
        };
    }
    match largest {
        Some(Largest::First) => with!(|raw| Largest::First.replace(raw)),
        Some(Largest::Second) => with!(|raw| Largest::Second.replace(raw)),
        Some(Largest::Third) => with!(|raw| Largest::Third.replace(raw)),
        None => with!(|raw| batch.datapath.close(raw)),
    }
}

/// A batch's attributes. Each is interpolated when a unit asks for it.
pub struct Interpolants<'a, D: Interpolator> {
    pub attributes: &'a Attributes<'a, D>,
    at: &'a Positions,
    weights: &'a Weights<D>,
}

impl<D: Interpolator> Interpolants<'_, D> {
    /// The wanted channels of `v0`, or with `which` 1, of `v1`.
    pub fn colour(&self, batch: Batch<D, impl Probe>, which: usize, out: &mut [Lanes<D::Signal>; 4]) {
        let (unit, [first, last]) = (batch.datapath, &self.weights.for_colours);
        let (wire, wanted) = ([Wire::Diffuse, Wire::Specular][which], self.attributes.wanted_colours[which]);
        for channel in Channel::ALL.into_iter().filter(|&channel| wanted.has(channel)) {
            let (corners, out) = (&self.attributes.colours[which][channel], &mut out[channel]);
            if *corners == [corners[0]; 3] {
                batch.splat(out, corners[0]);
            } else if self.attributes.mixes_inner(batch) {
                let [first, last] = &self.weights.inner;
                fill!(batch, &mut *out, |lane, _| {
                    let bytes = [corners[0].byte(), corners[1].byte(), corners[2].byte()];
                    D::Signal::from_byte(colour::mix_inner(bytes, [first[lane], last[lane]]))
                });
            } else {
                fill!(batch, &mut *out, |lane, _| unit.mix_colour(*corners, [first[lane], last[lane]]));
            }
            batch.unit(Unit::Interpolator).part(Part::Channel(channel)).show(wire, |lane| out[lane]);
        }
    }

    /// One of s, t, r and q of a coordinate set.
    pub fn coordinate(&self, batch: Batch<D, impl Probe>, set: usize, axis: usize, out: &mut Lanes<Float>) {
        self.float(batch, &self.attributes.coordinates[set][axis], out);
    }

    pub fn float(&self, batch: Batch<D, impl Probe>, varying: &Varying, out: &mut Lanes<Float>) {
        let ([first, last], at) = (&self.weights.floats, self.at);
        match *varying {
            Varying::Flat(value) => batch.splat(out, value),
            Varying::Sloped { base, spans } => {
                let weights = move |lane: usize| [first[lane], last[lane]];
                match self.weights.bounds.as_ref().and_then(|bounds| bounds.alignment(base, spans)) {
                    Some(adder) if batch.hurried() => match spans {
                        // Where two corners agree, as along a rectangle's side, one term is zero.
                        [Float::ZERO, span] => mix_one_span(batch, adder, base, span, last, out),
                        [span, Float::ZERO] => mix_one_span(batch, adder, base, span, first, out),
                        _ => fill!(batch, out, |lane, _| varying::mix_aligned(
                            adder,
                            base,
                            spans,
                            weights(lane)
                        )),
                    },
                    _ => fill!(batch, out, |lane, _| batch.datapath.mix(base, spans, weights(lane))),
                }
            }
            Varying::Generated(edge) => fill!(batch, out, |lane, _| Float::cut(at.evaluate(&edge, lane))),
        }
    }

    /// The least and greatest exponent of a coordinate in this batch, if they are known.
    pub fn binades(&self, set: usize, axis: usize) -> Option<[Binade; 2]> {
        match self.attributes.coordinates[set][axis] {
            Varying::Flat(value) => Some([value.binade(); 2]),
            Varying::Sloped { base, spans } => Some(self.weights.bounds.as_ref()?.value(base, spans)),
            Varying::Generated(_) => None,
        }
    }
}

fn mix_one_span<D: Interpolator>(
    batch: Batch<D, impl Probe>,
    adder: Alignment,
    base: Float,
    span: Float,
    weights: &Lanes<Float>,
    out: &mut Lanes<Float>,
) {
    fill!(batch, out, |lane, _| adder.dot([base, weights[lane]], [Float::ONE, span]));
}
