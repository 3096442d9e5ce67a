//! The socket for shaders that are interpreted, not lowered to texture stages and combiners.

use std::fmt::Debug;

use super::SAMPLERS;

/// A shader that runs in place of the texture address units.
///
/// Its colour enters the combiners as `t0`, so fog and everything after it stay on the one path.
pub trait PixelProgram: Debug + Send + Sync {
    /// Whether the program ever samples this stage.
    fn samples(&self, stage: usize) -> bool;

    /// Whether the stage's position depends on an earlier sample. It matters only to the clock model.
    fn is_dependent(&self, stage: usize) -> bool;

    /// How many arithmetic slots the program fills. It matters only to the clock model.
    fn arithmetic_slots(&self) -> u32;

    /// Whether the program sets [`ProgramPixel::depth`].
    fn replaces_depth(&self) -> bool;

    /// The program as assembly, with a `def` for every constant that it reads.
    fn assembly(&self) -> String;

    /// Shades a batch of pixels.
    fn shade(&self, pixels: &mut [ProgramPixel], host: &mut dyn ProgramHost);
}

/// One pixel's way into and out of a [`PixelProgram`]. Colours are R, G, B, A, and 1.0 is full.
#[derive(Clone, Copy, Debug, Default)]
pub struct ProgramPixel {
    /// In: `v0` and `v1`.
    pub colours: [[f64; 4]; 2],
    /// In: s, t, r and q of each coordinate set.
    pub coordinates: [[f64; 4]; SAMPLERS],
    /// In: the fog colour, with the fog factor as alpha. Only xps.1.1 reads it.
    pub fog: [f64; 4],
    /// Out: the colour.
    pub result: [f64; 4],
    /// Out: a new depth, where 0..1 spans the depth range.
    pub depth: f64,
    /// Out: whether the pixel is dropped.
    pub killed: bool,
}

/// A rival for the `r200` profile's registers: fixed point over [-8, 8).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RegisterFormat {
    /// The bits below the binary point.
    pub fraction_bits: u8,
    /// Whether a result is rounded down, and not to nearest.
    pub truncates: bool,
}

impl RegisterFormat {
    /// What a register keeps of `value`.
    pub fn store(self, value: f64) -> f64 {
        let (one, half) = (f64::from(self.fraction_bits).exp2(), if self.truncates { 0.0 } else { 0.5 });
        (value * one + half).floor().clamp(-8.0 * one, 8.0 * one - 1.0) / one
    }
}

/// What the pipeline does for a [`PixelProgram`].
pub trait ProgramHost {
    /// Samples a stage for every pixel of the batch, at a direction if its texture is a cube map.
    ///
    /// The texels come back in the chip's channel order and in steps: 0..255, or -128..127 for a channel that
    /// is flagged as signed. A stage without a texture gives (0, 0, 0, 255).
    fn sample(&mut self, stage: usize, positions: &[[f64; 3]], texels: &mut [[f64; 4]]);

    /// Shows the probe what the instruction on source line `line` left in its destination.
    fn tap(&mut self, pixel: usize, line: u32, value: [f64; 4]);

    /// The format that a switch has put in place of the `r200` profile's own.
    fn register_format(&self) -> Option<RegisterFormat>;
}
