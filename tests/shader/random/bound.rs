//! How far the chip may be from Direct3D's exact result, worked out by running the program on balls.
//!
//! A ball's centre is the documented value and its radius bounds the chip's distance from it. Each radius comes
//! from a stated width or rounding of the chip; arithmetic spreads them by the usual rules. A pixel has no bound
//! if Direct3D leaves it undefined, or if a lookup's ball touches two texels.

use std::array::from_fn as each;
use std::collections::HashMap;
use std::ops::{Add, Mul, Neg, Sub};

use super::case::{Case, Fragment, Stage};
use super::program::{Register, Source, Statement};

/// One step of the combiners.
const STEP: f64 = 1.0 / 255.0;
/// The address units cut their floats to 24 bits, a few times over, on numbers below 8.
const FLOAT_ERROR: f64 = 1.0 / (1 << 17) as f64;

#[derive(Clone, Copy, Default)]
pub struct Ball {
    pub centre: f64,
    pub radius: f64,
}

type Colour = [Ball; 4];

fn exact(centre: f64) -> Ball {
    Ball { centre, radius: 0.0 }
}

/// A value for which the chip is known to take another.
fn standing_for(centre: f64, chip: f64) -> Ball {
    Ball { centre, radius: (chip - centre).abs() }
}

impl Ball {
    fn widened(self, error: f64) -> Self {
        Self { radius: self.radius + error, ..self }
    }

    fn clamped(self, least: f64) -> Self {
        Self { centre: self.centre.clamp(least, 1.0), ..self }
    }

    /// Whether it lies above a threshold, if all of it lies on one side.
    fn exceeds(self, threshold: f64) -> Option<bool> {
        ((self.centre - threshold).abs() > self.radius).then_some(self.centre > threshold)
    }

    fn reciprocal(self) -> Option<Self> {
        self.exceeds(0.0)?.then(|| standing_for(1.0 / self.centre, 1.0 / (self.centre - self.radius)))
    }
}

impl Add for Ball {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { centre: self.centre + other.centre, radius: self.radius + other.radius }
    }
}

impl Neg for Ball {
    type Output = Self;
    fn neg(self) -> Self {
        Self { centre: -self.centre, ..self }
    }
}

impl Sub for Ball {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Ball {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let radius = self.centre.abs() * other.radius + (other.centre.abs() + other.radius) * self.radius;
        Self { centre: self.centre * other.centre, radius }
    }
}

fn dot(a: &[Ball], b: &[Ball]) -> Ball {
    a.iter().zip(b).fold(Ball::default(), |sum, (&a, &b)| sum + a * b)
}

/// `first` if the test passes. Where the chip's test may go the other way, the ball takes in both.
fn choose(test: Ball, threshold: f64, passes: bool, first: Ball, second: Ball) -> Ball {
    let (taken, other) = if passes { (first, second) } else { (second, first) };
    let doubt = test.radius > 0.0 && test.exceeds(threshold).is_none();
    taken.widened(if doubt { (taken - other).centre.abs() + other.radius } else { 0.0 })
}

struct Machine<'a> {
    case: &'a Case,
    fragment: &'a Fragment,
    registers: HashMap<Register, Colour>,
    /// The texel that each stage sampled, if it did.
    texels: [Option<[u8; 4]>; 4],
    dots: [Ball; 4],
}

pub fn shade(case: &Case, fragment: &Fragment) -> Option<Colour> {
    let mut machine =
        Machine { case, fragment, registers: HashMap::new(), texels: [None; 4], dots: Colour::default() };
    for (number, colour) in fragment.colours.iter().enumerate() {
        machine.registers.insert(Register('v', number), colour.map(|byte| exact(f64::from(byte) * STEP)));
    }
    for (number, constant) in case.constants.iter().enumerate() {
        // A constant rounds to a byte. One with a negative channel may be stored halved.
        let error = if constant.iter().any(|&it| it < 0.0) { STEP } else { STEP / 2.0 };
        machine
            .registers
            .insert(Register('c', number), constant.map(|it| exact(it).clamped(-1.0).widened(error)));
    }
    for issue in case.program.statements.chunk_by(|_, next| next.coissue) {
        if issue[0].mnemonic == "texkill"
            && fragment.coordinates[issue[0].destination.1][..3].iter().any(|&it| it < 0.0)
        {
            return Some(Colour::default());
        }
        let run = |it: &Statement| if it.is_lookup() { machine.lookup(it) } else { machine.arithmetic(it) };
        let results: Vec<_> = issue.iter().map(run).collect::<Option<_>>()?;
        for (statement, result) in issue.iter().zip(results) {
            let channels = written(statement);
            machine.registers.entry(statement.destination).or_default()[channels.clone()]
                .copy_from_slice(&result[channels]);
        }
    }
    Some(machine.registers[&Register('r', 0)])
}

fn written(statement: &Statement) -> std::ops::Range<usize> {
    match statement.mask {
        ".rgb" => 0..3,
        ".a" => 3..4,
        _ => 0..4,
    }
}

impl Machine<'_> {
    fn operand(&self, source: &Source, lane: usize, is_factor: bool) -> Option<Ball> {
        let channel = match source.selector {
            ".a" => 3,
            ".b" => 2,
            _ => lane,
        };
        let value = self.registers[&source.register][channel];
        if value.centre < 0.0 && (is_factor || source.prefix == "1-" || !source.suffix.is_empty()) {
            return None;
        }
        let value = match source.suffix {
            // The chip's half is 128 steps.
            "_bias" => value - standing_for(0.5, 128.0 * STEP),
            "_bx2" => exact(2.0) * value - exact(1.0),
            _ => value,
        };
        Some(match source.prefix {
            "-" => -value,
            "1-" => exact(1.0) - value,
            _ => value,
        })
    }

    fn arithmetic(&self, statement: &Statement) -> Option<Colour> {
        let mut result = Colour::default();
        let operand = |at: usize, lane| {
            self.operand(&statement.sources[at], lane, statement.mnemonic == "lrp" && at == 0)
        };
        let dot = |lanes| {
            (0..lanes)
                .try_fold(Ball::default(), |sum, lane| Some(sum + operand(0, lane)? * operand(1, lane)?))
        };
        for lane in written(statement) {
            let x = |at| operand(at, lane);
            let value = match statement.mnemonic {
                "mov" => x(0)?,
                "add" => x(0)? + x(1)?,
                "sub" => x(0)? - x(1)?,
                "mul" => x(0)? * x(1)?,
                "mad" => x(0)? * x(1)? + x(2)?,
                "lrp" => x(0)? * x(1)? + (exact(1.0) - x(0)?) * x(2)?,
                "dp3" => dot(3)?,
                "dp4" => dot(4)?,
                "cnd" => choose(x(0)?, 0.5, x(0)?.centre > 0.5, x(1)?, x(2)?),
                _ => choose(x(0)?, 0.0, x(0)?.centre >= 0.0, x(1)?, x(2)?),
            };
            let scale = [("_x2", 2.0), ("_x4", 4.0), ("_d2", 0.5)]
                .iter()
                .find(|it| it.0 == statement.scale)
                .map_or(1.0, |it| it.1);
            // A combiner rounds once, to nearest, and saturates one step below -1.
            let value = (value * exact(scale)).widened(STEP / 2.0);
            let overshoot = if value.exceeds(-1.0) == Some(true) || statement.saturate { 0.0 } else { STEP };
            result[lane] = value.clamped(if statement.saturate { 0.0 } else { -1.0 }).widened(overshoot);
        }
        Some(result)
    }

    fn lookup(&mut self, statement: &Statement) -> Option<Colour> {
        let index = statement.destination.1;
        let (stage, own) = (&self.case.stages[index], self.fragment.coordinates[index].map(exact));
        // The chip turns a float into a byte by cutting it, and a byte cannot be negative.
        let as_byte = |value: Ball| value.clamped(-1.0).widened(STEP + (-value.centre).clamp(0.0, 1.0));
        let source = statement.sources.first();
        if statement.mnemonic.starts_with("texm") || statement.mnemonic.starts_with("texdp3") {
            self.dots[index] = dot(&own[..3], &self.vector(source?)?).widened(FLOAT_ERROR);
        }
        let (zero, row) = (exact(0.0), |back: usize| self.dots[index - back]);
        let position = match statement.mnemonic {
            "texcoord" => {
                return Some(each(|i| if i < 3 { as_byte(own[i].clamped(0.0)) } else { exact(1.0) }));
            }
            "texdp3" => return Some([as_byte(row(0)); 4]),
            "texm3x3" => return Some([as_byte(row(2)), as_byte(row(1)), as_byte(row(0)), exact(1.0)]),
            "tex" => [own[0], own[1], own[2]],
            "texbem" | "texbeml" => {
                let ([du, dv, _], [m00, m01, m10, m11]) = (self.bump(source?)?, stage.matrix.map(exact));
                [own[0] + m00 * du + m10 * dv, own[1] + m01 * du + m11 * dv, zero]
            }
            "texreg2ar" | "texreg2gb" => {
                self.format_of(source?).is_none_or(|it| it == "a8r8g8b8").then_some(())?;
                let [r, g, b, a] = self.registers[&source?.register];
                if statement.mnemonic == "texreg2ar" { [a, r, zero] } else { [g, b, zero] }
            }
            "texreg2rgb" => self.vector(source?)?,
            "texdp3tex" => [row(0), zero, zero],
            "texm3x2tex" => [row(1), row(0), zero],
            "texm3x3tex" => [row(2), row(1), row(0)],
            "texm3x3spec" | "texm3x3vspec" => {
                let constant = |axis: usize| exact(self.case.constants[2][axis]).clamped(-1.0);
                let varying = |axis: usize| exact(self.fragment.coordinates[1 + axis][3]);
                let eye: [_; 3] = if statement.sources.len() == 2 { each(constant) } else { each(varying) };
                let normal = [row(2), row(1), row(0)];
                let scale = exact(2.0) * dot(&normal, &eye) * dot(&normal, &normal).reciprocal()?;
                each(|axis| scale * normal[axis] - eye[axis])
            }
            _ => return Some(Colour::default()),
        };
        // A coordinate that is simply zero suffers no rounding.
        let position = position
            .map(|it| it.widened(if it.centre == 0.0 && it.radius == 0.0 { 0.0 } else { FLOAT_ERROR }));
        let texel = sample(stage, position)?;
        self.texels[index] = Some(texel);
        let colour: Colour =
            each(|channel| decode(stage.format, texel, channel, |signed| 2.0 * signed * STEP));
        if statement.mnemonic != "texbeml" {
            return Some(colour);
        }
        (stage.format == "a8r8g8b8").then_some(())?;
        let factor = self.bump(source?)?[2] * exact(stage.luminance[0]) + exact(stage.luminance[1]);
        let scaled = colour.map(|channel| as_byte(channel * factor));
        // The chip leaves alpha alone.
        Some([scaled[0], scaled[1], scaled[2], standing_for(scaled[3].centre, colour[3].centre)])
    }

    fn format_of(&self, source: &Source) -> Option<&'static str> {
        self.texels[source.register.1].map(|_| self.case.stages[source.register.1].format)
    }

    /// du, dv and L. The chip divides by 128.
    fn bump(&self, source: &Source) -> Option<[Ball; 3]> {
        let (format, texel) =
            (self.format_of(source).filter(|&it| it != "a8r8g8b8")?, self.texels[source.register.1]?);
        Some(each(|channel| decode(format, texel, channel, |signed| signed / 128.0)))
    }

    /// A texel as a dot product reads it. The chip's `_bx2` is (b - 128) / 127.
    fn vector(&self, source: &Source) -> Option<[Ball; 3]> {
        let colour = self.registers[&source.register];
        if let Some(format) = self.format_of(source).filter(|&it| it != "a8r8g8b8") {
            let is_bump_map = self
                .case
                .program
                .statements
                .iter()
                .any(|it| it.mnemonic.starts_with("texbem") && it.sources[0].register == source.register);
            let texel =
                self.texels[source.register.1].filter(|_| source.suffix.is_empty() && !is_bump_map)?;
            return Some(each(|channel| decode(format, texel, channel, |signed| signed / 127.0)));
        }
        Some(each(|channel| match (colour[channel], source.suffix) {
            (value, "") => value,
            (Ball { centre, radius }, _) => {
                standing_for(2.0 * centre - 1.0, (255.0 * centre - 128.0) / 127.0)
                    .widened(radius * 255.0 / 127.0)
            }
        }))
    }
}

/// One channel of a texel. `chip` gives the chip's value for a signed byte.
fn decode(format: &str, texel: [u8; 4], channel: usize, chip: impl Fn(f64) -> f64) -> Ball {
    let signed = f64::from(texel[channel].cast_signed());
    match (format, channel) {
        ("a8r8g8b8", _) | ("x8l8v8u8", 2) => exact(f64::from(texel[channel]) * STEP),
        // For a dot product's sake, a missing blue may be stored as a signed 127.
        ("v8u8" | "x8l8v8u8", 2..) => standing_for(1.0, if channel == 2 { chip(127.0) } else { 1.0 }),
        _ => standing_for((signed / 127.0).max(-1.0), chip(signed)),
    }
}

/// The texel at a position, if the whole ball lies in one.
fn sample(stage: &Stage, position: [Ball; 3]) -> Option<[u8; 4]> {
    if stage.is_cube {
        let magnitudes = position.map(|it| Ball { centre: it.centre.abs(), ..it });
        let leads = |&axis: &usize| {
            (1..3).all(|by| (magnitudes[axis] - magnitudes[(axis + by) % 3]).exceeds(0.0) == Some(true))
        };
        let axis = (0..3).find(leads)?;
        return Some(stage.texels[2 * axis + usize::from(position[axis].centre < 0.0)]);
    }
    let index =
        stage.size.iter().zip(position).rev().try_fold(0, |index, (&size, Ball { centre, radius })| {
            let [low, high] = [centre - radius, centre + radius].map(|it| (it * size as f64).floor() as i64);
            (low == high).then(|| index * size + low.rem_euclid(size as i64) as usize)
        });
    Some(stage.texels[index?])
}
