//! A shader and its bindings to what a GPU needs in order to draw with them, as a driver would do it.

use std::sync::Arc;

use super::binding::{Bindings, Data, Routing};
use super::interpret::interpreter;
use super::ir::{Constants, Instruction, Opcode, Unit, Version};
use super::listing::Listing;
use super::lower::{self, Lowered};
use super::refusal::{Obstacle, Refusal};
use super::{Place, Shader};
use crate::state::{Combiners, PixelProgram, Profile, Register, SAMPLERS, StageMode, TextureShader};

/// A shader made ready for one GPU and one set of bindings.
#[derive(Clone, Debug)]
pub(crate) struct Compiled {
    pub shader: TextureShader,
    /// With an interpreted program, they only add fog to its result.
    pub combiners: Combiners,
    /// What runs in place of the texture stages, on the profiles that interpret.
    pub program: Option<Arc<dyn PixelProgram>>,
    /// Whether each stage's texture must be enabled.
    pub enabled: [bool; SAMPLERS],
    pub routing: [Routing; SAMPLERS],
    pub warnings: Vec<String>,
    pub listing: Listing,
    /// Stages whose q Direct3D ignores and the chip does not.
    unit_q: [bool; SAMPLERS],
    /// The stage whose dot product is a depth from 0 to 1, and what makes it one in the buffer's units.
    depth_row: Option<(usize, f32)>,
    /// Stages whose `texdp3tex` takes its dot product in the stage before.
    borrowing: [bool; SAMPLERS],
}

impl Compiled {
    /// Turns a vertex's coordinates, one set for each stage, from Direct3D's into the GPU's.
    pub fn coordinates(&self, sets: &mut [[f32; 4]; SAMPLERS]) {
        for stage in 0..SAMPLERS {
            if self.unit_q[stage] {
                sets[stage][3] = 1.0;
            }
            if self.borrowing[stage] {
                sets[stage - 1] = std::mem::replace(&mut sets[stage], [0.0, 0.0, 0.0, 1.0]);
            }
        }
        if let Some((stage, scale)) = self.depth_row {
            sets[stage][..3].iter_mut().for_each(|coordinate| *coordinate *= scale);
        }
    }
}

impl Shader {
    /// Lowers the shader to texture stages and combiners, or for `r200` and `reference` prepares its interpreter.
    pub(crate) fn compile(&self, profile: Profile, bindings: &Bindings) -> Result<Compiled, Refusal> {
        self.attempt(profile, bindings).map_err(|obstacle| self.refusal(profile, &obstacle, bindings))
    }

    pub(super) fn refusal(&self, profile: Profile, obstacle: &Obstacle, bindings: &Bindings) -> Refusal {
        let able =
            Profile::ALL.iter().find(|&&other| other != profile && self.attempt(other, bindings).is_ok());
        Refusal::new(self, profile, obstacle, able.copied().unwrap_or(Profile::Reference))
    }

    /// The value of every constant. A `def` beats the API, but a definition's constants are only defaults.
    pub(super) fn constants(&self, bindings: &Bindings) -> Constants {
        let set = |number: usize| bindings.constants.get(number).copied().flatten();
        std::array::from_fn(|number| {
            let fed = self.feeds.0[number].and_then(|feed| set(feed.into()));
            fed.or(self.program.definition(number)).or(set(number)).unwrap_or_default()
        })
    }

    fn attempt(&self, profile: Profile, bindings: &Bindings) -> Result<Compiled, Obstacle> {
        let constants = self.constants(bindings);
        let interpreted = matches!(profile, Profile::R200 | Profile::Reference);
        let mut compiled = Compiled {
            shader: TextureShader::default(),
            combiners: Combiners { count: 1, ..Combiners::default() },
            program: None,
            enabled: std::array::from_fn(|stage| self.sample_of(stage).is_some()),
            routing: std::array::from_fn(|stage| match bindings.stages[stage].data {
                // The interpreter puts the two bytes of each field together again.
                Data::WideUv if interpreted => Routing::Native,
                _ => self.routing(stage, interpreted),
            }),
            warnings: self.doubts(interpreted, bindings),
            listing: Listing { instructions: self.lines.clone(), ..Listing::default() },
            unit_q: [false; SAMPLERS],
            depth_row: None,
            borrowing: [false; SAMPLERS],
        };
        if interpreted {
            compiled.program = Some(interpreter(self, profile, &constants, bindings)?);
            compiled.combiners.last = lower::default_final(&self.program, Register::T0, bindings);
            for sample in self.program.instructions.iter().filter(|it| it.opcode.samples()) {
                compiled.listing.set(Place::Stage(sample.stage()), sample.mask(), self.line_of(sample));
            }
        } else {
            self.install(
                &lower::lower(&self.program, profile, &constants, bindings)?,
                bindings,
                &mut compiled,
            );
        }
        Ok(compiled)
    }

    fn install(&self, lowered: &Lowered, bindings: &Bindings, compiled: &mut Compiled) {
        (compiled.shader, compiled.combiners) = (lowered.shader, lowered.combiners);
        for (place, instruction) in &lowered.places {
            compiled.listing.set(*place, instruction.mask(), self.line_of(instruction));
        }
        for instruction in self.program.of_unit(Unit::Texture) {
            let stage = instruction.stage();
            match instruction.opcode {
                Opcode::Tex => compiled.unit_q[stage] = !bindings.stages[stage].projected,
                Opcode::Texcoord | Opcode::Texkill => {
                    compiled.unit_q[stage] = self.version() != Version::Xps11
                }
                Opcode::Texm3x2Depth => compiled.depth_row = Some((stage - 1, bindings.depth_range)),
                Opcode::Texdp3Tex => {
                    compiled.borrowing[stage] = lowered.shader.stages[stage].mode != StageMode::DotS
                }
                _ => {}
            }
            // Measured (Pixel_shader): with its texture disabled, a stage passes no coordinates through.
            compiled.enabled[stage] |= instruction.opcode == Opcode::Texcoord;
        }
    }

    /// Reasons to doubt that the picture is the one that the shader's author meant.
    fn doubts(&self, interpreted: bool, bindings: &Bindings) -> Vec<String> {
        let placed = |(instruction, doubt): (&Instruction, String)| match self.line_of(instruction).line {
            0 => doubt,
            line => format!("shader line {line}: {doubt}"),
        };
        let is_projected = |it: &&Instruction| it.opcode.is_bump() && bindings.stages[it.stage()].projected;
        let undivided = |it: &Instruction| {
            format!("stage {} is projected, but this chip's `{}` does not divide by q", it.stage(), it.opcode)
        };
        let projected = self.program.instructions.iter().filter(is_projected).filter(|_| !interpreted);
        let unprojected = projected.map(|it| (it, undivided(it)));
        let unset = self.free_constants().into_iter().filter(|&number| bindings.constants[number].is_none());
        let mut doubts: Vec<String> = (self.warnings.diagnostics().iter().map(ToString::to_string))
            .chain(self.undefined_data(&bindings.stages).into_iter().chain(unprojected).map(placed))
            .chain(unset.map(|number| format!("the shader reads c{number}, which nothing sets: it is 0")))
            .collect();
        doubts.dedup();
        doubts
    }
}
