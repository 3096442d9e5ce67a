//! The program of the four texture address units, which NVIDIA calls the texture shader.

use super::STAGES;
use super::layout::{Bus, Coded, Layout, coded};
use super::method::*;
use super::rop::Compare;

coded! {
    /// What a texture stage does. The last five are NV25's additions; their codes are this project's own.
    pub enum StageMode {
        #[default]
        None = 0x00,
        /// `tex`
        Project2d = 0x01,
        /// `tex`
        Project3d = 0x02,
        /// `tex`
        CubeMap = 0x03,
        /// `texcoord`
        PassThrough = 0x04,
        /// `texkill`
        ClipPlane = 0x05,
        /// `texbem`
        BumpEnvMap = 0x06,
        /// `texbeml`
        BumpEnvMapLuminance = 0x07,
        /// `texbrdf`
        Brdf = 0x08,
        /// `texm3x2tex`
        DotSt = 0x09,
        /// `texm3x2depth`
        DotZw = 0x0a,
        /// `texm3x3diff`
        DotReflectDiffuse = 0x0b,
        /// `texm3x3vspec`
        DotReflectSpecular = 0x0c,
        /// `texm3x3tex` into a volume
        DotStr3d = 0x0d,
        /// `texm3x3tex` into a cube map
        DotStrCube = 0x0e,
        /// `texreg2ar`
        DependentAr = 0x0f,
        /// `texreg2gb`
        DependentGb = 0x10,
        /// `texm3x2pad` and `texm3x3pad`
        DotProduct = 0x11,
        /// `texm3x3spec`
        DotReflectSpecularConst = 0x12,
        /// `texreg2rgb`
        DependentRgb = 0x13,
        /// `texreg2rgb` into a cube map
        DependentRgbCube = 0x14,
        /// `texdp3tex`
        DotS = 0x15,
        /// `texdp3`: the product, clamped to 0..1, in all four channels
        DotPassThrough = 0x16,
        /// `texm3x3`: the three products, clamped to 0..1, and an alpha of 1
        DotStrPassThrough = 0x17,
    }
}

impl StageMode {
    /// Whether the stage samples its texture.
    pub fn fetches(self) -> bool {
        use StageMode::*;
        !matches!(
            self,
            None | PassThrough | ClipPlane | DotZw | DotProduct | DotPassThrough | DotStrPassThrough
        )
    }

    /// Whether the stage takes the dot product of its coordinates with its source.
    pub fn takes_dot(self) -> bool {
        use StageMode::*;
        matches!(
            self,
            DotProduct | DotS | DotSt | DotZw | DotStr3d | DotStrCube | DotPassThrough | DotStrPassThrough
        ) || matches!(self, DotReflectDiffuse | DotReflectSpecular | DotReflectSpecularConst)
    }

    /// Whether the stage looks along a direction.
    pub fn aims_at_cube(self) -> bool {
        use StageMode::*;
        matches!(self, CubeMap | DependentRgbCube | DotStrCube)
            || matches!(self, DotReflectDiffuse | DotReflectSpecular | DotReflectSpecularConst)
    }

    /// Whether the stage reads its [`Stage::source`].
    pub fn reads_source(self) -> bool {
        use StageMode::*;
        self.takes_dot()
            || matches!(self, BumpEnvMap | BumpEnvMapLuminance)
            || matches!(self, DependentAr | DependentGb | DependentRgb | DependentRgbCube)
    }

    /// Whether NV20 and NV2A lack the mode.
    pub fn needs_nv25(self) -> bool {
        self.code() > Self::DotReflectSpecularConst.code()
    }
}

coded! {
    /// How a dot-product stage reads its source texel as a vector.
    pub enum DotMapping {
        /// x / 255
        #[default]
        ZeroToOne = 0,
        /// (x - 128) / 127, which is `_bx2`
        MinusOneToOneD3d = 1,
        /// (s8(x) + 0.5) / 127.5
        MinusOneToOneGl = 2,
        /// s8(x) / 127
        MinusOneToOne = 3,
        /// (HI / 65535, LO / 65535, 1)
        HiLo = 4,
        HemisphereD3d = 5,
        HemisphereGl = 6,
        /// Signed HI and LO over 32767, and the z that makes a unit vector.
        Hemisphere = 7,
    }
}

/// The constants of `texbem` and `texbeml`. They belong to the stage that is sampled.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BumpEnv {
    /// du's share of s.
    pub m00: f32,
    /// du's share of t.
    pub m01: f32,
    /// dv's share of s.
    pub m10: f32,
    /// dv's share of t.
    pub m11: f32,
    pub luminance_scale: f32,
    pub luminance_offset: f32,
}

/// One texture address unit's instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stage {
    pub mode: StageMode,
    /// The earlier stage whose texel a dependent mode reads. Stage 1 always reads stage 0.
    pub source: u8,
    pub dot_mapping: DotMapping,
    /// For each of s, t, r and q: whether `ClipPlane` kills at zero and above, not below zero.
    pub kills_if_positive: [bool; 4],
    pub bump: BumpEnv,
}

coded! {
    /// A conversion that every fetched texel takes on its way to the combiners.
    pub enum ColourSpace {
        #[default]
        Rgb = 0,
        YCbCr = 1,
        SignedYCbCr = 2,
    }
}

/// The shadow compare, whose codes are the low bits of the usual ones. The texel is on the left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ShadowCompare(pub Compare);

impl Coded for ShadowCompare {
    fn from_code(code: u32) -> Option<Self> {
        Compare::from_code(Compare::Never.code() | code).map(Self)
    }

    fn code(self) -> u32 {
        self.0.code()
    }
}

/// All four stages, and what they share.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TextureShader {
    pub stages: [Stage; STAGES],
    /// The eye vector of `DotReflectSpecularConst`.
    pub eye: [f32; 3],
    pub shadow: ShadowCompare,
    pub colour_space: ColourSpace,
}

impl Layout for TextureShader {
    fn layout(&mut self, bus: &mut Bus<'_>) {
        for (index, stage) in self.stages.iter_mut().enumerate() {
            let n = index as u32;
            bus.word(SHADER_STAGE_PROGRAM).bits(5 * n + 4, 5 * n, &mut stage.mode);
            for (bit, sense) in (4 * n..).zip(&mut stage.kills_if_positive) {
                bus.word(SHADER_CLIP_PLANE_MODE).bit(bit, sense);
            }
            if index == 0 {
                continue; // With no stage before it, stage 0 has no storage for the rest.
            }
            bus.word(DOT_RGBMAPPING).bits(4 * n - 2, 4 * n - 4, &mut stage.dot_mapping);
            // Measured (Pixel_shader/BumpEnvMap): of the 24 orders only this one fits, with M11 before M10.
            let bump = &mut stage.bump;
            for (word, entry) in
                [&mut bump.m00, &mut bump.m01, &mut bump.m11, &mut bump.m10].into_iter().enumerate()
            {
                bus.whole(TEXTURE_SET_BUMP_ENV_MAT.of_stage(index).nth(word), entry);
            }
            bus.whole(TEXTURE_SET_BUMP_ENV_SCALE.of_stage(index), &mut bump.luminance_scale);
            bus.whole(TEXTURE_SET_BUMP_ENV_OFFSET.of_stage(index), &mut bump.luminance_offset);
        }
        let [_, _, third, fourth] = &mut self.stages;
        bus.word(SHADER_OTHER_STAGE_INPUT).bit(16, &mut third.source).bits(21, 20, &mut fourth.source);
        for (axis, component) in self.eye.iter_mut().enumerate() {
            bus.whole(EYE_VECTOR.nth(axis), component);
        }
        bus.word(SHADOW_COMPARE_FUNC).bits(2, 0, &mut self.shadow);
        bus.word(CONTROL0).bits(29, 28, &mut self.colour_space);
    }
}
