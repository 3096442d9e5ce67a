//! The texture filter: eight-bit weights, and a rounding after every lerp.

use super::source::Column;
use crate::fixed::{Argb, Channel, Channels, InstructionSet, Lanes, Unsigned, low_word};
use crate::pipeline::numbers::{Numbers, Silicon, Texel};
use crate::pipeline::probe::Value;
use crate::state::Texture;

/// Positions reach the filter in 256ths of a texel.
pub const SUBTEXELS: f64 = 256.0;

/// What the filter takes a texel's four bytes to be. Measured (Bump_map, Bump_env_lum).
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    /// The channels that are two's complement.
    pub signed: Channels,
    /// Whether A and R make one 16-bit field, and G and B another. Then A and G carry the signs.
    pub wide: bool,
    /// Flipping these turns two's complement into an offset code, which filters as unsigned numbers do.
    sign_bits: u32,
}

impl Reading {
    pub fn of(texture: &Texture) -> Self {
        let wide = texture.image.format.texel().is_wide();
        let signed = if wide { texture.signed & (Channels::A | Channels::G) } else { texture.signed };
        Self { signed, wide, sign_bits: signed.spread(0x80).0 }
    }

    /// The same, with `wide` known to the compiler.
    #[inline(always)]
    pub fn fixed<const WIDE: bool>(self) -> Self {
        Self { wide: WIDE, ..self }
    }

    /// R, G, B and A in steps.
    #[inline(always)]
    pub fn steps(self, texel: impl Texel) -> [f64; 4] {
        let steps = |channel| texel.steps(channel, self.signed.has(channel));
        [steps(Channel::R), steps(Channel::G), steps(Channel::B), steps(Channel::A)]
    }
}

/// A volume's eight texels: two slices of two rows of two.
pub type Slices = [[[Argb; 2]; 2]; 2];

/// Filters a volume's eight texels by the weights for s, t and r.
pub trait VolumeFilter<D: Filter>: Fn(Slices, [D::Weight; 3], Reading) -> D::Texel {}
impl<D: Filter, F: Fn(Slices, [D::Weight; 3], Reading) -> D::Texel> VolumeFilter<D> for F {}

/// A bilinear lookup for each lane, among decoded texels.
pub struct Decoded<'a, Weight> {
    pub columns: &'a [Column],
    /// Each lane's left column.
    pub indices: &'a [u32],
    /// For s and t.
    pub weights: [&'a Lanes<Weight>; 2],
}

/// The filter's arithmetic.
pub trait Filter: Numbers {
    /// The second of two texels' share.
    type Weight: Copy + Default + Into<Value>;

    /// The texel that holds a position given in [`SUBTEXELS`]; or if it `blends`, the first of the two around it,
    /// and the weight of the second.
    fn locate(self, position: f64, blends: bool) -> (i32, Self::Weight);
    /// The weight for the fraction of a level of detail.
    fn mip_weight(self, fraction: f64) -> Self::Weight;
    fn lerp(self, a: Self::Texel, b: Self::Texel, weight: Self::Weight, reading: Reading) -> Self::Texel;
    /// The texel for a weighted mean of [`Reading::steps`].
    fn mean(self, steps: [f64; 4], reading: Reading) -> Self::Texel;

    /// Two rows of two texels. Measured (Texture_LOD_Bias): s comes first.
    /// With t first 100 pixels are wrong, with one sum 312.
    #[inline(always)]
    fn bilinear(
        self,
        rows: [[Self::Texel; 2]; 2],
        [s, t]: [Self::Weight; 2],
        reading: Reading,
    ) -> Self::Texel {
        let [[a, b], [c, d]] = rows;
        self.lerp(self.lerp(a, b, s, reading), self.lerp(c, d, s, reading), t, reading)
    }

    /// Does a whole batch's [`Filter::bilinear`] if these instructions have a quicker way, and says whether
    /// they do.
    fn filter_quickly(
        self,
        _: InstructionSet,
        _: Decoded<'_, Self::Weight>,
        _: Reading,
        _: &mut Lanes<Self::Texel>,
    ) -> bool {
        false
    }

    /// A filter of a volume's eight texels, if it is not the silicon's:
    /// each slice, then a lerp between the two.
    fn rival_volume(self) -> Option<impl VolumeFilter<Self>> {
        None::<fn(_, _, _) -> _>
    }

    /// How far from the silicon's a stage looks, in texels of level 0.
    fn rival_offset(self, _stage: usize) -> Option<[f64; 2]> {
        None
    }

    /// The convolution filter's weights, in sixteenths. Assumed: both kernels are the Gaussian.
    /// No frame uses either.
    fn kernel(self) -> [[u8; 3]; 3] {
        [[1, 2, 1], [2, 4, 2], [1, 2, 1]]
    }
}

/// `(a (256 - f) + b f + 128) >> 8`, on every field that `ones` marks the bottom of. Each needs 8 spare bits above it.
#[inline(always)]
fn lerp_fields(a: u32, b: u32, f: u32, ones: u32) -> u32 {
    (a << 8).wrapping_add(b.wrapping_sub(a).wrapping_mul(f)).wrapping_add(128 * ones) >> 8
}

/// Measured (Bump_map, Bump_env_lum, Texture_LOD_Bias).
impl Filter for Silicon {
    type Weight = Unsigned<8, 8>;

    /// The position is cut to 8 fraction bits. Rounding it gets 11,396 pixels wrong.
    #[inline(always)]
    fn locate(self, position: f64, blends: bool) -> (i32, Unsigned<8, 8>) {
        let fixed = low_word(position.floor());
        let from_centre = fixed.wrapping_sub(if blends { 128 } else { 0 });
        (from_centre >> 8, Unsigned::wrapping(if blends { from_centre } else { 0 }))
    }

    #[inline(always)]
    fn mip_weight(self, fraction: f64) -> Unsigned<8, 8> {
        Unsigned::truncating(fraction)
    }

    #[inline(always)]
    fn lerp(self, a: Argb, b: Argb, weight: Unsigned<8, 8>, reading: Reading) -> Argb {
        const ALTERNATE: u32 = 0x00ff_00ff;
        let (a, b, f) = (a.0 ^ reading.sign_bits, b.0 ^ reading.sign_bits, weight.raw() as u32);
        let mixed = if reading.wide {
            lerp_fields(a >> 16, b >> 16, f, 1) << 16 | lerp_fields(a & 0xffff, b & 0xffff, f, 1)
        } else {
            let pair = |a: u32, b: u32| lerp_fields(a & ALTERNATE, b & ALTERNATE, f, 0x0001_0001) & ALTERNATE;
            pair(a >> 8, b >> 8) << 8 | pair(a, b)
        };
        Argb(mixed ^ reading.sign_bits)
    }

    #[cfg(target_arch = "x86_64")]
    fn filter_quickly(
        self,
        instructions: InstructionSet,
        lookup: Decoded<'_, Self::Weight>,
        reading: Reading,
        out: &mut Lanes<Argb>,
    ) -> bool {
        let avx2 = instructions.avx2().filter(|_| !reading.wide);
        let filter = if reading.sign_bits == 0 {
            super::avx2::bilinear::<false>
        } else {
            super::avx2::bilinear::<true>
        };
        avx2.map(|avx2| filter(avx2, lookup, reading.sign_bits, out)).is_some()
    }

    /// Measured (Texture_anisotropy): one rounding, with halves going up.
    #[inline(always)]
    fn mean(self, [r, g, b, a]: [f64; 4], reading: Reading) -> Argb {
        let nearest = |steps: f64| low_word((steps + 0.5).floor());
        if reading.wide {
            Argb::from_hilo(nearest(256.0 * a + r) as u16, nearest(256.0 * g + b) as u16)
        } else {
            Argb::from_rgba([nearest(r) as u8, nearest(g) as u8, nearest(b) as u8, nearest(a) as u8])
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::state::{TexelFormat, TextureFormat};

    fn plain_lerp(a: i32, b: i32, f: i32) -> i32 {
        (a * (256 - f) + b * f + 128) >> 8
    }

    #[test]
    fn packed_bytes_lerp_as_each_would_alone_on_every_input() {
        let reading = Reading::of(&Texture { signed: Channels::G | Channels::B, ..Texture::default() });
        for (a, b) in (0..=255u8).flat_map(|a| (0..=255u8).map(move |b| (a, b))) {
            let [first, second] = [[a, b, a, b], [b, a, b, a]].map(Argb::from_rgba);
            for f in 0..256 {
                let unsigned = |a: u8, b: u8| plain_lerp(a.into(), b.into(), f) as u8;
                let signed = |a: u8, b: u8| plain_lerp((a as i8).into(), (b as i8).into(), f) as u8;
                let expected = Argb::from_rgba([unsigned(a, b), signed(b, a), signed(a, b), unsigned(b, a)]);
                assert_eq!(Silicon.lerp(first, second, Unsigned::wrapping(f), reading), expected);
            }
        }
    }

    #[test]
    fn wide_fields_carry_between_their_bytes() {
        let mut texture = Texture { signed: Channels::A, ..Texture::default() };
        texture.image.format = TextureFormat::swizzled(TexelFormat::R16B16).unwrap();
        let [a, b] = [Argb::from_hilo(-300i16 as u16, 0x00ff), Argb::from_hilo(100, 0x0201)];
        let half_way = Silicon.lerp(a, b, Unsigned::wrapping(128), Reading::of(&texture));
        assert_eq!(half_way, Argb::from_hilo(-100i16 as u16, 0x0180));
    }
}
