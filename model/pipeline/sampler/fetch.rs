//! A lookup's texels, read one at a time from memory. The probe sees this way;
//! the decoded texels give the same bytes.

use super::source::Column;
use super::{Sampler, Site};
use crate::fixed::{Argb, Lanes};
use crate::memory::{DepthCode, Share};
use crate::pipeline::probe::{Part, Probe, QuadSet, Recorder, Value, Wire, quad_lanes};

/// What a lookup reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pick {
    pub level: u8,
    /// Whether it blends neighbouring texels.
    pub blends: bool,
}

/// Each lane's 2x2 texels: the left column, then the right.
pub type Squares = Lanes<[Column; 2]>;

/// One lookup, after its texels have been located.
pub(super) struct Fetch<'a> {
    pub sampler: &'a Sampler,
    pub site: Site<'a>,
    /// Each lane's first texel index along each axis.
    pub first: [&'a Lanes<i32>; 3],
    pub pick: Pick,
    pub quads: QuadSet,
}

impl Fetch<'_> {
    /// Visits the corners of a lane's square in one slice, in reading order. `None` is the border colour.
    #[inline(always)]
    fn corners(&self, lane: usize, slice: u32, mut visit: impl FnMut(usize, Option<(u32, [Share; 3])>)) {
        let (source, Pick { level, blends }) = (&*self.sampler.source, self.pick);
        let face = if self.sampler.texture.image.cube { self.site.faces[lane] as usize } else { 0 };
        let start = source.snapshot.layout.start(level.into(), face);
        let share = |axis: usize, step: u32| {
            source.share(level, axis, self.first[axis][lane].wrapping_add(step as i32))
        };
        let (left, top, z) = (share(0, 0), share(1, 0), share(2, slice));
        let place = |x: Option<Share>, y: Option<Share>| Some((start, [x?, y?, z?]));
        visit(0, place(left, top));
        if blends {
            let (right, bottom) = (share(0, 1), share(1, 1));
            visit(1, place(right, top));
            visit(2, place(left, bottom));
            visit(3, place(right, bottom));
        }
    }

    pub fn read(&self, probe: impl Probe, slice: u32, squares: &mut Squares) {
        let (source, image) = (&*self.sampler.source, &self.sampler.texture.image);
        let depth_code = DepthCode::of_texture(image.format.texel());
        for lane in self.quads.iter().flat_map(quad_lanes) {
            let probe = probe.lane(lane);
            let reference = depth_code.map(|code| code.encode(self.site.position[2][lane]));
            if let Some(reference) = reference {
                probe.record(Wire::ShadowReference, || Value::word(reference, 24));
            }
            self.corners(lane, slice, |corner, place| {
                let probe = probe.part(Part::Index((4 * slice as usize + corner) as u8));
                squares[lane][corner % 2][corner / 2] = match place {
                    Some((start, shares)) => {
                        probe.record(Wire::TexelAddress, || {
                            Value::word(source.snapshot.layout.address(start, shares), 26)
                        });
                        let stored = probe.tap(Wire::Texel, source.snapshot.texel(start, shares));
                        reference.map_or(stored, |reference| self.compare(stored, reference))
                    }
                    None => probe.tap(Wire::Texel, source.border()),
                };
            });
        }
    }

    /// Measured (Texture_shadow_comparator):
    /// all ones or all zeroes, with the texel on the left of the comparison.
    /// Assumed: the results are what is filtered.
    fn compare(&self, stored: Argb, reference: u32) -> Argb {
        Argb(if self.sampler.shadow.0.holds(stored.0, reference) { u32::MAX } else { 0 })
    }

    /// Tells an observer the addresses that each quad reads.
    pub fn note_reads(&self, recorder: &Recorder) {
        let (sampler, mut records) = (self.sampler, recorder.0.borrow_mut());
        let slices = if self.pick.blends && sampler.texture.image.dimensions.axes() == 3 { 2 } else { 1 };
        for quad in self.quads.iter() {
            let reads = &mut records[quad].reads[sampler.stage];
            reads.lookups += slices;
            for slice in 0..slices {
                for lane in quad_lanes(quad) {
                    self.corners(lane, slice, |_, place| {
                        if let Some((start, shares)) = place {
                            reads.addresses.push(sampler.source.snapshot.layout.address(start, shares));
                        }
                    });
                }
            }
        }
    }
}
