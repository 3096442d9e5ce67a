//! Texture instructions.

use super::datapath::Word;
use super::{Interpreter, Registers, Vector, dot3, saturate};
use crate::shader::binding::{Data, Shape};
use crate::shader::ir::{File, Instruction, Keywords, Mask, Modifier, Opcode, Register, Source, Version};
use crate::state::{BumpEnv, ProgramHost, ProgramPixel};

/// The position that `texbem`, `texbeml` and `bem` make of (u, v) and the offsets (du, dv).
pub(super) fn bump(matrix: &BumpEnv, [u, v]: [f64; 2], [du, dv]: [f64; 2]) -> [f64; 2] {
    let [m00, m01, m10, m11] = [matrix.m00, matrix.m01, matrix.m10, matrix.m11].map(f64::from);
    [u + m00 * du + m10 * dv, v + m01 * du + m11 * dv]
}

/// A quotient that is 1 where the divisor is zero.
fn quotient(dividend: f64, divisor: f64) -> f64 {
    if divisor == 0.0 { 1.0 } else { dividend / divisor }
}

/// `eye` mirrored in `normal`, which need not be of unit length.
fn reflect(normal: Vector, eye: Vector) -> Vector {
    let length = dot3(normal, normal);
    let scale = if length == 0.0 { 0.0 } else { 2.0 * dot3(normal, eye) / length };
    std::array::from_fn(|axis| scale * normal[axis] - eye[axis])
}

/// A texel's two 16-bit fields.
fn fields([r, g, b, a]: [u8; 4]) -> [u16; 2] {
    [u16::from_be_bytes([a, r]), u16::from_be_bytes([g, b])]
}

/// A sampler's steps as Direct3D's colour. The largest signed code is 1, and the two least are both -1.
fn decode(data: Data, steps: Vector) -> Vector {
    if data == Data::WideUv {
        let [r, g, b, a] = steps;
        let [u, v] = [256.0 * g + b, 256.0 * a + r].map(|field| (field / 32767.0).max(-1.0));
        return [u, v, 1.0, 1.0];
    }
    std::array::from_fn(
        |at| if data.is_signed(at) { (steps[at] / 127.0).max(-1.0) } else { steps[at] / 255.0 },
    )
}

fn unsigned(byte: u8) -> f64 {
    f64::from(byte) / 255.0
}

fn signed(byte: u8) -> f64 {
    byte.cast_signed().into()
}

impl<W: Word> Interpreter<W> {
    pub(super) fn texture(
        &self,
        instruction: &Instruction,
        pixels: &mut [ProgramPixel],
        batch: &mut [Registers<W>],
        host: &mut dyn ProgramHost,
    ) {
        let stage = instruction.stage();
        if instruction.opcode.is_texture_dot() {
            for (pixel, registers) in pixels.iter().zip(&mut *batch) {
                registers.dots[stage] = self.dot(instruction, pixel, registers);
            }
        }
        if !instruction.opcode.samples() {
            for (pixel, registers) in pixels.iter_mut().zip(batch) {
                if let Some(value) = self.compute(instruction, pixel, registers) {
                    self.deliver(instruction, registers, value, value.map(|it| 255.0 * saturate(it)));
                }
            }
            return;
        }
        let position = |(pixel, registers)| {
            let [s, t, r, _] = self.position(instruction, pixel, registers);
            [s, t, r]
        };
        let positions: Vec<_> = pixels.iter().zip(&*batch).map(position).collect();
        let mut texels = vec![[0.0; 4]; positions.len()];
        host.sample(stage, &positions, &mut texels);
        let data = self.stages[stage].data;
        for (registers, steps) in batch.iter_mut().zip(texels) {
            let mut colour = decode(data, steps);
            if instruction.opcode == Opcode::Texbeml {
                let BumpEnv { luminance_scale, luminance_offset, .. } = self.stages[stage].bump;
                let [.., luminance] = self.bump_texel(&instruction.sources[0], registers);
                let factor = luminance * f64::from(luminance_scale) + f64::from(luminance_offset);
                colour = colour.map(|channel| channel * factor);
            }
            self.deliver(instruction, registers, colour, steps);
        }
    }

    fn deliver(&self, instruction: &Instruction, registers: &mut Registers<W>, value: Vector, steps: Vector) {
        let destination = instruction.destination();
        registers.write(destination.register, destination.mask, value);
        registers.bytes[instruction.stage()] = steps.map(|it| it.round() as i32 as u8);
        if self.is_xbox() && instruction.stage() == 0 {
            registers.write(Register::R0, Mask::A, value);
        }
    }

    /// The result, if any, of an instruction that does not sample.
    fn compute(
        &self,
        instruction: &Instruction,
        pixel: &mut ProgramPixel,
        registers: &Registers<W>,
    ) -> Option<Vector> {
        let (stage, dots) = (instruction.stage(), &registers.dots);
        let [s, t, r, q] = pixel.coordinates[stage];
        let operand = instruction.destination().register;
        match instruction.opcode {
            Opcode::Texcoord => return Some([s, t, r, if self.is_xbox() { q } else { 1.0 }].map(saturate)),
            Opcode::Texcrd => return Some(self.address(&instruction.sources[0], pixel, registers)),
            Opcode::Texdp3 => return Some([dots[stage]; 4]),
            Opcode::Texm3x3 => return Some([dots[stage - 2], dots[stage - 1], dots[stage], 1.0]),
            Opcode::Texkill => {
                let tested =
                    if operand.file == File::Texture { [s, t, r, q] } else { self.read(registers, operand) };
                let senses = Keywords::KILL_SENSES.map(|sense| instruction.keywords.contains(sense));
                let mut tests = tested.into_iter().zip(senses).take(if self.is_xbox() { 4 } else { 3 });
                pixel.killed |= tests.any(|(value, if_positive)| (value < 0.0) != if_positive);
            }
            Opcode::Texm3x2Depth => pixel.depth = saturate(quotient(dots[stage - 1], dots[stage])),
            Opcode::Texdepth => {
                let [z, w, ..] = self.read(registers, operand);
                pixel.depth = saturate(quotient(z, w));
            }
            _ => {}
        }
        (self.program().version != Version::Ps14).then_some([0.0; 4])
    }

    /// Where a sampling instruction looks.
    fn position(&self, instruction: &Instruction, pixel: &ProgramPixel, registers: &Registers<W>) -> Vector {
        let (stage, dots) = (instruction.stage(), &registers.dots);
        let source = || &instruction.sources[0];
        let normal = || [dots[stage - 2], dots[stage - 1], dots[stage], 0.0];
        let own = || match (pixel.coordinates[stage], &self.stages[stage]) {
            (set, binding) if binding.projected && binding.shape != Shape::Cube => set.map(|it| it / set[3]),
            (set, _) => set,
        };
        match instruction.opcode {
            Opcode::Texld => self.address(source(), pixel, registers),
            Opcode::Texbem | Opcode::Texbeml => {
                let ([u, v, ..], [du, dv, _]) = (own(), self.bump_texel(source(), registers));
                let [u, v] = bump(&self.stages[stage].bump, [u, v], [du, dv]);
                [u, v, 0.0, 0.0]
            }
            Opcode::Texreg2Ar | Opcode::Texreg2Gb => {
                let [r, g, b, a] = self.address_texel(source(), registers);
                if instruction.opcode == Opcode::Texreg2Ar { [a, r, 0.0, 0.0] } else { [g, b, 0.0, 0.0] }
            }
            Opcode::Texreg2Rgb => self.vector(source(), registers),
            Opcode::Texdp3Tex => [dots[stage], 0.0, 0.0, 0.0],
            Opcode::Texm3x2Tex => [dots[stage - 1], dots[stage], 0.0, 0.0],
            Opcode::Texm3x3Tex => normal(),
            Opcode::Texm3x3Spec => {
                let [x, y, z] = self.program().eye(instruction, &self.constants);
                reflect(normal(), [x, y, z, 0.0])
            }
            Opcode::Texm3x3Vspec => {
                let [x, y, z] = [2, 1, 0].map(|back| pixel.coordinates[stage - back][3]);
                reflect(normal(), [x, y, z, 0.0])
            }
            Opcode::Texm3x3Diff => {
                let last_row = self.program().stage(stage + 1).map(|row| self.dot(row, pixel, registers));
                [dots[stage - 1], dots[stage], last_row.unwrap_or_default(), 0.0]
            }
            Opcode::Texbrdf => {
                let [eye, light] = [2, 1].map(|back| fields(registers.bytes[stage - back]));
                [eye[0], light[0], light[1].wrapping_sub(eye[1]), 0].map(|angle| f64::from(angle) / 65536.0)
            }
            _ => own(),
        }
    }

    /// The source of `texld` or `texcrd`.
    fn address(&self, source: &Source, pixel: &ProgramPixel, registers: &Registers<W>) -> Vector {
        let [x, y, third, _] = source.swizzle.apply(match source.register.file {
            File::Texture => pixel.coordinates[source.register.index()],
            _ => self.read(registers, source.register),
        });
        match source.modifier {
            // `_dw` always comes with `.xyw`, which puts w third.
            Modifier::Dz | Modifier::Dw => [quotient(x, third), quotient(y, third), 0.0, 0.0],
            _ => [x, y, third, 0.0],
        }
    }

    fn dot(&self, row: &Instruction, pixel: &ProgramPixel, registers: &Registers<W>) -> f64 {
        dot3(pixel.coordinates[row.stage()], self.vector(&row.sources[0], registers))
    }

    /// A texel as a vector. The Xbox's modifiers decode its bytes, whatever the format says of them.
    fn vector(&self, source: &Source, registers: &Registers<W>) -> Vector {
        let bytes = registers.bytes[source.register.index()];
        let is_signed = self.data_of(source) != Data::Unsigned;
        match source.modifier {
            Modifier::None if is_signed && self.is_xbox() => bytes.map(unsigned),
            Modifier::Bx2 if is_signed && W::UNDEFINED_AS_NV2A => {
                bytes.map(|it| (f64::from(it) - 128.0) / 127.0)
            }
            Modifier::Signed if !is_signed => bytes.map(|it| signed(it) / 127.0),
            Modifier::SignedGl => bytes.map(|it| (signed(it) + 0.5) / 127.5),
            Modifier::HiLo => {
                let [hi, lo] = fields(bytes).map(|field| f64::from(field) / 65535.0);
                [hi, lo, 1.0, 0.0]
            }
            Modifier::Hemisphere => {
                let [hi, lo] = fields(bytes).map(|field| f64::from(field.cast_signed()) / 32767.0);
                [hi, lo, (1.0 - hi * hi - lo * lo).max(0.0).sqrt(), 0.0]
            }
            _ => source.evaluate(self.read(registers, source.register)),
        }
    }

    fn data_of(&self, source: &Source) -> Data {
        self.stages[source.register.index()].data
    }

    /// du, dv and the luminance: red, green and blue.
    fn bump_texel(&self, source: &Source, registers: &Registers<W>) -> [f64; 3] {
        let [du, dv, luminance, _] = self.read(registers, source.register);
        let [r, g, b, _] = registers.bytes[source.register.index()];
        match self.data_of(source) {
            Data::Unsigned if W::UNDEFINED_AS_NV2A => [signed(b) / 128.0, signed(g) / 128.0, unsigned(r)],
            Data::Uvwq if W::UNDEFINED_AS_NV2A => [du, dv, unsigned(b)],
            _ => [du, dv, luminance],
        }
    }

    /// The texel that `texreg2ar` or `texreg2gb` addresses with.
    fn address_texel(&self, source: &Source, registers: &Registers<W>) -> Vector {
        let [u, v, w, q] = registers.bytes[source.register.index()];
        // Signed data gives its raw bytes, where the Xbox's formats put them.
        match self.data_of(source) {
            Data::Uv if W::UNDEFINED_AS_NV2A => [u, v, u, v].map(unsigned),
            Data::UvL if W::UNDEFINED_AS_NV2A => [w, v, u, q].map(unsigned),
            Data::Uvwq | Data::WideUv if W::UNDEFINED_AS_NV2A => [u, v, w, q].map(unsigned),
            _ => self.read(registers, source.register),
        }
    }
}
