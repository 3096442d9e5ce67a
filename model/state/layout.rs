//! The one place where bits meet types.
//!
//! Each piece of state lists its fields once, in a [`Layout`].
//! The same list decodes method words and encodes them.

use super::method::Method;
use crate::fixed::{Argb, Channel, Channels};

/// A word for every method.
pub type Words = [u32; Method::COUNT];

/// A value that a field of a method word can hold.
pub trait Coded: Copy {
    /// The value for a code, or `None` if the code is illegal.
    fn from_code(code: u32) -> Option<Self>;
    /// The value's code.
    fn code(self) -> u32;
}

macro_rules! coded_as {
    ($($type:ty: $from:expr, $into:expr;)*) => { $(
        impl Coded for $type {
            fn from_code(code: u32) -> Option<Self> {
                Some($from(code))
            }
            fn code(self) -> u32 {
                $into(self)
            }
        }
    )* };
}

coded_as! {
    bool: |code| code != 0, u32::from;
    u8: |code| code as u8, u32::from;
    u16: |code| code as u16, u32::from;
    u32: u32::from, u32::from;
    f32: f32::from_bits, f32::to_bits;
    Argb: Argb, |colour: Argb| colour.0;
}

/// Declares an enum together with its codes. An illegal code decodes to the variant marked `#[default]`.
macro_rules! coded {
    ($(#[$meta:meta])* pub enum $name:ident { $($(#[$variant_meta:meta])* $variant:ident = $code:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub enum $name { $($(#[$variant_meta])* $variant,)* }

        impl $crate::state::Coded for $name {
            fn from_code(code: u32) -> Option<Self> {
                match code { $($code => Some(Self::$variant),)* _ => None }
            }
            fn code(self) -> u32 {
                match self { $(Self::$variant => $code,)* }
            }
        }
    };
}
pub(super) use coded;

/// State that knows where its fields lie in the method words.
pub trait Layout: Clone + Default {
    /// Visits every field, reading it from the bus or writing it there.
    fn layout(&mut self, bus: &mut Bus<'_>);
}

/// A field that holds a code the chip does not accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct IllegalField {
    /// The method.
    pub method: Method,
    /// The field's highest and lowest bits.
    pub bits: (u32, u32),
    /// What it holds.
    pub code: u32,
}

/// Carries fields between method words and typed state, one way or the other.
pub enum Bus<'a> {
    /// From words to state, noting illegal codes.
    Decode(&'a Words, &'a mut Vec<IllegalField>),
    /// From state to words.
    Encode(&'a mut Words),
}

impl<'a> Bus<'a> {
    /// A method whose word is divided into fields.
    pub fn word(&mut self, method: Method) -> Word<'_, 'a> {
        Word { bus: self, method }
    }

    /// A method whose word is one value.
    pub fn whole(&mut self, method: Method, value: &mut impl Coded) {
        self.word(method).bits(31, 0, value);
    }

    /// Lays out state that may be unused, and may then hold anything. `visit` says whether it is in use.
    pub fn optional(&mut self, visit: impl FnOnce(&mut Self) -> bool) {
        let noted = match self {
            Self::Decode(_, illegal) => illegal.len(),
            Self::Encode(_) => 0,
        };
        if !visit(self)
            && let Self::Decode(_, illegal) = self
        {
            illegal.truncate(noted);
        }
    }
}

/// One method's word on a [`Bus`].
pub struct Word<'b, 'a> {
    bus: &'b mut Bus<'a>,
    method: Method,
}

impl Word<'_, '_> {
    /// The field in bits `high` down to `low`.
    pub fn bits<T: Coded>(&mut self, high: u32, low: u32, value: &mut T) -> &mut Self {
        let mask = u32::MAX >> (31 - (high - low));
        match self.bus {
            Bus::Decode(words, illegal) => {
                let word = words[self.method.index()];
                let code = word >> low & mask;
                match T::from_code(code) {
                    Some(decoded) => *value = decoded,
                    // State starts as zero, and a word that nobody wrote is nobody's mistake.
                    None if word == 0 => {}
                    None => illegal.push(IllegalField { method: self.method, bits: (high, low), code }),
                }
            }
            Bus::Encode(words) => {
                let word = &mut words[self.method.index()];
                *word = *word & !(mask << low) | (value.code() & mask) << low;
            }
        }
        self
    }

    /// The field in one bit.
    pub fn bit(&mut self, bit: u32, value: &mut impl Coded) -> &mut Self {
        self.bits(bit, bit, value)
    }

    /// A flag for each channel, in the bits given for R, G, B and A.
    pub fn channels(&mut self, bits: [u32; 4], set: &mut Channels) -> &mut Self {
        for channel in Channel::ALL {
            let mut flag = set.has(channel);
            self.bit(bits[channel], &mut flag);
            set.set(channel.into(), flag);
        }
        self
    }
}
