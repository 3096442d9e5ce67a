//! What each GPU runs, what it refuses, and the corners of lowering and of ps.1.4.

use dx8pipe::Profile::{self, Nv2a, Nv25, R200, Reference};
use dx8pipe::shader::Shader;

use crate::{lines, pixel};

/// v0 = (51, 102, 153, 204) and v1 = (255, 51, 0, 102): fifths, which every profile holds exactly enough.
const COLOURS: &str = "[[draw]]\ndiffuse = 0xcc336699\nspecular = 0x66ff3300\n";

#[track_caller]
fn expect(shader: &str, rest: &str, gpus: &[Profile], colour: [u8; 4]) {
    for &gpu in gpus {
        assert_eq!(pixel(shader, rest, gpu), colour, "{shader} on {gpu}");
    }
}

#[test]
fn a_refusal_gives_the_reason_and_a_profile_that_can() {
    let crowded = format!("ps.1.2 | sub_sat r0, v0, v1 | {}mad r0, -r0, 1-v0, v1", "mov r1, v0 | ".repeat(6));
    for (shader, gpu, able, reason) in [
        ("ps.1.4 | mov r0, v0", Nv25, R200, "two phases"),
        ("ps.1.2 | mov r1, v0 | cmp r0, r1, v0, v1", Nv2a, Nv25, "`cmp r0, r1, v0, v1` (line 3)"),
        ("ps.1.2 | tex t0 | texdp3 t1, t0 | mov r0, t1", Profile::Nv20, Nv25, "no such mode"),
        ("ps.1.2 | tex t0 | texdp3tex t1, t0 | mov r0, t1", Nv2a, Nv25, "two stages"),
        ("xps.1.1 | mov r0, v0", R200, Nv2a, "register combiners"),
        (&crowded, Nv25, R200, "more than 8 combiners"),
    ] {
        let refusal = Shader::parse(&lines(shader)).unwrap().runs_on(gpu).unwrap_err();
        assert!(refusal.able_profile() == able && refusal.to_string().contains(reason), "{refusal}");
    }
}

#[test]
fn saturation_holds_however_the_result_is_read() {
    // r1 = sat(v0 - v1) = (0, 51, 153, 102), and without `_sat` red would be -204.
    for (reader, colour) in [
        ("add r0, r1, v0", [51, 153, 255, 255]),
        ("sub r0, v0, r1", [51, 51, 0, 102]),
        ("mul r0, 1-v1, -r1 | add r0, r0, v0", [51, 61, 0, 143]),
        ("lrp r0, v1, -r1, v0", [0, 71, 153, 82]),
        ("mad r0, -r1, v1, v0", [51, 92, 153, 163]),
        ("mad r0, -r1, r1, v0", [51, 92, 61, 163]),
        ("mad r0, -r1, 1-v1, v0", [51, 61, 0, 143]),
    ] {
        expect(&format!("ps.1.2 | sub_sat r1, v0, v1 | {reader}"), COLOURS, Profile::ALL, colour);
    }
}

#[test]
fn cnd_takes_its_first_choice_above_a_half() {
    for (alpha, colour) in
        [("0.502", [51, 102, 153, 204]), ("0.498", [255, 51, 0, 102]), ("-0.9", [255, 51, 0, 102])]
    {
        let shader = format!("ps.1.1 | def c0, 0, 0, 0, {alpha} | mov r0.a, c0 | cnd r0, r0.a, v0, v1");
        expect(&shader, COLOURS, Profile::ALL, colour);
    }
}

#[test]
fn constants_are_clamped_and_may_be_negative() {
    for (values, colour) in [
        ("-0.2, -0.2, 0, -0.4", [0, 51, 153, 102]),
        ("0.2, -0.2, 0, 0.2", [102, 51, 153, 255]),
        ("0.6, -0.2, -0.6, -0.6", [204, 51, 0, 51]),
    ] {
        expect(&format!("ps.1.1 | def c0, {values} | add r0, v0, c0"), COLOURS, Profile::ALL, colour);
    }
    expect("ps.1.1 | def c0, 3, 3, 3, -3 | mul r0, c0, v0", COLOURS, Profile::ALL, [51, 102, 153, 0]);
}

#[test]
fn a_pair_may_read_three_constants() {
    let constants = "def c0, 0.2, 0.4, 0.6, 0.2 | def c1, 1, 1, 0, 0.4 | def c2, 0, 0, 0.2, 0.6";
    for (pair, colour) in [
        ("mul r0.rgb, c0, c1 | +sub r0.a, c2, c0", [51, 102, 0, 102]),
        ("mad r0.rgb, c0, c1, c0.a | +mad r0.a, c2.b, c1, c1", [102, 153, 51, 122]),
    ] {
        expect(&format!("ps.1.1 | {constants} | {pair}"), "", Profile::ALL, colour);
    }
}

#[test]
fn both_halves_of_a_pair_read_before_either_writes() {
    let shader = "ps.1.1 | mov r0, v0 | mov r0.rgb, r0.a | +mov r0.a, r0.b";
    expect(shader, COLOURS, Profile::ALL, [204, 204, 204, 153]);
}

#[test]
fn dp4_does_not_clamp_between_its_terms() {
    // 0.2 + 0.4 + 0.6 is over 1, and 0.8 is then taken off.
    let start = "ps.1.2 | def c0, 1, 1, 1, -1 | mov r0, v1";
    expect(&format!("{start} | dp4 r0, v0, c0"), COLOURS, Profile::ALL, [102; 4]);
    expect(&format!("{start} | dp4_x2 r0.a, v0, c0"), COLOURS, Profile::ALL, [255, 51, 0, 204]);
}

#[test]
fn only_r200_keeps_more_than_one_before_ps_1_4() {
    let shader = "ps.1.1 | mov_x4 r1, v0 | sub r0, r1, v0";
    expect(shader, COLOURS, &[Nv2a, Reference], [153, 153, 102, 51]);
    expect(shader, COLOURS, &[R200], [153, 255, 255, 255]);
}

#[test]
fn r200_saturates_at_eight_and_keeps_twelve_fraction_bits() {
    // 32 v0 is (6.4, 12.8, 19.2, 25.6).
    let large = "ps.1.4 | mov_x8 r0, v0_x2 | mov_x2 r0, r0 | mov_d8 r0, r0 | mov_d4 r0, r0";
    expect(large, COLOURS, &[R200], [51, 64, 64, 64]);
    expect(large, COLOURS, &[Reference], [51, 102, 153, 204]);
    // v0 / 512 is (1.6, 3.2, 4.8, 6.4) steps of 1/4096.
    let small =
        format!("ps.1.4 | mov r0, v0{}{}", " | mov_d8 r0, r0".repeat(3), " | mov_x8 r0, r0".repeat(3));
    expect(&small, COLOURS, &[R200], [64, 96, 159, 191]);
    expect(&small, COLOURS, &[Reference], [51, 102, 153, 204]);
}

#[test]
fn ps_1_4_chooses_by_channel_and_projects() {
    let both = &[R200, Reference];
    expect("ps.1.4 | cnd r0, v0, v0.r, v1", COLOURS, both, [255, 51, 51, 51]);
    expect("ps.1.4 | mov r0, v1 | cmp r0.ga, v0_bias, v0.b, v0.g", COLOURS, both, [255, 102, 0, 153]);
    let shader = "ps.1.4 | texcrd r0.rg, t5_dw.xyw | mov r0.ba, v0";
    expect(shader, "[[draw]]\ntex5 = [0.8, 2.4, 9, 4]", both, [51, 153, 255, 255]);
    expect(shader, "[[draw]]\ntex5 = [0, -3, 9, 0]", both, [255; 4]);
    let texture = "[stage.4]\ntexture = { texels = [1, 2, 3, 4], size = [2, 2] }\n[[draw]]\ntex0 = [3, 1, 4]";
    expect("ps.1.4 | texcrd r1.rgb, t0 | phase | texld r4, r1_dz | mov r0, r4", texture, both, [0, 0, 2, 0]);
}

#[test]
fn direct3d_ignores_q_in_texcoord_and_texkill_and_the_xbox_does_not() {
    let draw = "[target]\nclear = 0x01020304\n[[draw]]\ntex0 = [0.2, 0.4, 2, 0.6]\ntex1 = [0, 1, 1, -1]";
    expect("ps.1.1 | texcoord t0 | texkill t1 | mov r0, t0", draw, Profile::ALL, [51, 102, 255, 255]);
    let chips = &[Nv2a, Reference];
    expect("xps.1.1 | texcoord t0 | mov r0, t0", draw, chips, [51, 102, 255, 153]);
    expect("xps.1.1 | texkill t1 | mov r0, v0", draw, chips, [2, 3, 4, 1]);
    expect("xps.1.1 | texkill t0, r_ge | mov r0, v0", draw, chips, [2, 3, 4, 1]);
}

#[test]
fn a_computed_depth_meets_the_depth_test() {
    let scene = |z| {
        format!(
            "[target]\nclear = 0\nclear_z = 0.5\n[render]\nzenable = true\n\
             [[draw]]\nz = 0.9\ntex0 = [1, 0, 0]\ntex1 = [{z}, 2, 0]\ntex2 = [2, 0, 0]"
        )
    };
    let matrix = "ps.1.3 | texcoord t0 | texm3x2pad t1, t0 | texm3x2depth t2, t0 | mov r0, v0";
    let direct = "ps.1.4 | texcrd r5.rgb, t1 | phase | texdepth r5 | mov r0, v0";
    for (shader, gpus) in [(matrix, Profile::ALL), (direct, &[R200, Reference])] {
        expect(shader, &scene(0.98), gpus, [255; 4]);
        expect(shader, &scene(1.02), gpus, [0; 4]);
    }
}

#[test]
fn the_xboxs_instructions_reach_every_output() {
    for (body, colour) in [
        ("xmma r0, discard, discard, v0, v1, v0, v0", [51, 20, 0, 82]),
        ("xmma discard, r1, v1, v0, v1, v0, 1-zero | sub r0, v1, r1", [51, 20, 0, 51]),
        ("mov r0.a, v0 | xmmc discard, discard, r0, v0, v0, v1, 1-zero", [255, 51, 0, 102]),
        ("xdm r1.rgb, r0, v0, v0, v0, v1", [51, 20, 0, 0]),
        ("xdd r0, discard, v0, v1, v0, v0", [71; 4]),
        ("xfc v1.a, v0, zero, prod, v1, v0, 1-v0.b", [71, 61, 61, 102]),
        ("mov r0, v0 | xfc v1.a, sum, zero, zero, zero, zero, r0.a", [122, 61, 61, 204]),
        ("mov r0, v0 | xfc v1.a, sum, zero, zero, zero, zero, r0.a, clamp_sum", [102, 61, 61, 204]),
    ] {
        expect(&format!("xps.1.1 | {body}"), COLOURS, &[Nv2a, Reference], colour);
    }
}

#[test]
fn fog_follows_the_shader_unless_xfc_takes_it_over() {
    // Vertex fog takes its factor, 0.4, from the specular alpha.
    let fog = format!("[render]\nfogenable = true\nfogcolor = 0xff0000\n{COLOURS}");
    expect("ps.1.1 | mov r0, v0", &fog, Profile::ALL, [173, 41, 61, 204]);
    expect(
        "xps.1.1 | xfc zero, zero, zero, fog, zero, zero, fog.a",
        &fog,
        &[Nv2a, Reference],
        [255, 0, 0, 102],
    );
}
