//! The program of the register combiners.

use super::layout::{Bus, Layout, Word, coded};
use super::method::*;
use crate::fixed::Argb;

coded! {
    /// A combiner register.
    pub enum Register {
        /// Zero as a source, and "discard" as a destination.
        #[default]
        Zero = 0,
        C0 = 1,
        C1 = 2,
        /// The fog colour, with the fog factor as alpha.
        Fog = 3,
        V0 = 4,
        V1 = 5,
        T0 = 8,
        T1 = 9,
        T2 = 10,
        T3 = 11,
        R0 = 12,
        R1 = 13,
        /// v1 + r0, in the final combiner.
        Sum = 14,
        /// E * F, in the final combiner.
        Product = 15,
    }
}

impl Register {
    /// How many registers there are. `register as usize` is less than this.
    pub const COUNT: usize = Self::Product as usize + 1;
    /// Each texture stage's register.
    pub const TEXTURES: [Self; 4] = [Self::T0, Self::T1, Self::T2, Self::T3];

    /// Whether a general combiner can write it.
    pub fn is_writable(self) -> bool {
        use Register::*;
        matches!(self, V0 | V1 | T0 | T1 | T2 | T3 | R0 | R1)
    }
}

coded! {
    /// What an input does to a register's value x, with u = max(x, 0).
    pub enum Mapping {
        /// u
        #[default]
        Unsigned = 0,
        /// 1 - u
        Invert = 1,
        /// 2u - 1
        Expand = 2,
        /// 1 - 2u
        ExpandNegate = 3,
        /// u - 1/2
        HalfBias = 4,
        /// 1/2 - u
        HalfBiasNegate = 5,
        /// x
        Signed = 6,
        /// -x
        Negate = 7,
    }
}

/// One of a combiner's inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Input {
    pub register: Register,
    /// Whether it reads alpha. Otherwise the colour half reads RGB, and the alpha half blue.
    pub alpha: bool,
    pub mapping: Mapping,
}

impl Input {
    pub const ZERO: Self = Self::colour(Register::Zero);
    pub const ONE: Self = Self::ZERO.mapped(Mapping::Invert);

    /// A register's RGB (in the alpha half, its blue), clamped at zero.
    pub const fn colour(register: Register) -> Self {
        Self { register, alpha: false, mapping: Mapping::Unsigned }
    }

    /// A register's alpha, clamped at zero.
    pub const fn alpha(register: Register) -> Self {
        Self { register, alpha: true, mapping: Mapping::Unsigned }
    }

    /// The same input under another mapping.
    pub const fn mapped(self, mapping: Mapping) -> Self {
        Self { mapping, ..self }
    }

    /// Inputs fill a word a byte each, from the top down.
    fn layout<'i>(inputs: impl IntoIterator<Item = &'i mut Self>, word: &mut Word<'_, '_>) {
        for (input, low) in inputs.into_iter().zip([24, 16, 8, 0]) {
            word.bits(low + 3, low, &mut input.register).bit(low + 4, &mut input.alpha).bits(
                low + 7,
                low + 5,
                &mut input.mapping,
            );
        }
    }
}

coded! {
    /// What a half's outputs are multiplied by, after the bias.
    pub enum Scale {
        #[default]
        One = 0,
        Two = 1,
        Four = 2,
        Half = 3,
    }
}

/// One of a half's two multipliers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Product {
    pub inputs: [Input; 2],
    pub destination: Register,
    /// Colour half only: whether the three channels' products are summed into each.
    pub dot: bool,
    /// Colour half only: whether the blue result also goes to the destination's alpha.
    pub blue_to_alpha: bool,
}

/// The colour or the alpha half of a general combiner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Half {
    pub ab: Product,
    pub cd: Product,
    /// Where AB + CD, or the mux, goes.
    pub sum_destination: Register,
    /// Whether the third result is CD or AB by r0's alpha, not their sum.
    pub mux: bool,
    /// NV25 only, for `cmp`: whether the third result is B where A >= 0, and CD elsewhere. It overrides the
    /// mux. The bit that holds it is this project's own choice.
    pub compare: bool,
    /// Whether a half is subtracted from each result.
    pub bias: bool,
    pub scale: Scale,
}

impl Half {
    /// A, B, C and D.
    pub fn inputs(&self) -> [Input; 4] {
        [self.ab.inputs[0], self.ab.inputs[1], self.cd.inputs[0], self.cd.inputs[1]]
    }

    fn layout(&mut self, bus: &mut Bus<'_>, inputs: Method, outputs: Method) {
        Input::layout(self.ab.inputs.iter_mut().chain(&mut self.cd.inputs), &mut bus.word(inputs));
        bus.word(outputs)
            .bits(3, 0, &mut self.cd.destination)
            .bits(7, 4, &mut self.ab.destination)
            .bits(11, 8, &mut self.sum_destination)
            .bit(14, &mut self.mux)
            .bit(15, &mut self.bias)
            .bits(17, 16, &mut self.scale)
            .bit(20, &mut self.compare);
    }
}

/// One general combiner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct General {
    pub colour: Half,
    pub alpha: Half,
    /// The factor words. [`Combiners::constants`] says which ones a stage sees.
    pub factors: [Argb; 2],
}

impl General {
    fn layout(&mut self, bus: &mut Bus<'_>, stage: usize) {
        self.colour.layout(bus, COMBINER_COLOR_ICW.nth(stage), COMBINER_COLOR_OCW.nth(stage));
        self.alpha.layout(bus, COMBINER_ALPHA_ICW.nth(stage), COMBINER_ALPHA_OCW.nth(stage));
        bus.word(COMBINER_COLOR_OCW.nth(stage))
            .bit(12, &mut self.colour.cd.dot)
            .bit(13, &mut self.colour.ab.dot)
            .bit(18, &mut self.colour.cd.blue_to_alpha)
            .bit(19, &mut self.colour.ab.blue_to_alpha);
        bus.whole(COMBINER_FACTOR0.nth(stage), &mut self.factors[0]);
        bus.whole(COMBINER_FACTOR1.nth(stage), &mut self.factors[1]);
    }
}

/// The final combiner: RGB = A B + (1 - A) C + D, and alpha = G.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Final {
    pub a: Input,
    pub b: Input,
    pub c: Input,
    pub d: Input,
    pub e: Input,
    pub f: Input,
    pub g: Input,
    /// Whether v1 + r0 is limited to 1.
    pub clamp_sum: bool,
    /// Whether the sum takes 1 - v1.
    pub invert_v1: bool,
    /// Whether the sum takes 1 - r0.
    pub invert_r0: bool,
    /// Its own c0 and c1.
    pub constants: [Argb; 2],
}

impl Final {
    /// The final combiner that outputs `register` as it stands.
    pub fn passing(register: Register) -> Self {
        Self { d: Input::colour(register), g: Input::alpha(register), ..Self::default() }
    }

    fn layout(&mut self, bus: &mut Bus<'_>) {
        Input::layout(
            [&mut self.a, &mut self.b, &mut self.c, &mut self.d],
            &mut bus.word(COMBINER_SPECULAR_FOG_CW0),
        );
        let mut second = bus.word(COMBINER_SPECULAR_FOG_CW1);
        Input::layout([&mut self.e, &mut self.f, &mut self.g], &mut second);
        second.bit(7, &mut self.clamp_sum).bit(6, &mut self.invert_v1).bit(5, &mut self.invert_r0);
        for (index, constant) in self.constants.iter_mut().enumerate() {
            bus.whole(SPECULAR_FOG_FACTOR.nth(index), constant);
        }
    }
}

coded! {
    /// The bit of r0's alpha that makes the mux take CD.
    pub enum MuxBit {
        #[default]
        Least = 0,
        Most = 1,
    }
}

/// The whole combiner program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Combiners {
    /// How many general combiners run. The chip accepts 1 to 8.
    pub count: u8,
    pub general: [General; Self::STAGES],
    pub mux_bit: MuxBit,
    /// For c0 and c1: whether each stage has its own, or all share stage 0's.
    pub constants_per_stage: [bool; 2],
    pub last: Final,
}

impl Combiners {
    pub const STAGES: usize = 8;

    /// The general combiners that run.
    pub fn active(&self) -> &[General] {
        &self.general[..usize::from(self.count).min(Self::STAGES)]
    }

    /// c0 and c1 as general combiner `stage` sees them.
    pub fn constants(&self, stage: usize) -> [Argb; 2] {
        [0, 1]
            .map(|which| self.general[if self.constants_per_stage[which] { stage } else { 0 }].factors[which])
    }
}

impl Layout for Combiners {
    fn layout(&mut self, bus: &mut Bus<'_>) {
        let [c0, c1] = &mut self.constants_per_stage;
        bus.word(COMBINER_CONTROL)
            .bits(3, 0, &mut self.count)
            .bit(8, &mut self.mux_bit)
            .bit(12, c0)
            .bit(16, c1);
        for (stage, general) in self.general.iter_mut().enumerate() {
            bus.optional(|bus| {
                general.layout(bus, stage);
                stage < usize::from(self.count)
            });
        }
        self.last.layout(bus);
    }
}
