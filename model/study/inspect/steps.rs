//! From a fragment's taps to its steps: one for each unit, beside its line of the shader.

use super::history::Style;
use super::watch::Sighting;
use super::{Cause, Event, Fate, Fragment, Line, Step, Stored, Value, fate, labels};
use crate::Primitive;
use crate::fixed::{Channel, Signal};
use crate::pipeline::probe::{self, Encoding, Part, Tap, Unit, Wire};
use crate::shader::{Listing, SourceLine};
use crate::state::{StageMode, State};

/// What a draw's fragments have in common.
pub struct Draw {
    pub number: usize,
    pub primitive: Primitive,
    pub state: State,
    /// Whether a shader is interpreted in place of the address units.
    pub interpreted: bool,
    /// The source lines, if the draw is a scene's.
    pub listing: Option<Listing>,
}

impl Draw {
    pub fn event(&self, sighting: &Sighting) -> Event {
        let (fate, surface) = (fate::of(self, sighting).unwrap_or(Fate::Missed), &self.state.surface);
        let mut assumed: Vec<_> = self.state.assumptions(self.primitive).iter().map(|it| it.name()).collect();
        let mut taps = sighting.taps.clone();
        if fate < Fate::Texkill {
            // The rest was worked out only for the quad's derivatives.
            taps.retain(|tap| tap.wire == Wire::Edge);
            assumed.clear();
        }
        let fragment = Fragment {
            draw: self.number,
            primitive: self.primitive,
            vertices: sighting.shape.vertices.to_vec(),
            positions: sighting.shape.positions.to_vec(),
            pixel: sighting.site.pixel.map(|it| it as u32),
            sample: (surface.anti_aliasing.samples() > 1).then_some(sighting.site.sample),
            fate,
            reason: fate::reason(self, sighting, fate),
            steps: self.steps(&taps),
            assumed,
        };
        Event {
            cause: Cause::Fragment(Box::new(fragment)),
            colour: sighting
                .bits(Unit::Store, Wire::After)
                .map(|word| Stored::new(word, surface.colour_format)),
            zeta: sighting.bits(Unit::Zeta, Wire::After),
        }
    }

    fn steps(&self, taps: &[Tap]) -> Vec<Step> {
        let listings = Listings { source: self.listing.as_ref(), lifted: Listing::of(&self.state) };
        let mut instructions = self.listing.iter().flat_map(|listing| &listing.instructions).filter(writes);
        let is_coordinate_set = |tap: &Tap| self.interpreted && tap.wire == Wire::Coordinate;
        let together = |a: &Tap, b: &Tap| match a.unit {
            Unit::Instruction(_) => a.part != Part::Channel(Channel::A),
            _ if is_coordinate_set(a) || is_coordinate_set(b) => a.wire == b.wire,
            _ => a.unit == b.unit,
        };
        let (mut steps, mut previous) = (Vec::new(), None);
        for taps in taps.chunk_by(together) {
            let unit = taps[0].unit;
            let step = self.step(labels::unit(unit), self.line(&listings, unit), taps);
            match unit {
                _ if is_coordinate_set(&taps[0]) => {
                    steps.push(Step { unit: "coordinate sets".to_owned(), ..step })
                }
                Unit::Combiner(index) => steps.extend(self.halves(&listings, index.into(), taps)),
                // Fixed function's instructions have no line numbers, so only their order tells them apart.
                Unit::Instruction(number) => {
                    let line = instructions.find(|line| line.line == number).map(Line::from);
                    steps.push(Step { line, ..step });
                }
                Unit::Address(stage) if !self.interpreted && previous == Some(Unit::Sampler(stage)) => {
                    let state = labels::after_fetch(&self.state, stage.into());
                    steps.push(Step { line: None, state, ..step });
                }
                _ => steps.push(step),
            }
            previous = Some(unit);
        }
        steps
    }

    fn step(&self, unit: String, line: Option<Line>, taps: &[Tap]) -> Step {
        let idle = match taps[0].unit {
            Unit::Address(stage) if !self.interpreted => {
                self.state.shader.stages[usize::from(stage)].mode == StageMode::None
            }
            _ => false,
        };
        let values = taps.iter().map(|&tap| self.value(tap)).collect();
        Step { unit, line, state: labels::state(self, taps[0].unit), values, idle }
    }

    /// A combiner is one step if both its halves run the same line, and otherwise a step for each.
    fn halves(&self, listings: &Listings, index: usize, taps: &[Tap]) -> Vec<Step> {
        let lines = [0, 1].map(|half| listings.find(|listing| &listing.combiners[index][half]));
        let (alpha, colour): (Vec<_>, Vec<_>) =
            taps.iter().partition(|tap| tap.part == Part::Channel(Channel::A));
        if lines[0] == lines[1] && !alpha.is_empty() && !colour.is_empty() {
            return vec![self.step(format!("combiner {index}"), lines[0].clone(), taps)];
        }
        let halves = ["rgb", "alpha"].into_iter().zip(lines).zip([colour, alpha]);
        let used = halves.filter(|(_, taps)| !taps.is_empty());
        used.map(|((half, line), taps)| self.step(format!("combiner {index} {half}"), line, &taps)).collect()
    }

    fn line(&self, listings: &Listings, unit: Unit) -> Option<Line> {
        match unit {
            Unit::Address(stage) if !self.interpreted => {
                listings.find(|listing| &listing.stages[usize::from(stage)])
            }
            Unit::FinalCombiner if self.interpreted => listings.lifted.last.as_ref().map(Line::from),
            Unit::FinalCombiner => listings.find(|listing| &listing.last),
            _ => None,
        }
    }

    fn value(&self, mut tap: Tap) -> Value {
        tap.value = as_hardware(tap);
        let style = match (tap.unit, tap.wire) {
            (Unit::Sampler(stage), Wire::Texel | Wire::Filtered) => {
                let texture = &self.state.textures[usize::from(stage)];
                let is_code = tap.wire == Wire::Texel && texture.image.format.texel().is_depth();
                if is_code { Style::Plain } else { Style::Texel(texture.signed) }
            }
            _ if labels::is_idle(&self.state, tap) => Style::Idle,
            _ => Style::Plain,
        };
        let probe::Value { bits, width, number, .. } = tap.value;
        let (name, part, role) = (tap.wire.name(), tap.part.to_string(), labels::role(self, tap));
        Value { name, part, role, bits, width, number, tap, style }
    }
}

/// Whether an instruction leaves a value in a register, for the probe to see.
fn writes(line: &&SourceLine) -> bool {
    let opcode = line.text.split_whitespace().next().unwrap_or_default().to_lowercase();
    !matches!(opcode.as_str(), "def" | "nop" | "phase" | "texkill" | "texdepth" | "xfc")
}

/// A tuned datapath carries every colour as a double. One that is a whole number of steps gets the chip's bits back.
fn as_hardware(Tap { unit, wire, part, value }: Tap) -> probe::Value {
    let is_colour = matches!(part, Part::Channel(_))
        || matches!((unit, wire), (Unit::Fog, Wire::Result) | (_, Wire::Alpha));
    let is_product = matches!(wire, Wire::AbProduct | Wire::CdProduct);
    let steps = 255.0 * value.number;
    let is_whole = (steps - steps.round()).abs() < 1e-9;
    let has_bits = is_colour && is_whole && !is_product && !matches!(unit, Unit::Instruction(_));
    if value.encoding == Encoding::Double && has_bits { Signal(steps.round() as i16).into() } else { value }
}

/// A scene's own lines, and the state as assembly for the units that have none.
struct Listings<'a> {
    source: Option<&'a Listing>,
    lifted: Listing,
}

impl Listings<'_> {
    fn find(&self, place: impl Fn(&Listing) -> &Option<SourceLine>) -> Option<Line> {
        self.source
            .into_iter()
            .chain([&self.lifted])
            .find_map(|listing| place(listing).as_ref())
            .map(Line::from)
    }
}

impl From<&SourceLine> for Line {
    fn from(line: &SourceLine) -> Self {
        let text = line.text.split_whitespace().collect::<Vec<_>>().join(" ");
        Self { number: (line.line > 0).then_some(line.line), text }
    }
}
