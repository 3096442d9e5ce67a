//! Direct3D's sampling states as the chip's.

use super::super::d3d::{Address, Filter, MipFilter};
use super::super::states::StageStates;
use super::placement::Placement;
use super::upload::Resident;
use crate::fixed::Argb;
use crate::state::{AddressMode, Dimensions, Lod, MagFilter, MinFilter, Texture};

const MAX_ANISOTROPY: u8 = 8;

pub(super) fn state(
    states: &StageStates,
    Resident { image, signed }: Resident,
    placement: Placement,
) -> Texture {
    // A window holds its own repeats, and a cube map's faces meet at their edges.
    let can_repeat = !matches!(placement, Placement::Window { .. }) && !image.cube;
    let address_modes = states.address().map(|address| match address {
        Address::Wrap if can_repeat => AddressMode::Repeat,
        Address::Mirror if can_repeat => AddressMode::Mirror,
        Address::Border if !image.cube => AddressMode::Border,
        _ => AddressMode::ClampToEdge,
    });

    let top_level = states.maxmiplevel.min(image.levels - 1);
    let min_lod = Lod(i16::from(top_level) * Lod::ONE.0);
    let (mip_filter, max_lod) = match states.mipfilter {
        _ if image.levels == 1 => (MipFilter::None, Lod::MAX),
        // Without a mip filter the chip reads level 0, where Direct3D reads the top one that is allowed.
        MipFilter::None if top_level > 0 => (MipFilter::Point, min_lod),
        filter => (filter, Lod::MAX),
    };
    let is_anisotropic = states.minfilter == Filter::Anisotropic && image.dimensions != Dimensions::Three;
    let bias = (states.mipmaplodbias * f32::from(Lod::ONE.0)).round() as i16;
    Texture {
        enabled: true,
        image,
        signed,
        address_modes,
        border_colour: Argb::from_rgba(states.bordercolor.0),
        min_filter: min_filter(states.minfilter, mip_filter),
        mag_filter: if states.magfilter == Filter::Point { MagFilter::Nearest } else { MagFilter::Linear },
        log_anisotropy: if is_anisotropic {
            states.maxanisotropy.clamp(1, MAX_ANISOTROPY).ilog2() as u8
        } else {
            0
        },
        lod_bias: Lod(bias.clamp(-Lod::MAX.0, Lod::MAX.0)),
        min_lod,
        max_lod,
        ..Texture::default()
    }
}

fn min_filter(within: Filter, between: MipFilter) -> MinFilter {
    match (within, between) {
        (Filter::Point, MipFilter::None) => MinFilter::Nearest,
        (Filter::Point, MipFilter::Point) => MinFilter::NearestMipNearest,
        (Filter::Point, MipFilter::Linear) => MinFilter::NearestMipLinear,
        (_, MipFilter::None) => MinFilter::Linear,
        (_, MipFilter::Point) => MinFilter::LinearMipNearest,
        (_, MipFilter::Linear) => MinFilter::LinearMipLinear,
    }
}
