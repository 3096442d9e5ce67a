//! Four bytes of colour.

use bitflags::bitflags;

/// One of a colour's four channels. As an index, the order is R, G, B, A.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Channel {
    /// Red.
    R,
    /// Green.
    G,
    /// Blue.
    B,
    /// Alpha.
    A,
}

impl Channel {
    /// All four, in index order.
    pub const ALL: [Self; 4] = [Self::R, Self::G, Self::B, Self::A];
    /// The three that a combiner's colour half computes.
    pub const RGB: [Self; 3] = [Self::R, Self::G, Self::B];

    /// The position of the channel's byte in an [`Argb`].
    const fn shift(self) -> u32 {
        match self {
            Self::A => 24,
            Self::R => 16,
            Self::G => 8,
            Self::B => 0,
        }
    }
}

impl<T> std::ops::Index<Channel> for [T; 4] {
    type Output = T;

    #[inline(always)]
    fn index(&self, channel: Channel) -> &T {
        &self[channel as usize]
    }
}

impl<T> std::ops::IndexMut<Channel> for [T; 4] {
    #[inline(always)]
    fn index_mut(&mut self, channel: Channel) -> &mut T {
        &mut self[channel as usize]
    }
}

bitflags! {
    /// A set of channels.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Channels: u8 {
        /// Red.
        const R = 1;
        /// Green.
        const G = 2;
        /// Blue.
        const B = 4;
        /// Alpha.
        const A = 8;
    }
}

impl Channels {
    /// Whether `channel` is in the set.
    #[inline(always)]
    pub fn has(self, channel: Channel) -> bool {
        self.contains(channel.into())
    }

    /// `byte` in each channel of the set, and zero in the others.
    pub fn spread(self, byte: u8) -> Argb {
        Argb::from_rgba(Channel::ALL.map(|channel| if self.has(channel) { byte } else { 0 }))
    }
}

impl From<Channel> for Channels {
    #[inline(always)]
    fn from(channel: Channel) -> Self {
        Self::from_bits_retain(1 << channel as u8)
    }
}

/// Four bytes in the chip's usual packing: A in bits 31:24, then R, G and B.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Argb(pub u32);

impl Argb {
    /// (0, 0, 0, 255).
    pub const OPAQUE_BLACK: Self = Self(0xff00_0000);

    /// Packs R, G, B and A.
    #[inline(always)]
    pub const fn from_rgba([r, g, b, a]: [u8; 4]) -> Self {
        Self((a as u32) << 24 | (r as u32) << 16 | (g as u32) << 8 | b as u32)
    }

    /// R, G, B and A.
    #[inline(always)]
    pub const fn rgba(self) -> [u8; 4] {
        [self.get(Channel::R), self.get(Channel::G), self.get(Channel::B), self.get(Channel::A)]
    }

    /// One channel's byte.
    #[inline(always)]
    pub const fn get(self, channel: Channel) -> u8 {
        (self.0 >> channel.shift()) as u8
    }

    /// The 16-bit field that A and R make up.
    #[inline(always)]
    pub const fn hi(self) -> u16 {
        (self.0 >> 16) as u16
    }

    /// The 16-bit field that G and B make up.
    #[inline(always)]
    pub const fn lo(self) -> u16 {
        self.0 as u16
    }

    /// Packs two 16-bit fields.
    #[inline(always)]
    pub const fn from_hilo(hi: u16, lo: u16) -> Self {
        Self((hi as u32) << 16 | lo as u32)
    }
}
