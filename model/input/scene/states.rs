//! Render states and texture stage states. One table gives each its key, type, number and default.

use super::Fault;
use super::d3d::{
    Address, Argument, ArgumentSource, Blend, BlendOp, Colour, ColourWrites, Compare, Cull, Dword, FillMode,
    Filter, FogMode, MipFilter, ResultArgument, ShadeMode, StencilOp, TextureOp, TransformFlags,
};
use super::syntax::Node;
use crate::state::SAMPLERS;

macro_rules! states {
    ($(#[$doc:meta])* $name:ident { $($(#[$key_doc:meta])* $($number:literal)? $key:ident: $type:ty = $default:expr),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(super) struct $name {
            $($(#[$key_doc])* pub $key: $type),+
        }

        impl $name {
            pub const DEFAULT: Self = Self { $($key: $default),+ };
            pub const KEYS: &[&str] = &[$(stringify!($key)),+];

            /// Sets the state that `node` names, and says whether there is one.
            fn set(&mut self, node: &Node) -> Result<bool, Fault> {
                match &*node.key {
                    $(stringify!($key) => self.$key = node.read()?,)+
                    _ => return Ok(false),
                }
                Ok(true)
            }

            /// Each state's number and value, as Direct3D's calls take them.
            pub fn dwords(&self) -> Vec<[u32; 2]> {
                vec![$($([$number, self.$key.dword()],)?)+]
            }
        }
    };
}

states! {
    /// `D3DRS_*`. The defaults are Direct3D's, but that nothing is culled.
    RenderStates {
        7 zenable: bool = false,
        8 fillmode: FillMode = FillMode::Solid,
        9 shademode: ShadeMode = ShadeMode::Gouraud,
        14 zwriteenable: bool = true,
        15 alphatestenable: bool = false,
        19 srcblend: Blend = Blend::One,
        20 destblend: Blend = Blend::Zero,
        22 cullmode: Cull = Cull::None,
        23 zfunc: Compare = Compare::LessEqual,
        24 alpharef: u8 = 0,
        25 alphafunc: Compare = Compare::Always,
        26 ditherenable: bool = false,
        27 alphablendenable: bool = false,
        28 fogenable: bool = false,
        29 specularenable: bool = false,
        34 fogcolor: Colour = Colour::ZERO,
        35 fogtablemode: FogMode = FogMode::None,
        36 fogstart: f32 = 0.0,
        37 fogend: f32 = 1.0,
        38 fogdensity: f32 = 1.0,
        52 stencilenable: bool = false,
        53 stencilfail: StencilOp = StencilOp::Keep,
        54 stencilzfail: StencilOp = StencilOp::Keep,
        55 stencilpass: StencilOp = StencilOp::Keep,
        56 stencilfunc: Compare = Compare::Always,
        57 stencilref: u32 = 0,
        58 stencilmask: u32 = u32::MAX,
        59 stencilwritemask: u32 = u32::MAX,
        60 texturefactor: Colour = Colour::WHITE,
        154 pointsize: f32 = 1.0,
        168 colorwriteenable: ColourWrites = ColourWrites::all(),
        171 blendop: BlendOp = BlendOp::Add,
        /// Whether table fog goes by w, not z. A program chooses that by its projection matrix.
        wfog: bool = false,
    }
}

states! {
    /// `D3DTSS_*`, with the defaults of any stage but the first.
    StageStates {
        1 colorop: TextureOp = TextureOp::Disable,
        2 colorarg1: Argument = Argument::of(ArgumentSource::Texture),
        3 colorarg2: Argument = Argument::of(ArgumentSource::Current),
        4 alphaop: TextureOp = TextureOp::Disable,
        5 alphaarg1: Argument = Argument::of(ArgumentSource::Texture),
        6 alphaarg2: Argument = Argument::of(ArgumentSource::Current),
        7 bumpenvmat00: f32 = 0.0,
        8 bumpenvmat01: f32 = 0.0,
        9 bumpenvmat10: f32 = 0.0,
        10 bumpenvmat11: f32 = 0.0,
        11 texcoordindex: u8 = 0,
        13 addressu: Address = Address::Wrap,
        14 addressv: Address = Address::Wrap,
        15 bordercolor: Colour = Colour::ZERO,
        16 magfilter: Filter = Filter::Point,
        17 minfilter: Filter = Filter::Point,
        18 mipfilter: MipFilter = MipFilter::None,
        19 mipmaplodbias: f32 = 0.0,
        20 maxmiplevel: u8 = 0,
        21 maxanisotropy: u8 = 1,
        22 bumpenvlscale: f32 = 0.0,
        23 bumpenvloffset: f32 = 0.0,
        24 texturetransformflags: TransformFlags = TransformFlags::DISABLE,
        25 addressw: Address = Address::Wrap,
        26 colorarg0: Argument = Argument::of(ArgumentSource::Current),
        27 alphaarg0: Argument = Argument::of(ArgumentSource::Current),
        28 resultarg: ResultArgument = ResultArgument::Current,
    }
}

impl RenderStates {
    /// States that programs set and that do nothing to pre-transformed vertices.
    const VERTEX_ONLY: &[&str] = &[
        "lighting",
        "clipping",
        "fogvertexmode",
        "rangefogenable",
        "ambient",
        "colorvertex",
        "localviewer",
        "normalizenormals",
        "diffusematerialsource",
        "specularmaterialsource",
        "ambientmaterialsource",
        "emissivematerialsource",
        "vertexblend",
        "indexedvertexblendenable",
        "tweenfactor",
        "softwarevertexprocessing",
    ];
    /// States that would change the picture, and that a scene can only leave off.
    const ONLY_OFF: &[&str] = &[
        "zbias",
        "wrap0",
        "wrap1",
        "wrap2",
        "wrap3",
        "wrap4",
        "wrap5",
        "wrap6",
        "wrap7",
        "linepattern",
        "edgeantialias",
        "pointspriteenable",
        "pointscaleenable",
        "clipplaneenable",
    ];

    /// Applies a `[render]` table.
    pub fn apply(&mut self, table: &Node) -> Result<(), Fault> {
        for entry in table.entries()? {
            if Self::ONLY_OFF.contains(&&*entry.key) {
                if !matches!(entry.read::<bool>(), Ok(false)) {
                    return Err(entry.fault(format!("scenes do not model `{}`: set it to 0", entry.key)));
                }
            } else if !self.set(&entry)? && !Self::VERTEX_ONLY.contains(&&*entry.key) {
                return Err(entry.unknown_key("[render]", Self::KEYS));
            }
        }
        Ok(())
    }

    pub fn needs_depth_buffer(&self) -> bool {
        self.zenable || self.stencilenable
    }
}

impl StageStates {
    /// Keys that set several states at once.
    pub const SHORTHANDS: &[&str] = &["filter", "address", "bumpenvmat"];

    /// Direct3D's defaults for a stage.
    pub fn of_stage(stage: usize) -> Self {
        let states = Self { texcoordindex: stage.min(SAMPLERS - 1) as u8, ..Self::DEFAULT };
        match stage {
            0 => Self { colorop: TextureOp::Modulate, alphaop: TextureOp::SelectArg1, ..states },
            _ => states,
        }
    }

    /// Applies the entries of a `[stage.N]` table. A single state overrides a shorthand, in any order.
    pub fn apply(&mut self, entries: &[Node]) -> Result<(), Fault> {
        let (shorthands, singles): (Vec<_>, Vec<_>) =
            entries.iter().partition(|entry| Self::SHORTHANDS.contains(&&*entry.key));
        for entry in shorthands {
            self.set_several(entry)?;
        }
        for entry in singles {
            if !self.set(entry)? {
                let known = [&["texture"], Self::SHORTHANDS, Self::KEYS].concat();
                return Err(entry.unknown_key("a stage", &known));
            }
            match &*entry.key {
                "texcoordindex" => _ = entry.whole_number(0..=SAMPLERS as u32 - 1)?,
                "alphaop" if self.alphaop.is_colour_only() => {
                    return Err(entry.fault("Direct3D allows this operation in `colorop` only"));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn set_several(&mut self, entry: &Node) -> Result<(), Fault> {
        match &*entry.key {
            "filter" => [self.minfilter, self.magfilter] = [entry.read()?; 2],
            "address" => [self.addressu, self.addressv, self.addressw] = [entry.read()?; 3],
            _ => self.set_bump_matrix(entry.numbers(4, [0.0; 4], "four numbers: 00, 01, 10, 11")?),
        }
        Ok(())
    }

    /// The address modes of u, v and w.
    pub fn address(&self) -> [Address; 3] {
        [self.addressu, self.addressv, self.addressw]
    }

    /// The bump matrix in the order 00, 01, 10, 11.
    pub fn bump_matrix(&self) -> [f32; 4] {
        [self.bumpenvmat00, self.bumpenvmat01, self.bumpenvmat10, self.bumpenvmat11]
    }

    pub fn set_bump_matrix(&mut self, matrix: [f32; 4]) {
        [self.bumpenvmat00, self.bumpenvmat01, self.bumpenvmat10, self.bumpenvmat11] = matrix;
    }
}

impl TextureOp {
    fn is_colour_only(self) -> bool {
        (Self::ModulateAlphaAddColor.dword()..=Self::BumpEnvMapLuminance.dword()).contains(&self.dword())
    }
}
