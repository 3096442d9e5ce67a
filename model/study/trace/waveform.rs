//! `.vcd`: a value change dump, with every bus at its true width.
//!
//! A dump declares its signals first, but which wires a run uses is known only at its end. So the header is late.

use std::collections::BTreeMap;
use std::io::{self, Write};

use vcd::{IdCode, TimescaleUnit, Value, VarType};

use super::format::{Encoder, VERSION, describe};
use super::row::{Name, Row, State, Work};
use crate::clock::{Parameters, Unit};

const QUAD_BITS: u32 = 32;
const COORDINATE_BITS: u32 = 16;
const TRIP_BITS: u32 = 3;
const ADDRESS_BITS: u32 = 32;
const QUEUE_BITS: u32 = 12;

/// Where a bus is declared. The order keeps each scope's buses together.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    unit: Option<Unit>,
    /// Which of the quads that the unit handled in one clock.
    lane: usize,
    stage: Option<String>,
    pixel: Option<usize>,
}

impl Place {
    fn of(unit: Unit) -> Self {
        Self { unit: Some(unit), ..Self::default() }
    }

    fn scopes(&self) -> Vec<String> {
        let Some(unit) = self.unit else { return Vec::new() };
        let lane = (self.lane > 0).then(|| format!("lane{}", self.lane));
        let pixel = self.pixel.map(|pixel| format!("pixel{pixel}"));
        [Some(unit.to_string()), lane, self.stage.clone(), pixel].into_iter().flatten().collect()
    }
}

/// A wire's name within its stage, as Verilog would allow it: `texel_3`, or for a second mip level `texel_3_n1`.
fn identifier(name: &Name) -> String {
    Name { stage: None, ..name.clone() }.to_string().replace('.', "_").replace('#', "_n")
}

#[derive(Debug)]
struct Bus {
    name: String,
    /// The most that it has carried. A wire can be wider in one draw than in another, as depth is.
    bits: u32,
    code: IdCode,
    /// `None` is unknown, `x`.
    value: Option<u64>,
}

pub(super) struct Waveform {
    title: String,
    units: Vec<Unit>,
    buses: BTreeMap<Place, Vec<Bus>>,
    next_code: IdCode,
    /// When the row before ended.
    end_ps: Option<u64>,
}

impl Waveform {
    pub fn new(chip: &Parameters, units: &[Unit]) -> Self {
        let (title, units) = (describe(chip), units.to_vec());
        Self { title, units, buses: BTreeMap::new(), next_code: IdCode::FIRST, end_ps: None }
    }

    /// Drives a bus, declaring it on its first value.
    fn set(
        &mut self,
        out: &mut Vec<u8>,
        place: &Place,
        name: &str,
        bits: u32,
        value: Option<u64>,
    ) -> io::Result<()> {
        let buses = self.buses.entry(place.clone()).or_default();
        let bus = match buses.iter().position(|bus| bus.name == name) {
            Some(index) => &mut buses[index],
            None if value.is_none() => return Ok(()),
            None => {
                let code = self.next_code;
                self.next_code = code.next();
                buses.push_mut(Bus { name: name.to_owned(), bits, code, value: None })
            }
        };
        bus.bits = bus.bits.max(bits);
        if std::mem::replace(&mut bus.value, value) == value {
            return Ok(());
        }
        let level = |bit: u32| value.map_or(Value::X, |value| Value::from(value >> bit & 1 == 1));
        // A reader extends the leftmost digit, so leading zeros can go.
        let digits = value.and_then(u64::checked_ilog2).map_or(1, |top| bits.min(top + 1));
        match bits {
            1 => vcd::Writer::new(out).change_scalar(bus.code, level(0)),
            _ => vcd::Writer::new(out).change_vector(bus.code, (0..digits).rev().map(level)),
        }
    }

    /// Drives the buses that say what a unit is doing, or with `None` that it does nothing.
    fn set_status(&mut self, out: &mut Vec<u8>, place: &Place, work: Option<&Work>) -> io::Result<()> {
        let is = |state| work.map(|work| u64::from(work.state == state)).or((place.lane == 0).then_some(0));
        let field = |field: fn(&Work) -> Option<u64>| work.and_then(field);
        [
            ("busy", 1, is(State::Busy)),
            ("blocked", 1, is(State::Blocked)),
            ("quad", QUAD_BITS, field(|work| work.quad)),
            ("x", COORDINATE_BITS, field(|work| work.x)),
            ("y", COORDINATE_BITS, field(|work| work.y)),
            ("trip", TRIP_BITS, field(|work| work.trip)),
            ("address", ADDRESS_BITS, field(|work| work.address)),
        ]
        .into_iter()
        .try_for_each(|(name, bits, value)| self.set(out, place, name, bits, value))
    }

    fn set_unit(&mut self, out: &mut Vec<u8>, row: &Row, unit: Unit) -> io::Result<()> {
        let lanes = self.buses.range(Place::of(unit)..).take_while(|(place, _)| place.unit == Some(unit));
        let lanes = lanes.last().map_or(1, |(place, _)| place.lane + 1).max(row.work_of(unit).count());
        for lane in 0..lanes {
            let work = row.work_of(unit).nth(lane);
            self.set_status(out, &Place { lane, ..Place::of(unit) }, work)?;
            for signal in work.iter().flat_map(|work| &work.signals) {
                let name = identifier(&signal.name);
                let mut place = Place { lane, stage: signal.name.stage.clone(), ..Place::of(unit) };
                for (pixel, &raw) in signal.raw.iter().enumerate() {
                    place.pixel = Some(pixel);
                    self.set(out, &place, &name, signal.bits as u32, raw)?;
                }
            }
        }
        Ok(())
    }

    fn set_units(&mut self, out: &mut Vec<u8>, row: &Row) -> io::Result<()> {
        self.units.clone().into_iter().try_for_each(|unit| self.set_unit(out, row, unit))
    }

    fn declare(&self, out: &mut vcd::Writer<&mut dyn Write>) -> io::Result<()> {
        let mut open: Vec<String> = Vec::new();
        for (place, buses) in self.buses.iter().filter(|(_, buses)| !buses.is_empty()) {
            let scopes = place.scopes();
            let common = open.iter().zip(&scopes).take_while(|(open, wanted)| open == wanted).count();
            open[common..].iter().try_for_each(|_| out.upscope())?;
            scopes[common..].iter().try_for_each(|scope| out.add_module(scope))?;
            open = scopes;
            buses
                .iter()
                .try_for_each(|bus| out.var_def(VarType::Wire, bus.bits, bus.code, &bus.name, None))?;
        }
        open.iter().try_for_each(|_| out.upscope())
    }
}

impl Encoder for Waveform {
    fn has_late_header(&self) -> bool {
        true
    }

    fn header(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let mut out = vcd::Writer::new(out);
        out.version(&format!("dx8pipe trace, version {VERSION}"))?;
        out.comment(&self.title)?;
        out.timescale(1, TimescaleUnit::PS)?;
        out.add_module("gpu")?;
        self.declare(&mut out)?;
        out.upscope()?;
        out.enddefinitions()
    }

    fn row(&mut self, row: &Row, out: &mut Vec<u8>) -> io::Result<()> {
        if let Some(end_ps) = self.end_ps.replace(row.end_ps).filter(|&end_ps| end_ps < row.start_ps) {
            vcd::Writer::new(&mut *out).timestamp(end_ps)?;
            self.set_units(out, &Row::default())?;
        }
        let top = Place::default();
        vcd::Writer::new(&mut *out).timestamp(row.start_ps)?;
        self.set(out, &top, "clk", 1, Some(1))?;
        self.set(out, &top, "clock", u64::BITS, Some(row.clock))?;
        self.set(out, &top, "draw", u32::BITS, row.draw)?;
        self.set_units(out, row)?;
        for &(unit, depth) in &row.queues {
            self.set(out, &Place::of(unit), "queue", QUEUE_BITS, Some(depth))?;
        }
        vcd::Writer::new(&mut *out).timestamp(row.start_ps.midpoint(row.end_ps))?;
        self.set(out, &top, "clk", 1, Some(0))
    }

    fn footer(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.end_ps.map_or(Ok(()), |end_ps| vcd::Writer::new(out).timestamp(end_ps))
    }
}
