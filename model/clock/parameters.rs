//! Every number that the clock model uses, for every chip, with its evidence.

use std::fmt;
use std::ops::RangeInclusive;

use serde::Serialize;

use crate::state::Profile;
use crate::text::{nearest, quoted};

/// Every core clock is stepped, so a far slower memory would keep the model idling for hours.
const MAX_CLOCK_RATIO: f64 = 100.0;

macro_rules! parameters {
    ($($(#[doc = $doc:literal])+ $name:ident: $type:ty, $range:expr, $chips:expr;)+) => {
        /// One chip's timing parameters.
        ///
        /// Start from [`Parameters::of`], and change them with [`Parameters::set`] or
        /// [`Parameters::apply_toml`].
        #[derive(Clone, Debug, PartialEq)]
        pub struct Parameters {
            profile: Profile,
            $($(#[doc = $doc])+ pub(crate) $name: $type,)+
        }

        const TABLE: &[Row] = &[$(Row {
            name: stringify!($name),
            meaning: concat!($($doc),+),
            range: $range,
            chips: $chips,
            get: |parameters| parameters.$name.into(),
            set: |parameters, value| parameters.$name = value as $type,
        }),+];

        impl Parameters {
            const fn zeroed(profile: Profile) -> Self {
                Self { profile, $($name: 0 as $type),+ }
            }
        }
    };
}

// The columns are NV2A, NV20, NV25 and R200.
parameters! {
    /// The core clock, in MHz: Xbox, GeForce3, GeForce4 Ti 4600 or Radeon 8500.
    core_mhz: f64, 1..=1_000_000, [documented(233.33), documented(200.0), documented(300.0), documented(275.0)];
    /// The memory's true clock, in MHz, which is half the DDR figure.
    memory_mhz: f64, 1..=1_000_000, [documented(200.0), documented(230.0), documented(325.0), documented(275.0)];

    /// Clocks to take in a draw's or a clear's state, once the one before has drained.
    state_clocks: u32, 0..=100_000, [assumed(16.0); 4];
    /// Clocks to set up a primitive.
    setup_clocks: u32, 1..=1000, [assumed(4.0), assumed(8.0), assumed(4.0), assumed(4.0)];
    /// Width of the columns in which a primitive is walked, in 8-pixel blocks.
    swath_blocks: u32, 1..=512, [assumed(8.0); 4];
    /// Quads that can be rasterised, and rejected as hidden, in a clock.
    raster_quads: u32, 1..=4, [documented(4.0), assumed(4.0), assumed(4.0), assumed(4.0)];
    /// Quads that can wait for their depth values at the early test.
    depth_queue: u32, 1..=1024, [assumed(128.0); 4];
    /// The factor by which compression shrinks depth traffic, in clears and in draws that enable it.
    depth_compression: u32, 1..=8, [assumed(4.0), documented(4.0), assumed(4.0), assumed(4.0)];
    /// 1 if clearing depth moves no data, otherwise 0.
    fast_depth_clear: u32, 0..=1, [assumed(0.0), assumed(0.0), documented(1.0), documented(1.0)];

    /// Room for quads between the address unit and the end of the ROP. A quad takes a slot for every two
    /// stages in use. Fitted to published fill rates on the NV20.
    shader_slots: u32, 4..=1024, [assumed(120.0), assumed(120.0), assumed(192.0), assumed(192.0)];
    /// Plain 2D or cube lookups that share one pass of the address unit.
    lookups_per_pass: u32, 1..=4, [documented(2.0); 4];
    /// Passes for texreg2ar, texreg2gb and texreg2rgb. This and the next five are the NV30's figures.
    texreg_passes: u32, 1..=64, [assumed(1.0); 4];
    /// Passes for texbem.
    texbem_passes: u32, 1..=64, [assumed(2.0); 4];
    /// Passes for texbeml.
    texbeml_passes: u32, 1..=64, [assumed(3.0); 4];
    /// Passes for a dot product that ends in a 2D lookup, a volume lookup or a depth.
    dot_passes: u32, 1..=64, [assumed(2.0); 4];
    /// Passes for a dot product that ends in a cube lookup.
    dot_cube_passes: u32, 1..=64, [assumed(3.0); 4];
    /// Passes for texm3x3spec and texm3x3vspec.
    reflect_passes: u32, 1..=64, [assumed(7.0); 4];

    /// Sets in the texture cache, whose lines are 64 bytes.
    cache_sets: u32, 1..=4096, [assumed(16.0); 4];
    /// Lines in each set.
    cache_ways: u32, 1..=64, [assumed(8.0); 4];
    /// Lines that the cache can look up in a clock.
    cache_tags: u32, 1..=64, [assumed(8.0); 4];
    /// Clocks from the cache's lookup to the filter, in which a miss costs nothing.
    texture_latency: u32, 1..=1000, [assumed(44.0); 4];
    /// Bilinear samples that each texture unit filters in a clock. Trilinear takes two, and anisotropic
    /// that many for each probe.
    bilinears_per_clock: u32, 1..=16, [assumed(1.0); 4];
    /// Clocks from the filter back to the address unit, or on to the combiners.
    filter_latency: u32, 1..=1000, [assumed(4.0); 4];

    /// Quads that can wait for the combiners.
    combiner_queue: u32, 1..=1024, [assumed(64.0); 4];
    /// General combiners run in a clock. The final combiner is free.
    combiners_per_clock: u32, 1..=8, [assumed(2.0); 4];
    /// Clocks from the combiners to the ROP.
    combiner_latency: u32, 1..=1000, [assumed(6.0); 4];
    /// Quads that can wait in the ROP for the colour and depth beneath them.
    rop_queue: u32, 1..=1024, [assumed(128.0); 4];

    /// Bytes that each of the four partitions moves in a memory clock. Together they are 128 bits of DDR.
    partition_bytes: u32, 1..=64, [documented(8.0); 4];
    /// Reads, and likewise writes, that can wait at a partition.
    memory_queue: u32, 1..=256, [assumed(8.0); 4];
    /// Requests that a partition serves in one direction while the other waits.
    memory_batch: u32, 1..=256, [assumed(4.0); 4];
    /// Memory clocks from the end of a read until its data can be used.
    memory_latency: u32, 0..=1000, [assumed(12.0); 4];
    /// Memory clocks to close a bank's page and open another.
    page_miss_clocks: u32, 0..=100, [assumed(5.0); 4];
    /// Memory clocks to turn the bus between reading and writing.
    turnaround_clocks: u32, 0..=100, [assumed(2.0); 4];
}

struct Row {
    name: &'static str,
    meaning: &'static str,
    range: RangeInclusive<u32>,
    chips: [(f64, Evidence); 4],
    get: fn(&Parameters) -> f64,
    set: fn(&mut Parameters, f64),
}

impl Row {
    fn stock(&self, profile: Profile) -> (f64, Evidence) {
        let [nv2a, nv20, nv25, r200] = self.chips;
        match profile {
            Profile::Nv2a => nv2a,
            Profile::Nv20 => nv20,
            Profile::Nv25 => nv25,
            Profile::R200 => r200,
            // No chip is the reference, so it borrows the NV25's numbers but not their standing.
            Profile::Reference => assumed(nv25.0),
        }
    }
}

const fn documented(value: f64) -> (f64, Evidence) {
    (value, Evidence::Documented)
}

const fn assumed(value: f64) -> (f64, Evidence) {
    (value, Evidence::Assumed)
}

/// How far a parameter can be trusted. Nobody has published a measurement of a single one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Evidence {
    /// Stated by the chip's maker.
    Documented,
    /// A plausible guess.
    Assumed,
    /// Changed by the user.
    Overridden,
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Documented => "documented",
            Self::Assumed => "assumed",
            Self::Overridden => "overridden",
        })
    }
}

/// One entry of [`Parameters`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Parameter {
    /// Its key in a parameter file.
    pub name: &'static str,
    /// Its value.
    pub value: f64,
    /// Where the value comes from.
    pub evidence: Evidence,
    /// What it stands for.
    pub meaning: &'static str,
}

/// A parameter that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ParameterError {
    pub(super) message: String,
    pub(super) line: Option<usize>,
}

impl ParameterError {
    /// The line of the parameter file that is at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl Parameters {
    /// The stock parameters of a chip. [`Profile::Reference`] is timed as an NV25.
    pub fn of(profile: Profile) -> Self {
        let mut parameters = Self::zeroed(profile);
        for row in TABLE {
            (row.set)(&mut parameters, row.stock(profile).0);
        }
        parameters
    }

    /// The chip that these parameters started from.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// Every parameter, in pipeline order.
    pub fn iter(&self) -> impl Iterator<Item = Parameter> {
        TABLE.iter().map(|row| {
            let (value, (stock, evidence)) = ((row.get)(self), row.stock(self.profile));
            let evidence = if value == stock { evidence } else { Evidence::Overridden };
            Parameter { name: row.name, value, evidence, meaning: row.meaning.trim() }
        })
    }

    /// Changes the named parameters: all of them, or on an error none.
    pub fn set<'a>(
        &mut self,
        changes: impl IntoIterator<Item = (&'a str, f64)>,
    ) -> Result<(), ParameterError> {
        self.set_from_lines(changes.into_iter().map(|(name, value)| (name, value, None)))
    }

    pub(super) fn set_from_lines<'a>(
        &mut self,
        changes: impl Iterator<Item = (&'a str, f64, Option<usize>)>,
    ) -> Result<(), ParameterError> {
        let mut changed = self.clone();
        for (name, value, line) in changes {
            changed.set_one(name, value).map_err(|message| ParameterError { message, line })?;
        }
        if changed.core_mhz > changed.memory_mhz * MAX_CLOCK_RATIO {
            let message = format!("the core clock may be at most {MAX_CLOCK_RATIO} times the memory clock");
            return Err(ParameterError { message, line: None });
        }
        *self = changed;
        Ok(())
    }

    fn set_one(&mut self, name: &str, value: f64) -> Result<(), String> {
        let Some(row) = TABLE.iter().find(|row| row.name == name) else {
            let advice = match nearest(name, TABLE.iter().map(|row| row.name)) {
                Some(known) => format!("did you mean `{known}`?"),
                None => "`dx8pipe timing --list-parameters` lists them".to_owned(),
            };
            return Err(format!("no parameter is called {}; {advice}", quoted(name)));
        };
        let (least, most) = row.range.clone().into_inner();
        if !(f64::from(least)..=f64::from(most)).contains(&value) {
            return Err(format!("`{name}` must be from {least} to {most}, not {value}"));
        }
        (row.set)(self, value);
        if (row.get)(self) == value { Ok(()) } else { Err(format!("`{name}` must be a whole number")) }
    }
}
