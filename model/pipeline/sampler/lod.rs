//! The level of detail and the anisotropy, which the four pixels of a quad share.

use std::sync::LazyLock;

use super::face::Face;
use super::{Sampler, Site};
use crate::fixed::{Binade, Float, at_least, at_most};
use crate::pipeline::numbers::{Numbers, Silicon};
use crate::pipeline::probe::quad_lanes;
use crate::state::Lod;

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

/// Measured (Texture_anisotropy, Texture_LOD_Bias, Texture_cubemap).
impl LodUnit for Silicon {
    /// The mean of both rows, and of both columns. One column alone gets 288 pixels wrong.
    #[inline(always)]
    fn derivatives(self, [tl, tr, bl, br]: [f64; 4]) -> [f64; 2] {
        [((tr - tl) + (br - bl)) / 2.0, ((bl - tl) + (br - tr)) / 2.0]
    }

    /// Components of 11 bits are squared and aligned to 10 bits below the largest. The sum's top 9 bits read a table.
    #[inline(always)]
    fn log_length(self, [x, y, z]: [f64; 3]) -> f64 {
        static FRACTIONS: LazyLock<[u16; 256]> = LazyLock::new(|| {
            std::array::from_fn(|row| (4096.0 * (1.0 + (row as f64 + 0.5) / 256.0).log2()) as u16)
        });
        let top = Binade::top([Binade::of(x), Binade::of(y), Binade::of(z)]);
        let square = |component: f64| {
            let aligned = Float::<11>::cut(component).value() * top.inverse_power();
            (aligned * aligned * 1024.0).floor() / 1024.0
        };
        let sum = Float::<9>::cut(square(x) + square(y) + square(z));
        let fraction = f64::from(FRACTIONS[sum.significand() as usize % 256]) / 4096.0;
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
    /// Measured (Texture_anisotropy): probes come in pairs from the centre out, and the last pair takes what weight is left.
    pub fn nth(&self, index: i32) -> Option<(i32, i32)> {
        let (pair, side, spacing) = (index / 2, if index % 2 == 0 { -1 } else { 1 }, self.spacing);
        let distance = if spacing > 128 { (256 - spacing) >> 1 } else { (2 * pair + 1) * (spacing >> 1) };
        (pair * spacing < 128).then(|| (side * distance, spacing.min(128 - pair * spacing)))
    }
}

/// What a quad covers of a texture.
#[derive(Clone, Copy, Debug, Default)]
pub struct Footprint {
    /// Biased and clamped.
    pub lod: f64,
    /// `None` if one probe is enough.
    pub probes: Option<Probes>,
}

impl Sampler {
    #[inline(always)]
    pub(super) fn footprint(&self, unit: impl LodUnit, site: Site<'_>, quad: usize) -> Footprint {
        let texture = &self.texture;
        let (mut across, mut down) = ([0.0; 3], [0.0; 3]);
        for (axis, values) in
            self.positions(site, quad).into_iter().enumerate().take(texture.image.dimensions.axes())
        {
            let (scale, [dx, dy]) = (self.source.level(0).scales[axis], unit.derivatives(values));
            (across[axis], down[axis]) = (dx * scale, dy * scale);
        }
        let (log_across, log_down) = (unit.log_length(across), unit.log_length(down));
        let (axis, major, minor) =
            if log_down > log_across { (down, log_down, log_across) } else { (across, log_across, log_down) };
        let step = at_least(minor, major - f64::from(self.log_anisotropy));

        // Assumed: the clamps come after the bias.
        let levels = |lod: Lod| f64::from(lod.0) / f64::from(Lod::ONE.0);
        let biased = unit.level_of_detail(step) + levels(texture.lod_bias);
        let lod = at_least(at_most(biased, levels(texture.max_lod)), levels(texture.min_lod));
        Footprint { lod, probes: if self.log_anisotropy > 0 { self.probes(axis, major, step) } else { None } }
    }

    /// A quad's s, t and r, in the plane of its first pixel's cube face.
    #[inline(always)]
    fn positions(&self, site: Site<'_>, quad: usize) -> [[f64; 4]; 3] {
        let lanes = quad_lanes(quad);
        let of = |axis: usize| {
            let at = |pixel: usize| site.position[axis][lanes[pixel]].value();
            [at(0), at(1), at(2), at(3)]
        };
        let [mut s, mut t] = [of(0), of(1)];
        if self.texture.image.cube {
            let faces: [Face; 4] = lanes.map(|lane| site.faces[lane]);
            for pixel in (1..4).filter(|&pixel| faces[pixel] != faces[0]) {
                [s[pixel], t[pixel]] = faces[pixel].unfold([s[pixel], t[pixel]], faces[0]);
            }
        }
        [s, t, of(2)]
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
