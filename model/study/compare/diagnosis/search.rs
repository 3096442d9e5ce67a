//! The search for the settings under which the model draws the other picture.
//!
//! Every rival is tried on a few rows of each 32, and the best are then drawn in full. The winner is kept, and the
//! search goes on from there. An emulator that works in floats is far from the silicon in every unit at once, where no
//! one switch shows much gain, so a second search starts from ideal units.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde::Serialize;

use super::Case;
use super::survey::Survey;
use crate::Image;
use crate::input::Error;
use crate::pipeline::tuned::{Rows, Setting, Switch, Tuning};
use crate::study::compare::difference::Pair;

/// The most settings that one search adds.
const MOST_SETTINGS: usize = 3;
/// How many of a round's best are drawn in full.
const FINALISTS: usize = 3;
/// The trials cover at least this many differing pixels, if there are as many.
const ENOUGH_PIXELS: u64 = 200;

/// A setting that brings the model nearer to the other picture.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Suspect {
    /// The setting.
    pub setting: Setting,
    /// Other settings that do exactly as well in its place.
    pub alike: Vec<Setting>,
    /// How many pixels still differ, with it and the suspects before it.
    pub pixels: u64,
    /// How many of those are out by more than one step.
    pub beyond_one_step: u64,
}

/// How far a picture is from the other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Distance {
    /// The bits that it takes to write each pixel's error, summed. A few wild pixels do not outweigh many near ones.
    bits: u64,
    pixels: u64,
    beyond_one_step: u64,
}

impl Distance {
    fn of(pair: Pair) -> Self {
        pair.differing().fold(Self::default(), |sum, pixel| {
            let steps = pair.scale.distance(pixel.ours, pixel.theirs);
            Self {
                bits: sum.bits + u64::from(u8::BITS - steps.leading_zeros()),
                pixels: sum.pixels + 1,
                beyond_one_step: sum.beyond_one_step + u64::from(steps > 1),
            }
        })
    }

    /// Whether the gain on `earlier` is too large to be luck.
    fn improves_on(self, earlier: Self) -> bool {
        10 * self.bits < 9 * earlier.bits
    }
}

/// Where a search has got to.
#[derive(Clone)]
struct Lead {
    tuning: Tuning,
    distance: Distance,
    suspects: Vec<Suspect>,
}

impl Lead {
    fn with(&self, setting: Setting, alike: Vec<Setting>, distance: Distance) -> Self {
        let suspect =
            Suspect { setting, alike, pixels: distance.pixels, beyond_one_step: distance.beyond_one_step };
        Self {
            tuning: self.tuning.with(setting),
            distance,
            suspects: [&self.suspects[..], &[suspect]].concat(),
        }
    }
}

pub fn suspects(case: Case, survey: &Survey) -> Result<Vec<Suspect>, Error> {
    let start = Lead { tuning: case.tuning.clone(), distance: Distance::of(case.pair), suspects: Vec::new() };
    let rivals = Switch::all().flat_map(Switch::rivals);
    let undoings = case.tuning.settings().iter().map(|setting| setting.switch().silicon());
    let mut search =
        Search { case, rows: telling_rows(case, survey), candidates: rivals.chain(undoings).collect() };

    let mut best = search.follow(start.clone(), true)?;
    let ideal = Tuning::ideal().settings()[0];
    if best.distance.pixels > 0 && best.suspects.first().is_none_or(|first| first.setting != ideal) {
        let from_ideal = start.with(ideal, Vec::new(), search.in_full(&start.tuning.with(ideal))?);
        let other = search.follow(from_ideal, false)?;
        best = if other.distance < best.distance { other } else { best };
    }
    Ok(if best.distance.improves_on(start.distance) { best.suspects } else { Vec::new() })
}

/// The pairs of rows, of each 32, in which most pixels differ.
fn telling_rows(case: Case, survey: &Survey) -> Rows {
    const PAIRS: usize = 16;
    const MOST_PAIRS: usize = 4;
    let mut counts = [0u64; PAIRS];
    case.pair
        .differing()
        .for_each(|pixel| counts[(pixel.y / survey.rows_per_pixel / 2) as usize % PAIRS] += 1);
    let mut pairs: Vec<_> = (0..PAIRS).filter(|&pair| counts[pair] > 0).collect();
    pairs.sort_by_key(|&pair| Reverse(counts[pair]));
    let (mut mask, mut covered) = (0, 0);
    for pair in pairs.into_iter().take(MOST_PAIRS) {
        if covered < ENOUGH_PIXELS {
            (mask, covered) = (mask | 0b11 << (2 * pair), covered + counts[pair]);
        }
    }
    Rows { address: case.expectation.view.address, mask }
}

struct Search<'a> {
    case: Case<'a>,
    rows: Rows,
    candidates: Vec<Setting>,
}

impl Search<'_> {
    fn distance(&self, ours: &Image) -> Distance {
        Distance::of(Pair { ours, ..self.case.pair })
    }

    fn in_full(&self, tuning: &Tuning) -> Result<Distance, Error> {
        Ok(self.distance(&self.case.redraw(tuning, self.case.threads, |_| {})?))
    }

    /// The rows that are not drawn add the same to every trial's distance.
    fn trial(&self, tuning: &Tuning) -> Result<Distance, Error> {
        Ok(self.distance(&self.case.redraw(tuning, 1, |rules| rules.rows = Some(self.rows))?))
    }

    /// Each candidate's trial on top of `tuning`, in order.
    fn trials(&self, tuning: &Tuning) -> Result<Vec<Distance>, Error> {
        let next = AtomicUsize::new(0);
        let work = || {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let trial = |index| Some((index, self.trial(&tuning.with(*self.candidates.get(index)?))));
            indices.map_while(trial).collect::<Vec<_>>()
        };
        let mut results = std::thread::scope(|scope| {
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
            let workers: Vec<_> = (1..self.case.threads).filter_map(spawn).collect();
            let mut results = work();
            for worker in workers {
                results.extend(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            results
        });
        results.sort_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, distance)| distance).collect()
    }

    /// Adds the best setting while there is one. If it `prunes`, the first round drops the candidates that do nothing.
    fn follow(&mut self, mut lead: Lead, prunes: bool) -> Result<Lead, Error> {
        for round in 0..MOST_SETTINGS {
            if lead.distance.pixels == 0 {
                break;
            }
            let before = self.trial(&lead.tuning)?;
            let mut trials: Vec<_> =
                self.trials(&lead.tuning)?.into_iter().zip(self.candidates.clone()).collect();
            if prunes && round == 0 {
                self.candidates =
                    trials.iter().filter(|trial| trial.0 != before).map(|trial| trial.1).collect();
            }
            // Of equals, one switch says more than a whole unit, and one unit more than all.
            trials.sort_by_key(|&(distance, setting)| (distance, breadth(setting), !setting.is_common()));
            let gain = |distance: Distance| before.bits.saturating_sub(distance.bits);
            let best_gain = trials.first().map_or(0, |trial| gain(trial.0));
            trials.retain(|&(distance, _)| gain(distance) > 0 && 10 * gain(distance) >= 9 * best_gain);

            let finalists = trials.iter().take(FINALISTS);
            let finalists =
                finalists.map(|&(_, setting)| Ok((self.in_full(&lead.tuning.with(setting))?, setting)));
            let mut finalists = finalists.collect::<Result<Vec<_>, Error>>()?;
            finalists.sort_by_key(|&(distance, _)| distance);
            let [(distance, setting), ref others @ ..] = finalists[..] else { break };
            if !distance.improves_on(lead.distance) {
                break;
            }
            let alike = others.iter().filter(|other| other.0 == distance).map(|other| other.1).collect();
            lead = lead.with(setting, alike, distance);
        }
        Ok(lead)
    }
}

/// How much of the pipeline a setting changes.
fn breadth(setting: Setting) -> u8 {
    setting.switch().unit().map_or(2, |unit| u8::from(setting == unit.ideal()))
}
