//! An instruction or a pair as one combiner's inputs and outputs.
//!
//! A combiner's outputs are always clamped at 1 and never at 0. So `_sat` is left to whatever reads the result,
//! which takes a mapping that raises negative values to 0.

use super::constants::{Factors, channels};
use super::term::{Constant, Term, encode};
use crate::shader::ir::{
    self, Constants, Destination, File, Instruction, Keywords, Mask, Modifier, Opcode, Source, Third, XFC_G,
    chip, clamped,
};
use crate::shader::signs::Signs;
use crate::state::{Final, General, Half, Input, Mapping, Product, Register};

/// What the next combiner's wiring depends on.
pub(super) struct Wiring<'a> {
    constants: &'a Constants,
    signs: Signs,
    /// For each register's colour and alpha: whether it was written with `_sat`.
    saturated: [[bool; 2]; Register::COUNT],
}

/// Why some instructions do not fit one combiner.
pub(super) enum Misfit {
    Constants,
    /// Both factors of a product clamp at zero, so neither can negate.
    Negation,
}

fn chip_register(register: ir::Register) -> Register {
    chip::lowered(&chip::REGISTERS, register).unwrap_or(Register::Zero)
}

impl<'a> Wiring<'a> {
    pub fn new(constants: &'a Constants, signs: Signs) -> Self {
        Self { constants, signs, saturated: Default::default() }
    }

    /// Whether a register's colour or alpha was written with `_sat`, and may yet hold a negative value.
    pub fn owes_clamp(&self, register: ir::Register, alpha: bool) -> bool {
        let register = chip_register(register);
        self.saturated[register as usize][usize::from(alpha)] && self.signs.may_be_negative(register, alpha)
    }

    /// Moves on past the combiner that runs `issue`.
    pub fn pass(&mut self, general: &General, issue: &[Instruction]) {
        self.signs.pass(general);
        for instruction in issue {
            for destination in &instruction.destinations {
                let halves = self.saturated[chip_register(destination.register) as usize].iter_mut();
                for (saturated, half) in halves.zip([Mask::RGB, Mask::A]) {
                    if destination.channels_written().intersects(half) {
                        *saturated = instruction.result.saturate;
                    }
                }
            }
        }
    }

    pub fn general(&self, issue: &[Instruction]) -> Result<(General, Factors), Misfit> {
        let draft = |unit: Mask| {
            // A dot product reaches alpha from the colour half's blue.
            let runs_here =
                |it: &&Instruction| it.mask().intersects(unit) && !(unit == Mask::A && it.opcode.has_dot());
            issue
                .iter()
                .find(runs_here)
                .map_or(Ok((Half::default(), [Term::ZERO; 4])), |it| self.half(it, unit))
        };
        let ((colour, mut colour_terms), (alpha, mut alpha_terms)) = (draft(Mask::RGB)?, draft(Mask::A)?);
        let factors = Factors::allocate(&mut colour_terms, &mut alpha_terms).ok_or(Misfit::Constants)?;
        let wired = |mut half: Half, [a, b, c, d]: [Term; 4]| {
            (half.ab.inputs, half.cd.inputs) = ([a.input, b.input], [c.input, d.input]);
            half
        };
        let (colour, alpha) = (wired(colour, colour_terms), wired(alpha, alpha_terms));
        Ok((General { colour, alpha, factors: factors.words() }, factors))
    }

    /// The half that writes `unit` for an instruction, with A, B, C and D still apart from it.
    ///
    /// Documented: nvparse, but for `cnd`, whose choices it has the wrong way round.
    fn half(&self, instruction: &Instruction, unit: Mask) -> Result<(Half, [Term; 4]), Misfit> {
        let (opcode, sources) = (instruction.opcode, &instruction.sources);
        let term = |position: usize| self.term(&sources[position], unit == Mask::A);
        let (ab_kind, cd_kind, mut third) = opcode.wiring();
        let (zero, one) = (Term::ZERO, Term::ONE);
        let [a, b, c, d] = match opcode {
            Opcode::Mov => [term(0), one, zero, zero],
            Opcode::Mul
                if Term::settle([term(0), term(1)]).is_none() && !instruction.destination().blue_to_alpha =>
            {
                // Neither factor can negate, but -xy is (1 - x)y - y.
                let [x, y] = if term(0).negated { [0, 1] } else { [1, 0] }.map(term);
                third = Some(Third::Add);
                [x.negate().mapped(Mapping::Invert), y, y, one.negate()]
            }
            Opcode::Mul | Opcode::Dp3 => [term(0), term(1), zero, zero],
            Opcode::Add => [term(0), one, term(1), one],
            Opcode::Sub => [term(0), one, term(1), one.negate()],
            Opcode::Mad | Opcode::Cmp => [term(0), term(1), term(2), one],
            Opcode::Lrp => {
                let [factor, complement] = self.unsigned(&sources[0], unit == Mask::A);
                [factor, term(1), complement, term(2)]
            }
            Opcode::Cnd => [term(2), one, term(1), one],
            _ => [0, 1, 2, 3].map(term),
        };
        let compare = opcode == Opcode::Cmp;
        let ab =
            if compare { Some([a, b]).filter(|_| !a.negated && !b.negated) } else { Term::settle([a, b]) };
        let ([a, b], [c, d]) = ab.zip(Term::settle([c, d])).ok_or(Misfit::Negation)?;

        let outputs = match (instruction.destinations.as_slice(), third) {
            ([only], Some(_)) => [None, None, Some(only)],
            (each, _) => [0, 1, 2].map(|position| each.get(position)),
        };
        let [to_ab, to_cd, to_sum] = outputs
            .map(|it| it.filter(|it| it.mask.intersects(unit) && it.register != ir::Register::DISCARD));
        let register = |to: Option<&Destination>| to.map_or(Register::Zero, |it| chip_register(it.register));
        let product = |to: Option<&Destination>, kind| Product {
            destination: register(to),
            dot: kind == ir::Product::Dot,
            blue_to_alpha: unit == Mask::RGB && to.is_some_and(|it| instruction.copies_blue(it)),
            ..Product::default()
        };
        let half = Half {
            ab: product(to_ab, ab_kind),
            cd: product(to_cd, cd_kind),
            sum_destination: register(to_sum),
            mux: third == Some(Third::Choose),
            compare,
            bias: instruction.result.bias,
            scale: chip::lowered(&chip::SCALES, instruction.result.shift).unwrap_or_default(),
        };
        Ok((half, [a, b, c, d]))
    }

    fn term(&self, source: &Source, in_alpha_half: bool) -> Term {
        let alpha = source.swizzle.0[if in_alpha_half { 3 } else { 0 }] == 3;
        let term = if source.register.file == File::Constant {
            let value = clamped(self.constants[source.register.index()]);
            let (bytes, mapping) = encode(value, channels(alpha, in_alpha_half), source.modifier);
            let constant = Some(Constant { number: source.register.number as u8, bytes });
            Term { constant, ..Term::of(Input { register: Register::C0, alpha, mapping }) }
        } else {
            let register = chip_register(source.register);
            let modifier = match source.modifier {
                Modifier::None if self.owes_clamp(source.register, alpha) => Modifier::Saturate,
                Modifier::Saturate if !self.signs.may_be_negative(register, alpha) => Modifier::None,
                modifier => modifier,
            };
            let mapping = chip::lowered(&chip::MAPPINGS, (modifier, false)).unwrap_or_default();
            Term::of(Input { register, alpha, mapping })
        };
        if source.negate { term.negate() } else { term }
    }

    /// An operand that may only be `x` or `1-x`, clamped at zero, and its complement.
    fn unsigned(&self, source: &Source, in_alpha_half: bool) -> [Term; 2] {
        let term = self.term(&Source { modifier: Modifier::Saturate, ..*source }, in_alpha_half);
        let plain =
            Term { clamps_idly: term.input.mapping == Mapping::Signed, ..term.mapped(Mapping::Unsigned) };
        let inverted = term.mapped(Mapping::Invert);
        if source.modifier == Modifier::Invert { [inverted, plain] } else { [plain, inverted] }
    }

    /// The final combiner, unless its constants do not fit.
    pub fn last(&self, xfc: &Instruction) -> Option<(Final, Factors)> {
        let mut colour: [Term; XFC_G] = std::array::from_fn(|at| self.unsigned(&xfc.sources[at], false)[0]);
        let mut alpha = [self.unsigned(&xfc.sources[XFC_G], true)[0]];
        let factors = Factors::allocate(&mut colour, &mut alpha)?;
        let ([a, b, c, d, e, f], g) = (colour.map(|term| term.input), alpha[0].input);
        let [clamp_sum, invert_v1, invert_r0] = Keywords::SUM_OPTIONS.map(|it| xfc.keywords.contains(it));
        let constants = factors.words();
        Some((Final { a, b, c, d, e, f, g, clamp_sum, invert_v1, invert_r0, constants }, factors))
    }
}
