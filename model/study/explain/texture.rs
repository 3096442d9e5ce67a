//! A sampler's state, described.

use serde::Serialize;

use super::{capitals, letters, phrases, words};
use crate::state::{AddressMode, BorderSource, ColourKeyMode, ColourSpace, Lod, State, TexelFormat, Texture};

/// A stage's texture, and how it is sampled.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct StageTexture {
    /// The stage.
    pub stage: usize,
    /// The chip's name for the texel format, such as `G8B8`.
    pub format: String,
    /// Whether it is stored in rows, and so addressed in texels.
    pub linear: bool,
    /// Whether it is a cube map.
    pub cube: bool,
    /// Texels along each of its axes.
    pub size: Vec<u32>,
    /// Mip levels.
    pub levels: u8,
    /// Where it starts in memory. In a log, this is an offset in a DMA object.
    pub address: u32,
    /// The letters of the channels that are two's complement.
    pub signed: String,
    /// The filter for minification.
    pub min_filter: String,
    /// The filter for magnification.
    pub mag_filter: String,
    /// What happens beyond the edges, for each axis.
    pub address_modes: Vec<String>,
    /// Whatever else is in effect, in words.
    pub options: Vec<String>,
}

impl StageTexture {
    pub(in crate::study) fn new(state: &State, stage: usize) -> Self {
        let texture = &state.textures[stage];
        let (image, axes) = (&texture.image, texture.image.dimensions.axes());
        let linear = image.format.is_linear();
        let mut options = options(texture);
        options.extend((state.shader.colour_space != ColourSpace::Rgb).then(|| "YCbCr to RGB".to_owned()));
        options.extend(
            image.format.texel().is_depth().then(|| format!("texel {} r/q", words(state.shader.shadow.0))),
        );
        Self {
            stage,
            format: capitals(image.format.texel()),
            linear,
            cube: image.cube,
            size: match linear {
                true => image.linear_size.map(u32::from).into(),
                false => image.log_size[..axes].iter().map(|log| 1 << log).collect(),
            },
            levels: image.levels,
            address: image.address,
            signed: letters(texture.signed),
            min_filter: words(texture.min_filter),
            mag_filter: words(texture.mag_filter),
            address_modes: texture.address_modes[..axes].iter().map(words).collect(),
            options,
        }
    }

    /// The image, and how it is sampled.
    pub(in crate::study) fn lines(&self) -> [String; 2] {
        let size: Vec<_> = self.size.iter().map(u32::to_string).collect();
        let kind = if self.cube {
            " cube"
        } else if self.linear {
            " linear"
        } else {
            ""
        };
        let image = phrases([
            (true, format!("{} {}{kind} at {:#x}", size.join("x"), self.format, self.address)),
            (self.levels > 1, format!("{} levels", self.levels)),
            (!self.signed.is_empty(), format!("signed {}", self.signed)),
        ]);
        let filters = format!("min {}, mag {}", self.min_filter, self.mag_filter);
        let sampling = [&[filters, self.address_modes.join(", ")], &self.options[..]].concat();
        [image.join(", "), sampling.join("; ")]
    }
}

fn options(texture: &Texture) -> Vec<String> {
    let image = &texture.image;
    let levels = |lod: Lod| f32::from(lod.0) / f32::from(Lod::ONE.0);
    let is_clamped = texture.min_lod.0 > 0 || levels(texture.max_lod) + 1.0 < f32::from(image.levels);
    let modes = &texture.address_modes[..image.dimensions.axes()];
    let has_border = modes.iter().any(|mode| matches!(mode, AddressMode::Border | AddressMode::Clamp));
    let is_stored = image.border_source == BorderSource::Stored;
    let wrapped: String =
        "strq".chars().zip(texture.cylinder_wrap).filter(|it| it.1).map(|it| it.0).collect();
    let palette =
        format!("{} palette entries at {:#x}", image.palette_length.entries(), image.palette_address);
    let key = format!("colour key {:#010x}: {}", texture.key.0, words(texture.key_mode));
    phrases([
        (!texture.enabled, "disabled".to_owned()),
        (image.format.is_linear(), format!("pitch {}", image.pitch)),
        (image.format.texel() == TexelFormat::I8, palette),
        (is_stored, "stored border".to_owned()),
        (has_border && !is_stored, format!("border {:#010x}", texture.border_colour.0)),
        (texture.convolves(), format!("{} kernel", words(texture.kernel))),
        (texture.log_anisotropy > 0, format!("anisotropy {}", 1 << texture.log_anisotropy)),
        (texture.lod_bias.0 != 0, format!("LOD bias {}", levels(texture.lod_bias))),
        (is_clamped, format!("LOD {} to {}", levels(texture.min_lod), levels(texture.max_lod))),
        (!wrapped.is_empty(), format!("cylinder wrap in {wrapped}")),
        (texture.alpha_kill, "alpha kill".to_owned()),
        (texture.key_mode != ColourKeyMode::Off, key),
    ])
}
