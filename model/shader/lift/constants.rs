//! Giving the chip's constants names. Equal values share one.

use crate::fixed::Argb;
use crate::shader::definition::Feeds;
use crate::shader::ir::{CONSTANTS, File, Instruction, Register};
use crate::state::Combiners;

/// The API constant that feeds c0 and c1 of each general combiner, and then of the final one.
pub(in crate::shader) type SlotFeeds = [[u8; 2]; Combiners::STAGES + 1];

#[derive(Clone, Copy, PartialEq)]
struct Constant {
    /// As bits, so that a NaN equals itself.
    value: [u32; 4],
    feed: Option<u8>,
}

pub(super) struct Names {
    slot_feeds: Option<SlotFeeds>,
    named: [Option<Constant>; CONSTANTS],
}

impl Names {
    pub fn new(slot_feeds: Option<SlotFeeds>) -> Self {
        Self { slot_feeds, named: [None; CONSTANTS] }
    }

    /// The name of one of a combiner's two factor words.
    pub fn factor(&mut self, combiner: usize, which: usize, word: Argb) -> Register {
        // Three decimals tell every byte from its neighbours.
        let value = word.rgba().map(|byte| (1000.0 * f32::from(byte) / 255.0).round() / 1000.0);
        self.name(value, self.slot_feeds.map(|feeds| feeds[combiner][which]))
    }

    /// The name of the eye vector. Documented (Cxbx-Reloaded): the Xbox's Direct3D sets it from constant 0.
    pub fn eye(&mut self, [x, y, z]: [f32; 3]) -> Register {
        self.name([x, y, z, 0.0], self.slot_feeds.map(|_| 0))
    }

    fn name(&mut self, value: [f32; 4], feed: Option<u8>) -> Register {
        let constant = Some(Constant { value: value.map(f32::to_bits), feed });
        let holding = |wanted| self.named.iter().position(|&held| held == wanted);
        let its_own = feed.map(usize::from).filter(|&number| self.named[number].is_none());
        let number = holding(constant).or(its_own).or(holding(None));
        let number = number.expect("there is a name for every constant that the chip holds");
        self.named[number] = constant;
        File::Constant.register(number)
    }

    /// A `def` for each name, but for those that hold nothing and wait for the API to set them.
    pub fn definitions(&self) -> impl Iterator<Item = Instruction> {
        self.named.iter().enumerate().filter_map(|(number, constant)| {
            let constant = constant.filter(|it| it.value != [0; 4] || it.feed != Some(number as u8))?;
            Some(Instruction::defining(number, constant.value.map(f32::from_bits)))
        })
    }

    pub fn feeds(&self) -> Feeds {
        Feeds(self.named.map(|constant| constant?.feed))
    }
}
