//! One source operand as a combiner input.

use crate::shader::ir::{Modifier, chip};
use crate::state::{Input, Mapping, Register};

/// An input whose constant, if it reads one, has no place yet.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub input: Input,
    pub constant: Option<Constant>,
    /// Whether it is yet to be negated, which the unsigned mappings cannot do themselves.
    pub negated: bool,
    /// Whether its mapping clamps a register that cannot be negative, and so may give way to one that negates.
    pub clamps_idly: bool,
}

/// A constant as a combiner's factor word would hold it.
#[derive(Clone, Copy)]
pub(super) struct Constant {
    pub number: u8,
    /// R, G, B and A. Only those that the term reads mean anything.
    pub bytes: [u8; 4],
}

impl Term {
    pub const ZERO: Self = Self::of(Input::ZERO);
    pub const ONE: Self = Self::of(Input::ONE);

    pub const fn of(input: Input) -> Self {
        Self { input, constant: None, negated: false, clamps_idly: false }
    }

    pub fn mapped(self, mapping: Mapping) -> Self {
        Self { input: self.input.mapped(mapping), ..self }
    }

    pub fn negate(self) -> Self {
        let spelling = chip::lifted(&chip::MAPPINGS, self.input.mapping);
        let opposite =
            spelling.and_then(|(modifier, negate)| chip::lowered(&chip::MAPPINGS, (modifier, !negate)));
        let is_zero = self.input.register == Register::Zero;
        match opposite {
            Some(mapping) => self.mapped(mapping),
            None if is_zero && self.input.mapping == Mapping::Invert => self.mapped(Mapping::Expand),
            None if is_zero => self,
            None if self.clamps_idly => self.mapped(Mapping::Negate),
            None => Self { negated: !self.negated, ..self },
        }
    }

    /// The same product with no negation left to do, if one factor can take it over from the other.
    pub fn settle([x, y]: [Self; 2]) -> Option<[Self; 2]> {
        let settled = if x.negated || y.negated { [x.negate(), y.negate()] } else { [x, y] };
        settled.iter().all(|term| !term.negated).then_some(settled)
    }
}

/// The bytes for a constant's four channels, and the mapping that turns those in `read` back into `value`.
///
/// A factor word is unsigned, so a negative value is stored negated, biased or halved, whichever loses least.
pub(super) fn encode(value: [f64; 4], read: &[usize], modifier: Modifier) -> ([u8; 4], Mapping) {
    let steps = value.map(|channel| (255.0 * channel).round());
    let all_within = |range: std::ops::RangeInclusive<f64>| read.iter().all(|&it| range.contains(&steps[it]));
    let (stored, mapping) = match modifier {
        Modifier::Saturate => (steps, Mapping::Signed),
        Modifier::None if all_within(0.0..=255.0) => (steps, Mapping::Signed),
        Modifier::None if all_within(-255.0..=0.0) => (steps.map(|it| -it), Mapping::Negate),
        Modifier::None if all_within(-128.0..=127.0) => (steps.map(|it| it + 128.0), Mapping::HalfBias),
        Modifier::None => (value.map(|channel| (127.5 * (channel + 1.0)).round()), Mapping::Expand),
        // These mappings raise a negative register to zero, as storing it does.
        _ => (steps, chip::lowered(&chip::MAPPINGS, (modifier, false)).unwrap_or_default()),
    };
    (stored.map(|steps| steps as u8), mapping)
}
