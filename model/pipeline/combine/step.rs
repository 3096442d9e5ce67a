//! One compiled operation, on every lane of a batch.

use std::hint::select_unpredictable;

use super::alu::{CombinerAlu, Shift};
use super::compiler::{Operation, Slot};
use crate::fixed::Lanes;
use crate::pipeline::batch::{Batch, fill};

use crate::pipeline::probe::Probe;

/// Writes the operation's result to the plane `slot`.
#[inline(always)]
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

    match *operation {
        Operation::Input(..) => {}
        Operation::Constant(value) => batch.splat(out, value.into()),
        Operation::Map(value, mapping) => {
            let value = plane(value);
            fill!(batch, out, |lane, _| alu.map(value[lane], mapping));
        }
        Operation::WideSum([a, b]) => {
            let (a, b) = (plane(a), plane(b));
            fill!(batch, out, |lane, _| alu.wide_sum(a[lane], b[lane]));
        }
        Operation::Select([value, no, yes], test) => {
            let (value, no, yes) = (plane(value), plane(no), plane(yes));
            fill!(batch, out, |lane, _| select_unpredictable(
                alu.passes(value[lane], test),
                yes[lane],
                no[lane]
            ));
        }
        Operation::MultiplyAdd([a, b, c]) => {
            let (a, b, c) = (plane(a), plane(b), plane(c));
            fill!(batch, out, |lane, _| alu.multiply_add([a[lane], b[lane], c[lane]]));
        }
        Operation::TwoProducts([a, b, c, d, e]) => {
            let (a, b, c, d, e) = (plane(a), plane(b), plane(c), plane(d), plane(e));
            fill!(batch, out, |lane, _| alu.two_products([a[lane], b[lane], c[lane], d[lane], e[lane]]));
        }
        Operation::Output(ref products, shift) => {
            let pair = |index: usize| [plane(products[index][0]), plane(products[index][1])];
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
