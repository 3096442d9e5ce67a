//! Where and when a trace shows each value that the probe saw.

use std::fmt::Write;

use arrayvec::ArrayString;
use tracing::Level;

use super::plan::Shading;
use super::{Selection, Unit};
use crate::pipeline::probe::{self, Encoding, Part, QuadRecord, Wire};

/// The target of the `value` events, which lie within the units' spans.
pub const VALUE_TARGET: &str = "dx8pipe::clock::value";

/// One pixel's value on one wire, and the moment at which a trace shows it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tap {
    pub unit: Unit,
    /// The trip through the texture units, or the clock in the combiners.
    pub round: usize,
    x: u32,
    y: u32,
    /// How often the pixel has used this wire before, as it does for each mip level and probe.
    repeat: usize,
    seen: probe::Tap,
}

impl Tap {
    /// The values of a quad's covered pixels, so far as they are selected.
    pub fn gather<'a>(
        quad: &'a QuadRecord,
        shading: &'a Shading,
        early_depth: bool,
        selection: &'a Selection,
    ) -> impl Iterator<Item = Self> {
        let pixels =
            (0..4).map(|pixel| (pixel as usize, quad.x as u32 + pixel % 2, quad.y as u32 + pixel / 2));
        let shown = pixels.filter(|&(pixel, x, y)| {
            quad.fates[pixel] != probe::Fate::Uncovered && selection.holds_pixel(x, y)
        });
        shown.flat_map(move |(pixel, x, y)| {
            let taps = &quad.taps[pixel];
            taps.iter().enumerate().filter_map(move |(index, &seen)| {
                let same =
                    |tap: &&probe::Tap| (tap.wire, tap.part, tap.unit) == (seen.wire, seen.part, seen.unit);
                let (unit, round) = place(&seen, shading, early_depth)?;
                Some(Self { unit, round, x, y, repeat: taps[..index].iter().filter(same).count(), seen })
            })
        })
    }

    pub fn emit(&self) {
        let probe::Tap { unit, wire, part, value } = self.seen;
        let (stage, part_name) = (stage_name(unit), short_text(format_args!("{part}")));
        tracing::event!(
            name: "value",
            target: VALUE_TARGET,
            Level::TRACE,
            stage = stage.as_deref(),
            wire = wire.name(),
            part = (part != Part::Whole).then_some(part_name.as_str()),
            repeat = self.repeat,
            x = self.x,
            y = self.y,
            encoding = encoding_name(value.encoding),
            bits = value.width,
            raw = value.bits,
            value = value.number,
        );
    }
}

/// The unit and the round that show a value. No value is shown before what it depends on.
fn place(tap: &probe::Tap, shading: &Shading, early_depth: bool) -> Option<(Unit, usize)> {
    use probe::Unit::*;
    Some(match tap.unit {
        Raster | Interpolator => (Unit::Raster, 0),
        Address(stage) | Sampler(stage) => match shading.trip_of(stage.into()) {
            // A stage that is off hands on only a constant. An interpreted shader may still read its coordinates.
            None if tap.wire == Wire::Result => return None,
            trip => (texture_unit(tap.wire), trip.unwrap_or(0)),
        },
        Combiner(index) => (Unit::Combiner, shading.clock_of(Some(index.into()))),
        Instruction(_) | Fog | FinalCombiner => (Unit::Combiner, shading.clock_of(None)),
        Zeta if early_depth => (Unit::Depth, 0),
        AlphaTest | Zeta | Blender | Store => (Unit::Rop, 0),
    })
}

fn texture_unit(wire: Wire) -> Unit {
    use Wire::*;
    match wire {
        Level | TexelIndex | TexelAddress => Unit::Cache,
        FilterWeight | Texel | MipWeight | Filtered | Luminance | LuminanceFactor | Result => Unit::Filter,
        _ => Unit::Address,
    }
}

type ShortText = ArrayString<16>;

fn short_text(text: std::fmt::Arguments<'_>) -> ShortText {
    let mut short = ShortText::new();
    short.write_fmt(text).expect("a prefix and a 32-bit number fit");
    short
}

/// What tells apart the like-named wires of one clocked unit.
fn stage_name(unit: probe::Unit) -> Option<ShortText> {
    use probe::Unit::*;
    Some(match unit {
        Raster | Interpolator => return None,
        Address(stage) | Sampler(stage) => short_text(format_args!("t{stage}")),
        Combiner(index) => short_text(format_args!("c{index}")),
        Instruction(line) => short_text(format_args!("line{line}")),
        Fog => short_text(format_args!("fog")),
        FinalCombiner => short_text(format_args!("final")),
        AlphaTest => short_text(format_args!("alpha_test")),
        Zeta => short_text(format_args!("zeta")),
        Blender => short_text(format_args!("blend")),
        Store => short_text(format_args!("store")),
    })
}

const fn encoding_name(encoding: Encoding) -> &'static str {
    match encoding {
        Encoding::Integer => "integer",
        Encoding::Word => "word",
        Encoding::Scaled { signed: true, .. } => "signed",
        Encoding::Scaled { signed: false, .. } => "unsigned",
        Encoding::Colour => "colour",
        Encoding::Single | Encoding::Double => "float",
    }
}
