//! What a shader does with each stage's texture.

use std::collections::BTreeSet;

use super::Shader;
use super::binding::{Binding, Data, Routing, Shape};
use super::ir::{File, Instruction, Modifier, Opcode, Register, Unit, Version};
use crate::state::SAMPLERS;

/// What kind of texture suits a stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Usage {
    pub shape: Shape,
    pub role: Role,
}

/// What a stage's texels are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Colour,
    /// Offsets for `texbem` or `bem`.
    Bump,
    /// Offsets and a luminance for `texbeml`.
    BumpLuminance,
    /// Vectors for a dot product.
    Normals,
    /// Coordinates for another lookup.
    Addresses,
    /// Looked up at a bumped position.
    Perturbed,
    /// Looked up at a computed position.
    Table,
    /// Looked up along a transformed or reflected normal.
    Environment,
}

impl Shader {
    /// How a stage's texture is used, if it is sampled at all.
    pub(crate) fn usage(&self, stage: usize) -> Option<Usage> {
        use Opcode::*;
        let sample = self.sample_of(stage)?;
        let read_by = |wanted: &dyn Fn(Opcode) -> bool| self.readers(sample).any(|(it, _)| wanted(it.opcode));
        let is_dot = |opcode: Opcode| opcode.has_dot() || opcode == Dp4;
        let is_bumped = || {
            let bems = self.program.instructions.iter().filter(|it| it.opcode == Bem);
            bems.map(|bem| bem.destination().register).any(|it| it == sample.sources[0].register)
        };
        let role = match sample.opcode {
            _ if read_by(&|it| it == Texbeml) => Role::BumpLuminance,
            _ if read_by(&|it| matches!(it, Texbem | Bem)) => Role::Bump,
            Texbem | Texbeml => Role::Perturbed,
            Texm3x3Tex | Texm3x3Spec | Texm3x3Vspec | Texm3x3Diff => Role::Environment,
            _ if read_by(&Opcode::is_texture_dot) => Role::Normals,
            _ if self.readers(sample).any(|(it, how)| is_dot(it.opcode) && how == Modifier::Bx2) => {
                Role::Normals
            }
            _ if read_by(&Opcode::samples) => Role::Addresses,
            Texld if is_bumped() => Role::Perturbed,
            _ if sample.is_dependent_read() => Role::Table,
            _ => Role::Colour,
        };
        let shape = sample.keywords.shape().unwrap_or(match sample.opcode {
            Texm3x3Tex | Texm3x3Spec | Texm3x3Vspec | Texm3x3Diff => Shape::Cube,
            Texreg2Rgb | Texbrdf => Shape::Volume,
            _ => Shape::Flat,
        });
        Some(Usage { shape, role })
    }

    /// Which row of a matrix a stage's coordinates are, if a dot product takes them.
    pub(crate) fn matrix_row(&self, stage: usize) -> Option<usize> {
        let is_pad = |stage| self.program.stage(stage).is_some_and(|it| it.opcode.leads_to_next_row());
        let is_row = self.program.stage(stage)?.opcode.is_texture_dot();
        is_row.then(|| (0..stage).rev().take_while(|&above| is_pad(above)).count())
    }

    /// The constants that the shader reads and does not define.
    pub(crate) fn free_constants(&self) -> Vec<usize> {
        self.constants_read().into_iter().filter(|&it| self.program.definition(it).is_none()).collect()
    }

    pub(super) fn constants_read(&self) -> BTreeSet<usize> {
        let sources = self.program.instructions.iter().flat_map(|it| &it.sources);
        sources.filter(|it| it.register.file == File::Constant).map(|it| it.register.index()).collect()
    }

    pub(super) fn sample_of(&self, stage: usize) -> Option<&Instruction> {
        self.program.instructions.iter().find(|it| it.opcode.samples() && it.stage() == stage)
    }

    /// The instructions that read what `writer` left in its register, each with its source's modifier.
    fn readers<'a>(
        &'a self,
        writer: &Instruction,
    ) -> impl Iterator<Item = (&'a Instruction, Modifier)> + use<'a> {
        let (register, statement) = (writer.destination().register, writer.statement);
        let mut intact = true;
        let later = self.program.instructions.iter().filter(move |it| it.statement > statement);
        let overwrites = move |it: &Instruction| it.destinations.iter().any(|to| to.register == register);
        // The instruction that overwrites the register still reads it first.
        let while_intact = later.take_while(move |it| std::mem::replace(&mut intact, !overwrites(it)));
        while_intact.filter_map(move |it| Some((it, modifier_on(it, register)?)))
    }

    /// Where a stage's signed data must arrive for the chip to compute what Direct3D documents.
    pub(super) fn routing(&self, stage: usize, interpreted: bool) -> Routing {
        let Some(sample) = self.sample_of(stage) else { return Routing::Colour };
        let wanted = |(reader, modifier): (&Instruction, Modifier)| match reader.opcode {
            _ if matches!(modifier, Modifier::HiLo | Modifier::Hemisphere) => Routing::Native,
            Opcode::Texbrdf => Routing::Native,
            _ if interpreted => Routing::Colour,
            Opcode::Texbeml => Routing::Bump,
            Opcode::Texbem => Routing::BumpOffsets,
            Opcode::Texreg2Ar | Opcode::Texreg2Gb => Routing::Native,
            opcode if opcode.maps_source() => Routing::Vector,
            _ => Routing::Colour,
        };
        let wanted: Vec<_> = self.readers(sample).map(wanted).collect();
        let by_rank = [Routing::Bump, Routing::BumpOffsets, Routing::Vector, Routing::Native];
        by_rank.into_iter().find(|routing| wanted.contains(routing)).unwrap_or_default()
    }

    /// Each way in which the bound textures hold data that Direct3D leaves undefined for this shader.
    pub(super) fn undefined_data(&self, stages: &[Binding; SAMPLERS]) -> Vec<(&Instruction, String)> {
        use Opcode::*;
        let mut found = Vec::new();
        for writer in self.program.of_unit(Unit::Texture) {
            let stage = writer.stage();
            let data = if writer.opcode.samples() { stages[stage].data } else { Data::Unsigned };
            let is_bump_map = self.readers(writer).any(|(it, _)| it.opcode.is_bump());
            for (reader, modifier) in self.readers(writer) {
                let complaint = match (reader.opcode, data) {
                    (Texbem | Texbeml, Data::Unsigned) => {
                        "needs signed data, such as V8U8 or X8L8V8U8. This is unsigned, which Direct3D leaves \
                         undefined: the NV2A takes du and dv from the blue and green bytes, read as signed"
                    }
                    (_, Data::Unsigned) => continue,
                    (Texbeml, Data::Uvwq) => {
                        "needs an unsigned luminance, as in X8L8V8U8. This is signed, which Direct3D leaves \
                         undefined: the NV2A reads its byte as unsigned"
                    }
                    (Texreg2Ar | Texreg2Gb, _) => {
                        "needs unsigned data. This is signed, which Direct3D leaves undefined: the NV2A addresses \
                         with the raw bytes"
                    }
                    (opcode, _) if opcode.maps_source() && is_bump_map => {
                        "reads a bump map too, whose du the NV2A holds in blue: it does not see (du, dv, L) in order"
                    }
                    _ if modifier == Modifier::Bx2 && self.version() != Version::Xps11 => {
                        "applies `_bx2`, which Direct3D defines only from 0 to 1, to signed data"
                    }
                    _ => continue,
                };
                found.push((reader, format!("stage {stage} feeds `{}`, which {complaint}", reader.opcode)));
            }
        }
        found
    }
}

/// The modifier with which an instruction reads a register's texel, if it does.
fn modifier_on(instruction: &Instruction, register: Register) -> Option<Modifier> {
    match instruction.opcode {
        Opcode::Texbrdf => (register.index() + 2 >= instruction.stage()).then_some(Modifier::None),
        // The first operand of `bem` is a position.
        opcode => {
            let mut sources = instruction.sources.iter().skip(usize::from(opcode == Opcode::Bem));
            sources.find(|source| source.register == register).map(|source| source.modifier)
        }
    }
}
