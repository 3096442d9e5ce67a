//! An inspection as text: the history in brief, each fragment in full, and the stored colour.

use std::fmt::{self, Display, Formatter};

use super::rows::{Cell, Row, decimal, rows};
use super::{Cause, Event, Fragment, Inspection, Step, Stored};
use crate::ViewFormat;
use crate::input::printable;

/// Where a step's line and state, and its rows' cells, begin.
const NAME_WIDTH: usize = 20;

/// Text that is bold or faint in the alternate form.
struct Styled<T>(&'static str, T);

fn bold<T>(text: T) -> Styled<T> {
    Styled("\x1b[1m", text)
}

fn faint<T>(text: T) -> Styled<T> {
    Styled("\x1b[2m", text)
}

impl<T: Display> Styled<T> {
    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.alternate() { write!(f, "{}{}\x1b[0m", self.0, self.1) } else { write!(f, "{}", self.1) }
    }
}

impl Display for Inspection {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, true)
    }
}

impl Inspection {
    /// The printed form without each fragment's values.
    pub fn summary(&self) -> impl Display {
        fmt::from_fn(|f| self.write(f, false))
    }

    fn write(&self, f: &mut Formatter<'_>, in_full: bool) -> fmt::Result {
        let [x, y] = self.pixel;
        bold(format_args!("Pixel {x},{y} of {}", printable(&self.picture))).write(f)?;
        write!(f, ", on {}", self.gpu)?;
        if !self.tuning.settings().is_empty() {
            write!(f, " with {}", self.tuning)?;
        }
        writeln!(f, "\n")?;
        self.write_history(f)?;
        for (number, event) in self.numbered().filter(|_| in_full) {
            if let Cause::Fragment(fragment) = &event.cause
                && !fragment.steps.is_empty()
            {
                write_fragment(f, number, fragment, self.pixel)?;
            }
        }
        self.write_ending(f)
    }

    fn numbered(&self) -> impl Iterator<Item = (u64, &Event)> {
        (self.omitted + 1..).zip(&self.events)
    }

    fn write_history(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.events.is_empty() {
            return writeln!(f, "Nothing reached it.");
        }
        let titles: Vec<_> = self.events.iter().map(|event| title(&event.cause)).collect();
        let width = titles.iter().map(String::len).max().unwrap_or(0);
        faint(format_args!("{:6}{:width$}{:>6}{:>4}{:>4}{:>4}", "", "", "R", "G", "B", "A")).write(f)?;
        writeln!(f)?;
        if self.omitted > 0 {
            writeln!(f, "{:6}({} earlier events are left out)", "", self.omitted)?;
        }
        for ((number, event), title) in self.numbered().zip(titles) {
            let colour =
                event.colour.map(|Stored { rgba: [r, g, b, a], .. }| format!("{r:4}{g:4}{b:4}{a:4}"));
            let remark = match (&event.cause, event.zeta) {
                (Cause::Fragment(fragment), _) => fragment.reason.clone(),
                (_, Some(zeta)) => format!("depth and stencil {zeta:#x}"),
                _ => String::new(),
            };
            let line = format!("{number:4}  {title:width$}  {:16}  {remark}", colour.unwrap_or_default());
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }

    fn write_ending(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let rgba = |[r, g, b, a]: [u8; 4]| format!("R {r}, G {g}, B {b}, A {a}");
        writeln!(f)?;
        if let Some(expected) = self.expected {
            // A 16-bit picture's low bits are not from memory.
            let format = if self.stored.width == 16 { ViewFormat::R5G6B5 } else { ViewFormat::A8R8G8B8 };
            let kept = format.significant_bits();
            match (0..4).all(|channel| (expected[channel] ^ self.stored.rgba[channel]) & kept[channel] == 0) {
                true => writeln!(f, "The capture's image agrees.")?,
                false => writeln!(f, "The capture's image differs: {}", rgba(expected))?,
            }
        }
        let Stored { word, width, .. } = self.stored;
        write!(
            f,
            "Stored at {:#09x}: {word:#0digits$x}, ",
            self.address,
            digits = 2 + usize::from(width) / 4
        )?;
        bold(rgba(self.stored.rgba)).write(f)?;
        writeln!(f)
    }
}

fn title(cause: &Cause) -> String {
    match cause {
        Cause::Clear => "clear".to_owned(),
        Cause::Load => "load".to_owned(),
        Cause::Copy { from } => format!("copy from {from:#09x}"),
        Cause::Fragment(fragment) => title_of(fragment),
    }
}

fn title_of(fragment: &Fragment) -> String {
    let shape = ["point", "line", "triangle"][fragment.vertices.len().clamp(1, 3) - 1];
    let vertices: Vec<_> = fragment.vertices.iter().map(usize::to_string).collect();
    format!("draw {}, {shape} {}", fragment.draw, vertices.join("-"))
}

fn write_fragment(f: &mut Formatter<'_>, number: u64, fragment: &Fragment, pixel: [u32; 2]) -> fmt::Result {
    writeln!(f)?;
    bold(format_args!("{number}. {}", title_of(fragment))).write(f)?;
    write!(f, ", at")?;
    fragment.positions.iter().try_for_each(|&[x, y]| write!(f, " ({}, {})", decimal(x), decimal(y)))?;
    if fragment.pixel != pixel || fragment.sample.is_some() {
        let sample = fragment.sample.map(|sample| format!("sample {sample} of "));
        write!(
            f,
            "; {}its target's pixel {},{}",
            sample.unwrap_or_default(),
            fragment.pixel[0],
            fragment.pixel[1]
        )?;
    }
    writeln!(f)?;
    fragment.steps.iter().filter(|step| !step.idle).try_for_each(|step| write_step(f, step))?;
    write!(f, "\n  ")?;
    bold(format_args!("{:NAME_WIDTH$}", "fate")).write(f)?;
    writeln!(f, "{}", fragment.reason)?;
    if !fragment.assumed.is_empty() {
        writeln!(f, "  {:NAME_WIDTH$}{}", "assumed rules", fragment.assumed.join(", "))?;
    }
    Ok(())
}

fn write_step(f: &mut Formatter<'_>, step: &Step) -> fmt::Result {
    let line = step.line.iter().map(|line| match line.number {
        Some(number) => format!("line {number}: {}", printable(&line.text)),
        None => printable(&line.text).into_owned(),
    });
    let mut remarks = line.chain(step.state.iter().cloned());
    write!(f, "\n  ")?;
    bold(&step.unit).write(f)?;
    match remarks.next() {
        Some(first) => writeln!(f, "{:gap$}{first}", "", gap = NAME_WIDTH.saturating_sub(step.unit.len()))?,
        None => writeln!(f)?,
    }
    remarks.try_for_each(|remark| writeln!(f, "  {:NAME_WIDTH$}{remark}", ""))?;

    let rows = rows(step);
    let labels: Vec<_> = rows.iter().map(Row::label).collect();
    let label_width = labels.iter().map(|label| label.len() + 2).fold(NAME_WIDTH - 2, usize::max);
    let widths = std::array::from_fn(|column| {
        let cells = || rows.iter().filter_map(|row| row.cells[column].as_ref());
        let widest = |text: fn(&Cell) -> &str| cells().map(|cell| text(cell).len()).max().unwrap_or(0);
        [widest(|cell| &cell.meaning), widest(|cell| &cell.bits)]
    });
    rows.iter().zip(labels).try_for_each(|(row, label)| {
        write!(f, "    {label:label_width$}")?;
        write_cells(f, row, widths)
    })
}

/// `widths` are those of each column's meanings and bits.
fn write_cells(f: &mut Formatter<'_>, row: &Row, widths: [[usize; 2]; 4]) -> fmt::Result {
    const PART: usize = "r: ".len();
    const GAP: usize = 3;
    // Spaces are written only when something follows them.
    let mut owed = 0;
    for (cell, [meaning_width, bits_width]) in
        row.cells.iter().zip(widths).filter(|(_, widths)| widths[0] > 0)
    {
        let bits_room = if bits_width > 0 { 1 + bits_width } else { 0 };
        let Some(Cell { part, meaning, bits }) = cell else {
            owed += PART + meaning_width + bits_room + GAP;
            continue;
        };
        let part = if part.is_empty() { String::new() } else { format!("{part}:") };
        write!(f, "{:owed$}", "")?;
        faint(format_args!("{part:PART$}")).write(f)?;
        write!(f, "{meaning}")?;
        owed = meaning_width - meaning.len() + bits_room + GAP;
        if !bits.is_empty() {
            faint(format_args!("{:gap$}{bits}", "", gap = 1 + meaning_width - meaning.len())).write(f)?;
            owed = bits_width - bits.len() + GAP;
        }
    }
    writeln!(f)
}
