//! One nearest or bilinear lookup in one mip level: locate, fetch, filter.

use super::fetch::{Fetch, Pick, Squares};
use super::filter::{Decoded, Filter, Reading};
use super::source::{Column, Placement};
use super::wrap::{limited, repeating};
use super::{Sampler, Site};
use crate::fixed::{Float, Lanes};

use crate::pipeline::batch::{Batch, each_lane, fill};
use crate::pipeline::numbers::Texel;
use crate::pipeline::probe::{Probe, QuadSet, Value, Wire};

/// Where each lane falls along one axis.
struct Located<D: Filter> {
    first: Lanes<i32>,
    weight: Lanes<D::Weight>,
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
        (pick, quads): (Pick, QuadSet),
        Latches { axes, indices, squares, slices }: &mut Latches<D>,
        out: &mut Lanes<D::Texel>,
    ) {
        let batch = Batch { probe: batch.probe.only(|lane| quads.has_lane(lane)), ..batch };
        let (level, dimensions) = (self.source.level(pick.level), self.texture.image.dimensions.axes());
        if P::WATCHING {
            let level = Value::integer(pick.level.into(), 4);
            each_lane!(batch, &mut (), |_, lane, probe| probe.tap(Wire::Level, level));
        }
        for (axis, located) in axes.iter_mut().enumerate().take(dimensions.max(2)) {
            let (batch, position) = (
                Batch { probe: batch.probe.axis(axis), ..batch },
                (&site.position[axis], level.scales[axis]),
            );
            match level.axes[axis].limits(pick.blends) {
                _ if axis >= dimensions => {
                    batch.splat(&mut located.first, 0);
                    batch.splat(&mut located.weight, D::Weight::default());
                }
                Some([least, greatest]) => locate(
                    batch,
                    position,
                    move |texels| limited(texels, least, greatest),
                    pick.blends,
                    located,
                ),
                None => locate(batch, position, repeating, pick.blends, located),
            }
        }
        let axes = &*axes;
        let decoded = if P::WATCHING { None } else { self.source.decoded(batch.lanes()) };
        let fetch = Fetch {
            sampler: self,
            site,
            first: [&axes[0].first, &axes[1].first, &axes[2].first],
            pick,
            quads,
        };
        if let Some(traffic) = batch.traffic {
            fetch.note_reads(traffic);
        }
        if let Some(texels) = decoded {
            self.index(batch, level.placement, site, axes, indices);
            if !pick.blends {
                return gather_nearest(&indices[..batch.lanes()], texels, out);
            }
        }

        let indices = &indices[..batch.lanes()];
        let columns_of =
            |slice: u32| decoded.map(|columns| &columns[(slice * level.placement.strides[1]) as usize..]);
        let fetch = |slice: u32, squares: &mut Squares| match columns_of(slice) {
            Some(columns) => gather_squares(indices, columns, squares),
            None => fetch.read(batch.probe, slice, squares),
        };
        let filter = |slice: u32, squares: &mut Squares, out: &mut Lanes<D::Texel>| {
            let quickly = |columns| {
                let lookup = Decoded { columns, indices, weights: [&axes[0].weight, &axes[1].weight] };
                batch.datapath.filter_quickly(batch.instructions, lookup, self.reading, out)
            };
            if !columns_of(slice).is_some_and(quickly) {
                fetch(slice, squares);
                match self.reading.wide {
                    true => bilinear::<D, true>(batch, self.reading, squares, axes, out),
                    false => bilinear::<D, false>(batch, self.reading, squares, axes, out),
                }
            }
        };
        if dimensions < 3 || !pick.blends {
            return filter(0, squares, out);
        }
        if let Some(rival) = batch.datapath.rival_volume() {
            let mut both = [*squares; 2];
            (0..).zip(&mut both).for_each(|(slice, squares)| fetch(slice, squares));
            for lane in 0..batch.lanes() {
                let texels =
                    both.each_ref().map(|squares| [0, 1].map(|row| squares[lane].map(|column| column[row])));
                out[lane] = rival(texels, axes.each_ref().map(|axis| axis.weight[lane]), self.reading);
            }
            return;
        }
        // Assumed: r is filtered last.
        for (slice, out) in (0..).zip(&mut *slices) {
            filter(slice, squares, out);
        }
        lerp(batch, self.reading, slices, &axes[2].weight, out);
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
            each_lane!(batch, &mut *out, |out, lane, _| out[lane] =
                out[lane].wrapping_add(along(2, r.first[lane], slice)));
        }
        if self.texture.image.cube {
            each_lane!(batch, out, |out, lane, _| out[lane] =
                out[lane].wrapping_add(site.faces[lane] as u32 * face));
        }
    }
}

/// `confine` brings a position in texels within what the axis allows.
fn locate<D: Filter>(
    batch: Batch<D, impl Probe>,
    (position, scale): (&Lanes<Float>, f64),
    confine: impl Fn(f64) -> f64,
    blends: bool,
    out: &mut Located<D>,
) {
    each_lane!(batch, out, |out, lane, probe| {
        let (first, weight) = batch.datapath.locate(confine(position[lane].value() * scale), blends);
        probe.record(Wire::TexelIndex, || Value::integer(first, 24));
        if blends {
            probe.tap(Wire::FilterWeight, weight);
        }
        (out.first[lane], out.weight[lane]) = (first, weight);
    });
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
