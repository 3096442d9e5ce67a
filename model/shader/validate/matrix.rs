//! Texture instructions that depend on each other, up to ps.1.3: the rows of a matrix, and chains of lookups.

use super::Faults;
use crate::shader::ir::{File, Instruction, Opcode, Program, Unit};
use crate::shader::rule::Rule;
use crate::state::STAGES;

pub(super) fn check(program: &Program, faults: &mut Faults) {
    groups(program, faults);
    chains(program, faults);
}

fn groups(program: &Program, faults: &mut Faults) {
    let mut pads: Vec<&Instruction> = Vec::new();
    let mut reported = false;
    for row in &program.instructions {
        if row.opcode.is_pad() {
            let room = if row.opcode == Opcode::Texm3x2Pad { 1 } else { 2 };
            if !reported && (pads.len() >= room || pads.iter().any(|pad| pad.opcode != row.opcode)) {
                let fault = faults.at(
                    row,
                    row.span,
                    Rule::TexmSequence,
                    format!("this `{}` is one too many", row.opcode),
                );
                fault.because(pads[0].span, "the matrix begins here");
                reported = true;
            }
            pads.push(row);
        } else if row.opcode.pads().is_some() {
            if !reported {
                close(&pads, row, faults);
            }
            (pads, reported) = (Vec::new(), false);
        }
    }
    if let Some(pad) = pads.last().filter(|_| !reported) {
        faults.whole(pad.span, Rule::TexmSequence, format!("no instruction completes this `{}`", pad.opcode));
    }
}

fn close(pads: &[&Instruction], last: &Instruction, faults: &mut Faults) {
    let Some((pad, count)) = last.opcode.pads() else { return };
    let is_whole = pads.len() == count
        && pads.iter().all(|it| it.opcode == pad)
        && pads[0].statement + count as u32 == last.statement;
    if !is_whole {
        let message =
            format!("`{}` needs {} `{pad}` directly above it", last.opcode, ["one", "two"][count - 1]);
        faults.at(last, last.span, Rule::TexmSequence, message);
        return;
    }
    let rows = [pads, &[last]].concat();
    if rows
        .iter()
        .any(|row| faults.has(row, &[Rule::TexDest, Rule::TexDestReused, Rule::TexOrder, Rule::TexSrc]))
    {
        return;
    }
    for (above, row) in rows.iter().zip(&rows[1..]) {
        let (span, message) = if row.stage() != above.stage() + 1 {
            (row.destination().span, "the rows of a matrix must be consecutive stages")
        } else if row.sources[0].register != above.sources[0].register {
            (row.sources[0].span, "the rows of a matrix must read the same register")
        } else {
            continue;
        };
        faults.at(row, span, Rule::TexmRegisters, message).because(above.span, "the row above");
        return;
    }
}

/// A sample may address one more sample, and a bump-mapped one may address nothing.
fn chains(program: &Program, faults: &mut Faults) {
    // For each stage, its instruction and the samples that led to its value.
    let mut stages: [Option<(&Instruction, usize)>; STAGES] = [None; STAGES];
    let mut in_matrix = false;
    for instruction in program.of_unit(Unit::Texture) {
        let source = instruction.sources.first().filter(|source| source.register.file == File::Texture);
        let mut samples = usize::from(instruction.opcode.samples());
        if let Some(source) = source
            && let Some((producer, before)) = stages[source.register.index()]
        {
            samples += before;
            let register = source.register;
            if producer.opcode.is_bump() {
                if !in_matrix {
                    let message =
                        format!("{register} is a bump-mapped sample, which no texture instruction may read");
                    let fault = faults.at(instruction, source.span, Rule::TexbemResultAsAddress, message);
                    fault.because(producer.span, "sampled here");
                }
            } else if samples == 3 && instruction.opcode.samples() {
                let fault = faults.at(
                    instruction,
                    source.span,
                    Rule::DependentDepth,
                    "this is the third sample in a chain",
                );
                fault.because(producer.span, format!("{register} already depends on a sample"));
            }
        }
        in_matrix = instruction.opcode.is_pad();
        if instruction.destination().register.file == File::Texture {
            stages[instruction.stage()] = Some((instruction, samples));
        }
    }
}
