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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shader::{Bindings, Shader};
    use crate::state::Profile;

    #[test]
    fn each_half_of_a_combiner_names_its_line() {
        let text = "ps.1.2\ntex t1 ; base\ndp4 r1, t1, v0\nmov r0.a, r1\n+mul r0.rgb, r1, v1";
        let compiled = Shader::parse(text).unwrap().compile(Profile::Nv2a, &Bindings::default()).unwrap();
        let numbers = compiled.listing.combiners.map(|halves| halves.map(|half| half.map(|it| it.line)));
        assert_eq!(numbers[..4], [[Some(3), None], [None, Some(3)], [Some(5), Some(4)], [None, None]]);
        assert_eq!(compiled.listing.stages[1], Some(SourceLine { line: 2, text: "tex t1 ; base".into() }));

        let state = State { shader: compiled.shader, combiners: compiled.combiners, ..State::default() };
        let halves = Listing::of(&state).combiners[2].clone().map(|half| half.unwrap().text);
        assert_eq!(halves, ["mul r0.rgb, r1, v1", "+mov r0.a, r1.a"]);
    }
}
