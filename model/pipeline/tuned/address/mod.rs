//! The switches of the texture address units.

mod bump;
mod vector;

use super::table::switches;
use crate::fixed::Float;

/// How `texbeml` works out texel * (scale * L + offset).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Luminance {
    Single,
    Exact,
    Cut,
    ByteFactor,
    Down,
    Nearest,
}

switches! {
    address, Address;

    /// The precision of the texture address units.
    "address" ideal: bool => {
        "silicon" = false, Measured, "cut floats, and bytes from earlier stages";
        "ideal" = true, Ideal common, "exact products, sums and quotients";
    }
    /// What `texbem` divides du and dv by.
    "bump-divisor" bump_divisor: f64 => {
        "128" = 128.0, Measured, "only the negative end reaches 1";
        "127" = 127.0, Refuted common, "as a signed normalised texture does";
    }
    /// The channels that hold du, dv and the luminance.
    "bump-channels" bump_from_red: bool => {
        "bgr" = false, Measured, "du in blue, the luminance in red";
        "rgb" = true, Refuted common, "du in red and the luminance in blue, as Direct3D documents";
    }
    /// Which of M01 and M10 takes dv to s.
    "bump-matrix" transposed: bool => {
        "direct" = false, Measured, "M10";
        "transposed" = true, Refuted, "M01";
    }
    /// The significant bits that the bump matrix keeps.
    "bump-matrix-bits" matrix_bits: u8, any 1..=24 => {
        "24" = 24, Assumed, "all of a float's";
        "23" = 23, Open, "all but the last";
        "22" = 22, Refuted, "all but two";
    }
    /// What a bump stage does with q.
    "bump-q" bump_divides: bool => {
        "ignore" = false, Assumed, "nothing, as NV_texture_shader documents";
        "divide" = true, Open, "divides s and t by it, and then adds the offset";
    }
    /// The limit of `texbeml`'s factor.
    "luminance-factor" clamps_factor: bool => {
        "unlimited" = false, Measured, "the product saturates";
        "clamped" = true, Refuted common, "0 to 1, as NV_texture_shader documents";
    }
    /// How `texbeml` rounds its product.
    "luminance-rounding" luminance: Luminance => {
        "float" = Luminance::Single, Assumed, "IEEE single precision, then the 12-bit converter";
        "exact" = Luminance::Exact, Open, "no rounding before the converter";
        "cut" = Luminance::Cut, Open, "the chip's cut floats, then the converter";
        "byte" = Luminance::ByteFactor, Refuted, "the factor is cut to 8 fraction bits first";
        "down" = Luminance::Down, Refuted, "floor(texel * factor)";
        "nearest" = Luminance::Nearest, Refuted common, "the nearest byte to texel * factor";
    }
    /// What `texreg2ar` and `texreg2gb` divide their bytes by.
    "dependent-divisor" dependent_divisor: f64 => {
        "255" = 255.0, Assumed, "0xff reaches 1";
        "256" = 256.0, Open, "0xff stops short of 1";
    }
    /// What `texbrdf` divides its angles by.
    "brdf-divisor" brdf_divisor: f64 => {
        "65536" = 65536.0, Assumed, "0xffff stops short of a turn";
        "65535" = 65535.0, Open, "0xffff is a whole turn";
    }
    /// What a dot product divides signed bytes by.
    "dot-divisor" dot_divisor: f64 => {
        "127" = 127.0, Measured, "0x7f is 1";
        "128" = 128.0, Refuted, "as a bump stage does";
    }
    /// How a dot product's bytes become floats.
    "dot-byte-rounding" cuts_bytes: bool => {
        "nearest" = false, Measured, "the nearest float";
        "cut" = true, Refuted, "toward zero";
    }
    /// How the hemisphere mapping finds z.
    "hemisphere-root" exact_root: bool => {
        "table" = false, Measured, "from an interpolated table";
        "exact" = true, Refuted common, "by a true square root";
    }
    /// How projection, cube maps, reflection and `texm3x2depth` divide.
    "division" true_division: bool => {
        "reciprocal" = false, Measured, "times an approximate reciprocal";
        "exact" = true, Refuted common, "a true quotient, cut";
    }
    /// Whether a reflection divides by the normal's squared length.
    "reflection" unit_normal: bool => {
        "divided" = false, Measured, "2 n (n.e) / (n.n) - e";
        "undivided" = true, Refuted, "2 n (n.e) - e (n.n), which points the same way";
    }
    /// The face that a cube map reads when |y| equals |z|.
    "cube-tie" z_wins: bool => {
        "y" = false, Assumed, "a Y face";
        "z" = true, Open, "a Z face";
    }
    /// How `texcoord` turns a coordinate into a byte.
    "texcoord-rounding" rounds_texcoord: bool => {
        "converter" = false, Measured, "12 fraction bits, times 255/256";
        "nearest" = true, Refuted common, "the nearest byte";
    }
    /// What a signed texel is divided by on its way to the combiners.
    "signed-divisor" signed_divisor: f64 => {
        "127.5" = 127.5, Measured, "0x7f gives 254";
        "127" = 127.0, Refuted common, "0x7f gives 255";
    }
}

/// Values as the chip's address units would receive them.
fn cut<const N: usize>(values: [Float; N]) -> [Float; N] {
    values.map(|value| Float::cut(value.value()))
}
