//! The combiners and the blender.

use super::numbers::Steps;
use super::{Tuned, Units};
use crate::pipeline::combine::{CombinerAlu, Shift, Test};
use crate::pipeline::numbers::{Intensity, Silicon};
use crate::pipeline::rop::Blender;
use crate::state::{BlendEquation, Mapping, MuxBit, Scale};

const ONE: f64 = 255.0;
const HALF: f64 = ONE / 2.0;

impl CombinerAlu for Tuned<'_> {
    fn map(self, value: Steps, mapping: Mapping) -> Steps {
        if !self.is_ideal(Units::COMBINERS) {
            return Silicon.map(value.rounded(), mapping).into();
        }
        let (x, u) = (value.0, value.0.max(0.0));
        Steps(match mapping {
            Mapping::Unsigned => u,
            Mapping::Invert => ONE - u,
            Mapping::Expand => 2.0 * u - ONE,
            Mapping::ExpandNegate => ONE - 2.0 * u,
            Mapping::HalfBias => u - HALF,
            Mapping::HalfBiasNegate => HALF - u,
            Mapping::Signed => x,
            Mapping::Negate => -x,
        })
    }

    fn output(self, products: &[[Steps; 2]], shift: Shift) -> Steps {
        if !self.is_ideal(Units::COMBINERS) {
            let rounded: arrayvec::ArrayVec<_, 6> =
                products.iter().map(|pair| pair.map(Steps::rounded)).collect();
            return Silicon.output(&rounded, shift).into();
        }
        let sum =
            products.iter().map(|[a, b]| a.0 * b.0).sum::<f64>() / ONE - if shift.bias { HALF } else { 0.0 };
        Steps::from_steps(match shift.scale {
            Scale::Half => sum / 2.0,
            Scale::One => sum,
            Scale::Two => sum * 2.0,
            Scale::Four => sum * 4.0,
        })
    }

    fn wide_sum(self, a: Steps, b: Steps) -> Steps {
        Steps(a.0 + b.0)
    }

    fn passes(self, value: Steps, test: Test) -> bool {
        match test {
            Test::Mux(MuxBit::Most) if self.is_ideal(Units::COMBINERS) => value.0 >= HALF,
            Test::NotNegative if self.is_ideal(Units::COMBINERS) => value.0 >= 0.0,
            _ => Silicon.passes(value.rounded(), test),
        }
    }
}

impl Blender for Tuned<'_> {
    fn narrowed(self, source: Steps, bits: u8) -> Steps {
        if self.is_ideal(Units::BLENDING) { source } else { Silicon.narrowed(source.rounded(), bits).into() }
    }

    fn blend(self, equation: BlendEquation, source: [Steps; 2], destination: [Steps; 2]) -> Steps {
        let [s, d] = [source, destination].map(|[value, factor]| value.0 * factor.0 / ONE);
        let ideal = match equation {
            BlendEquation::Add => Some(s + d),
            BlendEquation::Subtract => Some(s - d),
            BlendEquation::ReverseSubtract => Some(d - s),
            // The rest round nothing.
            _ => None,
        };
        match ideal.filter(|_| self.is_ideal(Units::BLENDING)) {
            Some(ideal) => Steps(ideal.clamp(0.0, ONE)),
            None => {
                Silicon.blend(equation, source.map(Steps::rounded), destination.map(Steps::rounded)).into()
            }
        }
    }
}
