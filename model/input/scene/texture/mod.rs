//! Textures as a Direct3D program holds them: rows of texels, in levels and faces.

mod dds;
mod dxt;
mod extent;
mod format;
mod pattern;
mod source;

use std::borrow::Cow;

pub(super) use extent::{Extent, MAX_SIDE, positions};
pub(super) use format::Format;
pub(super) use pattern::Pattern;
pub(super) use source::TextureSource;

use super::d3d::Address;
use crate::shader::Shape;
use format::Fields;

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Texture {
    pub format: Format,
    pub extent: Extent,
    /// In the order of [`Extent::images`], without padding.
    pub images: Vec<Vec<u8>>,
}

impl Texture {
    /// An uncompressed texture with the given R, G, B and A at each face, level and position.
    fn from_fn(
        format: Format,
        extent: Extent,
        texel: impl Fn(usize, usize, [u32; 3]) -> [f32; 4],
    ) -> Result<Self, String> {
        let fields = format.fields().ok_or("DXT is made only by compressing")?;
        let images = extent.check(format)?.images().map(|(face, level)| {
            let size = extent.level_size(level);
            let mut bytes = Vec::with_capacity(format.image_bytes(size));
            positions(size).for_each(|position| fields.encode(texel(face, level, position), &mut bytes));
            bytes
        });
        Ok(Self { format, extent, images: images.collect() })
    }

    /// One opaque black texel, which is what a stage without a texture samples as.
    pub fn unset(shape: Shape) -> Self {
        let extent = Extent { shape, ..Extent::flat(1, 1) };
        Self { format: Format::A8R8G8B8, extent, images: vec![vec![0, 0, 0, 255]; extent.faces()] }
    }

    /// The texels as numbers, decompressed if need be.
    fn texels(&self) -> Result<Texels<'_>, String> {
        match self.format.fields() {
            Some(fields) => Ok(Texels { texture: Cow::Borrowed(self), fields }),
            None => Ok(Texels { texture: Cow::Owned(dxt::decompress(self)?), fields: argb() }),
        }
    }

    pub fn converted(&self, format: Format) -> Result<Self, String> {
        let Some(fields) = format.fields() else {
            return dxt::compress(&self.converted(Format::A8R8G8B8)?, format);
        };
        let source = self.texels()?;
        Self::from_fn(format, self.extent, |face, level, position| {
            fields.adopt(source.fields, source.at(face, level, position))
        })
    }

    /// The same texture with a full chain of levels, each the 2x2 mean of the one before.
    pub fn with_mips(&self) -> Result<Self, String> {
        let mut levels = vec![self.texels()?.texture.into_owned()];
        let (format, extent) = (levels[0].format, self.extent.with_mips().check(levels[0].format)?);
        for level in 1..extent.levels {
            let (larger, bounds) = (levels[level - 1].texels()?, extent.level_size(level - 1));
            let one_level = Extent { size: extent.level_size(level), levels: 1, ..extent };
            let smaller = Self::from_fn(format, one_level, |face, _, position| {
                let taps = [0, 1, 2]
                    .map(|axis| [0, 1].map(|step| ((2 * position[axis] + step).min(bounds[axis] - 1), 0.5)));
                larger.blend(face, 0, taps)
            })?;
            levels.push(smaller);
        }
        let first_of = |texture: &Self, face: usize| texture.images[face * texture.extent.levels].clone();
        let images = extent.images().map(|(face, level)| first_of(&levels[level], face)).collect();
        Self { format, extent, images }.into_format(self.format)
    }

    pub fn into_format(self, format: Format) -> Result<Self, String> {
        if self.format == format { Ok(self) } else { self.converted(format) }
    }

    /// The texture stretched over `extent`, from the nearest texel or, if `smooth`, linearly.
    pub fn resampled(&self, extent: Extent, smooth: bool, address: [Address; 3]) -> Result<Self, String> {
        let source = self.texels()?;
        Self::from_fn(self.format.widened(), extent, |face, level, position| {
            let source_level = level.min(self.extent.levels - 1);
            let (from, to) = (self.extent.level_size(source_level), extent.level_size(level));
            let taps = [0, 1, 2].map(|axis| {
                let centre = (position[axis] as f32 + 0.5) * from[axis] as f32 / to[axis] as f32;
                let place = if smooth { centre - 0.5 } else { centre.floor() };
                let (first, weight) = (place.floor() as i64, place - place.floor());
                [(first, 1.0 - weight), (first + 1, weight)]
                    .map(|(index, weight)| (address[axis].apply(index, from[axis]), weight))
            });
            source.blend(face, source_level, taps)
        })
    }

    /// The first level's texels from `origin` on, as the address modes repeat them.
    pub fn window(&self, origin: [i32; 2], size: [u32; 2], address: [Address; 3]) -> Result<Self, String> {
        let source = self.texels()?.texture;
        let (format, [width, height, _]) = (source.format, self.extent.size);
        let (extent, bytes) = (Extent::flat(size[0], size[1]).check(format)?, format.block().0);
        let image = positions(extent.size).flat_map(|[x, y, _]| {
            let x = address[0].apply(i64::from(origin[0]) + i64::from(x), width);
            let y = address[1].apply(i64::from(origin[1]) + i64::from(y), height);
            &source.images[0][(y * width + x) as usize * bytes..][..bytes]
        });
        Ok(Self { format, extent, images: vec![image.copied().collect()] })
    }
}

fn argb() -> Fields {
    Format::A8R8G8B8.fields().expect("A8R8G8B8 is not compressed")
}

struct Texels<'a> {
    texture: Cow<'a, Texture>,
    fields: Fields,
}

impl Texels<'_> {
    fn at(&self, face: usize, level: usize, [x, y, z]: [u32; 3]) -> [f32; 4] {
        let [width, height, _] = self.texture.extent.level_size(level);
        let image = &self.texture.images[face * self.texture.extent.levels + level];
        let start = ((z * height + y) * width + x) as usize * self.fields.bytes;
        self.fields.decode(&image[start..][..self.fields.bytes])
    }

    /// The weighted sum over two places on each axis.
    fn blend(&self, face: usize, level: usize, taps: [[(u32, f32); 2]; 3]) -> [f32; 4] {
        positions([2; 3]).fold([0.0; 4], |sum, corner| {
            let tap = [0, 1, 2].map(|axis| taps[axis][corner[axis] as usize]);
            let weight = tap[0].1 * tap[1].1 * tap[2].1;
            if weight == 0.0 {
                return sum;
            }
            let texel = self.at(face, level, tap.map(|(index, _)| index));
            std::array::from_fn(|channel| sum[channel] + weight * texel[channel])
        })
    }
}

impl Address {
    /// Whether the texture goes on for ever.
    pub fn repeats(self) -> bool {
        matches!(self, Self::Wrap | Self::Mirror)
    }

    /// The texel that stands at `index`. The border colour is left to the sampler.
    fn apply(self, index: i64, side: u32) -> u32 {
        let side = i64::from(side);
        let folded = index.rem_euclid(2 * side);
        (match self {
            Self::Wrap => folded % side,
            Self::Mirror => folded.min(2 * side - 1 - folded),
            Self::Clamp | Self::Border => index.clamp(0, side - 1),
        }) as u32
    }
}
