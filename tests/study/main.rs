//! The inspector, the precision study, the switches, and the diagnosis behind `compare --against`.

#[path = "../support/mod.rs"]
mod support;

mod diagnosis;
mod fates;
mod inspect;
mod investigation;
mod precision;
mod random;
mod rivals;
mod switches;

use dx8pipe::input::Input;
use dx8pipe::study::inspect::{Inspection, Settings};
use dx8pipe::study::precision::Tuning;
use dx8pipe::{Gpu, Image};
use support::scenes::open;

/// A small scene that `texbem` draws from a noisy bump map, with `filter` on the texture that it samples.
fn bump_scene(filter: &str, strength: f32) -> String {
    format!(
        r#"size = [64, 64]
source = '''
ps.1.1
tex t0
texbem t1, t0
mul r0, t1, v0
'''
[stage.0]
texture = {{ pattern = "ripples", size = [32, 32], format = "v8u8" }}
filter = "linear"
[stage.1]
texture = {{ pattern = "plasma", size = [32, 32] }}
filter = "{filter}"
bumpenvmat = [{strength}, 0.0, 0.0, {strength}]
[[draw]]
rect = [0, 0, 64, 64]
diffuse = [0xFFFFFFFF, 0xFFE0F0D0, 0xFFC0D0FF, 0xFFFFE0C0]
"#
    )
}

/// The last picture of an input.
fn draw(input: &Input, tuning: &Tuning) -> Image {
    let (mut gpu, mut last) = (Gpu::new(input.profile()), None);
    gpu.tune(tuning);
    let keep = |_: &_, image| {
        last = Some(image);
        Ok(())
    };
    input.replay(&mut gpu, keep).unwrap();
    last.unwrap()
}

fn inspect(input: &Input, pixel: [u32; 2]) -> Inspection {
    Inspection::run(input, pixel, &Settings::default()).unwrap()
}
