//! Clears.
//!
//! Measured (Clear, Surface_clip): they obey the surface clip but no write mask, and force the pad bits.

use super::zeta::ZetaPacking;
use crate::memory::{Canvas, PixelPacking};
use crate::state::{Area, Clear, Surface};

/// A word, and the bits of it to write.
#[derive(Clone, Copy, Debug)]
struct Fill {
    word: u32,
    mask: u32,
}

/// A clear, ready for a surface.
#[derive(Clone, Debug)]
pub struct Clearing {
    pub area: Area,
    colour: Fill,
    zeta: Fill,
}

impl Clearing {
    pub fn new(clear: &Clear, surface: &Surface) -> Self {
        let (colour, zeta) =
            (PixelPacking::new(surface.colour_format), ZetaPacking::new(surface.zeta_format));
        let only_if = |wanted: bool, mask: u32| if wanted { mask } else { 0 };
        Self {
            area: clear.bounds.area().intersection(&surface.clip()),
            colour: Fill { word: colour.padded(clear.colour_value), mask: colour.write_mask(clear.channels) },
            zeta: Fill {
                word: clear.zeta_value,
                mask: only_if(clear.depth, zeta.depth_mask) | only_if(clear.stencil, zeta.stencil_mask),
            },
        }
    }

    pub fn writes_zeta(&self) -> bool {
        self.zeta.mask != 0
    }

    pub fn run(&self, canvas: &mut Canvas<'_>) {
        let Area { x, y } = self.area.intersection(&canvas.area);
        if x.is_empty() {
            return;
        }
        let (across, down) = canvas.target.surface.anti_aliasing.grid();
        let columns = x.start as u32 * across..x.end as u32 * across;
        // Where the two surfaces overlap, colour wins.
        for row in y.start as u32 * down..y.end as u32 * down {
            if self.zeta.mask != 0 {
                canvas.zeta().fill(columns.clone(), row, self.zeta.word, self.zeta.mask);
            }
            if self.colour.mask != 0 {
                canvas.colour().fill(columns.clone(), row, self.colour.word, self.colour.mask);
            }
        }
    }
}
