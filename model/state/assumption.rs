//! The rules that no frame decides, and which of them a draw relies on.

use super::*;
use crate::fixed::Channels;

macro_rules! assumptions {
    ($($variant:ident $name:literal $rule:literal)*) => {
        /// A rule that the model assumes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Assumption { $(#[doc = $rule] $variant,)* }

        impl Assumption {
            /// A short, stable name.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What is assumed, as a clause.
            pub fn rule(self) -> &'static str {
                match self { $(Self::$variant => $rule,)* }
            }
        }
    };
}

assumptions! {
    CombinerRounding "combiner-rounding" "a combiner rounds once, after its sum, bias and scale"
    CombinerDot "combiner-dot" "a combiner's dot product sums exact products"
    CombinerExpand "combiner-expand" "the expand mapping is 2u - 255"
    CombinerSaturation "combiner-saturation" "a negative result saturates at -256"
    MuxNegative "mux-negative" "the mux takes AB when r0's alpha is negative"
    DependentDivisor "dependent-divisor" "a dependent read divides its bytes by 255"
    BrdfDivisor "brdf-divisor" "BRDF angles are divided by 65536"
    LuminanceRounding "luminance-rounding" "the luminance product rounds as single precision does"
    BumpIgnoresQ "bump-ignores-q" "a bump stage does not divide by q"
    CubeTie "cube-tie" "X beats Y, and Y beats Z, in a tie for a cube face"
    Nv25Modes "nv25-modes" "NV25's additions use the NV2A's arithmetic"
    LodFraction "lod-fraction" "the level of detail between powers of two follows the anisotropy unit's logarithm"
    NearestMip "nearest-mip" "a nearest-mip filter rounds the level of detail half up"
    LodClamp "lod-clamp" "the level of detail is clamped after its bias, as unsigned 4.8"
    ClampMode "clamp-mode" "a filter under address mode 5 blends in the border, as GL_CLAMP does"
    VolumeFilter "volume-filter" "a volume is filtered in s, t, then r, rounding each time"
    ShadowFilter "shadow-filter" "shadow compares are filtered after the comparison"
    ProbeFilter "probe-filter" "each anisotropic probe is filtered like a plain sample"
    Convolution "convolution" "both convolution kernels are the 3x3 Gaussian"
    AlphaKill "alpha-kill" "alpha kill tests the filtered texel, before the colour key"
    RareFormat "rare-format" "R5G5B5A1 and R4G4B4A4 are laid out as their names say"
    AliasedWideLine "aliased-wide-line" "an aliased line widens along its minor axis"
    PointMode "point-mode" "a polygon in point mode draws the vertices that start its visible edges"
    CentreSamples "centre-samples" "for a point, or without multisampling, all samples lie at the centre"
    TwoSided "two-sided" "a back face takes the back colours"
    PointSizeRounding "point-size-rounding" "a vertex's point size is cut to eighths"
    OffsetAnchor "offset-anchor" "polygon offset takes its slope from the first quad of a fitted traversal"
    FogMagnitude "fog-magnitude" "LINEAR_ABS takes the magnitude after interpolation"
    LogicOp "logic-op" "a logic op acts on the stored bits and replaces blending"
    SampleMask "sample-mask" "the sample mask's low bits gate a multisampled pixel's samples"
    AlphaToCoverage "alpha-to-coverage" "alpha to coverage keeps the nearest whole number of samples"
    SmoothingOrder "smoothing-order" "smoothing scales alpha before the alpha test"
    NarrowBlend "narrow-blend" "every blend equation on a 16-bit surface sees zero low bits, as ADD does"
}

/// The assumptions whose condition holds.
fn holding<const N: usize>(rules: [(bool, Assumption); N]) -> impl Iterator<Item = Assumption> {
    rules.into_iter().filter_map(|(holds, assumption)| holds.then_some(assumption))
}

impl State {
    /// The assumed rules that a draw with this state may rely on, each once.
    pub fn assumptions(&self, primitive: Primitive) -> Vec<Assumption> {
        let mut all: Vec<_> = self.raster_assumptions(primitive).chain(self.rop_assumptions()).collect();
        all.extend(self.shader.stages.iter().flat_map(|stage| stage_assumptions(stage.mode)));
        for stage in (0..STAGES).filter(|&stage| self.fetches(stage)) {
            all.extend(sampler_assumptions(&self.textures[stage]));
        }
        for general in self.combiners.active() {
            all.extend(
                [&general.colour, &general.alpha].into_iter().flat_map(|half| self.half_assumptions(half)),
            );
        }
        if self.combiners.last.a.register != Register::Zero
            && self.combiners.last.c.register != Register::Zero
        {
            all.push(Assumption::CombinerRounding);
        }
        all.sort();
        all.dedup();
        all
    }

    fn raster_assumptions(&self, primitive: Primitive) -> impl Iterator<Item = Assumption> {
        let raster = &self.raster;
        let are_lines = matches!(primitive, Primitive::Lines | Primitive::LineLoop | Primitive::LineStrip);
        let polygons = !are_lines && primitive != Primitive::Points;
        let in_mode = |mode| polygons && [raster.front_mode, raster.back_mode].contains(&mode);
        let lines = are_lines || in_mode(PolygonMode::Line);
        let points = primitive == Primitive::Points || in_mode(PolygonMode::Point);
        let smooth = !raster.multisample
            && if lines { raster.smooth_lines } else { polygons && raster.smooth_polygons };
        let offset = polygons && raster.offset.applies_to(raster.front_mode) && raster.offset.factor != 0.0;
        let wide = raster.line_width != Eighths::ONE_PIXEL;
        holding([
            (lines && wide && !raster.multisample && !smooth, Assumption::AliasedWideLine),
            (in_mode(PolygonMode::Point), Assumption::PointMode),
            (
                self.surface.anti_aliasing.samples() > 1 && (points || !raster.multisample),
                Assumption::CentreSamples,
            ),
            (polygons && raster.two_sided, Assumption::TwoSided),
            (points && raster.point_size_per_vertex, Assumption::PointSizeRounding),
            (offset, Assumption::OffsetAnchor),
            (smooth && self.alpha_test.enabled, Assumption::SmoothingOrder),
            (self.fog.enabled && self.fog.mode == FogMode::LinearAbs, Assumption::FogMagnitude),
        ])
    }

    fn rop_assumptions(&self) -> impl Iterator<Item = Assumption> {
        let multisampled = self.multisampled();
        let narrow = self.surface.colour_format.bytes() == 2;
        holding([
            (self.store.logic, Assumption::LogicOp),
            (multisampled && self.store.sample_mask != u16::MAX, Assumption::SampleMask),
            (
                multisampled && (self.store.alpha_to_coverage || self.store.alpha_to_one),
                Assumption::AlphaToCoverage,
            ),
            (
                narrow && self.blend.enabled && self.blend.equation != BlendEquation::Add,
                Assumption::NarrowBlend,
            ),
        ])
    }

    fn half_assumptions(&self, half: &Half) -> impl Iterator<Item = Assumption> + use<> {
        use Mapping::*;
        let sums = half.sum_destination != Register::Zero;
        let live =
            [half.ab, half.cd].into_iter().filter(|product| sums || product.destination != Register::Zero);
        let variable = |input: &Input| input.register != Register::Zero;
        let inexact = live.clone().filter(|product| product.inputs.iter().all(variable)).count();
        let uses = |wanted: &[Mapping]| {
            live.clone().flat_map(|product| product.inputs).any(|input| wanted.contains(&input.mapping))
        };
        let expands = live.clone().flat_map(|product| product.inputs).filter(variable);
        let signed_texels =
            (0..STAGES).any(|stage| self.fetches(stage) && self.textures[stage].signed != Channels::empty());
        let negative =
            signed_texels || half.bias || uses(&[Expand, ExpandNegate, HalfBias, HalfBiasNegate, Negate]);
        let rounds = (sums && !half.mux && inexact == 2) || (inexact > 0 && half.scale != Scale::One);
        holding([
            (rounds, Assumption::CombinerRounding),
            (live.clone().any(|product| product.dot), Assumption::CombinerDot),
            (
                { expands }.any(|input| matches!(input.mapping, Expand | ExpandNegate)),
                Assumption::CombinerExpand,
            ),
            (negative && live.clone().count() > 0, Assumption::CombinerSaturation),
            (sums && half.mux, Assumption::MuxNegative),
            (half.compare, Assumption::Nv25Modes),
        ])
    }
}

fn stage_assumptions(mode: StageMode) -> impl Iterator<Item = Assumption> {
    use StageMode::*;
    holding([
        (matches!(mode, DependentAr | DependentGb), Assumption::DependentDivisor),
        (mode == Brdf, Assumption::BrdfDivisor),
        (mode == BumpEnvMapLuminance, Assumption::LuminanceRounding),
        (matches!(mode, BumpEnvMap | BumpEnvMapLuminance), Assumption::BumpIgnoresQ),
        (mode.aims_at_cube(), Assumption::CubeTie),
        (mode.needs_nv25(), Assumption::Nv25Modes),
    ])
}

fn sampler_assumptions(texture: &Texture) -> impl Iterator<Item = Assumption> + use<> {
    use MinFilter::*;
    let texel = texture.image.format.texel();
    let mips = texture.image.levels > 1 && !matches!(texture.min_filter, Nearest | Linear | Convolution);
    let clamped =
        texture.min_lod.0 > 0 || texture.max_lod.0 < (i16::from(texture.image.levels) - 1) * Lod::ONE.0;
    let filtered = texture.mag_filter == MagFilter::Linear
        || matches!(texture.min_filter, Linear | LinearMipNearest | LinearMipLinear);
    holding([
        (mips, Assumption::LodFraction),
        (mips && matches!(texture.min_filter, NearestMipNearest | LinearMipNearest), Assumption::NearestMip),
        (mips && clamped, Assumption::LodClamp),
        (filtered && texture.image.dimensions == Dimensions::Three, Assumption::VolumeFilter),
        (filtered && texture.address_modes.contains(&AddressMode::Clamp), Assumption::ClampMode),
        (filtered && texel.is_depth(), Assumption::ShadowFilter),
        (filtered && texture.log_anisotropy > 0, Assumption::ProbeFilter),
        (texture.convolves(), Assumption::Convolution),
        (texture.alpha_kill, Assumption::AlphaKill),
        (matches!(texel, TexelFormat::R5G5B5A1 | TexelFormat::R4G4B4A4), Assumption::RareFormat),
    ])
}
