//! Direct3D's render states as the chip's.

use super::super::d3d::{self, ColourWrites, Cull, FillMode, ShadeMode};
use super::super::states::RenderStates;
use crate::fixed::Channels;
use crate::state::{
    AlphaTest, Blend, BlendEquation, BlendFactor, Compare, CullFace, Depth, Eighths, Fog, FogMode,
    PolygonMode, Provoking, Raster, ShadeModel, State, Stencil, StencilOp, Store, Winding,
};

/// Sets everything that the render states decide. `far` is the depth buffer's greatest value.
pub(super) fn apply(states: &RenderStates, far: f32, chip: &mut State) {
    chip.raster = raster(states);
    chip.fog = fog(states);
    chip.alpha_test = AlphaTest {
        enabled: states.alphatestenable,
        function: compare(states.alphafunc),
        reference: states.alpharef,
    };
    chip.stencil = stencil(states);
    chip.depth = Depth {
        enabled: states.zenable,
        function: compare(states.zfunc),
        writes: states.zwriteenable,
        far,
        // Pre-transformed vertices are not clipped, so a depth out of range still draws.
        clamps: true,
        compressed: true,
        ..Depth::default()
    };
    chip.blend = blend(states);
    chip.store = Store {
        channels: channels(states.colorwriteenable),
        dither: states.ditherenable,
        ..Store::default()
    };
}

fn raster(states: &RenderStates) -> Raster {
    let mode = match states.fillmode {
        FillMode::Point => PolygonMode::Point,
        FillMode::Wireframe => PolygonMode::Line,
        FillMode::Solid => PolygonMode::Fill,
    };
    Raster {
        cull: states.cullmode != Cull::None,
        cull_face: CullFace::Back,
        front_face: if states.cullmode == Cull::Cw { Winding::CounterClockwise } else { Winding::Clockwise },
        front_mode: mode,
        back_mode: mode,
        shade_model: if states.shademode == ShadeMode::Flat { ShadeModel::Flat } else { ShadeModel::Smooth },
        provoking: Provoking::First,
        // A pixel shader sees `v1` whatever `D3DRS_SPECULARENABLE` says.
        specular: true,
        perspective: true,
        line_width: Eighths::ONE_PIXEL,
        point_size: Eighths(((8.0 * states.pointsize).round() as u16).min(Eighths::MAX.0)),
        ..Raster::default()
    }
}

/// Documented (nxdk_pgraph_tests): the parameters that the Xbox's Direct3D sets for each mode.
fn fog(states: &RenderStates) -> Fog {
    let ln_256 = 256_f32.ln();
    let (mode, bias, multiplier) = match states.fogtablemode {
        // The distance is the factor itself, from the specular alpha.
        d3d::FogMode::None => (FogMode::Linear, 1.0, 1.0),
        d3d::FogMode::Linear => {
            let range = states.fogend - states.fogstart;
            // With no range, fog starts as a wall.
            let slope = if range == 0.0 { -65_536.0 } else { -1.0 / range };
            (FogMode::Linear, 1.0 - states.fogend * slope, slope)
        }
        d3d::FogMode::Exp => (FogMode::Exp, 1.5, -states.fogdensity / (2.0 * ln_256)),
        d3d::FogMode::Exp2 => (FogMode::Exp2, 1.5, -states.fogdensity / (2.0 * ln_256.sqrt())),
    };
    let [r, g, b, _] = states.fogcolor.0;
    Fog { enabled: states.fogenable, mode, colour: [r, g, b], bias, multiplier }
}

fn stencil(states: &RenderStates) -> Stencil {
    Stencil {
        enabled: states.stencilenable,
        function: compare(states.stencilfunc),
        reference: states.stencilref as u8,
        compare_mask: states.stencilmask as u8,
        writes: true,
        write_mask: states.stencilwritemask as u8,
        on_fail: stencil_op(states.stencilfail),
        on_depth_fail: stencil_op(states.stencilzfail),
        on_pass: stencil_op(states.stencilpass),
    }
}

fn blend(states: &RenderStates) -> Blend {
    let destination = match states.srcblend {
        d3d::Blend::BothSrcAlpha => BlendFactor::InverseSourceAlpha,
        d3d::Blend::BothInvSrcAlpha => BlendFactor::SourceAlpha,
        _ => factor(states.destblend),
    };
    let equation = match states.blendop {
        d3d::BlendOp::Add => BlendEquation::Add,
        d3d::BlendOp::Subtract => BlendEquation::Subtract,
        d3d::BlendOp::RevSubtract => BlendEquation::ReverseSubtract,
        d3d::BlendOp::Min => BlendEquation::Min,
        d3d::BlendOp::Max => BlendEquation::Max,
    };
    let source = factor(states.srcblend);
    Blend { enabled: states.alphablendenable, source, destination, equation, ..Blend::default() }
}

fn channels(writes: ColourWrites) -> Channels {
    let pairs = [
        (ColourWrites::RED, Channels::R),
        (ColourWrites::GREEN, Channels::G),
        (ColourWrites::BLUE, Channels::B),
        (ColourWrites::ALPHA, Channels::A),
    ];
    pairs.into_iter().filter(|&(flag, _)| writes.contains(flag)).map(|(_, channel)| channel).collect()
}

fn compare(function: d3d::Compare) -> Compare {
    match function {
        d3d::Compare::Never => Compare::Never,
        d3d::Compare::Less => Compare::Less,
        d3d::Compare::Equal => Compare::Equal,
        d3d::Compare::LessEqual => Compare::LessEqual,
        d3d::Compare::Greater => Compare::Greater,
        d3d::Compare::NotEqual => Compare::NotEqual,
        d3d::Compare::GreaterEqual => Compare::GreaterEqual,
        d3d::Compare::Always => Compare::Always,
    }
}

fn stencil_op(op: d3d::StencilOp) -> StencilOp {
    match op {
        d3d::StencilOp::Keep => StencilOp::Keep,
        d3d::StencilOp::Zero => StencilOp::Zero,
        d3d::StencilOp::Replace => StencilOp::Replace,
        d3d::StencilOp::IncrSat => StencilOp::IncrementSaturate,
        d3d::StencilOp::DecrSat => StencilOp::DecrementSaturate,
        d3d::StencilOp::Invert => StencilOp::Invert,
        d3d::StencilOp::Incr => StencilOp::IncrementWrap,
        d3d::StencilOp::Decr => StencilOp::DecrementWrap,
    }
}

fn factor(blend: d3d::Blend) -> BlendFactor {
    match blend {
        d3d::Blend::Zero => BlendFactor::Zero,
        d3d::Blend::One => BlendFactor::One,
        d3d::Blend::SrcColor => BlendFactor::SourceColour,
        d3d::Blend::InvSrcColor => BlendFactor::InverseSourceColour,
        d3d::Blend::SrcAlpha | d3d::Blend::BothSrcAlpha => BlendFactor::SourceAlpha,
        d3d::Blend::InvSrcAlpha | d3d::Blend::BothInvSrcAlpha => BlendFactor::InverseSourceAlpha,
        d3d::Blend::DestAlpha => BlendFactor::DestinationAlpha,
        d3d::Blend::InvDestAlpha => BlendFactor::InverseDestinationAlpha,
        d3d::Blend::DestColor => BlendFactor::DestinationColour,
        d3d::Blend::InvDestColor => BlendFactor::InverseDestinationColour,
        d3d::Blend::SrcAlphaSat => BlendFactor::SourceAlphaSaturate,
    }
}
