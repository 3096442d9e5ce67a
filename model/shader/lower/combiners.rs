//! Sharing out the combiners: one for each instruction or co-issued pair, and more where one will not do.

use super::Lowered;
use super::constants::Factors;
use super::wiring::{Misfit, Wiring};
use crate::shader::ir::{
    Constants, Destination, Instruction, Keywords, Mask, Modifier, Opcode, Program, Register, Source,
    Swizzle, Unit, chip,
};
use crate::shader::lift::Place;
use crate::shader::refusal::Obstacle;
use crate::shader::signs::Signs;
use crate::state::{Combiners, General, MuxBit, Profile};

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
    let mut builder = Builder { wiring: Wiring::new(constants, signs), lowered };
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
    let is_spare = |&register: &Register| {
        let mut reads = later().flat_map(|it| it.sources.iter().enumerate().map(move |source| (it, source)));
        register != Register::R0
            && !reads.any(|(it, (at, source))| source.register == register && it.channels_read(at) != Mask::A)
    };
    let mut writable = chip::REGISTERS.iter().filter(|row| row.1.is_writable()).map(|row| row.0).rev();
    let sum = if target.mask == Mask::A { writable.find(is_spare) } else { Some(target.register) };
    let sum =
        sum.ok_or_else(|| Obstacle::at(dp4, "the sum needs a register whose colour is free, and none is"))?;

    let mut colour = Instruction { opcode: Opcode::Xdma, ..dp4.clone() };
    let outputs = [Register::DISCARD, Register::DISCARD, sum];
    colour.destinations = outputs.map(|register| Destination::new(register, Mask::RGB)).into();
    colour.sources.extend(dp4.sources.iter().map(|&source| Source { swizzle: Swizzle::ALPHA, ..source }));
    let blue = Source { swizzle: Swizzle::BLUE, ..Source::new(sum) };
    let alpha = Instruction::moving(Destination::new(target.register, Mask::A), blue).as_part_of(dp4);
    Ok([colour].into_iter().chain(target.mask.contains(Mask::A).then_some(alpha)).collect())
}

/// Whether `reader` reads a channel that `writer` writes.
fn depends(reader: &Instruction, writer: &Instruction) -> bool {
    let writes = |register, channels: Mask| {
        writer
            .destinations
            .iter()
            .any(|it| it.register == register && it.channels_written().intersects(channels))
    };
    (reader.opcode.is_mux() && writes(Register::R0, Mask::A))
        || reader
            .sources
            .iter()
            .enumerate()
            .any(|(at, source)| writes(source.register, reader.channels_read(at)))
}

struct Builder<'a> {
    wiring: Wiring<'a>,
    lowered: &'a mut Lowered,
}

impl Builder<'_> {
    /// Adds an instruction or a pair, in as few combiners as will hold it.
    fn issue(&mut self, issue: &[Instruction]) -> Result<(), Obstacle> {
        match (self.wiring.general(issue), issue) {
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
            let owing = halves.filter(|&half| self.wiring.owes_clamp(source.register, half == Mask::A));
            let target = Destination::new(source.register, owing.collect());
            let mov = Instruction::moving(target, Source::new(source.register)).as_part_of(reader);
            target.mask.intersects(reader.channels_read(at)).then_some(mov)
        });
        let stuck = || Obstacle::at(&issue[0], "no input mapping both clamps at 0 and negates");
        self.issue(&[found.ok_or_else(stuck)?])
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
        self.lowered.places.extend(issue.iter().map(|it| (Place::Combiner(index), it.clone())));
        self.wiring.pass(&general, issue);
        Ok(())
    }

    fn final_combiner(&mut self, xfc: &Instruction) -> Result<(), Obstacle> {
        let crowded = || Obstacle::at(xfc, "the final combiner has only two constants");
        let (last, factors) = self.wiring.last(xfc).ok_or_else(crowded)?;
        self.lowered.combiners.last = last;
        self.lowered.owners[Combiners::STAGES] = factors.owners;
        self.lowered.places.push((Place::Final, xfc.clone()));
        Ok(())
    }
}
