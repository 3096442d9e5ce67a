//! Programs up to ps.1.3 and xps.1.1, to the state of the texture stages and the register combiners.

mod combiners;
mod constants;
mod stages;
mod term;
mod wiring;

use super::binding::{Bindings, Data};
use super::ir::{Constants, Instruction, Program, Unit, Version};
use super::lift::Place;
use super::refusal::Obstacle;
use super::signs::Signs;
use crate::fixed::Channels;
use crate::state::{Combiners, Final, Input, Profile, Register, TextureShader};
pub(super) use constants::Owners;

/// A program as the chip holds it.
#[derive(Default)]
pub(super) struct Lowered {
    pub shader: TextureShader,
    pub combiners: Combiners,
    /// Whose values each general combiner's constants hold, and then the final combiner's.
    pub owners: [Owners; Combiners::STAGES + 1],
    /// What runs where. An instruction that takes two units stands twice.
    pub places: Vec<(Place, Instruction)>,
}

pub(super) fn lower(
    program: &Program,
    profile: Profile,
    constants: &Constants,
    bindings: &Bindings,
) -> Result<Lowered, Obstacle> {
    if program.version == Version::Ps14 {
        return Err(Obstacle::new(
            "ps.1.4 needs two phases and a range of -8 to 8, which register combiners lack",
        ));
    }
    let mut lowered = Lowered::default();
    stages::lower(program, profile, constants, bindings, &mut lowered)?;
    // Which channels are flagged depends on the routing, so any of them may be.
    let signed = |stage: usize| match bindings.stages[stage].data {
        Data::Unsigned => Channels::empty(),
        _ => Channels::all(),
    };
    let signs = Signs::after_textures(std::array::from_fn(signed));
    lowered.combiners.last = default_final(program, Register::R0, bindings);
    combiners::lower(program, profile, constants, signs, &mut lowered)?;
    Ok(lowered)
}

/// The final combiner that a driver adds to a shader whose colour is in `colour`. After `xfc` it adds nothing.
///
/// Documented: nvparse for the fog, and Cxbx-Reloaded for the Xbox's specular.
pub(super) fn default_final(program: &Program, colour: Register, bindings: &Bindings) -> Final {
    if program.of_unit(Unit::FinalCombiner).next().is_some() {
        return Final::passing(colour);
    }
    let adds_specular = bindings.specular && program.version == Version::Xps11;
    let d = if adds_specular { Input::colour(Register::V1) } else { Input::ZERO };
    let (b, g) = (Input::colour(colour), Input::alpha(colour));
    match (bindings.fog, adds_specular) {
        (true, _) => Final {
            a: Input::alpha(Register::Fog),
            b,
            c: Input::colour(Register::Fog),
            d,
            g,
            ..Final::default()
        },
        (false, true) => Final { a: Input::ONE, b, d, g, ..Final::default() },
        (false, false) => Final::passing(colour),
    }
}
