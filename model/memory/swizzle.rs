//! The swizzled (Morton) order of textures and render targets.

/// Where each texel of a power-of-two image lies.
///
/// Documented (xemu) and measured (Texture_format, Volume_texture): the index's bits are dealt out from the
/// bottom to x, y and z in turn, skipping an axis that has run out.
#[derive(Clone, Debug)]
pub struct Swizzle {
    /// Each coordinate's share of the index.
    shares: [Vec<u32>; 3],
}

impl Swizzle {
    pub fn new(log_size: [u8; 3]) -> Self {
        let mut masks = [0u32; 3];
        let mut next = 1u32;
        for bit in 0..log_size.into_iter().max().unwrap_or(0) {
            for axis in (0..3).filter(|&axis| bit < log_size[axis]) {
                masks[axis] |= next;
                next <<= 1;
            }
        }
        let shares = [0, 1, 2].map(|axis| {
            // Subtracting the mask adds one with the carry running through the other axes' bits.
            let step = |share: &u32| Some(share.wrapping_sub(masks[axis]) & masks[axis]);
            std::iter::successors(Some(0), step).take(1 << log_size[axis]).collect()
        });
        Self { shares }
    }

    /// A coordinate's bits of the index. It wraps around the image.
    #[inline]
    pub fn share(&self, axis: usize, at: u32) -> u32 {
        self.shares[axis][at as usize & (self.shares[axis].len() - 1)]
    }

    /// The index of a texel.
    #[inline]
    pub fn index(&self, [x, y, z]: [u32; 3]) -> u32 {
        self.share(0, x) | self.share(1, y) | self.share(2, z)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_axis_that_runs_out_of_bits_is_skipped() {
        // 8x4x2: x2 y1 x1 z0 y0 x0.
        let swizzle = Swizzle::new([3, 2, 1]);
        let units = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [2, 0, 0], [0, 2, 0], [4, 0, 0]];
        assert_eq!(units.map(|at| swizzle.index(at)), [1, 2, 4, 8, 16, 32]);
    }
}
