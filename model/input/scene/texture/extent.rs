//! A texture's dimensions, and the limits on them.

use super::Format;
use crate::memory::MEMORY_SIZE;
use crate::shader::Shape;

/// The longest side of a flat texture or a cube map's face.
pub(in crate::input::scene) const MAX_SIDE: u32 = 4096;
const MAX_VOLUME_SIDE: u32 = 512;

/// A texture's dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::input::scene) struct Extent {
    pub shape: Shape,
    /// The first level's width, height and depth.
    pub size: [u32; 3],
    pub levels: usize,
}

impl Extent {
    pub fn flat(width: u32, height: u32) -> Self {
        Self { shape: Shape::Flat, size: [width, height, 1], levels: 1 }
    }

    pub fn faces(self) -> usize {
        if self.shape == Shape::Cube { 6 } else { 1 }
    }

    pub fn level_size(self, level: usize) -> [u32; 3] {
        self.size.map(|side| (side >> level).max(1))
    }

    /// With every level down to one texel.
    pub fn with_mips(self) -> Self {
        Self { levels: self.size.into_iter().fold(1, u32::max).ilog2() as usize + 1, ..self }
    }

    pub fn is_power_of_two(self) -> bool {
        self.size.iter().all(|side| side.is_power_of_two())
    }

    /// Each face and level, in the order of a DDS file.
    pub fn images(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.faces()).flat_map(move |face| (0..self.levels).map(move |level| (face, level)))
    }

    pub fn bytes(self, format: Format) -> usize {
        self.images().map(|(_, level)| format.image_bytes(self.level_size(level))).sum()
    }

    /// Refuses what the chip cannot hold.
    pub fn check(self, format: Format) -> Result<Self, String> {
        let longest = if self.shape == Shape::Volume { MAX_VOLUME_SIDE } else { MAX_SIDE };
        if !self.size.iter().all(|side| (1..=longest).contains(side)) {
            Err(format!("a texture of {self} is out of range: each side takes 1 to {longest} texels"))
        } else if self.shape == Shape::Cube && self.size[0] != self.size[1] {
            Err(format!("a cube map's faces must be square, not {self}"))
        } else if self.bytes(format) > MEMORY_SIZE as usize {
            Err(format!("{self} texels of {} exceed the 64 MiB of memory: use fewer", format.name()))
        } else {
            Ok(self)
        }
    }
}

impl std::fmt::Display for Extent {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match (self.shape, self.size) {
            (Shape::Volume, [width, height, depth]) => write!(f, "{width}x{height}x{depth}"),
            (_, [width, height, _]) => write!(f, "{width}x{height}"),
        }
    }
}

/// Every texel's position in an image of this size, in the order of memory.
pub(in crate::input::scene) fn positions([width, height, depth]: [u32; 3]) -> impl Iterator<Item = [u32; 3]> {
    (0..depth).flat_map(move |z| (0..height).flat_map(move |y| (0..width).map(move |x| [x, y, z])))
}
