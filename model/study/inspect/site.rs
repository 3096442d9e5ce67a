//! From bytes of memory to the samples of a render target that lie there.

use super::Stored;
use crate::fixed::Channel;
use crate::memory::{MEMORY_SIZE, PixelPacking, Target};
use crate::state::{ColourFormat, Surface, SurfaceOrder};

/// The bits of a surface clip's origin and of its size, and of a swizzled surface's coordinates.
const COORDINATE_BITS: u8 = 12;

/// The bytes of one pixel of a picture.
#[derive(Clone, Copy, Debug)]
pub struct Bytes {
    pub address: u32,
    pub count: u32,
}

impl Bytes {
    /// Whether any of them is among the `length` bytes from `start`.
    pub fn overlap(self, start: u32, length: u64) -> bool {
        let (first, start) = (u64::from(self.address), u64::from(start));
        length > 0 && first < start + length && start < first + u64::from(self.count)
    }
}

/// One stored sample of a render target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    pub pixel: [i32; 2],
    pub sample: usize,
    /// Whether the picture shows its depth and stencil, not its colour.
    pub of_zeta: bool,
}

impl Site {
    /// The samples that `bytes` show. There are several if the picture's pixels are wider than the target's.
    pub fn all_in(bytes: Bytes, surface: &Surface) -> Vec<Self> {
        let mut sites = Vec::new();
        for of_zeta in [false, true] {
            let each_byte = (0..bytes.count).map(|byte| bytes.address.wrapping_add(byte));
            sites.extend(each_byte.filter_map(|address| Self::at(address, surface, of_zeta)));
        }
        sites.dedup();
        // Where the two surfaces coincide, one history tells of both.
        let of_colour = sites.clone();
        sites.retain(|site| !site.of_zeta || !of_colour.contains(&Self { of_zeta: false, ..*site }));
        sites
    }

    fn at(address: u32, surface: &Surface, of_zeta: bool) -> Option<Self> {
        let (base, pitch, size) = match of_zeta {
            false => (surface.colour_address, surface.colour_pitch, surface.colour_format.bytes()),
            true => (surface.zeta_address, surface.zeta_pitch, surface.zeta_format.bytes()),
        };
        let offset = address.wrapping_sub(base) % MEMORY_SIZE;
        let [x, y] = match surface.order {
            SurfaceOrder::Swizzled => unswizzled(offset / size, surface.log_size)?,
            SurfaceOrder::Pitch => [offset.checked_rem(pitch.into())? / size, offset / u32::from(pitch)],
        };
        let (across, down) = surface.anti_aliasing.grid();
        let (pixel, sample) = ([x / across, y / down], y % down * across + x % across);
        // No clip reaches beyond the largest origin plus the largest size.
        let reachable = pixel.iter().all(|&coordinate| coordinate < 2 << COORDINATE_BITS);
        reachable.then(|| Self { pixel: pixel.map(|it| it as i32), sample: sample as usize, of_zeta })
    }

    /// The sample's bytes in the colour surface, and in the zeta surface.
    pub fn bytes(self, surface: &Surface) -> [Bytes; 2] {
        let ((across, down), sample) = (surface.anti_aliasing.grid(), self.sample as u32);
        let (x, y) =
            (self.pixel[0] as u32 * across + sample % across, self.pixel[1] as u32 * down + sample / across);
        let target = Target::new(*surface);
        [
            Bytes { address: target.colour.address(x, y), count: surface.colour_format.bytes() },
            Bytes { address: target.zeta.address(x, y), count: surface.zeta_format.bytes() },
        ]
    }
}

/// Deals an index's bits back to x and y. `None` means that it lies beyond the image.
fn unswizzled(mut index: u32, log_size: [u8; 2]) -> Option<[u32; 2]> {
    let mut position = [0; 2];
    for bit in 0..COORDINATE_BITS {
        for axis in (0..2).filter(|&axis| bit < log_size[axis]) {
            position[axis] |= (index & 1) << bit;
            index >>= 1;
        }
    }
    (index == 0).then_some(position)
}

impl Stored {
    /// A word of a colour surface.
    pub(super) fn new(word: u32, format: ColourFormat) -> Self {
        let packing = PixelPacking::new(format);
        let bytes = packing.unpack(word);
        let widened = |channel: Channel| {
            bytes[channel] | bytes[channel].unbounded_shr(packing.blended_bits(channel).count_ones())
        };
        Self { word, width: 8 * format.bytes() as u8, rgba: Channel::ALL.map(widened) }
    }
}
