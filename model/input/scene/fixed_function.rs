//! The fixed-function cascade, written out as a pixel shader so that it takes the same path as one.
//!
//! Each stage becomes one co-issued pair, as it becomes one combiner in a driver. `CURRENT` is `r0`, `TEMP` is
//! `r1` and `TFACTOR` is `c0`. The formulas are documented (Direct3D's `D3DTEXTUREOP` page).

use std::fmt;

use super::d3d::{Argument, ArgumentSource, ResultArgument, TextureOp};
use super::document::{DeviceState, Stage};
use super::states::StageStates;
use crate::shader::Shader;
use crate::state::STAGES;

/// The constant register that holds `D3DRS_TEXTUREFACTOR`.
pub(super) const FACTOR_CONSTANT: usize = 0;
const FACTOR: Register = Register('c', FACTOR_CONSTANT);
const ZERO: Register = Register('c', 1);
const DIFFUSE: Register = Register('v', 0);
const SPECULAR: Register = Register('v', 1);
const CURRENT: Register = Register('r', 0);
const TEMP: Register = Register('r', 1);

/// The shader that does what `state`'s stages do.
pub(super) fn shader(state: &DeviceState) -> Result<Shader, String> {
    let live = state.stages.iter().take_while(|stage| !ends_cascade(stage)).count();
    let stages = &state.stages[..live];
    if let Some(index) = (STAGES..live).find(|&index| stages[index].texture.is_some()) {
        return Err(format!("stage {index} has a texture, which only ps.1.4 can sample: use stages 0 to 3"));
    }
    Shader::generated(&shader_text(stages, state.render.specularenable)).map_err(|report| report.to_string())
}

fn shader_text(stages: &[Stage], add_specular: bool) -> String {
    let live = stages.len();
    let mut cascade = Cascade { lines: Vec::new(), current: DIFFUSE, temp: ZERO, sampled: vec![false; live] };
    for (index, stage) in stages.iter().enumerate() {
        if let Some(before) = index.checked_sub(1).filter(|_| stage.texture.is_some()) {
            cascade.premodulate(index, &stages[before].states);
        }
        cascade.blend(index, stage);
    }
    cascade.finish(add_specular);

    let mut lines = vec!["ps.1.3".to_owned(), format!("def {ZERO}, 0, 0, 0, 0")];
    lines.extend((0..live).filter_map(|index| sampling(stages, index, cascade.sampled[index])));
    lines.extend(cascade.lines);
    lines.join("\n") + "\n"
}

/// Documented: a stage is off, with all after it, if its first colour argument is a texture that is not set.
fn ends_cascade(stage: &Stage) -> bool {
    let states = &stage.states;
    let wants_texture = states.colorarg1.source == ArgumentSource::Texture;
    states.colorop == TextureOp::Disable
        || (stage.texture.is_none() && wants_texture && states.colorop != TextureOp::SelectArg2)
}

/// The texture instruction of a stage, if anything reads its texture.
fn sampling(stages: &[Stage], index: usize, blended: bool) -> Option<String> {
    let bump = |index: usize| match stages[index].states.colorop {
        _ if stages[index].texture.is_none() => None,
        TextureOp::BumpEnvMap => Some("texbem"),
        TextureOp::BumpEnvMapLuminance => Some("texbeml"),
        _ => None,
    };
    (blended || bump(index).is_some()).then(|| match index.checked_sub(1).and_then(bump) {
        Some(mnemonic) => format!("{mnemonic} t{index}, t{}", index - 1),
        None => format!("tex t{index}"),
    })
}

/// The arithmetic so far.
struct Cascade {
    lines: Vec<String>,
    /// Where `CURRENT` is: the diffuse colour until a stage writes it.
    current: Register,
    /// Where `TEMP` is: zero until a stage writes it.
    temp: Register,
    /// Whether each stage's texture is read.
    sampled: Vec<bool>,
}

impl Cascade {
    /// `PREMODULATE` in the stage before multiplies `CURRENT` by this stage's texture.
    fn premodulate(&mut self, index: usize, before: &StageStates) {
        let ops = [before.colorop, before.alphaop];
        if ops.contains(&TextureOp::Premodulate) {
            let current = Operand::of(self.current);
            let texture = self.operand(index, Argument::of(ArgumentSource::Texture));
            let halves = ops.map(|op| match op {
                TextureOp::Premodulate => Instruction::new("mul", [current, texture]),
                _ => Instruction::new("mov", [current]),
            });
            self.pair(CURRENT, halves);
            self.current = CURRENT;
        }
    }

    fn blend(&mut self, index: usize, stage: &Stage) {
        let states = &stage.states;
        // The documents do not say what a bump stage does with its alpha operation. Wine skips it too.
        if matches!(states.colorop, TextureOp::BumpEnvMap | TextureOp::BumpEnvMapLuminance) {
            return;
        }
        let result = if states.resultarg == ResultArgument::Temp { TEMP } else { CURRENT };
        let colour_arguments = [states.colorarg0, states.colorarg1, states.colorarg2];
        let colour = self.instruction(index, stage, states.colorop, colour_arguments);
        if colour.mnemonic == "dp3" {
            // The dot product fills all four channels, whatever the alpha operation is.
            self.lines.push(colour.writing(result, ""));
        } else {
            let alpha_arguments = [states.alphaarg0, states.alphaarg1, states.alphaarg2];
            let mut alpha = self.instruction(index, stage, states.alphaop, alpha_arguments);
            if alpha.mnemonic == "dp3" {
                // Only the colour half has a dot product, so it goes through a register that is free by now.
                let spare = if index == 0 { CURRENT } else { Register('t', 0) };
                self.lines.push(alpha.writing(spare, ""));
                alpha = Instruction::new("mov", [Operand::of(spare)]);
            }
            self.pair(result, [colour, alpha]);
        }
        *(if result == TEMP { &mut self.temp } else { &mut self.current }) = result;
    }

    fn finish(&mut self, add_specular: bool) {
        let keep = Instruction::new("mov", [Operand::of(self.current)]);
        if add_specular {
            self.pair(CURRENT, [Instruction::new("add", [self.current, SPECULAR].map(Operand::of)), keep]);
        } else if self.current != CURRENT {
            self.lines.push(keep.writing(CURRENT, ""));
        }
    }

    fn pair(&mut self, result: Register, [colour, alpha]: [Instruction; 2]) {
        self.lines.push(colour.writing(result, ".rgb"));
        self.lines.push(format!("+{}", alpha.writing(result, ".a")));
    }

    /// One half of a stage. It passes `CURRENT` on if it needs a texture that is not set.
    fn instruction(
        &mut self,
        index: usize,
        stage: &Stage,
        op: TextureOp,
        arguments: [Argument; 3],
    ) -> Instruction {
        let (mnemonic, terms) = formula(op, arguments);
        let reads_texture = terms.iter().any(|term| term.argument.source == ArgumentSource::Texture);
        if reads_texture && stage.texture.is_none() {
            return Instruction::new("mov", [Operand::of(self.current)]);
        }
        let operands =
            terms.iter().map(|term| Operand { range: term.range, ..self.operand(index, term.argument) });
        Instruction::new(mnemonic, operands)
    }

    fn operand(&mut self, index: usize, argument: Argument) -> Operand {
        let register = match argument.source {
            ArgumentSource::Diffuse => DIFFUSE,
            ArgumentSource::Specular => SPECULAR,
            ArgumentSource::TFactor => FACTOR,
            ArgumentSource::Current => self.current,
            ArgumentSource::Temp => self.temp,
            ArgumentSource::Texture => {
                self.sampled[index] = true;
                Register('t', index)
            }
        };
        Operand { complement: argument.complement, alpha: argument.alpha_replicate, ..Operand::of(register) }
    }
}

/// An operation as one instruction.
fn formula(op: TextureOp, arguments: [Argument; 3]) -> (&'static str, Vec<Term>) {
    use TextureOp as Op;
    let [a0, a1, a2] = arguments.map(Term::new);
    let whole = |source| Term::new(Argument::of(source));
    let [diffuse, texture, factor, current] =
        [ArgumentSource::Diffuse, ArgumentSource::Texture, ArgumentSource::TFactor, ArgumentSource::Current]
            .map(whole);
    match op {
        Op::Disable | Op::BumpEnvMap | Op::BumpEnvMapLuminance => ("mov", vec![current]),
        Op::SelectArg1 | Op::Premodulate => ("mov", vec![a1]),
        Op::SelectArg2 => ("mov", vec![a2]),
        Op::Modulate => ("mul", vec![a1, a2]),
        Op::Modulate2x => ("mul_x2", vec![a1, a2]),
        Op::Modulate4x => ("mul_x4", vec![a1, a2]),
        Op::Add => ("add", vec![a1, a2]),
        Op::AddSigned => ("add", vec![a1, a2.within(Range::Biased)]),
        Op::AddSigned2x => ("add_x2", vec![a1, a2.within(Range::Biased)]),
        Op::Subtract => ("sub", vec![a1, a2]),
        Op::AddSmooth => ("mad", vec![a1.inverse(), a2, a1]),
        Op::BlendDiffuseAlpha => ("lrp", vec![diffuse.alpha(), a1, a2]),
        Op::BlendTextureAlpha => ("lrp", vec![texture.alpha(), a1, a2]),
        Op::BlendFactorAlpha => ("lrp", vec![factor.alpha(), a1, a2]),
        Op::BlendCurrentAlpha => ("lrp", vec![current.alpha(), a1, a2]),
        Op::BlendTextureAlphaPm => ("mad", vec![texture.alpha().inverse(), a2, a1]),
        Op::ModulateAlphaAddColor => ("mad", vec![a1.alpha(), a2, a1]),
        Op::ModulateColorAddAlpha => ("mad", vec![a1, a2, a1.alpha()]),
        Op::ModulateInvAlphaAddColor => ("mad", vec![a1.alpha().inverse(), a2, a1]),
        Op::ModulateInvColorAddAlpha => ("mad", vec![a1.inverse(), a2, a1.alpha()]),
        Op::DotProduct3 => ("dp3", vec![a1.within(Range::Signed), a2.within(Range::Signed)]),
        Op::MultiplyAdd => ("mad", vec![a1, a2, a0]),
        Op::Lerp => ("lrp", vec![a0, a1, a2]),
    }
}

/// An argument as a formula uses it.
#[derive(Clone, Copy)]
struct Term {
    argument: Argument,
    range: Range,
}

/// The range that a value from 0 to 1 is moved to.
#[derive(Clone, Copy)]
enum Range {
    Unsigned,
    /// -1/2 to 1/2.
    Biased,
    /// -1 to 1.
    Signed,
}

impl Term {
    fn new(argument: Argument) -> Self {
        Self { argument, range: Range::Unsigned }
    }

    fn within(self, range: Range) -> Self {
        Self { range, ..self }
    }

    fn alpha(mut self) -> Self {
        self.argument.alpha_replicate = true;
        self
    }

    fn inverse(mut self) -> Self {
        self.argument.complement ^= true;
        self
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Register(char, usize);

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", self.0, self.1)
    }
}

#[derive(Clone, Copy)]
struct Operand {
    register: Register,
    complement: bool,
    alpha: bool,
    range: Range,
}

impl Operand {
    fn of(register: Register) -> Self {
        Self { register, complement: false, alpha: false, range: Range::Unsigned }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // About the middle of the range, a complement is a negation.
        let (complement, suffix) = match self.range {
            Range::Unsigned => ("1-", ""),
            Range::Biased => ("-", "_bias"),
            Range::Signed => ("-", "_bx2"),
        };
        let prefix = if self.complement { complement } else { "" };
        write!(f, "{prefix}{}{suffix}{}", self.register, if self.alpha { ".a" } else { "" })
    }
}

struct Instruction {
    mnemonic: &'static str,
    operands: Vec<String>,
}

impl Instruction {
    fn new(mnemonic: &'static str, operands: impl IntoIterator<Item = Operand>) -> Self {
        Self { mnemonic, operands: operands.into_iter().map(|operand| operand.to_string()).collect() }
    }

    /// Every stage's result is clamped to 0..1.
    fn writing(&self, result: Register, mask: &str) -> String {
        format!("{}_sat {result}{mask}, {}", self.mnemonic, self.operands.join(", "))
    }
}
