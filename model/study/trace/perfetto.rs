//! `.json`: Trace Event JSON, with a track for the clock and for each unit, and queue depths as counters.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::json;

use super::format::{Encoder, FORMAT_NAME, VERSION, describe};
use super::row::{Row, State, Work};
use crate::clock::{Parameters, Unit};

const PROCESS: u32 = 1;
const DRAW_TRACK: usize = 1;
const CLOCK_TRACK: usize = 2;

fn track(unit: Unit) -> usize {
    CLOCK_TRACK + 1 + unit as usize
}

/// A stretch of time in nanoseconds, which is as fine as Perfetto goes.
#[derive(Clone, Copy)]
struct Interval {
    start: u64,
    end: u64,
}

impl Interval {
    /// Both ends are rounded, and not the length, so that neighbours neither overlap nor drift.
    fn of(row: &Row) -> Self {
        let [start, end] = [row.start_ps, row.end_ps].map(|ps| (ps + 500) / 1000);
        Self { start, end }
    }
}

fn microseconds(nanoseconds: u64) -> f64 {
    nanoseconds as f64 / 1000.0
}

#[derive(Serialize)]
#[serde(tag = "ph")]
enum Event<'a, A> {
    #[serde(rename = "X")]
    Slice { name: &'a str, cat: &'a str, pid: u32, tid: usize, ts: f64, dur: f64, args: A },
    #[serde(rename = "C")]
    Counter { name: Unit, pid: u32, ts: f64, args: A },
    #[serde(rename = "M")]
    Metadata { name: &'a str, pid: u32, tid: usize, args: A },
}

impl<'a, A: Serialize> Event<'a, A> {
    fn slice(tid: usize, cat: &'a str, name: &'a str, time: Interval, args: A) -> Self {
        let (ts, dur) = (microseconds(time.start), microseconds(time.end - time.start));
        Self::Slice { name, cat, pid: PROCESS, tid, ts, dur, args }
    }

    fn append(&self, mut out: impl Write) -> io::Result<()> {
        out.write_all(b",\n")?;
        Ok(serde_json::to_writer(out, self)?)
    }
}

#[derive(Serialize)]
struct WorkArguments<'a> {
    #[serde(flatten)]
    work: &'a Work,
    #[serde(flatten, serialize_with = "wires")]
    wires: &'a Work,
}

/// Each wire's values, as `t1.du: [top left, top right, bottom left, bottom right]`.
fn wires<S: Serializer>(work: &Work, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(work.signals.iter().map(|signal| (signal.name.to_string(), signal.value)))
}

pub(super) struct Perfetto {
    title: String,
    units: Vec<Unit>,
    queues: [Option<u64>; Unit::COUNT],
    /// The draw or clear that the rows so far belong to.
    draw: Option<(Option<u64>, Interval)>,
}

impl Perfetto {
    pub fn new(chip: &Parameters, units: Vec<Unit>) -> Self {
        Self { title: describe(chip), units, queues: [None; Unit::COUNT], draw: None }
    }

    fn end_draw(&mut self, out: impl Write) -> io::Result<()> {
        let Some((draw, time)) = self.draw.take() else { return Ok(()) };
        let name = draw.map_or("clear".to_owned(), |draw| format!("draw {draw}"));
        Event::slice(DRAW_TRACK, "draw", &name, time, json!({})).append(out)
    }
}

impl Encoder for Perfetto {
    fn header(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let about = json!({ "format": FORMAT_NAME, "version": VERSION });
        writeln!(out, r#"{{"displayTimeUnit":"ns","otherData":{about},"traceEvents":["#)?;
        let metadata = |name, tid, args| Event::Metadata { name, pid: PROCESS, tid, args };
        serde_json::to_writer(&mut *out, &metadata("process_name", 0, json!({ "name": self.title })))?;
        let units = self.units.iter().map(|&unit| (track(unit), unit.name()));
        for (tid, name) in [(DRAW_TRACK, "draw"), (CLOCK_TRACK, "clock")].into_iter().chain(units) {
            metadata("thread_name", tid, json!({ "name": name })).append(&mut *out)?;
            metadata("thread_sort_index", tid, json!({ "sort_index": tid })).append(&mut *out)?;
        }
        Ok(())
    }

    fn row(&mut self, row: &Row, out: &mut Vec<u8>) -> io::Result<()> {
        let time = Interval::of(row);
        if self.draw.is_some_and(|(draw, _)| draw != row.draw) {
            self.end_draw(&mut *out)?;
        }
        self.draw.get_or_insert((row.draw, time)).1.end = time.end;
        Event::slice(CLOCK_TRACK, "clock", "clock", time, json!({ "clock": row.clock })).append(&mut *out)?;
        for &(unit, depth) in &row.queues {
            if self.queues[unit as usize].replace(depth) != Some(depth) {
                let (ts, args) = (microseconds(time.start), json!({ "queue": depth }));
                Event::Counter { name: unit, pid: PROCESS, ts, args }.append(&mut *out)?;
            }
        }
        for work in &row.work {
            let (category, name) = match work.state {
                State::Busy => ("busy", &work.task),
                State::Blocked => ("blocked", &format!("blocked: {}", work.task)),
            };
            let arguments = WorkArguments { work, wires: work };
            Event::slice(track(work.unit), category, name, time, arguments).append(&mut *out)?;
        }
        Ok(())
    }

    fn footer(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.end_draw(&mut *out)?;
        writeln!(out, "\n]}}")
    }
}
