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

use dx8pipe::Profile;
use dx8pipe::input::Options;
use dx8pipe::input::scene::Scene;
use support::scenes::{distance, on, picture};

/// The start of a scene that shows stage 0's texture as it is.
const SHOW_TEXTURE: &str = "source = '''ps.1.1\ntex t0\nmov r0, t0'''\n";
/// A chip that lowers shaders, and the profile that interprets them.
const BOTH_PATHS: [Profile; 2] = [Profile::Nv2a, Profile::Reference];

#[track_caller]
fn parse(text: &str, path: impl AsRef<Path>, options: &Options) -> Scene {
    Scene::parse(text, path, options).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[track_caller]
fn draw(text: &str, profile: Profile) -> Vec<[u8; 4]> {
    picture(&parse(text, "scene.toml", &on(profile))).pixels().to_vec()
}

#[track_caller]
fn assert_near(found: &[[u8; 4]], expected: &[[u8; 4]], steps: u8, what: impl std::fmt::Debug) {
    assert_eq!(found.len(), expected.len(), "{what:?}");
    for (index, (&found, &expected)) in found.iter().zip(expected).enumerate() {
        assert!(distance(found, expected) <= steps, "{what:?}: pixel {index} is {found:?}, not {expected:?}");
    }
}
