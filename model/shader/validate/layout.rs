//! The order of a program's parts, and how much each may hold.

use super::Faults;
use crate::shader::ir::{ARITHMETIC_SLOTS, File, Instruction, Opcode, Program, Unit, Version};
use crate::shader::rule::Rule;

/// Texture instructions in a phase of ps.1.4. Earlier versions run out of stages first.
const TEXTURE_SLOTS: usize = 6;

pub(super) fn check(program: &Program, faults: &mut Faults) {
    definitions(program, faults);
    for phase in program.instructions.split(|it| it.opcode == Opcode::Phase) {
        order(phase, faults);
        slots(phase, program.version, faults);
    }
}

fn definitions(program: &Program, faults: &mut Faults) {
    let first_instruction = program.instructions.iter().find(|it| it.opcode != Opcode::Def);
    let mut defined: Vec<&Instruction> = Vec::new();
    for def in program.instructions.iter().filter(|it| it.opcode == Opcode::Def) {
        if let Some(first) = first_instruction.filter(|first| first.statement < def.statement) {
            let fault = faults.at(def, def.span, Rule::DefOrder, "`def` comes after an instruction");
            fault.because(first.span, "the first instruction");
        }
        let target = def.destination();
        if target.register.file != File::Constant || !target.mask.is_all() || target.blue_to_alpha {
            faults.at(def, target.span, Rule::DefDest, format!("`def` cannot set `{target}`"));
        } else if let Some(earlier) = defined.iter().find(|earlier| earlier.stage() == def.stage()) {
            let fault = faults.at(def, target.span, Rule::DefDuplicate, format!("{target} is defined twice"));
            fault.because(earlier.span, "first defined here");
        } else {
            defined.push(def);
        }
    }
}

fn order(phase: &[Instruction], faults: &mut Faults) {
    let mut rest = phase.iter().skip_while(|it| it.opcode.unit() != Unit::Arithmetic);
    let Some(arithmetic) = rest.next() else { return };
    for late in rest.filter(|it| it.opcode.unit() == Unit::Texture) {
        let fault = faults.at(
            late,
            late.span,
            Rule::TexAfterArith,
            format!("`{}` comes after arithmetic", late.opcode),
        );
        fault.because(arithmetic.span, "arithmetic begins here");
    }
}

fn slots(phase: &[Instruction], version: Version, faults: &mut Faults) {
    let whole = if version == Version::Ps14 { "a phase" } else { "the shader" };
    let (mut used, mut first_over) = (0, None);
    for issue in phase.chunk_by(|_, next| next.coissue) {
        used += issue.iter().map(|it| it.opcode.slots(version)).max().unwrap_or(0);
        first_over = first_over.or((used > ARITHMETIC_SLOTS).then_some(issue[0].span));
    }
    if let Some(span) = first_over {
        let message = format!("{whole} fills {used} arithmetic slots, and {version} has {ARITHMETIC_SLOTS}");
        let fault = faults.whole(span, Rule::ArithSlots, message);
        let is_costly =
            |it: &&Instruction| it.opcode.slots(version) > usize::from(it.opcode.unit() == Unit::Arithmetic);
        if let Some(costly) = phase.iter().find(is_costly) {
            fault.because(costly.span, format!("each `{}` costs an extra arithmetic slot", costly.opcode));
        }
    }
    let mut lookups = phase.iter().filter(|it| it.opcode.unit() == Unit::Texture);
    if let Some(excess) = lookups.nth(TEXTURE_SLOTS).filter(|_| version == Version::Ps14) {
        faults.whole(
            excess.span,
            Rule::TexSlots,
            format!("a phase has more than {TEXTURE_SLOTS} texture instructions"),
        );
    }
}
