//! Draws, targets and render states.

use dx8pipe::Profile;
use dx8pipe::input::Options;

use crate::{BOTH_PATHS, assert_near, draw, parse};

const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const WHITE: [u8; 4] = [255; 4];
const NOTHING: [u8; 4] = [0; 4];

/// A row of four pixels, coloured by the vertices.
fn row(rest: &str) -> String {
    format!("size = [4, 1]\nsource = '''ps.1.1\nmov r0, v0'''\n{rest}")
}

#[track_caller]
fn assert_draws(rest: &str, expected: [[u8; 4]; 4], steps: u8) {
    for profile in BOTH_PATHS {
        assert_near(&draw(&row(rest), profile), &expected, steps, (rest, profile));
    }
}

#[test]
fn without_draws_one_white_quad_covers_the_target() {
    assert_draws("", [WHITE; 4], 0);
}

#[test]
fn whole_coordinates_are_pixel_centres_and_the_top_left_rule_holds() {
    // The example in Direct3D's "Rasterization Rules": 15 pixels for this triangle, and 10 for its neighbour.
    for (corners, count) in [([[0, 0], [5, 0], [5, 5]], 15), ([[0, 5], [0, 0], [5, 5]], 10)] {
        let vertices = corners.map(|corner| format!("{{ position = {corner:?} }}")).join(", ");
        let scene = format!("size = [8, 8]\nshader = false\n[[draw]]\nvertices = [{vertices}]");
        assert_eq!(draw(&scene, Profile::Nv2a).iter().filter(|&&pixel| pixel == WHITE).count(), count);
    }
}

#[test]
fn a_draws_state_does_not_reach_the_next_draw() {
    let draws = "constants.c0 = [1, 0, 0, 1]
        [[draw]]\nrect = [0, 0, 1, 1]\nsource = '''ps.1.1\nmov r0, c0'''\nconstants.c0 = [0, 1, 0, 1]
        [[draw]]\nrect = [1, 0, 2, 1]\nsource = '''ps.1.1\nmov r0, c0'''
        [[draw]]\nrect = [2, 0, 3, 1]";
    assert_draws(draws, [GREEN, RED, WHITE, NOTHING], 0);
}

#[test]
fn the_depth_test_keeps_the_nearer_pixel_in_both_formats() {
    for depth in ["d24s8", "d16"] {
        let draws = format!(
            "render.zenable = true\ntarget = {{ depth = '{depth}', clear_z = 0.75 }}
            [[draw]]\nz = [0, 1, 1, 0]\ndiffuse = 0xFFFF0000
            [[draw]]\nz = 0.5\nrect = [0, 0, 3, 1]\ndiffuse = 0xFF00FF00"
        );
        assert_draws(&draws, [RED, RED, GREEN, NOTHING], 0);
    }
}

#[test]
fn the_stencil_counts_repeats() {
    let draws = "render.stencilenable = true\ntarget.clear_stencil = 4
        [[draw]]\nrect = [1, 0, 3, 1]\nrepeat = 3\nrender = { stencilpass = 'incr', colorwriteenable = 0 }
        [[draw]]\nrender = { stencilfunc = 'equal', stencilref = 7 }";
    assert_draws(draws, [NOTHING, WHITE, WHITE, NOTHING], 0);
}

#[test]
fn blending_and_the_alpha_test_follow_the_render_states() {
    let draws = "target.clear = [0, 0, 1, 1]
        [render]\nalphablendenable = true\nsrcblend = 'srcalpha'\ndestblend = 'invsrcalpha'
        alphatestenable = true\nalphafunc = 'greater'\nalpharef = 50
        [[draw]]\nrect = [0, 0, 2, 1]\ndiffuse = 0x33FF0000
        [[draw]]\nrect = [2, 0, 4, 1]\ndiffuse = 0x32FF0000";
    let (mixed, blue) = ([51, 0, 204, 214], [0, 0, 255, 255]);
    assert_draws(draws, [mixed, mixed, blue, blue], 0);
}

#[test]
fn each_fog_mode_follows_its_formula() {
    type Factor = fn(f32) -> f32;
    let modes: [(&str, Factor); 4] = [
        ("none", |z| z),
        ("linear", |z| (0.8 - z) / 0.6),
        ("exp", |z| (-1.5 * z).exp()),
        ("exp2", |z| (-(1.5 * z).powi(2)).exp()),
    ];
    for (mode, factor) in modes {
        let draws = format!(
            "[render]\nfogenable = true\nfogtablemode = '{mode}'\nfogcolor = 0xFF0000
            fogstart = 0.2\nfogend = 0.8\nfogdensity = 1.5
            [[draw]]\nz = [0, 1, 1, 0]\nspecular = [0, 0xFF000000, 0xFF000000, 0]"
        );
        let clear = [0.125, 0.375, 0.625, 0.875].map(|z| (255.0 * factor(z)).round() as u8);
        assert_draws(&draws, clear.map(|clear| [255, clear, clear, 255]), 1);
    }
}

#[test]
fn table_fog_can_go_by_w() {
    let draws = "render = { fogenable = true, fogtablemode = 'linear', fogend = 10, wfog = true }
        [[draw]]\nrhw = 0.25";
    assert_draws(draws, [[153, 153, 153, 255]; 4], 1);
}

#[test]
fn culling_drops_the_named_winding() {
    assert_draws("render.cullmode = 'ccw'", [WHITE; 4], 0);
    assert_draws("render.cullmode = 'cw'", [NOTHING; 4], 0);
}

#[test]
fn targets_without_alpha_read_as_opaque() {
    let half = "[[draw]]\nrect = [0, 0, 2, 1]\ndiffuse = 0x00FF0000";
    let black = [0, 0, 0, 255];
    assert_draws(&format!("target.format = 'x8r8g8b8'\n{half}"), [RED, RED, black, black], 0);
    assert_draws(
        &format!("target = {{ format = 'r5g6b5', clear = 0xFF00 }}\n{half}"),
        [RED, RED, GREEN, GREEN],
        0,
    );
}

#[test]
fn only_a_projected_stage_divides() {
    for (flags, expected) in
        [("disable", [102, 153]), ("count3|projected", [204, 255]), ("count4|projected", [51, 77])]
    {
        let scene = format!(
            "size = [1, 1]\n{}[[draw]]\ntex0 = [0.4, 0.6, 0.5, 2.0]\n[stage.0]\ntexture.pattern = 'gradient'
            address = 'clamp'\ntexturetransformflags = '{flags}'",
            crate::SHOW_TEXTURE
        );
        for profile in BOTH_PATHS {
            assert_near(&draw(&scene, profile), &[[expected[0], expected[1], 128, 255]], 1, (flags, profile));
        }
    }
}

#[test]
fn the_gpu_is_the_first_that_runs_every_draw() {
    let profile = |text: &str| parse(&row(text), "scene.toml", &Options::default()).profile();
    assert_eq!(profile(""), Profile::Nv2a);
    assert_eq!(profile("gpu = 'NV20'"), Profile::Nv20);
    assert_eq!(profile("[[draw]]\n[[draw]]\nsource = '''ps.1.2\ncmp r0, v0, v1, v0'''"), Profile::Nv25);
    assert_eq!(profile("[[draw]]\n[[draw]]\nsource = '''ps.1.4\ntexld r5, t0\nmov r0, r5'''"), Profile::R200);
}
