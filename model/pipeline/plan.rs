//! A draw's state, compiled once for all its pixels.

use std::sync::Arc;

use super::address::AddressProgram;
use super::combine::{self, CombinerProgram};
use super::interpolate::Wanted;
use super::raster::WindowTest;
use super::rop;
use super::rop::store::StoreUnit;
use super::rop::zeta::ZetaUnit;
use super::sampler::Sampler;
use crate::fixed::Channels;
use crate::state::{PixelProgram, Register, SAMPLERS, State, Texture};

/// Whether a plan may leave out work that cannot change a pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Least,
    /// Everything runs, in the chip's order: someone is watching, or the arithmetic is not the silicon's.
    Full,
}

/// Everything that the units need to know about a draw.
pub struct Plan {
    pub state: State,
    pub effort: Effort,
    pub window: WindowTest,
    pub wanted: Wanted,
    pub wants_fog: bool,
    pub address: AddressProgram,
    /// If there is one, it runs in place of the address units.
    pub program: Option<Arc<dyn PixelProgram>>,
    pub samplers: [Option<Sampler>; SAMPLERS],
    pub combiners: Arc<CombinerProgram>,
    pub zeta: ZetaUnit,
    pub store: StoreUnit,
}

impl Plan {
    /// `earlier` is a recent draw's combiner program, which is often the same.
    /// `bind` gives a stage its sampler.
    pub fn new(
        state: State,
        program: Option<Arc<dyn PixelProgram>>,
        effort: Effort,
        earlier: Option<Arc<CombinerProgram>>,
        mut bind: impl FnMut(usize, &Texture) -> Sampler,
    ) -> Self {
        let source = combine::Source {
            combiners: state.combiners,
            fog_colour: state.fog.colour,
            signed: [0, 1, 2, 3]
                .map(|stage| if program.is_some() { Channels::all() } else { state.textures[stage].signed }),
        };
        let same = earlier.filter(|earlier| *earlier.source() == source);
        let combiners = same.unwrap_or_else(|| Arc::new(CombinerProgram::new(source)));

        let everything = effort == Effort::Full || program.is_some();
        let reads = |register| if everything { Channels::all() } else { combiners.reads(register) };
        let address = AddressProgram::new(&state, Register::TEXTURES.map(reads));
        let samplers = std::array::from_fn(|stage| {
            let samples = program.as_ref().map_or(address.samples(stage), |program| program.samples(stage));
            (samples && state.textures[stage].enabled).then(|| bind(stage, &state.textures[stage]))
        });
        Self {
            effort,
            window: WindowTest::new(&state.window),
            wanted: Wanted {
                colours: [Register::V0, Register::V1].map(reads),
                coordinate_sets: std::array::from_fn(|set| {
                    program.is_some() || address.reads_coordinates(set)
                }),
            },
            wants_fog: !reads(Register::Fog).is_empty(),
            address,
            program,
            samplers,
            combiners,
            zeta: ZetaUnit::new(&state),
            store: StoreUnit::new(&state),
            state,
        }
    }

    pub fn replaces_depth(&self) -> bool {
        self.program.as_ref().map_or(self.address.replaces_depth(), |program| program.replaces_depth())
    }

    /// Whether nothing in the shading can drop a pixel or change its depth, so that depth can be tested
    /// first.
    pub fn allows_early_depth(&self) -> bool {
        !(self.program.is_some()
            || self.address.kills
            || self.replaces_depth()
            || rop::alpha::can_kill(&self.state))
    }
}
