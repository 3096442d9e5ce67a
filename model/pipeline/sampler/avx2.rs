//! The commonest lookup, written by hand for AVX2:
//! a bilinear filter of bytes, straight from the decoded texels.
//!
//! It takes two thirds of the time of what the compiler makes of `Filter::bilinear`, because one
//! instruction multiplies and rounds, and the texels need not pass through memory.
//! A test holds the two equal.

use std::arch::x86_64::*;
use std::hint::black_box;

use bytemuck::{cast, cast_slice, pod_read_unaligned};

use super::filter::Decoded;
use crate::fixed::{Argb, Lanes, Unsigned};

/// Pixels at a time. A register's low half works on the first four, and its high half on the rest.
const WIDTH: usize = 8;

/// The shuffle that copies a 16-bit word to one pixel's four channels, and the word two on to the next
/// pixel's.
const fn spread(word: u8) -> [[[[u8; 2]; 4]; 2]; 2] {
    [[[[2 * word, 2 * word + 1]; 4], [[2 * word + 4, 2 * word + 5]; 4]]; 2]
}

fearless_simd::kernel!(
    /// If any channel is `SIGNED`, `sign_bits` flips those into an offset code and back.
    pub fn bilinear<const SIGNED: bool>(
        avx2: Avx2,
        lookup: Decoded<'_, Unsigned<8, 8>>,
        sign_bits: u32,
        out: &mut Lanes<Argb>,
    ) {
        let Decoded { columns, indices, weights } = lookup;
        let zero = _mm256_setzero_si256();
        let signs = if SIGNED { _mm256_set1_epi32(sign_bits as i32) } else { zero };
        // Hidden, so that the compiler does not split each of these shuffles in two.
        let spreads: [__m256i; 4] = cast(*black_box(&const { [spread(0), spread(1), spread(4), spread(5)] }));
        // a + (((b - a) f + 128) >> 8), with f in bits 14:7.
        let lerp = |a, b, f| _mm256_add_epi16(a, _mm256_mulhrs_epi16(_mm256_sub_epi16(b, a), f));
        let widen = |bytes| [_mm256_unpacklo_epi8(bytes, zero), _mm256_unpackhi_epi8(bytes, zero)];

        let weights = weights[0].as_chunks::<WIDTH>().0.iter().zip(weights[1].as_chunks::<WIDTH>().0);
        let groups =
            out.as_chunks_mut::<WIDTH>().0.iter_mut().zip(indices.as_chunks::<WIDTH>().0).zip(weights);
        for ((out, indices), (s, t)) in groups {
            let square = |pixel: usize| -> __m128i {
                let left = indices[pixel] as usize;
                pod_read_unaligned(cast_slice(&columns[left..left + 2]))
            };
            let squares = |pixel| _mm256_xor_si256(_mm256_set_m128i(square(pixel + 4), square(pixel)), signs);
            // Each pixel's two weights, side by side.
            let (s, t) = (cast(s.map(|f| f.raw())), cast(t.map(|f| f.raw())));
            let both = _mm256_or_si256(_mm256_slli_epi32::<7>(s), _mm256_slli_epi32::<23>(t));

            let mut pairs = [zero; 2];
            for (pair, pixel) in pairs.iter_mut().zip([0, 2]) {
                let s = _mm256_shuffle_epi8(both, spreads[pixel]);
                let t = _mm256_shuffle_epi8(both, spreads[pixel + 1]);
                let (first, second) = (squares(pixel), squares(pixel + 1));
                let [top_left, bottom_left] = widen(_mm256_unpacklo_epi32(first, second));
                let [top_right, bottom_right] = widen(_mm256_unpackhi_epi32(first, second));
                *pair = lerp(lerp(top_left, top_right, s), lerp(bottom_left, bottom_right, s), t);
            }
            *out = cast(_mm256_xor_si256(_mm256_packus_epi16(pairs[0], pairs[1]), signs));
        }
    }
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixed::{Channels, InstructionSet, LANES};
    use crate::pipeline::numbers::Silicon;
    use crate::pipeline::sampler::{Filter, Reading};
    use crate::state::Texture;

    #[test]
    fn it_equals_the_plain_filter_on_every_pair_of_bytes_at_every_weight() {
        let Some(avx2) = InstructionSet::best().avx2() else {
            return eprintln!("SKIPPED: this processor lacks AVX2");
        };
        let signed = Channels::G | Channels::A;
        let reading = Reading::of(&Texture { signed, ..Texture::default() });
        let indices: Vec<u32> = (0..LANES as u32).collect();
        let (mut weights, mut out) = ([Lanes::default(); 2], Lanes::default());
        for (a, weight) in (0..=255u8).flat_map(|a| (0..256).map(move |weight| (a, weight))) {
            // `a` meets every byte, as the left texel and as the right.
            let byte = |column: usize| if column.is_multiple_of(2) { a } else { (column / 2) as u8 };
            let column = |b: u8| [[b, b, !b, b ^ 0x55], [b, b, b, a]].map(Argb::from_rgba);
            let columns: Vec<_> = (0..=LANES).map(byte).map(column).collect();
            weights[0].fill(Unsigned::wrapping(weight));
            (0..).zip(weights[1].iter_mut()).for_each(|(lane, t)| *t = Unsigned::wrapping(7 * lane + weight));

            let lookup = Decoded { columns: &columns, indices: &indices, weights: weights.each_ref() };
            bilinear::<true>(avx2, lookup, signed.spread(0x80).0, &mut out);
            for (lane, &[[a, c], [b, d]]) in columns.array_windows().enumerate() {
                assert_eq!(
                    out[lane],
                    Silicon.bilinear([[a, b], [c, d]], [weights[0][lane], weights[1][lane]], reading)
                );
            }
        }
    }
}
