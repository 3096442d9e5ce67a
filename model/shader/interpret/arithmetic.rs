//! Arithmetic instructions, and the Xbox's final combiner.

use std::array::from_fn as each;

use arrayvec::ArrayVec;

use super::datapath::Word;
use super::texture::bump;
use super::{Interpreter, Registers, Vector, dot3, saturate};
use crate::shader::ir::{
    File, Instruction, Keywords, Mask, Modifier, Opcode, Product, Register, Source, Third, XFC_E, XFC_F,
    XFC_G,
};

const ALPHA: usize = 3;

impl<W: Word> Interpreter<W> {
    /// Runs an instruction or a pair. Both halves read before either writes.
    pub(super) fn arithmetic(&self, issue: &[Instruction], registers: &mut Registers<W>) {
        let results: ArrayVec<_, 2> = issue.iter().map(|it| (it, self.results(it, registers))).collect();
        let writes = || {
            results
                .iter()
                .flat_map(|(it, values)| it.destinations.iter().zip(values).map(move |write| (it, write)))
        };
        for (_, (destination, &value)) in writes() {
            registers.write(destination.register, destination.mask, value);
        }
        for (_, (destination, value)) in writes().filter(|(it, (destination, _))| it.copies_blue(destination))
        {
            registers.write(destination.register, Mask::A, [value[2]; 4]);
        }
    }

    fn operand(&self, source: &Source, registers: &Registers<W>) -> Vector {
        let value = self.read(registers, source.register);
        // The chip's modifiers raise a negative value to zero first. Direct3D's are undefined there.
        let raised = self.is_xbox() && source.modifier != Modifier::None;
        source.evaluate(if raised { value.map(saturate) } else { value })
    }

    /// What goes to each destination.
    fn results(&self, instruction: &Instruction, registers: &Registers<W>) -> [Vector; 3] {
        let operand =
            |at: usize| instruction.sources.get(at).map_or([0.0; 4], |it| self.operand(it, registers));
        let (a, b, c) = (operand(0), operand(1), operand(2));
        let only = |value: Vector| [value; 3];
        let results = match instruction.opcode {
            Opcode::Mov => only(a),
            Opcode::Add => only(each(|i| a[i] + b[i])),
            Opcode::Sub => only(each(|i| a[i] - b[i])),
            Opcode::Mul => only(each(|i| a[i] * b[i])),
            Opcode::Mad => only(each(|i| a[i] * b[i] + c[i])),
            Opcode::Dp3 => only([dot3(a, b); 4]),
            Opcode::Dp4 => only([dot3(a, b) + a[ALPHA] * b[ALPHA]; 4]),
            Opcode::Lrp => {
                let factor = if self.is_xbox() { a.map(saturate) } else { a };
                only(each(|i| factor[i] * b[i] + (1.0 - factor[i]) * c[i]))
            }
            Opcode::Cnd if self.is_xbox() => only(if self.mux(instruction, registers) { b } else { c }),
            Opcode::Cnd => only(each(|i| if a[i] > 0.5 { b[i] } else { c[i] })),
            Opcode::Cmp => only(each(|i| if a[i] >= 0.0 { b[i] } else { c[i] })),
            Opcode::Bem => {
                let [u, v] = bump(&self.stages[instruction.stage()].bump, [a[0], a[1]], [b[0], b[1]]);
                only([u, v, 0.0, 0.0])
            }
            opcode => {
                let multiply = |kind, x: Vector, y: Vector| match kind {
                    Product::Multiply => each(|i| x[i] * y[i]),
                    Product::Dot => [dot3(x, y); 4],
                };
                let (first, second, third) = opcode.wiring();
                let (ab, cd) = (multiply(first, a, b), multiply(second, c, operand(3)));
                match third {
                    Some(Third::Choose) => [ab, cd, if self.mux(instruction, registers) { cd } else { ab }],
                    _ => [ab, cd, each(|i| ab[i] + cd[i])],
                }
            }
        };
        results.map(|result| result.map(|channel| instruction.result.apply(channel)))
    }

    /// The chip's test of r0's alpha.
    fn mux(&self, instruction: &Instruction, registers: &Registers<W>) -> bool {
        let steps = (255.0 * self.read(registers, Register::R0)[ALPHA]).round() as i32;
        if instruction.keywords.contains(Keywords::LSB) { steps & 1 == 1 } else { steps >= 128 }
    }

    pub(super) fn final_combiner(&self, xfc: &Instruction, registers: &Registers<W>) -> Vector {
        let [clamp_sum, invert_v1, invert_r0] = Keywords::SUM_OPTIONS.map(|it| xfc.keywords.contains(it));
        let unsigned = |register| self.read(registers, register).map(saturate);
        let plain = |at: usize| xfc.sources[at].evaluate(unsigned(xfc.sources[at].register));
        let addend = |register, invert| unsigned(register).map(|it| if invert { 1.0 - it } else { it });
        let (v1, r0) = (addend(File::Colour.register(1), invert_v1), addend(Register::R0, invert_r0));
        let (e, f) = (plain(XFC_E), plain(XFC_F));
        let colour = |channel: &dyn Fn(usize) -> f64| [channel(0), channel(1), channel(2), 0.0];
        let [a, b, c, d] = [0, 1, 2, 3].map(|at| match xfc.sources[at] {
            source if source.register.file == File::Product => source.evaluate(colour(&|i| e[i] * f[i])),
            source if source.register.file == File::Sum => {
                let sum = colour(&|i| (v1[i] + r0[i]).min(if clamp_sum { 1.0 } else { 2.0 }));
                source.evaluate(sum).map(|it| it.max(0.0))
            }
            _ => plain(at),
        });
        let [r, g, b, _] = colour(&|i| saturate(a[i]) * b[i] + (1.0 - saturate(a[i])) * c[i] + d[i]);
        [r, g, b, plain(XFC_G)[ALPHA]]
    }
}
