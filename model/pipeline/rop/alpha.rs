//! What alpha and the sample mask do to a fragment before the depth test.

use crate::fixed::{BLOCK_LANES, Lanes};
use crate::pipeline::batch::{Batch, each_lane};
use crate::pipeline::numbers::{Intensity, Numbers};
use crate::pipeline::probe::{Fate, Probe, Unit, Value, Wire};
use crate::pipeline::raster::{Fragments, Pattern};
use crate::state::State;

/// Scales alpha by the share of a smoothed pixel's samples that are covered. Measured (Smoothing_control).
pub fn smooth<D: Numbers>(
    batch: Batch<D, impl Probe>,
    fragments: &Fragments,
    alpha: &Lanes<D::Signal>,
    out: &mut Lanes<D::Signal>,
) {
    for lane in 0..batch.lanes() {
        let covered = fragments.blocks[lane / BLOCK_LANES].samples.count(lane % BLOCK_LANES);
        batch
            .probe
            .unit(Unit::Raster)
            .lane(lane)
            .record(Wire::Coverage, || Value::integer(covered.into(), 4));
        out[lane] = D::Signal::from_byte(
            (usize::from(alpha[lane].byte()) * usize::from(covered) / Pattern::MOST) as u8,
        );
    }
}

/// Whether alpha can drop a sample.
pub fn can_kill(state: &State) -> bool {
    state.alpha_test.enabled || (state.multisampled() && state.store.alpha_to_coverage)
}

/// Measured (Alpha_func): the test compares bytes.
///
/// Assumed: it comes after smoothing, and alpha to coverage then keeps the nearest whole number of samples.
pub fn test<D: Numbers>(
    batch: Batch<D, impl Probe>,
    state: &State,
    alpha: &Lanes<D::Signal>,
    fragments: &mut Fragments,
) {
    let test = state.alpha_test;
    if test.enabled {
        batch.unit(Unit::AlphaTest).show(Wire::Alpha, |lane| alpha[lane]);
        fragments
            .test(batch, Fate::AlphaTest, |lane| test.function.holds(alpha[lane].byte(), test.reference));
    }
    if state.multisampled() && state.store.alpha_to_coverage {
        let samples = fragments.samples().len();
        for (sample, fates) in fragments.samples_mut().iter_mut().enumerate() {
            let least = (255 * (2 * sample + 1)).div_ceil(2 * samples) as u8;
            each_lane!(batch, fates, |fates, lane, _| {
                fates[lane] = fates[lane].unless(alpha[lane].byte() >= least, Fate::AlphaToCoverage);
            });
        }
    }
}

/// Assumed: the mask's low bits gate the samples of a multisampled pixel.
pub fn mask_samples<D: Numbers>(batch: Batch<D, impl Probe>, state: &State, fragments: &mut Fragments) {
    for (sample, fates) in fragments.samples_mut().iter_mut().enumerate() {
        if state.multisampled() && state.store.sample_mask >> sample & 1 == 0 {
            batch.splat(fates, Fate::Uncovered);
        }
    }
}
