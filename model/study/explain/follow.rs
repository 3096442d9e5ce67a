//! Following an input's state from draw to draw, without drawing.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use super::{Explanation, Group, Setup, VERSION};
use crate::input::{Error, Input, Record, log};
use crate::state::method::*;
use crate::state::{Combiners, Command, PixelProgram, Primitive, Profile, Registers, STAGES};
use crate::study::picture::no_such_draw;

/// A frame of a game has a few thousand at most.
const MAX_GROUPS: usize = 50_000;
/// More would tell nobody anything.
const MAX_WARNINGS: usize = 64;

pub(super) struct Follower<'a> {
    path: &'a Path,
    only: Option<usize>,
    registers: Registers,
    program: Option<Arc<dyn PixelProgram>>,
    /// Stages whose texture is shown though nothing is known to sample it.
    unexplained: [bool; STAGES],
    /// The last draw's primitive and group, until the state changes.
    unchanged: Option<(Primitive, usize)>,
    group_of: HashMap<Setup, usize>,
    explanation: Explanation,
}

impl<'a> Follower<'a> {
    pub fn new(path: &'a Path, gpu: Profile, only: Option<usize>) -> Self {
        Self {
            path,
            only,
            registers: Registers::default(),
            program: None,
            unexplained: [false; STAGES],
            unchanged: None,
            group_of: HashMap::new(),
            explanation: Explanation {
                version: VERSION,
                gpu,
                draws: 0,
                groups: Vec::new(),
                warnings: Vec::new(),
            },
        }
    }

    pub fn follow_input(mut self, input: &Input) -> Result<Explanation, Error> {
        self.explanation.warnings.extend_from_slice(input.warnings());
        for record in input.records()? {
            match record? {
                Record::Command(Command::Write { method, data }) => {
                    (method..=u32::MAX)
                        .step_by(4)
                        .zip(data)
                        .for_each(|(offset, word)| self.write(offset, word));
                }
                Record::Command(Command::Interpret(program)) => {
                    (self.program, self.unchanged) = (program, None)
                }
                Record::Command(Command::Draw { primitive, .. }) => self.draw(primitive)?,
                _ => {}
            }
        }
        self.finish()
    }

    pub fn follow_log(mut self, mut log: log::Reader) -> Result<Explanation, Error> {
        let mut logged = HashSet::new();
        while let Some(log::Write { method, word }) = log.next_write()? {
            match (Method::at(method), word) {
                (Some(BEGIN_END), Some(word)) if let Some(primitive) = Primitive::begun_by(word) => {
                    self.bridge_gaps(&logged);
                    self.draw(primitive)?;
                }
                (Some(known), Some(word)) => {
                    logged.insert(known);
                    self.write(method, word);
                }
                _ => {}
            }
        }
        if self.explanation.draws == 0 {
            self.bridge_gaps(&logged);
            self.group(Primitive::Triangles)?;
        }
        self.finish()
    }

    /// Makes the most of a log that starts after a game has set some of its state.
    fn bridge_gaps(&mut self, logged: &HashSet<Method>) {
        let essential = [
            (SHADER_STAGE_PROGRAM, "texture stage modes"),
            (COMBINER_CONTROL, "number of combiners"),
            (COMBINER_SPECULAR_FOG_CW0, "final combiner"),
            (SURFACE_FORMAT, "target's format"),
        ];
        let missing: Vec<_> = essential.iter().filter(|it| !logged.contains(&it.0)).map(|it| it.1).collect();
        if !missing.is_empty() {
            self.warn(format!(
                "the log starts too late to give the {}: state that it does not set is taken as zero",
                missing.join(", the ")
            ));
        }
        if !logged.contains(&COMBINER_CONTROL) {
            let is_set = |stage| {
                [COMBINER_COLOR_OCW, COMBINER_ALPHA_OCW].iter().any(|it| logged.contains(&it.nth(stage)))
            };
            let count =
                (0..Combiners::STAGES as u8).rfind(|&stage| is_set(stage.into())).map_or(1, |last| last + 1);
            self.registers.set(&Combiners {
                count,
                constants_per_stage: [true; 2],
                ..self.registers.decode()
            });
        }
        self.unexplained = std::array::from_fn(|stage| {
            !logged.contains(&SHADER_STAGE_PROGRAM) && logged.contains(&TEXTURE_FORMAT.of_stage(stage))
        });
    }

    fn write(&mut self, offset: u32, word: u32) {
        self.unchanged = None;
        if let Some(method) = Method::at(offset)
            && !self.registers.write(method, word)
        {
            self.warn(format!("{word:#x} is illegal for method {method}, which keeps its old value"));
        }
    }

    fn warn(&mut self, warning: String) {
        let warnings = &mut self.explanation.warnings;
        if warnings.len() < MAX_WARNINGS && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    fn draw(&mut self, primitive: Primitive) -> Result<(), Error> {
        let number = self.explanation.draws;
        self.explanation.draws += 1;
        if self.only.is_some_and(|only| only != number) {
            return Ok(());
        }
        let index = match self.unchanged {
            Some((last, index)) if last == primitive => index,
            _ => self.group(primitive)?,
        };
        self.unchanged = Some((primitive, index));
        let group = &mut self.explanation.groups[index];
        group.draws.push(number);
        if !group.primitives.contains(&primitive) {
            group.primitives.push(primitive);
        }
        Ok(())
    }

    /// The index of the group for the present state, which is added if it is new.
    fn group(&mut self, primitive: Primitive) -> Result<usize, Error> {
        let program = self.program.as_deref();
        let setup = Setup::new(&self.registers, self.explanation.gpu, program, primitive, self.unexplained);
        let groups = &mut self.explanation.groups;
        if let Some(&index) = self.group_of.get(&setup) {
            return Ok(index);
        } else if groups.len() == MAX_GROUPS {
            let message = format!("there are over {MAX_GROUPS} different draws: choose one with --draw");
            return Err(Error::new(self.path, message));
        }
        self.group_of.insert(setup.clone(), groups.len());
        groups.push(Group { draws: Vec::new(), primitives: Vec::new(), setup });
        Ok(groups.len() - 1)
    }

    fn finish(mut self) -> Result<Explanation, Error> {
        let draws = self.explanation.draws;
        if let Some(only) = self.only.filter(|&only| only >= draws) {
            return Err(no_such_draw(self.path, only, draws));
        }
        let rejections = self.explanation.groups.iter().flat_map(|group| {
            group
                .setup
                .rejected
                .iter()
                .map(|reason| format!("the chip would reject {}: {reason}", group.title()))
        });
        let rejections: Vec<_> = rejections.take(MAX_WARNINGS).collect();
        self.explanation.warnings.extend(rejections);
        Ok(self.explanation)
    }
}
