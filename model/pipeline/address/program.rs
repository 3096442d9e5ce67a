//! The four stages' instructions, reduced to what must run.

use super::result;
use crate::fixed::Channels;
use crate::state::{ColourSpace, STAGES, Stage, StageMode, State};

/// The texture shader, compiled once for a draw.
#[derive(Clone, Debug)]
pub struct AddressProgram {
    pub stages: [Stage; STAGES],
    /// Whether anything depends on each stage.
    pub live: [bool; STAGES],
    /// The channels of t0 to t3 that the combiners read.
    pub read: [Channels; STAGES],
    pub eye: [f32; 3],
    pub converts_colour_space: bool,
    /// Whether a stage can drop a pixel.
    pub kills: bool,
}

impl AddressProgram {
    pub fn new(state: &State, read: [Channels; STAGES]) -> Self {
        let mut stages = state.shader.stages;
        for index in 0..STAGES {
            // The chip refuses these. The model warns, and must not read what no stage has written.
            if !can_run(&stages, index) {
                stages[index].mode = StageMode::None;
            }
            stages[index].source = stages[index].source.min(index.saturating_sub(1) as u8);
        }
        let kills = |index: usize| {
            let mode = stages[index].mode;
            let texture = &state.textures[index];
            mode == StageMode::ClipPlane || (mode.fetches() && texture.enabled && result::can_kill(texture))
        };
        let mut live = [false; STAGES];
        for index in (0..STAGES).rev() {
            live[index] |= !read[index].is_empty() || kills(index) || stages[index].mode == StageMode::DotZw;
            if live[index] {
                inputs(&stages, index).for_each(|earlier| live[earlier] = true);
            }
        }
        Self {
            stages,
            live,
            read,
            eye: state.shader.eye,
            converts_colour_space: state.shader.colour_space != ColourSpace::Rgb,
            kills: (0..STAGES).any(kills),
        }
    }

    /// Whether a stage samples its texture, if that is enabled.
    pub fn samples(&self, index: usize) -> bool {
        index < STAGES && self.live[index] && self.stages[index].mode.fetches()
    }

    /// Whether a stage's coordinates are read, by itself or by the diffuse reflection before it.
    pub fn reads_coordinates(&self, index: usize) -> bool {
        let lends = index == 3 && self.live[2] && self.stages[2].mode == StageMode::DotReflectDiffuse;
        index < STAGES && (lends || (self.live[index] && self.stages[index].mode != StageMode::None))
    }

    pub fn replaces_depth(&self) -> bool {
        self.stages.iter().any(|stage| stage.mode == StageMode::DotZw)
    }
}

/// How many of the stages just before it hand a mode their dot products.
fn dots_borrowed(mode: StageMode) -> usize {
    use StageMode::*;
    match mode {
        DotSt | DotZw | DotReflectDiffuse => 1,
        DotStr3d | DotStrCube | DotStrPassThrough | DotReflectSpecular | DotReflectSpecularConst => 2,
        _ => 0,
    }
}

fn can_run(stages: &[Stage; STAGES], index: usize) -> bool {
    let mode = stages[index].mode;
    let in_place = match mode {
        StageMode::Brdf => index >= 2,
        StageMode::DotReflectDiffuse => index == 2,
        _ => index > dots_borrowed(mode) || !mode.reads_source(),
    };
    in_place && stages[index - dots_borrowed(mode)..index].iter().all(|stage| stage.mode.takes_dot())
}

/// The earlier stages that a stage reads.
fn inputs(stages: &[Stage; STAGES], index: usize) -> impl Iterator<Item = usize> {
    let Stage { mode, source, .. } = stages[index];
    let before = if mode == StageMode::Brdf { 2 } else { dots_borrowed(mode) };
    let own = mode.reads_source().then_some(source);
    let borrowed = (mode == StageMode::DotReflectDiffuse).then_some(stages[3].source);
    (index - before..index).chain(own.into_iter().chain(borrowed).map(usize::from))
}
