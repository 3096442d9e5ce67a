//! What a draw asks of each unit, worked out once from its state.

use arrayvec::ArrayVec;

use super::Parameters;
use super::surface::Surface;
use crate::fixed::Channels;
use crate::pipeline::probe::DrawRecord;
use crate::state::{SAMPLERS, StageMode};

/// Stages whose results fit in one shader slot.
const STAGES_PER_SLOT: u32 = 2;

/// Texture-stage operations, grouped by what they cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    /// A plain 2D or cube lookup. Only these share a pass.
    Lookup,
    Volume,
    Coordinates,
    Kill,
    /// A row of a matrix, for a later stage.
    Pad,
    Brdf,
    /// A lookup at an earlier stage's colour, and the instruction that asks for it.
    Dependent(&'static str),
    Bump,
    BumpLuminance,
    Dot,
    DotCube,
    Reflect,
}

impl Operation {
    fn of(mode: StageMode) -> Option<Self> {
        use StageMode::*;
        Some(match mode {
            None => return Option::None,
            Project2d | CubeMap => Self::Lookup,
            Project3d => Self::Volume,
            PassThrough => Self::Coordinates,
            ClipPlane => Self::Kill,
            DotProduct => Self::Pad,
            Brdf => Self::Brdf,
            DependentAr => Self::Dependent("texreg2ar"),
            DependentGb => Self::Dependent("texreg2gb"),
            DependentRgb | DependentRgbCube => Self::Dependent("texreg2rgb"),
            BumpEnvMap => Self::Bump,
            BumpEnvMapLuminance => Self::BumpLuminance,
            DotS | DotSt | DotZw | DotStr3d | DotPassThrough | DotStrPassThrough => Self::Dot,
            DotStrCube | DotReflectDiffuse => Self::DotCube,
            DotReflectSpecular | DotReflectSpecularConst => Self::Reflect,
        })
    }

    fn passes(self, chip: &Parameters) -> u32 {
        match self {
            Self::Lookup | Self::Volume | Self::Coordinates | Self::Kill | Self::Pad | Self::Brdf => 1,
            Self::Dependent(_) => chip.texreg_passes,
            Self::Bump => chip.texbem_passes,
            Self::BumpLuminance => chip.texbeml_passes,
            Self::Dot => chip.dot_passes,
            Self::DotCube => chip.dot_cube_passes,
            Self::Reflect => chip.reflect_passes,
        }
    }

    const fn name(self) -> &'static str {
        match self {
            Self::Lookup | Self::Volume => "tex",
            Self::Coordinates => "texcoord",
            Self::Kill => "texkill",
            Self::Pad => "pad",
            Self::Brdf => "texbrdf",
            Self::Dependent(instruction) => instruction,
            Self::Bump => "texbem",
            Self::BumpLuminance => "texbeml",
            Self::Dot | Self::DotCube => "dot",
            Self::Reflect => "reflect",
        }
    }
}

/// One trip through the address unit, the cache and the filter.
#[derive(Clone, Debug)]
pub(super) struct Trip {
    pub stages: ArrayVec<usize, SAMPLERS>,
    /// The clocks for which it holds the address unit.
    pub passes: u32,
    /// Its name in traces, such as `tex t0 t1`.
    pub name: String,
}

/// A draw's route through the texture units and the combiners.
#[derive(Clone, Debug)]
pub(super) struct Shading {
    /// Never empty: an untextured quad still makes one trip.
    pub trips: Vec<Trip>,
    /// The shader slots that each quad holds.
    pub slots: u32,
    /// The name of each clock in the combiners, such as `c0-1`. Never empty.
    pub combiner_clocks: Vec<String>,
    combiners_per_clock: usize,
}

impl Shading {
    /// An interpreted shader is timed as if its samples were stages and its arithmetic slots were combiners.
    pub fn of(draw: &DrawRecord<'_>, chip: &Parameters) -> Self {
        let Some(program) = draw.program else {
            let stages = draw.state.shader.stages.map(|stage| Operation::of(stage.mode));
            return Self::new(&stages, draw.state.combiners.active().len() as u32, chip);
        };
        let stages: [_; SAMPLERS] = std::array::from_fn(|stage| {
            let operation = if program.is_dependent(stage) {
                Operation::Dependent("dependent")
            } else {
                Operation::Lookup
            };
            program.samples(stage).then_some(operation)
        });
        Self::new(&stages, program.arithmetic_slots(), chip)
    }

    pub fn new(stages: &[Option<Operation>], combiners: u32, chip: &Parameters) -> Self {
        let in_use = stages.iter().flatten().count() as u32;
        let (combiners, per_clock) = (combiners.max(1), chip.combiners_per_clock);
        let name = |first: u32| match (first + per_clock).min(combiners) - 1 {
            last if last == first => format!("c{first}"),
            last => format!("c{first}-{last}"),
        };
        Self {
            trips: schedule(stages, chip),
            slots: in_use.div_ceil(STAGES_PER_SLOT).max(1),
            combiner_clocks: (0..combiners).step_by(per_clock as usize).map(name).collect(),
            combiners_per_clock: per_clock as usize,
        }
    }

    /// The trip on which a stage runs, if it is in use.
    pub fn trip_of(&self, stage: usize) -> Option<usize> {
        self.trips.iter().position(|trip| trip.stages.contains(&stage))
    }

    /// The clock on which a general combiner runs. The final combiner, `None`, shares the last.
    pub fn clock_of(&self, combiner: Option<usize>) -> usize {
        let last = self.combiner_clocks.len() - 1;
        combiner.map_or(last, |index| (index / self.combiners_per_clock).min(last))
    }
}

/// Packs the stages into trips, in order.
///
/// Documented: two plain lookups share a pass, and more loop back. Assumed, from the NV30: any other
/// operation takes a trip of its own, which also keeps it behind the stage that it depends on.
fn schedule(stages: &[Option<Operation>], chip: &Parameters) -> Vec<Trip> {
    let mut trips: Vec<Trip> = Vec::new();
    let mut free_lookups = 0;
    for (stage, operation) in stages.iter().enumerate() {
        let Some(operation) = *operation else { continue };
        if operation == Operation::Lookup && free_lookups > 0 {
            free_lookups -= 1;
        } else {
            free_lookups = if operation == Operation::Lookup { chip.lookups_per_pass - 1 } else { 0 };
            let (passes, name) = (operation.passes(chip), operation.name().to_owned());
            trips.push(Trip { stages: ArrayVec::new(), passes, name });
        }
        if let Some(trip) = trips.last_mut() {
            trip.stages.push(stage);
            trip.name += &format!(" t{stage}");
        }
    }
    if trips.is_empty() {
        trips.push(Trip { stages: ArrayVec::new(), passes: 1, name: "pass".to_owned() });
    }
    trips
}

/// Which surfaces a draw touches, and where.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Targets {
    pub colour: Option<Surface>,
    /// Whether the old colour is needed, for a blend or a logic operation. Masks are the memory's byte enables.
    pub reads_colour: bool,
    /// The depth and stencil surface, if either test is on.
    pub zeta: Option<Surface>,
    /// Whether those tests come before shading.
    pub early_depth: bool,
    pub compresses_zeta: bool,
}

impl Targets {
    pub fn of(&DrawRecord { state, early_depth, .. }: &DrawRecord<'_>) -> Self {
        Self {
            colour: (state.store.channels != Channels::empty()).then(|| Surface::colour(&state.surface)),
            reads_colour: state.blend.enabled || state.store.logic,
            zeta: (state.depth.enabled || state.tests_stencil()).then(|| Surface::zeta(&state.surface)),
            early_depth,
            compresses_zeta: state.depth.compressed,
        }
    }
}
