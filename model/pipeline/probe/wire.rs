//! Names for the values that the probe sees.

use std::fmt;

use crate::fixed::Channel;

/// A hardware unit. The order is a pixel's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Unit {
    Raster,
    Interpolator,
    /// A texture stage's address unit, with its coordinates and what follows the fetch.
    Address(u8),
    Sampler(u8),
    /// An interpreted shader's instruction, by source line.
    Instruction(u32),
    Fog,
    Combiner(u8),
    FinalCombiner,
    AlphaTest,
    /// The depth range, stencil and depth tests.
    Zeta,
    Blender,
    Store,
}

/// Which part of a wire a value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Part {
    Whole,
    Channel(Channel),
    /// s, t, r or q.
    Axis(u8),
    /// A vertex, or a corner of a filter's footprint.
    Index(u8),
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Whole => Ok(()),
            Self::Channel(channel) => f.write_str(["r", "g", "b", "a"][channel]),
            Self::Axis(axis) => f.write_str(["s", "t", "r", "q"][usize::from(axis)]),
            Self::Index(index) => write!(f, "{index}"),
        }
    }
}

macro_rules! wires {
    ($($variant:ident $name:literal $meaning:literal)*) => {
        /// A value within a unit.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Wire { $(#[doc = $meaning] $variant,)* }

        impl Wire {
            /// Every wire.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name in traces and in the inspector.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What it carries.
            pub const fn meaning(self) -> &'static str {
                match self { $(Self::$variant => $meaning,)* }
            }
        }
    };
}

wires! {
    Coverage "coverage" "how many of a smoothed pixel's eight samples are covered"
    Edge "edge" "the edge function opposite each vertex, in square sixteenths of a pixel"
    WeightSum "weight_sum" "the sum of the perspective-scaled edge functions"
    Weight "weight" "each vertex's barycentric weight"
    ColourWeight "colour_weight" "each vertex's weight, as the colour interpolators see it"
    Diffuse "diffuse" "v0"
    Specular "specular" "v1"
    Depth "depth" "z or w in buffer units, after polygon offset"
    Coordinate "coordinate" "the stage's interpolated coordinates"
    Du "du" "the source texel's blue, as a signed fraction"
    Dv "dv" "the source texel's green, as a signed fraction"
    DuProduct "du_product" "du times M00 and M01"
    DvProduct "dv_product" "dv times M10 and M11"
    DotOperand "dot_operand" "the source texel as a vector"
    Dot "dot" "the stage's dot product"
    Direction "direction" "the vector that picks a cube face"
    Face "face" "the cube face: +X, -X, +Y, -Y, +Z, -Z"
    Position "position" "where the stage looks"
    Lod "lod" "the level of detail, biased and clamped"
    ProbeSpacing "probe_spacing" "the distance between anisotropic probes, as a share of the footprint"
    ShadowReference "shadow_reference" "the depth code that texels are compared with"
    Level "level" "the mip level of the texels that follow"
    TexelIndex "texel_index" "the first texel of the footprint, along each axis"
    FilterWeight "filter_weight" "the second texel's share, along each axis"
    TexelAddress "texel_address" "where each texel lies in memory"
    Texel "texel" "each texel's bytes"
    MipWeight "mip_weight" "the smaller mip level's share"
    Filtered "filtered" "the filter's result"
    Luminance "luminance" "the source texel's red, as a fraction"
    LuminanceFactor "luminance_factor" "luminance times the scale, plus the offset"
    Result "result" "what the unit hands on"
    FogValue "fog_value" "the interpolated distance, or exponent"
    A "a" "input A, after its mapping"
    B "b" "input B, after its mapping"
    C "c" "input C, after its mapping"
    D "d" "input D, after its mapping"
    E "e" "input E, after its mapping"
    F "f" "input F, after its mapping"
    G "g" "input G, after its mapping"
    AbProduct "ab_product" "A times B, exactly"
    CdProduct "cd_product" "C times D, exactly"
    Ab "ab" "the AB output"
    Cd "cd" "the CD output"
    Sum "sum" "the sum or mux output; in the final combiner, v1 + r0"
    Ef "ef" "E times F"
    Sample "sample" "which of an anti-aliased pixel's samples the values that follow belong to"
    Alpha "alpha" "the alpha that is tested"
    DepthCode "depth_code" "the depth as it would be stored"
    Source "source" "the fragment's colour"
    Destination "destination" "the stored colour"
    SourceFactor "source_factor" "what the source is multiplied by"
    DestinationFactor "destination_factor" "what the destination is multiplied by"
    Before "before" "the stored word, before this fragment"
    After "after" "the stored word, after this fragment"
}
