//! What each channel of each register holds, statement by statement.

use std::collections::HashMap;

use super::Faults;
use super::coissue::UNPAIRED;
use super::phases::DEPTH_REGISTER;
use crate::shader::ir::{
    File, Instruction, Mask, Modifier, Opcode, Program, Register, Source, Unit, Version,
};
use crate::shader::rule::Rule;
use crate::shader::source::Span;

/// A channel's contents, with the instruction that made them so.
#[derive(Clone, Copy, Default)]
enum Held<'a> {
    #[default]
    Unset,
    /// Set once, but lost to `phase` or to a projecting `texcrd`.
    Lost(&'a Instruction),
    Value,
    Saturated(&'a Instruction),
    /// Left by `texkill` or a pad.
    NoResult(&'a Instruction),
    /// Used as a bump map.
    Consumed(&'a Instruction),
    /// Turned into the pixel's depth.
    Depth(&'a Instruction),
}

struct Flow<'a> {
    version: Version,
    registers: HashMap<Register, [Held<'a>; 4]>,
    in_second_phase: bool,
    /// The source of the pad directly above, whose faults its later rows would only repeat.
    matrix_source: Option<Register>,
}

pub(super) fn check(program: &Program, faults: &mut Faults) {
    let mut flow = Flow {
        version: program.version,
        registers: HashMap::new(),
        in_second_phase: false,
        matrix_source: None,
    };
    if flow.is_xbox() {
        // The chip starts r0.a as t0.a.
        flow.set(Register::R0, Mask::A, Held::Value);
    }
    let issues = program.instructions.chunk_by(|_, next| next.coissue && !faults.has(next, &UNPAIRED));
    for issue in issues.collect::<Vec<_>>() {
        // Both halves of a pair read before either writes.
        issue.iter().for_each(|instruction| flow.read_operands(instruction, faults));
        issue.iter().for_each(|instruction| flow.write_results(instruction, faults));
    }
    let unset = flow.unset(Register::R0, Mask::all());
    if !unset.is_empty() && program.of_unit(Unit::FinalCombiner).next().is_none() {
        let span = program.instructions.last().map_or(Span::default(), |last| last.span);
        let fault =
            faults.whole(span, Rule::R0Unwritten, format!("r0{unset} is not set when the shader ends"));
        if let Some(Held::Lost(by)) = flow.held(Register::R0, unset).next() {
            fault.because(by.span, "lost here");
        }
        fault.tolerate(flow.is_xbox());
    }
}

impl<'a> Flow<'a> {
    /// The chip gives every register some value, and `explain` must be able to spell what games do with them.
    fn is_xbox(&self) -> bool {
        self.version == Version::Xps11
    }

    fn is_tracked(&self, register: Register) -> bool {
        register.file == File::Temporary || register.file == File::Texture && self.version != Version::Ps14
    }

    fn held(&self, register: Register, channels: Mask) -> impl Iterator<Item = Held<'a>> + use<'a> {
        let held = self.registers.get(&register).copied().unwrap_or_default();
        channels.channels().map(move |channel| held[channel])
    }

    fn unset(&self, register: Register, channels: Mask) -> Mask {
        let contents = channels.iter().zip(self.held(register, channels));
        contents.filter(|(_, held)| matches!(held, Held::Unset | Held::Lost(_))).map(|it| it.0).collect()
    }

    fn set(&mut self, register: Register, channels: Mask, held: Held<'a>) {
        let contents = self.registers.entry(register).or_default();
        channels.channels().for_each(|channel| contents[channel] = held);
    }

    fn read_operands(&mut self, instruction: &'a Instruction, faults: &mut Faults) {
        let address = instruction.sources.first().map(|source| source.register);
        let repeats_row = instruction.opcode.is_texture_dot() && address == self.matrix_source;
        self.matrix_source = address.filter(|_| instruction.opcode.is_pad());
        if repeats_row
            || faults.has(instruction, &[Rule::TexSrc, Rule::TexmRegisters, Rule::SamePhaseDependent])
        {
            return;
        }
        let channels = match instruction.opcode {
            Opcode::Texkill if self.version == Version::Ps14 => Mask::RGB,
            Opcode::Texdepth if !faults.has(instruction, &[Rule::TexdepthRegister]) => Mask::RG,
            _ => Mask::empty(),
        };
        if !channels.is_empty() {
            let operand = instruction.destination();
            self.read(
                instruction,
                &Source { span: operand.span, ..Source::new(operand.register) },
                channels,
                faults,
            );
        }
        let mut faulty = Vec::new();
        for (position, source) in instruction.sources.iter().enumerate() {
            let channels = instruction.channels_read(position);
            if !faulty.contains(&source.register) && self.read(instruction, source, channels, faults) {
                faulty.push(source.register);
            }
        }
    }

    /// Says whether the read is at fault.
    fn read(&self, reader: &Instruction, source: &Source, channels: Mask, faults: &mut Faults) -> bool {
        let register = source.register;
        if !self.is_tracked(register) {
            return false;
        }
        let unset = self.unset(register, channels);
        let objection = |held| match held {
            Held::Unset => {
                Some((Rule::UninitRead, format!("{register}{unset} is read before it is set"), None))
            }
            Held::Lost(by) => Some((
                Rule::UninitRead,
                format!("{register}{unset} is no longer set"),
                Some((by, "lost here")),
            )),
            Held::NoResult(by) => {
                let message = format!("`{}` leaves no result in {register}", by.opcode);
                Some((Rule::NoResultRead, message, Some((by, "last written here"))))
            }
            Held::Consumed(by) if !reader.opcode.is_bump() => {
                let message =
                    format!("{register} cannot be read after `{}` has used it as a bump map", by.opcode);
                Some((Rule::TexbemReread, message, Some((by, "consumed here"))))
            }
            Held::Depth(by) => {
                let message = format!("{register} cannot be read once it has become the depth");
                Some((Rule::DepthRegisterReuse, message, Some((by, "the depth is set here"))))
            }
            Held::Saturated(by) if source.negate && self.version == Version::Ps11 => {
                let message = format!("ps.1.1 cannot negate {register} after `_sat`");
                Some((Rule::NegateAfterSat, message, Some((by, "saturated here"))))
            }
            _ => None,
        };
        let Some((rule, message, cause)) = self.held(register, channels).find_map(objection) else {
            return false;
        };
        let fault = faults.at(reader, source.span, rule, message).tolerate(self.is_xbox());
        if let Some((by, label)) = cause {
            fault.because(by.span, label);
        }
        true
    }

    fn write_results(&mut self, instruction: &'a Instruction, faults: &mut Faults) {
        match instruction.opcode.unit() {
            Unit::Texture => self.write_texture(instruction, faults),
            Unit::Arithmetic => {
                let held =
                    if instruction.result.saturate { Held::Saturated(instruction) } else { Held::Value };
                for destination in &instruction.destinations {
                    if self.may_write(instruction, destination.register, faults) {
                        self.set(destination.register, destination.channels_written(), held);
                    }
                }
            }
            _ if instruction.opcode == Opcode::Phase && !self.in_second_phase => {
                self.in_second_phase = true;
                for contents in
                    self.registers.values_mut().filter(|it| matches!(it[3], Held::Value | Held::Saturated(_)))
                {
                    contents[3] = Held::Lost(instruction);
                }
            }
            _ => {}
        }
    }

    fn may_write(&self, writer: &Instruction, register: Register, faults: &mut Faults) -> bool {
        let Some(Held::Depth(by)) = self.held(register, Mask::R).next() else { return true };
        if !faults.has(writer, &[Rule::DepthRegisterReuse, Rule::TexDestReused]) {
            let message = format!("{register} cannot be written once it has become the depth");
            let fault = faults.at(writer, writer.destination().span, Rule::DepthRegisterReuse, message);
            fault.because(by.span, "the depth is set here");
        }
        false
    }

    fn write_texture(&mut self, instruction: &'a Instruction, faults: &mut Faults) {
        let (opcode, target) = (instruction.opcode, instruction.destination());
        if opcode.is_bump() && !self.is_xbox() {
            let map = instruction.sources[0].register;
            if map.file == File::Texture && matches!(self.held(map, Mask::R).next(), Some(Held::Value)) {
                self.set(map, Mask::all(), Held::Consumed(instruction));
            }
        }
        let (channels, held) = match opcode {
            Opcode::Texkill if self.version == Version::Ps14 => return,
            Opcode::Texdepth if target.register != DEPTH_REGISTER => return,
            Opcode::Texm3x2Depth if self.is_xbox() => (Mask::all(), Held::NoResult(instruction)),
            Opcode::Texm3x2Depth | Opcode::Texdepth => (Mask::all(), Held::Depth(instruction)),
            Opcode::Texkill | Opcode::Texm3x2Pad | Opcode::Texm3x3Pad => {
                (Mask::all(), Held::NoResult(instruction))
            }
            Opcode::Texcrd if faults.has(instruction, &[Rule::TexcrdMask]) => {
                (target.mask | Mask::RGB, Held::Value)
            }
            Opcode::Texcrd => (target.mask, Held::Value),
            _ => (Mask::all(), Held::Value),
        };
        if self.may_write(instruction, target.register, faults) {
            if opcode == Opcode::Texcrd && instruction.sources[0].modifier == Modifier::Dw {
                self.set(target.register, Mask::B, Held::Lost(instruction));
            }
            self.set(target.register, channels, held);
        }
    }
}
