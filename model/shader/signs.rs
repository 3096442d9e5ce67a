//! Which combiner registers can hold a negative value.
//!
//! Where none can, the signed and the unsigned mapping are the same, and `_sat` costs nothing.

use crate::fixed::Channels;
use crate::state::{General, Half, Input, Mapping, Product, Register, STAGES};

/// For each register, whether its colour and its alpha may be negative.
#[derive(Clone, Copy, Default)]
pub(super) struct Signs([[bool; 2]; Register::COUNT]);

impl Signs {
    /// The registers as the first combiner finds them, given which channels of each stage may be negative.
    pub fn after_textures(signed: [Channels; STAGES]) -> Self {
        let mut signs = Self::default();
        for (register, signed) in Register::TEXTURES.into_iter().zip(signed) {
            signs.0[register as usize] = [signed.intersects(!Channels::A), signed.contains(Channels::A)];
        }
        signs.0[Register::R0 as usize][1] = signed[0].contains(Channels::A);
        signs
    }

    pub fn may_be_negative(&self, register: Register, alpha: bool) -> bool {
        self.0[register as usize][usize::from(alpha)]
    }

    /// Follows the registers through one combiner.
    pub fn pass(&mut self, general: &General) {
        let before = *self;
        for (unit, half) in [&general.colour, &general.alpha].into_iter().enumerate() {
            let destinations = [half.ab.destination, half.cd.destination, half.sum_destination];
            for (register, negative) in destinations.into_iter().zip(before.results(half)) {
                self.0[register as usize][unit] = negative && register.is_writable();
            }
        }
        let products =
            [general.colour.ab, general.colour.cd].into_iter().zip(before.results(&general.colour));
        for (product, negative) in products.filter(|(product, _)| product.blue_to_alpha) {
            self.0[product.destination as usize][1] = negative && product.destination.is_writable();
        }
    }

    /// Whether AB, CD and the third result may be negative.
    fn results(&self, half: &Half) -> [bool; 3] {
        let [ab, cd] = [&half.ab, &half.cd].map(|product| self.product(product));
        let first = if half.compare { self.input(half.ab.inputs[1]) } else { ab };
        [ab, cd, first || cd].map(|negative| negative || half.bias)
    }

    fn product(&self, product: &Product) -> bool {
        let [x, y] = product.inputs;
        x != y && !product.inputs.contains(&Input::ZERO) && (self.input(x) || self.input(y))
    }

    fn input(&self, input: Input) -> bool {
        match input.mapping {
            Mapping::Unsigned | Mapping::Invert => false,
            Mapping::Signed => self.may_be_negative(input.register, input.alpha),
            Mapping::Expand | Mapping::HalfBias => true,
            Mapping::ExpandNegate | Mapping::HalfBiasNegate | Mapping::Negate => {
                input.register != Register::Zero
            }
        }
    }
}
