//! One nearest or bilinear lookup in one mip level: locate, fetch, filter.

use super::fetch::{Fetch, Pick, Squares};
use super::filter::{Decoded, Filter, Reading, SUBTEXELS};
use super::source::{Column, Placement};
use super::wrap::{limited, repeating};
use super::{Sampler, Site};
use crate::fixed::Lanes;
use crate::pipeline::batch::{Batch, each_lane, fill};
use crate::pipeline::numbers::Texel;
use crate::pipeline::probe::{Part, Probe, QuadSet, Value, Wire};

/// Where each lane falls along one axis.
struct Located<D: Filter> {
    first: Lanes<i32>,
    weight: Lanes<D::Weight>,
}

impl<D: Filter> Located<D> {
    /// `at` gives each lane's position.
    fn fill(&mut self, batch: Batch<D, impl Probe>, at: impl Fn(usize) -> f64, blends: bool) {
        each_lane!(batch, self, |out, lane, probe| {
            let (first, weight) = batch.datapath.locate(at(lane), blends);
            probe.record(Wire::TexelIndex, || Value::integer(first, 24));
            if blends {
                probe.tap(Wire::FilterWeight, weight);
            }
            (out.first[lane], out.weight[lane]) = (first, weight);
        });
    }
}

/// The registers between the steps of a lookup.
pub struct Latches<D: Filter> {
    axes: [Located<D>; 3],
    indices: Lanes<u32>,
    squares: Squares,
    slices: [Lanes<D::Texel>; 2],
}

impl<D: Filter> Default for Latches<D> {
    fn default() -> Self {
        Self {
            axes: std::array::from_fn(|_| Located { first: Lanes::default(), weight: Lanes::default() }),
            indices: Lanes::default(),
            squares: Default::default(),
            slices: Default::default(),
        }
    }
}

impl Sampler {
    /// Looks up the lanes of `quads`. What the others get is not to be used.
    pub(super) fn look_up<D: Filter, P: Probe>(
        &self,
        batch: Batch<D, P>,
        site: Site<'_>,
        pick: Pick,
        quads: QuadSet,
        Latches { axes, indices, squares, slices }: &mut Latches<D>,
        out: &mut Lanes<D::Texel>,
    ) {
        let batch = batch.only(|lane| quads.has_lane(lane));
        batch.show(Wire::Level, |_| Value::integer(pick.level.into(), 4));
        self.locate(batch, site, pick, axes);

        let first = [&axes[0].first, &axes[1].first, &axes[2].first];
        let fetch = Fetch { sampler: self, site, first, pick, quads };
        if let Some(traffic) = batch.traffic {
            fetch.note_reads(traffic);
        }
        let decoded = if P::WATCHING { None } else { self.source.decoded(batch.lanes()) };
        if let Some(columns) = decoded {
            self.index(batch, self.source.level(pick.level).placement, site, axes, indices);
            if !pick.blends {
                return gather_nearest(&indices[..batch.lanes()], columns, out);
            }
        }

        let lookup = Lookup { batch, fetch, axes, decoded, indices: &indices[..batch.lanes()] };
        if self.texture.image.dimensions.axes() == 3 && pick.blends {
            lookup.filter_volume(squares, slices, out);
        } else {
            lookup.filter(0, squares, out);
        }
    }

    fn locate<D: Filter>(
        &self,
        batch: Batch<D, impl Probe>,
        site: Site<'_>,
        pick: Pick,
        out: &mut [Located<D>; 3],
    ) {
        let (level, dimensions) = (self.source.level(pick.level), self.texture.image.dimensions.axes());
        for (axis, out) in out.iter_mut().enumerate().take(dimensions) {
            let batch = batch.part(Part::Axis(axis as u8));
            let (position, scale) = (&site.position[axis], level.scales[axis] * SUBTEXELS);
            match level.axes[axis].limits(pick.blends) {
                Some([least, greatest]) => {
                    let at = move |lane: usize| limited(position[lane].value() * scale, least, greatest);
                    out.fill(batch, at, pick.blends);
                }
                None => out.fill(batch, move |lane| repeating(position[lane].value() * scale), pick.blends),
            }
        }
        if dimensions == 1 {
            batch.splat(&mut out[1].first, 0);
            batch.splat(&mut out[1].weight, D::Weight::default());
        }
    }

    /// Where each lane's first texel is among the decoded ones.
    fn index<D: Filter>(
        &self,
        batch: Batch<D, impl Probe>,
        Placement { start, aprons, masks, strides: [row, slice, face] }: Placement,
        site: Site<'_>,
        [s, t, r]: &[Located<D>; 3],
        out: &mut Lanes<u32>,
    ) {
        let along = move |axis: usize, first: i32, stride: u32| {
            ((first.wrapping_add(aprons[axis]) & masks[axis]) as u32).wrapping_mul(stride)
        };
        fill!(batch, &mut *out, |lane, _| {
            start.wrapping_add(along(0, s.first[lane], 1)).wrapping_add(along(1, t.first[lane], row))
        });
        if self.texture.image.dimensions.axes() == 3 {
            each_lane!(batch, &mut *out, |out, lane, _| {
                out[lane] = out[lane].wrapping_add(along(2, r.first[lane], slice));
            });
        }
        if self.texture.image.cube {
            each_lane!(batch, out, |out, lane, _| {
                out[lane] = out[lane].wrapping_add(site.faces[lane] as u32 * face);
            });
        }
    }
}

/// A lookup whose texels have been located.
struct Lookup<'a, D: Filter, P> {
    batch: Batch<'a, D, P>,
    fetch: Fetch<'a>,
    axes: &'a [Located<D>; 3],
    /// The decoded texels, if there are any, and each lane's place among them.
    decoded: Option<&'a [Column]>,
    indices: &'a [u32],
}

impl<D: Filter, P: Probe> Lookup<'_, D, P> {
    /// The decoded texels, shifted to a volume's first or second slice.
    fn columns(&self, slice: u32) -> Option<&[Column]> {
        let [_, next_slice, _] = self.fetch.sampler.source.level(self.fetch.pick.level).placement.strides;
        self.decoded.map(|columns| &columns[(slice * next_slice) as usize..])
    }

    fn gather(&self, slice: u32, squares: &mut Squares) {
        match self.columns(slice) {
            Some(columns) => gather_squares(self.indices, columns, squares),
            None => self.fetch.read(self.batch.probe, slice, squares),
        }
    }

    /// Filters one slice.
    fn filter(&self, slice: u32, squares: &mut Squares, out: &mut Lanes<D::Texel>) {
        let (batch, reading, [s, t, _]) = (self.batch, self.fetch.sampler.reading, self.axes);
        if let Some(columns) = self.columns(slice) {
            let lookup = Decoded { columns, indices: self.indices, weights: [&s.weight, &t.weight] };
            if batch.datapath.filter_quickly(batch.instructions, lookup, reading, out) {
                return;
            }
        }
        self.gather(slice, squares);
        if reading.wide {
            bilinear::<D, true>(batch, reading, squares, self.axes, out);
        } else {
            bilinear::<D, false>(batch, reading, squares, self.axes, out);
        }
    }

    /// Assumed: r is filtered last.
    fn filter_volume(
        &self,
        squares: &mut Squares,
        slices: &mut [Lanes<D::Texel>; 2],
        out: &mut Lanes<D::Texel>,
    ) {
        let (batch, reading) = (self.batch, self.fetch.sampler.reading);
        if let Some(rival) = batch.datapath.rival_volume() {
            let mut both = [*squares; 2];
            (0..).zip(&mut both).for_each(|(slice, squares)| self.gather(slice, squares));
            for lane in 0..batch.lanes() {
                let rows = |squares: &Squares| [0, 1].map(|row| squares[lane].map(|column| column[row]));
                out[lane] = rival(
                    both.each_ref().map(rows),
                    self.axes.each_ref().map(|axis| axis.weight[lane]),
                    reading,
                );
            }
            return;
        }
        (0..).zip(&mut *slices).for_each(|(slice, out)| self.filter(slice, squares, out));
        lerp(batch, reading, slices, &self.axes[2].weight, out);
    }
}

// The gathers stay scalar: on the processors measured, vector gathers are slower.

#[inline(never)]
fn gather_nearest<T: Texel>(indices: &[u32], columns: &[Column], out: &mut Lanes<T>) {
    for (out, &index) in out.iter_mut().zip(indices) {
        *out = columns[index as usize][0].into();
    }
}

#[inline(never)]
fn gather_squares(indices: &[u32], columns: &[Column], out: &mut Squares) {
    const UNROLLED: usize = 8;
    for (out, indices) in out.as_chunks_mut::<UNROLLED>().0.iter_mut().zip(indices.as_chunks::<UNROLLED>().0)
    {
        for (out, &index) in out.iter_mut().zip(indices) {
            out.copy_from_slice(&columns[index as usize..index as usize + 2]);
        }
    }
}

fn bilinear<D: Filter, const WIDE: bool>(
    batch: Batch<D, impl Probe>,
    reading: Reading,
    squares: &Squares,
    [s, t, _]: &[Located<D>; 3],
    out: &mut Lanes<D::Texel>,
) {
    fill!(batch, out, |lane, _| {
        let [[a, c], [b, d]] = squares[lane];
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
    let lerp =
        move |lane: usize, reading| batch.datapath.lerp(first[lane], second[lane], weights[lane], reading);
    if reading.wide {
        fill!(batch, out, |lane, _| lerp(lane, reading.fixed::<true>()));
    } else {
        fill!(batch, out, |lane, _| lerp(lane, reading.fixed::<false>()));
    }
}
