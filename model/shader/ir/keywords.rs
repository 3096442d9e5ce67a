//! The words that xps.1.1 takes after an instruction's operands.

use bitflags::bitflags;

use super::Opcode;
use crate::shader::binding::Shape;

bitflags! {
    /// This project's way to spell state for which the Xbox's assembler has no known syntax.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Keywords: u16 {
        /// `texkill` drops the pixel when s is *not* negative; likewise t, r and q.
        const S_GE = 1;
        const T_GE = 1 << 1;
        const R_GE = 1 << 2;
        const Q_GE = 1 << 3;
        /// The kind of lookup, whatever texture is bound.
        const FLAT = 1 << 4;
        const VOLUME = 1 << 5;
        const CUBE = 1 << 6;
        /// The mux tests the lowest bit of `r0.a`.
        const LSB = 1 << 7;
        /// How `xfc` forms `sum`.
        const CLAMP_SUM = 1 << 8;
        const INVERT_V1 = 1 << 9;
        const INVERT_R0 = 1 << 10;
    }
}

impl Keywords {
    pub const SHAPES: Self = Self::FLAT.union(Self::VOLUME).union(Self::CUBE);
    pub const KILL_SENSES: [Self; 4] = [Self::S_GE, Self::T_GE, Self::R_GE, Self::Q_GE];
    pub const SUM_OPTIONS: [Self; 3] = [Self::CLAMP_SUM, Self::INVERT_V1, Self::INVERT_R0];
    const SPELLINGS: [(Self, &str); 11] = [
        (Self::S_GE, "s_ge"),
        (Self::T_GE, "t_ge"),
        (Self::R_GE, "r_ge"),
        (Self::Q_GE, "q_ge"),
        (Self::FLAT, "2d"),
        (Self::VOLUME, "3d"),
        (Self::CUBE, "cube"),
        (Self::LSB, "lsb"),
        (Self::CLAMP_SUM, "clamp_sum"),
        (Self::INVERT_V1, "invert_v1"),
        (Self::INVERT_R0, "invert_r0"),
    ];

    /// The keyword with this spelling.
    pub fn spelt(word: &str) -> Option<Self> {
        Self::SPELLINGS.iter().find(|(_, spelling)| word.eq_ignore_ascii_case(spelling)).map(|it| it.0)
    }

    pub fn spellings(self) -> impl Iterator<Item = &'static str> {
        Self::SPELLINGS.into_iter().filter(move |(keyword, _)| self.contains(*keyword)).map(|it| it.1)
    }

    /// Those of `keywords` whose flag is set.
    pub fn chosen<const N: usize>(keywords: [Self; N], flags: [bool; N]) -> Self {
        keywords.into_iter().zip(flags).filter_map(|(keyword, flag)| flag.then_some(keyword)).collect()
    }

    pub fn for_shape(shape: Shape) -> Self {
        match shape {
            Shape::Flat => Self::FLAT,
            Shape::Volume => Self::VOLUME,
            Shape::Cube => Self::CUBE,
        }
    }

    /// The kind of lookup that they ask for.
    pub fn shape(self) -> Option<Shape> {
        [Shape::Flat, Shape::Volume, Shape::Cube]
            .into_iter()
            .find(|&shape| self.contains(Self::for_shape(shape)))
    }

    /// The keywords that an operation takes.
    pub fn of(opcode: Opcode) -> Self {
        match opcode {
            Opcode::Tex => Self::SHAPES,
            Opcode::Texm3x3Tex | Opcode::Texreg2Rgb => Self::VOLUME | Self::CUBE,
            Opcode::Texkill => Self::KILL_SENSES.into_iter().collect(),
            Opcode::Xfc => Self::SUM_OPTIONS.into_iter().collect(),
            _ if opcode.is_mux() => Self::LSB,
            _ => Self::empty(),
        }
    }
}
