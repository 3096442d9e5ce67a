//! How far a fragment got, and the numbers that decided it.

use super::Fate;
use super::steps::Draw;
use super::watch::Sighting;
use crate::fixed::{Argb, Channel};
use crate::pipeline::probe::{self, Culled, Unit, Wire};
use crate::state::{ColourKeyMode, Compare, STAGES, StageMode, State, ZetaFormat};
use crate::study::explain::words;

/// `None` if the shape has nothing to do with the pixel after all, as when a negative w turns it inside out.
pub fn of(draw: &Draw, sighting: &Sighting) -> Option<Fate> {
    let (state, [x, y]) = (&draw.state, sighting.site.pixel);
    let clipped = !state.surface.clip().contains(x, y);
    let Some(fate) = sighting.fate else {
        let in_window = state.window.rectangles.iter().any(|bounds| bounds.area().contains(x, y));
        let causes = [
            (sighting.shape.culled.is_some(), Fate::Culled),
            (clipped, Fate::SurfaceClip),
            (in_window == state.window.excludes, Fate::WindowClip),
            (state.raster.stipple, Fate::Stipple),
        ];
        return causes.into_iter().find_map(|(holds, fate)| holds.then_some(fate));
    };
    Some(match fate {
        probe::Fate::Uncovered if clipped => Fate::SurfaceClip,
        probe::Fate::Uncovered => Fate::Missed,
        probe::Fate::WindowClip => Fate::WindowClip,
        probe::Fate::Stipple => Fate::Stipple,
        probe::Fate::ClipPlane => Fate::Texkill,
        probe::Fate::AlphaKill => Fate::AlphaKill,
        probe::Fate::ColourKey => Fate::ColourKey,
        probe::Fate::AlphaTest => Fate::AlphaTest,
        probe::Fate::AlphaToCoverage => Fate::AlphaToCoverage,
        probe::Fate::DepthRange | probe::Fate::StencilTest | probe::Fate::DepthTest | probe::Fate::Alive => {
            of_sample(state, sighting)
        }
    })
}

/// A quad's record tells of the sample that got furthest. This one's fate shows in the units that it reached.
fn of_sample(state: &State, sighting: &Sighting) -> Fate {
    let reached = |unit, wire| sighting.bits(unit, wire).is_some();
    match sighting.bits(Unit::Zeta, Wire::Before) {
        _ if reached(Unit::Store, Wire::After) => Fate::Written,
        Some(stored) if !passes_stencil(state, stored) => Fate::StencilTest,
        Some(_) => Fate::DepthTest,
        None if reached(Unit::Zeta, Wire::Depth) => Fate::DepthRange,
        None if state.multisampled() && state.store.alpha_to_coverage => Fate::AlphaToCoverage,
        None => Fate::Missed,
    }
}

/// The reference and the stored stencil, as the test sees them.
fn stencil_operands(state: &State, stored: u32) -> [u8; 2] {
    [state.stencil.reference, stored as u8].map(|value| value & state.stencil.compare_mask)
}

fn passes_stencil(state: &State, stored: u32) -> bool {
    let [reference, stored] = stencil_operands(state, stored);
    !state.tests_stencil() || state.stencil.function.holds(reference, stored)
}

/// `left` and `right` failing a comparison.
fn failing(left: String, function: Compare, right: String) -> String {
    let symbol = match function {
        Compare::Never | Compare::Always => return format!("the function is `{}`", words(function)),
        Compare::Less => "<",
        Compare::LessEqual => "<=",
        Compare::Equal => "==",
        Compare::NotEqual => "!=",
        Compare::GreaterEqual => ">=",
        Compare::Greater => ">",
    };
    format!("{left} is not {symbol} {right}")
}

/// The fate in words.
pub fn reason(draw: &Draw, sighting: &Sighting, fate: Fate) -> String {
    let state = &draw.state;
    let number = |unit, wire| sighting.on(unit, wire).next().map_or(f64::NAN, |value| value.number);
    let stored = sighting.bits(Unit::Zeta, Wire::Before).unwrap_or_default();
    match fate {
        Fate::Culled => culled(state, sighting.shape.culled),
        Fate::Missed => "misses the pixel, though it covers a neighbour in the quad".to_owned(),
        Fate::SurfaceClip => {
            let clip = state.surface.clip();
            format!("outside the surface clip, x {:?} and y {:?}", clip.x, clip.y)
        }
        Fate::WindowClip if state.window.excludes => {
            "inside a rectangle that the window clip excludes".to_owned()
        }
        Fate::WindowClip => "outside every rectangle of the window clip".to_owned(),
        Fate::Stipple => "dropped by the stipple pattern".to_owned(),
        Fate::Texkill => {
            format!("killed by texkill{}", killing_coordinate(draw, sighting).unwrap_or_default())
        }
        Fate::AlphaKill | Fate::ColourKey => killing_texel(state, sighting, fate),
        Fate::AlphaTest => {
            let (test, alpha) = (state.alpha_test, (255.0 * number(Unit::AlphaTest, Wire::Alpha)).round());
            let reference = format!("the reference {}", test.reference);
            format!("failed the alpha test: {}", failing(format!("alpha {alpha}"), test.function, reference))
        }
        Fate::AlphaToCoverage => "its alpha is too low to cover the sample".to_owned(),
        Fate::DepthRange => {
            let depth = number(Unit::Zeta, Wire::Depth) as f32;
            format!("depth {depth} is outside the range {} to {}", state.depth.near, state.depth.far)
        }
        Fate::StencilTest => {
            let [reference, stored] = stencil_operands(state, stored);
            let (left, right) =
                (format!("the reference {reference:#04x}"), format!("the stored {stored:#04x}"));
            format!("failed the stencil test: {}", failing(left, state.stencil.function, right))
        }
        Fate::DepthTest => {
            let code = sighting.bits(Unit::Zeta, Wire::DepthCode).unwrap_or_default();
            let stored = if state.surface.zeta_format == ZetaFormat::Z24S8 { stored >> 8 } else { stored };
            let (left, right) = (format!("{code:#x}"), format!("the stored {stored:#x}"));
            format!("failed the depth test: {}", failing(left, state.depth.function, right))
        }
        Fate::Written if state.store.channels.is_empty() => {
            "passed, with every colour channel masked".to_owned()
        }
        Fate::Written if state.blend.enabled && !state.store.logic => "blended".to_owned(),
        Fate::Written => "written".to_owned(),
    }
}

fn culled(state: &State, cause: Option<Culled>) -> String {
    let raster = &state.raster;
    match cause {
        Some(Culled::Facing) => {
            format!(
                "culled by its facing: cull {}, and front is {}",
                words(raster.cull_face),
                words(raster.front_face)
            )
        }
        Some(Culled::DepthRange) => {
            format!("culled: every z lies beyond one end of {} to {}", state.depth.near, state.depth.far)
        }
        _ => "culled: it lies behind the eye, or a position is not finite".to_owned(),
    }
}

/// The first coordinate that meets its stage's kill test.
fn killing_coordinate(draw: &Draw, sighting: &Sighting) -> Option<String> {
    let mut stages = (0u8..).zip(&draw.state.shader.stages).filter(|_| !draw.interpreted);
    stages.find_map(|(index, stage)| {
        let coordinates = sighting.on(Unit::Address(index), Wire::Coordinate).zip(stage.kills_if_positive);
        let mut named = "strq".chars().zip(coordinates).filter(|_| stage.mode == StageMode::ClipPlane);
        let (axis, (value, _)) =
            named.find(|(_, (value, if_positive))| (value.number >= 0.0) == *if_positive)?;
        Some(format!(": stage {index}'s {axis} is {}", value.number as f32))
    })
}

/// The first stage whose texel meets its alpha kill or its colour key.
fn killing_texel(state: &State, sighting: &Sighting, fate: Fate) -> String {
    let filtered =
        |stage: usize| Some((stage, Argb(sighting.bits(Unit::Sampler(stage as u8), Wire::Filtered)?)));
    let killer = (0..STAGES).filter_map(filtered).find(|&(stage, texel)| {
        let texture = &state.textures[stage];
        match fate {
            Fate::AlphaKill => texture.alpha_kill && texel.get(Channel::A) == 0,
            _ => texture.key_mode == ColourKeyMode::Kill && texel.rgba()[..3] == texture.key.rgba()[..3],
        }
    });
    let texel = killer
        .map_or("a texel".to_owned(), |(stage, texel)| format!("stage {stage}'s texel {:#010x}", texel.0));
    format!("killed: {texel} {}", if fate == Fate::AlphaKill { "has no alpha" } else { "is the colour key" })
}
