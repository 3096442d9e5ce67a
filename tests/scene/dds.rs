//! DDS files, written here byte by byte as old tools wrote them.

use dx8pipe::input::Options;
use dx8pipe::input::scene::Scene;
use dx8pipe::{Profile, input};

use crate::support::Scratch;
use crate::{BOTH_PATHS, SHOW_TEXTURE, assert_near, on, parse, picture};

// The indices of the header's words.
const FLAGS: usize = 2;
const HEIGHT: usize = 3;
const WIDTH: usize = 4;
const PITCH: usize = 5;
const DEPTH: usize = 6;
const LEVELS: usize = 7;
const PIXEL_FORMAT: usize = 20;
const CAPS: usize = 27;
const CAPS2: usize = 28;

/// Flags, FourCC, bits and four masks.
type PixelFormat = [u32; 7];
const ARGB: PixelFormat = [0x41, 0, 32, 0xff_0000, 0xff00, 0xff, 0xff00_0000];
const RGB: PixelFormat = [0x40, 0, 24, 0xff_0000, 0xff00, 0xff, 0];
const L6V5U5: PixelFormat = [0x4_0000, 0, 16, 0x1f, 0x3e0, 0xfc00, 0];
const GREY: PixelFormat = [0x2_0000, 0, 8, 0xff, 0, 0, 0];

const fn four_cc(code: u32) -> PixelFormat {
    [4, code, 0, 0, 0, 0, 0]
}

/// A file whose header's words are then overwritten by `changes`.
pub fn file(
    format: PixelFormat,
    [width, height]: [u32; 2],
    changes: &[(usize, u32)],
    data: &[u8],
) -> Vec<u8> {
    let mut words = [0; 32];
    let plain = [(0, 0x2053_4444), (1, 124), (FLAGS, 0x1007), (HEIGHT, height), (WIDTH, width), (19, 32)];
    words[PIXEL_FORMAT..][..7].copy_from_slice(&format);
    for &(index, word) in plain.iter().chain(&[(CAPS, 0x1000)]).chain(changes) {
        words[index] = word;
    }
    [words.map(u32::to_le_bytes).as_flattened(), data].concat()
}

pub fn small_file() -> Vec<u8> {
    file(ARGB, [4, 4], &[(FLAGS, 0x2_1007), (LEVELS, 3)], &[0x5a; 84])
}

/// Draws `scene`, in which stage 0 has the file.
#[track_caller]
fn draw(file: &[u8], scene: &str, profile: Profile) -> Vec<[u8; 4]> {
    let scratch = Scratch::new();
    let mut options = on(profile);
    options.textures.push((0, scratch.write("a.dds", file)));
    picture(&parse(scene, "scene.toml", &options)).pixels().to_vec()
}

#[track_caller]
fn greys(file: &[u8], rest: &str) -> Vec<u8> {
    draw(file, &format!("{SHOW_TEXTURE}{rest}"), Profile::Nv2a).iter().map(|pixel| pixel[0]).collect()
}

#[test]
fn each_colour_format_gives_direct3ds_channels() {
    let texels: [(PixelFormat, &[u8], [u8; 4]); 14] = [
        (ARGB, &[1, 2, 3, 4], [3, 2, 1, 4]),
        ([0x40, 0, 32, 0xff_0000, 0xff00, 0xff, 0], &[1, 2, 3, 4], [3, 2, 1, 255]),
        ([0x41, 0, 32, 0xff, 0xff00, 0xff_0000, 0xff00_0000], &[1, 2, 3, 4], [1, 2, 3, 4]),
        (RGB, &[1, 2, 3], [3, 2, 1, 255]),
        ([0x40, 0, 16, 0xf800, 0x7e0, 0x1f, 0], &[0x01, 0xfc], [255, 130, 8, 255]),
        ([0x40, 0, 16, 0x7c00, 0x3e0, 0x1f, 0], &[0x01, 0x7e], [255, 132, 8, 255]),
        ([0x41, 0, 16, 0x7c00, 0x3e0, 0x1f, 0x8000], &[0x01, 0x7e], [255, 132, 8, 0]),
        ([0x41, 0, 16, 0xf00, 0xf0, 0xf, 0xf000], &[0x21, 0x43], [0x33, 0x22, 0x11, 0x44]),
        ([0x40, 0, 8, 0xe0, 0x1c, 0x03, 0], &[0xe1], [255, 0, 85, 255]),
        ([0x2, 0, 8, 0, 0, 0, 0xff], &[9], [0, 0, 0, 9]),
        (GREY, &[9], [9, 9, 9, 255]),
        ([0x2_0001, 0, 16, 0xff, 0, 0, 0xff00], &[9, 7], [9, 9, 9, 7]),
        ([0x2_0001, 0, 8, 0xf, 0, 0, 0xf0], &[0x21], [0x11, 0x11, 0x11, 0x22]),
        (four_cc(21), &[1, 2, 3, 4], [3, 2, 1, 4]),
    ];
    for ((format, texel, rgba), profile) in texels.into_iter().flat_map(|it| BOTH_PATHS.map(|gpu| (it, gpu)))
    {
        let found =
            draw(&file(format, [1, 1], &[], texel), &format!("size = [1, 1]\n{SHOW_TEXTURE}"), profile);
        assert_near(&found, &[rgba], 0, (format, profile));
    }
}

/// du = 0.5 and dv = -0.25 in each bump format, with its third channel, and its error in steps of the result.
const BUMPS: [(PixelFormat, &[u8], f32, u8); 6] = [
    ([0x8_0000, 0, 16, 0xff, 0xff00, 0, 0], &[64, 224], 1.0, 1),
    (L6V5U5, &[0x88, 0x9b], 0.6, 6),
    ([0x4_0000, 0, 32, 0xff, 0xff00, 0xff_0000, 0], &[64, 224, 153, 0], 0.6, 1),
    ([0x8_0000, 0, 32, 0xff, 0xff00, 0xff_0000, 0xff00_0000], &[64, 224, 76, 127], 0.6, 1),
    ([0x8_0000, 0, 32, 0xffff, 0xffff_0000, 0, 0], &[0, 0x40, 0, 0xe0], 1.0, 1),
    (four_cc(60), &[64, 224], 1.0, 1),
];

#[test]
fn each_bump_format_has_du_in_red_and_dv_in_green_whatever_reads_it() {
    let table = "texture.pattern = 'gradient'\nfilter = 'linear'";
    let scene = |body: &str| {
        format!(
            "size = [1, 1]\nconstants.c0 = [0.5, 0.5, 0.5, 0.5]\nsource = '''ps.1.1\ntex t0\n{body}'''
            [stage.1]\n{table}\nbumpenvmat = [0.1, 0.2, 0.3, 0.8]\nbumpenvlscale = 1\n[stage.2]\n{table}
            [[draw]]\ntex1 = [0.5, 0.5, 0.25]\ntex2 = [0.1, -0.4, 0.5]"
        )
    };
    for (format, texel, third, steps) in BUMPS {
        let mut readers = vec![
            ("mad r0, t0, c0, c0", [0.75, 0.375, 0.5 + 0.5 * third]),
            ("texbem t1, t0\nmov r0, t1", [0.475, 0.4, 0.5]),
            (
                "texm3x2pad t1, t0\ntexm3x2tex t2, t0\nmov r0, t2",
                [0.125 + 0.25 * third, 0.15 + 0.5 * third, 0.5],
            ),
        ];
        // A signed luminance is undefined.
        if format[6] == 0 {
            readers.push((
                "texbeml t1, t0\nmov r0.rgb, t1\n+mov r0.a, 1-c1",
                [0.475, 0.4, 0.5].map(|it| it * third),
            ));
        }
        for ((body, colour), profile) in readers.into_iter().flat_map(|it| BOTH_PATHS.map(|gpu| (it, gpu))) {
            if format == L6V5U5 && profile == Profile::Nv2a && body.starts_with("texbem") {
                continue; // The next test has the chip's own widening.
            }
            let [r, g, b] = colour.map(|channel| (255.0 * channel).round() as u8);
            let found = draw(&file(format, [1, 1], &[], texel), &scene(body), profile);
            assert_near(&found, &[[r, g, b, 255]], steps, (format, body, profile));
        }
    }
}

#[test]
fn the_chip_widens_five_signed_bits_by_repeating_them() {
    // du = 01000 becomes 01000010, or 66/128, and dv = 11100 becomes 11100111, or -25/128.
    let scene = "size = [1, 1]\nsource = '''ps.1.1\ntex t0\ntexbem t1, t0\nmov r0, t1'''
        stage.1 = { texture.pattern = 'gradient', bumpenvmat = [0.5, 0, 0, 0.5] }\n[[draw]]\ntex1 = [0.502, 0.502]";
    let found = draw(&file(L6V5U5, [1, 1], &[], &[0x88, 0x9b]), scene, Profile::Nv2a);
    assert_eq!(found, [[128 + 66, 128 - 25, 128, 255]]);
}

#[test]
fn dxt_blocks_keep_their_order() {
    let blocks =
        [0xf800_u16, 0x07e0, 0x001f, 0xffff].map(|colour| [colour, 0, 0, 0].map(u16::to_le_bytes).concat());
    let colours = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255; 3]];
    let alphas: [(&[u8; 4], &[u8], u8); 3] =
        [(b"DXT1", &[], 255), (b"DXT3", &[0x44; 8], 0x44), (b"DXT5", &[99, 0, 0, 0, 0, 0, 0, 0], 99)];
    for ((name, alpha_block, alpha), profile) in
        alphas.into_iter().flat_map(|it| BOTH_PATHS.map(|gpu| (it, gpu)))
    {
        let data: Vec<_> = blocks.iter().flat_map(|block| [alpha_block, block].concat()).collect();
        let file = file(four_cc(u32::from_le_bytes(*name)), [8, 8], &[], &data);
        let found = draw(&file, &format!("size = [2, 2]\n{SHOW_TEXTURE}"), profile);
        assert_near(&found, &colours.map(|[r, g, b]| [r, g, b, alpha]), 0, (name, profile));
    }
}

#[test]
fn cube_faces_and_volume_slices_keep_their_order() {
    let faces: Vec<u8> = (1..=6).flat_map(|face| [face, face, face, face, 10 * face]).collect();
    let cube = file(GREY, [2, 2], &[(FLAGS, 0x2_1007), (LEVELS, 2), (CAPS2, 0xfe00)], &faces);
    for (face, direction) in (1..).zip(["1, 0, 0", "-1, 0, 0", "0, 1, 0", "0, -1, 0", "0, 0, 1", "0, 0, -1"])
    {
        let scene =
            |level| format!("size = [1, 1]\nstage.0.maxmiplevel = {level}\n[[draw]]\ntex0 = [{direction}]");
        assert_eq!([0, 1].map(|level| greys(&cube, &scene(level))[0]), [face, 10 * face]);
    }
    let volume = file(GREY, [2, 2], &[(DEPTH, 2), (CAPS2, 0x20_0000)], &[1, 2, 3, 4, 5, 6, 7, 8]);
    let corners = "[[0, 0, 0.75], [1, 0, 0.75], [1, 1, 0.75], [0, 1, 0.75]]";
    assert_eq!(greys(&volume, &format!("size = [2, 2]\n[[draw]]\ntex0 = {corners}")), [5, 6, 7, 8]);
}

#[test]
fn the_files_length_overrules_wrong_mip_flags() {
    let chain = [&[1; 16][..], &[2; 4], &[3]].concat();
    let smallest = |changes: &[(usize, u32)], data| {
        greys(&file(GREY, [4, 4], changes, data), "size = [1, 1]\nstage.0.mipfilter = 'point'")[0]
    };
    for changes in [&[(FLAGS, 0x2_1007), (LEVELS, 3)][..], &[(LEVELS, 3)], &[], &[(FLAGS, 0), (LEVELS, 99)]] {
        assert_eq!(smallest(changes, &chain), 3, "{changes:?}");
        assert_eq!(smallest(changes, &chain[..20]), 2, "{changes:?}");
        assert_eq!(smallest(changes, &chain[..16]), 1, "{changes:?}");
    }
}

#[test]
fn the_files_length_overrules_a_wrong_pitch() {
    let tight = [1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4];
    let padded = [1, 1, 1, 2, 2, 2, 0, 0, 3, 3, 3, 4, 4, 4, 0, 0];
    let trailed = [&tight[..], &[0x1a]].concat();
    for (pitch, data) in
        [(0, &tight[..]), (6, &tight), (8, &tight), (12, &tight), (8, &padded), (6, &trailed)]
    {
        let file = file(RGB, [2, 2], &[(FLAGS, 0x100f), (PITCH, pitch)], data);
        assert_eq!(greys(&file, "size = [2, 2]"), [1, 2, 3, 4], "pitch {pitch}");
    }
}

#[test]
fn a_bad_file_is_refused_with_its_cause_before_anything_is_allocated() {
    let refusal = |file: &[u8]| -> input::Error {
        let scratch = Scratch::new();
        scratch.write("a.dds", file);
        let scene = format!("{SHOW_TEXTURE}stage.0.texture = 'a.dds'");
        Scene::parse(&scene, scratch.path("scene.toml"), &Options::default()).unwrap_err()
    };
    for (file, cause) in [
        (file(ARGB, [4, 4], &[], &[0; 63]), "cut short"),
        (b"DDS \x7c".to_vec(), "cut short"),
        (file(ARGB, [u32::MAX, u32::MAX], &[], &[]), "1 to 4096"),
        (file(ARGB, [0, 4], &[], &[]), "1 to 4096"),
        (file(ARGB, [512, 512], &[(DEPTH, 512), (CAPS2, 0x20_0000)], &[]), "64 MiB"),
        (file(ARGB, [1, 1], &[(CAPS2, 0x600)], &[0; 4]), "all six"),
        (file(four_cc(u32::from_le_bytes(*b"ATI2")), [4, 4], &[], &[0; 16]), "not supported"),
        (file([0x40, 0, 16, 0xf0f0, 0, 0, 0], [1, 1], &[], &[0; 2]), "masks"),
    ] {
        let error = refusal(&file);
        assert!(error.to_string().contains(cause) && error.to_string().contains("a.dds"), "{error}");
        assert_eq!(error.line(), Some(4));
    }
}
