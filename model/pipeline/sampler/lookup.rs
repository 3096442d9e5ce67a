//! One nearest or bilinear lookup for each lane: locate, fetch, filter.

use arrayvec::ArrayVec;

use super::filter::{Filter, Reading};
use super::source::Placement;
use super::wrap::limited;
use super::{Sampler, Site};
use crate::fixed::{Argb, Lanes};
use crate::memory::DepthCode;
use crate::pipeline::batch::{Batch, each_lane, fill};
use crate::pipeline::numbers::Texel;
use crate::pipeline::probe::{Part, Probe, Value, Wire};

/// What one lane reads in one lookup.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pick {
    pub level: u8,
    /// Whether it blends neighbouring texels.
    pub blends: bool,
    /// If not, the lane reads nothing, and its result is not used.
    pub active: bool,
}

/// Where each lane falls along one axis.
struct Located<D: Filter> {
    first: Lanes<i32>,
    weight: Lanes<D::Weight>,
}

/// The registers between the steps of a lookup.
pub struct Latches<D: Filter> {
    axes: [Located<D>; 3],
    indices: Lanes<u32>,
    /// Two rows of two texels.
    rows: [Lanes<[Argb; 2]>; 2],
    slices: [Lanes<D::Texel>; 2],
}

impl<D: Filter> Default for Latches<D> {
    fn default() -> Self {
        Self {
            axes: std::array::from_fn(|_| Located { first: Lanes::default(), weight: Lanes::default() }),
            indices: Lanes::default(),
            rows: Default::default(),
            slices: Default::default(),
        }
    }
}

impl Sampler {
    /// Looks up every lane as `picks` says. Most batches make one pick throughout, and get a simpler loop.
    pub(super) fn look_up<D: Filter>(
        &self,
        batch: Batch<D, impl Probe>,
        site: Site<'_>,
        picks: &Lanes<Pick>,
        latches: &mut Latches<D>,
        out: &mut Lanes<D::Texel>,
    ) {
        let used = &picks[..batch.lanes()];
        let Some(&first) = used.iter().find(|pick| pick.active) else { return };
        let alike =
            |pick: &Pick| !pick.active | ((pick.level == first.level) & (pick.blends == first.blends));
        if batch.hurried() && batch.traffic.is_none() && used.iter().fold(true, |all, pick| all & alike(pick))
        {
            return self.look_up_alike(batch, site, first, latches, out);
        }
        let batch = Batch { probe: batch.probe.only(|lane| picks[lane].active), ..batch };
        self.run(batch, site, |lane| picks[lane], true, latches, out);
    }

    pub(super) fn look_up_alike<D: Filter>(
        &self,
        batch: Batch<D, impl Probe>,
        site: Site<'_>,
        pick: Pick,
        latches: &mut Latches<D>,
        out: &mut Lanes<D::Texel>,
    ) {
        self.run(batch, site, |_| pick, pick.blends, latches, out);
    }

    /// A nearest pick among blending ones is a blend whose weights are zero.
    #[inline(always)]
    fn run<D: Filter, P: Probe>(
        &self,
        batch: Batch<D, P>,
        site: Site<'_>,
        pick: impl Fn(usize) -> Pick + Copy,
        any_blend: bool,
        latches: &mut Latches<D>,
        out: &mut Lanes<D::Texel>,
    ) {
        let Latches { axes, indices, rows, slices } = latches;
        let dimensions = self.texture.image.dimensions.axes();
        if P::WATCHING {
            each_lane!(batch, &mut (), |_, lane, probe| probe
                .tap(Wire::Level, Value::integer(pick(lane).level.into(), 4)));
        }
        for (axis, located) in axes.iter_mut().enumerate().take(dimensions.max(2)) {
            self.locate(batch, site, axis, pick, located);
        }
        let decoded =
            if P::WATCHING || batch.traffic.is_some() { None } else { self.source.decoded(batch.lanes()) };
        if decoded.is_some() {
            self.index(batch, site, axes, pick, indices);
        }
        let (axes, indices) = (&*axes, &*indices);
        if let (Some(texels), false) = (decoded, any_blend) {
            return gather_nearest(batch.lanes(), texels, indices, out);
        }

        let fetch_and_filter = |slice: u32, rows: &mut [Lanes<[Argb; 2]>; 2], out: &mut Lanes<D::Texel>| {
            match decoded {
                Some(texels) => {
                    let strides = |lane| self.source.level(pick(lane).level).placement.strides;
                    gather_rows(
                        batch.lanes(),
                        texels,
                        indices,
                        |lane| [slice * strides(lane)[1], strides(lane)[0]],
                        rows,
                    );
                }
                None => self.fetch(batch, site, axes, pick, slice, rows),
            }
            match self.reading.wide {
                true => bilinear::<D, true>(batch, self.reading, rows, axes, out),
                false => bilinear::<D, false>(batch, self.reading, rows, axes, out),
            }
        };
        if dimensions < 3 || !any_blend {
            return fetch_and_filter(0, rows, out);
        }
        if let Some(filter) = batch.datapath.rival_volume() {
            let mut both = [*rows; 2];
            (0..).zip(&mut both).for_each(|(slice, rows)| fetch_and_filter(slice, rows, out));
            return fill!(batch, out, |lane, _| {
                let texels = both.each_ref().map(|[upper, lower]| [upper[lane], lower[lane]]);
                filter(texels, axes.each_ref().map(|axis| axis.weight[lane]), self.reading)
            });
        }
        // Assumed: r is filtered last.
        (0..).zip(&mut *slices).for_each(|(slice, out)| fetch_and_filter(slice, rows, out));
        lerp(batch, self.reading, slices, &axes[2].weight, out);
    }

    #[inline(always)]
    fn locate<D: Filter>(
        &self,
        batch: Batch<D, impl Probe>,
        site: Site<'_>,
        axis: usize,
        pick: impl Fn(usize) -> Pick,
        out: &mut Located<D>,
    ) {
        if axis >= self.texture.image.dimensions.axes() {
            batch.splat(&mut out.first, 0);
            return batch.splat(&mut out.weight, D::Weight::default());
        }
        let (source, position) = (&*self.source, &site.position[axis]);
        each_lane!(batch, out, |out, lane, probe| {
            let (Pick { level, blends, .. }, probe) = (pick(lane), probe.axis(axis));
            let level = source.level(level);
            let texels =
                limited(position[lane].value() * level.scales[axis], level.limits[usize::from(blends)][axis]);
            let (first, weight) = batch.datapath.locate(texels, blends);
            probe.record(Wire::TexelIndex, || Value::integer(first, 24));
            if blends {
                probe.tap(Wire::FilterWeight, weight);
            }
            (out.first[lane], out.weight[lane]) = (first, weight);
        });
    }

    /// Where each lane's first texel is among the decoded ones.
    #[inline(always)]
    fn index<D: Filter>(
        &self,
        batch: Batch<D, impl Probe>,
        site: Site<'_>,
        [s, t, r]: &[Located<D>; 3],
        pick: impl Fn(usize) -> Pick,
        out: &mut Lanes<u32>,
    ) {
        let source = &*self.source;
        let along = |placement: &Placement, axis: usize, first: i32| {
            (first.wrapping_add(placement.aprons[axis]) & placement.masks[axis]) as u32
        };
        fill!(batch, &mut *out, |lane, _| {
            let placement = &source.level(pick(lane).level).placement;
            let row = along(placement, 1, t.first[lane]).wrapping_mul(placement.strides[0]);
            placement.start.wrapping_add(row).wrapping_add(along(placement, 0, s.first[lane]))
        });
        if self.texture.image.cube || self.texture.image.dimensions.axes() == 3 {
            let faces = u32::from(self.texture.image.cube);
            each_lane!(batch, out, |out, lane, _| {
                let placement = &source.level(pick(lane).level).placement;
                let slice = along(placement, 2, r.first[lane]).wrapping_mul(placement.strides[1]);
                let face = (faces * site.faces[lane] as u32).wrapping_mul(placement.strides[2]);
                out[lane] = out[lane].wrapping_add(slice).wrapping_add(face);
            });
        }
    }

    /// Reads each texel from memory, through the address modes.
    fn fetch<D: Filter>(
        &self,
        batch: Batch<D, impl Probe>,
        site: Site<'_>,
        located: &[Located<D>; 3],
        pick: impl Fn(usize) -> Pick,
        slice: u32,
        rows: &mut [Lanes<[Argb; 2]>; 2],
    ) {
        let (snapshot, image) = (&self.source.snapshot, &self.texture.image);
        let depth_code = DepthCode::of_texture(image.format.texel());
        for lane in (0..batch.lanes()).filter(|&lane| pick(lane).active && (slice == 0 || pick(lane).blends))
        {
            let (Pick { level, blends, .. }, probe) = (pick(lane), batch.probe.lane(lane));
            let (axes, level) = (&self.source.level(level).axes, usize::from(level));
            let face = if image.cube { site.faces[lane] as usize } else { 0 };
            let resolve = |axis: usize, step: u32| {
                axes[axis].resolve(located[axis].first[lane].wrapping_add(step as i32))
            };
            let ([columns, lines], z) =
                ([0, 1].map(|axis| [resolve(axis, 0), resolve(axis, 1)]), resolve(2, slice));
            let reference = depth_code.map(|code| code.encode(site.position[2][lane]));
            if let Some(reference) = reference {
                probe.record(Wire::ShadowReference, || Value::word(reference, 24));
            }

            let mut addresses = ArrayVec::<u32, 4>::new();
            for corner in 0..if blends { 4 } else { 1 } {
                let probe = probe.part(Part::Index((4 * slice as usize + corner) as u8));
                let mut texel = self.source.border();
                if let (Some(x), Some(y), Some(z)) = (columns[corner % 2], lines[corner / 2], z) {
                    let address = || snapshot.layout.address(level, face, [x, y, z]);
                    probe.record(Wire::TexelAddress, || Value::word(address(), 26));
                    addresses.extend(batch.traffic.map(|_| address()));
                    let stored = probe.tap(Wire::Texel, snapshot.texel(level, face, [x, y, z]));
                    texel = reference.map_or(stored, |reference| self.compare(stored, reference));
                } else {
                    probe.tap(Wire::Texel, texel);
                }
                rows[corner / 2][lane][corner % 2] = texel;
            }
            if let Some(traffic) = batch.traffic {
                traffic.note_lookup(self.stage, lane, &addresses);
            }
        }
    }

    /// Measured (Texture_shadow_comparator): all ones or all zeroes, with the texel on the left of the comparison.
    /// Assumed: the results are what is filtered.
    fn compare(&self, stored: Argb, reference: u32) -> Argb {
        Argb(if self.shadow.0.holds(stored.0, reference) { u32::MAX } else { 0 })
    }
}

#[inline(never)]
fn gather_nearest<T: Texel>(lanes: usize, texels: &[Argb], indices: &Lanes<u32>, out: &mut Lanes<T>) {
    for (out, &index) in out.iter_mut().zip(&indices[..lanes]) {
        *out = texels.get(index as usize).copied().unwrap_or_default().into();
    }
}

/// `steps` gives the way from a lane's index to its first row, and from there to its second.
#[inline(never)]
fn gather_rows(
    lanes: usize,
    texels: &[Argb],
    indices: &Lanes<u32>,
    steps: impl Fn(usize) -> [u32; 2],
    [upper, lower]: &mut [Lanes<[Argb; 2]>; 2],
) {
    for (lane, &index) in indices[..lanes].iter().enumerate() {
        let [to_slice, to_lower] = steps(lane).map(|step| step as usize);
        let first = index as usize + to_slice;
        if let Some(both) = texels.get(first..first + to_lower + 2) {
            upper[lane] = [both[0], both[1]];
            lower[lane] = [both[to_lower], both[to_lower + 1]];
        }
    }
}

fn bilinear<D: Filter, const WIDE: bool>(
    batch: Batch<D, impl Probe>,
    reading: Reading,
    [upper, lower]: &[Lanes<[Argb; 2]>; 2],
    [s, t, _]: &[Located<D>; 3],
    out: &mut Lanes<D::Texel>,
) {
    fill!(batch, out, |lane, _| {
        let ([a, b], [c, d]) = (upper[lane], lower[lane]);
        let rows = [[a.into(), b.into()], [c.into(), d.into()]];
        batch.datapath.bilinear(rows, [s.weight[lane], t.weight[lane]], reading.fixed::<WIDE>())
    });
}

/// Blends two slices, or two mip levels.
pub fn lerp<D: Filter>(
    batch: Batch<D, impl Probe>,
    reading: Reading,
    [first, second]: &[Lanes<D::Texel>; 2],
    weights: &Lanes<D::Weight>,
    out: &mut Lanes<D::Texel>,
) {
    let unit = batch.datapath;
    match reading.wide {
        true => fill!(batch, out, |lane, _| unit.lerp(
            first[lane],
            second[lane],
            weights[lane],
            reading.fixed::<true>()
        )),
        false => fill!(batch, out, |lane, _| unit.lerp(
            first[lane],
            second[lane],
            weights[lane],
            reading.fixed::<false>()
        )),
    }
}
