//! The state of the texture stages and the combiners, to the xps.1.1 program that lowers to the same arithmetic.

mod combiners;
mod constants;
mod remarks;
#[cfg(test)]
mod round_trip;
mod stages;

use super::binding::Shape;
use super::definition::Feeds;
use super::ir::{Instruction, Program, Version};
use super::signs::Signs;
use crate::fixed::Channels;
use crate::state::{Combiners, STAGES, State, TextureShader};
use constants::Names;
pub(super) use constants::SlotFeeds;
pub(super) use remarks::bump_state;

/// The unit that an instruction stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// A `def`.
    Constant,
    Stage(usize),
    Combiner(usize),
    Final,
}

/// The chip's program as instructions.
pub(crate) struct Lifted {
    pub(super) instructions: Vec<(Place, Instruction)>,
    pub(super) feeds: Feeds,
    /// The units whose state the language cannot spell. The Xbox rejects all such state.
    pub inexact: Vec<Place>,
}

/// What is known of the state around a program.
pub(super) struct Context {
    /// The shape that `tex` would find in each stage. Without one, the mode is spelt out.
    pub shapes: [Option<Shape>; STAGES],
    /// The channels in which each stage may deliver negative values.
    pub signed: [Channels; STAGES],
    pub feeds: Option<SlotFeeds>,
    /// Whether the final combiner is the program's, and not left to the driver.
    pub has_final: bool,
}

impl Lifted {
    pub fn of(state: &State) -> Self {
        let context = Context {
            shapes: std::array::from_fn(|stage| Some(Shape::of(&state.textures[stage].image))),
            signed: std::array::from_fn(|stage| {
                if state.fetches(stage) { state.textures[stage].signed } else { Channels::empty() }
            }),
            feeds: None,
            has_final: true,
        };
        Self::new(&state.shader, &state.combiners, &context)
    }

    pub(super) fn new(shader: &TextureShader, combiners: &Combiners, context: &Context) -> Self {
        let mut names = Names::new(context.feeds);
        let mut body = stages::lift(shader, &context.shapes, &mut names);
        let mut lifter = combiners::Lifter::new(combiners, Signs::after_textures(context.signed), &mut names);
        for stage in 0..combiners.active().len() {
            body.extend(lifter.general(stage).into_iter().map(|it| (Place::Combiner(stage), it)));
        }
        body.extend(context.has_final.then(|| (Place::Final, lifter.last())));
        let inexact = lifter.inexact;
        let definitions = names.definitions().map(|def| (Place::Constant, def));
        Self { instructions: definitions.chain(body).collect(), feeds: names.feeds(), inexact }
    }

    /// Each line below the version, with its unit and any remark. `shader` is the state that was lifted.
    pub fn lines(&self, shader: &TextureShader) -> impl Iterator<Item = (Place, String, String)> {
        self.instructions.iter().map(|&(place, ref instruction)| {
            let remark = match place {
                Place::Stage(stage) => bump_state(instruction.opcode, &shader.stages[stage].bump),
                Place::Final => remarks::final_formulas(instruction),
                Place::Constant | Place::Combiner(_) => String::new(),
            };
            (place, instruction.to_string(), remark)
        })
    }

    pub(super) fn program(&self) -> Program {
        Program {
            version: Version::Xps11,
            instructions: self.instructions.iter().map(|it| it.1.clone()).collect(),
        }
    }
}
