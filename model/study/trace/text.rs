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
const VALUE_WIDTH: usize = 28;

pub(super) struct Text {
    title: String,
    units: Vec<Unit>,
    /// Each column's. They grow with the serial numbers, and the heading is then repeated.
    widths: Vec<usize>,
    /// Whether a wait is shown by its first clock alone. One quad can stand in a queue for hundreds.
    folds_waits: bool,
    previous: Option<Shown>,
}

/// A row that has been written.
struct Shown {
    clock: u64,
    draw: Option<u64>,
    cells: Vec<String>,
}

impl Text {
    pub fn new(chip: &Parameters, units: Vec<Unit>, folds_waits: bool) -> Self {
        let widths = units.iter().copied().map(least_width).collect();
        Self { title: describe(chip), units, widths, folds_waits, previous: None }
    }

    fn line(&self, out: &mut Vec<u8>, first: &str, cells: &[String]) -> io::Result<()> {
        write!(out, "{first:>CLOCK_WIDTH$}")?;
        for (width, cell) in self.widths.iter().zip(cells) {
            write!(out, " | {cell:width$}")?;
        }
        end_line(out)
    }

    /// Makes room for these cells, and says whether that moved a column.
    fn widen(&mut self, cells: &[String]) -> bool {
        let narrow = self.widths.iter_mut().zip(cells).filter(|(width, cell)| **width < cell.len());
        let mut moved = false;
        for (width, cell) in narrow {
            (*width, moved) = (cell.len(), true);
        }
        moved
    }
}

impl Encoder for Text {
    fn header(&mut self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "# dx8pipe trace, version {VERSION}: {}\n{LEGEND}", self.title)
    }

    fn row(&mut self, row: &Row, out: &mut Vec<u8>) -> io::Result<()> {
        let cells: Vec<_> = self.units.iter().map(|&unit| cell(row, unit)).collect();
        let folds = self.folds_waits && row.work.iter().all(|work| work.state == State::Blocked);
        let widened = self.widen(&cells);
        let previous = self.previous.as_ref().filter(|previous| previous.draw == row.draw);
        match previous {
            Some(previous) if folds && previous.cells == cells => return Ok(()),
            Some(previous) if previous.clock + 1 == row.clock => {}
            Some(_) => writeln!(out, "{:>CLOCK_WIDTH$}", "...")?,
            None => {
                writeln!(out, "\n{}", row.draw.map_or("clear".to_owned(), |draw| format!("draw {draw}")))?
            }
        }
        if widened || previous.is_none() {
            let names: Vec<_> = self.units.iter().map(|unit| unit.name().replace("memory", "m")).collect();
            self.line(out, "clock", &names)?;
        }
        self.line(out, &row.clock.to_string(), &cells)?;
        self.previous = Some(Shown { clock: row.clock, draw: row.draw, cells });
        row.work.iter().try_for_each(|work| value_lines(out, work))
    }
}

fn least_width(unit: Unit) -> usize {
    match unit {
        Unit::Setup => 9,
        Unit::Raster | Unit::Address => 19,
        _ if Unit::MEMORY.contains(&unit) => 2,
        _ => 14,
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
        let mut lines: Vec<(Name, Vec<String>)> = Vec::new();
        for signal in &work.signals {
            let name = Name { part: None, ..signal.name.clone() };
            let label = signal.name.part.as_ref().map_or(String::new(), |part| format!("{part}: "));
            let cell = label + &reading(signal, pixel);
            match lines.iter_mut().rfind(|line| line.0 == name) {
                Some((_, cells)) => cells.push(cell),
                None => lines.push((name, vec![cell])),
            }
        }
        return lines
            .into_iter()
            .try_for_each(|(name, cells)| value_line(out, work.unit, &name, cells.into_iter()));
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
        // An exact product or an ideal unit's result. No wire of the chip holds those bits.
        _ if signal.bits == 64 => format!("{value:?}"),
        _ => format!("0x{raw:0digits$x} = {:?}", value as f32),
    }
}

fn end_line(out: &mut Vec<u8>) -> io::Result<()> {
    out.truncate(out.trim_ascii_end().len());
    writeln!(out)
}
