//! The interpolators: weights for every pixel, then colours, coordinates, fog and depth.

mod bounds;
mod colour;
mod depth;
mod interpolants;
mod varying;
mod weights;

pub use colour::ColourInterpolator;
pub use depth::{DepthInterpolator, DepthVarying};
pub use interpolants::{Interpolants, Weights};
pub use varying::{FloatInterpolator, Varying};
pub use weights::{WeightUnit, perspective};

use super::batch::Batch;
use super::figure::{Figure, Kind};
use super::probe::Probe;
use crate::fixed::{BLOCK_LANES, Channel, Channels, Float};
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

    fn mixes_inner(&self, batch: Batch<D, impl Probe>) -> bool {
        batch.hurried() && self.centres_inside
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
            let values = figure.at_corners(|corner| corner.tex[set][axis].into());
            Varying::new(datapath, varying::cylinder_wrapped(values, &state.textures[set], axis))
        }),
    }
}
