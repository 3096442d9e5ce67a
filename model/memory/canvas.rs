//! Render targets in memory, whole or cut into bands that threads can draw at once.

use std::ops::Range;

use super::{Extent, MEMORY_SIZE, Memory, Swizzle};
use crate::state::{Area, Surface, SurfaceOrder};

/// The colour or the zeta surface, as an image of samples.
#[derive(Clone, Debug)]
pub struct Plane {
    address: u32,
    pitch: u32,
    /// Per sample.
    bytes: u32,
    swizzle: Option<Swizzle>,
    /// All that a draw or a clear can touch.
    pub extent: Extent,
}

impl Plane {
    fn new(surface: &Surface, address: u32, pitch: u16, bytes: u32) -> Self {
        let (pitch, end) = (u32::from(pitch), sample_end(surface));
        let [across, down] = surface.log_size.map(|log| log.min(12));
        let swizzled = surface.order == SurfaceOrder::Swizzled;
        let length = if swizzled {
            u64::from(bytes) << (across + down)
        } else {
            u64::from(end[1].saturating_sub(1)) * u64::from(pitch) + u64::from(end[0] * bytes)
        };
        let swizzle = swizzled.then(|| Swizzle::new([across, down, 0]));
        Self { address, pitch, bytes, swizzle, extent: Extent::new(address, length) }
    }

    /// The address of a sample.
    #[inline(always)]
    pub fn address(&self, x: u32, y: u32) -> u32 {
        let offset = match &self.swizzle {
            Some(swizzle) => swizzle.index([x, y, 0]) * self.bytes,
            None => y * self.pitch + x * self.bytes,
        };
        self.address.wrapping_add(offset) % MEMORY_SIZE
    }

    /// Its bytes, if each row has bytes of its own and rows follow each other.
    fn rows(&self, width: u32) -> Option<Range<usize>> {
        self.extent
            .range()
            .filter(|_| self.swizzle.is_none() && (1..=self.pitch).contains(&(width * self.bytes)))
    }
}

/// The samples across and down, up to the far corner of the surface clip.
fn sample_end(surface: &Surface) -> [u32; 2] {
    let (clip, (across, down)) = (surface.clip(), surface.anti_aliasing.grid());
    [clip.x.end as u32 * across, clip.y.end as u32 * down]
}

/// Both surfaces of a frame.
#[derive(Clone, Debug)]
pub struct Target {
    pub surface: Surface,
    pub colour: Plane,
    pub zeta: Plane,
}

impl Target {
    pub fn new(surface: Surface) -> Self {
        Self {
            colour: Plane::new(
                &surface,
                surface.colour_address,
                surface.colour_pitch,
                surface.colour_format.bytes(),
            ),
            zeta: Plane::new(&surface, surface.zeta_address, surface.zeta_pitch, surface.zeta_format.bytes()),
            surface,
        }
    }

    /// One canvas over all of memory, on which the surfaces may overlap in any way.
    pub fn whole<'a>(&'a self, memory: &'a mut Memory) -> Canvas<'a> {
        let all = Part { bytes: memory.bytes_mut(&[self.colour.extent, self.zeta.extent]), origin: 0 };
        Canvas { target: self, area: self.surface.clip(), colour: all, zeta: None }
    }

    /// Whether [`Target::bands`] can cut it up. A zeta surface that is not used may lie anywhere.
    pub fn divides(&self, uses_zeta: bool) -> bool {
        let width = sample_end(&self.surface)[0];
        let zeta_apart = self.zeta.rows(width).is_some() && !self.zeta.extent.overlaps(self.colour.extent);
        self.colour.rows(width).is_some() && (zeta_apart || !uses_zeta)
    }

    /// Canvases of `height` rows each, which share no byte. The target must [divide](Target::divides).
    pub fn bands<'a>(&'a self, memory: &'a mut Memory, height: i32, uses_zeta: bool) -> Vec<Canvas<'a>> {
        let width = sample_end(&self.surface)[0];
        let colour = self.colour.rows(width).unwrap_or_default();
        let zeta = self.zeta.rows(width).filter(|_| uses_zeta).unwrap_or_default();
        let origins = [colour.start, zeta.start];
        let written = &[self.colour.extent, self.zeta.extent][..if uses_zeta { 2 } else { 1 }];
        let [colour, zeta] = memory.bytes_mut(written).get_disjoint_mut([colour, zeta]).unwrap_or_default();

        let rows = height as usize * self.surface.anti_aliasing.grid().1 as usize;
        let cut = |bytes: &'a mut [u8], origin: usize, plane: &Plane| {
            let step = rows * plane.pitch.max(1) as usize;
            bytes.chunks_mut(step).zip((origin..).step_by(step)).map(|(bytes, origin)| Part { bytes, origin })
        };
        let mut zeta_parts = cut(zeta, origins[1], &self.zeta);
        let clip = self.surface.clip();
        let bands = cut(colour, origins[0], &self.colour).zip((0..).step_by(height as usize));
        bands
            .map(|(colour, top)| Canvas {
                target: self,
                area: clip.intersection(&Area { x: clip.x.clone(), y: top..top + height }),
                colour,
                zeta: Some(zeta_parts.next().unwrap_or_default()),
            })
            .collect()
    }
}

/// Some of memory, from the address `origin` on.
#[derive(Default)]
struct Part<'a> {
    bytes: &'a mut [u8],
    origin: usize,
}

/// The right to draw some of a target's pixels.
pub struct Canvas<'a> {
    pub target: &'a Target,
    /// The pixels, all within the surface clip.
    pub area: Area,
    colour: Part<'a>,
    /// `None` if `colour` holds both.
    zeta: Option<Part<'a>>,
}

impl Canvas<'_> {
    pub fn colour(&mut self) -> Window<'_> {
        Window { plane: &self.target.colour, bytes: self.colour.bytes, origin: self.colour.origin }
    }

    pub fn zeta(&mut self) -> Window<'_> {
        let part = self.zeta.as_mut().unwrap_or(&mut self.colour);
        Window { plane: &self.target.zeta, bytes: part.bytes, origin: part.origin }
    }
}

/// One plane of a [`Canvas`]. Samples outside it read as zero and ignore writes.
pub struct Window<'a> {
    plane: &'a Plane,
    bytes: &'a mut [u8],
    origin: usize,
}

impl Window<'_> {
    /// The bytes of `count` samples from (x, y), if they lie side by side.
    #[inline(always)]
    fn run(&mut self, x: u32, y: u32, count: usize) -> Option<&mut [u8]> {
        if count > 1 && self.plane.swizzle.is_some() {
            return None;
        }
        let start = (self.plane.address(x, y) as usize).checked_sub(self.origin)?;
        self.bytes.get_mut(start..start + count * self.plane.bytes as usize)
    }

    /// A quicker way to the same bytes, if samples are `BYTES` long and lie in rows.
    #[inline(always)]
    pub fn rows<const BYTES: usize>(&mut self) -> Option<Rows<'_, BYTES>> {
        let Plane { address, pitch, bytes, ref swizzle, .. } = *self.plane;
        let start = ((address % MEMORY_SIZE) as usize).wrapping_sub(self.origin);
        (swizzle.is_none() && bytes as usize == BYTES).then_some(Rows {
            bytes: self.bytes,
            start,
            pitch: pitch as usize,
        })
    }

    /// Writes the bits of `mask` in every sample of `columns` in row `y`.
    #[inline(always)]
    pub fn fill(&mut self, columns: Range<u32>, y: u32, word: u32, mask: u32) {
        let bytes = self.plane.bytes;
        match self.run(columns.start, y, columns.len()) {
            Some(run) if bytes == 4 => fill_run::<4>(run, word, mask),
            Some(run) if bytes == 2 => fill_run::<2>(run, word, mask),
            _ => columns.for_each(|x| self.write(x, y, 1, &[word], &[mask])),
        }
    }

    /// Reads samples of row `y`, `step` apart.
    pub fn read(&mut self, x: u32, y: u32, step: u32, words: &mut [u32]) {
        for (index, word) in (0..).zip(words) {
            *word = match self.run(x + index * step, y, 1) {
                Some(&mut [a, b, c, d]) => little_endian([a, b, c, d]),
                Some(&mut [a, b]) => little_endian([a, b]),
                Some(&mut [a]) => a.into(),
                _ => 0,
            };
        }
    }

    /// Writes the bits of `masks` in samples of row `y`, `step` apart.
    pub fn write(&mut self, x: u32, y: u32, step: u32, words: &[u32], masks: &[u32]) {
        for (index, (&word, &mask)) in (0..).zip(words.iter().zip(masks)).filter(|&(_, (_, &mask))| mask != 0)
        {
            match self.run(x + index * step, y, 1).unwrap_or_default() {
                sample @ [_, _, _, _] => fill_run::<4>(sample, word, mask),
                sample @ [_, _] => fill_run::<2>(sample, word, mask),
                sample => fill_run::<1>(sample, word, mask),
            }
        }
    }
}

/// The rows of a [`Window`]. An access that does not lie wholly within it does nothing, and gives `None`.
pub struct Rows<'a, const BYTES: usize> {
    bytes: &'a mut [u8],
    /// Where sample (0, 0) would be. It wraps if that is before `bytes`.
    start: usize,
    pitch: usize,
}

impl<const BYTES: usize> Rows<'_, BYTES> {
    #[inline(always)]
    fn run<const N: usize>(&mut self, x: u32, y: u32) -> Option<&mut [[u8; BYTES]; N]> {
        let start = self.start.wrapping_add(y as usize * self.pitch + x as usize * BYTES);
        self.bytes.get_mut(start..)?.as_chunks_mut().0.first_chunk_mut()
    }

    #[inline(always)]
    pub fn read<const N: usize>(&mut self, x: u32, y: u32, words: &mut [u32; N]) -> Option<()> {
        let samples = *self.run::<N>(x, y)?;
        words.iter_mut().zip(samples).for_each(|(word, sample)| *word = little_endian(sample));
        Some(())
    }

    /// Writes the bits of `masks`.
    #[inline(always)]
    pub fn write<const N: usize>(
        &mut self,
        x: u32,
        y: u32,
        words: &[u32; N],
        masks: &[u32; N],
    ) -> Option<()> {
        let run = self.run::<N>(x, y)?;
        let mut samples = *run;
        merge_run::<BYTES>(samples.as_flattened_mut(), |index| (words[index], masks[index]));
        *run = samples;
        Some(())
    }
}

#[inline(always)]
fn little_endian<const BYTES: usize>(sample: [u8; BYTES]) -> u32 {
    let mut word = [0; 4];
    word[..BYTES].copy_from_slice(&sample);
    u32::from_le_bytes(word)
}

#[inline(always)]
fn fill_run<const BYTES: usize>(run: &mut [u8], word: u32, mask: u32) {
    // Not reading spares a fresh page one of its two faults.
    if mask.trailing_ones() as usize >= 8 * BYTES {
        run.as_chunks_mut::<BYTES>()
            .0
            .iter_mut()
            .for_each(|sample| sample.copy_from_slice(&word.to_le_bytes()[..BYTES]));
    } else {
        merge_run::<BYTES>(run, |_| (word, mask));
    }
}

/// `update` gives each sample's new word, and the bits of it to take.
#[inline(always)]
fn merge_run<const BYTES: usize>(run: &mut [u8], update: impl Fn(usize) -> (u32, u32)) {
    for (index, sample) in run.as_chunks_mut::<BYTES>().0.iter_mut().enumerate() {
        let (word, mask) = update(index);
        let merged = little_endian(*sample) & !mask | word & mask;
        sample.copy_from_slice(&merged.to_le_bytes()[..BYTES]);
    }
}
