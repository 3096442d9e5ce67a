//! `.txt`: a pipeline diagram, with a row for each clock and a column for each unit.

use std::io::{self, Write};

use super::format::{Encoder, VERSION, describe};
use super::row::{Name, PIXELS, Row, Signal, State, Work};
use crate::clock::{Parameters, Unit};

const LEGEND: &str = "\
# q12 is the quad with that serial number.  . has no work.  ! is blocked, and by what.
# m0 to m3 are the memory partitions: R reads and W writes t(exture), c(olour) or d(epth); ! opens a page or turns.
# Under a clock are the values that it made: for one pixel, or for a quad's top two and bottom two.
";
const CLOCK_WIDTH: usize = 8;
const NAME_WIDTH: usize = 27;
const VALUE_WIDTH: usize = 26;

pub(super) struct Text {
    title: String,
    units: Vec<Unit>,
    /// The clock and the draw of the row before.
    previous: Option<(u64, Option<u64>)>,
}

impl Text {
    pub fn new(chip: &Parameters, units: Vec<Unit>) -> Self {
        Self { title: describe(chip), units, previous: None }
    }

    fn line(&self, out: &mut Vec<u8>, first: &str, cell: impl Fn(Unit) -> String) -> io::Result<()> {
        write!(out, "{first:>CLOCK_WIDTH$}")?;
        for &unit in &self.units {
            write!(out, " | {:1$}", cell(unit), width(unit))?;
        }
        end_line(out)
    }
}

impl Encoder for Text {
    fn header(&mut self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "# dx8pipe trace, version {VERSION}: {}\n{LEGEND}", self.title)
    }

    fn row(&mut self, row: &Row, out: &mut Vec<u8>) -> io::Result<()> {
        match self.previous.replace((row.clock, row.draw)) {
            Some((clock, draw)) if draw == row.draw && clock + 1 == row.clock => {}
            Some((_, draw)) if draw == row.draw => writeln!(out, "{:>CLOCK_WIDTH$}", "...")?,
            _ => {
                writeln!(out, "\n{}", row.draw.map_or("clear".to_owned(), |draw| format!("draw {draw}")))?;
                self.line(out, "clock", |unit| unit.name().replace("memory", "m"))?;
            }
        }
        self.line(out, &row.clock.to_string(), |unit| cell(row, unit))?;
        row.work.iter().try_for_each(|work| value_lines(out, work))
    }
}

fn width(unit: Unit) -> usize {
    match unit {
        Unit::Setup => 9,
        Unit::Raster | Unit::Address => 16,
        _ if Unit::MEMORY.contains(&unit) => 2,
        _ => 13,
    }
}

fn cell(row: &Row, unit: Unit) -> String {
    let (Some(first), Some(last)) = (row.work_of(unit).next(), row.work_of(unit).last()) else {
        return ".".to_owned();
    };
    if Unit::MEMORY.contains(&unit) {
        return match (first.state, first.task.split_once(' ')) {
            (State::Busy, Some((direction, client))) => {
                direction.to_uppercase().chars().take(1).chain(client.chars().take(1)).collect()
            }
            _ => "!".to_owned(),
        };
    }
    let quads = match (first.quad, last.quad) {
        (Some(first), Some(last)) if first != last => format!("q{first}+{} ", last - first),
        (Some(quad), _) => format!("q{quad} "),
        _ => String::new(),
    };
    match (first.state, first.x.zip(first.y)) {
        (State::Blocked, _) => format!("{quads}!{}", first.task),
        (State::Busy, Some((x, y))) if unit == Unit::Raster => format!("{quads}({x},{y})"),
        (State::Busy, _) => format!("{quads}{}", first.task),
    }
}

/// A wire's value for each pixel of the quad. With only one pixel, a wire's parts share a line.
fn value_lines(out: &mut Vec<u8>, work: &Work) -> io::Result<()> {
    let has_pixel = |pixel: &usize| work.signals.iter().any(|signal| signal.raw[*pixel].is_some());
    let pixels: Vec<_> = (0..PIXELS).filter(has_pixel).collect();
    if let [pixel] = pixels[..] {
        let whole = |signal: &Signal| Name { part: None, ..signal.name.clone() };
        return work.signals.chunk_by(|a, b| whole(a) == whole(b)).try_for_each(|parts| {
            let cell = |signal: &Signal| match &signal.name.part {
                Some(part) => format!("{part}: {}", reading(signal, pixel)),
                None => reading(signal, pixel),
            };
            value_line(out, work.unit, &whole(&parts[0]), parts.iter().map(cell))
        });
    }
    work.signals.iter().try_for_each(|signal| {
        value_line(out, work.unit, &signal.name, (0..PIXELS).map(|pixel| reading(signal, pixel)))
    })
}

fn value_line(
    out: &mut Vec<u8>,
    unit: Unit,
    name: &Name,
    cells: impl Iterator<Item = String>,
) -> io::Result<()> {
    write!(out, "{:CLOCK_WIDTH$}   {:NAME_WIDTH$}", "", format!("{unit} {name}"))?;
    for cell in cells {
        write!(out, "  {cell:VALUE_WIDTH$}")?;
    }
    end_line(out)
}

/// The raw bits, and the number that they mean if that is not plain.
fn reading(signal: &Signal, pixel: usize) -> String {
    let Some((raw, value)) = signal.raw[pixel].zip(signal.value[pixel]) else { return "-".to_owned() };
    let digits = signal.bits.div_ceil(4) as usize;
    match signal.encoding.as_str() {
        "integer" => value.to_string(),
        "word" | "colour" => format!("0x{raw:0digits$x}"),
        _ => format!("0x{raw:0digits$x} = {:?}", value as f32),
    }
}

fn end_line(out: &mut Vec<u8>) -> io::Result<()> {
    out.truncate(out.trim_ascii_end().len());
    writeln!(out)
}
