//! Random valid programs of ps.1.1 to 1.3, on random textures.

mod bound;
mod case;
mod program;

use dx8pipe::Profile;
use dx8pipe::input::Options;
use dx8pipe::input::scene::Scene;
use dx8pipe::study::explain::explain;

use crate::support::Scratch;
use crate::{render, scene};
use case::Case;

/// SplitMix64.
struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    fn below(&mut self, limit: usize) -> usize {
        self.next() as usize % limit
    }

    fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A multiple of 1/1024, which `f32` holds exactly.
    fn between(&mut self, least: f64, greatest: f64) -> f64 {
        least + self.below((1024.0 * (greatest - least)) as usize + 1) as f64 / 1024.0
    }
}

/// The case's scene on the first of NVIDIA's chips that runs it.
fn lowered(case: &Case) -> Option<Scene> {
    let text = case.scene(&case.program.to_string());
    scene(&text, Profile::Nv2a).or_else(|_| scene(&text, Profile::Nv25)).ok()
}

#[test]
fn a_lowered_program_agrees_with_the_reference_within_its_own_bound() {
    const PROGRAMS: usize = 1000;
    let (mut refused, mut bounds) = (0, Vec::new());
    for seed in 0..PROGRAMS as u64 {
        let case = Case::new(&mut Random(seed));
        let text = case.scene(&case.program.to_string());
        let Some(chip) = lowered(&case) else {
            refused += 1;
            continue;
        };
        let (chip, reference) = (render(&chip), render(&scene(&text, Profile::Reference).unwrap()));
        for (at, fragment) in case.fragments.iter().enumerate() {
            let Some(colour) = bound::shade(&case, fragment) else { continue };
            for (channel, ball) in colour.into_iter().enumerate() {
                let [chip, reference] = [chip[at], reference[at]].map(|pixel| f64::from(pixel[channel]));
                // The reference's own rounding to a byte is the last half step.
                let (exact, bound) = (255.0 * ball.centre.clamp(0.0, 1.0), 255.0 * ball.radius + 0.5);
                let context =
                    || format!("seed {seed}, pixel {at}, channel {channel}, exactly {exact}:\n{text}");
                assert!(
                    (reference - exact).abs() <= 0.5 + 1e-6,
                    "the reference gives {reference}; {}",
                    context()
                );
                assert!((chip - reference).abs() <= bound + 1e-6, "{chip} is beyond {bound}; {}", context());
                bounds.push(bound);
            }
        }
    }
    // The test means something only if most pixels have a bound, and a tight one.
    bounds.sort_by(f64::total_cmp);
    let (share, median) =
        (bounds.len() as f64 / (4 * Case::PIXELS * PROGRAMS) as f64, bounds[bounds.len() / 2]);
    println!("{refused} refused; {:.0}% of pixels judged; median bound {median:.2} steps", 100.0 * share);
    assert!(refused < PROGRAMS / 100 && share > 0.75 && median < 3.0);
}

#[test]
fn what_explain_prints_draws_the_same_pixels() {
    let scratch = Scratch::new();
    let mut varied = 0;
    for seed in 5000..5300 {
        let case = Case::new(&mut Random(seed));
        let Some(original) = lowered(&case) else { continue };
        let path = scratch.write("a.toml", case.scene(&case.program.to_string()));
        let printed = explain(path, &Options::default(), None).unwrap().to_string();
        let again =
            scene(&case.scene(&printed), original.profile()).unwrap_or_else(|error| panic!("{error}"));
        let pixels = render(&original);
        varied += usize::from(pixels.iter().any(|&pixel| pixel != pixels[0]));
        assert_eq!(render(&again), pixels, "seed {seed}:\n{}\n{printed}", case.program);
    }
    assert!(varied > 200, "only {varied} pictures have more than one colour");
}
