//! The chip as a driver sees it: methods, memory and draws.

use std::fmt;
use std::sync::Arc;

use super::engine::Engine;
use super::probe::Observer;
use super::tuned::{Rules, Tuning};
use super::warning::{Cause, Warning, Warnings};
use crate::memory::{Extent, Image, Memory, OutOfRange, SurfaceView};
use crate::state::{Command, Method, PixelProgram, Primitive, Profile, Registers, State, Vertex, method};

/// A GPU and its 64 MiB of memory.
///
/// Write methods, load memory and draw, then read a surface. No register value makes it panic: what the chip
/// would refuse, and what is not modelled, become [warnings](Gpu::take_warnings).
pub struct Gpu {
    profile: Profile,
    registers: Registers,
    program: Option<Arc<dyn PixelProgram>>,
    engine: Engine,
    warnings: Warnings,
}

impl Gpu {
    /// A GPU whose registers and memory hold zeroes. It draws on one thread.
    pub fn new(profile: Profile) -> Self {
        let mut gpu = Self {
            profile,
            registers: Registers::default(),
            program: None,
            engine: Engine::new(),
            warnings: Warnings::default(),
        };
        gpu.tune(&Tuning::default());
        gpu
    }

    /// The chip that is modelled.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// Sets the most threads that draw at once, the caller's included. Pictures do not depend on it.
    pub fn set_threads(&mut self, threads: usize) {
        self.engine.resources.threads = threads.max(1);
    }

    /// Changes the arithmetic of later draws, in place of any earlier tuning.
    /// With any setting, drawing is slower.
    pub fn tune(&mut self, tuning: &Tuning) {
        self.set_rules(tuning.rules(self.profile));
    }

    /// `None` is the silicon's own datapath.
    pub(crate) fn set_rules(&mut self, rules: Option<Rules>) {
        self.engine.tune(rules);
    }

    #[cfg(test)]
    pub(super) fn set_instructions(&mut self, instructions: crate::fixed::InstructionSet) {
        self.engine.resources.instructions = instructions;
    }

    /// Writes Kelvin (class 0x97) methods:
    /// one word each to the byte offsets `method`, `method + 4`, and so on.
    ///
    /// A write to `CLEAR_SURFACE` performs the clear.
    pub fn write(&mut self, method: u32, data: &[u32]) {
        self.write_observed(method, data, None);
    }

    fn write_observed(&mut self, first: u32, data: &[u32], mut observer: Option<&mut (dyn Observer + '_)>) {
        for (index, &word) in (0u32..).zip(data) {
            let offset = first.saturating_add(index.saturating_mul(4));
            let Some(method) = Method::at(offset) else {
                return self.warnings.raise(Cause::NoSuchMethod(offset));
            };
            self.engine.forget_plan();
            if !self.registers.write(method, word) {
                self.warnings.raise(Cause::IllegalWord(method));
            }
            match method {
                method::CLEAR_SURFACE => {
                    let observer = observer.as_deref_mut().map(|observer| observer as &mut dyn Observer);
                    self.engine.clear(&self.registers.decode(), self.registers.decode(), observer);
                }
                method::BEGIN_END => self.warnings.raise(Cause::BeginEnd),
                _ => {}
            }
        }
    }

    /// Writes memory, as the CPU would.
    pub fn load(&mut self, address: u32, bytes: &[u8]) -> Result<(), OutOfRange> {
        let range = Memory::range(address, bytes.len() as u64)?;
        let memory = self.engine.memory_for_writing(Extent::new(address, bytes.len() as u64));
        memory[range].copy_from_slice(bytes);
        Ok(())
    }

    /// Copies memory, as the CPU would. The ranges may overlap.
    pub fn copy(&mut self, from: u32, to: u32, length: u32) -> Result<(), OutOfRange> {
        let (source, destination) = (Memory::range(from, length.into())?, Memory::range(to, length.into())?);
        let memory = self.engine.memory_for_writing(Extent::new(to, length.into()));
        memory.copy_within(source, destination.start);
        Ok(())
    }

    /// Draws vertices that have left the vertex unit, with the state written so far.
    pub fn draw(&mut self, primitive: Primitive, vertices: &[Vertex]) {
        self.draw_observed(primitive, vertices, None);
    }

    fn draw_observed(
        &mut self,
        primitive: Primitive,
        vertices: &[Vertex],
        observer: Option<&mut dyn Observer>,
    ) {
        let decode = || {
            let (state, rejections) = self.registers.decode_checked(self.profile);
            Cause::of_draw(&state, rejections).for_each(|cause| self.warnings.raise(cause));
            (state, self.program.clone())
        };
        self.engine.draw(decode, primitive, vertices, observer);
    }

    /// Does one command of a capture or a scene.
    pub fn execute(&mut self, command: &Command) -> Result<(), OutOfRange> {
        match command {
            Command::Write { method, data } => self.write(*method, data),
            Command::Load { address, bytes } => self.load(*address, bytes)?,
            Command::Copy { from, to, length } => self.copy(*from, *to, *length)?,
            Command::Draw { primitive, vertices } => self.draw(*primitive, vertices),
            Command::Interpret(program) => {
                self.program.clone_from(program);
                self.engine.forget_plan();
            }
        }
        Ok(())
    }

    /// Does one command, and shows `observer` its clears, primitives and quads.
    pub(crate) fn execute_observed(
        &mut self,
        command: &Command,
        observer: &mut dyn Observer,
    ) -> Result<(), OutOfRange> {
        match command {
            Command::Write { method, data } => self.write_observed(*method, data, Some(observer)),
            Command::Draw { primitive, vertices } => self.draw_observed(*primitive, vertices, Some(observer)),
            unseen => self.execute(unseen)?,
        }
        Ok(())
    }

    /// The state that the next draw would have.
    pub(crate) fn state(&self) -> State {
        self.registers.decode()
    }

    /// Finishes drawing, and reads memory as a picture.
    pub fn read(&mut self, view: &SurfaceView) -> Result<Image, OutOfRange> {
        view.read(self.engine.memory())
    }

    /// Finishes drawing, and reads memory.
    pub fn read_memory(&mut self, address: u32, length: u32) -> Result<&[u8], OutOfRange> {
        Ok(&self.engine.memory().bytes()[Memory::range(address, length.into())?])
    }

    /// The warnings raised since the last call, each once.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        // The next draw looks at its state again, and so raises again what still holds.
        self.engine.forget_plan();
        self.warnings.take()
    }
}

impl fmt::Debug for Gpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Gpu").field("profile", &self.profile).finish_non_exhaustive()
    }
}
