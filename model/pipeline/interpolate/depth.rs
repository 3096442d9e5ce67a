//! The depth interpolator. It has a wider adder than the others, and for z, weights of its own.

use super::weights::{self, WeightUnit};
use crate::fixed::{Binade, Float, Lanes, depth_add3};
use crate::pipeline::batch::{Batch, fill};
use crate::pipeline::figure::Figure;
use crate::pipeline::numbers::Silicon;
use crate::pipeline::probe::{Probe, Unwatched};
use crate::pipeline::raster::Positions;

/// The depth path's arithmetic.
pub trait DepthInterpolator: WeightUnit {
    /// Weights without perspective. None is replaced.
    fn screen_weights(self, edges: [f64; 3]) -> [Float; 3];
    /// Adds two depths.
    fn depth_sum(self, a: Float, b: Float) -> Float;
    /// `base`, plus two spans by their weights.
    fn mix_depth(self, base: Float, spans: [Float; 2], weights: [Float; 2]) -> Float;
}

/// Measured (Depth_buffer, W_buffering). The floor of the exact plane gets 6,770 pixels of one frame wrong.
impl DepthInterpolator for Silicon {
    #[inline(always)]
    fn screen_weights(self, [e0, e1, e2]: [f64; 3]) -> [Float; 3] {
        let [e0, e1, e2]: [Float; 3] = [Float::cut(e0), Float::cut(e1), Float::cut(e2)];
        let scale = Float::<29>::cut(depth_add3([e0.value(), e1.value(), e2.value()])).reciprocal();
        [e0 * scale, e1 * scale, e2 * scale]
    }

    #[inline(always)]
    fn depth_sum(self, a: Float, b: Float) -> Float {
        Float::cut(a.value() + b.value())
    }

    #[inline(always)]
    fn mix_depth(self, base: Float, [s0, s1]: [Float; 2], [b0, b1]: [Float; 2]) -> Float {
        Float::cut(depth_add3([base.value(), b0.value() * s0.value(), b1.value() * s1.value()]))
    }
}

/// One corner's depth, and the spans from it to the next corner and the one after.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    base: Float,
    spans: [Float; 2],
}

/// Depth over a figure, before polygon offset.
#[derive(Clone, Copy, Debug)]
pub enum DepthVarying {
    Flat(Float),
    /// z is measured from whichever corner is nearest.
    /// It may come with the constant sum of the edge functions.
    Z([Origin; 3], Option<Float>),
    /// w is measured from corner 1, always with perspective.
    W(Origin, [Float; 3]),
}

impl DepthVarying {
    pub fn new(
        datapath: impl DepthInterpolator,
        figure: &Figure,
        w_buffer: bool,
        sum: Option<Float>,
    ) -> Self {
        let depths = figure.at_corners(|corner| if w_buffer { corner.w } else { corner.z });
        let origin = |corner: usize| {
            let span =
                |step: usize| datapath.depth_sum(depths[(corner + step) % 3], -depths[corner]).flushed();
            Origin { base: depths[corner], spans: [span(1), span(2)] }
        };
        if depths == [depths[0]; 3] {
            Self::Flat(depths[0])
        } else if w_buffer {
            Self::W(origin(1), weights::perspective(datapath, figure, true).unwrap_or([Float::ONE; 3]))
        } else {
            Self::Z([0, 1, 2].map(origin), sum)
        }
    }

    /// Each lane's depth, after polygon offset.
    pub fn evaluate<D: DepthInterpolator>(
        &self,
        batch: Batch<D, impl Probe>,
        figure: &Figure,
        at: &Positions,
        out: &mut Lanes<Float>,
    ) {
        let (unit, offset) = (batch.datapath, figure.depth_offset);
        match *self {
            Self::Flat(depth) => batch.splat(out, unit.depth_sum(depth, offset)),
            Self::Z(origins, Some(sum)) if batch.hurried() => {
                let scale = Float::<29>::exact(sum.value()).reciprocal();
                fill!(batch, out, |lane, _| {
                    let edges @ [e0, e1, e2] = at.edges(figure, lane);
                    let weights =
                        [Float::exact(e0) * scale, Float::exact(e1) * scale, Float::exact(e2) * scale];
                    unit.depth_sum(z_from_nearest(unit, origins, edges, weights), offset)
                });
            }
            Self::Z(origins, _) => fill!(batch, out, |lane, _| {
                let edges = at.edges(figure, lane);
                unit.depth_sum(z_from_nearest(unit, origins, edges, unit.screen_weights(edges)), offset)
            }),
            Self::W(Origin { base, spans }, perspective) => fill!(batch, out, |lane, _| {
                let edges = at.edges(figure, lane);
                let [b0, _, b2] = unit.close(unit.raw_weights(edges, perspective, Unwatched));
                unit.depth_sum(unit.mix_depth(base, spans, [b2, b0]), offset)
            }),
        }
    }
}

/// The nearest corner is the one whose edge function has the largest exponent. Ties go to 1, then 0, then 2.
#[inline(always)]
fn z_from_nearest(
    unit: impl DepthInterpolator,
    origins: [Origin; 3],
    edges: [f64; 3],
    weights: [Float; 3],
) -> Float {
    let ([x0, x1, x2], [b0, b1, b2]) =
        ([Binade::of(edges[0]), Binade::of(edges[1]), Binade::of(edges[2])], weights);
    let (first, last) = (x0 > x1, (x2 > x0) & (x2 > x1));
    let pick = |zero: Float, one: Float, two: Float| {
        if last {
            two
        } else if first {
            zero
        } else {
            one
        }
    };
    let [o0, o1, o2] = origins;
    let spans = [pick(o0.spans[0], o1.spans[0], o2.spans[0]), pick(o0.spans[1], o1.spans[1], o2.spans[1])];
    unit.mix_depth(pick(o0.base, o1.base, o2.base), spans, [pick(b1, b2, b0), pick(b2, b0, b1)])
}
