//! The settings of one replay.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use super::switch::EVERY_UNIT;
use super::{Rules, Setting, SettingError};
use crate::state::Profile;

/// Settings that change a GPU's arithmetic, of which the later win. The default changes nothing.
///
/// An ideal unit ignores its widths and roundings, but not its other switches.
///
/// ```
/// use dx8pipe::study::precision::Tuning;
/// use dx8pipe::{Gpu, Profile};
///
/// let emulator: Tuning = "units=ideal,bump-divisor=127".parse()?;
/// let mut gpu = Gpu::new(Profile::Nv2a);
/// gpu.tune(&emulator);
/// # Ok::<(), dx8pipe::study::precision::SettingError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Tuning(Vec<Setting>);

impl Tuning {
    /// Every unit ideal.
    pub fn ideal() -> Self {
        EVERY_UNIT.rivals().collect()
    }

    /// The same with one more setting.
    #[must_use]
    pub fn with(&self, setting: Setting) -> Self {
        self.0.iter().copied().chain([setting]).collect()
    }

    /// The settings, in order.
    pub fn settings(&self) -> &[Setting] {
        &self.0
    }

    /// `None` is the silicon's own datapath. The reference profile starts with every unit ideal.
    pub(crate) fn rules(&self, profile: Profile) -> Option<Rules> {
        let base = if profile == Profile::Reference { Self::ideal() } else { Self::default() };
        let mut rules = None;
        base.0.iter().chain(&self.0).for_each(|setting| setting.apply(rules.get_or_insert_default()));
        rules
    }
}

impl From<Setting> for Tuning {
    fn from(setting: Setting) -> Self {
        Self(vec![setting])
    }
}

impl FromIterator<Setting> for Tuning {
    fn from_iter<I: IntoIterator<Item = Setting>>(settings: I) -> Self {
        Self(settings.into_iter().collect())
    }
}

/// Settings with commas between them.
impl FromStr for Tuning {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        text.split(',').filter(|setting| !setting.trim().is_empty()).map(str::parse).collect()
    }
}

impl fmt::Display for Tuning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.iter().map(Setting::to_string).collect::<Vec<_>>().join(","))
    }
}
