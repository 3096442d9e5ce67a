//! `texbem`, `texbeml` and `texreg2ar`: the stages that steer a lookup by an earlier stage's texel.
//!
//! The source is that stage's *filtered* texel, as four raw bytes. Its sign flags changed how it was
//! filtered, but not how it is read here.
//!
//! | Instruction | Mode | Position | After the fetch |
//! |---|---|---|---|
//! | `texbem` | `BumpEnvMap` | (s + M00 du + M10 dv, t + M01 du + M11 dv) | |
//! | `texbeml` | `BumpEnvMapLuminance` | the same | RGB times (scale L + offset) |
//! | `texreg2ar` | `DependentAr` | (A, R) | |
//! | `texreg2gb` | `DependentGb` | (G, B) | |

use crate::fixed::{
    Alignment, Argb, Binade, Channel, Float, Lanes, Signed, byte_to_unit, dot3, unit_to_byte,
};
use crate::pipeline::batch::{Batch, each_lane, fill};
use crate::pipeline::numbers::{Numbers, Silicon, Texel};
use crate::pipeline::probe::{Probe, Wire};
use crate::state::BumpEnv;

/// Where the chip finds du. Direct3D's documents name red; a driver bridges that by its choice of format.
pub const DU: Channel = Channel::B;
/// Where it finds dv.
pub const DV: Channel = Channel::G;
/// Where it finds the luminance. Direct3D's documents name blue.
pub const LUMINANCE: Channel = Channel::R;

/// The arithmetic of the bump and dependent-read modes.
pub trait BumpUnit: Numbers {
    /// `texbem`: moves (s, t) by the source's du and dv, through the matrix.
    fn texbem(self, st: [Float; 2], source: Self::Texel, env: &BumpEnv, probe: impl Probe) -> [Float; 2];
    /// The rest of `texbeml`: lights the fetched texel by the source's luminance.
    fn texbeml(
        self,
        fetched: Self::Texel,
        source: Self::Texel,
        env: &BumpEnv,
        probe: impl Probe,
    ) -> Self::Texel;
    /// `texreg2ar` and its kin: one unsigned channel of the source as a coordinate.
    fn texreg2(self, source: Self::Texel, channel: Channel) -> Float;

    /// Whether s and t are divided by q before they are moved.
    fn projects_bump(self) -> bool {
        false
    }
}

/// `texbem` on the chip: each coordinate is one pass through the dot-product unit, `dot`.
///
/// Measured (all 34 images of Bump_map, Pixel_shader/BumpEnvMap). du and dv are over 128, not 127, which gets
/// 2,308 pixels wrong. The matrix keeps at least 23 bits: 22 gets 1,202 wrong. The offset is in the sampled
/// texture's own units, so whole texels if it is linear.
///
/// Documented (NV_texture_shader), but in no frame: q is ignored.
#[inline(always)]
fn perturb(
    [s, t]: [Float; 2],
    source: Argb,
    env: &BumpEnv,
    dot: [impl Fn([Float; 3], [Float; 3]) -> Float; 2],
    probe: impl Probe,
) -> [Float; 2] {
    let du = probe.tap(Wire::Du, Signed::<8, 7>::wrapping(source.get(DU).into()));
    let dv = probe.tap(Wire::Dv, Signed::<8, 7>::wrapping(source.get(DV).into()));
    let (du, dv) = (Float::exact(du.value()), Float::exact(dv.value()));
    let [for_s @ [_, m00, m10], for_t @ [_, m01, m11]] = columns(env);

    let product = |a: Float, b: Float| a.value() * b.value();
    probe.tap_axes(Wire::DuProduct, [product(du, m00), product(du, m01)]);
    probe.tap_axes(Wire::DvProduct, [product(dv, m10), product(dv, m11)]);

    [dot[0]([s, du, dv], for_s), dot[1]([t, du, dv], for_t)]
}

/// What (s, du, dv) is dotted with, and what (t, du, dv) is.
#[inline(always)]
fn columns(env: &BumpEnv) -> [[Float; 3]; 2] {
    [[Float::ONE, env.m00.into(), env.m10.into()], [Float::ONE, env.m01.into(), env.m11.into()]]
}

impl BumpUnit for Silicon {
    #[inline(always)]
    fn texbem(self, st: [Float; 2], source: Argb, env: &BumpEnv, probe: impl Probe) -> [Float; 2] {
        perturb(st, source, env, [dot3; 2], probe)
    }

    /// The factor is not limited to 1: it is the product that saturates. Alpha is untouched.
    ///
    /// Measured (all 36 images of Bump_env_lum, which hold 15,277 distinct cases).
    ///
    /// Assumed: the steps before the converter round as single precision does. No frame can tell.
    #[inline(always)]
    fn texbeml(self, fetched: Argb, source: Argb, env: &BumpEnv, probe: impl Probe) -> Argb {
        let luminance = probe.tap(Wire::Luminance, source.get(LUMINANCE));
        let factor = env.luminance_scale * byte_to_unit(luminance) + env.luminance_offset;
        probe.tap(Wire::LuminanceFactor, Float::from(factor));

        let [r, g, b, a] = fetched.rgba();
        let lit = |byte: u8| unit_to_byte(byte_to_unit(byte) * factor);
        Argb::from_rgba([lit(r), lit(g), lit(b), a])
    }

    /// Measured (Pixel_shader): the channels.
    /// Assumed: the divisor is 255, though 256 fits the frames as well.
    #[inline(always)]
    fn texreg2(self, source: Argb, channel: Channel) -> Float {
        Float::exact(f64::from(source.get(channel)) / 255.0)
    }
}

/// Moves each lane's interpolated (s, t), in place.
/// `binades` are the least and greatest exponents of each, if known.
pub fn displace<D: BumpUnit>(
    batch: Batch<D, impl Probe>,
    env: BumpEnv,
    source: &Lanes<D::Texel>,
    binades: [Option<[Binade; 2]>; 2],
    position: &mut [Lanes<Float>; 3],
) {
    // Where a coordinate outweighs any offset, the adder aligns alike in every lane, and need not search.
    let any_offset = [Binade::of(0.0), Binade::of(1.0)];
    let adder =
        |axis: usize| Alignment::common([binades[axis]?, any_offset, any_offset], columns(&env)[axis]);
    match (adder(0), adder(1)) {
        (Some(for_s), Some(for_t)) if batch.hurried() => {
            each_lane!(batch, position, |[s, t, _], lane, probe| {
                let dot = |adder: Alignment| move |a, x| adder.dot(a, x);
                [s[lane], t[lane]] =
                    perturb([s[lane], t[lane]], source[lane].bytes(), &env, [dot(for_s), dot(for_t)], probe);
            })
        }
        _ => each_lane!(batch, position, |[s, t, _], lane, probe| {
            [s[lane], t[lane]] = batch.datapath.texbem([s[lane], t[lane]], source[lane], &env, probe);
        }),
    }
}

/// Lights each lane's fetched texel.
pub fn light<D: BumpUnit>(
    batch: Batch<D, impl Probe>,
    env: BumpEnv,
    source: &Lanes<D::Texel>,
    fetched: &Lanes<D::Texel>,
    out: &mut Lanes<D::Texel>,
) {
    fill!(batch, out, |lane, probe| batch.datapath.texbeml(fetched[lane], source[lane], &env, probe));
}

/// Takes s and t from two channels of the source.
pub fn redirect<D: BumpUnit>(
    batch: Batch<D, impl Probe>,
    channels: [Channel; 2],
    source: &Lanes<D::Texel>,
    position: &mut [Lanes<Float>; 3],
) {
    for (coordinate, channel) in position.iter_mut().zip(channels) {
        fill!(batch, coordinate, |lane, _| batch.datapath.texreg2(source[lane], channel));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::pipeline::probe::Unwatched;
    use crate::pipeline::testing::seeded;

    const SKEW: BumpEnv =
        BumpEnv { m00: 0.5, m01: 0.25, m10: -0.125, m11: 2.0, luminance_scale: 1.0, luminance_offset: 0.0 };

    fn bump(du: i8, dv: i8, luminance: u8) -> Argb {
        Argb::from_rgba([luminance, dv as u8, du as u8, 0x5a])
    }

    fn texbem(st: [f32; 2], source: Argb, env: &BumpEnv) -> [f64; 2] {
        Silicon.texbem(st.map(Float::from), source, env, Unwatched).map(Float::value)
    }

    fn texbeml(fetched: [u8; 4], luminance: u8, luminance_scale: f32, luminance_offset: f32) -> [u8; 4] {
        let env = BumpEnv { luminance_scale, luminance_offset, ..SKEW };
        Silicon.texbeml(Argb::from_rgba(fetched), bump(0, 0, luminance), &env, Unwatched).rgba()
    }

    #[test]
    fn du_comes_from_blue_and_goes_through_m00_and_m01() {
        assert_eq!(texbem([1.0, 1.0], bump(64, 0, 99), &SKEW), [1.25, 1.125]);
    }

    #[test]
    fn dv_comes_from_green_and_goes_through_m10_and_m11() {
        assert_eq!(texbem([1.0, 1.0], bump(0, 64, 99), &SKEW), [0.9375, 2.0]);
    }

    #[test]
    fn offsets_are_over_128_so_only_the_negative_end_reaches_one() {
        assert_eq!(texbem([0.0, 0.0], bump(-128, 0, 0), &SKEW)[0], -0.5);
        assert_eq!(texbem([0.0, 0.0], bump(127, 0, 0), &SKEW)[0], 0.5 * 127.0 / 128.0);
    }

    #[test]
    fn an_offset_below_the_last_place_of_the_coordinate_is_cut_toward_zero_before_it_is_added() {
        let faint = BumpEnv { m00: 2f32.powi(-20), ..SKEW };
        // An IEEE adder would take the first to just below 1.
        assert_eq!(texbem([1.0, 0.0], bump(-15, 0, 0), &faint)[0], 1.0);
        assert_eq!(texbem([1.0, 0.0], bump(-16, 0, 0), &faint)[0], 1.0 - 2f64.powi(-23));
    }

    #[test]
    fn luminance_comes_from_red_and_leaves_alpha_alone() {
        assert_eq!(texbeml([255, 128, 0, 200], 0, 1.0, 0.0), [0, 0, 0, 200]);
        assert_eq!(texbeml([255, 128, 0, 200], 0, 1.0, 0.5), [127, 64, 0, 200]);
    }

    #[test]
    fn a_factor_of_one_changes_no_byte() {
        for byte in 0..=255 {
            assert_eq!(texbeml([byte; 4], 255, 1.0, 0.0), [byte; 4]);
        }
    }

    #[test]
    fn a_factor_above_one_brightens_until_the_product_saturates() {
        assert_eq!(texbeml([50, 100, 200, 7], 255, 1.5, 0.5), [100, 200, 255, 7]);
    }

    #[test]
    fn a_negative_or_undefined_factor_gives_black() {
        assert_eq!(texbeml([50, 100, 200, 7], 255, -1.0, 0.0), [0, 0, 0, 7]);
        assert_eq!(texbeml([50, 100, 200, 7], 255, f32::NAN, 0.0), [0, 0, 0, 7]);
    }

    #[test]
    fn a_dependent_read_is_unsigned_and_reaches_one() {
        let source = Argb::from_rgba([0x80, 1, 2, 0xff]);
        assert_eq!(
            [Channel::A, Channel::R].map(|channel| Silicon.texreg2(source, channel).value()),
            [1.0, 128.0 / 255.0]
        );
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        /// Three terms lose under one last place each, and the sum, which may be eight times larger, one of
        /// its own.
        #[test]
        fn texbem_is_within_the_adders_loss_of_the_documented_formula(
            st in [-4f32..4.0, -4f32..4.0],
            [m00, m01, m10, m11] in [-8f32..8.0, -8f32..8.0, -8f32..8.0, -8f32..8.0],
            (du, dv) in any::<(i8, i8)>(),
        ) {
            let moved = texbem(st, bump(du, dv, 0), &BumpEnv { m00, m01, m10, m11, ..SKEW });
            let [du, dv] = [du, dv].map(|offset| f64::from(offset) / 128.0);
            for (axis, (from_du, from_dv)) in [(m00, m10), (m01, m11)].into_iter().enumerate() {
                let terms = [f64::from(st[axis]), f64::from(from_du) * du, f64::from(from_dv) * dv];
                let last_place = terms.iter().fold(0f64, |most, term| most.max(term.abs())) * 2f64.powi(-23);
                prop_assert!((moved[axis] - terms.iter().sum::<f64>()).abs() <= (3.0 + 8.0) * last_place);
            }
        }

        #[test]
        fn texbeml_is_within_a_step_of_the_documented_formula(
            (byte, luminance) in any::<(u8, u8)>(),
            (scale, offset) in (-1f32..3.0, -1f32..1.0),
        ) {
            let factor = f64::from(scale) * f64::from(luminance) / 255.0 + f64::from(offset);
            let ideal = (f64::from(byte) * factor).clamp(0.0, 255.0);
            prop_assert!((f64::from(texbeml([byte; 4], luminance, scale, offset)[0]) - ideal).abs() < 1.01);
        }
    }
}
