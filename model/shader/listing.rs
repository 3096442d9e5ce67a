//! The line of assembly behind each unit of the chip.

use super::ir::Mask;
use super::lift::{Lifted, Place};
use super::source::SourceLine;
use crate::state::{Combiners, SAMPLERS, State};

/// What each texture stage and combiner does, as a line of a shader.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Listing {
    pub stages: [Option<SourceLine>; SAMPLERS],
    /// The colour and the alpha half of each general combiner.
    pub combiners: [[Option<SourceLine>; 2]; Combiners::STAGES],
    /// The final combiner, if the shader sets it.
    pub last: Option<SourceLine>,
    /// Every instruction, in order.
    pub instructions: Vec<SourceLine>,
}

impl Listing {
    /// State that came from no shader, as xps.1.1. The lines have no numbers.
    pub fn of(state: &State) -> Self {
        let mut listing = Self::default();
        for (place, instruction) in Lifted::of(state).instructions {
            let line = SourceLine { line: 0, text: instruction.to_string() };
            listing.set(place, instruction.mask(), &line);
            listing.instructions.push(line);
        }
        listing
    }

    /// Names the line that runs at `place`. In a combiner, `mask` says in which halves.
    pub(super) fn set(&mut self, place: Place, mask: Mask, line: &SourceLine) {
        match place {
            Place::Constant => {}
            Place::Stage(stage) => self.stages[stage] = Some(line.clone()),
            Place::Combiner(stage) => {
                let halves = self.combiners[stage].iter_mut().zip([Mask::RGB, Mask::A]);
                halves
                    .filter(|(_, half)| mask.intersects(*half))
                    .for_each(|(it, _)| *it = Some(line.clone()));
            }
            Place::Final => self.last = Some(line.clone()),
        }
    }
}
