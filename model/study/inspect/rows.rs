//! A step's values as a table: a row for each wire, and a column for each channel, axis or vertex.

use super::history::Style;
use super::{Step, Value};
use crate::fixed::{Argb, Channel, Channels};
use crate::pipeline::probe::{self, Encoding, Part, Tap, Unit, Wire};

/// One part of a wire.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub part: String,
    pub meaning: String,
    /// In hexadecimal, unless the value has no bits in the chip.
    pub bits: String,
}

/// One wire.
#[derive(Clone, Debug)]
pub struct Row {
    wire: Wire,
    name: String,
    role: String,
    pub cells: [Option<Cell>; 4],
}

pub fn rows(step: &Step) -> Vec<Row> {
    let (mut rows, mut round, mut address) = (Vec::<Row>::new(), 0, None);
    for value in step.values.iter().filter(|value| value.style != Style::Idle) {
        let (wire, column) = (value.tap.wire, column(value.tap.part));
        match wire {
            Wire::TexelAddress => address = Some(value.bits),
            Wire::Texel => rows
                .push(texel_row(value, address.take().map_or("border".into(), |at| format!("at {at:#09x}")))),
            Wire::Filtered => rows.push(texel_row(value, String::new())),
            _ => {
                match rows[round..].iter_mut().find(|row| row.wire == wire) {
                    Some(row) if row.cells[column].is_none() => {
                        row.add(value);
                        continue;
                    }
                    // The unit has started again, as on a second mip level.
                    Some(_) => round = rows.len(),
                    None => {}
                }
                let mut row = Row {
                    wire,
                    name: value.name.into(),
                    role: value.role.clone(),
                    cells: Default::default(),
                };
                row.add(value);
                rows.push(row);
            }
        }
    }
    // The final combiner reads G after it has given red, green and blue.
    rows.sort_by_key(|row| row.wire == Wire::Result);
    rows
}

fn column(part: Part) -> usize {
    match part {
        Part::Whole => 0,
        Part::Channel(channel) => channel as usize,
        Part::Axis(index) | Part::Index(index) => usize::from(index) % 4,
    }
}

impl Row {
    /// Such as `a = 1-v0` or `sum -> r0`.
    pub fn label(&self) -> String {
        let is_source = !(self.role.is_empty() || self.role.contains("->") || self.wire == Wire::Texel);
        format!("{}{}{}", self.name, if is_source { " = " } else { " " }, self.role)
    }

    fn add(&mut self, value: &Value) {
        if self.role != value.role && self.role.strip_suffix(".a") != Some(&value.role) {
            self.role = format!("{} | {}", self.role, value.role);
        }
        let cell =
            Cell { part: value.part.clone(), meaning: meaning(value.tap), bits: bits(value.tap.value) };
        self.cells[column(value.tap.part)] = Some(cell);
    }
}

fn texel_row(value: &Value, role: String) -> Row {
    let cells = match value.style {
        Style::Texel(signed) => {
            Channel::ALL.map(|channel| Some(byte_cell(Argb(value.bits as u32), channel, signed)))
        }
        _ => [
            Some(Cell {
                meaning: value.bits.to_string(),
                bits: format!("{:#x}", value.bits),
                ..Cell::default()
            }),
            None,
            None,
            None,
        ],
    };
    Row {
        wire: value.tap.wire,
        name: format!("{} {}", value.name, value.part).trim_end().into(),
        role,
        cells,
    }
}

fn byte_cell(texel: Argb, channel: Channel, signed: Channels) -> Cell {
    let byte = texel.get(channel);
    let meaning = if signed.has(channel) { format!("{:+}", byte as i8) } else { byte.to_string() };
    Cell { part: Part::Channel(channel).to_string(), meaning, bits: format!("{byte:#04x}") }
}

fn hexadecimal(value: probe::Value) -> String {
    format!("0x{:0digits$x}", value.bits, digits = usize::from(value.width).div_ceil(4))
}

fn bits(value: probe::Value) -> String {
    match value.encoding {
        Encoding::Double | Encoding::Integer | Encoding::Word => String::new(),
        // An ideal unit's float has more bits than these.
        Encoding::Single if value.number.is_finite() && f64::from(value.number as f32) != value.number => {
            String::new()
        }
        _ => hexadecimal(value),
    }
}

fn meaning(Tap { unit, wire, part, value }: Tap) -> String {
    let in_steps = || format!("{}/255", trimmed(format!("{:.3}", 255.0 * value.number)));
    let is_colour = matches!(part, Part::Channel(_)) && !matches!(unit, Unit::Instruction(_));
    match value.encoding {
        Encoding::Integer if wire == Wire::Face => {
            ["+X", "-X", "+Y", "-Y", "+Z", "-Z"][value.bits as usize % 6].to_owned()
        }
        Encoding::Integer => value.number.to_string(),
        Encoding::Word | Encoding::Colour => hexadecimal(value),
        Encoding::Scaled { one, .. } if one.is_power_of_two() => {
            format!("{}/{one}", value.number * f64::from(one))
        }
        Encoding::Scaled { .. } => in_steps(),
        Encoding::Double if is_colour => in_steps(),
        Encoding::Single | Encoding::Double => decimal(value.number),
    }
}

/// The fewest digits that name a float, or nine for a number that is finer than one.
pub fn decimal(number: f64) -> String {
    let (single, magnitude) = (number as f32, number.abs());
    let plain = number == 0.0 || !number.is_finite() || (1e-4..1e10).contains(&magnitude);
    match (plain, f64::from(single) == number || number.is_nan()) {
        (true, _) if number.fract() == 0.0 => (number + 0.0).to_string(),
        (true, true) => single.to_string(),
        (true, false) => trimmed(format!("{number:.*}", (8.0 - magnitude.log10().floor()).max(1.0) as usize)),
        (false, true) => format!("{single:e}"),
        (false, false) => format!("{number:.8e}"),
    }
}

/// Drops the zeroes that end a fraction.
fn trimmed(fixed: String) -> String {
    let short = fixed.trim_end_matches('0').trim_end_matches('.');
    if short == "-0" { "0" } else { short }.to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_take_the_fewest_digits_that_tell_them_apart() {
        let numbers = [f64::from(0.1f32), 1.0 / 3.0, -0.0, 16_777_217.0, 2f64.powi(-20), f64::NEG_INFINITY];
        assert_eq!(numbers.map(decimal), ["0.1", "0.333333333", "0", "16777217", "9.536743e-7", "-inf"]);
    }
}
