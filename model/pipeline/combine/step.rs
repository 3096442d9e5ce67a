//! One compiled operation, on every lane of a batch.

use super::alu::{CombinerAlu, Shift};
use super::compiler::{Operation, Slot};
use crate::fixed::{Lanes, Signal, over_255};
use crate::pipeline::batch::{Batch, fill};
use crate::pipeline::numbers::Intensity;
use crate::pipeline::probe::Probe;

/// Writes the operation's result to the plane `slot`.
pub fn run<D: CombinerAlu>(
    batch: Batch<D, impl Probe>,
    operation: &Operation,
    slot: Slot,
    planes: &mut [Lanes<D::Signal>],
) {
    let (before, rest) = planes.split_at_mut(slot);
    let Some((out, after)) = rest.split_first_mut() else { return };
    let plane = |operand: Slot| if operand < slot { &before[operand] } else { &after[operand - slot - 1] };
    let alu = batch.datapath;
    let word = |value: D::Signal| u16::from(value.byte());
    let plus = |rounded: u8, whole: D::Signal| {
        D::Signal::from(Signal((u16::from(rounded) + word(whole)).min(255) as i16))
    };

    match *operation {
        Operation::Input(..) => {}
        Operation::Constant(value) => batch.splat(out, value.into()),
        Operation::Map(value, mapping) => {
            let value = plane(value);
            fill!(batch, out, |lane, _| alu.map(value[lane], mapping));
        }
        Operation::WideSum(operands) => {
            let [a, b] = operands.map(plane);
            fill!(batch, out, |lane, _| alu.wide_sum(a[lane], b[lane]));
        }
        Operation::Select(operands, test) => {
            let [value, no, yes] = operands.map(plane);
            fill!(batch, out, |lane, _| {
                let (no, yes) = (no[lane], yes[lane]);
                if alu.passes(value[lane], test) { yes } else { no }
            });
        }
        Operation::MultiplyAdd(operands) => {
            let [a, b, c] = operands.map(plane);
            fill!(batch, out, |lane, _| plus(over_255(word(a[lane]) * word(b[lane])), c[lane]));
        }
        Operation::TwoProducts(operands) => {
            let [a, b, c, d, e] = operands.map(plane);
            fill!(batch, out, |lane, _| {
                let sum = (word(a[lane]) * word(b[lane])).saturating_add(word(c[lane]) * word(d[lane]));
                plus(over_255(sum), e[lane])
            });
        }
        Operation::Output(ref products, shift) => {
            let pair = |index: usize| products[index].map(plane);
            match products.len() {
                1 => sum_products::<D, 1>(batch, pair, shift, out),
                2 => sum_products::<D, 2>(batch, pair, shift, out),
                3 => sum_products::<D, 3>(batch, pair, shift, out),
                4 => sum_products::<D, 4>(batch, pair, shift, out),
                5 => sum_products::<D, 5>(batch, pair, shift, out),
                _ => sum_products::<D, 6>(batch, pair, shift, out),
            }
        }
    }
}

fn sum_products<'a, D: CombinerAlu + 'a, const N: usize>(
    batch: Batch<D, impl Probe>,
    pair: impl Fn(usize) -> [&'a Lanes<D::Signal>; 2],
    shift: Shift,
    out: &mut Lanes<D::Signal>,
) {
    let pairs: [_; N] = std::array::from_fn(pair);
    fill!(batch, out, |lane, _| {
        let mut products = [[D::Signal::default(); 2]; N];
        for (product, [a, b]) in products.iter_mut().zip(pairs) {
            *product = [a[lane], b[lane]];
        }
        batch.datapath.output(&products, shift)
    });
}
