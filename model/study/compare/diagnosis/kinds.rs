//! Sorting the pixels that differ into kinds.

use std::collections::BTreeSet;

use serde::Serialize;

use super::Case;
use super::survey::Survey;
use crate::input::Error;
use crate::pipeline::tuned::Nudge;
use crate::study::compare::PixelPair;
use crate::study::compare::difference::Scale;

/// How many pixels differ in each way. A pixel counts as the first kind that fits it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Kinds {
    /// No channel is out by more than one step.
    pub rounding: u64,
    /// It lies on the edge of what a draw wrote, and has the colour from the other side.
    pub coverage: u64,
    /// It is textured, and has a colour that the texture gives within a texel or a pixel of where the model looks.
    pub neighbouring_texel: u64,
    /// Only one channel differs. These are the counts for R, G, B and A.
    pub one_channel: [u64; 4],
    /// None of these.
    pub gross: u64,
}

impl Kinds {
    pub(super) fn sort(case: Case, survey: &Survey) -> Result<Self, Error> {
        let (mut kinds, scale, mut unsorted) = (Self::default(), case.pair.scale, Vec::new());
        let stage = |pixel: &PixelPair| survey.at(pixel.x, pixel.y).stage;
        for pixel in case.pair.differing() {
            let draws = survey.at(pixel.x, pixel.y).draws;
            let around = |same_draws: bool| {
                let places = neighbours(pixel).filter_map(|[x, y]| Some((case.pair.ours.pixel(x, y)?, x, y)));
                places.filter(move |&(_, x, y)| (survey.at(x, y).draws == draws) == same_draws).map(|it| it.0)
            };
            let apart = scale.distance(pixel.ours, pixel.theirs);
            if apart <= 1 {
                kinds.rounding += 1;
            } else if around(false).any(|colour| scale.distance(colour, pixel.theirs) <= apart / 4) {
                kinds.coverage += 1;
            } else if stage(&pixel).is_some() && around(true).any(|colour| lies_toward(scale, pixel, colour))
            {
                kinds.neighbouring_texel += 1;
            } else {
                unsorted.push(pixel);
            }
        }

        // After a dependent read, or in a minified texture, the next texel is not what the next pixel shows.
        for nudged in unsorted.iter().filter_map(stage).collect::<BTreeSet<_>>() {
            for texels in [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]] {
                let nudge = Some(Nudge { stage: nudged.into(), texels });
                let moved = case.redraw(case.tuning, case.threads, |rules| rules.nudge = nudge)?;
                let fits = |pixel: &mut PixelPair| {
                    moved.pixel(pixel.x, pixel.y).is_some_and(|colour| lies_toward(scale, *pixel, colour))
                };
                kinds.neighbouring_texel += unsorted.extract_if(.., fits).count() as u64;
            }
        }

        for pixel in unsorted {
            let steps = scale.steps(pixel.ours, pixel.theirs);
            match (0..4).filter(|&channel| steps[channel] > 0).collect::<Vec<_>>()[..] {
                [channel] => kinds.one_channel[channel] += 1,
                _ => kinds.gross += 1,
            }
        }
        Ok(kinds)
    }

    /// All the pixels that differ.
    pub fn total(&self) -> u64 {
        self.rounding
            + self.coverage
            + self.neighbouring_texel
            + self.one_channel.iter().sum::<u64>()
            + self.gross
    }

    /// The kinds that occur, the commonest first.
    pub(super) fn named(&self) -> Vec<(&'static str, u64)> {
        let [red, green, blue, alpha] = self.one_channel;
        let mut named = vec![
            ("one-step rounding", self.rounding),
            ("coverage", self.coverage),
            ("neighbouring texel", self.neighbouring_texel),
            ("one channel only: red", red),
            ("one channel only: green", green),
            ("one channel only: blue", blue),
            ("one channel only: alpha", alpha),
            ("gross", self.gross),
        ];
        named.retain(|&(_, pixels)| pixels > 0);
        named.sort_by_key(|&(_, pixels)| std::cmp::Reverse(pixels));
        named
    }
}

/// The places around a pixel. Some may lie beyond the picture's right or bottom edge.
fn neighbours(pixel: PixelPair) -> impl Iterator<Item = [u32; 2]> {
    let around = |middle: u32| middle.saturating_sub(1)..=middle + 1;
    around(pixel.y).flat_map(move |y| around(pixel.x).map(move |x| [x, y]))
}

/// Whether their colour is within a step of the line from ours to `other`, which is what a filter would give.
fn lies_toward(scale: Scale, pixel: PixelPair, other: [u8; 4]) -> bool {
    let from_ours = |colour: [u8; 4]| {
        let steps = scale.steps(pixel.ours, colour).map(f32::from);
        [0, 1, 2, 3].map(
            |channel| if colour[channel] < pixel.ours[channel] { -steps[channel] } else { steps[channel] },
        )
    };
    let (theirs, line) = (from_ours(pixel.theirs), from_ours(other));
    let dot = |a: [f32; 4], b: [f32; 4]| (0..4).map(|channel| a[channel] * b[channel]).sum::<f32>();
    let share = (dot(theirs, line) / dot(line, line).max(1.0)).clamp(0.0, 1.0);
    (0..4).all(|channel| (theirs[channel] - share * line[channel]).abs() <= 1.0)
}
