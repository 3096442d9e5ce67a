//! The player, built with mingw-w64 and run under Wine, which gives `reference` an outside judge.

use std::fs;
use std::path::{Path, PathBuf};

use dx8pipe::input::scene::Scene;
use dx8pipe::input::{Options, read_image};
use dx8pipe::{Image, Profile};

use crate::fixed_function::OPERATIONS;
use crate::support::{Scratch, has_tool, player, repository};
use crate::{distance, on, picture};

const CHECKS: [&str; 6] = ["arithmetic", "texture", "ps14", "fixed-function", "samplers", "render-states"];
/// Each case has a square of this side, in rows of [`ACROSS`].
const TILE: u32 = 16;
const ACROSS: u32 = 8;
/// How far `reference` may be from Wine. No case samples at a texel's boundary, so every pixel counts.
const STEPS: u8 = 2;

fn check_path(name: &str) -> PathBuf {
    repository().join(format!("traces/player/checks/{name}.toml"))
}

/// A named `[[draw]]` table, with the unnamed ones after it.
struct Case {
    name: String,
    text: String,
    tile: u32,
}

impl Case {
    fn all_in(check: &str) -> Vec<Self> {
        let text = fs::read_to_string(check_path(check)).unwrap();
        let case = |(tile, text): (u32, &str)| Self {
            name: text.lines().next().unwrap().into(),
            text: text.into(),
            tile,
        };
        (0..).zip(text.split("[[draw]] # ").skip(1)).map(case).collect()
    }

    fn pixels(&self, image: &Image) -> Vec<[u8; 4]> {
        let (left, top) = (self.tile % ACROSS * TILE, self.tile / ACROSS * TILE);
        (0..TILE * TILE).map(|index| image.pixel(left + index % TILE, top + index / TILE).unwrap()).collect()
    }

    fn distance(&self, a: &Image, b: &Image) -> u8 {
        self.pixels(a).into_iter().zip(self.pixels(b)).map(|(a, b)| distance(a, b)).max().unwrap()
    }

    fn differs_in_wine(&self) -> bool {
        self.text.contains("# Wine differs")
    }
}

fn build(compiler: &str, out: &Path) {
    player::build(compiler, &repository().join("traces/player/player.c"), out);
}

#[test]
fn the_checks_cover_every_instruction_and_operation() {
    let staged = "nop def mov add sub mad mul dp3 dp4 lrp cnd cmp texcoord texkill tex texbem texbeml texreg2ar \
                  texreg2gb texm3x2pad texm3x2tex texm3x3pad texm3x3tex texm3x3spec texm3x3vspec texreg2rgb \
                  texdp3tex texm3x2depth texdp3 texm3x3";
    let phased = "nop def phase mov add sub mad mul dp3 dp4 lrp cnd cmp bem texcrd texld texkill texdepth";
    let text = |check| fs::read_to_string(check_path(check)).unwrap();
    for (mnemonics, text) in [(staged, text("arithmetic") + &text("texture")), (phased, text("ps14"))] {
        for mnemonic in mnemonics.split_whitespace() {
            assert!(text.lines().any(|line| line.split([' ', '_']).next() == Some(mnemonic)), "{mnemonic}");
        }
    }
    let others = ["disable", "premodulate", "bumpenvmap", "bumpenvmapluminance"];
    for operation in OPERATIONS.iter().map(|(name, _)| *name).chain(others) {
        assert!(
            (text("fixed-function") + &text("premodulate")).contains(&format!("colorop = \"{operation}\"")),
            "{operation}"
        );
    }
}

#[test]
fn the_manual_lists_every_case_where_wine_differs() {
    let manual = fs::read_to_string(repository().join("docs/player.md")).unwrap();
    for case in CHECKS.into_iter().flat_map(Case::all_in).filter(Case::differs_in_wine) {
        assert!(manual.contains(&format!("`{}`", case.name)), "{}", case.name);
    }
}

#[test]
fn the_chips_are_near_reference_but_where_they_depart_from_the_documents() {
    let departures = ["texbem, projected", "texbeml, ", "texbem, L6V5U5", "DXT1"];
    for check in CHECKS {
        let [chip, ideal] = [Options::default(), on(Profile::Reference)]
            .map(|options| picture(&Scene::open(check_path(check), &options).unwrap()));
        for case in Case::all_in(check) {
            let departs = departures.iter().any(|start| case.name.starts_with(start));
            assert_eq!(case.distance(&chip, &ideal) > STEPS + 1, departs, "{check}: {}", case.name);
        }
    }
}

#[test]
fn the_player_builds_for_32_bits() {
    let compiler = "i686-w64-mingw32-gcc";
    if has_tool(compiler) {
        let scratch = Scratch::new();
        build(compiler, &scratch.path("player.exe"));
        let program = fs::read(scratch.path("player.exe")).unwrap();
        assert!(program.windows(6).any(|bytes| bytes == b"PE\0\0\x4c\x01"), "not an i386 program");
    }
}

/// Lists that the player must refuse, each with its name and a part of the reason.
fn faulty_lists(good: &[u8]) -> Vec<(&'static str, Vec<u8>, &'static str)> {
    let word = |index: usize| u32::from_le_bytes(good.as_chunks().0[index]) as usize;
    // The index of the first word after the first call of a kind.
    let payload = |call| {
        let mut calls = std::iter::successors(Some(3), |&at| Some(at + 2 + word(at + 1)));
        calls.find(|&at| word(at) == call).unwrap() + 2
    };
    let with =
        |index: usize, word: u32| [&good[..4 * index], &word.to_le_bytes(), &good[4 * index + 4..]].concat();
    let [target, texture, shader, draw] = [1, 5, 7, 11].map(payload);
    vec![
        ("text", b"version = 1\nshader = 'a.psh'\n".to_vec(), "no call list"),
        ("newer", with(2, 2), "version 2"),
        ("cut", good[..good.len() - 8].to_vec(), "cut short"),
        ("long", with(texture - 1, u32::MAX), "a call's length"),
        ("wide", with(texture + 2, 4096), "a texture's length"),
        ("endless", with(shader + word(shader - 1) - 1, 0), "a shader's tokens"),
        ("many", with(draw + 1, 1000), "a draw's length"),
        // DXT1 is a format that no card has as a depth buffer.
        ("lacking", with(target + 3, u32::from_le_bytes(*b"DXT1")), "this card has no DXT1 depth buffers"),
    ]
}

/// One test, since Wine takes seconds to start.
#[test]
fn under_wine_the_player_agrees_with_reference_and_refuses_faulty_lists() {
    if !player::can_play() {
        return;
    }
    let scratch = Scratch::new();
    build(player::COMPILER, &scratch.path("player.exe"));
    let checks = CHECKS.into_iter().chain(["premodulate"]);
    for check in checks.clone() {
        let list = format!("{check}.d3d8");
        scratch.run(["export", check_path(check).to_str().unwrap(), "--out", &list]).expect_status(0);
    }
    let faulty = faulty_lists(&fs::read(scratch.path("texture.d3d8")).unwrap());
    for (name, bytes, _) in &faulty {
        scratch.write(&format!("{name}.d3d8"), bytes);
    }

    scratch.write("version-1.d3d8", include_bytes!("../formats/version-1/scene.d3d8"));
    let names = faulty.iter().map(|(name, ..)| *name).chain(checks).chain(["version-1"]);
    player::play(&scratch.path(""), names.map(|name| format!("{name}.d3d8"))).expect_status(2);

    let report = |name: &str| fs::read_to_string(scratch.path(&format!("{name}.txt"))).unwrap();
    for (name, _, reason) in faulty {
        assert!(report(name).contains(reason), "{name}: {}", report(name));
        assert!(!scratch.path(&format!("{name}.tga")).exists(), "{name}");
    }

    assert!(report("version-1").contains("result: drawn"), "{}", report("version-1"));
    assert!(report("premodulate").contains("this card has no stage operation 17"));

    let mut surprises = Vec::new();
    for check in CHECKS {
        let report = report(check);
        assert!(report.starts_with("standing: NOT SILICON: drawn by Wine"), "{report}");
        assert!(report.contains("PixelShaderVersion: 1.4") && report.contains("result: drawn"), "{report}");
        let wine = read_image(&scratch.path(&format!("{check}.tga"))).unwrap();
        let ours = picture(&Scene::open(check_path(check), &on(Profile::Reference)).unwrap());
        for case in Case::all_in(check) {
            let steps = case.distance(&ours, &wine);
            // A later Wine may have mended a listed case, but only Wine 8.0 is known to have them all.
            let is_listed = case.differs_in_wine();
            if (steps > STEPS && !is_listed) || (steps <= STEPS && is_listed && report.contains("Wine 8.0,"))
            {
                surprises.push(format!("{check}: {}: {steps} steps", case.name));
            }
        }
    }
    assert!(surprises.is_empty(), "{surprises:#?}");
}
