//! A texture's texels under its address modes: read one at a time, or decoded once for all.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::wrap::Axis;
use crate::fixed::Argb;
use crate::memory::{MOST_LEVELS, Memory, Share, TextureLayout, TextureSnapshot};
use crate::state::{AddressMode, Texture, TextureImage};

/// The most texels that are kept decoded for one texture: 64 MiB.
const MOST_DECODED: usize = 1 << 23;

/// A texel and the one below it. Two of these side by side are all that a bilinear filter reads.
pub type Column = [Argb; 2];

/// The state that decides which bytes a texel index gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    image: TextureImage,
    modes: [AddressMode; 3],
    border: Argb,
}

impl Key {
    pub fn of(texture: &Texture) -> Self {
        Self { image: texture.image, modes: texture.address_modes, border: texture.border_colour }
    }
}

/// Where a level lies among the decoded texels. Each axis holds all its [`Axis::reach`], so a filter's next
/// texel is always one stride on, whatever the address mode.
#[derive(Clone, Copy, Debug, Default)]
pub struct Placement {
    pub start: u32,
    /// Added to an index along each axis, after which `masks` brings it within a period.
    pub aprons: [i32; 3],
    pub masks: [i32; 3],
    /// From texel to texel along t, along r, and from face to face.
    pub strides: [u32; 3],
}

/// One mip level.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    pub axes: [Axis; 3],
    /// Texels for each unit of s, t and r.
    pub scales: [f64; 3],
    pub placement: Placement,
}

/// A texture as a draw found it.
#[derive(Debug)]
pub struct Source {
    pub key: Key,
    pub snapshot: TextureSnapshot,
    levels: [Level; MOST_LEVELS],
    /// How many texels decoding would give, if it can be done.
    decoded_length: Option<usize>,
    decoded: OnceLock<Vec<Column>>,
    /// Lookups so far. Decoding waits until it will pay.
    demand: AtomicUsize,
}

impl Source {
    pub fn new(key: Key, layout: TextureLayout, memory: &Memory) -> Self {
        let mut levels: [Level; MOST_LEVELS] = std::array::from_fn(|level| Level::new(&key, &layout, level));
        let mut length = 0;
        for level in &mut levels[..layout.levels()] {
            length = level.place(length, key.image.dimensions.axes(), layout.faces());
        }
        let masks_wrap =
            levels[0].axes.iter().filter_map(|axis| axis.period()).all(|period| period.count_ones() == 1);
        // A depth texel is compared before it is filtered, and the border colour is not.
        let decodable = masks_wrap && !layout.format().is_depth() && length <= MOST_DECODED;
        Self {
            key,
            snapshot: TextureSnapshot::new(layout, memory),
            levels,
            decoded_length: decodable.then_some(length),
            decoded: OnceLock::new(),
            demand: AtomicUsize::new(0),
        }
    }

    #[inline(always)]
    pub fn level(&self, level: u8) -> &Level {
        &self.levels[usize::from(level)]
    }

    /// Where a texel index leads along one axis, under its address mode. `None` is the border colour.
    #[inline]
    pub fn share(&self, level: u8, axis: usize, index: i32) -> Option<Share> {
        Some(self.snapshot.layout.share(level.into(), axis, self.level(level).axes[axis].resolve(index)?))
    }

    pub fn border(&self) -> Argb {
        self.key.border
    }

    /// The most memory that it can come to hold.
    pub fn bytes(&self) -> usize {
        self.snapshot.layout.extents()[0].length() + size_of::<Column>() * self.decoded_length.unwrap_or(0)
    }

    /// The decoded texels, once there have been enough lookups to pay for them. Counts `lookups` more.
    pub fn decoded(&self, lookups: usize) -> Option<&[Column]> {
        const TEXELS_FOR_A_LOOKUP: usize = 32;
        if let Some(decoded) = self.decoded.get() {
            return Some(decoded);
        }
        let length = self.decoded_length?;
        let demand = self.demand.fetch_add(lookups, Ordering::Relaxed) + lookups;
        (demand >= length / TEXELS_FOR_A_LOOKUP)
            .then(|| self.decoded.get_or_init(|| self.decode(length)).as_slice())
    }

    fn decode(&self, length: usize) -> Vec<Column> {
        let layout = &self.snapshot.layout;
        let mut texels = Vec::<Column>::with_capacity(length);
        for (level, Level { axes, .. }) in self.levels[..layout.levels()].iter().enumerate() {
            let [columns, rows, slices] = [0, 1, 2].map(|index| {
                let reach = reach(axes[index], index < self.key.image.dimensions.axes());
                reach.map(|at| self.share(level as u8, index, at)).collect::<Vec<_>>()
            });
            for (face, z) in (0..layout.faces()).flat_map(|face| slices.iter().map(move |&z| (face, z))) {
                let (start, first) = (layout.start(level, face), texels.len());
                for &y in &rows {
                    texels.extend(columns.iter().map(|&x| match (x, y, z) {
                        (Some(x), Some(y), Some(z)) => [self.snapshot.texel(start, [x, y, z]); 2],
                        _ => [self.key.border; 2],
                    }));
                }
                for above in first..texels.len() - columns.len() {
                    texels[above][1] = texels[above + columns.len()][0];
                }
            }
        }
        texels
    }
}

fn reach(axis: Axis, present: bool) -> std::ops::Range<i32> {
    if present { axis.reach() } else { 0..1 }
}

impl Level {
    fn new(key: &Key, layout: &TextureLayout, level: usize) -> Self {
        let size = layout.size(level.min(layout.levels() - 1));
        let axes = [0, 1, 2].map(|axis| match axis < key.image.dimensions.axes() {
            true => Axis { mode: key.modes[axis], size: size[axis], stored_border: layout.has_border(axis) },
            false => Axis::ABSENT,
        });
        Self {
            axes,
            scales: if key.image.format.is_linear() { [1.0; 3] } else { size.map(f64::from) },
            placement: Placement::default(),
        }
    }

    /// Places the level at `start`, and says where it ends.
    fn place(&mut self, start: usize, axes: usize, faces: usize) -> usize {
        let reaches = [0, 1, 2].map(|axis| reach(self.axes[axis], axis < axes));
        let [columns, rows, slices] = reaches.each_ref().map(ExactSizeIterator::len);
        let stride = |axis: usize, texels: usize| if axis < axes { texels as u32 } else { 0 };
        self.placement = Placement {
            start: start as u32,
            aprons: reaches.map(|reach| -reach.start),
            masks: self.axes.map(|axis| axis.period().map_or(!0, |period| period - 1)),
            strides: [stride(1, columns), stride(2, columns * rows), (columns * rows * slices) as u32],
        };
        start + columns * rows * slices * faces
    }
}
