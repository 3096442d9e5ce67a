//! How the combiners are wired, stated once for anything that can play their arithmetic.
//!
//! Documented (NV_register_combiners) and measured (Combiner).

use arrayvec::ArrayVec;

use super::alu::{Shift, Test};
use crate::fixed::{Argb, Channel, Signal};
use crate::pipeline::probe::{Unit, Wire};
use crate::state::{Combiners, Final, General, Half, Input, Mapping, MuxBit, Product, Register};

/// The most products in one sum: two dot products.
pub const MOST_PRODUCTS: usize = 6;

/// Plays the arithmetic: on one pixel's values, or on symbols, to compile it.
pub trait Circuit {
    type Value: Copy;

    /// What another unit hands the combiners: `v0`, `v1`, `t0` to `t3`, or the fog factor.
    fn input(&mut self, register: Register, channel: Channel) -> Self::Value;
    fn constant(&mut self, value: Signal) -> Self::Value;
    fn map(&mut self, value: Self::Value, mapping: Mapping) -> Self::Value;
    fn output(&mut self, products: &[[Self::Value; 2]], shift: Shift) -> Self::Value;
    fn wide_sum(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// The second of `choices` if `value` passes, and the first if not.
    fn select(&mut self, value: Self::Value, test: Test, choices: [Self::Value; 2]) -> Self::Value;

    fn dot_term(&mut self, pair: [Self::Value; 2]) -> [Self::Value; 2] {
        pair
    }

    fn tap(&mut self, _: Unit, _: Wire, _: Channel, _: Self::Value) {}
    fn tap_product(&mut self, _: Unit, _: Wire, _: Channel, _: [Self::Value; 2]) {}
}

/// The colour that the combiners give. Documented: r0's alpha starts as t0's.
/// Assumed: the rest of r0 and r1 as zero.
pub fn combine<C: Circuit>(circuit: &mut C, program: &Combiners, fog_colour: [u8; 3]) -> [C::Value; 4] {
    let zero = circuit.constant(Signal::ZERO);
    let mut machine = Machine { circuit, registers: [[zero; 4]; Register::COUNT], unit: Unit::FinalCombiner };
    for register in [Register::V0, Register::V1].into_iter().chain(Register::TEXTURES) {
        machine.registers[register as usize] =
            Channel::ALL.map(|channel| machine.circuit.input(register, channel));
    }
    let [r, g, b] = fog_colour;
    machine.load(Register::Fog, Argb::from_rgba([r, g, b, 0]));
    machine.registers[Register::Fog as usize][Channel::A] = machine.circuit.input(Register::Fog, Channel::A);
    machine.registers[Register::R0 as usize][Channel::A] =
        machine.registers[Register::T0 as usize][Channel::A];

    for (stage, general) in program.active().iter().enumerate() {
        machine.enter(Unit::Combiner(stage as u8), program.constants(stage));
        machine.general(general, program.mux_bit);
    }
    machine.enter(Unit::FinalCombiner, program.last.constants);
    machine.last(&program.last)
}

struct Machine<'a, C: Circuit> {
    circuit: &'a mut C,
    registers: [[C::Value; 4]; Register::COUNT],
    unit: Unit,
}

/// What a stage will write once it has read everything.
type Writes<V> = ArrayVec<(Register, Channel, V), 14>;

impl<C: Circuit> Machine<'_, C> {
    fn load(&mut self, register: Register, colour: Argb) {
        self.registers[register as usize] =
            colour.rgba().map(|byte| self.circuit.constant(Signal(byte.into())));
    }

    fn enter(&mut self, unit: Unit, [c0, c1]: [Argb; 2]) {
        self.unit = unit;
        self.load(Register::C0, c0);
        self.load(Register::C1, c1);
    }

    fn tap(&mut self, wire: Wire, channel: Channel, value: C::Value) -> C::Value {
        self.circuit.tap(self.unit, wire, channel, value);
        value
    }

    /// An input, as one channel's multiplier sees it.
    fn read(&mut self, input: Input, channel: Channel) -> C::Value {
        let source = match channel {
            _ if input.alpha => Channel::A,
            Channel::A => Channel::B,
            colour => colour,
        };
        self.circuit.map(self.registers[input.register as usize][source], input.mapping)
    }

    /// Measured: both halves read all their inputs before either writes.
    fn general(&mut self, general: &General, mux_bit: MuxBit) {
        let mut writes = Writes::new();
        self.half(&general.colour, &Channel::RGB, mux_bit, &mut writes);
        let mut copied = Writes::new();
        for product in
            [general.colour.ab, general.colour.cd].into_iter().filter(|product| product.blue_to_alpha)
        {
            let blue = writes.iter().find(|write| (write.0, write.1) == (product.destination, Channel::B));
            copied.extend(blue.map(|&(register, _, value)| (register, Channel::A, value)));
        }
        self.half(&general.alpha, &[Channel::A], mux_bit, &mut writes);
        for (register, channel, value) in writes.into_iter().chain(copied) {
            self.registers[register as usize][channel] = value;
        }
    }

    fn half(&mut self, half: &Half, channels: &[Channel], mux_bit: MuxBit, writes: &mut Writes<C::Value>) {
        let destinations = [half.ab.destination, half.cd.destination, half.sum_destination];
        if !destinations.iter().any(|register| register.is_writable()) {
            return;
        }
        let ab = self.pairs(&half.ab, channels, [Wire::A, Wire::B, Wire::AbProduct]);
        let cd = self.pairs(&half.cd, channels, [Wire::C, Wire::D, Wire::CdProduct]);
        let shift = Shift { bias: half.bias, scale: half.scale };

        for (index, &channel) in channels.iter().enumerate() {
            let [a, b] = ab[index];
            let ab = if half.ab.dot { &ab[..] } else { &ab[index..=index] };
            let cd = if half.cd.dot { &cd[..] } else { &cd[index..=index] };
            for (register, wire) in destinations.into_iter().zip([Wire::Ab, Wire::Cd, Wire::Sum]) {
                let value = match wire {
                    _ if !register.is_writable() => continue,
                    Wire::Ab => self.circuit.output(ab, shift),
                    Wire::Cd => self.circuit.output(cd, shift),
                    _ if half.compare => {
                        let one = self.circuit.constant(Signal::ONE);
                        let choices =
                            [self.circuit.output(cd, shift), self.circuit.output(&[[b, one]], shift)];
                        self.circuit.select(a, Test::NotNegative, choices)
                    }
                    _ if half.mux => {
                        let choices = [self.circuit.output(ab, shift), self.circuit.output(cd, shift)];
                        let selector = self.registers[Register::R0 as usize][Channel::A];
                        self.circuit.select(selector, Test::Mux(mux_bit), choices)
                    }
                    _ => {
                        let all: ArrayVec<_, MOST_PRODUCTS> = ab.iter().chain(cd).copied().collect();
                        self.circuit.output(&all, shift)
                    }
                };
                writes.push((register, channel, self.tap(wire, channel, value)));
            }
        }
    }

    /// One multiplier's two operands, for each channel.
    fn pairs(
        &mut self,
        product: &Product,
        channels: &[Channel],
        wires: [Wire; 3],
    ) -> ArrayVec<[C::Value; 2], 3> {
        let pair = |&channel: &Channel| {
            let pair = [0, 1].map(|side| {
                let value = self.read(product.inputs[side], channel);
                self.tap(wires[side], channel, value)
            });
            self.circuit.tap_product(self.unit, wires[2], channel, pair);
            if product.dot { self.circuit.dot_term(pair) } else { pair }
        };
        channels.iter().map(pair).collect()
    }

    /// The final combiner's inputs are never negative.
    fn read_unsigned(&mut self, wire: Wire, input: Input, channel: Channel) -> C::Value {
        let mapped = self.read(input, channel);
        let value = self.circuit.map(mapped, Mapping::Unsigned);
        self.tap(wire, channel, value)
    }

    fn saturate(&mut self, value: C::Value) -> C::Value {
        let one = self.circuit.constant(Signal::ONE);
        self.circuit.output(&[[value, one]], Shift::default())
    }

    /// RGB = A B + (1 - A) C + D, and alpha = G. Assumed: one rounding, as in the blender.
    fn last(&mut self, last: &Final) -> [C::Value; 4] {
        let uses = |register| {
            [last.a, last.b, last.c, last.d, last.g].iter().any(|input| input.register == register)
        };
        let (mut product, mut sum) =
            (self.registers[Register::Zero as usize], self.registers[Register::Zero as usize]);
        for channel in Channel::RGB {
            if uses(Register::Product) {
                let pair = [(Wire::E, last.e), (Wire::F, last.f)].map(|(wire, input)| {
                    let value = self.read(input, channel);
                    self.tap(wire, channel, value)
                });
                let value = self.circuit.output(&[pair], Shift::default());
                product[channel] = self.tap(Wire::Ef, channel, value);
            }
            if uses(Register::Sum) {
                let [v1, r0] = [(Register::V1, last.invert_v1), (Register::R0, last.invert_r0)].map(
                    |(register, invert)| {
                        self.read(
                            Input::colour(register).mapped(if invert {
                                Mapping::Invert
                            } else {
                                Mapping::Unsigned
                            }),
                            channel,
                        )
                    },
                );
                let wide = self.circuit.wide_sum(v1, r0);
                let value = if last.clamp_sum { self.saturate(wide) } else { wide };
                sum[channel] = self.tap(Wire::Sum, channel, value);
            }
        }
        (self.registers[Register::Product as usize], self.registers[Register::Sum as usize]) = (product, sum);

        Channel::ALL.map(|channel| {
            let value = if channel == Channel::A {
                let g = self.read_unsigned(Wire::G, last.g, channel);
                self.saturate(g)
            } else {
                let inputs = [(Wire::A, last.a), (Wire::B, last.b), (Wire::C, last.c), (Wire::D, last.d)];
                let [a, b, c, d] = inputs.map(|(wire, input)| self.read_unsigned(wire, input, channel));
                let a = self.saturate(a);
                let (rest, one) = (self.circuit.map(a, Mapping::Invert), self.circuit.constant(Signal::ONE));
                self.circuit.output(&[[a, b], [rest, c], [d, one]], Shift::default())
            };
            self.tap(Wire::Result, channel, value)
        })
    }
}
