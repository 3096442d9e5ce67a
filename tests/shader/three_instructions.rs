//! `texbem`, `texbeml` and `texreg2ar` against values worked from Microsoft's formulas.
//!
//! The sampled texture is 64 by 64 and tells where it was sampled: red is 4x, and green is 4y.

use dx8pipe::Profile::{self, Nv2a, R200, Reference};

use crate::{lines, pixel, scene};

const TEXBEM: &str = "ps.1.1 | tex t0 | texbem t1, t0 | mov r0, t1";
const TEXBEML: &str = "ps.1.1 | tex t0 | texbeml t1, t0 | mov r0, t1";
const TEXREG2AR: &str = "ps.1.1 | tex t0 | texreg2ar t1, t0 | mov r0, t1";
const MATRIX: &str = "bumpenvmat = [0.1, 0.2, 0.3, 0.4]";
const BLUE: u8 = 100;
const ALPHA: u8 = 200;

/// du = 64/127 and dv = -32/127 in each signed format, and L = 0.6 where there is one.
const V8U8: (&str, u32) = ("v8u8", 0xe040);
const X8L8V8U8: (&str, u32) = ("x8l8v8u8", 0x99_e040);
const SIGNED: [(&str, u32); 4] = [V8U8, X8L8V8U8, ("q8w8v8u8", 0x1122_e040), ("v16u16", 0xe000_4000)];

/// The tables of a scene whose stage 0 holds one texel, and whose stage 1 is sampled about `position`.
fn tables((format, texel): (&str, u32), states: [&str; 2], position: &str) -> String {
    let map = (0..64 * 64)
        .map(|at: u32| u32::from_be_bytes([ALPHA, 4 * (at % 64) as u8, 4 * (at / 64) as u8, BLUE]));
    format!(
        "[stage.0]\ntexture = {{ texels = [{texel}], size = [1, 1], format = '{format}' }}\n{}\n\
         [stage.1]\ntexture = {{ texels = {:?}, size = [64, 64] }}\n{}\n[[draw]]\ntex1 = [{position}]",
        states[0],
        map.collect::<Vec<_>>(),
        states[1]
    )
}

fn texel(x: u8, y: u8) -> [u8; 4] {
    [4 * x, 4 * y, BLUE, ALPHA]
}

fn warnings(shader: &str, tables: &str, gpu: Profile) -> String {
    scene(&format!("source = '''{}'''\n{tables}", lines(shader)), gpu).unwrap().warnings().join("\n")
}

#[test]
fn texbem_takes_signed_red_and_green_through_the_sampled_stages_matrix() {
    // u = 0.5 + 0.1 du + 0.3 dv = 0.4748, texel 30.4. v = 0.26 + 0.2 du + 0.4 dv = 0.26, texel 16.6.
    // The transposed matrix would give (32, 19), and stage 0's (32, 0).
    for (bump_map, &gpu) in SIGNED.into_iter().flat_map(|map| Profile::ALL.iter().map(move |gpu| (map, gpu)))
    {
        let tables = tables(bump_map, ["bumpenvmat = [0, 0, 0, 1]", MATRIX], "0.5, 0.26");
        assert_eq!(pixel(TEXBEM, &tables, gpu), texel(30, 16), "{} on {gpu}", bump_map.0);
        assert_eq!(warnings(TEXBEM, &tables, gpu), "");
    }
}

#[test]
fn each_entry_of_the_matrix_has_its_own_place() {
    // From (32.5, 32.5), an entry of 0.25 moves 8.06 texels with du and -4.03 with dv.
    for (entry, moved) in [("00", (40, 32)), ("01", (32, 40)), ("10", (28, 32)), ("11", (32, 28))] {
        let tables = tables(V8U8, ["", &format!("bumpenvmat{entry} = 0.25")], "0.5078, 0.5078");
        for &gpu in Profile::ALL {
            assert_eq!(pixel(TEXBEM, &tables, gpu), texel(moved.0, moved.1), "{entry} on {gpu}");
        }
    }
}

#[test]
fn fixed_function_takes_the_matrix_from_the_bump_maps_stage() {
    let states =
        [&format!("colorop = 'bumpenvmap'\n{MATRIX}"), "colorop = 'selectarg1'\nbumpenvmat = [0, 0, 0, 1]"];
    for &gpu in Profile::ALL {
        let scene = scene(&format!("size = [1, 1]\n{}", tables(V8U8, states, "0.5, 0.26")), gpu).unwrap();
        assert_eq!(crate::render(&scene)[0][..3], texel(30, 16)[..3], "{gpu}");
    }
}

#[test]
fn the_chip_divides_offsets_by_128_and_the_documents_by_127() {
    // du is the largest code. 4 * 127/128 is two texels short of four whole turns.
    let tables = tables(("v8u8", 0x007f), ["", "bumpenvmat00 = 4"], "0.5078, 0.5078");
    assert_eq!([Nv2a, Reference].map(|gpu| pixel(TEXBEM, &tables, gpu)), [texel(30, 32), texel(32, 32)]);
}

#[test]
fn the_chip_widens_five_bit_offsets_as_if_they_were_unsigned() {
    // The codes 8 and -4 are 8/15 and -32/127, which reach (30.6, 17.0). With their top bits repeated they are
    // 66/128 and -25/128, which reach (31.5, 18.2).
    let tables = tables(("l6v5u5", 0x9b88), ["", MATRIX], "0.5, 0.26");
    assert_eq!([Nv2a, Reference].map(|gpu| pixel(TEXBEM, &tables, gpu)), [texel(31, 18), texel(30, 17)]);
}

#[test]
fn only_the_documents_project_a_bumped_lookup() {
    // Divided by q first, the position is (0.5, 0.26). Undivided, it is (0.25, 0.13), which bumps to (14.4, 8.3).
    let projected = format!("{MATRIX}\ntexturetransformflags = 0x104");
    let tables = tables(V8U8, ["", &projected], "0.25, 0.13, 0, 0.5");
    assert_eq!([Nv2a, Reference].map(|gpu| pixel(TEXBEM, &tables, gpu)), [texel(14, 8), texel(30, 16)]);
    assert!(warnings(TEXBEM, &tables, Nv2a).contains("does not divide by q"));
}

#[test]
fn texbeml_scales_by_blue_and_only_the_documents_scale_alpha() {
    let states = format!("{MATRIX}\nbumpenvlscale = 0.5\nbumpenvloffset = 0.2");
    // The texel is (120, 64, 100, 200). With L = 0.6, k = 0.5. V8U8 has no blue, so L = 1 and k = 0.7.
    // The chip cuts 44.8 where the documents round it.
    for (bump_map, documented, chip) in
        [(X8L8V8U8, [60, 32, 50, 100], [60, 32, 50, ALPHA]), (V8U8, [84, 45, 70, 140], [84, 44, 70, ALPHA])]
    {
        let tables = tables(bump_map, ["bumpenvlscale = 9", &states], "0.5, 0.26");
        assert_eq!(
            [Reference, R200, Nv2a].map(|gpu| pixel(TEXBEML, &tables, gpu)),
            [documented, documented, chip]
        );
    }
}

#[test]
fn the_luminance_factor_is_not_limited_to_one() {
    let tables = tables(X8L8V8U8, ["", &format!("{MATRIX}\nbumpenvloffset = 2.25")], "0.5, 0.26");
    for gpu in [Nv2a, Reference] {
        assert_eq!(pixel(TEXBEML, &tables, gpu)[..3], [255, 144, 225], "{gpu}");
    }
}

#[test]
fn texreg2ar_addresses_with_alpha_and_red() {
    // (162/255, 42/255) is texel (40.7, 10.5). The stage's own coordinates and matrix play no part.
    let tables = tables(("a8r8g8b8", 0xa22a_f0f0), ["", MATRIX], "0.9, 0.9");
    for &gpu in Profile::ALL {
        assert_eq!(pixel(TEXREG2AR, &tables, gpu), texel(40, 10), "{gpu}");
        assert_eq!(warnings(TEXREG2AR, &tables, gpu), "");
    }
}

#[test]
fn undefined_data_runs_as_on_the_chip_with_a_warning() {
    // The chip finds du and dv in an unsigned texel's blue and green. V8U8 gives it V as alpha and U as red.
    let unsigned = tables(("a8r8g8b8", 0xff77_e040), ["", MATRIX], "0.5, 0.26");
    let signed = tables(("v8u8", 0xa22a), ["", ""], "0, 0");
    for gpu in [Nv2a, Reference] {
        assert_eq!(pixel(TEXBEM, &unsigned, gpu), texel(30, 16), "{gpu}");
        assert!(warnings(TEXBEM, &unsigned, gpu).contains("needs signed data"));
        assert_eq!(pixel(TEXREG2AR, &signed, gpu), texel(40, 10), "{gpu}");
        assert!(warnings(TEXREG2AR, &signed, gpu).contains("needs unsigned data"));
    }
}

#[test]
fn bem_is_the_same_arithmetic_in_ps_1_4() {
    let shader =
        "ps.1.4 | texld r0, t0 | texcrd r1.rgb, t1 | bem r1.rg, r1, r0 | phase | texld r1, r1 | mov r0, r1";
    for gpu in [R200, Reference] {
        assert_eq!(pixel(shader, &tables(V8U8, ["", MATRIX], "0.5, 0.26"), gpu), texel(30, 16), "{gpu}");
    }
}
