//! What the page knows of an image before it loads the pixels.

use std::borrow::Cow;
use std::cmp::Reverse;

use serde::Serialize;

use crate::input::{Region, printable};
use crate::study::compare::difference::{Pair, Scale};
use crate::study::compare::judge::Shot;
use crate::study::compare::{Difference, ImageResult, PixelPair, Settings, Verdict};

/// How many of an image's worst pixels are offered.
const WORST_PIXELS: usize = 3;
/// How far apart they are at the least, since neighbours tend to have the same story.
const WORST_SPACING: u32 = 8;

#[derive(Serialize)]
pub struct Entry {
    /// Names the image's files and its address in the page, so it holds nothing from the capture.
    pub id: String,
    suite: String,
    name: String,
    verdict: Verdict,
    passed: bool,
    difference: Option<Difference>,
    diagnosis: Option<String>,
    area: Region,
    /// The bits of R, G, B and A that count.
    bits: [u8; 4],
    worst: Vec<WorstPixel>,
    /// Whether the worst pixels have a script of their own, with the inspector's view.
    pub inspected: bool,
    /// The shell command that inspects this image, but for its `--pixel`.
    command: String,
    /// The sum of every pixel's distance.
    #[serde(skip)]
    total_steps: u64,
}

#[derive(Serialize)]
struct WorstPixel {
    place: [u32; 2],
    steps: u8,
}

impl Entry {
    pub fn new(shot: &Shot, result: &ImageResult, pair: Option<Pair>, settings: &Settings) -> Self {
        let scale = pair.map_or(Scale::new(shot.expectation.view.format, true), |pair| pair.scale);
        let pair = pair.filter(|_| result.verdict != Verdict::Exact);
        let steps = |pixel: PixelPair| u64::from(scale.distance(pixel.ours, pixel.theirs));
        Self {
            id: format!("{}-{}", shot.input_index, shot.chosen.index),
            suite: printable(&result.suite).into(),
            name: printable(&result.image).into(),
            verdict: result.verdict,
            passed: result.passed,
            difference: result.difference.clone(),
            diagnosis: result.diagnosis.as_ref().map(ToString::to_string),
            area: shot.expectation.area(),
            bits: scale.0,
            worst: pair.map(worst_pixels).unwrap_or_default(),
            inspected: false,
            command: inspect_command(shot, settings),
            total_steps: pair.map_or(0, |pair| pair.differing().map(steps).sum()),
        }
    }

    pub fn worst_places(&self) -> Vec<[u32; 2]> {
        self.worst.iter().map(|pixel| pixel.place).collect()
    }

    /// The order of the list: a greater key comes first.
    pub fn badness(&self) -> impl Ord + use<> {
        (self.verdict, self.total_steps)
    }
}

fn worst_pixels(pair: Pair) -> Vec<WorstPixel> {
    let mut found: Vec<WorstPixel> = Vec::new();
    while found.len() < WORST_PIXELS {
        let is_new = |pixel: &PixelPair| {
            let apart = |[x, y]: [u32; 2]| x.abs_diff(pixel.x).max(y.abs_diff(pixel.y)) >= WORST_SPACING;
            found.iter().all(|other| apart(other.place))
        };
        let candidates = pair.differing().filter(is_new).map(|pixel| WorstPixel {
            place: [pixel.x, pixel.y],
            steps: pair.scale.distance(pixel.ours, pixel.theirs),
        });
        let Some(worst) = candidates.min_by_key(|pixel| Reverse(pixel.steps)) else { break };
        found.push(worst);
    }
    found
}

fn inspect_command(shot: &Shot, Settings { options, tuning, .. }: &Settings) -> String {
    let input = shot.chosen.input;
    let mut words = vec!["dx8pipe".to_owned(), "inspect".to_owned(), input.path().display().to_string()];
    words.extend(input.scene().is_none().then(|| format!("--image={}", shot.expectation.name())));
    words.extend(tuning.settings().iter().map(|setting| format!("--set={setting}")));
    words.extend(options.gpu.map(|gpu| format!("--gpu={gpu}")));
    words
        .extend(options.textures.iter().map(|(stage, file)| format!("--texture={stage}={}", file.display())));
    words.extend(options.defines.iter().map(|(name, text)| format!("--define={name}={text}")));
    words.extend(options.include_folders.iter().map(|folder| format!("--include={}", folder.display())));
    words.iter().map(|word| shell_word(&printable(word)).into_owned()).collect::<Vec<_>>().join(" ")
}

/// People paste the command, and a stranger may have chosen the names in it.
fn shell_word(word: &str) -> Cow<'_, str> {
    if word.chars().all(|c| c.is_alphanumeric() || "_-+=.,:/".contains(c)) {
        return word.into();
    }
    format!("'{}'", word.replace('\'', r"'\''")).into()
}
