//! The depth range, stencil and depth tests.
//! Measured (Depth_buffer, Depth_Clamp, Depth_function, Stencil, Stencil_func).

use std::hint::select_unpredictable;

use super::transfer::{Samples, Updates};
use crate::fixed::{Float, Lanes};
use crate::memory::{Canvas, DepthCode};
use crate::pipeline::batch::{Batch, each_lane, fill};
use crate::pipeline::numbers::Numbers;
use crate::pipeline::probe::{Fate, Probe, Unit, Value, Wire};
use crate::state::{Compare, Depth, State, Stencil, StencilOp, ZetaFormat};

/// Where depth and stencil lie in a stored sample.
#[derive(Clone, Copy, Debug)]
pub struct ZetaPacking {
    depth_shift: u32,
    pub depth_mask: u32,
    pub stencil_mask: u32,
}

impl ZetaPacking {
    pub fn new(format: ZetaFormat) -> Self {
        match format {
            ZetaFormat::Z16 => Self { depth_shift: 0, depth_mask: 0xffff, stencil_mask: 0 },
            ZetaFormat::Z24S8 => Self { depth_shift: 8, depth_mask: 0xffff_ff00, stencil_mask: 0xff },
        }
    }
}

/// A stencil operation as one circuit: keep some bits, flip some, add, then wrap or saturate.
#[derive(Clone, Copy, Debug)]
struct StencilUpdate {
    keep: i32,
    flip: i32,
    add: i32,
    saturates: bool,
}

impl StencilUpdate {
    fn new(operation: StencilOp, reference: u8) -> Self {
        let (keep, flip, add, saturates) = match operation {
            StencilOp::Keep => (0xff, 0, 0, false),
            StencilOp::Zero => (0, 0, 0, false),
            StencilOp::Replace => (0, reference.into(), 0, false),
            StencilOp::Invert => (0xff, 0xff, 0, false),
            StencilOp::IncrementSaturate => (0xff, 0, 1, true),
            StencilOp::DecrementSaturate => (0xff, 0, -1, true),
            StencilOp::IncrementWrap => (0xff, 0, 1, false),
            StencilOp::DecrementWrap => (0xff, 0, -1, false),
        };
        Self { keep, flip, add, saturates }
    }

    #[inline(always)]
    fn apply(self, stored: u32) -> u32 {
        let sum = (stored as i32 & self.keep ^ self.flip) + self.add;
        (if self.saturates { sum.clamp(0, 0xff) } else { sum & 0xff }) as u32
    }
}

/// Each lane's depth on its way to the test.
#[derive(Default)]
pub struct Latches {
    ranged: Ranged,
    stored: Lanes<u32>,
    tested: Tested,
}

#[derive(Default)]
struct Ranged {
    codes: Lanes<u32>,
    in_range: Lanes<bool>,
}

#[derive(Default)]
struct Tested {
    updates: Updates,
    verdicts: Lanes<Fate>,
}

/// One sample's depth in each lane.
#[derive(Clone, Copy)]
pub enum Depths<'a> {
    Flat(Float),
    Each(&'a Lanes<Float>),
}

/// The unit's state for one draw.
#[derive(Clone, Copy, Debug)]
pub struct ZetaUnit {
    depth: Depth,
    code: DepthCode,
    packing: ZetaPacking,
    stencil: Option<Stencil>,
}

impl ZetaUnit {
    pub fn new(state: &State) -> Self {
        Self {
            depth: state.depth,
            code: DepthCode::of_surface(state.surface.zeta_format, state.depth.float),
            packing: ZetaPacking::new(state.surface.zeta_format),
            stencil: state.tests_stencil().then_some(state.stencil),
        }
    }

    /// Whether it reads or writes the zeta surface.
    pub fn uses_surface(&self) -> bool {
        self.depth.enabled || self.stencil.is_some()
    }

    /// Whether a sample's depth matters at all.
    pub fn needs_depth(&self) -> bool {
        self.depth.enabled || !self.depth.clamps
    }

    /// The range test compares the float, after polygon offset. Gives the verdict and the depth to store.
    #[inline(always)]
    fn ranged(&self, depth: Float) -> (bool, Float) {
        let (near, far) = (Float::from(self.depth.near), Float::from(self.depth.far));
        let (below, above) = (depth < near, depth > far);
        (
            self.depth.clamps | !(below | above),
            if below {
                near
            } else if above {
                far
            } else {
                depth
            },
        )
    }

    /// Tests one stored sample of each pixel, and updates the surface.
    pub fn run<D: Numbers>(
        &self,
        batch: Batch<D, impl Probe>,
        depths: Depths<'_>,
        samples: Samples<'_>,
        fates: &mut Lanes<Fate>,
        canvas: &mut Canvas<'_>,
        Latches { ranged, stored, tested }: &mut Latches,
    ) {
        let batch = batch.only(|lane| fates[lane] == Fate::Alive).unit(Unit::Zeta);
        match depths {
            Depths::Flat(depth) => {
                let (in_range, depth) = self.ranged(depth);
                if in_range && !self.uses_surface() {
                    return;
                }
                batch.splat(&mut ranged.codes, self.code.encode(depth));
                batch.splat(&mut ranged.in_range, in_range);
            }
            Depths::Each(depths) => self.encode(batch, depths, ranged),
        }
        let in_range = &ranged.in_range;
        each_lane!(batch, &mut *fates, |fates, lane, _| fates[lane] =
            fates[lane].unless(in_range[lane], Fate::DepthRange));
        if !self.uses_surface() {
            return;
        }

        samples.read(batch, canvas.zeta(), stored);
        match self.stencil {
            Some(stencil) => self.test::<D, true>(batch, stencil, &ranged.codes, stored, fates, tested),
            None => self.test::<D, false>(batch, Stencil::default(), &ranged.codes, stored, fates, tested),
        }
        let shown = batch.only(|lane| fates[lane] == Fate::Alive);
        let width = 8 * canvas.target.surface.zeta_format.bytes();
        shown.show(Wire::DepthCode, |lane| Value::word(ranged.codes[lane], self.code.max().count_ones()));
        shown.show(Wire::Before, |lane| Value::word(stored[lane], width));
        shown.show(Wire::After, |lane| Value::word(tested.updates.applied(lane, stored[lane]), width));
        batch.copy(&tested.verdicts, fates);
        if self.stencil.is_some() || self.depth.writes {
            samples.write(batch, canvas.zeta(), &tested.updates);
        }
    }

    fn encode<D: Numbers>(&self, batch: Batch<D, impl Probe>, depths: &Lanes<Float>, out: &mut Ranged) {
        let unit = *self;
        fill!(batch, &mut out.in_range, |lane, probe| unit.ranged(probe.tap(Wire::Depth, depths[lane])).0);
        let codes = &mut out.codes;
        match self.code {
            _ if !self.depth.enabled => batch.splat(codes, 0),
            DepthCode::Fixed16 => {
                fill!(batch, codes, |lane, _| DepthCode::Fixed16.encode(unit.ranged(depths[lane]).1))
            }
            DepthCode::Fixed24 => {
                fill!(batch, codes, |lane, _| DepthCode::Fixed24.encode(unit.ranged(depths[lane]).1))
            }
            DepthCode::Float16 => {
                fill!(batch, codes, |lane, _| DepthCode::Float16.encode(unit.ranged(depths[lane]).1))
            }
            DepthCode::Float24 => {
                fill!(batch, codes, |lane, _| DepthCode::Float24.encode(unit.ranged(depths[lane]).1))
            }
        }
    }

    /// With the depth test off, everything passes it and no depth is written.
    fn test<D: Numbers, const STENCIL: bool>(
        &self,
        batch: Batch<D, impl Probe>,
        stencil: Stencil,
        codes: &Lanes<u32>,
        stored: &Lanes<u32>,
        fates: &Lanes<Fate>,
        out: &mut Tested,
    ) {
        let Self { depth, packing: ZetaPacking { depth_shift, depth_mask, .. }, .. } = *self;
        let function = if depth.enabled { depth.function } else { Compare::Always };
        let depth_bits = if depth.enabled && depth.writes { depth_mask } else { 0 };
        let stencil_bits = if stencil.writes { stencil.write_mask.into() } else { 0 };
        let (reference, compared) =
            (u32::from(stencil.reference & stencil.compare_mask), u32::from(stencil.compare_mask));
        let [on_fail, on_depth_fail, on_pass] = [stencil.on_fail, stencil.on_depth_fail, stencil.on_pass]
            .map(|op| StencilUpdate::new(op, stencil.reference));

        each_lane!(batch, out, |Tested { updates, verdicts }, lane, _| {
            let (code, old, fate) = (codes[lane], stored[lane], fates[lane]);
            let stencil_passes = !STENCIL | stencil.function.holds(reference, old & compared);
            let depth_passes = function.holds(code, old >> depth_shift);
            let verdict =
                fate.unless(stencil_passes, Fate::StencilTest).unless(depth_passes, Fate::DepthTest);

            let (mut word, mut mask) =
                (code << depth_shift, select_unpredictable(verdict == Fate::Alive, depth_bits, 0));
            if STENCIL {
                let (failed, hidden, passed) =
                    (on_fail.apply(old), on_depth_fail.apply(old), on_pass.apply(old));
                word |= if !stencil_passes {
                    failed
                } else if depth_passes {
                    passed
                } else {
                    hidden
                };
                mask |= select_unpredictable(fate == Fate::Alive, stencil_bits, 0);
            }
            (updates.words[lane], updates.masks[lane], verdicts[lane]) = (word, mask, verdict);
        });
    }
}
