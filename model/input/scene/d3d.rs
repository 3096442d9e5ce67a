//! The values of Direct3D 8's states, with the names and numbers of `d3d8types.h`.

use super::Fault;
use super::syntax::{Node, Value};

/// A value as `SetRenderState` and `SetTextureStageState` take it.
pub(super) trait Dword: Copy {
    fn dword(self) -> u32;
}

/// Declares enums that a scene spells by a variant's name, in any case, or by its number.
macro_rules! enumerations {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident = $number:expr),+ $(,)? })+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u32)]
        pub(in crate::input::scene) enum $name {
            $($variant = $number),+
        }

        impl $name {
            pub const NAMED: &[(&str, Self)] = &[$((stringify!($variant), Self::$variant)),+];
        }

        impl Value for $name {
            fn read(node: &Node) -> Result<Self, Fault> {
                $crate::input::scene::d3d::read_enumeration(node, Self::NAMED)
            }
        }

        impl Dword for $name {
            fn dword(self) -> u32 {
                self as u32
            }
        }
    )+};
}
pub(super) use enumerations;

pub(super) fn read_enumeration<T: Dword>(node: &Node, named: &[(&str, T)]) -> Result<T, Fault> {
    if let Some(name) = node.as_str() {
        return node.choose(name, named);
    }
    let found = named.iter().find(|(_, value)| node.as_integer() == Some(value.dword().into()));
    found.map(|&(_, value)| value).ok_or_else(|| {
        node.expected(&format!("a name in quotes, such as \"{}\"", named[0].0.to_ascii_lowercase()))
    })
}

enumerations! {
    /// `D3DPRIMITIVETYPE`.
    PrimitiveType {
        PointList = 1, LineList = 2, LineStrip = 3, TriangleList = 4, TriangleStrip = 5, TriangleFan = 6,
    }
    /// The `D3DFORMAT`s of render targets.
    TargetFormat { A8R8G8B8 = 21, X8R8G8B8 = 22, R5G6B5 = 23 }
    /// The `D3DFORMAT`s of depth buffers.
    DepthFormat { D24S8 = 75, D16 = 80 }
    /// `D3DFILLMODE`.
    FillMode { Point = 1, Wireframe = 2, Solid = 3 }
    /// `D3DSHADEMODE`.
    ShadeMode { Flat = 1, Gouraud = 2 }
    /// `D3DCULL`: the winding that is dropped.
    Cull { None = 1, Cw = 2, Ccw = 3 }
    /// `D3DCMPFUNC`.
    Compare {
        Never = 1, Less = 2, Equal = 3, LessEqual = 4, Greater = 5, NotEqual = 6, GreaterEqual = 7, Always = 8,
    }
    /// `D3DSTENCILOP`.
    StencilOp { Keep = 1, Zero = 2, Replace = 3, IncrSat = 4, DecrSat = 5, Invert = 6, Incr = 7, Decr = 8 }
    /// `D3DBLEND`.
    Blend {
        Zero = 1, One = 2, SrcColor = 3, InvSrcColor = 4, SrcAlpha = 5, InvSrcAlpha = 6, DestAlpha = 7,
        InvDestAlpha = 8, DestColor = 9, InvDestColor = 10, SrcAlphaSat = 11, BothSrcAlpha = 12,
        BothInvSrcAlpha = 13,
    }
    /// `D3DBLENDOP`.
    BlendOp { Add = 1, Subtract = 2, RevSubtract = 3, Min = 4, Max = 5 }
    /// `D3DFOGMODE`.
    FogMode { None = 0, Exp = 1, Exp2 = 2, Linear = 3 }
    /// `D3DTEXTUREADDRESS`, less `MIRRORONCE`, which the chip lacks.
    Address { Wrap = 1, Mirror = 2, Clamp = 3, Border = 4 }
    /// `D3DTEXTUREFILTERTYPE`, within a level.
    Filter { Point = 1, Linear = 2, Anisotropic = 3 }
    /// `D3DTEXTUREFILTERTYPE`, between levels.
    MipFilter { None = 0, Point = 1, Linear = 2 }
    /// `D3DTEXTUREOP`.
    TextureOp {
        Disable = 1, SelectArg1 = 2, SelectArg2 = 3, Modulate = 4, Modulate2x = 5, Modulate4x = 6, Add = 7,
        AddSigned = 8, AddSigned2x = 9, Subtract = 10, AddSmooth = 11, BlendDiffuseAlpha = 12,
        BlendTextureAlpha = 13, BlendFactorAlpha = 14, BlendTextureAlphaPm = 15, BlendCurrentAlpha = 16,
        Premodulate = 17, ModulateAlphaAddColor = 18, ModulateColorAddAlpha = 19,
        ModulateInvAlphaAddColor = 20, ModulateInvColorAddAlpha = 21, BumpEnvMap = 22,
        BumpEnvMapLuminance = 23, DotProduct3 = 24, MultiplyAdd = 25, Lerp = 26,
    }
    /// `D3DTA_*`, without its modifiers.
    ArgumentSource { Diffuse = 0, Current = 1, Texture = 2, TFactor = 3, Specular = 4, Temp = 5 }
    /// The `D3DTA_*` that a stage may write.
    ResultArgument { Current = 1, Temp = 5 }
}

/// An argument of a fixed-function stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Argument {
    pub source: ArgumentSource,
    pub complement: bool,
    pub alpha_replicate: bool,
}

impl Argument {
    const COMPLEMENT: u32 = 0x10;
    const ALPHA_REPLICATE: u32 = 0x20;

    pub const fn of(source: ArgumentSource) -> Self {
        Self { source, complement: false, alpha_replicate: false }
    }
}

impl Value for Argument {
    fn read(node: &Node) -> Result<Self, Fault> {
        let sources = ArgumentSource::NAMED.iter().map(|&(name, source)| (name, source.dword()));
        let modifiers = [("complement", Self::COMPLEMENT), ("alphareplicate", Self::ALPHA_REPLICATE)];
        let word = node.flags(&sources.chain(modifiers).collect::<Vec<_>>())?;
        let number = word & !(Self::COMPLEMENT | Self::ALPHA_REPLICATE);
        let found = ArgumentSource::NAMED.iter().find(|(_, source)| source.dword() == number);
        let &(_, source) = found.ok_or_else(|| node.expected("a source, such as \"texture|complement\""))?;
        Ok(Self {
            source,
            complement: word & Self::COMPLEMENT != 0,
            alpha_replicate: word & Self::ALPHA_REPLICATE != 0,
        })
    }
}

impl Dword for Argument {
    fn dword(self) -> u32 {
        let complement = u32::from(self.complement) * Self::COMPLEMENT;
        self.source.dword() | complement | (u32::from(self.alpha_replicate) * Self::ALPHA_REPLICATE)
    }
}

/// `D3DTEXTURETRANSFORMFLAGS`. Pre-transformed vertices meet no matrix, so only the division counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct TransformFlags {
    count: u32,
    projected: bool,
}

impl TransformFlags {
    pub const DISABLE: Self = Self { count: 0, projected: false };
    const PROJECTED: u32 = 256;

    /// The index of the coordinate that divides the others.
    pub fn divisor(self) -> Option<usize> {
        self.projected.then_some(if self.count == 0 { 3 } else { self.count as usize - 1 })
    }
}

impl Value for TransformFlags {
    fn read(node: &Node) -> Result<Self, Fault> {
        let counts = [("disable", 0), ("count1", 1), ("count2", 2), ("count3", 3), ("count4", 4)];
        let word = node.flags(&[&counts[..], &[("projected", Self::PROJECTED)]].concat())?;
        match word & !Self::PROJECTED {
            count @ 0..=4 => Ok(Self { count, projected: word & Self::PROJECTED != 0 }),
            _ => Err(node.expected("one count, as in \"count3|projected\"")),
        }
    }
}

impl Dword for TransformFlags {
    fn dword(self) -> u32 {
        self.count | (u32::from(self.projected) * Self::PROJECTED)
    }
}

bitflags::bitflags! {
    /// `D3DCOLORWRITEENABLE_*`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(super) struct ColourWrites: u32 {
        const RED = 1;
        const GREEN = 2;
        const BLUE = 4;
        const ALPHA = 8;
    }
}

impl Value for ColourWrites {
    fn read(node: &Node) -> Result<Self, Fault> {
        let names: Vec<_> = Self::all().iter_names().map(|(name, flag)| (name, flag.bits())).collect();
        Self::from_bits(node.flags(&names)?)
            .ok_or_else(|| node.expected("channels, as in \"red|alpha\", or a number from 0 to 15"))
    }
}

impl Dword for ColourWrites {
    fn dword(self) -> u32 {
        self.bits()
    }
}

/// A `D3DCOLOR`, held as R, G, B and A.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Colour(pub [u8; 4]);

impl Colour {
    pub const WHITE: Self = Self([255; 4]);
    pub const ZERO: Self = Self([0; 4]);

    pub fn fractions(self) -> [f32; 4] {
        self.0.map(|byte| f32::from(byte) / 255.0)
    }
}

impl Value for Colour {
    fn read(node: &Node) -> Result<Self, Fault> {
        const FORMS: &str = "[r, g, b, a], each from 0 to 1, or a D3DCOLOR such as 0xFF8040C0";
        if node.as_integer().is_some() {
            let [a, r, g, b] = node.read::<u32>()?.to_be_bytes();
            return Ok(Self([r, g, b, a]));
        }
        let fractions = node.numbers(3, [1.0; 4], FORMS)?;
        if !fractions.iter().all(|fraction| (0.0..=1.0).contains(fraction)) {
            return Err(node.expected(FORMS));
        }
        Ok(Self(fractions.map(|fraction| (fraction * 255.0).round() as u8)))
    }
}

impl Dword for Colour {
    fn dword(self) -> u32 {
        let [r, g, b, a] = self.0;
        u32::from_be_bytes([a, r, g, b])
    }
}

impl Dword for bool {
    fn dword(self) -> u32 {
        self.into()
    }
}

impl Dword for u8 {
    fn dword(self) -> u32 {
        self.into()
    }
}

impl Dword for u32 {
    fn dword(self) -> u32 {
        self
    }
}

impl Dword for f32 {
    fn dword(self) -> u32 {
        self.to_bits()
    }
}
