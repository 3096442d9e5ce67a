//! Registers, and the masks, selectors and modifiers around them.

use std::fmt;

use bitflags::bitflags;

use crate::shader::source::Span;

const CHANNEL_LETTERS: [char; 4] = ['r', 'g', 'b', 'a'];

/// A register file. The last five are the Xbox's, and have one register each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum File {
    Temporary,
    Colour,
    Constant,
    Texture,
    Zero,
    Discard,
    Fog,
    Sum,
    Product,
}

impl File {
    /// The files whose registers have numbers, in the order of their codes in bytecode.
    pub const NUMBERED: [Self; 4] = [Self::Temporary, Self::Colour, Self::Constant, Self::Texture];
    pub const NAMED: [Self; 5] = [Self::Zero, Self::Discard, Self::Fog, Self::Sum, Self::Product];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Temporary => "r",
            Self::Colour => "v",
            Self::Constant => "c",
            Self::Texture => "t",
            Self::Zero => "zero",
            Self::Discard => "discard",
            Self::Fog => "fog",
            Self::Sum => "sum",
            Self::Product => "prod",
        }
    }

    pub const fn register(self, number: usize) -> Register {
        Register { file: self, number: number as u16 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Register {
    pub file: File,
    pub number: u16,
}

impl Register {
    pub const R0: Self = File::Temporary.register(0);
    pub const ZERO: Self = File::Zero.register(0);
    pub const DISCARD: Self = File::Discard.register(0);

    pub const fn index(self) -> usize {
        self.number as usize
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.file.name())?;
        if File::NUMBERED.contains(&self.file) { write!(f, "{}", self.number) } else { Ok(()) }
    }
}

bitflags! {
    /// A set of channels.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Mask: u8 {
        const R = 1;
        const G = 1 << 1;
        const B = 1 << 2;
        const A = 1 << 3;
    }
}

impl Mask {
    pub const RG: Self = Self::R.union(Self::G);
    pub const RGB: Self = Self::RG.union(Self::B);

    /// The set of one channel, red being 0.
    pub const fn of(channel: usize) -> Self {
        Self::from_bits_truncate(1 << channel)
    }

    pub fn channels(self) -> impl Iterator<Item = usize> + Clone {
        (0..4).filter(move |&channel| self.contains(Self::of(channel)))
    }
}

/// Prints as a suffix: `.rgb`, or nothing for all four channels.
impl fmt::Display for Mask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_all() {
            return Ok(());
        }
        write!(f, ".{}", self.channels().map(|channel| CHANNEL_LETTERS[channel]).collect::<String>())
    }
}

/// A source selector: the register's channel that each of the four lanes reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Swizzle(pub [u8; 4]);

impl Swizzle {
    pub const IDENTITY: Self = Self([0, 1, 2, 3]);
    pub const BLUE: Self = Self([2; 4]);
    pub const ALPHA: Self = Self([3; 4]);
    pub const XYZ: Self = Self([0, 1, 2, 2]);
    pub const XYW: Self = Self([0, 1, 3, 3]);

    pub fn is_replicate(self) -> bool {
        self.0 == [self.0[0]; 4]
    }

    /// The channels that these lanes read.
    pub fn select(self, lanes: Mask) -> Mask {
        lanes.channels().map(|lane| Mask::of(self.0[lane].into())).collect()
    }

    pub fn apply<T: Copy>(self, value: [T; 4]) -> [T; 4] {
        self.0.map(|channel| value[usize::from(channel)])
    }
}

/// Prints as a suffix, without the repeats of its last letter.
impl fmt::Display for Swizzle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::IDENTITY {
            return Ok(());
        }
        let letters = self.apply(if [Self::XYZ, Self::XYW].contains(self) {
            ['x', 'y', 'z', 'w']
        } else {
            CHANNEL_LETTERS
        });
        let length = 1 + (1..4).rfind(|&lane| letters[lane] != letters[lane - 1]).unwrap_or(0);
        write!(f, ".{}", letters[..length].iter().collect::<String>())
    }
}

/// What is done to a source before any negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Modifier {
    None,
    /// `1-x`
    Invert,
    Bias,
    Bx2,
    X2,
    /// Divides x and y by z.
    Dz,
    /// Divides x and y by w.
    Dw,
    /// xps.1.1: raises negative values to 0.
    Saturate,
    /// xps.1.1 dot products: signed bytes as OpenGL reads them.
    SignedGl,
    /// xps.1.1 dot products: signed bytes over 127.
    Signed,
    /// xps.1.1 dot products: two unsigned 16-bit fields and a 1.
    HiLo,
    /// xps.1.1 dot products: two signed 16-bit fields of a unit vector.
    Hemisphere,
}

impl Modifier {
    /// The suffixes of every version. The first spelling of a modifier is the one printed.
    pub const SUFFIXES: [(&str, Self); 7] = [
        ("bias", Self::Bias),
        ("bx2", Self::Bx2),
        ("x2", Self::X2),
        ("dz", Self::Dz),
        ("db", Self::Dz),
        ("dw", Self::Dw),
        ("da", Self::Dw),
    ];
    pub const XBOX_SUFFIXES: [(&str, Self); 5] = [
        ("sat", Self::Saturate),
        ("signgl", Self::SignedGl),
        ("sign", Self::Signed),
        ("hl", Self::HiLo),
        ("hemi", Self::Hemisphere),
    ];

    /// Whether it says how a dot product decodes a texel, and has no meaning in arithmetic.
    pub fn is_dot_mapping(self) -> bool {
        matches!(self, Self::SignedGl | Self::Signed | Self::HiLo | Self::Hemisphere)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Source {
    pub register: Register,
    pub modifier: Modifier,
    pub negate: bool,
    pub swizzle: Swizzle,
    pub span: Span,
}

impl Source {
    pub fn new(register: Register) -> Self {
        Self {
            register,
            modifier: Modifier::None,
            negate: false,
            swizzle: Swizzle::IDENTITY,
            span: Span::default(),
        }
    }

    pub fn is_modified(&self) -> bool {
        self.negate || self.modifier != Modifier::None
    }

    /// What the operand makes of its register's value, as Direct3D defines it. Projection is not included.
    pub fn evaluate(&self, value: [f64; 4]) -> [f64; 4] {
        self.swizzle.apply(value).map(|x| {
            let modified = match self.modifier {
                Modifier::Invert => 1.0 - x,
                Modifier::Bias => x - 0.5,
                Modifier::Bx2 => 2.0 * x - 1.0,
                Modifier::X2 => 2.0 * x,
                Modifier::Saturate => x.clamp(0.0, 1.0),
                _ => x,
            };
            if self.negate { -modified } else { modified }
        })
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = match (self.modifier, self.negate) {
            (Modifier::Invert, _) => "1-",
            (_, true) => "-",
            _ => "",
        };
        write!(f, "{prefix}{}", self.register)?;
        let mut suffixes = Modifier::SUFFIXES.iter().chain(&Modifier::XBOX_SUFFIXES);
        if let Some((suffix, _)) = suffixes.find(|(_, modifier)| *modifier == self.modifier) {
            write!(f, "_{suffix}")?;
        }
        self.swizzle.fmt(f)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Destination {
    pub register: Register,
    pub mask: Mask,
    /// xps.1.1's `_b2a`: the blue of the result goes to the register's alpha too.
    pub blue_to_alpha: bool,
    pub span: Span,
}

impl Destination {
    pub const BLUE_TO_ALPHA: &str = "b2a";

    pub fn new(register: Register, mask: Mask) -> Self {
        Self { register, mask, blue_to_alpha: false, span: Span::default() }
    }

    /// The channels of the register that change.
    pub fn channels_written(&self) -> Mask {
        if self.blue_to_alpha { self.mask | Mask::A } else { self.mask }
    }
}

impl fmt::Display for Destination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.register.fmt(f)?;
        if self.blue_to_alpha {
            write!(f, "_{}", Self::BLUE_TO_ALPHA)?;
        }
        self.mask.fmt(f)
    }
}
