//! Combiners to arithmetic: the plain instruction that a half amounts to, or else the Xbox's general one.

use super::Place;
use super::constants::Names;
use crate::shader::ir::{
    self, Destination, Instruction, Keywords, Mask, Modifier, Opcode, ResultModifier, Source, Swizzle, Third,
    XFC_E, XFC_G, chip,
};
use crate::shader::signs::Signs;
use crate::state::{Combiners, Half, Input, Mapping, MuxBit, Product, Register};

const MINUS_ONE: Input = Input::ZERO.mapped(Mapping::Expand);
/// The final combiner's index, after the general ones.
const FINAL: usize = Combiners::STAGES;

pub(super) struct Lifter<'a> {
    combiners: &'a Combiners,
    signs: Signs,
    names: &'a mut Names,
    pub inexact: Vec<Place>,
}

/// An input, and whether a factor of -1 has been folded into it.
#[derive(Clone, Copy)]
struct Operand(Input, bool);

impl From<Input> for Operand {
    fn from(input: Input) -> Self {
        Self(input, false)
    }
}

/// An operation with its operands, in the order of the assembly.
type Form = (Opcode, Vec<Operand>);

/// One spelling for each of the values that register zero gives.
fn canonical(input: Input) -> Input {
    match (input.register, input.mapping) {
        (Register::Zero, Mapping::Signed | Mapping::Negate) => Input::ZERO,
        (Register::Zero, Mapping::ExpandNegate) => Input::ONE,
        (Register::Zero, mapping) => Input::ZERO.mapped(mapping),
        _ => input,
    }
}

/// Register zero in place of the two that only the final combiner's A to D can read.
fn without_sums(input: Input) -> Input {
    let is_sum = matches!(input.register, Register::Sum | Register::Product);
    canonical(if is_sum { Input::ZERO.mapped(input.mapping) } else { input })
}

/// The same half, without anything that does not reach a register.
fn pruned(half: &Half) -> Half {
    let kept = |register: Register| if register.is_writable() { register } else { Register::Zero };
    let sum_destination = kept(half.sum_destination);
    let [ab, cd] = [half.ab, half.cd].map(|product| {
        let (destination, inputs) = (kept(product.destination), product.inputs.map(without_sums));
        match (destination, sum_destination) {
            (Register::Zero, Register::Zero) => Product::default(),
            (Register::Zero, _) => Product { inputs, dot: product.dot, ..Product::default() },
            _ => Product { inputs, ..product },
        }
    });
    let has_third = sum_destination != Register::Zero;
    Half { ab, cd, sum_destination, mux: half.mux && has_third, compare: half.compare && has_third, ..*half }
}

fn is_zero(product: &Product) -> bool {
    product.inputs.contains(&Input::ZERO)
}

/// The one operand that a product comes to, if its other factor is 0, 1 or -1.
fn single(product: &Product) -> Option<Operand> {
    match product.inputs {
        _ if is_zero(product) => Some(Input::ZERO.into()),
        _ if product.dot => None,
        [x, Input::ONE] | [Input::ONE, x] => Some(x.into()),
        [x, MINUS_ONE] | [MINUS_ONE, x] if x.mapping != Mapping::Invert => Some(Operand(x, true)),
        _ => None,
    }
}

fn form(opcode: Opcode, operands: impl IntoIterator<Item: Into<Operand>>) -> Form {
    (opcode, operands.into_iter().map(Into::into).collect())
}

fn product_form(product: &Product) -> Form {
    match single(product) {
        Some(operand) => form(Opcode::Mov, [operand]),
        None => form(if product.dot { Opcode::Dp3 } else { Opcode::Mul }, product.inputs),
    }
}

/// The plain instruction that gives a half's third result, if there is one.
fn third_form(half: &Half) -> Option<Form> {
    let ([a, b, c, d], ab, cd) = (half.inputs().map(Operand::from), single(&half.ab), single(&half.cd));
    match (ab, cd) {
        _ if half.compare => Some(form(Opcode::Cmp, [a, b, cd?])),
        _ if half.mux => {
            Some(form(Opcode::Cnd, [Input::alpha(Register::R0).mapped(Mapping::Signed).into(), cd?, ab?]))
        }
        _ if is_zero(&half.cd) => Some(product_form(&half.ab)),
        _ if is_zero(&half.ab) => Some(product_form(&half.cd)),
        _ if half.ab.dot || half.cd.dot => None,
        (Some(x), Some(y)) => Some(form(Opcode::Add, [x, y])),
        _ if let Some(lrp) = blend(&half.ab, &half.cd).or(blend(&half.cd, &half.ab)) => Some(lrp),
        (None, Some(addend)) => Some(form(Opcode::Mad, [a, b, addend])),
        (Some(addend), None) => Some(form(Opcode::Mad, [c, d, addend])),
        (None, None) => None,
    }
}

/// `lrp`, if `first` has a factor whose complement `second` has.
fn blend(first: &Product, second: &Product) -> Option<Form> {
    let orders = |product: &Product| [product.inputs, [product.inputs[1], product.inputs[0]]];
    let mut factors = orders(first).into_iter().filter(|[factor, _]| factor.mapping == Mapping::Unsigned);
    factors.find_map(|[factor, x]| {
        let [_, y] = orders(second).into_iter().find(|[it, _]| *it == factor.mapped(Mapping::Invert))?;
        // `lrp` clamps its factor without being asked.
        Some(form(Opcode::Lrp, [factor.mapped(Mapping::Signed), x, y]))
    })
}

/// The Xbox's instruction that names all four inputs.
fn general_form(half: &Half) -> Form {
    let kind = |product: &Product| if product.dot { ir::Product::Dot } else { ir::Product::Multiply };
    let third = if half.mux { Third::Choose } else { Third::Add };
    let wiring = (kind(&half.ab), kind(&half.cd), (half.sum_destination != Register::Zero).then_some(third));
    let opcode = Opcode::ALL.iter().find(|opcode| opcode.combiner() == Some(wiring));
    form(opcode.copied().unwrap_or(Opcode::Xmma), half.inputs())
}

/// One instruction for both halves, if they do the same.
fn merged(colour: &Instruction, alpha: &Instruction) -> Option<Instruction> {
    let same_source = |(x, y): (&Source, &Source)| {
        (x.register, x.modifier, x.negate) == (y.register, y.modifier, y.negate) && y.swizzle != Swizzle::BLUE
    };
    let same_target = |(x, y): (&Destination, &Destination)| x.register == y.register && !x.blue_to_alpha;
    let same = (colour.opcode, colour.result) == (alpha.opcode, alpha.result)
        && colour.sources.iter().zip(&alpha.sources).all(same_source)
        && colour.destinations.iter().zip(&alpha.destinations).all(same_target);
    let mut both = same.then(|| colour.clone())?;
    both.destinations.iter_mut().for_each(|destination| destination.mask = Mask::all());
    Some(both)
}

impl<'a> Lifter<'a> {
    pub fn new(combiners: &'a Combiners, signs: Signs, names: &'a mut Names) -> Self {
        Self { combiners, signs, names, inexact: Vec::new() }
    }

    /// The next general combiner: one instruction, a pair, or none if it writes nothing.
    pub fn general(&mut self, stage: usize) -> Vec<Instruction> {
        let general = &self.combiners.general[stage];
        let halves =
            (self.half(stage, &general.colour, Mask::RGB), self.half(stage, &general.alpha, Mask::A));
        self.signs.pass(general);
        match halves {
            (Some(colour), Some(alpha)) => match merged(&colour, &alpha) {
                Some(both) => vec![both],
                None => vec![colour, Instruction { coissue: true, ..alpha }],
            },
            (Some(mut dot), None) if dot.opcode.has_dot() => {
                // In a dot product, a full mask says the same as `_b2a`.
                for destination in dot.destinations.iter_mut().filter(|it| it.blue_to_alpha) {
                    *destination = Destination::new(destination.register, Mask::all());
                }
                vec![dot]
            }
            (colour, alpha) => colour.or(alpha).into_iter().collect(),
        }
    }

    fn half(&mut self, stage: usize, half: &Half, unit: Mask) -> Option<Instruction> {
        let half = pruned(half);
        let outputs = [
            (half.ab.destination, half.ab.blue_to_alpha),
            (half.cd.destination, half.cd.blue_to_alpha),
            (half.sum_destination, false),
        ];
        let plain = match outputs.map(|(register, _)| register != Register::Zero) {
            [false, false, false] => return None,
            [true, false, false] => Some((product_form(&half.ab), &outputs[..1])),
            [false, true, false] => Some((product_form(&half.cd), &outputs[1..])),
            [false, false, true] => third_form(&half).map(|form| (form, &outputs[2..])),
            _ => None,
        };
        if half.compare && plain.is_none() {
            self.inexact.push(Place::Combiner(stage));
        }
        let ((opcode, operands), outputs) = plain.unwrap_or_else(|| (general_form(&half), &outputs));

        let mut instruction = Instruction::new(opcode);
        let shift = chip::lifted(&chip::SCALES, half.scale).unwrap_or_default();
        instruction.result = ResultModifier { bias: half.bias, shift, saturate: false };
        instruction.keywords.set(Keywords::LSB, opcode.is_mux() && self.combiners.mux_bit == MuxBit::Least);
        for &(register, blue_to_alpha) in &outputs[..opcode.destinations()] {
            instruction.destinations.push(match chip::lifted(&chip::REGISTERS, register) {
                None | Some(ir::Register::ZERO) => Destination::new(ir::Register::DISCARD, Mask::all()),
                Some(register) => Destination { blue_to_alpha, ..Destination::new(register, unit) },
            });
        }
        instruction.sources.extend(operands.into_iter().map(|operand| self.source(stage, operand, unit)));
        if let (Opcode::Add, [_, subtrahend @ Source { negate: true, .. }]) =
            (opcode, &mut instruction.sources[..])
        {
            (instruction.opcode, subtrahend.negate) = (Opcode::Sub, false);
        }
        Some(instruction)
    }

    pub fn last(&mut self) -> Instruction {
        let last = &self.combiners.last;
        let reads =
            |register| [last.a, last.b, last.c, last.d].iter().any(|input| input.register == register);
        let [e, f] = if reads(Register::Product) { [last.e, last.f] } else { [Input::ZERO; 2] };
        let mut xfc = Instruction::new(Opcode::Xfc);
        for (position, input) in [last.a, last.b, last.c, last.d, e, f, last.g].into_iter().enumerate() {
            let readable = if position < XFC_E { canonical(input) } else { without_sums(input) };
            if readable.register != input.register
                || !matches!(input.mapping, Mapping::Unsigned | Mapping::Invert)
            {
                self.inexact.push(Place::Final);
            }
            // Every input here is clamped at zero, so the plain spelling serves.
            let mapping = if input.mapping == Mapping::Invert { Mapping::Invert } else { Mapping::Signed };
            let unit = if position == XFC_G { Mask::A } else { Mask::RGB };
            xfc.sources.push(self.source(FINAL, readable.mapped(mapping).into(), unit));
        }
        if reads(Register::Sum) {
            xfc.keywords =
                Keywords::chosen(Keywords::SUM_OPTIONS, [last.clamp_sum, last.invert_v1, last.invert_r0]);
        }
        self.inexact.dedup();
        xfc
    }

    fn source(&mut self, stage: usize, Operand(input, negated): Operand, unit: Mask) -> Source {
        let register = chip::lifted(&chip::REGISTERS, input.register).unwrap_or_else(|| {
            let words =
                if stage == FINAL { self.combiners.last.constants } else { self.combiners.constants(stage) };
            let which = usize::from(input.register == Register::C1);
            self.names.factor(stage, which, words[which])
        });
        let (modifier, negate) = match chip::lifted(&chip::MAPPINGS, input.mapping) {
            Some((Modifier::Saturate, _)) if !self.signs.may_be_negative(input.register, input.alpha) => None,
            spelling => spelling,
        }
        .unwrap_or((Modifier::None, false));
        let swizzle = match input {
            Input { register: Register::Zero, .. } => Swizzle::IDENTITY,
            Input { alpha: true, .. } => Swizzle::ALPHA,
            _ if unit == Mask::A => Swizzle::BLUE,
            _ => Swizzle::IDENTITY,
        };
        Source { modifier, negate: negate != negated, swizzle, ..Source::new(register) }
    }
}
