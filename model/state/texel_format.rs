//! Texture formats and their codes.

use super::layout::Coded;

/// What a texel holds. Fields are named from the top bit of the little-endian word down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum TexelFormat {
    Y8,
    Ay8,
    A8,
    A8Y8,
    A1R5G5B5,
    X1R5G5B5,
    A4R4G4B4,
    R5G6B5,
    /// Direct3D's L6V5U5.
    R6G5B5,
    R5G5B5A1,
    R4G4B4A4,
    /// Direct3D's V8U8.
    G8B8,
    R8B8,
    #[default]
    A8R8G8B8,
    /// Also Direct3D's X8L8V8U8.
    X8R8G8B8,
    /// Also Direct3D's Q8W8V8U8.
    A8B8G8R8,
    B8G8R8A8,
    R8G8B8A8,
    /// An index into a palette of A8R8G8B8.
    I8,
    Y16,
    /// Direct3D's V16U16 and OpenGL's HILO16.
    R16B16,
    Yuy2,
    Uyvy,
    Depth24,
    Depth24Float,
    Depth16,
    Depth16Float,
    Dxt1,
    Dxt3,
    Dxt5,
}

impl TexelFormat {
    /// Bits per texel.
    pub const fn bits(self) -> u32 {
        use TexelFormat::*;
        match self {
            Dxt1 => 4,
            Y8 | Ay8 | A8 | I8 | Dxt3 | Dxt5 => 8,
            A8Y8 | A1R5G5B5 | X1R5G5B5 | A4R4G4B4 | R5G6B5 | R6G5B5 | R5G5B5A1 | R4G4B4A4 | G8B8 | R8B8 => 16,
            Y16 | Yuy2 | Uyvy | Depth16 | Depth16Float => 16,
            A8R8G8B8 | X8R8G8B8 | A8B8G8R8 | B8G8R8A8 | R8G8B8A8 | R16B16 | Depth24 | Depth24Float => 32,
        }
    }

    /// Whether texels come in 4x4 blocks.
    pub const fn is_compressed(self) -> bool {
        matches!(self, Self::Dxt1 | Self::Dxt3 | Self::Dxt5)
    }

    /// Whether sampling compares the texel with a reference depth.
    pub const fn is_depth(self) -> bool {
        matches!(self, Self::Depth24 | Self::Depth24Float | Self::Depth16 | Self::Depth16Float)
    }

    /// Whether the filter sees two 16-bit fields, not four bytes.
    pub const fn is_wide(self) -> bool {
        matches!(self, Self::Y16 | Self::R16B16)
    }
}

/// A texel format and its order in memory, which share one code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TextureFormat {
    texel: TexelFormat,
    linear: bool,
}

/// Each format's code when swizzled (or in blocks), and when linear.
const CODES: [(TexelFormat, Option<u8>, Option<u8>); 30] = {
    use TexelFormat::*;
    [
        (Y8, Some(0x00), Some(0x13)),
        (Ay8, Some(0x01), Some(0x1b)),
        (A8, Some(0x19), Some(0x1f)),
        (A8Y8, Some(0x1a), Some(0x20)),
        (A1R5G5B5, Some(0x02), Some(0x10)),
        (X1R5G5B5, Some(0x03), Some(0x1c)),
        (A4R4G4B4, Some(0x04), Some(0x1d)),
        (R5G6B5, Some(0x05), Some(0x11)),
        (R6G5B5, Some(0x27), Some(0x37)),
        (R5G5B5A1, Some(0x38), Some(0x3d)),
        (R4G4B4A4, Some(0x39), Some(0x3e)),
        (G8B8, Some(0x28), Some(0x17)),
        (R8B8, Some(0x29), Some(0x16)),
        (A8R8G8B8, Some(0x06), Some(0x12)),
        (X8R8G8B8, Some(0x07), Some(0x1e)),
        (A8B8G8R8, Some(0x3a), Some(0x3f)),
        (B8G8R8A8, Some(0x3b), Some(0x40)),
        (R8G8B8A8, Some(0x3c), Some(0x41)),
        (I8, Some(0x0b), None),
        (Y16, Some(0x32), Some(0x35)),
        (R16B16, Some(0x33), Some(0x36)),
        (Yuy2, None, Some(0x24)),
        (Uyvy, None, Some(0x25)),
        (Depth24, Some(0x2a), Some(0x2e)),
        (Depth24Float, Some(0x2b), Some(0x2f)),
        (Depth16, Some(0x2c), Some(0x30)),
        (Depth16Float, Some(0x2d), Some(0x31)),
        (Dxt1, Some(0x0c), None),
        (Dxt3, Some(0x0e), None),
        (Dxt5, Some(0x0f), None),
    ]
};

impl TextureFormat {
    /// The format with power-of-two sizes and coordinates in 0..1, if the chip has it.
    pub fn swizzled(texel: TexelFormat) -> Option<Self> {
        Self { texel, linear: false }.checked()
    }

    /// The format with rows of any length and coordinates in texels, if the chip has it.
    pub fn linear(texel: TexelFormat) -> Option<Self> {
        Self { texel, linear: true }.checked()
    }

    pub const fn texel(self) -> TexelFormat {
        self.texel
    }

    pub const fn is_linear(self) -> bool {
        self.linear
    }

    fn checked(self) -> Option<Self> {
        self.lookup().map(|_| self)
    }

    fn lookup(self) -> Option<u8> {
        let &(_, swizzled, linear) = CODES.iter().find(|row| row.0 == self.texel)?;
        if self.linear { linear } else { swizzled }
    }
}

impl Coded for TextureFormat {
    fn from_code(code: u32) -> Option<Self> {
        let code = Some(u8::try_from(code).ok()?);
        let &(texel, _, linear) = CODES.iter().find(|row| row.1 == code || row.2 == code)?;
        Some(Self { texel, linear: linear == code })
    }

    fn code(self) -> u32 {
        self.lookup().expect("the constructors admit only formats that have a code").into()
    }
}
