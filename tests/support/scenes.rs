//! Opening and drawing scenes.

use dx8pipe::input::scene::Scene;
use dx8pipe::input::{Input, Options, Record};
use dx8pipe::{Gpu, Image, Profile};

use super::Scratch;

/// The options that choose a GPU.
pub fn on(profile: Profile) -> Options {
    let mut options = Options::default();
    options.gpu = Some(profile);
    options
}

/// Opens a scene's text as an input.
#[track_caller]
pub fn open(scene: &str) -> Input {
    let scratch = Scratch::new();
    Input::open(scratch.write("scene.toml", scene), &Options::default())
        .unwrap_or_else(|error| panic!("{error}\n{scene}"))
}

/// Draws a scene, which must set no state that the chip would refuse.
#[track_caller]
pub fn picture(scene: &Scene) -> Image {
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

/// The greatest difference in any channel.
pub fn distance(a: [u8; 4], b: [u8; 4]) -> u8 {
    (0..4).map(|channel| a[channel].abs_diff(b[channel])).max().unwrap()
}
