//! Why a GPU cannot run a valid shader.

use std::fmt;

use super::Shader;
use super::ir::Instruction;
use crate::state::Profile;

/// A reason that a profile cannot run a shader, and a profile that can.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    profile: Profile,
    obstacle: String,
    able: Profile,
}

/// What stands in the way, and at which instruction if it is one.
pub(super) struct Obstacle {
    at: Option<Box<Instruction>>,
    reason: String,
}

impl Obstacle {
    pub fn new(reason: impl Into<String>) -> Self {
        Self { at: None, reason: reason.into() }
    }

    pub fn at(instruction: &Instruction, reason: impl Into<String>) -> Self {
        Self { at: Some(Box::new(instruction.clone())), reason: reason.into() }
    }
}

impl Refusal {
    pub(super) fn new(shader: &Shader, profile: Profile, obstacle: &Obstacle, able: Profile) -> Self {
        let what = match obstacle.at.as_deref().map(|it| (it, shader.line_of(it).line)) {
            None => "this shader".to_owned(),
            Some((instruction, 0)) => format!("`{instruction}`"),
            Some((instruction, line)) => format!("`{instruction}` (line {line})"),
        };
        Self { profile, obstacle: format!("{what}: {}", obstacle.reason), able }
    }

    /// The first profile that can run the shader.
    pub fn able_profile(&self) -> Profile {
        self.able
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { profile, obstacle, able } = self;
        write!(f, "{profile} cannot run {obstacle}; {able} can (--gpu {able})")
    }
}

impl std::error::Error for Refusal {}
