//! Which chip is being modelled.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// The chip to model, in order of preference for a shader that names none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Profile {
    /// The Xbox's GPU. Measured.
    #[default]
    Nv2a,
    /// GeForce3. Assumed equal to the NV2A but for its clocks.
    Nv20,
    /// GeForce4 Ti, which adds ps.1.2 and 1.3. The additions are documented, not measured.
    Nv25,
    /// Radeon 8500: ps.1.4 in 16-bit fixed point. Assumed; no frames exist.
    R200,
    /// Direct3D's documented arithmetic, in floating point.
    Reference,
}

impl Profile {
    /// Every profile, in order of preference.
    pub const ALL: &[Self] = &[Self::Nv2a, Self::Nv20, Self::Nv25, Self::R200, Self::Reference];

    /// The name that files and the command line use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Nv2a => "nv2a",
            Self::Nv20 => "nv20",
            Self::Nv25 => "nv25",
            Self::R200 => "r200",
            Self::Reference => "reference",
        }
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that is no [`Profile`]'s.
#[derive(Clone, Debug, thiserror::Error)]
#[error("unknown GPU {0:?}: use nv2a, nv20, nv25, r200 or reference")]
pub struct UnknownProfile(String);

impl FromStr for Profile {
    type Err = UnknownProfile;

    fn from_str(name: &str) -> Result<Self, UnknownProfile> {
        let found = Self::ALL.iter().find(|profile| profile.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| UnknownProfile(name.to_owned()))
    }
}
