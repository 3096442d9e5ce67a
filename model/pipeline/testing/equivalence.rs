//! Every way of drawing a frame leaves the same memory.

use super::random::{COLOUR, Dice, END};
use crate::fixed::InstructionSet;
use crate::pipeline::Gpu;
use crate::pipeline::probe::{Fate, Observer, QuadRecord};
use crate::state::{Command, Profile};

const FRAMES: u8 = 120;

fn surfaces(gpu: &mut Gpu) -> Vec<u8> {
    gpu.read_memory(COLOUR, END - COLOUR).unwrap().to_vec()
}

fn drawn(frame: &[Command], prepare: impl FnOnce(&mut Gpu)) -> Vec<u8> {
    let mut gpu = Gpu::new(Profile::Nv25);
    prepare(&mut gpu);
    frame.iter().for_each(|command| gpu.execute(command).unwrap());
    surfaces(&mut gpu)
}

/// Watches every value, which turns off every short cut: compiled combiners, decoded textures, hoisted
/// reciprocals, early depth, dead stages and bands.
struct Everything {
    written: usize,
}

impl Observer for Everything {
    fn wants_values(&mut self, _: i32, _: i32) -> bool {
        true
    }

    fn quad(&mut self, quad: &QuadRecord) {
        self.written += quad.fates.iter().filter(|&&fate| fate == Fate::Alive).count();
    }
}

#[test]
fn the_fast_path_on_every_instruction_set_gives_the_bits_of_the_watched_path() {
    let mut observer = Everything { written: 0 };
    for seed in 0..FRAMES {
        let frame = Dice::new(seed).frame();
        let mut gpu = Gpu::new(Profile::Nv25);
        frame.iter().for_each(|command| gpu.execute_observed(command, &mut observer).unwrap());
        let watched = surfaces(&mut gpu);
        for instructions in InstructionSet::available() {
            assert!(
                drawn(&frame, |gpu| gpu.set_instructions(instructions)) == watched,
                "seed {seed}, {instructions:?}"
            );
        }
    }
    assert!(observer.written > 500 * usize::from(FRAMES), "only {} pixels were written", observer.written);
}

#[test]
fn threads_change_no_bit() {
    for seed in 0..10 {
        // Repeating the draws makes the work worth sharing out.
        let times = |command: &Command| if matches!(command, Command::Draw { .. }) { 30 } else { 1 };
        let frame: Vec<_> = Dice::new(seed)
            .frame()
            .into_iter()
            .flat_map(|command| vec![command.clone(); times(&command)])
            .collect();
        assert!(drawn(&frame, |gpu| gpu.set_threads(3)) == drawn(&frame, |_| {}), "seed {seed}");
    }
}

#[test]
fn a_new_gpu_holds_nothing_of_the_last_one() {
    for seed in 0..10 {
        drawn(&Dice::new(seed).frame()[1..], |_| {});
        assert!(surfaces(&mut Gpu::new(Profile::Nv2a)).iter().all(|&byte| byte == 0), "seed {seed}");
    }
}
