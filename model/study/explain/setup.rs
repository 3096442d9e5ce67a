//! One draw's state, described.

use std::fmt::{self, Write};

use serde::Serialize;

use super::{Settings, StageTexture};
use crate::shader::{Lifted, Place, Version};
use crate::state::{PixelProgram, Primitive, Profile, Registers, SAMPLERS, STAGES, TextureShader};

/// What a draw asks of the chip. It prints as its assembly, with the rest as comments.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Setup {
    /// The texture stages and combiners as xps.1.1, or the shader itself where a profile interprets it.
    pub assembly: String,
    /// The textures that it samples.
    pub textures: Vec<StageTexture>,
    /// The state around the shader.
    pub settings: Settings,
    /// Why the chip would raise an error. The model draws anyway.
    pub rejected: Vec<String>,
    /// The rules that the draw may rely on and that no frame from hardware has confirmed.
    pub assumed: Vec<AssumedRule>,
}

/// A rule that the model assumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct AssumedRule {
    /// A stable name, such as `combiner-rounding`.
    pub name: &'static str,
    /// What is assumed.
    pub rule: &'static str,
}

impl AssumedRule {
    /// What is assumed of a whole chip.
    fn of(profile: Profile) -> Option<Self> {
        let (name, rule) = match profile {
            Profile::Nv20 | Profile::Nv25 => ("same-as-nv2a", "this chip computes as the NV2A does"),
            Profile::R200 => {
                ("r200", "the shader runs in 16-bit fixed point, between the NV2A's other units")
            }
            Profile::Nv2a | Profile::Reference => return None,
        };
        Some(Self { name, rule })
    }
}

impl Setup {
    pub(super) fn new(
        registers: &Registers,
        profile: Profile,
        program: Option<&dyn PixelProgram>,
        primitive: Primitive,
        also_shown: [bool; STAGES],
    ) -> Self {
        let (state, rejections) = registers.decode_checked(profile);
        let mut rejected: Vec<_> = rejections.iter().map(ToString::to_string).collect();
        let assembly = program.map(PixelProgram::assembly).unwrap_or_else(|| {
            let lifted = Lifted::of(&state);
            let unspelt = |&place| format!("{} holds state that the assembly only approximates", unit(place));
            rejected.extend(lifted.inexact.iter().map(unspelt));
            annotated(&lifted, &state.shader)
        });
        let is_shown = |&stage: &usize| match program {
            Some(program) => program.samples(stage),
            None => stage < STAGES && (state.shader.stages[stage].mode.fetches() || also_shown[stage]),
        };
        let rules = state
            .assumptions(primitive)
            .into_iter()
            .map(|it| AssumedRule { name: it.name(), rule: it.rule() });
        Self {
            assembly,
            textures: (0..SAMPLERS).filter(is_shown).map(|stage| StageTexture::new(&state, stage)).collect(),
            settings: Settings::new(&state),
            rejected,
            assumed: AssumedRule::of(profile).into_iter().chain(rules).collect(),
        }
    }
}

fn unit(place: Place) -> String {
    match place {
        Place::Constant => String::new(),
        Place::Stage(stage) => format!("stage {stage}"),
        Place::Combiner(stage) => format!("combiner {stage}"),
        Place::Final => "the final combiner".to_owned(),
    }
}

/// The program, with what the reader cannot see in a line said beside it.
fn annotated(lifted: &Lifted, shader: &TextureShader) -> String {
    const COMMENT_COLUMN: usize = 44;
    let mut text = format!("{}\n", Version::Xps11);
    for (place, line, remark) in lifted.lines(shader) {
        let comment =
            if matches!(place, Place::Combiner(_)) && !line.starts_with('+') { unit(place) } else { remark };
        let _ = match comment.as_str() {
            "" => writeln!(text, "{line}"),
            _ => writeln!(text, "{line:COMMENT_COLUMN$} ; {comment}"),
        };
    }
    text
}

impl fmt::Display for Setup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comment =
            |f: &mut fmt::Formatter<'_>, label: &str, text: &str| writeln!(f, "; {label:<10} {text}");
        for texture in &self.textures {
            let [image, sampling] = texture.lines();
            comment(f, &format!("texture {}", texture.stage), &image)?;
            comment(f, "", &sampling)?;
        }
        self.settings.lines().try_for_each(|(label, text)| comment(f, label, text))?;
        f.write_str(&self.assembly)?;
        self.rejected.iter().try_for_each(|reason| comment(f, "REJECTED", reason))?;
        self.assumed.iter().try_for_each(|it| comment(f, "assumed", &format!("{}: {}", it.name, it.rule)))
    }
}
