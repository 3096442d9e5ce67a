//! The chip's memory: handing it out, and laying textures in it.

use std::collections::HashMap;

use super::super::texture::{Texture, positions};
use super::placement::Placement;
use super::routing::{Encoded, Encoding};
use crate::fixed::Channels;
use crate::memory::{MEMORY_SIZE, TextureLayout};
use crate::shader::Shape;
use crate::state::{Command, Dimensions, TextureFormat, TextureImage};

/// Pitches are multiples of this many bytes.
pub(super) const ROW_ALIGNMENT: u32 = 64;
/// Textures start on multiples of this many bytes.
const ALIGNMENT: u64 = 128;

/// A texture in memory.
#[derive(Clone, Copy)]
pub(super) struct Resident {
    pub image: TextureImage,
    pub signed: Channels,
}

#[derive(Default)]
pub(super) struct Heap {
    used: u64,
    residents: HashMap<(Option<usize>, Shape, Placement, Encoding), Resident>,
}

impl Heap {
    /// The address of `bytes` bytes that nothing else uses.
    pub fn allocate(&mut self, bytes: u64) -> Result<u32, String> {
        let address = self.used.next_multiple_of(ALIGNMENT);
        self.used = address + bytes;
        if self.used > MEMORY_SIZE.into() {
            return Err("the target, its depth buffer and the textures exceed the 64 MiB of memory: \
                        make them smaller"
                .into());
        }
        Ok(address as u32)
    }

    /// Loads the scene's texture number `index` (or the stand-in for none), unless it is there in this form.
    pub fn upload(
        &mut self,
        index: Option<usize>,
        texture: &Texture,
        placement: Placement,
        encoding: Encoding,
        commands: &mut Vec<Command>,
    ) -> Result<Resident, String> {
        let key = (index, texture.extent.shape, placement, encoding);
        if let Some(&resident) = self.residents.get(&key) {
            return Ok(resident);
        }
        let encoded = encoding.encode(placement.apply(texture)?)?;
        let image = describe(&encoded, placement.is_linear())?;
        let bytes = lay_out(&encoded.texture, &image);
        let address = self.allocate(bytes.len() as u64)?;
        commands.push(Command::Load { address, bytes });
        let resident = Resident { image: TextureImage { address, ..image }, signed: encoded.signed };
        self.residents.insert(key, resident);
        Ok(resident)
    }
}

/// The texture's registers, as if it lay at address 0.
fn describe(encoded: &Encoded, linear: bool) -> Result<TextureImage, String> {
    let extent = encoded.texture.extent;
    let format =
        if linear { TextureFormat::linear(encoded.format) } else { TextureFormat::swizzled(encoded.format) };
    let mut image = TextureImage {
        format: format.ok_or_else(|| format!("the chip has no {:?} texture of {extent}", encoded.format))?,
        dimensions: if extent.shape == Shape::Volume { Dimensions::Three } else { Dimensions::Two },
        cube: extent.shape == Shape::Cube,
        levels: extent.levels as u8,
        ..TextureImage::default()
    };
    let [width, height, _] = extent.size;
    if linear {
        image.linear_size = [width as u16, height as u16];
        image.pitch = (width * encoded.format.bits() / 8).next_multiple_of(ROW_ALIGNMENT) as u16;
    } else {
        image.log_size = extent.size.map(|side| side.ilog2() as u8);
    }
    Ok(image)
}

/// Moves each texel or block to where the sampler will look for it.
fn lay_out(texture: &Texture, image: &TextureImage) -> Vec<u8> {
    let layout = TextureLayout::new(image);
    let (block_bytes, side) = texture.format.block();
    let mut bytes = vec![0; layout.extents()[0].length()];
    for ((face, level), rows) in texture.extent.images().zip(&texture.images) {
        let [width, height, depth] = texture.extent.level_size(level);
        let blocks = positions([width.div_ceil(side), height.div_ceil(side), depth]);
        for ([x, y, z], block) in blocks.zip(rows.chunks(block_bytes)) {
            let shares =
                [(0, side * x), (1, side * y), (2, z)].map(|(axis, at)| layout.share(level, axis, at));
            let offset = layout.address(layout.start(level, face), shares) as usize;
            bytes[offset..][..block_bytes].copy_from_slice(block);
        }
    }
    bytes
}
