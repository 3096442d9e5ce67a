//! Render targets, clips and clears.

use std::ops::Range;

use super::layout::{Bus, Layout, coded};
use super::method::*;
use crate::fixed::Channels;

coded! {
    /// How a colour surface stores a pixel. `Z` and `O` are pad bits, written as zeroes or ones.
    pub enum ColourFormat {
        Z1R5G5B5 = 1,
        O1R5G5B5 = 2,
        R5G6B5 = 3,
        Z8R8G8B8 = 4,
        O8R8G8B8 = 5,
        Z1A7R8G8B8 = 6,
        O1A7R8G8B8 = 7,
        #[default]
        A8R8G8B8 = 8,
        B8 = 9,
        G8B8 = 10,
    }
}

impl ColourFormat {
    /// Bytes per pixel.
    pub const fn bytes(self) -> u32 {
        match self {
            Self::B8 => 1,
            Self::Z1R5G5B5 | Self::O1R5G5B5 | Self::R5G6B5 | Self::G8B8 => 2,
            _ => 4,
        }
    }
}

coded! {
    /// How the depth and stencil ("zeta") surface stores a pixel.
    pub enum ZetaFormat {
        Z16 = 1,
        #[default]
        Z24S8 = 2,
    }
}

impl ZetaFormat {
    /// Bytes per pixel.
    pub const fn bytes(self) -> u32 {
        match self {
            Self::Z16 => 2,
            Self::Z24S8 => 4,
        }
    }
}

coded! {
    /// The order of a surface's pixels in memory.
    pub enum SurfaceOrder {
        #[default]
        Pitch = 1,
        Swizzled = 2,
    }
}

coded! {
    /// How many samples a pixel stores. They are the pixels of an enlarged image.
    pub enum AntiAliasing {
        #[default]
        Center1 = 0,
        CenterCorner2 = 1,
        SquareOffset4 = 2,
    }
}

impl AntiAliasing {
    /// Samples across and down.
    pub const fn grid(self) -> (u32, u32) {
        match self {
            Self::Center1 => (1, 1),
            Self::CenterCorner2 => (2, 1),
            Self::SquareOffset4 => (2, 2),
        }
    }

    /// Samples in all.
    pub const fn samples(self) -> usize {
        let (across, down) = self.grid();
        (across * down) as usize
    }
}

/// Where a draw's pixels go. All of it stays the same while a frame is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Surface {
    pub colour_format: ColourFormat,
    pub zeta_format: ZetaFormat,
    pub order: SurfaceOrder,
    pub anti_aliasing: AntiAliasing,
    /// log2 of the width and height, which only a swizzled surface has.
    pub log_size: [u8; 2],
    pub colour_address: u32,
    pub zeta_address: u32,
    pub colour_pitch: u16,
    pub zeta_pitch: u16,
    /// The surface clip's left and top.
    pub clip_origin: [u16; 2],
    /// The surface clip's width and height.
    pub clip_size: [u16; 2],
}

impl Surface {
    /// The surface clip.
    pub fn clip(&self) -> Area {
        let [x, y] = [0, 1].map(|axis| {
            let start = i32::from(self.clip_origin[axis]);
            start..start + i32::from(self.clip_size[axis])
        });
        Area { x, y }
    }
}

impl Layout for Surface {
    fn layout(&mut self, bus: &mut Bus<'_>) {
        for (axis, method) in [SURFACE_CLIP_HORIZONTAL, SURFACE_CLIP_VERTICAL].into_iter().enumerate() {
            bus.word(method).bits(11, 0, &mut self.clip_origin[axis]).bits(27, 16, &mut self.clip_size[axis]);
        }
        bus.word(SURFACE_FORMAT)
            .bits(3, 0, &mut self.colour_format)
            .bits(7, 4, &mut self.zeta_format)
            .bits(11, 8, &mut self.order)
            .bits(15, 12, &mut self.anti_aliasing)
            .bits(23, 16, &mut self.log_size[0])
            .bits(31, 24, &mut self.log_size[1]);
        bus.word(SURFACE_PITCH).bits(15, 0, &mut self.colour_pitch).bits(31, 16, &mut self.zeta_pitch);
        bus.whole(SURFACE_COLOR_OFFSET, &mut self.colour_address);
        bus.whole(SURFACE_ZETA_OFFSET, &mut self.zeta_address);
    }
}

/// A rectangle of pixels.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub x: Range<i32>,
    pub y: Range<i32>,
}

impl Area {
    /// The pixels that lie in both.
    pub fn intersection(&self, other: &Self) -> Self {
        let common = |a: &Range<i32>, b: &Range<i32>| a.start.max(b.start)..a.end.min(b.end);
        Self { x: common(&self.x, &other.x), y: common(&self.y, &other.y) }
    }

    pub fn is_empty(&self) -> bool {
        self.x.is_empty() || self.y.is_empty()
    }

    pub fn contains(&self, x: i32, y: i32) -> bool {
        self.x.contains(&x) && self.y.contains(&y)
    }

    /// How many pixels it holds.
    pub fn pixels(&self) -> usize {
        self.x.len() * self.y.len()
    }
}

/// A rectangle as the chip holds it: the least and greatest x and y, inclusive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub min: [u16; 2],
    pub max: [u16; 2],
}

impl Bounds {
    /// Every pixel that the chip can address.
    pub const EVERYTHING: Self = Self { min: [0; 2], max: [0xfff; 2] };

    pub fn area(&self) -> Area {
        let [x, y] = [0, 1].map(|axis| i32::from(self.min[axis])..i32::from(self.max[axis]) + 1);
        Area { x, y }
    }

    fn layout(&mut self, bus: &mut Bus<'_>, methods: [Method; 2]) {
        for (axis, method) in methods.into_iter().enumerate() {
            bus.word(method).bits(11, 0, &mut self.min[axis]).bits(27, 16, &mut self.max[axis]);
        }
    }
}

/// The window clip: eight rectangles that draws stay inside, or outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WindowClip {
    /// Whether pixels inside any rectangle are dropped, not kept.
    pub excludes: bool,
    pub rectangles: [Bounds; Self::SLOTS],
}

impl WindowClip {
    pub const SLOTS: usize = 8;
}

impl Default for WindowClip {
    fn default() -> Self {
        Self { excludes: false, rectangles: [Bounds::EVERYTHING; Self::SLOTS] }
    }
}

impl Layout for WindowClip {
    fn layout(&mut self, bus: &mut Bus<'_>) {
        bus.whole(WINDOW_CLIP_TYPE, &mut self.excludes);
        for (slot, rectangle) in self.rectangles.iter_mut().enumerate() {
            rectangle.layout(bus, [WINDOW_CLIP_HORIZONTAL.nth(slot), WINDOW_CLIP_VERTICAL.nth(slot)]);
        }
    }
}

/// A clear, which a write to `CLEAR_SURFACE` performs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Clear {
    pub bounds: Bounds,
    pub channels: Channels,
    pub depth: bool,
    pub stencil: bool,
    /// A raw pixel in the colour format.
    pub colour_value: u32,
    /// A raw pixel in the zeta format.
    pub zeta_value: u32,
}

impl Layout for Clear {
    fn layout(&mut self, bus: &mut Bus<'_>) {
        self.bounds.layout(bus, [CLEAR_RECT_HORIZONTAL, CLEAR_RECT_VERTICAL]);
        bus.whole(COLOR_CLEAR_VALUE, &mut self.colour_value);
        bus.whole(ZSTENCIL_CLEAR_VALUE, &mut self.zeta_value);
        bus.word(CLEAR_SURFACE)
            .bit(0, &mut self.depth)
            .bit(1, &mut self.stencil)
            .channels([4, 5, 6, 7], &mut self.channels);
    }
}
