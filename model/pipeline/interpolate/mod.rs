//! The interpolators: weights for every pixel, then colours, coordinates, fog and depth.

mod bounds;
mod colour;
mod depth;
mod varying;
mod weights;

use bounds::Bounds;
pub use colour::ColourInterpolator;
pub use depth::{DepthInterpolator, DepthVarying};
pub use varying::{FloatInterpolator, Varying};
use weights::Corner;
pub use weights::{WeightUnit, perspective};

use super::batch::{Batch, each_lane, fill};
use super::figure::{Figure, Kind};
use super::numbers::Intensity;
use super::probe::{Part, Probe, Unit, Wire};
use super::raster::Positions;
use crate::fixed::{BLOCK_LANES, Binade, Channel, Channels, Float, Lanes};
use crate::state::{Area, SAMPLERS, State};

/// All the interpolators.
pub trait Interpolator: ColourInterpolator + FloatInterpolator + DepthInterpolator {}
impl<D: ColourInterpolator + FloatInterpolator + DepthInterpolator> Interpolator for D {}

/// The attributes that something reads.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wanted {
    /// Of `v0` and `v1`.
    pub colours: [Channels; 2],
    pub coordinate_sets: [bool; SAMPLERS],
}

/// With fewer, looking for short cuts takes longer than they save.
const FEWEST_BLOCKS_TO_BOUND: usize = 4;

/// The coordinate set that a point sprite generates. Measured (Point_sprite).
const SPRITE_SET: usize = 3;

/// A figure's attributes, ready to be interpolated.
pub struct Attributes<'a, D: Interpolator> {
    pub figure: &'a Figure,
    perspective: Option<[Float; 3]>,
    /// What normalises the edge functions, if that is the same at every pixel.
    constant_scale: Option<Float>,
    wanted_colours: [Channels; 2],
    colours: [[[D::Signal; 3]; 4]; 2],
    colours_vary: bool,
    /// Whether every live pixel's weights lie in 0..=1.
    centres_inside: bool,
    pub coordinates: [[Varying; 4]; SAMPLERS],
    pub fog: Varying,
    pub depth: DepthVarying,
    needs_weights: bool,
}

impl<'a, D: Interpolator> Attributes<'a, D> {
    /// Prepares what is wanted, for the pixels of `area`. `fog` is what the fog unit makes of each corner.
    pub fn new(
        datapath: D,
        figure: &'a Figure,
        state: &State,
        wanted: &Wanted,
        fog: [Float; 3],
        area: &Area,
    ) -> Self {
        let mut colours = [[[D::Signal::default(); 3]; 4]; 2];
        for (which, channel) in wanted_channels(wanted.colours) {
            colours[which][channel] =
                figure.at_corners(|corner| datapath.vertex_colour(corner.colours[which][channel]));
        }
        let mut coordinates = [[Varying::Flat(Float::ZERO); 4]; SAMPLERS];
        for set in (0..SAMPLERS).filter(|&set| wanted.coordinate_sets[set]) {
            coordinates[set] = coordinate_set(datapath, figure, state, set);
        }
        let fog = Varying::new(datapath, fog);
        let colours_vary = colours.as_flattened().iter().any(|corners| *corners != [corners[0]; 3]);
        let large = area.pixels() >= FEWEST_BLOCKS_TO_BOUND * BLOCK_LANES;
        let constant_sum = if large { weights::constant_sum(figure, area) } else { None };
        let perspective = perspective(datapath, figure, state.raster.perspective);
        Self {
            figure,
            perspective,
            constant_scale: constant_sum.filter(|_| perspective.is_none()).map(|sum| sum.reciprocal()),
            wanted_colours: wanted.colours,
            colours,
            colours_vary,
            centres_inside: matches!(figure.kind, Kind::Triangle)
                && !figure.smooth
                && !state.multisampled()
                && !figure.corners.iter().any(|corner| corner.is_behind_eye()),
            needs_weights: colours_vary
                || fog.is_sloped()
                || coordinates.as_flattened().iter().any(Varying::is_sloped),
            coordinates,
            fog,
            depth: DepthVarying::new(datapath, figure, state.depth.w_buffer, constant_sum),
        }
    }

    /// Works out the weights of the pixels centred `at`.
    pub fn weigh<'b, P: Probe>(
        &'b self,
        batch: Batch<D, P>,
        at: &'b Positions,
        weights: &'b mut Weights<D>,
    ) -> Interpolants<'b, D> {
        if !self.needs_weights && !P::WATCHING {
            return Interpolants { attributes: self, at, weights };
        }
        let (batch, unit, figure) = (batch.unit(Unit::Interpolator), batch.datapath, self.figure);
        let perspective = self.perspective.unwrap_or([Float::ONE; 3]);
        let worth_bounding = batch.hurried() && usize::from(batch.blocks) >= FEWEST_BLOCKS_TO_BOUND;
        weights.bounds = if worth_bounding { Bounds::new(figure, perspective, &at.area) } else { None };

        match self.constant_scale {
            Some(scale) if batch.hurried() => {
                let out = &mut weights.floats;
                match weights.bounds.as_ref().and_then(Bounds::largest) {
                    Some(Corner::First) => {
                        weigh_flat(batch, figure, at, scale, |raw| Corner::First.replace(raw), out)
                    }
                    Some(Corner::Second) => {
                        weigh_flat(batch, figure, at, scale, |raw| Corner::Second.replace(raw), out)
                    }
                    Some(Corner::Third) => {
                        weigh_flat(batch, figure, at, scale, |raw| Corner::Third.replace(raw), out)
                    }
                    None => weigh_flat(
                        batch,
                        figure,
                        at,
                        scale,
                        #[inline(always)]
                        |raw| unit.close(raw),
                        out,
                    ),
                }
            }
            _ => each_lane!(batch, &mut weights.floats, |[first, last], lane, probe| {
                let edges = probe.tap_each(Wire::Edge, at.edges(figure, lane));
                let closed = unit.close(unit.raw_weights(edges, perspective, probe));
                [first[lane], _, last[lane]] = probe.tap_each(Wire::Weight, closed);
            }),
        }

        if self.colours_vary && self.mixes_inner(batch) {
            for (out, weight) in weights.inner.iter_mut().zip(&weights.floats) {
                fill!(batch, out, |lane, _| colour::inner_weight(weight[lane]));
            }
        } else if self.colours_vary || P::WATCHING {
            for ((out, weight), corner) in weights.for_colours.iter_mut().zip(&weights.floats).zip([0, 2]) {
                fill!(batch, out, |lane, probe| {
                    probe.part(Part::Index(corner)).tap(Wire::ColourWeight, unit.colour_weight(weight[lane]))
                });
            }
        }
        Interpolants { attributes: self, at, weights }
    }

    fn mixes_inner(&self, batch: Batch<D, impl Probe>) -> bool {
        batch.hurried() && self.centres_inside
    }
}

/// The weights when the edge functions' sum is constant. `scale` is its reciprocal.
#[inline(always)]
fn weigh_flat<D: Interpolator>(
    batch: Batch<D, impl Probe>,
    figure: &Figure,
    at: &Positions,
    scale: Float,
    close: impl Fn([Float; 3]) -> [Float; 3],
    out: &mut [Lanes<Float>; 2],
) {
    each_lane!(batch, out, |[first, last], lane, _| {
        let [e0, e1, e2] = at.edges(figure, lane);
        [first[lane], _, last[lane]] =
            close([Float::exact(e0) * scale, Float::exact(e1) * scale, Float::exact(e2) * scale]);
    });
}

fn wanted_channels(colours: [Channels; 2]) -> impl Iterator<Item = (usize, Channel)> {
    let all = (0..2).flat_map(|which| Channel::ALL.map(|channel| (which, channel)));
    all.filter(move |&(which, channel)| colours[which].has(channel))
}

fn coordinate_set(datapath: impl Interpolator, figure: &Figure, state: &State, set: usize) -> [Varying; 4] {
    match figure.kind {
        Kind::Point([s, t]) if set == SPRITE_SET && state.raster.point_sprites => [
            Varying::Generated(s),
            Varying::Generated(t),
            Varying::Flat(Float::ONE),
            Varying::Flat(Float::ONE),
        ],
        _ => std::array::from_fn(|axis| {
            let values = figure.at_corners(|corner| corner.tex[set][axis].into());
            Varying::new(datapath, varying::cylinder_wrapped(values, &state.textures[set], axis))
        }),
    }
}

/// The weights of corners 0 and 2. Corner 1 is the base, and needs none.
pub struct Weights<D: Interpolator> {
    floats: [Lanes<Float>; 2],
    for_colours: [Lanes<D::ColourWeight>; 2],
    inner: [Lanes<u16>; 2],
    bounds: Option<Bounds>,
}

impl<D: Interpolator> Default for Weights<D> {
    fn default() -> Self {
        Self {
            floats: Default::default(),
            for_colours: Default::default(),
            inner: Default::default(),
            bounds: None,
        }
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
        let (batch, [first, last]) = (batch.unit(Unit::Interpolator), &self.weights.for_colours);
        let wire = [Wire::Diffuse, Wire::Specular][which];
        for channel in
            Channel::ALL.into_iter().filter(|&channel| self.attributes.wanted_colours[which].has(channel))
        {
            let corners = self.attributes.colours[which][channel];
            if corners == [corners[0]; 3] {
                fill!(batch, &mut out[channel], |lane, probe| probe.channel(channel).tap(wire, corners[0]));
            } else if self.attributes.mixes_inner(batch) {
                let ([first, last], corners) =
                    (&self.weights.inner, &self.attributes.colours[which][channel]);
                fill!(batch, &mut out[channel], |lane, _| D::Signal::from_byte(colour::mix_inner(
                    [corners[0].byte(), corners[1].byte(), corners[2].byte()],
                    [first[lane], last[lane]]
                )));
            } else {
                fill!(batch, &mut out[channel], |lane, probe| {
                    probe
                        .channel(channel)
                        .tap(wire, batch.datapath.mix_colour(corners, [first[lane], last[lane]]))
                });
            }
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
            Varying::Sloped { base, spans: spans @ [span0, span2] } => match self
                .weights
                .bounds
                .as_ref()
                .and_then(|bounds| bounds.alignment(base, spans))
            {
                Some(adder) if batch.hurried() => {
                    fill!(batch, out, |lane, _| adder
                        .dot3([base, first[lane], last[lane]], [Float::ONE, span0, span2]));
                }
                _ => fill!(batch, out, |lane, _| batch.datapath.mix(base, spans, [first[lane], last[lane]])),
            },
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
