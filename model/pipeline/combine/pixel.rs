//! The combiners, one pixel at a time and in full view of the probe.

use super::alu::{CombinerAlu, Shift, Test};
use super::wiring::Circuit;
use crate::fixed::{Channel, Lanes, Signal};
use crate::pipeline::numbers::{Intensity, Numbers};
use crate::pipeline::probe::{Probe, Unit, Value, Wire};
use crate::state::{Mapping, Register};

/// Plays the wiring on one pixel's values.
pub struct Pixel<'a, D: Numbers, P> {
    pub alu: D,
    pub probe: P,
    pub planes: &'a [Lanes<D::Signal>],
    pub lane: usize,
}

impl<D: CombinerAlu, P: Probe> Circuit for Pixel<'_, D, P> {
    type Value = D::Signal;

    fn input(&mut self, register: Register, channel: Channel) -> D::Signal {
        self.planes[4 * register as usize + channel as usize][self.lane]
    }

    fn constant(&mut self, value: Signal) -> D::Signal {
        value.into()
    }

    fn map(&mut self, value: D::Signal, mapping: Mapping) -> D::Signal {
        self.alu.map(value, mapping)
    }

    fn output(&mut self, products: &[[D::Signal; 2]], shift: Shift) -> D::Signal {
        self.alu.output(products, shift)
    }

    fn wide_sum(&mut self, a: D::Signal, b: D::Signal) -> D::Signal {
        self.alu.wide_sum(a, b)
    }

    fn select(&mut self, value: D::Signal, test: Test, choices: [D::Signal; 2]) -> D::Signal {
        choices[usize::from(self.alu.passes(value, test))]
    }

    fn dot_term(&mut self, pair: [D::Signal; 2]) -> [D::Signal; 2] {
        self.alu.dot_term(pair)
    }

    fn tap(&mut self, unit: Unit, wire: Wire, channel: Channel, value: D::Signal) {
        self.probe.unit(unit).channel(channel).tap(wire, value);
    }

    fn tap_product(&mut self, unit: Unit, wire: Wire, channel: Channel, [a, b]: [D::Signal; 2]) {
        self.probe.unit(unit).channel(channel).record(wire, || match D::SILICON {
            true => Value::product(Signal(a.steps() as i16), Signal(b.steps() as i16)),
            false => (a.steps() * b.steps() / (255.0 * 255.0)).into(),
        });
    }
}
