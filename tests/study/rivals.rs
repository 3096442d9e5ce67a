//! Each open rival is wired to its unit. No frame can show that, since by their nature they fit every frame.

use dx8pipe::input::{Input, Options};
use dx8pipe::study::precision::{Standing, Switch, Tuning};
use dx8pipe::{Gpu, Image, Primitive, SurfaceView, Vertex, ViewFormat};

use crate::random::Random;
use crate::support::repository;
use crate::{draw, open};

const FINAL_COMBINER: u32 = 0x0288;
const FOG_MODE: u32 = 0x029c;
const POINT_PARAMETERS: u32 = 0x0318;
const FOG_PARAMETERS: u32 = 0x09c0;
/// A stage's address, format, address modes, control, pitch and filter.
const TEXTURE: [u32; 3] = [0x1b00, 0x1b40, 0x1b80];
const BORDER_0: u32 = 0x1b24;
const BUMP_1: u32 = 0x1b68;
const SHADOW_FUNCTION: u32 = 0x1e6c;
const PROGRAM: u32 = 0x1e70;

const RIPPLES: u32 = 0x10_0000;
const TILES: u32 = 0x11_0000;
const EMPTY: u32 = 0x30_0000;
const ENABLED: u32 = 0x4003_ffc0;
const BILINEAR: u32 = 0x0202_2000;

type Writes = Vec<(u32, Vec<u32>)>;

/// A 64x64 texture of this format code, repeating.
fn texture(stage: usize, address: u32, format: u32) -> (u32, Vec<u32>) {
    (TEXTURE[stage], vec![address, 0x0661_0029 | format << 8, 0x01_0101, ENABLED, 0, BILINEAR])
}

/// The state that shows a switch which random scenes do not reach.
fn writes_for(switch: &str) -> Option<Writes> {
    let stages = |modes: [u32; 3]| (PROGRAM, vec![modes[0] | modes[1] << 5 | modes[2] << 10]);
    let (address_modes, control, filter) = (8, 12, 20);
    Some(match switch {
        "point-size-rounding" => vec![(POINT_PARAMETERS, vec![1])],
        "bump-q" => vec![stages([1, 6, 0])],
        "bump-matrix-bits" => vec![stages([1, 6, 0]), (BUMP_1, vec![0x4700_0001])],
        "luminance-rounding" => vec![
            stages([1, 7, 0]),
            (TEXTURE[0] + address_modes, vec![0x04_0404]),
            (BORDER_0, vec![0x0056_0000]),
            (BUMP_1 + 16, [3e6f32, -1_011_764.0].map(f32::to_bits).into()),
        ],
        "brdf-divisor" => vec![
            stages([1, 1, 8]),
            texture(2, RIPPLES, 6),
            (TEXTURE[2] + 4, vec![0x02a1_0629]),
            (FINAL_COMBINER, vec![0x0a]),
        ],
        "cube-tie" => vec![
            stages([1, 1, 3]),
            texture(2, RIPPLES, 6),
            (TEXTURE[2] + 4, vec![0x0441_062d]),
            (FINAL_COMBINER, vec![0x0a]),
        ],
        "lod-clamp" => {
            vec![(TEXTURE[1], vec![RIPPLES, 0x0445_0629, 0x01_0101, ENABLED | 3 << 26, 0, 0x0206_2100])]
        }
        "shadow-filter" => vec![
            texture(1, TILES, 0x2a),
            (TEXTURE[1] + address_modes, vec![0x04_0404]),
            (SHADOW_FUNCTION, vec![7]),
        ],
        "convolution" => vec![(TEXTURE[1] + filter, vec![0x0407_2000])],
        "alpha-kill" => vec![texture(0, EMPTY, 7), (TEXTURE[0] + control, vec![ENABLED | 0b101])],
        "clamp-mode" => vec![(TEXTURE[1] + address_modes, vec![0x05_0505])],
        "rare-format" => vec![texture(1, TILES, 0x38)],
        "fog-magnitude" => vec![
            (FOG_MODE, vec![0x804, 0, 1]),
            (FOG_PARAMETERS, [2f32, -1.0].map(f32::to_bits).into()),
            (FINAL_COMBINER, vec![0x1320_0000]),
        ],
        _ => return None,
    })
}

/// Draws a quad and its corners over the sample capture, with two plain lookups and then `writes`.
fn over_the_sample_capture(writes: &Writes, tuning: &Tuning) -> Image {
    let input = Input::open(repository().join("traces/captures/ripples.jsonl"), &Options::default()).unwrap();
    let mut gpu = Gpu::new(input.profile());
    input.replay(&mut gpu, |_, _| Ok(())).unwrap();
    gpu.tune(tuning);
    for (method, data) in [(PROGRAM, vec![0x21]), texture(1, TILES, 6)].iter().chain(writes) {
        gpu.write(*method, data);
    }
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|[s, t]: [f32; 2]| {
        let mut vertex = Vertex::at([8.0 + 48.0 * s, 8.0 + 48.0 * t, 0.0, 1.0]);
        vertex.tex[..3].copy_from_slice(&[
            [1.7 * s, t, 0.0, 1.0],
            [2.9 * s, 2.3 * t, 0.0, 2.0],
            [0.0, 1.0, 1.0, 1.0],
        ]);
        (vertex.fog, vertex.point_size) = (2.0 * s - 1.0, 4.98);
        vertex
    });
    gpu.draw(Primitive::Quads, &corners);
    gpu.draw(Primitive::Points, &corners);
    gpu.read(&SurfaceView::new(0x100_0000, 1920, 64, 64, ViewFormat::A8R8G8B8)).unwrap()
}

#[test]
fn every_open_rival_changes_some_picture() {
    let scenes: Vec<_> = (0..120).map(|seed| open(&Random::new(seed).scene())).collect();
    let pictures: Vec<_> = scenes.iter().map(|scene| draw(scene, &Tuning::default())).collect();
    let mut idle: Vec<_> =
        Switch::all().flat_map(Switch::rivals).filter(|it| it.standing() == Standing::Open).collect();
    idle.retain(|&rival| match writes_for(rival.switch().name()) {
        Some(writes) => {
            over_the_sample_capture(&writes, &rival.into())
                == over_the_sample_capture(&writes, &Tuning::default())
        }
        None => scenes.iter().zip(&pictures).all(|(scene, picture)| draw(scene, &rival.into()) == *picture),
    });
    assert_eq!(idle, []);
}
