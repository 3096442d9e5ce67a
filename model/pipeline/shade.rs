//! One batch's way through the units, in the chip's order.

use super::address::{self, AddressUnit, Pass};
use super::batch::Batch;
use super::combine::{CombinerAlu, Planes};
use super::figure::Figure;
use super::fog::{self, FogUnit};
use super::interpolate::{Attributes, DepthVarying, Interpolants, Weights};
use super::interpret;
use super::numbers::Intensity;
use super::plan::{Effort, Plan};
use super::probe::{Probe, Unit, Value, Wire};
use super::raster::{Fragments, Pattern, Positions};
use super::rop::zeta::{self, Depths};
use super::rop::{Blender, Colours, Samples, alpha, store};
use super::setup::Snapper;
use crate::fixed::{Channel, Float, Lanes};
use crate::memory::Canvas;
use crate::state::{Area, Register, STAGES};

/// The arithmetic of every unit.
pub trait Datapath: Snapper + AddressUnit + FogUnit + CombinerAlu + Blender {}
impl<D: Snapper + AddressUnit + FogUnit + CombinerAlu + Blender> Datapath for D {}

/// Every unit's working registers. A thread makes one, and allocates nothing after that.
///
/// The large parts are boxed one by one, so that making it takes little stack.
pub struct Workspace<D: Datapath> {
    pub fragments: Fragments,
    centres: Positions,
    weights: Box<Weights<D>>,
    shading: Shading<D>,
    depth: Box<DepthLatches>,
    alpha: Lanes<D::Signal>,
    store: Box<store::Latches<D>>,
}

struct Shading<D: Datapath> {
    address: Box<address::Latches<D>>,
    interpreter: interpret::Latches<D>,
    planes: Planes<D>,
}

#[derive(Default)]
struct DepthLatches {
    at: Positions,
    depths: Lanes<Float>,
    zeta: zeta::Latches,
}

impl<D: Datapath> Workspace<D> {
    #[inline(never)]
    pub fn new() -> Box<Self> {
        Box::new(Self {
            fragments: Fragments::default(),
            centres: Positions::default(),
            weights: Box::default(),
            shading: Shading {
                address: Default::default(),
                interpreter: Default::default(),
                planes: Planes::default(),
            },
            depth: Box::default(),
            alpha: Lanes::default(),
            store: Box::default(),
        })
    }
}

/// A figure that is being drawn.
pub struct Shader<'a, D: Datapath> {
    plan: &'a Plan,
    attributes: Attributes<'a, D>,
    pattern: Pattern,
}

impl<'a, D: Datapath> Shader<'a, D> {
    /// Prepares to shade the figure's pixels within `area`.
    pub fn new(datapath: D, plan: &'a Plan, figure: &'a Figure, area: &Area) -> Self {
        let state = &plan.state;
        let fog = match plan.wants_fog && state.fog.enabled {
            true => fog::corner_values(datapath, &state.fog, figure),
            false => [Float::ZERO; 3],
        };
        let attributes = Attributes::new(datapath, figure, state, &plan.wanted, fog, area);
        Self { plan, attributes, pattern: Pattern::stored(figure, state) }
    }

    /// Draws the blocks in `workspace.fragments`, and leaves their fates there.
    #[inline(never)]
    pub fn run(&self, batch: Batch<D, impl Probe>, workspace: &mut Workspace<D>, canvas: &mut Canvas<'_>) {
        let Workspace { fragments, centres, weights, shading, depth, alpha, store } = workspace;
        let (plan, state, figure) = (self.plan, &self.plan.state, self.attributes.figure);
        let layout = state.surface.anti_aliasing;

        fragments.admit(batch, layout.samples(), self.pattern != Pattern::CENTRE);
        alpha::mask_samples(batch, state, fragments);
        fragments.locate(batch, Pattern::CENTRE.offset(0), centres);

        let early_depth = plan.effort == Effort::Least && plan.allows_early_depth();
        if early_depth {
            self.test_depth(batch, centres, None, fragments, depth, canvas);
            if !(plan.store.writes() && fragments.any_alive()) {
                return;
            }
        }

        let interpolants = weights.weigh(batch, &self.attributes, centres);
        self.fill_registers(batch, &interpolants, shading, fragments);
        let mut colours: Colours<D> = plan.combiners.run(batch, &mut shading.planes);

        if figure.smooth {
            alpha::smooth(batch, fragments, colours[Channel::A], alpha);
        }
        alpha::test(batch, state, if figure.smooth { alpha } else { colours[Channel::A] }, fragments);
        let alpha_to_one = state.multisampled() && state.store.alpha_to_one;
        if alpha_to_one {
            batch.splat(alpha, D::Signal::from_byte(u8::MAX));
        }
        if figure.smooth || alpha_to_one {
            colours[Channel::A] = alpha;
        }

        if !early_depth {
            let replaced = plan.replaces_depth().then_some(&shading.address.depth);
            self.test_depth(batch, centres, replaced, fragments, depth, canvas);
        }
        for (sample, fates) in fragments.samples().iter().enumerate() {
            let samples = Samples { blocks: &fragments.blocks, layout, sample };
            announce_sample(batch.unit(Unit::Store), samples);
            plan.store.run(batch, colours, samples, fates, canvas, store);
        }
    }

    /// Everything between the weights and the combiners.
    fn fill_registers(
        &self,
        batch: Batch<D, impl Probe>,
        interpolants: &Interpolants<D>,
        Shading { address, interpreter, planes }: &mut Shading<D>,
        fragments: &mut Fragments,
    ) {
        let plan = self.plan;
        interpolants.colour(batch, 0, planes.register(Register::V0));
        interpolants.colour(batch, 1, planes.register(Register::V1));
        if plan.program.is_none() {
            for index in (0..STAGES).filter(|&index| plan.address.live[index]) {
                let register = planes.register(Register::TEXTURES[index]);
                let pass = Pass { batch, program: &plan.address, index, interpolants, latches: address };
                pass.run(&plan.state.textures[index], plan.samplers[index].as_ref(), fragments, register);
            }
        }
        if plan.wants_fog {
            let factors = &mut planes.register(Register::Fog)[Channel::A];
            fog::factors(batch, &plan.state.fog, interpolants, &mut address.request.position[0], factors);
        }
        interpret::run(batch, plan, interpolants, interpreter, address, planes, fragments);
    }

    /// Each stored sample has its own depth, unless a shader has `replaced` them all.
    fn test_depth<P: Probe>(
        &self,
        batch: Batch<D, P>,
        centres: &Positions,
        replaced: Option<&Lanes<Float>>,
        fragments: &mut Fragments,
        latches: &mut DepthLatches,
        canvas: &mut Canvas<'_>,
    ) {
        let (unit, figure) = (&self.plan.zeta, self.attributes.figure);
        let layout = self.plan.state.surface.anti_aliasing;
        for sample in 0..layout.samples() {
            let depths = match (replaced, self.attributes.depth) {
                (Some(depths), _) => Depths::Each(depths),
                _ if !P::WATCHING && !unit.needs_depth() => Depths::Flat(Float::ZERO),
                (_, DepthVarying::Flat(depth)) if !P::WATCHING => {
                    Depths::Flat(batch.datapath.depth_sum(depth, figure.depth_offset))
                }
                (_, varying) => {
                    let offset = self.pattern.offset(sample);
                    let centred = offset == Pattern::CENTRE.offset(0);
                    if !centred {
                        fragments.locate(batch, offset, &mut latches.at);
                    }
                    let at = if centred { centres } else { &latches.at };
                    varying.evaluate(batch, figure, at, &mut latches.depths);
                    Depths::Each(&latches.depths)
                }
            };
            let (blocks, fates) = fragments.sample_mut(sample);
            let samples = Samples { blocks, layout, sample };
            announce_sample(batch.unit(Unit::Zeta), samples);
            unit.run(batch, depths, samples, fates, canvas, &mut latches.zeta);
        }
    }
}

/// Tells the probe which sample comes next, if a pixel has several.
#[inline(always)]
fn announce_sample<D: Datapath>(batch: Batch<D, impl Probe>, samples: Samples<'_>) {
    if samples.layout.samples() > 1 {
        batch.show(Wire::Sample, |_| Value::integer(samples.sample as i32, 2));
    }
}
