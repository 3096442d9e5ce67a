//! Counting a run's clocks, and naming what held it back.

use std::ops::AddAssign;

use super::report::{CacheUse, Traffic, Units, Usage, share};
use super::unit::{Activity, Stall, Unit};

/// A unit in use for this share of the clocks sets the pace, whatever else stalls.
const SATURATED: f64 = 0.9;
/// A stall with this share of the clocks is worth naming.
const NOTABLE: f64 = 0.1;

/// The counters behind a [`Usage`].
#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    pub clocks: u64,
    pub pixels: u64,
    pub quads: u64,
    pub units: Units,
    pub cache: CacheUse,
    pub bytes: Traffic,
}

impl Tally {
    #[inline]
    pub fn record(&mut self, unit: Unit, activity: Activity) {
        let usage = &mut self.units.0[unit as usize];
        match activity {
            Activity::Busy => usage.busy += 1,
            Activity::Starved => usage.starved += 1,
            Activity::Blocked(stall) => {
                usage.blocked += 1;
                usage.blocked_on_memory += u64::from(stall == Stall::Memory);
            }
        }
    }

    pub fn usage(self, core_mhz: f64) -> Usage {
        Usage {
            clocks: self.clocks,
            seconds: self.clocks as f64 / (core_mhz * 1e6),
            pixels: self.pixels,
            quads: self.quads,
            pixels_per_clock: share(self.pixels, self.clocks),
            bottleneck: self.bottleneck(),
            units: self.units,
            cache: self.cache,
            bytes: self.bytes,
        }
    }

    fn bottleneck(&self) -> String {
        if self.clocks == 0 {
            return "none: nothing was drawn".to_owned();
        }
        let (name, used, reason) = self.busiest();
        let percent = used * 100.0;
        if used >= SATURATED {
            return format!("{name}: in use for {percent:.0}% of clocks, {reason}");
        }
        let cause = if share(self.units[Unit::Filter].blocked_on_memory, self.clocks) >= NOTABLE {
            "quads wait for texture cache misses"
        } else if share(self.units[Unit::Depth].blocked_on_memory, self.clocks) >= 1.0 - used - NOTABLE
            && self.bytes.depth_read > 0
        {
            "quads wait for their depth values"
        } else if share(self.units[Unit::Address].blocked, self.clocks) >= NOTABLE {
            "quads wait for shader slots"
        } else {
            return format!(
                "{name}: in use for {percent:.0}% of clocks, {reason}; the rest is filling and draining"
            );
        };
        format!("latency: {cause}; the busiest unit is {name}, at {percent:.0}%")
    }

    /// The unit that is in use most, its share of the clocks, and what it spends them on.
    fn busiest(&self) -> (&'static str, f64, String) {
        use Unit::*;
        // Every unit takes at least a clock a quad, so ties are common. The last of equals wins.
        let order = [Setup, Raster, Depth, Rop, Combiner, Cache, Filter, Address];
        let unit = order.into_iter().max_by_key(|&unit| self.units[unit].busy).unwrap_or(Address);
        let busy = self.units[unit].busy;
        let occupied = Unit::MEMORY.iter().map(|&unit| self.clocks - self.units[unit].starved).sum::<u64>();
        let memory = occupied / Unit::MEMORY.len() as u64;
        if memory > busy {
            ("memory", share(memory, self.clocks), self.heaviest_traffic())
        } else {
            (
                unit.name(),
                share(busy, self.clocks),
                format!("at {:.1} clocks a quad", share(busy, self.quads)),
            )
        }
    }

    fn heaviest_traffic(&self) -> String {
        let Traffic { texture_read, colour_read, colour_written, depth_read, depth_written } = self.bytes;
        let clients = [
            (texture_read, "texels"),
            (colour_read + colour_written, "colour"),
            (depth_read + depth_written, "depth"),
        ];
        let (bytes, name) = clients.into_iter().max().unwrap_or_default();
        format!("with {:.0}% of its bytes {name}", share(bytes, self.bytes.total()) * 100.0)
    }
}

impl AddAssign<&Self> for Tally {
    fn add_assign(&mut self, other: &Self) {
        self.clocks += other.clocks;
        self.pixels += other.pixels;
        self.quads += other.quads;
        for (unit, other) in self.units.0.iter_mut().zip(&other.units.0) {
            unit.busy += other.busy;
            unit.starved += other.starved;
            unit.blocked += other.blocked;
            unit.blocked_on_memory += other.blocked_on_memory;
        }
        self.cache.hits += other.cache.hits;
        self.cache.misses += other.cache.misses;
        self.bytes.texture_read += other.bytes.texture_read;
        self.bytes.colour_read += other.bytes.colour_read;
        self.bytes.colour_written += other.bytes.colour_written;
        self.bytes.depth_read += other.bytes.depth_read;
        self.bytes.depth_written += other.bytes.depth_written;
    }
}
