//! The chip as a driver sees it.

use super::probe::Observer;
use super::warning::{Cause, Warning, Warnings};
use crate::memory::{Image, Memory, OutOfRange, SurfaceView};
use crate::state::{Command, Method, Primitive, Profile, Registers, State, Vertex};

/// A GPU and its memory.
pub struct Gpu {
    profile: Profile,
    registers: Registers,
    memory: Memory,
    warnings: Warnings,
}

impl Gpu {
    /// A GPU whose registers and memory hold zeroes. It draws on one thread.
    pub fn new(profile: Profile) -> Self {
        Self {
            profile,
            registers: Registers::default(),
            memory: Memory::new(),
            warnings: Warnings::default(),
        }
    }

    /// The chip that is modelled.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// Sets how many threads draw.
    pub fn set_threads(&mut self, _threads: usize) {}

    /// Writes Kelvin methods.
    pub fn write(&mut self, method: u32, data: &[u32]) {
        for (offset, &word) in (method..).step_by(4).zip(data) {
            match Method::at(offset) {
                Some(method) => _ = self.registers.write(method, word),
                None => self.warnings.raise(Cause::NoSuchMethod(offset)),
            }
        }
    }

    /// Writes memory.
    pub fn load(&mut self, address: u32, bytes: &[u8]) -> Result<(), OutOfRange> {
        self.memory.bytes_mut()[Memory::range(address, bytes.len() as u64)?].copy_from_slice(bytes);
        Ok(())
    }

    /// Copies memory.
    pub fn copy(&mut self, from: u32, to: u32, length: u32) -> Result<(), OutOfRange> {
        let (from, to) = (Memory::range(from, length.into())?, Memory::range(to, length.into())?);
        self.memory.bytes_mut().copy_within(from, to.start);
        Ok(())
    }

    /// Draws.
    pub fn draw(&mut self, _: Primitive, _: &[Vertex]) {}

    /// Does one command.
    pub fn execute(&mut self, command: &Command) -> Result<(), OutOfRange> {
        match command {
            Command::Write { method, data } => self.write(*method, data),
            Command::Load { address, bytes } => self.load(*address, bytes)?,
            Command::Copy { from, to, length } => self.copy(*from, *to, *length)?,
            Command::Draw { primitive, vertices } => self.draw(*primitive, vertices),
            Command::Interpret(_) => {}
        }
        Ok(())
    }

    pub(crate) fn execute_observed(
        &mut self,
        command: &Command,
        _: &mut dyn Observer,
    ) -> Result<(), OutOfRange> {
        self.execute(command)
    }

    pub(crate) fn state(&self) -> State {
        self.registers.decode()
    }

    /// Reads memory as a picture.
    pub fn read(&mut self, view: &SurfaceView) -> Result<Image, OutOfRange> {
        view.read(&self.memory)
    }

    /// Reads memory.
    pub fn read_memory(&mut self, address: u32, length: u32) -> Result<&[u8], OutOfRange> {
        Ok(&self.memory.bytes()[Memory::range(address, length.into())?])
    }

    /// The warnings since the last call.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        self.warnings.take()
    }
}
