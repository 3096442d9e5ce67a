//! State that is set but not modelled, or that the chip would refuse.

use std::fmt;

use crate::state::{ColourSpace, Method, Rejection, State};

/// A reason to doubt that a picture is the one that the chip would draw.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Warning(pub(super) Cause);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub(super) enum Cause {
    #[error("dither is on, but nobody has measured its pattern: drawn without it")]
    Dither,
    #[error("signed colour-space conversion is not modelled: converted as unsigned")]
    SignedColourSpace,
    #[error("pixel counting is on, but reports are not modelled")]
    PixelCount,
    #[error("BEGIN_END is ignored, as there is no vertex unit: send screen-space vertices in a draw")]
    BeginEnd,
    #[error("there is no method at {0:#x}: offsets are multiples of 4 below 0x2000")]
    NoSuchMethod(u32),
    #[error("method {0} was given an illegal value, and keeps its old one")]
    IllegalWord(Method),
    #[error("the chip would refuse this draw: {0}")]
    Rejected(Rejection),
}

impl Cause {
    /// What is amiss with a draw's state.
    pub fn of_draw(state: &State, rejections: Vec<Rejection>) -> impl Iterator<Item = Self> + use<> {
        let unmodelled = [
            state.store.dither.then_some(Self::Dither),
            (state.shader.colour_space == ColourSpace::SignedYCbCr).then_some(Self::SignedColourSpace),
            state.store.counts_pixels.then_some(Self::PixelCount),
        ];
        unmodelled.into_iter().flatten().chain(rejections.into_iter().map(Self::Rejected))
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Warnings that wait to be taken, each once.
#[derive(Debug, Default)]
pub(super) struct Warnings(Vec<Warning>);

impl Warnings {
    /// More would tell nobody anything, and memory must not grow with a capture's length.
    const MOST: usize = 64;

    pub fn raise(&mut self, cause: Cause) {
        if self.0.len() < Self::MOST && !self.0.contains(&Warning(cause)) {
            self.0.push(Warning(cause));
        }
    }

    pub fn take(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.0)
    }
}
