//! Arithmetic instructions to register combiners: one combiner for each instruction or co-issued pair.
//!
//! A combiner's outputs are always clamped at 1 and never at 0. So `_sat` is left to whatever reads the result,
//! which takes a mapping that raises negative values to 0.

use super::Lowered;
use super::constants::{Factors, channels};
use super::term::{Constant, Term, encode};
use crate::shader::ir::{
    self, Constants, Destination, File, Instruction, Keywords, Mask, Modifier, Opcode, Program, Source,
    Swizzle, Third, Unit, chip, clamped,
};
use crate::shader::lift::Place;
use crate::shader::refusal::Obstacle;
use crate::shader::signs::Signs;
use crate::state::{Combiners, Final, General, Half, Input, Mapping, MuxBit, Product, Profile, Register};

pub(super) fn lower(
    program: &Program,
    profile: Profile,
    constants: &Constants,
    signs: Signs,
    lowered: &mut Lowered,
) -> Result<(), Obstacle> {
    let tests_lsb = program.instructions.iter().any(|it| it.keywords.contains(Keywords::LSB));
    lowered.combiners.mux_bit = if tests_lsb { MuxBit::Least } else { MuxBit::Most };
    lowered.combiners.constants_per_stage = [true; 2];
    if let Some(cmp) = program.instructions.iter().find(|it| it.opcode == Opcode::Cmp)
        && profile != Profile::Nv25
    {
        return Err(Obstacle::at(cmp, "its combiners choose by r0's alpha, and cannot test each channel"));
    }
    let mut builder = Builder { constants, signs, saturated: Default::default(), lowered };
    for issue in program.issues() {
        match issue[0].opcode {
            Opcode::Dp4 => {
                dp4_steps(&issue[0], program)?.into_iter().try_for_each(|it| builder.issue(&[it]))?
            }
            Opcode::Xfc => builder.final_combiner(&issue[0])?,
            opcode if opcode.unit() == Unit::Arithmetic => builder.issue(issue)?,
            _ => {}
        }
    }
    // The chip runs at least one.
    lowered.combiners.count = lowered.combiners.count.max(1);
    Ok(())
}

/// `dp4` is a dot product plus the product of the alphas, in the colour half. Alpha then copies it from blue.
fn dp4_steps(dp4: &Instruction, program: &Program) -> Result<Vec<Instruction>, Obstacle> {
    let target = *dp4.destination();
    let later = || program.instructions.iter().filter(|it| it.statement > dp4.statement);
    let is_spare = |&register: &ir::Register| {
        let mut reads = later().flat_map(|it| it.sources.iter().enumerate().map(move |source| (it, source)));
        register != ir::Register::R0
            && !reads.any(|(it, (at, source))| source.register == register && it.channels_read(at) != Mask::A)
    };
    let mut writable = chip::REGISTERS.iter().filter(|row| row.1.is_writable()).map(|row| row.0).rev();
    let sum = if target.mask == Mask::A { writable.find(is_spare) } else { Some(target.register) };
    let sum =
        sum.ok_or_else(|| Obstacle::at(dp4, "the sum needs a register whose colour is free, and none is"))?;

    let mut colour = Instruction { opcode: Opcode::Xdma, ..dp4.clone() };
    let outputs = [ir::Register::DISCARD, ir::Register::DISCARD, sum];
    colour.destinations = outputs.map(|register| Destination::new(register, Mask::RGB)).into();
    colour.sources.extend(dp4.sources.iter().map(|&source| Source { swizzle: Swizzle::ALPHA, ..source }));
    let blue = Source { swizzle: Swizzle::BLUE, ..Source::new(sum) };
    let alpha = Instruction::moving(Destination::new(target.register, Mask::A), blue).as_part_of(dp4);
    Ok([colour].into_iter().chain(target.mask.contains(Mask::A).then_some(alpha)).collect())
}

struct Builder<'a> {
    constants: &'a Constants,
    signs: Signs,
    /// For each register's colour and alpha: whether it was written with `_sat`.
    saturated: [[bool; 2]; Register::COUNT],
    lowered: &'a mut Lowered,
}

/// Why some instructions do not fit one combiner.
enum Misfit {
    Constants,
    /// Both factors of a product clamp at zero, so neither can negate.
    Negation,
}

fn chip_register(register: ir::Register) -> Register {
    chip::lowered(&chip::REGISTERS, register).unwrap_or(Register::Zero)
}

/// Whether `reader` reads a channel that `writer` writes.
fn depends(reader: &Instruction, writer: &Instruction) -> bool {
    let writes = |register, channels: Mask| {
        writer
            .destinations
            .iter()
            .any(|it| it.register == register && it.channels_written().intersects(channels))
    };
    (reader.opcode.is_mux() && writes(ir::Register::R0, Mask::A))
        || reader
            .sources
            .iter()
            .enumerate()
            .any(|(at, source)| writes(source.register, reader.channels_read(at)))
}

impl Builder<'_> {
    /// Adds an instruction or a pair, in as few combiners as will hold it.
    fn issue(&mut self, issue: &[Instruction]) -> Result<(), Obstacle> {
        match (self.general(issue), issue) {
            (Ok((general, factors)), _) => self.push(general, &factors, issue),
            (Err(Misfit::Negation), _) => {
                self.clamp_in_place(issue)?;
                self.issue(issue)
            }
            (Err(Misfit::Constants), [first, second])
                if !(depends(first, second) && depends(second, first)) =>
            {
                let order = if depends(second, first) { [second, first] } else { [first, second] };
                order.into_iter().try_for_each(|half| self.issue(std::slice::from_ref(half)))
            }
            (Err(Misfit::Constants), _) => {
                Err(Obstacle::at(&issue[0], "its constants do not fit the two that a combiner has"))
            }
        }
    }

    /// Spends a combiner on really clamping a saturated register that `issue` negates.
    fn clamp_in_place(&mut self, issue: &[Instruction]) -> Result<(), Obstacle> {
        let reads = issue.iter().flat_map(|it| it.sources.iter().enumerate().map(move |source| (it, source)));
        let mut negated = reads.filter(|(_, (_, source))| source.negate && source.modifier == Modifier::None);
        let found = negated.find_map(|(reader, (at, source))| {
            let halves = [Mask::RGB, Mask::A].into_iter();
            let owing =
                halves.filter(|&half| self.owes_clamp(chip_register(source.register), half == Mask::A));
            let target = Destination::new(source.register, owing.collect());
            let mov = Instruction::moving(target, Source::new(source.register)).as_part_of(reader);
            target.mask.intersects(reader.channels_read(at)).then_some(mov)
        });
        let stuck = || Obstacle::at(&issue[0], "no input mapping both clamps at 0 and negates");
        self.issue(&[found.ok_or_else(stuck)?])
    }

    fn owes_clamp(&self, register: Register, alpha: bool) -> bool {
        self.saturated[register as usize][usize::from(alpha)] && self.signs.may_be_negative(register, alpha)
    }

    fn push(&mut self, general: General, factors: &Factors, issue: &[Instruction]) -> Result<(), Obstacle> {
        let index = usize::from(self.lowered.combiners.count);
        if index == Combiners::STAGES {
            let reason = "it needs more than 8 combiners (one more for each negated `_sat` result that is \
                          multiplied by an unsigned one, and for each pair whose constants do not fit in two)";
            return Err(Obstacle::new(reason));
        }
        self.lowered.combiners.general[index] = general;
        self.lowered.combiners.count += 1;
        self.lowered.owners[index] = factors.owners;
        self.signs.pass(&general);
        for instruction in issue {
            for destination in &instruction.destinations {
                let halves = self.saturated[chip_register(destination.register) as usize].iter_mut();
                for (saturated, half) in halves.zip([Mask::RGB, Mask::A]) {
                    if destination.channels_written().intersects(half) {
                        *saturated = instruction.result.saturate;
                    }
                }
            }
            self.lowered.places.push((Place::Combiner(index), instruction.clone()));
        }
        Ok(())
    }

    fn general(&self, issue: &[Instruction]) -> Result<(General, Factors), Misfit> {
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
        let (zero, one) = (Term::ZERO, Term::ONE);
        let [a, b, c, d] = match opcode {
            Opcode::Mov => [term(0), one, zero, zero],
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

        let (ab_kind, cd_kind, third) = opcode.wiring();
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
                Modifier::None if self.owes_clamp(register, alpha) => Modifier::Saturate,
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
        let [plain, inverted] = [Mapping::Unsigned, Mapping::Invert].map(|mapping| term.mapped(mapping));
        if source.modifier == Modifier::Invert { [inverted, plain] } else { [plain, inverted] }
    }

    fn final_combiner(&mut self, xfc: &Instruction) -> Result<(), Obstacle> {
        let mut colour: [Term; 6] = std::array::from_fn(|at| self.unsigned(&xfc.sources[at], false)[0]);
        let mut alpha = [self.unsigned(&xfc.sources[6], true)[0]];
        let crowded = || Obstacle::at(xfc, "the final combiner has only two constants");
        let factors = Factors::allocate(&mut colour, &mut alpha).ok_or_else(crowded)?;
        let ([a, b, c, d, e, f], g) = (colour.map(|term| term.input), alpha[0].input);
        let [clamp_sum, invert_v1, invert_r0] = Keywords::SUM_OPTIONS.map(|it| xfc.keywords.contains(it));
        let constants = factors.words();
        self.lowered.combiners.last =
            Final { a, b, c, d, e, f, g, clamp_sum, invert_v1, invert_r0, constants };
        self.lowered.owners[Combiners::STAGES] = factors.owners;
        self.lowered.places.push((Place::Final, xfc.clone()));
        Ok(())
    }
}
