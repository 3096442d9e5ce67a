//! The tokens that a program passes to `CreatePixelShader`.

use super::fault::Fault;
use super::ir::{
    Destination, File, Instruction, MAX_STATEMENTS, Mask, Modifier, Opcode, Program, Register, Source,
    Swizzle, Version,
};
use super::rule::Rule;

/// The top half of the version token.
const PIXEL_SHADER: u32 = 0xffff;
const VERTEX_SHADER: u32 = 0xfffe;
const END: u32 = 0x0000_ffff;
/// The low half of a comment token.
const COMMENT: u16 = 0xfffe;

const COISSUE: u32 = 1 << 30;
const OPERAND: u32 = 1 << 31;
const SATURATE: u32 = 1 << 20;
const NUMBER: Field = Field { at: 0, bits: 11 };
const WRITE_MASK: Field = Field { at: 16, bits: 4 };
const SHIFT: Field = Field { at: 24, bits: 4 };
const SWIZZLE: Field = Field { at: 16, bits: 8 };
const MODIFIER: Field = Field { at: 24, bits: 4 };
const FILE: Field = Field { at: 28, bits: 3 };
const COMMENT_LENGTH: Field = Field { at: 16, bits: 15 };

/// Each source modifier and whether it is negated, in the order of their codes.
const MODIFIERS: [(Modifier, bool); 11] = [
    (Modifier::None, false),
    (Modifier::None, true),
    (Modifier::Bias, false),
    (Modifier::Bias, true),
    (Modifier::Bx2, false),
    (Modifier::Bx2, true),
    (Modifier::Invert, false),
    (Modifier::X2, false),
    (Modifier::X2, true),
    (Modifier::Dz, false),
    (Modifier::Dw, false),
];

#[derive(Clone, Copy)]
struct Field {
    at: u32,
    bits: u32,
}

impl Field {
    fn get(self, token: u32) -> u32 {
        token >> self.at & ((1 << self.bits) - 1)
    }

    fn put(self, value: u32) -> u32 {
        (value & ((1 << self.bits) - 1)) << self.at
    }
}

/// Whether a token is the version of a pixel or vertex shader of any Direct3D up to 9.
pub(super) fn is_version(token: u32) -> bool {
    let [_, _, major, minor] = token.to_be_bytes();
    matches!((token >> 16, major, minor), (PIXEL_SHADER | VERTEX_SHADER, 1..=3, 0..=9))
}

/// The tokens of a valid program. xps.1.1 has none.
pub(super) fn encode(program: &Program) -> Option<Vec<u32>> {
    let minor = Version::PC.contains(&program.version).then_some(program.version.minor())?;
    let mut tokens = vec![PIXEL_SHADER << 16 | 1 << 8 | minor];
    for instruction in &program.instructions {
        tokens.extend(encode_instruction(instruction)?);
    }
    tokens.push(END);
    Some(tokens)
}

fn encode_instruction(instruction: &Instruction) -> Option<Vec<u32>> {
    let register = |register: Register| {
        let file = File::NUMBERED.iter().position(|&file| file == register.file)?;
        Some(OPERAND | FILE.put(file as u32) | NUMBER.put(register.number.into()))
    };
    let mut tokens =
        vec![u32::from(instruction.opcode.code()?) | if instruction.coissue { COISSUE } else { 0 }];
    for destination in &instruction.destinations {
        let result = SHIFT.put(instruction.result.shift as u32)
            | if instruction.result.saturate { SATURATE } else { 0 };
        tokens
            .push(register(destination.register)? | WRITE_MASK.put(destination.mask.bits().into()) | result);
    }
    for source in &instruction.sources {
        let modifier = MODIFIERS.iter().position(|&it| it == (source.modifier, source.negate))?;
        let swizzle = source.swizzle.0.iter().rfold(0, |bits, &channel| bits << 2 | u32::from(channel));
        tokens.push(register(source.register)? | SWIZZLE.put(swizzle) | MODIFIER.put(modifier as u32));
    }
    if instruction.opcode == Opcode::Def {
        tokens.extend(instruction.values.map(f32::to_bits));
    }
    Some(tokens)
}

/// Reads up to the end token, skipping comments. The program is not yet validated, and has no spans.
pub(super) fn decode(tokens: &[u32]) -> Result<Program, Fault> {
    let mut reader = Reader { tokens, at: 0 };
    let version = version(reader.next()?).map_err(|fault| at_statement(fault, 1))?;
    let mut instructions = Vec::new();
    loop {
        match reader.next()? {
            END => return Ok(Program { version, instructions }),
            token if token as u16 == COMMENT && token & OPERAND == 0 => {
                reader.at += COMMENT_LENGTH.get(token) as usize
            }
            _ if instructions.len() == MAX_STATEMENTS => {
                return Err(Fault::new(
                    Rule::Limit,
                    None,
                    format!("the shader has more than {MAX_STATEMENTS} statements"),
                ));
            }
            token => {
                let instruction = reader.instruction(token, version);
                instructions.push(instruction.map_err(|fault| at_statement(fault, instructions.len() + 2))?);
            }
        }
    }
}

fn at_statement(mut fault: Fault, statement: usize) -> Fault {
    fault.statement = Some(statement as u32);
    fault
}

fn version(token: u32) -> Result<Version, Fault> {
    let [_, _, major, minor] = token.to_be_bytes();
    match (token >> 16, major, Version::PC.get(usize::from(minor))) {
        (PIXEL_SHADER, 1, Some(&version)) => Ok(version),
        (PIXEL_SHADER, ..) => {
            Err(Fault::new(Rule::VersionUnknown, None, format!("this is ps.{major}.{minor} bytecode")))
        }
        _ => Err(Fault::new(Rule::Bytecode, None, "this is a vertex shader's bytecode")
            .with_cure("only the pixel pipeline is modelled: give the tokens passed to CreatePixelShader")),
    }
}

struct Reader<'a> {
    tokens: &'a [u32],
    at: usize,
}

impl Reader<'_> {
    fn next(&mut self) -> Result<u32, Fault> {
        let cut_short =
            || format!("the bytecode stops after {} tokens, before its end token", self.tokens.len());
        let token = *self.tokens.get(self.at).ok_or_else(|| Fault::new(Rule::Bytecode, None, cut_short()))?;
        self.at += 1;
        Ok(token)
    }

    /// A complaint about the token at `index`.
    fn fault(&self, rule: Rule, index: usize, complaint: &str) -> Fault {
        Fault::new(rule, None, format!("token {index} ({:#010x}) {complaint}", self.tokens[index]))
    }

    fn instruction(&mut self, token: u32, version: Version) -> Result<Instruction, Fault> {
        let start = self.at - 1;
        if token & !COISSUE > u16::MAX.into() {
            return Err(self.fault(Rule::Bytecode, start, "is not an instruction"));
        }
        let unknown = || self.fault(Rule::UnknownOpcode, start, "is no instruction of ps.1.0 to 1.4");
        let opcode = Opcode::numbered(token as u16, version).ok_or_else(unknown)?;
        let mut instruction = Instruction { coissue: token & COISSUE != 0, ..Instruction::new(opcode) };
        if opcode.destinations() > 0 {
            self.destination(&mut instruction)?;
        }
        for _ in 0..opcode.sources() {
            instruction.sources.push(self.source()?);
        }
        for value in instruction.values.iter_mut().filter(|_| opcode == Opcode::Def) {
            *value = f32::from_bits(self.next()?);
        }
        // Whatever the fields above leave out is reserved, and would be lost without a word.
        let encoded = encode_instruction(&instruction).unwrap_or_default();
        match (start..self.at).find(|&index| encoded.get(index - start) != Some(&self.tokens[index])) {
            Some(index) => Err(self.fault(Rule::Bytecode, index, "has reserved bits set")),
            None => Ok(instruction),
        }
    }

    fn operand(&mut self) -> Result<(u32, Register), Fault> {
        let token = self.next()?;
        match File::NUMBERED.get(FILE.get(token) as usize) {
            Some(file) if token & OPERAND != 0 => Ok((token, file.register(NUMBER.get(token) as usize))),
            _ => Err(self.fault(Rule::Bytecode, self.at - 1, "stands where a register should")),
        }
    }

    fn destination(&mut self, instruction: &mut Instruction) -> Result<(), Fault> {
        let (token, register) = self.operand()?;
        let mask = Mask::from_bits_truncate(WRITE_MASK.get(token) as u8);
        let shift = ((SHIFT.get(token) as i8) << 4) >> 4;
        if mask.is_empty() || shift.abs() > 3 {
            return Err(self.fault(
                Rule::Bytecode,
                self.at - 1,
                "has an empty write mask or an unknown scale",
            ));
        }
        (instruction.result.shift, instruction.result.saturate) = (shift, token & SATURATE != 0);
        instruction.destinations.push(Destination::new(register, mask));
        Ok(())
    }

    fn source(&mut self) -> Result<Source, Fault> {
        let (token, register) = self.operand()?;
        let unknown = || self.fault(Rule::Bytecode, self.at - 1, "has an unknown source modifier");
        let &(modifier, negate) = MODIFIERS.get(MODIFIER.get(token) as usize).ok_or_else(unknown)?;
        let swizzle = Swizzle(std::array::from_fn(|lane| (SWIZZLE.get(token) >> (2 * lane) & 3) as u8));
        Ok(Source { modifier, negate, swizzle, ..Source::new(register) })
    }
}
