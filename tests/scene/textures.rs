//! Textures from pictures and from the scene's own text.

use dx8pipe::input::{Options, encode_png};
use dx8pipe::{Image, Profile};

use crate::support::Scratch;
use crate::{BOTH_PATHS, SHOW_TEXTURE, assert_near, draw, on, parse, picture};

fn noise(width: u32, height: u32) -> Image {
    Image::from_fn(width, height, |x, y| (1 + x + 1000 * y).wrapping_mul(0x9e37_79b9).to_le_bytes())
}

#[test]
fn a_picture_of_the_targets_size_maps_texel_to_pixel() {
    let scratch = Scratch::new();
    for size @ [width, height] in [[1, 1], [16, 4], [5, 3], [100, 60]] {
        let image = noise(width, height);
        scratch.write("a.png", encode_png(&image));
        for (filter, profile) in
            [("point", Profile::Nv2a), ("point", Profile::Reference), ("linear", Profile::Nv2a)]
        {
            let text =
                format!("size = {size:?}\n{SHOW_TEXTURE}[stage.0]\ntexture = 'a.png'\nfilter = '{filter}'");
            let scene = parse(&text, scratch.path("scene.toml"), &on(profile));
            assert_eq!(scene.warnings(), [""; 0]);
            // Interpolation truncates, which can cost each of a filter's two weights one part in 256.
            let steps = if filter == "linear" { 2 } else { 0 };
            assert_near(picture(&scene).pixels(), image.pixels(), steps, (size, filter, profile));
        }
    }
}

#[test]
fn every_address_mode_works_on_any_width() {
    let modes = [
        ("wrap", [1, 2, 3, 1, 2, 3, 1, 2, 3]),
        ("mirror", [3, 2, 1, 1, 2, 3, 3, 2, 1]),
        ("clamp", [1, 1, 1, 1, 2, 3, 3, 3, 3]),
        ("border", [9, 9, 9, 1, 2, 3, 9, 9, 9]),
    ];
    for ((mode, expected), profile) in modes.into_iter().flat_map(|it| BOTH_PATHS.map(|gpu| (it, gpu))) {
        let scene = format!(
            "size = [9, 1]\n{SHOW_TEXTURE}[[draw]]\nuv = [-1, 0, 2, 1]\n[stage.0]\naddress = '{mode}'
            bordercolor = 9\ntexture = {{ texels = [1, 2, 3], size = [3, 1] }}"
        );
        assert_near(&draw(&scene, profile), &expected.map(|blue| [0, 0, blue, 0]), 0, (mode, profile));
    }
}

#[test]
fn a_table_that_is_no_power_of_two_is_stretched_for_the_chip_with_a_warning() {
    let text = "size = [3, 1]\nsource = '''ps.1.1\ntex t0\ntexreg2ar t1, t0\nmov r0, t1'''
        stage.0.texture = { texels = [0xD4000000, 0x2A000000, 0x80000000], size = [3, 1] }
        stage.1.texture = { texels = [1, 2, 3], size = [3, 1] }";
    for profile in BOTH_PATHS {
        let scene = parse(text, "scene.toml", &on(profile));
        assert_near(picture(&scene).pixels(), &[3, 1, 2].map(|blue| [0, 0, blue, 0]), 0, profile);
        let is_stretched =
            scene.warnings().iter().any(|warning| warning.contains("3x1 texture is stretched"));
        assert_eq!(is_stretched, profile == Profile::Nv2a);
    }
}

#[test]
fn a_mip_filter_makes_levels_that_are_means() {
    let scene = format!(
        "size = [1, 1]\n{SHOW_TEXTURE}[stage.0]\nmipfilter = 'point'
        texture = {{ texels = [0, 40, 80, 200], size = [2, 2], format = 'l8' }}"
    );
    assert_eq!(draw(&scene, Profile::Nv2a), [[80, 80, 80, 255]]);
}

#[test]
fn six_pictures_make_a_cube_and_a_picture_can_stand_for_signed_data() {
    let scratch = Scratch::new();
    for face in 0..6 {
        scratch.write(
            &format!("{face}.png"),
            encode_png(&Image::from_fn(2, 2, |_, _| [128 + 20 * face, 0, 0, 0])),
        );
    }
    let faces = [0, 1, 2, 3, 4, 5].map(|face| format!("{face}.png"));
    let text = format!(
        "size = [1, 1]\n{SHOW_TEXTURE}stage.0.texture = {{ faces = {faces:?}, format = 'v8u8' }}
        [[draw]]\ntex0 = [0, -1, 0]"
    );
    let scene = parse(&text, scratch.path("scene.toml"), &Options::default());
    assert_eq!(picture(&scene).pixels(), [[120, 0, 255, 255]]);
}

#[test]
fn reference_keeps_all_16_bits_of_a_bump_and_the_chip_keeps_8() {
    // du = 100/32767 and dv = -100/32767, times 8, are 6 of the gradient's 256 texels.
    let scene = "size = [1, 1]\nsource = '''ps.1.1\ntex t0\ntexbem t1, t0\nmov r0, t1'''
        stage.0.texture = { texels = [0xFF9C0064], size = [1, 1], format = 'v16u16' }
        stage.1 = { texture.pattern = 'gradient', bumpenvmat = [8, 0, 0, 8] }\n[[draw]]\ntex1 = [0.502, 0.502]";
    assert_eq!(draw(scene, Profile::Reference), [[134, 122, 128, 255]]);
    assert_eq!(draw(scene, Profile::Nv2a), [[128, 128, 128, 255]]);
}

#[test]
fn a_stage_without_a_texture_is_opaque_black_and_says_so() {
    for profile in BOTH_PATHS {
        let scene = parse(&format!("size = [1, 1]\n{SHOW_TEXTURE}"), "scene.toml", &on(profile));
        assert_eq!(picture(&scene).pixels(), [[0, 0, 0, 255]]);
        assert!(scene.warnings()[0].contains("stage 0 has no texture"));
    }
}

#[test]
fn undefined_data_runs_as_on_the_chip_with_a_warning() {
    // An unsigned bump map gives du = 0.5 from blue, and V8U8 gives the address (V, U) from alpha and red.
    let cases = [
        ("texbem", "0x40], format = 'a8r8g8b8'", [159, 128]),
        ("texreg2ar", "0xC020], format = 'v8u8'", [192, 32]),
    ];
    for (instruction, texel, [r, g]) in cases {
        let text = format!(
            "size = [1, 1]\nsource = '''ps.1.1\ntex t0\n{instruction} t1, t0\nmov r0, t1'''
            stage.0.texture = {{ size = [1, 1], texels = [{texel} }}
            stage.1 = {{ texture.pattern = 'gradient', bumpenvmat = [0.25, 0, 0, 0.25] }}"
        );
        let scene = parse(&text, "scene.toml", &Options::default());
        assert_near(picture(&scene).pixels(), &[[r, g, 128, 255]], 1, instruction);
        assert!(
            matches!(scene.warnings(), [it] if it.contains("undefined") && it.contains("line 4")),
            "{text}"
        );
    }
}
