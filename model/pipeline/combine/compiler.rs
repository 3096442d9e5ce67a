//! Compiles a combiner program to steps over whole batches.
//!
//! It plays the wiring on symbols. Knowing each value's range lets it fold constants, drop mappings that
//! change nothing, and use 16-bit lanes wherever the operands are bytes. Work that never reaches the output
//! is dropped.

use arrayvec::ArrayVec;

use super::alu::{CombinerAlu, Shift, Test};
use super::wiring::{self, Circuit, MOST_PRODUCTS};
use crate::fixed::{Channel, Channels, Signal};
use crate::pipeline::numbers::Silicon;
use crate::state::{Combiners, Mapping, Register};

/// While compiling, the index of an earlier operation. Afterwards, the index of a plane of lanes.
pub type Slot = usize;

/// The planes that other units fill, four for each register. Temporaries follow them.
pub const INPUT_SLOTS: usize = 4 * Register::COUNT;

/// One operation on one channel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operation {
    Input(Register, Channel),
    Constant(Signal),
    Map(Slot, Mapping),
    Output(ArrayVec<[Slot; 2], MOST_PRODUCTS>, Shift),
    WideSum([Slot; 2]),
    /// The value tested, then the choices.
    Select([Slot; 3], Test),
    /// a b + c, all bytes.
    MultiplyAdd([Slot; 3]),
    /// a b + c d + e, all bytes.
    TwoProducts([Slot; 5]),
}

impl Operation {
    fn operands(&mut self) -> &mut [Slot] {
        match self {
            Self::Input(..) | Self::Constant(_) => &mut [],
            Self::Map(operand, _) => std::slice::from_mut(operand),
            Self::Output(products, _) => products.as_flattened_mut(),
            Self::WideSum(operands) => operands,
            Self::Select(operands, _) | Self::MultiplyAdd(operands) => operands,
            Self::TwoProducts(operands) => operands,
        }
    }
}

/// A compiled program.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// Each operation, and the plane that it writes, which is none of its operands'.
    pub steps: Vec<(Operation, Slot)>,
    pub outputs: [Slot; 4],
    pub slots: usize,
    /// The channels of each register that other units must fill.
    pub inputs: [Channels; Register::COUNT],
}

/// The least and greatest that a value can be.
#[derive(Clone, Copy, Debug)]
struct Range([Signal; 2]);

impl Range {
    const BYTE: Self = Self([Signal::ZERO, Signal::ONE]);
    const REGISTER: Self = Self([Signal::MIN, Signal::ONE]);

    fn between(a: Signal, b: Signal) -> Self {
        Self([a.min(b), a.max(b)])
    }

    fn within(self, outer: Self) -> bool {
        outer.0[0] <= self.0[0] && self.0[1] <= outer.0[1]
    }

    fn is(self, value: Signal) -> bool {
        self.0 == [value; 2]
    }
}

struct Compiler {
    /// The channels of t0 to t3 that can be negative.
    signed: [Channels; 4],
    nodes: Vec<(Operation, Range)>,
}

pub fn compile(program: &Combiners, fog_colour: [u8; 3], signed: [Channels; 4]) -> Compiled {
    let mut compiler = Compiler { signed, nodes: Vec::with_capacity(128) };
    let outputs = wiring::combine(&mut compiler, program, fog_colour);
    allocate(compiler.nodes.into_iter().map(|(operation, _)| operation).collect(), outputs)
}

impl Compiler {
    fn range(&self, node: Slot) -> Range {
        self.nodes[node].1
    }

    /// The node that does `operation`, which may be there already.
    fn node(&mut self, operation: Operation, range: Range) -> Slot {
        let operation = if range.is(range.0[0]) { Operation::Constant(range.0[0]) } else { operation };
        self.nodes.iter().position(|node| node.0 == operation).unwrap_or_else(|| {
            self.nodes.push((operation, range));
            self.nodes.len() - 1
        })
    }

    /// An output in 16-bit lanes, if it has few enough terms and they are all bytes.
    /// A term whose factor is one is a whole number of steps, so it can be added after the rounding.
    fn byte_operation(&mut self, products: &[[Slot; 2]]) -> Option<Operation> {
        let (mut whole, mut inexact) =
            (ArrayVec::<Slot, MOST_PRODUCTS>::new(), ArrayVec::<_, MOST_PRODUCTS>::new());
        for &[a, b] in products {
            match [self.range(a), self.range(b)] {
                ranges if !ranges.iter().all(|range| range.within(Range::BYTE)) => return None,
                [_, factor] if factor.is(Signal::ONE) && whole.is_empty() => whole.push(a),
                [factor, _] if factor.is(Signal::ONE) && whole.is_empty() => whole.push(b),
                _ => inexact.push([a, b]),
            }
        }
        let addend = whole.pop().unwrap_or_else(|| self.constant(Signal::ZERO));
        match inexact[..] {
            [[a, b]] => Some(Operation::MultiplyAdd([a, b, addend])),
            [[a, b], [c, d]] => Some(Operation::TwoProducts([a, b, c, d, addend])),
            _ => None,
        }
    }
}

impl Circuit for Compiler {
    type Value = Slot;

    fn input(&mut self, register: Register, channel: Channel) -> Slot {
        let stage = Register::TEXTURES.iter().position(|&texture| texture == register);
        let signed = stage.is_some_and(|stage| self.signed[stage].has(channel));
        self.nodes
            .push((Operation::Input(register, channel), if signed { Range::REGISTER } else { Range::BYTE }));
        self.nodes.len() - 1
    }

    fn constant(&mut self, value: Signal) -> Slot {
        self.node(Operation::Constant(value), Range([value; 2]))
    }

    /// Every mapping is monotonic, so the ends of a range map to the ends of the next.
    fn map(&mut self, value: Slot, mapping: Mapping) -> Slot {
        let Range([least, greatest]) = self.range(value);
        if mapping == Mapping::Signed || (mapping == Mapping::Unsigned && least >= Signal::ZERO) {
            return value;
        }
        let range = Range::between(Silicon.map(least, mapping), Silicon.map(greatest, mapping));
        self.node(Operation::Map(value, mapping), range)
    }

    fn output(&mut self, products: &[[Slot; 2]], shift: Shift) -> Slot {
        let is_zero = |&[a, b]: &[Slot; 2]| self.range(a).is(Signal::ZERO) || self.range(b).is(Signal::ZERO);
        let products: ArrayVec<_, MOST_PRODUCTS> =
            products.iter().copied().filter(|pair| !is_zero(pair)).collect();
        let plain = shift == Shift::default();
        if let (&[[a, b]], true) = (&products[..], plain) {
            let passes = |[x, one]: [Slot; 2]| {
                self.range(one).is(Signal::ONE) && self.range(x).within(Range::REGISTER)
            };
            if let Some([unchanged, _]) = [[a, b], [b, a]].into_iter().find(|&pair| passes(pair)) {
                return unchanged;
            }
        }
        // An output grows with each product, and a product is extreme at a corner of its operands' ranges.
        let range = Range([-1, 1].map(|sign| {
            let extreme = |&[a, b]: &[Slot; 2]| {
                let corners = self.range(a).0.into_iter().flat_map(|a| self.range(b).0.map(|b| [a, b]));
                corners.max_by_key(|[a, b]| sign * i32::from(a.0) * i32::from(b.0)).unwrap_or_default()
            };
            Silicon.output(&products.iter().map(extreme).collect::<ArrayVec<_, MOST_PRODUCTS>>(), shift)
        }));
        let operation = if plain { self.byte_operation(&products) } else { None };
        self.node(operation.unwrap_or(Operation::Output(products, shift)), range)
    }

    fn wide_sum(&mut self, a: Slot, b: Slot) -> Slot {
        let range = Range([0, 1].map(|end| Silicon.wide_sum(self.range(a).0[end], self.range(b).0[end])));
        self.node(Operation::WideSum([a, b]), range)
    }

    fn select(&mut self, value: Slot, test: Test, [no, yes]: [Slot; 2]) -> Slot {
        let (Range(a), Range(b)) = (self.range(no), self.range(yes));
        self.node(Operation::Select([value, no, yes], test), Range([a[0].min(b[0]), a[1].max(b[1])]))
    }
}

/// Drops what the outputs do not need, and gives the rest as few planes as will do, so that they stay in the
/// cache.
fn allocate(mut nodes: Vec<Operation>, outputs: [Slot; 4]) -> Compiled {
    let mut last_use: Vec<Option<usize>> = vec![None; nodes.len()];
    outputs.iter().for_each(|&node| last_use[node] = Some(usize::MAX));
    for (index, operation) in nodes.iter_mut().enumerate().rev() {
        if last_use[index].is_some() {
            operation.operands().iter().for_each(|&operand| _ = last_use[operand].get_or_insert(index));
        }
    }

    let mut compiled =
        Compiled { steps: Vec::new(), outputs, slots: INPUT_SLOTS, inputs: Default::default() };
    let (mut planes, mut free) = (vec![0; nodes.len()], Vec::new());
    for (index, mut operation) in nodes.into_iter().enumerate() {
        if last_use[index].is_none() {
            continue;
        }
        if let Operation::Input(register, channel) = operation {
            compiled.inputs[register as usize] |= channel.into();
            planes[index] = 4 * register as usize + channel as usize;
            continue;
        }
        planes[index] = free.pop().unwrap_or(compiled.slots);
        compiled.slots = compiled.slots.max(planes[index] + 1);
        for operand in operation.operands() {
            if last_use[*operand].take_if(|last| *last == index).is_some() {
                free.push(planes[*operand]);
            }
            *operand = planes[*operand];
        }
        compiled.steps.push((operation, planes[index]));
    }
    Compiled { outputs: outputs.map(|node| planes[node]), ..compiled }
}
