//! Finds the first value that differs between two JSON Lines traces.
//!
//! Two runs may interleave their units differently, but one unit meets one stage's values in the same order
//! whatever the timing. So values are matched along those lanes, and clocks count only if every value agrees.

use std::collections::{HashMap, VecDeque};
use std::fmt;
use std::path::Path;

use serde::Serialize;
use serde_json::Value as Json;

use super::reader::{Found, Reader};
use super::row::PIXELS;
use crate::clock::Unit;
use crate::input::{Error, printable};

/// One trace's values that may wait for their match. It is far more than a pipeline holds.
const MAX_UNMATCHED: usize = 1 << 19;

/// Where two traces first part.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The wire, such as `t1.du`. If every value agrees, this is the field of a record that does not.
    pub name: String,
    /// The unit.
    pub unit: Option<String>,
    /// The draw, counted from 0.
    pub draw: Option<u64>,
    /// The pixel, for a wire.
    pub pixel: Option<(u64, u64)>,
    /// What the first trace has there, if anything.
    pub ours: Option<Reading>,
    /// What the second trace has there, if anything.
    pub theirs: Option<Reading>,
}

/// One trace's side of a [`Difference`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// The line of the file, from 1.
    pub line: usize,
    /// The clock.
    pub clock: Option<u64>,
    /// The raw bits, for a wire.
    pub raw: Option<u64>,
    /// The number that a wire's bits mean, or a field's contents.
    pub value: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(unit) = &self.unit {
            write!(f, "{} ", printable(unit))?;
        }
        f.write_str(&printable(&self.name))?;
        if let Some((x, y)) = self.pixel {
            write!(f, " of pixel {x},{y}")?;
        }
        if let Some(draw) = self.draw {
            write!(f, " in draw {draw}")?;
        }
        let side =
            |reading: &Option<Reading>| reading.as_ref().map_or("nothing".to_owned(), Reading::to_string);
        write!(f, ": {} against {}", side(&self.ours), side(&self.theirs))
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(raw) = self.raw {
            write!(f, "{raw:#x} = ")?;
        }
        write!(f, "{} (", printable(&self.value))?;
        if let Some(clock) = self.clock {
            write!(f, "clock {clock}, ")?;
        }
        write!(f, "line {})", self.line)
    }
}

/// Names the first wire whose value differs between two JSON Lines traces, even if their timing differs too.
///
/// If every value agrees, it names the first field of any other record that differs. `None` means that the
/// traces are the same but for their headers.
pub fn first_difference(ours: &Path, theirs: &Path) -> Result<Option<Difference>, Error> {
    match first_value([Reader::open(ours)?, Reader::open(theirs)?])? {
        None => first_field([Reader::open(ours)?, Reader::open(theirs)?]),
        found => Ok(found),
    }
}

fn first_value(mut readers: [Reader; 2]) -> Result<Option<Difference>, Error> {
    let mut lanes: HashMap<(Unit, Option<String>), [VecDeque<Found>; 2]> = HashMap::new();
    let (mut unmatched, mut ended) = ([0; 2], [false; 2]);
    // Reading from whichever trace is behind keeps the two in step.
    while let Some(side) = (0..2).filter(|&side| !ended[side]).min_by_key(|&side| unmatched[side])
        && unmatched[side] < MAX_UNMATCHED
    {
        let Some(found) = readers[side].next_value()? else {
            ended[side] = true;
            continue;
        };
        let lane = lanes.entry((found.unit, found.signal.name.stage.clone())).or_default();
        let Some(other) = lane[1 - side].pop_front() else {
            lane[side].push_back(found);
            unmatched[side] += 1;
            continue;
        };
        unmatched[1 - side] -= 1;
        let (ours, theirs) = if side == 0 { (found, other) } else { (other, found) };
        if let Some(difference) = compare(Some(&ours), Some(&theirs)) {
            return Ok(Some(difference));
        }
    }
    let oldest =
        |side: usize| lanes.values().filter_map(|lane| lane[side].front()).min_by_key(|found| found.line);
    Ok(compare(oldest(0), None).or_else(|| compare(None, oldest(1))))
}

fn compare(ours: Option<&Found>, theirs: Option<&Found>) -> Option<Difference> {
    let subject = ours.or(theirs)?;
    // Where one run has a quad or a wire that the other lacks, the other has nothing to show.
    let theirs = theirs
        .filter(|theirs| (theirs.origin, &theirs.signal.name) == (subject.origin, &subject.signal.name));
    let bits = |found: Option<&Found>, pixel: usize| {
        found.and_then(|found| Some((found.signal.raw[pixel]?, found.signal.value[pixel])))
    };
    // An ideal unit's wire is wider than the chip's, so between the two only the numbers can agree.
    let widths_differ = ours.zip(theirs).is_some_and(|(a, b)| a.signal.bits != b.signal.bits);
    let pixel = (0..PIXELS).find(|&pixel| match (bits(ours, pixel), bits(theirs, pixel)) {
        (Some((_, Some(a))), Some((_, Some(b)))) if widths_differ => a != b,
        (a, b) => a != b,
    })?;
    let offset =
        |(x, y): (u64, u64)| (x.saturating_add(pixel as u64 % 2), y.saturating_add(pixel as u64 / 2));
    Some(Difference {
        name: subject.signal.name.to_string(),
        unit: Some(subject.unit.to_string()),
        draw: subject.draw,
        pixel: subject.origin.map(offset),
        ours: ours.and_then(|found| found.reading(pixel)),
        theirs: theirs.and_then(|found| found.reading(pixel)),
    })
}

fn first_field([mut ours, mut theirs]: [Reader; 2]) -> Result<Option<Difference>, Error> {
    loop {
        let (our_line, their_line) = (ours.next_line()?, theirs.next_line()?);
        if our_line.is_none() && their_line.is_none() {
            return Ok(None);
        }
        if our_line == their_line {
            continue;
        }
        let [a, b] = [our_line, their_line].map(|line| serde_json::from_str(&line.unwrap_or_default()).ok());
        let (a, b): (Json, Json) = (a.unwrap_or_default(), b.unwrap_or_default());
        let Some(pointer) = differing_field(&a, &b) else { continue };
        let reading = |record: &Json, reader: &Reader| {
            let value = record.pointer(&pointer)?.to_string();
            Some(Reading { line: reader.line(), clock: record["clock"].as_u64(), raw: None, value })
        };
        return Ok(Some(Difference {
            name: pointer.trim_start_matches('/').replace('/', "."),
            unit: a["unit"].as_str().or(b["unit"].as_str()).map(str::to_owned),
            draw: None,
            pixel: None,
            ours: reading(&a, &ours),
            theirs: reading(&b, &theirs),
        }));
    }
}

/// A JSON pointer to a field that differs: the record's type, if that does.
fn differing_field(a: &Json, b: &Json) -> Option<String> {
    if a == b {
        return None;
    }
    let keys =
        [a, b].into_iter().filter_map(Json::as_object).flat_map(|object| object.keys().map(String::as_str));
    let inner = |key: &str| differing_field(&a[key], &b[key]).map(|rest| format!("/{key}{rest}"));
    Some(["type", "unit"].into_iter().chain(keys).find_map(inner).unwrap_or_default())
}

impl Found {
    fn reading(&self, pixel: usize) -> Option<Reading> {
        let value = self.signal.value[pixel].map_or("not finite".to_owned(), |value| value.to_string());
        Some(Reading { line: self.line, clock: Some(self.clock), raw: Some(self.signal.raw[pixel]?), value })
    }
}
