//! The instruction set.

use std::fmt;

use super::Version::{self, Ps10, Ps11, Ps12, Ps13, Ps14, Xps11};

/// Where an operation runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    /// `nop`, `def` and `phase` compute nothing.
    None,
    Texture,
    Arithmetic,
    FinalCombiner,
}

/// How an Xbox instruction multiplies a pair of operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Product {
    Multiply,
    Dot,
}

/// An Xbox instruction's third result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Third {
    Add,
    Choose,
}

struct Row {
    mnemonic: &'static str,
    /// The number in bytecode.
    code: Option<u16>,
    versions: &'static [Version],
    unit: Unit,
    destinations: usize,
    sources: usize,
}

const EVERY: &[Version] = &[Ps10, Ps11, Ps12, Ps13, Ps14, Xps11];
const STAGED: &[Version] = &[Ps10, Ps11, Ps12, Ps13, Xps11];
/// What NV25 adds. xps.1.1 takes these too, so that it can spell any state of any of NVIDIA's profiles.
const NV25: &[Version] = &[Ps12, Ps13, Xps11];
const COMPARING: &[Version] = &[Ps12, Ps13, Ps14, Xps11];
const XBOX: &[Version] = &[Xps11];

macro_rules! instruction_set {
    ($($name:ident $mnemonic:literal, $code:expr, $versions:expr, $unit:ident, $to:literal, $from:literal;)*) => {
        /// An operation, named for its mnemonic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Opcode { $($name),* }

        impl Opcode {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            const fn row(self) -> Row {
                match self {
                    $(Self::$name => Row {
                        mnemonic: $mnemonic,
                        code: $code,
                        versions: $versions,
                        unit: Unit::$unit,
                        destinations: $to,
                        sources: $from,
                    }),*
                }
            }
        }
    };
}

instruction_set! {
    //            mnemonic         code          versions             unit           destinations, sources
    Nop           "nop",           Some(0),      EVERY,               None,          0, 0;
    Def           "def",           Some(81),     EVERY,               None,          1, 0;
    Phase         "phase",         Some(0xfffd), &[Ps14],             None,          0, 0;
    Mov           "mov",           Some(1),      EVERY,               Arithmetic,    1, 1;
    Add           "add",           Some(2),      EVERY,               Arithmetic,    1, 2;
    Sub           "sub",           Some(3),      EVERY,               Arithmetic,    1, 2;
    Mad           "mad",           Some(4),      EVERY,               Arithmetic,    1, 3;
    Mul           "mul",           Some(5),      EVERY,               Arithmetic,    1, 2;
    Dp3           "dp3",           Some(8),      EVERY,               Arithmetic,    1, 2;
    Dp4           "dp4",           Some(9),      &[Ps12, Ps13, Ps14], Arithmetic,    1, 2;
    Lrp           "lrp",           Some(18),     EVERY,               Arithmetic,    1, 3;
    Cnd           "cnd",           Some(80),     EVERY,               Arithmetic,    1, 3;
    Cmp           "cmp",           Some(88),     COMPARING,           Arithmetic,    1, 3;
    Bem           "bem",           Some(89),     &[Ps14],             Arithmetic,    1, 2;
    Texcoord      "texcoord",      Some(64),     STAGED,              Texture,       1, 0;
    Texkill       "texkill",       Some(65),     EVERY,               Texture,       1, 0;
    Tex           "tex",           Some(66),     STAGED,              Texture,       1, 0;
    Texbem        "texbem",        Some(67),     STAGED,              Texture,       1, 1;
    Texbeml       "texbeml",       Some(68),     STAGED,              Texture,       1, 1;
    Texreg2Ar     "texreg2ar",     Some(69),     STAGED,              Texture,       1, 1;
    Texreg2Gb     "texreg2gb",     Some(70),     STAGED,              Texture,       1, 1;
    Texm3x2Pad    "texm3x2pad",    Some(71),     STAGED,              Texture,       1, 1;
    Texm3x2Tex    "texm3x2tex",    Some(72),     STAGED,              Texture,       1, 1;
    Texm3x3Pad    "texm3x3pad",    Some(73),     STAGED,              Texture,       1, 1;
    Texm3x3Tex    "texm3x3tex",    Some(74),     STAGED,              Texture,       1, 1;
    Texm3x3Spec   "texm3x3spec",   Some(76),     STAGED,              Texture,       1, 2;
    Texm3x3Vspec  "texm3x3vspec",  Some(77),     STAGED,              Texture,       1, 1;
    Texreg2Rgb    "texreg2rgb",    Some(82),     NV25,                Texture,       1, 1;
    Texdp3Tex     "texdp3tex",     Some(83),     NV25,                Texture,       1, 1;
    Texm3x2Depth  "texm3x2depth",  Some(84),     &[Ps13, Xps11],      Texture,       1, 1;
    Texdp3        "texdp3",        Some(85),     NV25,                Texture,       1, 1;
    Texm3x3       "texm3x3",       Some(86),     NV25,                Texture,       1, 1;
    Texcrd        "texcrd",        Some(64),     &[Ps14],             Texture,       1, 1;
    Texld         "texld",         Some(66),     &[Ps14],             Texture,       1, 1;
    Texdepth      "texdepth",      Some(87),     &[Ps14],             Texture,       1, 0;
    Texbrdf       "texbrdf",       None,         XBOX,                Texture,       1, 0;
    Texm3x3Diff   "texm3x3diff",   None,         XBOX,                Texture,       1, 1;
    Xfc           "xfc",           None,         XBOX,                FinalCombiner, 0, 7;
    Xmma          "xmma",          None,         XBOX,                Arithmetic,    3, 4;
    Xmmc          "xmmc",          None,         XBOX,                Arithmetic,    3, 4;
    Xdm           "xdm",           None,         XBOX,                Arithmetic,    2, 4;
    Xdd           "xdd",           None,         XBOX,                Arithmetic,    2, 4;
    // The rest of what a combiner can do, named by this project on the pattern of the four above.
    Xmd           "xmd",           None,         XBOX,                Arithmetic,    2, 4;
    Xdma          "xdma",          None,         XBOX,                Arithmetic,    3, 4;
    Xdmc          "xdmc",          None,         XBOX,                Arithmetic,    3, 4;
    Xmda          "xmda",          None,         XBOX,                Arithmetic,    3, 4;
    Xmdc          "xmdc",          None,         XBOX,                Arithmetic,    3, 4;
    Xdda          "xdda",          None,         XBOX,                Arithmetic,    3, 4;
    Xddc          "xddc",          None,         XBOX,                Arithmetic,    3, 4;
}

impl Opcode {
    /// The operation with this mnemonic, in any letter case.
    pub fn spelt(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|opcode| opcode.mnemonic().eq_ignore_ascii_case(word))
    }

    /// The operation with this number. Two numbers mean one thing in ps.1.4 and another before it.
    pub fn numbered(code: u16, version: Version) -> Option<Self> {
        let candidates = Self::ALL.iter().copied().filter(|opcode| opcode.code() == Some(code));
        candidates.max_by_key(|opcode| opcode.versions().contains(&version))
    }

    pub const fn mnemonic(self) -> &'static str {
        self.row().mnemonic
    }

    pub const fn code(self) -> Option<u16> {
        self.row().code
    }

    pub const fn versions(self) -> &'static [Version] {
        self.row().versions
    }

    pub const fn unit(self) -> Unit {
        self.row().unit
    }

    pub const fn destinations(self) -> usize {
        self.row().destinations
    }

    pub const fn sources(self) -> usize {
        self.row().sources
    }

    /// The arithmetic slots that the operation fills.
    pub fn slots(self, version: Version) -> usize {
        match self {
            Self::Cmp | Self::Dp4 if matches!(version, Ps12 | Ps13) => 2,
            Self::Bem => 2,
            Self::Texbeml if version != Xps11 => 1,
            _ => usize::from(self.unit() == Unit::Arithmetic),
        }
    }

    /// Whether the operation reads its stage's texture.
    pub fn samples(self) -> bool {
        use Opcode::*;
        self.is_bump()
            || matches!(self, Tex | Texld | Texreg2Ar | Texreg2Gb | Texreg2Rgb | Texdp3Tex | Texbrdf)
            || matches!(self, Texm3x2Tex | Texm3x3Tex | Texm3x3Spec | Texm3x3Vspec | Texm3x3Diff)
    }

    pub fn is_bump(self) -> bool {
        matches!(self, Self::Texbem | Self::Texbeml)
    }

    pub fn is_pad(self) -> bool {
        matches!(self, Self::Texm3x2Pad | Self::Texm3x3Pad)
    }

    /// For the last row of a matrix multiplication, the pad that it needs above it and how many.
    pub fn pads(self) -> Option<(Self, usize)> {
        use Opcode::*;
        match self {
            Texm3x2Tex | Texm3x2Depth => Some((Texm3x2Pad, 1)),
            Texm3x3Tex | Texm3x3Spec | Texm3x3Vspec | Texm3x3 => Some((Texm3x3Pad, 2)),
            _ => None,
        }
    }

    /// Whether a texture operation multiplies its coordinates with its source.
    pub fn is_texture_dot(self) -> bool {
        self.is_pad()
            || self.pads().is_some()
            || matches!(self, Self::Texdp3 | Self::Texdp3Tex | Self::Texm3x3Diff)
    }

    /// Whether the next stage holds another row of the same matrix.
    pub fn leads_to_next_row(self) -> bool {
        self.is_pad() || self == Self::Texm3x3Diff
    }

    /// Whether a texture operation reads its source as a vector, through a dot mapping.
    pub fn maps_source(self) -> bool {
        self.is_texture_dot() || self == Self::Texreg2Rgb
    }

    /// What any arithmetic up to ps.1.3 asks of a combiner. A single result is AB unless there is a third.
    pub fn wiring(self) -> (Product, Product, Option<Third>) {
        use Product::{Dot, Multiply};
        self.combiner().unwrap_or(match self {
            Self::Mov | Self::Mul => (Multiply, Multiply, None),
            Self::Dp3 => (Dot, Multiply, None),
            Self::Cnd => (Multiply, Multiply, Some(Third::Choose)),
            _ => (Multiply, Multiply, Some(Third::Add)),
        })
    }

    /// What an Xbox instruction asks of a combiner: AB, CD, and the third result if it has one.
    pub fn combiner(self) -> Option<(Product, Product, Option<Third>)> {
        use Product::{Dot, Multiply};
        use Third::{Add, Choose};
        Some(match self {
            Self::Xmma => (Multiply, Multiply, Some(Add)),
            Self::Xmmc => (Multiply, Multiply, Some(Choose)),
            Self::Xdm => (Dot, Multiply, None),
            Self::Xdma => (Dot, Multiply, Some(Add)),
            Self::Xdmc => (Dot, Multiply, Some(Choose)),
            Self::Xmd => (Multiply, Dot, None),
            Self::Xmda => (Multiply, Dot, Some(Add)),
            Self::Xmdc => (Multiply, Dot, Some(Choose)),
            Self::Xdd => (Dot, Dot, None),
            Self::Xdda => (Dot, Dot, Some(Add)),
            Self::Xddc => (Dot, Dot, Some(Choose)),
            _ => return None,
        })
    }

    /// Whether the operation takes a three-term dot product, which only the colour unit can.
    pub fn has_dot(self) -> bool {
        self == Self::Dp3 || self.combiner().is_some_and(|(ab, cd, _)| [ab, cd].contains(&Product::Dot))
    }

    /// Whether the operation chooses by `r0.a`.
    pub fn is_mux(self) -> bool {
        self == Self::Cnd || matches!(self.combiner(), Some((.., Some(Third::Choose))))
    }
}

impl fmt::Display for Opcode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.mnemonic())
    }
}
