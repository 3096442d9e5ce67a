//! Running the IR itself, for the profiles that have no register combiners.
//!
//! Documented: every formula is Direct3D's, and for xps.1.1 the chip's without its rounding.

mod arithmetic;
mod datapath;
mod texture;

use std::marker::PhantomData;
use std::sync::Arc;

use super::Shader;
use super::binding::{Binding, Bindings, Data};
use super::ir::{Constants, File, Instruction, Mask, Opcode, Program, Register, Unit, Version, clamped};
use super::lift::bump_state;
use super::refusal::Obstacle;
use crate::state::{PixelProgram, Profile, ProgramHost, ProgramPixel, RegisterFormat, SAMPLERS};
use datapath::{S16, UnitFloat, Word};

/// R, G, B and A, or s, t, r and q.
type Vector = [f64; 4];

pub(super) fn interpreter(
    shader: &Shader,
    profile: Profile,
    constants: &Constants,
    bindings: &Bindings,
) -> Result<Arc<dyn PixelProgram>, Obstacle> {
    Ok(match (profile, shader.version()) {
        (Profile::R200, Version::Xps11) => {
            return Err(Obstacle::new("xps.1.1 programs NVIDIA's register combiners"));
        }
        (Profile::R200, _) => Arc::new(Interpreter::<S16>::new(shader, constants, bindings)),
        (_, Version::Ps14) => Arc::new(Interpreter::<f64>::new(shader, constants, bindings)),
        _ => Arc::new(Interpreter::<UnitFloat>::new(shader, constants, bindings)),
    })
}

#[derive(Debug)]
struct Interpreter<W> {
    shader: Shader,
    constants: Constants,
    stages: [Binding; SAMPLERS],
    datapath: PhantomData<W>,
}

/// One pixel's registers.
#[derive(Clone, Copy, Default)]
struct Registers<W> {
    temporaries: [[W; 4]; SAMPLERS],
    textures: [[W; 4]; SAMPLERS],
    colours: [[W; 4]; 2],
    fog: [W; 4],
    /// Each stage's texel as the sampler's bytes, for the instructions that decode it their own way.
    bytes: [[u8; 4]; SAMPLERS],
    /// Each stage's dot product.
    dots: [f64; SAMPLERS],
}

impl<W: Word> Registers<W> {
    fn write(&mut self, register: Register, mask: Mask, value: Vector) {
        let held = match register.file {
            File::Temporary => &mut self.temporaries[register.index()],
            File::Texture => &mut self.textures[register.index()],
            File::Colour => &mut self.colours[register.index()],
            _ => return,
        };
        mask.channels().for_each(|channel| held[channel] = W::store(value[channel]));
    }
}

impl Registers<f64> {
    fn narrow(&mut self, format: RegisterFormat) {
        let held = self.temporaries.iter_mut().chain(&mut self.textures).chain(&mut self.colours);
        held.flatten().for_each(|value| *value = format.store(*value));
    }
}

impl<W: Word> Interpreter<W> {
    fn new(shader: &Shader, constants: &Constants, bindings: &Bindings) -> Self {
        // A stage that does not sample gives unsigned data, whatever is bound to it.
        let stages = std::array::from_fn(|stage| match shader.sample_of(stage) {
            Some(_) => bindings.stages[stage],
            None => Binding { data: Data::Unsigned, ..bindings.stages[stage] },
        });
        Self { shader: shader.clone(), constants: *constants, stages, datapath: PhantomData }
    }

    fn program(&self) -> &Program {
        &self.shader.program
    }

    fn is_xbox(&self) -> bool {
        self.program().version == Version::Xps11
    }

    fn read(&self, registers: &Registers<W>, register: Register) -> Vector {
        let held = match register.file {
            File::Temporary => registers.temporaries[register.index()],
            File::Texture => registers.textures[register.index()],
            File::Colour => registers.colours[register.index()],
            File::Constant => clamped(self.constants[register.index()]).map(W::store),
            File::Fog => registers.fog,
            _ => [W::default(); 4],
        };
        held.map(W::value)
    }

    fn start(&self, pixel: &ProgramPixel) -> Registers<W> {
        let mut registers = Registers {
            // An unused stage gives opaque black.
            textures: [[0.0, 0.0, 0.0, 1.0].map(W::store); SAMPLERS],
            colours: pixel.colours.map(|colour| colour.map(W::store)),
            fog: pixel.fog.map(W::store),
            ..Registers::default()
        };
        registers.write(Register::R0, Mask::A, [1.0; 4]);
        registers
    }

    /// `narrow` acts on the registers before each instruction reads them, and before they are shown.
    fn run(
        &self,
        pixels: &mut [ProgramPixel],
        host: &mut dyn ProgramHost,
        narrow: impl Fn(&mut Registers<W>),
    ) {
        let mut batch: Vec<_> = pixels.iter().map(|pixel| self.start(pixel)).collect();
        batch.iter_mut().for_each(&narrow);
        for issue in self.program().issues() {
            match issue[0].opcode.unit() {
                Unit::Texture => self.texture(&issue[0], pixels, &mut batch, host),
                Unit::Arithmetic => batch.iter_mut().for_each(|registers| self.arithmetic(issue, registers)),
                Unit::None | Unit::FinalCombiner => continue,
            }
            batch.iter_mut().for_each(&narrow);
            let writes = |it: &&Instruction| !matches!(it.opcode, Opcode::Texkill | Opcode::Texdepth);
            issue.iter().filter(writes).for_each(|instruction| self.tap(instruction, &batch, host));
        }
        let xfc = self.program().of_unit(Unit::FinalCombiner).next();
        for (pixel, registers) in pixels.iter_mut().zip(&batch) {
            let colour = xfc
                .map_or_else(|| self.read(registers, Register::R0), |it| self.final_combiner(it, registers));
            pixel.result = colour.map(saturate);
        }
    }

    /// Shows the probe what an instruction has written.
    fn tap(&self, instruction: &Instruction, batch: &[Registers<W>], host: &mut dyn ProgramHost) {
        let Some(written) = instruction.destinations.iter().rfind(|it| it.register != Register::DISCARD)
        else {
            return;
        };
        let line = self.shader.line_of(instruction).line;
        for (pixel, registers) in batch.iter().enumerate() {
            host.tap(pixel, line, self.read(registers, written.register));
        }
    }
}

impl<W: Word> PixelProgram for Interpreter<W> {
    fn samples(&self, stage: usize) -> bool {
        self.shader.sample_of(stage).is_some()
    }

    fn is_dependent(&self, stage: usize) -> bool {
        self.program().instructions.iter().any(|it| it.is_dependent_read() && it.stage() == stage)
    }

    fn arithmetic_slots(&self) -> u32 {
        let program = self.program();
        let slots = |issue: &[Instruction]| issue.iter().map(|it| it.opcode.slots(program.version)).max();
        program.issues().filter_map(slots).sum::<usize>() as u32
    }

    fn replaces_depth(&self) -> bool {
        self.program()
            .instructions
            .iter()
            .any(|it| matches!(it.opcode, Opcode::Texm3x2Depth | Opcode::Texdepth))
    }

    fn assembly(&self) -> String {
        let constants = self.shader.constants_read().into_iter();
        let defs = constants.map(|number| Instruction::defining(number, self.constants[number]).to_string());
        let body =
            self.program().instructions.iter().filter(|it| it.opcode != Opcode::Def).map(|it| {
                match it.opcode {
                    Opcode::Texbem | Opcode::Texbeml | Opcode::Bem => {
                        format!("{it} ; {}", bump_state(it.opcode, &self.stages[it.stage()].bump))
                    }
                    _ => it.to_string(),
                }
            });
        [self.shader.version().to_string()]
            .into_iter()
            .chain(defs)
            .chain(body)
            .map(|line| line + "\n")
            .collect()
    }

    fn shade(&self, pixels: &mut [ProgramPixel], host: &mut dyn ProgramHost) {
        let Some(format) = host.register_format().filter(|_| W::ASSUMED) else {
            return self.run(pixels, host, |_| {});
        };
        let constants = self.constants.map(|constant| clamped(constant).map(|it| format.store(it) as f32));
        let exact = Interpreter {
            shader: self.shader.clone(),
            constants,
            stages: self.stages,
            datapath: PhantomData,
        };
        exact.run(pixels, host, |registers| registers.narrow(format));
    }
}

/// Clamps to 0..1. A NaN becomes 0.
fn saturate(value: f64) -> f64 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

fn dot3(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
