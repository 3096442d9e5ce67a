//! Many pixels at a time, on the widest vector instructions that the processor has.

use std::ops::{Deref, DerefMut};

use fearless_simd::{Level, Simd, dispatch};
use fearless_simd_macros::simd;

/// Lanes in a block of 8x2 pixels: the top row, then the bottom row.
pub const BLOCK_LANES: usize = 16;
/// Blocks in a full batch. Fewer cost more in calls, and more in cache.
pub const BLOCKS: usize = 32;
/// Lanes in a full batch.
pub const LANES: usize = BLOCKS * BLOCK_LANES;

/// One value for each pixel of a batch.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Lanes<T>([T; LANES]);

impl<T: Copy + Default> Default for Lanes<T> {
    fn default() -> Self {
        Self([T::default(); LANES])
    }
}

impl<T> Deref for Lanes<T> {
    type Target = [T; LANES];

    #[inline(always)]
    fn deref(&self) -> &[T; LANES] {
        &self.0
    }
}

impl<T> DerefMut for Lanes<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T; LANES] {
        &mut self.0
    }
}

/// The vector instructions that loops over lanes may use. Every choice gives the same bits.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet(Level);

impl InstructionSet {
    /// The widest that this processor has.
    pub fn best() -> Self {
        Self(Level::new())
    }

    /// All that this processor has.
    #[cfg(test)]
    pub fn available() -> Vec<Self> {
        let best = Level::new();
        let mut levels = vec![Level::baseline(), best];
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        levels.extend(
            [best.as_sse4_2().map(Level::Sse4_2), best.as_avx2().map(Level::Avx2)].into_iter().flatten(),
        );
        levels.into_iter().map(Self).collect()
    }

    /// The proof that hand-written AVX2 may run.
    #[cfg(target_arch = "x86_64")]
    pub fn avx2(self) -> Option<fearless_simd::Avx2> {
        self.0.as_avx2()
    }

    /// Runs `body`, which must be `#[inline(always)]`, compiled for these instructions.
    ///
    /// What it writes comes in as `out`, not through a capture, so that the compiler knows nothing else
    /// aliases it.
    #[inline(always)]
    pub fn run<O: ?Sized, R>(self, out: &mut O, mut body: impl FnMut(&mut O) -> R) -> R {
        // By reference: moving a closure that was only just built stalls on its stores.
        #[simd]
        fn enabled<S: Simd, O: ?Sized, R>(_: S, out: &mut O, body: &mut impl FnMut(&mut O) -> R) -> R {
            body(out)
        }
        dispatch!(self.0, simd => enabled(simd, out, &mut body))
    }
}
