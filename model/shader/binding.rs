//! What a device binds to a shader when it draws.

use super::ir::API_CONSTANTS;
use crate::state::{BumpEnv, Dimensions, SAMPLERS, TextureImage};

/// The kind of a texture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    #[default]
    Flat,
    Volume,
    Cube,
}

impl Shape {
    pub(super) fn of(image: &TextureImage) -> Self {
        match image.dimensions {
            _ if image.cube => Self::Cube,
            Dimensions::Three => Self::Volume,
            Dimensions::One | Dimensions::Two => Self::Flat,
        }
    }
}

/// What a texture's channels hold, in Direct3D's order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Data {
    #[default]
    Unsigned,
    /// Two signed channels: V8U8.
    Uv,
    /// The same in 16 bits: V16U16.
    WideUv,
    /// Two signed channels and an unsigned luminance: L6V5U5 and X8L8V8U8.
    UvL,
    /// Four signed channels: Q8W8V8U8.
    Uvwq,
}

impl Data {
    /// Whether a channel, red being 0, is two's complement.
    pub(super) fn is_signed(self, channel: usize) -> bool {
        self == Self::Uvwq || (self != Self::Unsigned && channel < 2)
    }
}

/// Where the channels of signed data must arrive in the chip. Unsigned data is uploaded as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Routing {
    /// Direct3D's r, g, b and a in R, G, B and A, the signed ones flagged. A missing channel is an unsigned 255.
    #[default]
    Colour,
    /// The same with R, G and B all signed, because one mapping decodes a dot product's three bytes. 1.0 is 127.
    Vector,
    /// du in B and dv in G, both flagged, and an unsigned luminance in R, 255 if the format has none.
    Bump,
    /// du in B and dv in G, both flagged. Nothing reads the rest.
    BumpOffsets,
    /// Wherever the Xbox's own format for the data puts them.
    Native,
}

/// One stage's texture, as far as a shader depends on it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Binding {
    pub shape: Shape,
    pub data: Data,
    /// `D3DTTFF_PROJECTED`, with the divisor in q.
    pub projected: bool,
    /// What `texbem`, `texbeml` or `bem` uses when it writes this stage.
    pub bump: BumpEnv,
}

/// All the state that a shader's translation depends on.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Bindings {
    /// What `SetPixelShaderConstant` has set.
    pub constants: [Option<[f32; 4]>; API_CONSTANTS],
    pub stages: [Binding; SAMPLERS],
    pub fog: bool,
    /// `D3DRS_SPECULARENABLE`, which only the Xbox obeys under a shader.
    pub specular: bool,
    /// The depth buffer's greatest value.
    pub depth_range: f32,
}
