//! The interpolators: weights for every pixel, then colours, coordinates, fog and depth.

mod colour;
mod depth;
mod varying;
mod weights;

pub use colour::ColourInterpolator;
pub use depth::{DepthInterpolator, DepthVarying};
pub use varying::{FloatInterpolator, Varying};
pub use weights::{WeightUnit, perspective};

use super::batch::{Batch, each_lane, fill};
use super::figure::{Figure, Kind};
use super::probe::{Part, Probe, Unit, Wire};
use super::raster::Positions;
use crate::fixed::{Channel, Channels, Float, Lanes};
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

/// The coordinate set that a point sprite generates. Measured (Point_sprite).
const SPRITE_SET: usize = 3;

/// A figure's attributes, ready to be interpolated.
pub struct Attributes<'a, D: Interpolator> {
    pub figure: &'a Figure,
    perspective: Option<[Float; 3]>,
    constant_sum: Option<Float>,
    wanted_colours: [Channels; 2],
    colours: [[[D::Signal; 3]; 4]; 2],
    colours_vary: bool,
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
            let corners = figure.corners.each_ref();
            colours[which][channel] =
                corners.map(|corner| datapath.vertex_colour(corner.colours[which][channel]));
        }
        let mut coordinates = [[Varying::Flat(Float::ZERO); 4]; SAMPLERS];
        for set in (0..SAMPLERS).filter(|&set| wanted.coordinate_sets[set]) {
            coordinates[set] = coordinate_set(datapath, figure, state, set);
        }
        let fog = Varying::new(datapath, fog);
        let colours_vary = colours.as_flattened().iter().any(|corners| *corners != [corners[0]; 3]);
        let constant_sum = weights::constant_sum(figure, area);
        Self {
            figure,
            perspective: perspective(datapath, figure, state.raster.perspective),
            constant_sum,
            wanted_colours: wanted.colours,
            colours,
            colours_vary,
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
        let (batch, unit, figure) = (batch.unit(Unit::Interpolator), batch.datapath, self.figure);
        match (self.perspective, self.constant_sum) {
            _ if !self.needs_weights && !P::WATCHING => {}
            (None, Some(sum)) if batch.hurried() => {
                let scale = sum.reciprocal();
                each_lane!(batch, &mut weights.floats, |[first, last], lane, _| {
                    let [e0, e1, e2] = figure.edges_at(at.x[lane], at.y[lane]);
                    let raw = [Float::exact(e0) * scale, Float::exact(e1) * scale, Float::exact(e2) * scale];
                    [first[lane], _, last[lane]] = unit.close(raw);
                });
            }
            (perspective, _) => {
                let perspective = perspective.unwrap_or([Float::ONE; 3]);
                each_lane!(batch, &mut weights.floats, |[first, last], lane, probe| {
                    let edges = probe.tap_each(Wire::Edge, figure.edges_at(at.x[lane], at.y[lane]));
                    let closed = unit.close(unit.raw_weights(edges, perspective, probe));
                    [first[lane], _, last[lane]] = probe.tap_each(Wire::Weight, closed);
                });
            }
        }
        if self.colours_vary || P::WATCHING {
            for ((out, weight), corner) in weights.for_colours.iter_mut().zip(&weights.floats).zip([0, 2]) {
                fill!(batch, out, |lane, probe| {
                    probe.part(Part::Index(corner)).tap(Wire::ColourWeight, unit.colour_weight(weight[lane]))
                });
            }
        }
        Interpolants { attributes: self, at, weights }
    }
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
            let values = figure.corners.each_ref().map(|corner| corner.tex[set][axis].into());
            Varying::new(datapath, varying::cylinder_wrapped(values, &state.textures[set], axis))
        }),
    }
}

/// The weights of corners 0 and 2. Corner 1 is the base, and needs none.
pub struct Weights<D: Interpolator> {
    floats: [Lanes<Float>; 2],
    for_colours: [Lanes<D::ColourWeight>; 2],
}

impl<D: Interpolator> Default for Weights<D> {
    fn default() -> Self {
        Self { floats: Default::default(), for_colours: Default::default() }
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
        self.float(batch, self.attributes.coordinates[set][axis], out);
    }

    pub fn float(&self, batch: Batch<D, impl Probe>, varying: Varying, out: &mut Lanes<Float>) {
        let ([first, last], at) = (&self.weights.floats, self.at);
        match varying {
            Varying::Flat(value) => batch.splat(out, value),
            Varying::Sloped { base, spans } => {
                fill!(batch, out, |lane, _| batch.datapath.mix(base, spans, [first[lane], last[lane]]));
            }
            Varying::Generated(edge) => {
                fill!(batch, out, |lane, _| Float::cut(edge.at(at.x[lane], at.y[lane])))
            }
        }
    }
}
