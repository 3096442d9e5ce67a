//! The state before and after the shader, described.

use serde::Serialize;

use super::{capitals, letters, phrases, words};
use crate::state::{
    AntiAliasing, Blend, BlendEquation, BlendFactor, PolygonMode, ShadeModel, State, Stencil, SurfaceOrder,
};

/// The state around a shader, in words. What is `None` is off.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Settings {
    /// How primitives are set up, where that is not the plain way.
    pub raster: Option<String>,
    /// The fog unit.
    pub fog: Option<String>,
    /// The alpha test.
    pub alpha_test: Option<String>,
    /// The stencil test.
    pub stencil: Option<String>,
    /// The depth test.
    pub depth: Option<String>,
    /// The blend, or the logic op that replaces it.
    pub blend: Option<String>,
    /// The colour surface, and what is written to it.
    pub target: String,
}

impl Settings {
    pub(in crate::study) fn new(state: &State) -> Self {
        let (fog, test, store) = (&state.fog, &state.alpha_test, &state.store);
        let fog = fog.enabled.then(|| {
            format!(
                "{}, bias {}, multiplier {}, colour {:?}",
                words(fog.mode),
                fog.bias,
                fog.multiplier,
                fog.colour
            )
        });
        let logic = store.logic.then(|| format!("logic op {}", words(store.logic_op)));
        Self {
            raster: Some(raster(state)).filter(|text| !text.is_empty()),
            fog,
            alpha_test: test.enabled.then(|| format!("{} {}", words(test.function), test.reference)),
            stencil: state.tests_stencil().then(|| stencil(&state.stencil)),
            depth: state.depth.enabled.then(|| depth(state)),
            blend: logic.or_else(|| state.blend.enabled.then(|| blend(&state.blend))),
            target: target(state),
        }
    }

    /// Each setting that is on, with its label. Blending is worth a line either way.
    pub(super) fn lines(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let all = [
            ("raster", self.raster.as_deref()),
            ("fog", self.fog.as_deref()),
            ("alpha test", self.alpha_test.as_deref()),
            ("stencil", self.stencil.as_deref()),
            ("depth", self.depth.as_deref()),
            ("blend", self.blend.as_deref().or(Some("off"))),
            ("target", Some(&self.target)),
        ];
        all.into_iter().filter_map(|(label, text)| Some((label, text?)))
    }
}

fn raster(state: &State) -> String {
    let raster = &state.raster;
    let (front, back, offset) = (raster.front_mode, raster.back_mode, raster.offset);
    let parts = phrases([
        (raster.cull, format!("cull {} (front is {})", words(raster.cull_face), words(raster.front_face))),
        ([front, back] != [PolygonMode::Fill; 2], format!("front {}, back {}", words(front), words(back))),
        (raster.shade_model == ShadeModel::Flat, format!("flat from the {} vertex", words(raster.provoking))),
        (!raster.perspective, "no perspective correction".to_owned()),
        (!raster.specular, "v1 is (0, 0, 0, 1)".to_owned()),
        (raster.two_sided, "two-sided colours".to_owned()),
        (offset.applies_to(front), format!("depth offset {} + {} * slope", offset.bias, offset.factor)),
        (raster.stipple, "stipple".to_owned()),
        (raster.point_sprites, "point sprites".to_owned()),
    ]);
    parts.join("; ")
}

fn stencil(stencil: &Stencil) -> String {
    let test = format!("{:#04x} {} stored", stencil.reference, words(stencil.function));
    let [fail, depth_fail, pass] = [stencil.on_fail, stencil.on_depth_fail, stencil.on_pass].map(words);
    let written = if stencil.writes { stencil.write_mask } else { 0 };
    let masks = format!("compares {:#04x}, writes {written:#04x}", stencil.compare_mask);
    format!("{test}; fail {fail}, depth fail {depth_fail}, pass {pass}; {masks}")
}

fn depth(state: &State) -> String {
    let (depth, surface) = (&state.depth, &state.surface);
    let beyond = if depth.clamps { "clamped to" } else { "dropped outside" };
    let parts = phrases([
        (true, words(depth.function)),
        (!depth.writes, "no writes".to_owned()),
        (true, format!("{} at {:#x}", capitals(surface.zeta_format), surface.zeta_address)),
        (depth.float, "floating point".to_owned()),
        (depth.w_buffer, "w-buffer".to_owned()),
        (true, format!("{beyond} {} to {}", depth.near, depth.far)),
    ]);
    parts.join(", ")
}

fn blend(blend: &Blend) -> String {
    use BlendFactor::*;
    let source = format!("source * {}", words(blend.source));
    let destination = format!("destination * {}", words(blend.destination));
    let formula = match blend.equation {
        BlendEquation::Add => format!("{source} + {destination}"),
        BlendEquation::Subtract => format!("{source} - {destination}"),
        BlendEquation::ReverseSubtract => format!("{destination} - {source}"),
        BlendEquation::Min | BlendEquation::Max => {
            return format!("{}(source, destination)", words(blend.equation));
        }
        BlendEquation::AddSigned => return "destination + signed source".to_owned(),
        BlendEquation::ReverseSubtractSigned => return "destination - signed source".to_owned(),
    };
    let is_constant =
        |it| matches!(it, ConstantColour | InverseConstantColour | ConstantAlpha | InverseConstantAlpha);
    let uses_constant = is_constant(blend.source) || is_constant(blend.destination);
    phrases([(true, formula), (uses_constant, format!("constant {:#010x}", blend.constant.0))]).join(", ")
}

fn target(state: &State) -> String {
    let (surface, store) = (&state.surface, &state.store);
    let [width, height] = surface.clip_size;
    let written = if store.channels.is_empty() { "no colour".to_owned() } else { letters(store.channels) };
    let parts = phrases([
        (
            true,
            format!("{width}x{height} {} at {:#x}", capitals(surface.colour_format), surface.colour_address),
        ),
        (surface.order == SurfaceOrder::Swizzled, "swizzled".to_owned()),
        (
            surface.anti_aliasing != AntiAliasing::Center1,
            format!("{} samples", surface.anti_aliasing.samples()),
        ),
        (!store.channels.is_all(), format!("writes {written}")),
        (store.dither, "dithered (not modelled)".to_owned()),
    ]);
    parts.join(", ")
}
