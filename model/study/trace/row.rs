//! One clock, gathered from its spans and events so that a writer can lay it out whole.

use std::fmt::{self, Debug};

use serde::{Deserialize, Serialize};
use tracing::field::{Field, Visit};

use crate::clock::Unit;

/// The pixels of a quad: top left, top right, bottom left, bottom right.
pub(super) const PIXELS: usize = 4;

#[derive(Debug, Default)]
pub(super) struct Row {
    pub clock: u64,
    pub start_ps: u64,
    pub end_ps: u64,
    /// `None` during a clear.
    pub draw: Option<u64>,
    pub queues: Vec<(Unit, u64)>,
    pub work: Vec<Work>,
}

impl Row {
    pub fn work_of(&self, unit: Unit) -> impl Iterator<Item = &Work> {
        self.work.iter().filter(move |work| work.unit == unit)
    }
}

/// A unit's span.
#[derive(Debug, Serialize)]
pub(super) struct Work {
    pub unit: Unit,
    pub state: State,
    pub task: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quad: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trip: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub address: Option<u64>,
    #[serde(skip)]
    pub signals: Vec<Signal>,
    /// The signal that was last given a value.
    #[serde(skip)]
    cursor: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum State {
    Busy,
    Blocked,
}

impl Work {
    pub fn new(unit: Unit) -> Self {
        Self {
            unit,
            state: State::Busy,
            task: String::new(),
            quad: None,
            x: None,
            y: None,
            trip: None,
            address: None,
            signals: Vec::new(),
            cursor: 0,
        }
    }

    /// Files a value beside the other pixels' values of its wire.
    pub fn add(&mut self, value: Value) {
        // Every pixel meets the wires in much the same order, so the search starts at the last find.
        let mut order = (self.cursor..self.signals.len()).chain(0..self.cursor);
        self.cursor = order.find(|&index| self.signals[index].name == value.name).unwrap_or_else(|| {
            let (name, encoding) = (value.name, value.encoding);
            self.signals.push(Signal { name, encoding, bits: 0, raw: [None; PIXELS], value: [None; PIXELS] });
            self.signals.len() - 1
        });
        let (signal, pixel) = (&mut self.signals[self.cursor], (value.y % 2 * 2 + value.x % 2) as usize);
        signal.bits = signal.bits.max(value.bits);
        (signal.raw[pixel], signal.value[pixel]) = (Some(value.raw), Some(value.value));
    }
}

/// One wire's values across a quad. A pixel that is not covered, or not selected, has none.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Signal {
    #[serde(flatten)]
    pub name: Name,
    pub encoding: String,
    pub bits: u64,
    pub raw: [Option<u64>; PIXELS],
    pub value: [Option<f64>; PIXELS],
}

/// A wire's name within a unit. It prints as `t1.du`, `t1.texel.3`, or for a second mip level `t1.texel.3#1`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Name {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stage: Option<String>,
    pub wire: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part: Option<String>,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub repeat: u64,
}

fn is_zero(number: &u64) -> bool {
    *number == 0
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stage.iter().try_for_each(|stage| write!(f, "{stage}."))?;
        f.write_str(&self.wire)?;
        self.part.iter().try_for_each(|part| write!(f, ".{part}"))?;
        if self.repeat > 0 { write!(f, "#{}", self.repeat) } else { Ok(()) }
    }
}

/// A `value` event.
#[derive(Debug, Default)]
pub(super) struct Value {
    name: Name,
    x: u64,
    y: u64,
    encoding: String,
    bits: u64,
    raw: u64,
    value: f64,
}

impl Visit for Row {
    fn record_u64(&mut self, field: &Field, value: u64) {
        match field.name() {
            "clock" => self.clock = value,
            "start_ps" => self.start_ps = value,
            "end_ps" => self.end_ps = value,
            "draw" => self.draw = Some(value),
            name => self.queues.extend(name.strip_prefix("queue.").and_then(Unit::named).zip(Some(value))),
        }
    }

    fn record_debug(&mut self, _: &Field, _: &dyn Debug) {}
}

impl Visit for Work {
    fn record_u64(&mut self, field: &Field, value: u64) {
        match field.name() {
            "quad" => self.quad = Some(value),
            "x" => self.x = Some(value),
            "y" => self.y = Some(value),
            "trip" => self.trip = Some(value),
            "address" => self.address = Some(value),
            _ => {}
        }
    }

    fn record_str(&mut self, field: &Field, value: &str) {
        match (field.name(), value) {
            ("state", "blocked") => self.state = State::Blocked,
            ("task", task) => task.clone_into(&mut self.task),
            _ => {}
        }
    }

    fn record_debug(&mut self, _: &Field, _: &dyn Debug) {}
}

impl Visit for Value {
    fn record_u64(&mut self, field: &Field, value: u64) {
        match field.name() {
            "repeat" => self.name.repeat = value,
            "x" => self.x = value,
            "y" => self.y = value,
            "raw" => self.raw = value,
            "bits" => self.bits = value,
            _ => {}
        }
    }

    fn record_f64(&mut self, _: &Field, value: f64) {
        self.value = value;
    }

    fn record_str(&mut self, field: &Field, text: &str) {
        match field.name() {
            "stage" => self.name.stage = Some(text.to_owned()),
            "wire" => self.name.wire = text.to_owned(),
            "part" => self.name.part = Some(text.to_owned()),
            "encoding" => self.encoding = text.to_owned(),
            _ => {}
        }
    }

    fn record_debug(&mut self, _: &Field, _: &dyn Debug) {}
}
