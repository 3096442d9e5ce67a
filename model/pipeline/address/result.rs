//! From a filtered texel to the stage's combiner register: kills, colour key, colour space and sign.

use crate::fixed::{Argb, Channel, Channels, Lanes, Signal};
use crate::pipeline::batch::{Batch, each_lane};
use crate::pipeline::numbers::{Numbers, Silicon, Texel};
use crate::pipeline::probe::{Fate, Probe, Wire};
use crate::pipeline::raster::Fragments;
use crate::state::{ColourKeyMode, RegisterFormat, TexelFormat, Texture};

/// How a texel enters the combiners.
pub trait RegisterLoad: Numbers {
    fn register(self, texel: Self::Texel, channel: Channel, signed: bool) -> Self::Signal;

    /// The format of an interpreted shader's fixed-point registers, if it is not the profile's own.
    fn register_format(self) -> Option<RegisterFormat> {
        None
    }
}

impl RegisterLoad for Silicon {
    /// Measured (Texture_signed_component_tests): a signed byte is doubled, so 0x7f gives 254.
    #[inline(always)]
    fn register(self, texel: Argb, channel: Channel, signed: bool) -> Signal {
        let byte = texel.get(channel);
        Signal(if signed { 2 * i16::from(byte as i8) } else { byte.into() })
    }
}

/// Whether a texture can drop a pixel.
pub fn can_kill(texture: &Texture) -> bool {
    texture.alpha_kill || texture.key_mode == ColourKeyMode::Kill
}

/// Applies alpha kill and then the colour key, both to the filtered texel.
///
/// Measured (Color_key): the key ignores alpha only in the two formats that have an X. Assumed: alpha kill.
pub fn kill_and_key<D: Numbers>(
    batch: Batch<D, impl Probe>,
    texture: &Texture,
    texels: &mut Lanes<D::Texel>,
    fragments: &mut Fragments,
) {
    if texture.alpha_kill {
        fragments.test(batch, Fate::AlphaKill, |lane| texels[lane].bytes().get(Channel::A) != 0);
    }
    let padded = matches!(texture.image.format.texel(), TexelFormat::X1R5G5B5 | TexelFormat::X8R8G8B8);
    let (key, compared) = (texture.key, if padded { !Channels::A } else { Channels::all() }.spread(0xff));
    let matches = move |texel: D::Texel| (texel.bytes().0 ^ key.0) & compared.0 == 0;
    let kept = match texture.key_mode {
        ColourKeyMode::Off => return,
        ColourKeyMode::Kill => return fragments.test(batch, Fate::ColourKey, |lane| !matches(texels[lane])),
        ColourKeyMode::ZeroAlpha => (!Channels::A).spread(0xff),
        ColourKeyMode::ZeroAll => Argb(0),
    };
    each_lane!(batch, texels, |texels, lane, _| {
        let texel = texels[lane];
        texels[lane] = if matches(texel) { Argb(texel.bytes().0 & kept.0).into() } else { texel };
    });
}

/// Y, Cb and Cr in R, G and B. Measured (Texture_format), with the constants that the hakuX project fitted.
#[inline(always)]
fn rgb_from_ycbcr(texel: Argb) -> Argb {
    let [y, cb, cr, alpha] = texel.rgba();
    let (y, cb, cr) = (i32::from(y) - 16, i32::from(cb) - 128, i32::from(cr) - 128);
    let luma = (298 * y - 96) >> 8;
    let red = luma + 2 * ((409 * cr + 128) >> 9);
    let green = luma + 2 * ((254 - 50 * cb) >> 8) + 2 * ((248 - 104 * cr) >> 8) + 1;
    let blue = luma + ((516 * cb) >> 8);
    let byte = |value: i32| value.clamp(0, 255) as u8;
    Argb::from_rgba([byte(red), byte(green), byte(blue), alpha])
}

pub fn convert_colour_space<D: Numbers>(batch: Batch<D, impl Probe>, texels: &mut Lanes<D::Texel>) {
    each_lane!(batch, texels, |texels, lane, _| texels[lane] = rgb_from_ycbcr(texels[lane].bytes()).into());
}

/// Loads a stage's register.
pub fn load<D: RegisterLoad>(
    batch: Batch<D, impl Probe>,
    texels: &Lanes<D::Texel>,
    signed: Channels,
    register: &mut [Lanes<D::Signal>; 4],
) {
    if signed.is_empty() {
        load_all::<D, false>(batch, texels, signed, register);
    } else {
        load_all::<D, true>(batch, texels, signed, register);
    }
}

fn load_all<D: RegisterLoad, const ANY_SIGNED: bool>(
    batch: Batch<D, impl Probe>,
    texels: &Lanes<D::Texel>,
    signed: Channels,
    register: &mut [Lanes<D::Signal>; 4],
) {
    each_lane!(batch, register, |[r, g, b, a], lane, probe| {
        let load = |channel| {
            let value = batch.datapath.register(texels[lane], channel, ANY_SIGNED && signed.has(channel));
            probe.channel(channel).tap(Wire::Result, value)
        };
        (r[lane], g[lane], b[lane], a[lane]) =
            (load(Channel::R), load(Channel::G), load(Channel::B), load(Channel::A));
    });
}
