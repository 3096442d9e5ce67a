//! How colour and depth surfaces fall into memory lines, and the ports that read and write those lines.

use std::ops::Range;

use super::memory::{Client, LINE_BYTES, LINES_PER_PAGE, Memory, Request};
use super::token::{Pool, Token};
use super::unit::Stall;
use crate::state::{self, SurfaceOrder};

/// A line holds this many bytes from each of two rows.
const LINE_ROW_BYTES: u32 = LINE_BYTES / 2;
/// A page is a square of lines: 256 bytes by 16 rows.
const PAGE_SIDE: u32 = LINES_PER_PAGE.isqrt();
/// The chip addresses 4096 columns.
const MAX_LOG_WIDTH: u8 = 12;

/// A render target. Assumed: every one is tiled, as drivers arranged, so that a page is a rectangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Surface {
    first_page: u32,
    pages_per_row: u32,
    pixel_bytes: u32,
}

impl Surface {
    pub fn new(address: u32, pitch: u32, pixel_bytes: u32) -> Self {
        Self {
            first_page: address / LINE_BYTES / LINES_PER_PAGE,
            pages_per_row: pitch.div_ceil(LINE_ROW_BYTES * PAGE_SIDE).max(1),
            pixel_bytes,
        }
    }

    pub fn colour(surface: &state::Surface) -> Self {
        Self::of(surface, surface.colour_address, surface.colour_pitch, surface.colour_format.bytes())
    }

    pub fn zeta(surface: &state::Surface) -> Self {
        Self::of(surface, surface.zeta_address, surface.zeta_pitch, surface.zeta_format.bytes())
    }

    /// A pixel's samples are taken to lie together, as if it were one wide pixel.
    fn of(surface: &state::Surface, address: u32, pitch: u16, sample_bytes: u32) -> Self {
        let pitch = match surface.order {
            SurfaceOrder::Pitch => pitch.into(),
            SurfaceOrder::Swizzled => sample_bytes << surface.log_size[0].min(MAX_LOG_WIDTH),
        };
        let (across, down) = surface.anti_aliasing.grid();
        Self::new(address, pitch * down, sample_bytes * across * down)
    }

    fn column(self, x: u32) -> u32 {
        x * self.pixel_bytes / LINE_ROW_BYTES
    }

    fn line(self, column: u32, row: u32) -> u32 {
        let page = self.first_page + row / PAGE_SIDE * self.pages_per_row + column / PAGE_SIDE;
        page * LINES_PER_PAGE + row % PAGE_SIDE * PAGE_SIDE + column % PAGE_SIDE
    }

    fn line_at(self, x: u32, y: u32) -> u32 {
        self.line(self.column(x), y / 2)
    }

    /// The lines that a rectangle of pixels touches, a page at a time.
    pub fn lines(self, x: Range<u32>, y: Range<u32>) -> impl Iterator<Item = u32> {
        let columns = if x.is_empty() { 0..0 } else { self.column(x.start)..self.column(x.end - 1) + 1 };
        let rows = if y.is_empty() { 0..0 } else { y.start / 2..y.end.div_ceil(2) };
        (columns.start / PAGE_SIDE..columns.end.div_ceil(PAGE_SIDE)).flat_map(move |page| {
            let strip = columns.start.max(page * PAGE_SIDE)..columns.end.min((page + 1) * PAGE_SIDE);
            rows.clone().flat_map(move |row| strip.clone().map(move |column| self.line(column, row)))
        })
    }
}

/// A unit's way to one surface. Quads that follow each other in a line share its read and its write.
#[derive(Debug)]
pub(super) struct Port {
    client: Client,
    surface: Option<Surface>,
    fetched: Option<u32>,
    dirty: Option<u32>,
}

impl Port {
    /// A port with no surface accepts everything and moves nothing.
    pub fn new(client: Client, surface: Option<Surface>) -> Self {
        Self { client, surface, fetched: None, dirty: None }
    }

    pub fn is_connected(&self) -> bool {
        self.surface.is_some()
    }

    /// Starts to read what lies under a quad. After a stall, it can be asked again.
    pub fn fetch(&mut self, token: Token, quads: &mut Pool, memory: &mut Memory) -> Result<(), Stall> {
        let Some(surface) = self.surface else { return Ok(()) };
        let quad = &mut quads[token];
        let line = surface.line_at(quad.x, quad.y);
        if self.fetched != Some(line) {
            memory.request(Request { line, client: self.client, reader: Some(token) })?;
            quad.reads.queue();
            self.fetched = Some(line);
        }
        Ok(())
    }

    /// Takes a quad's result, first writing out the line before if the quad starts another.
    pub fn store(&mut self, x: u32, y: u32, memory: &mut Memory) -> Result<(), Stall> {
        let Some(surface) = self.surface else { return Ok(()) };
        let line = surface.line_at(x, y);
        if self.dirty != Some(line) {
            self.flush(memory)?;
            self.dirty = Some(line);
        }
        Ok(())
    }

    pub fn flush(&mut self, memory: &mut Memory) -> Result<(), Stall> {
        if let Some(line) = self.dirty {
            memory.request(Request { line, client: self.client, reader: None })?;
            self.dirty = None;
        }
        Ok(())
    }
}
