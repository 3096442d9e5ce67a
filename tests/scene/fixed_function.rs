//! The stage operations, against the formulas on Direct3D's `D3DTEXTUREOP` page.

use crate::{BOTH_PATHS, assert_near, draw};

/// One channel of each argument, and the alphas that the operations name.
#[derive(Clone, Copy)]
pub struct Inputs {
    a0: f32,
    a1: f32,
    a2: f32,
}

const TEXTURE: [u8; 4] = [200, 90, 150, 60];
const DIFFUSE: [u8; 4] = [180, 40, 230, 110];
const FACTOR: [u8; 4] = [30, 120, 70, 210];

const fn fraction(byte: u8) -> f32 {
    byte as f32 / 255.0
}

const TEXTURE_ALPHA: f32 = fraction(TEXTURE[3]);

fn blend(it: Inputs, alpha: u8) -> f32 {
    it.a1 * fraction(alpha) + it.a2 * (1.0 - fraction(alpha))
}

fn dot(_: Inputs) -> f32 {
    (0..3).map(|channel| 4.0 * (fraction(TEXTURE[channel]) - 0.5) * (fraction(DIFFUSE[channel]) - 0.5)).sum()
}

type Formula = fn(Inputs) -> f32;

/// With `ARG0` the factor, `ARG1` the texture and `ARG2` the diffuse colour.
pub const OPERATIONS: [(&str, Formula); 22] = [
    ("selectarg1", |it| it.a1),
    ("selectarg2", |it| it.a2),
    ("modulate", |it| it.a1 * it.a2),
    ("modulate2x", |it| 2.0 * it.a1 * it.a2),
    ("modulate4x", |it| 4.0 * it.a1 * it.a2),
    ("add", |it| it.a1 + it.a2),
    ("addsigned", |it| it.a1 + it.a2 - 0.5),
    ("addsigned2x", |it| 2.0 * (it.a1 + it.a2 - 0.5)),
    ("subtract", |it| it.a1 - it.a2),
    ("addsmooth", |it| it.a1 + it.a2 * (1.0 - it.a1)),
    ("blenddiffusealpha", |it| blend(it, DIFFUSE[3])),
    ("blendtexturealpha", |it| blend(it, TEXTURE[3])),
    ("blendfactoralpha", |it| blend(it, FACTOR[3])),
    ("blendcurrentalpha", |it| blend(it, DIFFUSE[3])),
    ("blendtexturealphapm", |it| it.a1 + it.a2 * (1.0 - TEXTURE_ALPHA)),
    ("modulatealpha_addcolor", |it| it.a1 + TEXTURE_ALPHA * it.a2),
    ("modulatecolor_addalpha", |it| it.a1 * it.a2 + TEXTURE_ALPHA),
    ("modulateinvalpha_addcolor", |it| it.a1 + (1.0 - TEXTURE_ALPHA) * it.a2),
    ("modulateinvcolor_addalpha", |it| (1.0 - it.a1) * it.a2 + TEXTURE_ALPHA),
    ("dotproduct3", dot),
    ("multiplyadd", |it| it.a0 + it.a1 * it.a2),
    ("lerp", |it| it.a0 * it.a1 + (1.0 - it.a0) * it.a2),
];

fn d3dcolor([r, g, b, a]: [u8; 4]) -> u32 {
    u32::from_be_bytes([a, r, g, b])
}

/// A scene of one pixel, whose every stage has [`TEXTURE`].
fn scene(stages: &[&str]) -> String {
    let [texture, diffuse, factor] = [TEXTURE, DIFFUSE, FACTOR].map(d3dcolor);
    let mut text = format!("size = [1, 1]\nrender.texturefactor = {factor}\n[[draw]]\ndiffuse = {diffuse}\n");
    for (index, states) in stages.iter().enumerate() {
        text += &format!("[stage.{index}]\n{states}\n");
        if index < 4 && !states.contains("texture =") {
            text += &format!("texture = {{ texels = [{texture}], size = [1, 1] }}\n");
        }
    }
    text
}

#[track_caller]
fn assert_gives(stages: &[&str], formula: impl Fn(Inputs) -> f32) {
    let expected = std::array::from_fn(|channel| {
        let [a0, a1, a2] = [FACTOR, TEXTURE, DIFFUSE].map(|colour| fraction(colour[channel]));
        (255.0 * formula(Inputs { a0, a1, a2 })).round() as u8
    });
    for profile in BOTH_PATHS {
        assert_near(&draw(&scene(stages), profile), &[expected], 1, (stages, profile));
    }
}

#[test]
fn each_operation_follows_its_formula() {
    for (name, formula) in OPERATIONS {
        // The four with an underscore are for colour only.
        let alpha = if name.contains('_') { "selectarg1" } else { name };
        let states =
            format!("colorop = '{name}'\nalphaop = '{alpha}'\ncolorarg0 = 'tfactor'\nalphaarg0 = 'tfactor'");
        let keeps_alpha = |it: Inputs| alpha != name && it.a1 == TEXTURE_ALPHA;
        assert_gives(&[&states], |it| if keeps_alpha(it) { it.a1 } else { formula(it) });
    }
}

#[test]
fn premodulate_multiplies_by_the_next_stages_texture() {
    let first =
        "colorop = 'premodulate'\nalphaop = 'premodulate'\ncolorarg1 = 'diffuse'\nalphaarg1 = 'diffuse'";
    assert_gives(&[first, "colorop = 'selectarg2'\nalphaop = 'selectarg2'"], |it| it.a2 * it.a1);
}

#[test]
fn a_stage_clamps_its_result_before_the_next_reads_it() {
    let stages = ["colorop = 'subtract'\nalphaop = 'subtract'", "colorop = 'add'\nalphaop = 'add'"];
    assert_gives(&stages, |it| (it.a1 - it.a2).max(0.0) + it.a1);
}

#[test]
fn temp_holds_a_result_while_current_goes_on() {
    let first = "colorop = 'modulate'\nalphaop = 'modulate'\nresultarg = 'temp'";
    let second =
        "colorop = 'add'\nalphaop = 'add'\ncolorarg1 = 'temp|complement'\nalphaarg1 = 'temp|complement'";
    assert_gives(&[first, second], |it| 1.0 - it.a1 * it.a2 + it.a2);
}

#[test]
fn all_eight_stages_blend() {
    let states = "colorop = 'addsmooth'\nalphaop = 'addsmooth'\ncolorarg1 = 'tfactor'\nalphaarg1 = 'tfactor'";
    let keep = "colorop = 'modulate'\nalphaop = 'modulate'\ncolorarg1 = 'temp|complement'\nalphaarg1 = 'temp|complement'";
    assert_gives(&[keep, keep, keep, keep, keep, keep, keep, states], |it| it.a0 + it.a2 * (1.0 - it.a0));
}

#[test]
fn the_cascade_ends_at_a_disabled_stage_or_a_missing_texture() {
    assert_gives(&["colorop = 'disable'", "colorop = 'selectarg1'"], |it| it.a2);
    assert_gives(&["colorop = 'modulate'\ntexture = false", "colorop = 'selectarg1'"], |it| it.a2);
}

#[test]
fn bump_operations_take_their_states_from_the_bump_maps_stage() {
    // du = 0.5, dv = -0.25 and L = 0.6 move (0.5, 0.5) to (0.5 + 0.05 - 0.075, 0.5 + 0.1 - 0.2).
    let bump = "texture = { texels = [0x99E040], size = [1, 1], format = 'x8l8v8u8' }
        bumpenvmat = [0.1, 0.2, 0.3, 0.8]\nbumpenvlscale = 0.5\nbumpenvloffset = 0.2\nalphaop = 'selectarg1'";
    let gradient = "texture = { pattern = 'gradient' }\nfilter = 'linear'\ncolorop = 'selectarg1'
        bumpenvmat = [1, 1, 1, 1]\nbumpenvlscale = 1";
    for (operation, light) in [("bumpenvmap", 1.0), ("bumpenvmapluminance", 0.5)] {
        let [r, g, b] = [0.475_f32, 0.4, 0.5].map(|channel| (255.0 * channel * light).round() as u8);
        for profile in BOTH_PATHS {
            let found = draw(&scene(&[&format!("{bump}\ncolorop = '{operation}'"), gradient]), profile);
            assert_near(&found, &[[r, g, b, DIFFUSE[3]]], 1, (operation, profile));
        }
    }
}
