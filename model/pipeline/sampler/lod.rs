//! The level of detail and the anisotropy, which the four pixels of a quad share.

use super::{Sampler, Site};
use crate::fixed::{BLOCK_LANES, Binade, Float, at_least, at_most};
use crate::pipeline::batch::Batch;
use crate::pipeline::numbers::{Numbers, Silicon};
use crate::pipeline::probe::{Probe, QUADS, QuadSet, Wire, quad_lanes, quad_of};
use crate::state::{Lod, Texture};

/// Lengths beyond two to this power, or its inverse, are held there.
pub const LONGEST: f64 = 200.0;

/// The footprint unit's arithmetic. Logarithms are to base 2, so they count mip levels.
pub trait LodUnit: Numbers {
    /// How a coordinate changes across and down, from its values in a quad: TL, TR, BL, BR.
    fn derivatives(self, quad: [f64; 4]) -> [f64; 2];
    /// The logarithm of a vector's length, within [`LONGEST`].
    fn log_length(self, vector: [f64; 3]) -> f64;
    /// Cuts a logarithm to what the level of detail holds.
    fn level_of_detail(self, log: f64) -> f64;

    /// The level that a nearest-mip filter reads. Assumed: a half rounds up.
    #[inline(always)]
    fn nearest_level(self, lod: f64) -> u8 {
        (lod + 0.5) as u8
    }
}

/// log2 of the middle of each of 256 intervals of 1..2, cut to 12 fraction bits.
static FRACTIONS: [f64; 256] = {
    let (mut table, mut row) = ([0.0; 256], 0);
    while row < table.len() {
        // Each squaring moves the next bit of the logarithm into the exponent.
        let (mut value, mut place) = (1.0 + (row as f64 + 0.5) / 256.0, 0.5);
        while place >= 1.0 / 4096.0 {
            value *= value;
            if value >= 2.0 {
                (value, table[row]) = (value / 2.0, table[row] + place);
            }
            place /= 2.0;
        }
        row += 1;
    }
    table
};

/// Measured (Texture_anisotropy, Texture_LOD_Bias, Texture_border).
impl LodUnit for Silicon {
    /// The mean of both rows, and of both columns. One column alone gets 288 pixels wrong.
    #[inline(always)]
    fn derivatives(self, [tl, tr, bl, br]: [f64; 4]) -> [f64; 2] {
        [((tr - tl) + (br - bl)) / 2.0, ((bl - tl) + (br - tr)) / 2.0]
    }

    /// Components of 11 bits are squared and aligned to 10 bits below the largest.
    /// The sum's top 9 bits read a table.
    #[inline(always)]
    fn log_length(self, [x, y, z]: [f64; 3]) -> f64 {
        let top = Binade::top([Binade::of(x), Binade::of(y), Binade::of(z)]);
        let square = |component: f64| {
            let aligned = Float::<11>::cut(component).value() * top.inverse_power();
            (aligned * aligned * 1024.0).floor() / 1024.0
        };
        let sum = Float::<9>::cut(square(x) + square(y) + square(z));
        let fraction = FRACTIONS[sum.significand() as usize % 256];
        let log = f64::from(top.exponent()) + (f64::from(sum.binade().exponent()) + fraction) / 2.0;
        at_most(at_least(log, -LONGEST), LONGEST)
    }

    /// Assumed: every mipmapped frame has a footprint that is a power of two, so none shows the fraction.
    #[inline(always)]
    fn level_of_detail(self, log: f64) -> f64 {
        (log * 256.0).floor() / 256.0
    }
}

/// A line of anisotropic probes.
#[derive(Clone, Copy, Debug)]
pub struct Probes {
    /// From probe to probe, in 256ths of `axis`. It is less than 256.
    pub spacing: i32,
    /// The footprint's longer axis, in texels of level 0 with 7 fraction bits.
    pub axis: [f64; 3],
}

impl Probes {
    /// The `index`th probe's distance from the centre in 256ths of the axis, and its weight in 256ths.
    ///
    /// Measured (Texture_anisotropy):
    /// probes come in pairs from the centre out, and the last pair takes what weight is left.
    pub fn nth(&self, index: i32) -> Option<(i32, i32)> {
        let (pair, side, spacing) = (index / 2, if index % 2 == 0 { -1 } else { 1 }, self.spacing);
        let distance = if spacing > 128 { (256 - spacing) >> 1 } else { (2 * pair + 1) * (spacing >> 1) };
        (pair * spacing < 128).then(|| (side * distance, spacing.min(128 - pair * spacing)))
    }
}

/// A vector for each quad, in texels of level 0.
type Vectors = [[f64; QUADS]; 3];

/// What each quad covers of a texture.
pub struct Footprints {
    /// How the position changes across a pixel, and down.
    derivatives: [Vectors; 2],
    logs: [[f64; QUADS]; 2],
    /// Biased and clamped.
    pub lods: [f64; QUADS],
    /// The quads that need more than one probe, and their probes.
    pub anisotropic: QuadSet,
    pub probes: [Probes; QUADS],
}

impl Default for Footprints {
    fn default() -> Self {
        Self {
            derivatives: [[[0.0; QUADS]; 3]; 2],
            logs: [[0.0; QUADS]; 2],
            lods: [0.0; QUADS],
            anisotropic: QuadSet::default(),
            probes: [Probes { spacing: 0, axis: [0.0; 3] }; QUADS],
        }
    }
}

impl Sampler {
    pub(super) fn measure<D: LodUnit, P: Probe>(
        &self,
        batch: Batch<D, P>,
        site: Site<'_>,
        out: &mut Footprints,
    ) {
        let (unit, quads) = (batch.datapath, batch.lanes() / 4);
        self.differentiate(batch, site, &mut out.derivatives);
        for ([x, y, z], logs) in out.derivatives.iter().zip(&mut out.logs) {
            batch.vectorised(
                logs,
                #[inline(always)]
                move |logs| {
                    for quad in 0..batch.lanes() / 4 {
                        logs[quad] = unit.log_length([x[quad], y[quad], z[quad]]);
                    }
                },
            );
        }

        // A step is the footprint's width, unless the anisotropy allowed is too little to cover its length.
        let ([across, down], allowed) = (&out.logs, f64::from(self.log_anisotropy));
        let major = move |quad: usize| at_least(down[quad], across[quad]);
        let step = move |quad: usize| at_least(at_most(down[quad], across[quad]), major(quad) - allowed);
        let Texture { lod_bias, min_lod, max_lod, .. } = self.texture;
        let [bias, least, greatest] =
            [lod_bias, min_lod, max_lod].map(|lod| f64::from(lod.0) / f64::from(Lod::ONE.0));
        batch.vectorised(
            &mut out.lods,
            #[inline(always)]
            move |lods| {
                // Assumed: the clamps come after the bias.
                for (quad, lod) in lods[..batch.lanes() / 4].iter_mut().enumerate() {
                    *lod = at_least(at_most(unit.level_of_detail(step(quad)) + bias, greatest), least);
                }
            },
        );

        out.anisotropic = QuadSet::default();
        for quad in (0..quads).filter(|_| self.log_anisotropy > 0) {
            let axis = out.derivatives[usize::from(down[quad] > across[quad])]
                .each_ref()
                .map(|component| component[quad]);
            if let Some(probes) = self.probes(axis, major(quad), step(quad)) {
                out.anisotropic.set_if(quad, true);
                out.probes[quad] = probes;
            }
        }
        if P::WATCHING {
            for (lane, (quad, _)) in (0..batch.lanes()).map(quad_of).enumerate() {
                let probe = batch.probe.lane(lane);
                probe.tap(Wire::Lod, out.lods[quad]);
                if out.anisotropic.has(quad) {
                    probe.tap(Wire::ProbeSpacing, f64::from(out.probes[quad].spacing) / 256.0);
                }
            }
        }
    }

    fn differentiate<D: LodUnit>(
        &self,
        batch: Batch<D, impl Probe>,
        site: Site<'_>,
        [across, down]: &mut [Vectors; 2],
    ) {
        let (unit, quads, scales) = (batch.datapath, batch.lanes() / 4, self.source.level(0).scales);
        let mut derive = |axis: usize, quad: usize, values: [f64; 4]| {
            let [dx, dy] = unit.derivatives(values);
            (across[axis][quad], down[axis][quad]) = (dx * scales[axis], dy * scales[axis]);
        };
        for (axis, position) in site.position.iter().enumerate() {
            let present = axis < self.texture.image.dimensions.axes();
            for (block, lanes) in
                position.as_chunks::<BLOCK_LANES>().0.iter().enumerate().take(batch.blocks.into())
            {
                for quad in 0..4 {
                    let [tl, tr, bl, br] = quad_lanes(quad);
                    let values = [lanes[tl].value(), lanes[tr].value(), lanes[bl].value(), lanes[br].value()];
                    derive(axis, 4 * block + quad, if present { values } else { [0.0; 4] });
                }
            }
        }
        // A quad that straddles cube faces is laid flat in the plane of its first pixel's.
        for quad in (0..quads).filter(|_| self.texture.image.cube) {
            let lanes = quad_lanes(quad);
            let first = site.faces[lanes[0]];
            if lanes.iter().any(|&lane| site.faces[lane] != first) {
                let at = |lane: usize| [0, 1].map(|axis| site.position[axis][lane].value());
                let flat = lanes.map(|lane| site.faces[lane].unfold(at(lane), first));
                (0..2).for_each(|axis| derive(axis, quad, flat.map(|position| position[axis])));
            }
        }
    }

    /// Probes lie one `step` apart, but no closer than a texel. One is enough if a step spans the texture.
    fn probes(&self, axis: [f64; 3], major: f64, step: f64) -> Option<Probes> {
        let [width, height, _] = self.source.level(0).axes.map(|axis| axis.size);
        let share = (step.max(0.0) - major).min(0.0).exp2();
        let rounded = Float::<9>::cut(share + Binade::of(share).power() / 512.0);
        let spacing = (256.0 * rounded.value()).round() as i32;
        let needed = spacing < 256 && step < f64::from(width.max(height)).log2();
        needed.then(|| Probes { spacing, axis: axis.map(|texels| (texels * 128.0).round() / 128.0) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_holds_logarithms_cut_to_twelve_bits() {
        for (row, &fraction) in FRACTIONS.iter().enumerate() {
            assert_eq!(fraction * 4096.0, (4096.0 * (1.0 + (row as f64 + 0.5) / 256.0).log2()).floor());
        }
    }

    #[test]
    fn the_probes_weights_sum_to_one_at_every_spacing() {
        for spacing in 32..256 {
            let probes = Probes { spacing, axis: [0.0; 3] };
            assert_eq!(
                (0..).map_while(|index| probes.nth(index)).map(|(_, weight)| weight).sum::<i32>(),
                256
            );
        }
    }
}
