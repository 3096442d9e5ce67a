//! The one representation in which text, bytecode and Xbox definitions meet.
//!
//! Every type prints as the assembly that reads back to it.

pub(super) mod chip;
mod keywords;
mod opcode;
mod operand;

use std::fmt;

use arrayvec::ArrayVec;

pub(crate) use keywords::Keywords;
pub(crate) use opcode::{Opcode, Product, Third, Unit};
pub(crate) use operand::{Destination, File, Mask, Modifier, Register, Source, Swizzle};

use super::source::Span;

/// Constants that a program can set through the API: eight on a PC, sixteen on the Xbox.
pub(crate) const API_CONSTANTS: usize = 16;
/// Every constant that the chip can hold at once: two a combiner, two for `xfc`, and the eye vector.
pub(crate) const CONSTANTS: usize = 19;
/// Statements in a shader. The longest valid one has under sixty, apart from `nop`s.
pub(crate) const MAX_STATEMENTS: usize = 1024;
/// Arithmetic slots in a shader or a phase, which is also the number of general combiners.
pub(crate) const ARITHMETIC_SLOTS: usize = 8;

/// The places of `xfc`'s last three operands. Those before them are A to D.
pub(crate) const XFC_E: usize = 4;
pub(crate) const XFC_F: usize = 5;
pub(crate) const XFC_G: usize = 6;

/// The value of each constant, not yet clamped.
pub(crate) type Constants = [[f32; 4]; CONSTANTS];

/// A constant as an instruction reads it. A NaN is zero.
pub(crate) fn clamped(constant: [f32; 4]) -> [f64; 4] {
    constant.map(|channel| if channel.is_nan() { 0.0 } else { channel.clamp(-1.0, 1.0).into() })
}

/// A pixel shader language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Version {
    /// `ps.1.0`
    Ps10,
    /// `ps.1.1`
    Ps11,
    /// `ps.1.2`
    Ps12,
    /// `ps.1.3`
    Ps13,
    /// `ps.1.4`
    Ps14,
    /// `xps.1.1`, the Xbox's, which reaches all of the chip.
    Xps11,
}

impl Version {
    /// The PC's versions, indexed by minor number.
    pub(crate) const PC: [Self; 5] = [Self::Ps10, Self::Ps11, Self::Ps12, Self::Ps13, Self::Ps14];

    /// The N of `ps.1.N`.
    pub(crate) const fn minor(self) -> u32 {
        match self {
            Self::Ps10 => 0,
            Self::Ps11 | Self::Xps11 => 1,
            Self::Ps12 => 2,
            Self::Ps13 => 3,
            Self::Ps14 => 4,
        }
    }

    /// How many registers a file has.
    pub(crate) const fn registers(self, file: File) -> usize {
        match (file, self) {
            (File::Constant, Self::Xps11) => CONSTANTS,
            (File::Constant, _) => 8,
            (File::Temporary | File::Texture, Self::Ps14) => 6,
            (File::Temporary | File::Colour, _) => 2,
            (File::Texture, _) => 4,
            (_, Self::Xps11) => 1,
            _ => 0,
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let family = if *self == Self::Xps11 { "xps" } else { "ps" };
        write!(f, "{family}.1.{}", self.minor())
    }
}

/// A whole shader, valid or not.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub version: Version,
    pub instructions: Vec<Instruction>,
}

impl Program {
    /// The value that a `def` gives a constant.
    pub fn definition(&self, constant: usize) -> Option<[f32; 4]> {
        let defines = |it: &&Instruction| it.opcode == Opcode::Def && it.stage() == constant;
        self.instructions.iter().rfind(defines).map(|def| def.values)
    }

    /// The instructions that run in one kind of unit.
    pub fn of_unit(&self, unit: Unit) -> impl Iterator<Item = &Instruction> {
        self.instructions.iter().filter(move |it| it.opcode.unit() == unit)
    }

    /// The texture instruction of a stage, up to ps.1.3.
    pub fn stage(&self, stage: usize) -> Option<&Instruction> {
        self.of_unit(Unit::Texture).find(|it| it.stage() == stage)
    }

    /// The eye vector of a `texm3x3spec`. The chip holds it as floats, so only Direct3D on a PC clamps it.
    pub fn eye(&self, reflection: &Instruction, constants: &Constants) -> [f64; 3] {
        let source = &reflection.sources[1];
        let constant = constants[source.register.index()];
        let value = if self.version == Version::Xps11 { constant.map(f64::from) } else { clamped(constant) };
        let [x, y, z, _] = source.evaluate(value);
        [x, y, z]
    }

    /// The instructions, with each co-issued pair as one item.
    pub fn issues(&self) -> impl Iterator<Item = &[Instruction]> {
        self.instructions.chunk_by(|_, next| next.coissue)
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.version)?;
        self.instructions.iter().try_for_each(|instruction| writeln!(f, "{instruction}"))
    }
}

/// One statement after the version: an operation, a `def` or `phase`.
#[derive(Clone, Debug)]
pub(crate) struct Instruction {
    pub opcode: Opcode,
    /// Whether a `+` joins it to the instruction above.
    pub coissue: bool,
    pub result: ResultModifier,
    pub destinations: ArrayVec<Destination, 3>,
    pub sources: ArrayVec<Source, 7>,
    /// A `def`'s numbers, not clamped.
    pub values: [f32; 4],
    pub keywords: Keywords,
    /// As Microsoft's validator counts: the version is statement 1.
    pub statement: u32,
    pub span: Span,
}

impl Instruction {
    /// An instruction with no operands yet.
    pub fn new(opcode: Opcode) -> Self {
        Self {
            opcode,
            coissue: false,
            result: ResultModifier::default(),
            destinations: ArrayVec::new(),
            sources: ArrayVec::new(),
            values: [0.0; 4],
            keywords: Keywords::empty(),
            statement: 0,
            span: Span::default(),
        }
    }

    /// A `mov`.
    pub fn moving(destination: Destination, source: Source) -> Self {
        let (destinations, sources) = ([destination].into_iter().collect(), [source].into_iter().collect());
        Self { destinations, sources, ..Self::new(Opcode::Mov) }
    }

    /// A `def`.
    pub fn defining(constant: usize, values: [f32; 4]) -> Self {
        let target = Destination::new(File::Constant.register(constant), Mask::all());
        Self { destinations: [target].into_iter().collect(), values, ..Self::new(Opcode::Def) }
    }

    /// The same instruction as a step of `whole`, whose statement and place it takes.
    pub fn as_part_of(&self, whole: &Self) -> Self {
        Self { statement: whole.statement, span: whole.span, ..self.clone() }
    }

    /// Whether it samples at a position that depends on an earlier result.
    pub fn is_dependent_read(&self) -> bool {
        match self.opcode {
            Opcode::Tex => false,
            Opcode::Texld => self.sources[0].register.file == File::Temporary,
            opcode => opcode.samples(),
        }
    }

    /// Whether a destination's alpha gets the blue of its colour, as it does from any dot product.
    pub fn copies_blue(&self, destination: &Destination) -> bool {
        let kept = destination.register.file != File::Discard;
        destination.blue_to_alpha || (kept && self.opcode.has_dot() && destination.mask.is_all())
    }

    /// The first destination. Only `nop`, `phase` and `xfc` have none.
    pub fn destination(&self) -> &Destination {
        &self.destinations[0]
    }

    /// The destination's number, which for a texture operation is its stage.
    pub fn stage(&self) -> usize {
        self.destination().register.index()
    }

    /// The channels written, over all destinations.
    pub fn mask(&self) -> Mask {
        let kept = self.destinations.iter().filter(|it| it.register.file != File::Discard);
        kept.map(|it| it.mask).collect()
    }

    /// The channels of source `position` that count as read.
    pub fn channels_read(&self, position: usize) -> Mask {
        let lanes = match self.opcode {
            _ if self.opcode.unit() == Unit::Texture => return Mask::RGB,
            Opcode::Xfc if position == XFC_G => Mask::A,
            Opcode::Dp3 | Opcode::Xfc => Mask::RGB,
            Opcode::Dp4 => Mask::all(),
            Opcode::Bem => Mask::RG,
            _ if self.opcode.has_dot() => Mask::RGB,
            _ => self.mask(),
        };
        self.sources[position].swizzle.select(lanes)
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", if self.coissue { "+" } else { "" }, self.opcode, self.result)?;
        let values = self.values.iter().filter(|_| self.opcode == Opcode::Def);
        let operands = (self.destinations.iter().map(Destination::to_string))
            .chain(self.sources.iter().map(Source::to_string))
            .chain(values.copied().map(literal))
            .chain(self.keywords.spellings().map(str::to_owned));
        for (position, operand) in operands.enumerate() {
            write!(f, "{}{operand}", if position == 0 { " " } else { ", " })?;
        }
        Ok(())
    }
}

/// The shortest text that reads back to the same bits. Infinities and NaNs are `0f` and their bits.
fn literal(value: f32) -> String {
    if value.is_finite() { format!("{value:?}") } else { format!("0f{:08x}", value.to_bits()) }
}

/// What happens to a result on its way to the register: bias, then scale, then saturation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ResultModifier {
    /// Subtracts one half. xps.1.1 only.
    pub bias: bool,
    /// The scale is two to this power, -3 to 3.
    pub shift: i8,
    pub saturate: bool,
}

impl ResultModifier {
    /// Each suffix with its bias and shift.
    pub const SCALES: [(&str, bool, i8); 10] = [
        ("x2", false, 1),
        ("x4", false, 2),
        ("x8", false, 3),
        ("d2", false, -1),
        ("d4", false, -2),
        ("d8", false, -3),
        ("bias", true, 0),
        ("bx2", true, 1),
        // The chip rejects these two, but a capture can hold them.
        ("bx4", true, 2),
        ("bd2", true, -1),
    ];

    pub fn apply(self, result: f64) -> f64 {
        let scale = f64::from(1_u8 << (self.shift + 3)) / 8.0;
        let scaled = (result - if self.bias { 0.5 } else { 0.0 }) * scale;
        if self.saturate { scaled.clamp(0.0, 1.0) } else { scaled }
    }
}

impl fmt::Display for ResultModifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((name, ..)) = Self::SCALES.iter().find(|it| (it.1, it.2) == (self.bias, self.shift)) {
            write!(f, "_{name}")?;
        }
        f.write_str(if self.saturate { "_sat" } else { "" })
    }
}
