//! Words for a unit, for its state, and for where each of its values comes from or goes to.

use super::steps::Draw;
use crate::fixed::Channel;
use crate::pipeline::probe::{Part, Tap, Unit, Wire};
use crate::state::{Half, Input, Mapping, Register, Scale, StageMode, State};
use crate::study::explain::{Settings, StageTexture, words};

pub fn unit(unit: Unit) -> String {
    match unit {
        Unit::Address(stage) => format!("address {stage}"),
        Unit::Sampler(stage) => format!("sampler {stage}"),
        Unit::Combiner(index) => format!("combiner {index}"),
        Unit::Instruction(_) => "instruction".to_owned(),
        Unit::Zeta => "depth and stencil".to_owned(),
        other => words(other),
    }
}

/// The state that a unit's values depend on.
pub fn state(draw: &Draw, unit: Unit) -> Vec<String> {
    let (state, settings) = (&draw.state, Settings::new(&draw.state));
    let labelled = |label: &str, text: Option<String>| text.map(|text| format!("{label} {text}"));
    let lines = match unit {
        Unit::Interpolator => [settings.raster, None],
        Unit::Address(stage) if !draw.interpreted => [before_fetch(state, stage.into()), None],
        Unit::Sampler(stage) => StageTexture::new(state, stage.into()).lines().map(Some),
        Unit::Fog => [settings.fog, None],
        Unit::AlphaTest => [settings.alpha_test, None],
        Unit::Zeta => [labelled("depth", settings.depth), labelled("stencil", settings.stencil)],
        Unit::Blender => [settings.blend, None],
        Unit::Store => [Some(settings.target), settings.blend.filter(|_| state.store.logic)],
        _ => [None, None],
    };
    lines.into_iter().flatten().collect()
}

fn before_fetch(state: &State, stage: usize) -> Option<String> {
    let (stage, [x, y, z]) = (&state.shader.stages[stage], state.shader.eye);
    let bump = &stage.bump;
    match stage.mode {
        StageMode::BumpEnvMap | StageMode::BumpEnvMapLuminance => {
            Some(format!("s + {} du + {} dv, t + {} du + {} dv", bump.m00, bump.m10, bump.m01, bump.m11))
        }
        StageMode::DotReflectSpecularConst => Some(format!("eye ({x}, {y}, {z})")),
        _ => None,
    }
}

/// The state of what an address unit does with its texel.
pub fn after_fetch(state: &State, stage: usize) -> Vec<String> {
    let stage = &state.shader.stages[stage];
    let (scale, offset) = (stage.bump.luminance_scale, stage.bump.luminance_offset);
    let lit = stage.mode == StageMode::BumpEnvMapLuminance;
    lit.then(|| format!("rgb * ({scale} * luminance + {offset})")).into_iter().collect()
}

/// The half of a general combiner that a tap is in.
fn half_of(state: &State, tap: Tap) -> Option<&Half> {
    let Unit::Combiner(index) = tap.unit else { return None };
    let general = &state.combiners.general[usize::from(index)];
    Some(if tap.part == Part::Channel(Channel::A) { &general.alpha } else { &general.colour })
}

/// Whether a tap is of a multiplier whose product is not used or is zero by its wiring.
pub fn is_idle(state: &State, tap: Tap) -> bool {
    let is_zero = |input: &Input| operand(*input, false, true) == "0";
    let Some(half) = half_of(state, tap) else {
        let last = &state.combiners.last;
        let no_lerp = is_zero(&last.a) && is_zero(&last.c);
        return tap.unit == Unit::FinalCombiner && no_lerp && matches!(tap.wire, Wire::A | Wire::B | Wire::C);
    };
    let product = match tap.wire {
        Wire::A | Wire::B | Wire::AbProduct => half.ab,
        Wire::C | Wire::D | Wire::CdProduct => half.cd,
        _ => return false,
    };
    let adds_nothing =
        !half.sum_destination.is_writable() || (product.inputs.iter().all(is_zero) && !half.mux);
    !product.destination.is_writable() && adds_nothing
}

/// Where a value comes from or goes to.
pub fn role(draw: &Draw, tap: Tap) -> String {
    match tap.unit {
        Unit::Interpolator if tap.wire == Wire::Diffuse => "-> v0".to_owned(),
        Unit::Interpolator if tap.wire == Wire::Specular => "-> v1".to_owned(),
        Unit::Fog if tap.wire == Wire::Result => "-> fog.a".to_owned(),
        Unit::Address(stage) if !draw.interpreted => in_stage(&draw.state, stage.into(), tap.wire),
        Unit::Address(set) if tap.wire == Wire::Coordinate => format!("-> t{set}"),
        Unit::FinalCombiner => in_final_combiner(&draw.state, tap),
        _ => half_of(&draw.state, tap).map(|half| in_half(half, tap)).unwrap_or_default(),
    }
}

fn in_stage(state: &State, index: usize, wire: Wire) -> String {
    let stage = &state.shader.stages[index];
    let source = usize::from(stage.source).min(index.saturating_sub(1));
    match (wire, stage.mode) {
        (Wire::Du, _) => format!("t{source}.b"),
        (Wire::Dv, _) => format!("t{source}.g"),
        (Wire::Luminance, _) => format!("t{source}.r"),
        (Wire::DotOperand, _) => format!("t{source}"),
        (Wire::Position, StageMode::DependentAr) => format!("t{source}.ar"),
        (Wire::Position, StageMode::DependentGb) => format!("t{source}.gb"),
        (Wire::Result, _) => format!("-> t{index}"),
        _ => String::new(),
    }
}

fn in_half(half: &Half, tap: Tap) -> String {
    let of_alpha = tap.part == Part::Channel(Channel::A);
    let input = |index: usize| operand(half.inputs()[index], of_alpha, false);
    let output = |how: &str, register| {
        let bias = if half.bias { "- 1/2 " } else { "" };
        let scale = match half.scale {
            Scale::One => "",
            Scale::Two => "* 2 ",
            Scale::Four => "* 4 ",
            Scale::Half => "/ 2 ",
        };
        format!("{how}{bias}{scale}-> {}", name(register))
    };
    match tap.wire {
        Wire::A => input(0),
        Wire::B => input(1),
        Wire::C => input(2),
        Wire::D => input(3),
        Wire::Ab => output(if half.ab.dot { "dot " } else { "" }, half.ab.destination),
        Wire::Cd => output(if half.cd.dot { "dot " } else { "" }, half.cd.destination),
        Wire::Sum if half.compare => output("compare ", half.sum_destination),
        Wire::Sum => output(if half.mux { "mux " } else { "" }, half.sum_destination),
        _ => String::new(),
    }
}

fn in_final_combiner(state: &State, tap: Tap) -> String {
    let last = &state.combiners.last;
    let inputs = [last.a, last.b, last.c, last.d, last.e, last.f, last.g];
    let wires = [Wire::A, Wire::B, Wire::C, Wire::D, Wire::E, Wire::F, Wire::G];
    match wires.iter().position(|&wire| wire == tap.wire) {
        Some(index) => operand(inputs[index], tap.wire == Wire::G && !inputs[index].alpha, true),
        None => String::new(),
    }
}

fn name(register: Register) -> String {
    if register == Register::Product { "ef".to_owned() } else { words(register) }
}

/// An input as assembly spells it. The final combiner's are `unsigned` without saying so.
fn operand(input: Input, of_alpha: bool, unsigned: bool) -> String {
    let (before, after, of_zero) = match input.mapping {
        Mapping::Unsigned => ("", if unsigned { "" } else { "_sat" }, "0"),
        Mapping::Invert => ("1-", "", "1"),
        Mapping::Expand => ("", "_bx2", "-1"),
        Mapping::ExpandNegate => ("-", "_bx2", "1"),
        Mapping::HalfBias => ("", "_bias", "-1/2"),
        Mapping::HalfBiasNegate => ("-", "_bias", "1/2"),
        Mapping::Signed => ("", "", "0"),
        Mapping::Negate => ("-", "", "0"),
    };
    let selector = match (of_alpha, input.alpha) {
        (false, true) => ".a",
        (true, false) => ".b",
        _ => "",
    };
    match input.register {
        Register::Zero => of_zero.to_owned(),
        register => format!("{before}{}{after}{selector}", name(register)),
    }
}
