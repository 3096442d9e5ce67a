//! The colour and depth buffers, and their first clear.

use super::super::d3d::{Colour, DepthFormat, Dword, TargetFormat};
use super::super::document::Target;
use super::super::passes::Passes;
use super::upload::{Heap, ROW_ALIGNMENT};
use crate::fixed::Channels;
use crate::memory::{SurfaceView, ViewFormat};
use crate::state::{Bounds, Clear, ColourFormat, Command, Registers, Surface, ZetaFormat};

impl DepthFormat {
    /// The code that stands for a depth of 1.
    pub(super) fn far(self) -> f32 {
        match self {
            Self::D24S8 => 16_777_215.0,
            Self::D16 => 65_535.0,
        }
    }
}

pub(super) struct Buffers {
    pub surface: Surface,
    target: Target,
    has_depth: bool,
}

impl Buffers {
    pub fn allocate(passes: &Passes, heap: &mut Heap) -> Result<Self, String> {
        let (target, has_depth) = (passes.target, passes.needs_depth_buffer());
        let colour_format = match target.format {
            TargetFormat::A8R8G8B8 => ColourFormat::A8R8G8B8,
            TargetFormat::X8R8G8B8 => ColourFormat::O8R8G8B8,
            TargetFormat::R5G6B5 => ColourFormat::R5G6B5,
        };
        let zeta_format = if target.depth == DepthFormat::D16 { ZetaFormat::Z16 } else { ZetaFormat::Z24S8 };
        let [width, height] = target.size;
        let [colour_pitch, zeta_pitch] = [colour_format.bytes(), zeta_format.bytes()]
            .map(|bytes| (bytes * width).next_multiple_of(ROW_ALIGNMENT));
        let surface = Surface {
            colour_format,
            zeta_format,
            colour_address: heap.allocate((colour_pitch * height).into())?,
            zeta_address: heap.allocate(if has_depth { (zeta_pitch * height).into() } else { 0 })?,
            colour_pitch: colour_pitch as u16,
            zeta_pitch: zeta_pitch as u16,
            clip_size: [width as u16, height as u16],
            ..Surface::default()
        };
        Ok(Self { surface, target, has_depth })
    }

    pub fn view(&self) -> SurfaceView {
        let is_narrow = self.target.format == TargetFormat::R5G6B5;
        let format = if is_narrow { ViewFormat::R5G6B5 } else { ViewFormat::A8R8G8B8 };
        let [width, height] = self.surface.clip_size;
        SurfaceView::new(self.surface.colour_address, self.surface.colour_pitch.into(), width, height, format)
    }

    /// The commands that set the buffers up and clear them.
    pub fn prepare(&self, registers: &mut Registers) -> Vec<Command> {
        let Target { format, depth, clear, clear_z, clear_stencil, .. } = self.target;
        // Memory starts as zero, which is black unless the target has pad bits to set.
        let colour = clear.or((format == TargetFormat::X8R8G8B8).then_some(Colour::ZERO));
        let z = (clear_z * depth.far()) as u32;
        let clear = Clear {
            bounds: Bounds { min: [0; 2], max: self.surface.clip_size.map(|side| side - 1) },
            channels: if colour.is_some() { Channels::all() } else { Channels::empty() },
            depth: self.has_depth,
            stencil: self.has_depth && depth == DepthFormat::D24S8,
            colour_value: colour.map_or(0, |colour| pixel(colour, format)),
            zeta_value: if depth == DepthFormat::D24S8 { z << 8 | u32::from(clear_stencil) } else { z },
        };
        let mut commands = registers.set(&self.surface);
        if colour.is_some() || self.has_depth {
            commands.extend(registers.clear(&clear));
        }
        commands
    }
}

fn pixel(colour: Colour, format: TargetFormat) -> u32 {
    let [r, g, b, _] = colour.0.map(u32::from);
    if format == TargetFormat::R5G6B5 { (r >> 3) << 11 | (g >> 2) << 5 | b >> 3 } else { colour.dword() }
}
