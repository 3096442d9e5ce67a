//! A switch, its values, and what the frames say of each.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use serde::{Serialize, Serializer};

use super::{Rules, address, blend, combine, fog, interpolate, sampler, snap};
use crate::text::nearest;

/// A part of the pipeline whose precision can be set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Unit {
    /// The grid that vertices are put on.
    Snapping,
    /// Weights, colours, coordinates and depth.
    Interpolation,
    /// The texture address units: projection, bump offsets, luminance, dependent reads and dot products.
    Address,
    /// The samplers: texel decoding, the level of detail and the filter.
    Filtering,
    /// The general and final combiners.
    Combiners,
    /// The fog factor.
    Fog,
    /// The blender.
    Blending,
}

impl Unit {
    /// Every unit, in a pixel's order.
    pub const ALL: &[Self] = &[
        Self::Snapping,
        Self::Interpolation,
        Self::Address,
        Self::Filtering,
        Self::Combiners,
        Self::Fog,
        Self::Blending,
    ];

    /// The unit's switches. The first has the unit's own name, and is `silicon` or `ideal`.
    pub fn switches(self) -> &'static [Switch] {
        match self {
            Self::Snapping => snap::SWITCHES,
            Self::Interpolation => interpolate::SWITCHES,
            Self::Address => address::SWITCHES,
            Self::Filtering => sampler::SWITCHES,
            Self::Combiners => combine::SWITCHES,
            Self::Fog => fog::SWITCHES,
            Self::Blending => blend::SWITCHES,
        }
    }

    /// The setting that gives the unit the chip's precision.
    pub fn silicon(self) -> Setting {
        self.switches()[0].silicon()
    }

    /// The setting that makes the unit work in `f64`, without rounding.
    pub fn ideal(self) -> Setting {
        self.switches()[0].nth(1)
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.switches()[0].name)
    }
}

/// What the frames from silicon say of a [`Setting`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Standing {
    /// The model's rule, which frames confirm.
    Measured,
    /// The model's rule, though a rival fits the frames as well.
    Assumed,
    /// A rival that fits every frame.
    Open,
    /// A rival that gets some frame wrong.
    Refuted,
    /// Floating point without rounding, which no chip of the time had.
    Ideal,
    /// A width that is there to be swept, and has not been held against the frames.
    Untried,
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// A value in a switch's table.
#[derive(Debug)]
pub(super) struct Listed {
    pub value: &'static str,
    pub standing: Standing,
    pub common: bool,
    pub note: &'static str,
}

/// One choice in the chip's arithmetic: a width, a rounding, a constant or a rule.
#[derive(Debug)]
pub struct Switch {
    pub(super) name: &'static str,
    pub(super) unit: Option<Unit>,
    pub(super) meaning: &'static str,
    /// The silicon's value, then its rivals.
    pub(super) listed: &'static [Listed],
    pub(super) widths: Option<RangeInclusive<u8>>,
    pub(super) apply: fn(&mut Rules, &str),
}

pub(super) static EVERY_UNIT: Switch = Switch {
    name: "units",
    unit: None,
    meaning: "The precision of every unit at once.",
    listed: &[
        Listed { value: "silicon", standing: Standing::Measured, common: false, note: "the chip's" },
        Listed { value: "ideal", standing: Standing::Ideal, common: true, note: "f64, with no rounding" },
    ],
    widths: None,
    apply: |rules, value| Unit::ALL.iter().for_each(|unit| (unit.switches()[0].apply)(rules, value)),
};

impl Switch {
    /// Every switch, unit by unit.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        [&EVERY_UNIT].into_iter().chain(Unit::ALL.iter().flat_map(|unit| unit.switches()))
    }

    /// The switch of this name. Case does not count, and `_` may stand for `-`.
    pub fn named(name: &str) -> Result<&'static Self, SettingError> {
        let name = name.trim().to_lowercase().replace('_', "-");
        Self::all().find(|switch| switch.name == name).ok_or_else(|| {
            let hint = nearest(&name, Self::all().map(|switch| switch.name));
            let hint = hint.map_or(String::new(), |known| format!(" (did you mean `{known}`?)"));
            SettingError(format!("there is no switch {name:?}{hint}; `dx8pipe switches` lists them"))
        })
    }

    /// The NAME of `NAME=VALUE`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The unit that it is in. `units`, which sets them all, has none.
    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// What it decides, as a sentence.
    pub fn meaning(&self) -> &'static str {
        self.meaning
    }

    /// If it is a width, the least and greatest that it takes.
    pub fn widths(&self) -> Option<RangeInclusive<u8>> {
        self.widths.clone()
    }

    fn nth(&'static self, index: usize) -> Setting {
        Setting { switch: self, value: self.listed[index].value }
    }

    /// The model's own value.
    pub fn silicon(&'static self) -> Setting {
        self.nth(0)
    }

    /// The other values that have a standing.
    pub fn rivals(&'static self) -> impl Iterator<Item = Setting> {
        (1..self.listed.len()).map(|index| self.nth(index))
    }

    /// Every value: all the widths in order, or else the model's own and then its rivals.
    pub fn settings(&'static self) -> Vec<Setting> {
        const NUMERALS: [&str; 25] = [
            "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13", "14", "15", "16", "17",
            "18", "19", "20", "21", "22", "23", "24",
        ];
        match self.widths() {
            Some(widths) => {
                widths.map(|bits| Setting { switch: self, value: NUMERALS[bits as usize] }).collect()
            }
            None => (0..self.listed.len()).map(|index| self.nth(index)).collect(),
        }
    }

    /// The switch at `value`.
    pub fn at(&'static self, value: &str) -> Result<Setting, SettingError> {
        let (settings, wanted) = (self.settings(), value.trim().to_lowercase().replace('_', "-"));
        settings.iter().copied().find(|setting| setting.value == wanted).ok_or_else(|| {
            let values = match self.widths() {
                Some(widths) => format!("a width from {} to {}", widths.start(), widths.end()),
                None => settings.iter().map(|setting| setting.value).collect::<Vec<_>>().join(" or "),
            };
            SettingError(format!("`{}` takes {values}, not {wanted:?}", self.name))
        })
    }
}

impl Serialize for Switch {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let values = self.listed.iter().map(|Listed { value, standing, common, note }| {
            serde_json::json!({ "value": value, "standing": standing, "common": common, "note": note })
        });
        let fields = serde_json::json!({
            "name": self.name,
            "unit": self.unit,
            "meaning": self.meaning,
            "values": values.collect::<Vec<_>>(),
            "widths": self.widths().map(|widths| [*widths.start(), *widths.end()]),
        });
        fields.serialize(serializer)
    }
}

/// A switch and its value. It parses from, prints as and serialises as `NAME=VALUE`.
#[derive(Clone, Copy)]
pub struct Setting {
    switch: &'static Switch,
    value: &'static str,
}

impl Setting {
    /// The switch.
    pub fn switch(self) -> &'static Switch {
        self.switch
    }

    /// The VALUE of `NAME=VALUE`.
    pub fn value(self) -> &'static str {
        self.value
    }

    fn listed(self) -> Option<&'static Listed> {
        self.switch.listed.iter().find(|listed| listed.value == self.value)
    }

    /// What the frames from silicon say of it.
    pub fn standing(self) -> Standing {
        self.listed().map_or(Standing::Untried, |listed| listed.standing)
    }

    /// Whether emulators commonly work this way, through their host's GPU or by following the documents.
    pub fn is_common(self) -> bool {
        self.listed().is_some_and(|listed| listed.common)
    }

    /// What the value does, in a few words. It may be empty.
    pub fn note(self) -> &'static str {
        self.listed().map_or("", |listed| listed.note)
    }

    pub(super) fn apply(self, rules: &mut Rules) {
        (self.switch.apply)(rules, self.value);
    }
}

impl PartialEq for Setting {
    fn eq(&self, other: &Self) -> bool {
        (self.switch.name, self.value) == (other.switch.name, other.value)
    }
}

impl Eq for Setting {}

impl FromStr for Setting {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        let (name, value) = text.split_once('=').unwrap_or((text, ""));
        Switch::named(name)?.at(value)
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}={}", self.switch.name, self.value))
    }
}

impl fmt::Debug for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Setting {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Text that names no switch, or none of its values.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SettingError(String);
