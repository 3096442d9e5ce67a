//! Scenes, bare shaders, their textures, `export`, `examples` and the player.

mod bare;
mod dds;
mod drawing;
mod fixed_function;
mod mistakes;
mod player;
mod shipped;
#[path = "../support/mod.rs"]
mod support;
mod textures;

use std::path::Path;

use dx8pipe::input::scene::Scene;
use dx8pipe::input::{Options, Record};
use dx8pipe::{Gpu, Image, Profile};

/// The start of a scene that shows stage 0's texture as it is.
const SHOW_TEXTURE: &str = "source = '''ps.1.1\ntex t0\nmov r0, t0'''\n";
/// A chip that lowers shaders, and the profile that interprets them.
const BOTH_PATHS: [Profile; 2] = [Profile::Nv2a, Profile::Reference];

fn on(profile: Profile) -> Options {
    let mut options = Options::default();
    options.gpu = Some(profile);
    options
}

#[track_caller]
fn parse(text: &str, path: impl AsRef<Path>, options: &Options) -> Scene {
    Scene::parse(text, path, options).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// Draws a scene, which must set no state that the chip would refuse.
#[track_caller]
fn picture(scene: &Scene) -> Image {
    let (mut gpu, mut image) = (Gpu::new(scene.profile()), None);
    for record in scene.records() {
        match record {
            Record::Command(command) => gpu.execute(&command).unwrap(),
            Record::Expect(expectation) => image = Some(gpu.read(&expectation.view).unwrap()),
            _ => unreachable!(),
        }
    }
    let warnings: Vec<_> = gpu.take_warnings().iter().map(ToString::to_string).collect();
    assert!(warnings.is_empty(), "{scene:?}: {warnings:?}");
    image.unwrap()
}

#[track_caller]
fn draw(text: &str, profile: Profile) -> Vec<[u8; 4]> {
    picture(&parse(text, "scene.toml", &on(profile))).pixels().to_vec()
}

/// The greatest difference in any channel.
fn distance(a: [u8; 4], b: [u8; 4]) -> u8 {
    (0..4).map(|channel| a[channel].abs_diff(b[channel])).max().unwrap()
}

#[track_caller]
fn assert_near(found: &[[u8; 4]], expected: &[[u8; 4]], steps: u8, what: impl std::fmt::Debug) {
    assert_eq!(found.len(), expected.len(), "{what:?}");
    for (index, (&found, &expected)) in found.iter().zip(expected).enumerate() {
        assert!(distance(found, expected) <= steps, "{what:?}: pixel {index} is {found:?}, not {expected:?}");
    }
}
