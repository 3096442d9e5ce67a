//! A value on a wire: its bits, and the number that they mean.

use crate::fixed::{Argb, Fix, Float, Signal};

/// How to read a [`Value`]'s bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// A count, an index or a code.
    Integer,
    /// An address or a stored word, best read in hexadecimal.
    Word,
    /// Fixed point. For bytes and combiner values, `one` is 255.
    Scaled { signed: bool, one: u32 },
    /// Four bytes: A, R, G, B.
    Colour,
    /// The chip's float, as an IEEE single.
    Single,
    /// An exact product or an ideal unit's result, as an IEEE double.
    Double,
}

/// One value that the probe saw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Value {
    /// The bits on the wire. Those above `width` are zero.
    pub bits: u64,
    pub width: u8,
    pub encoding: Encoding,
    /// What they mean. For a colour or a word, it is the bits again.
    pub number: f64,
}

impl Value {
    fn whole(raw: i64, width: u32, encoding: Encoding) -> Self {
        let one = if let Encoding::Scaled { one, .. } = encoding { one } else { 1 };
        let bits = raw as u64 & u64::MAX >> (64 - width);
        Self { bits, width: width as u8, encoding, number: raw as f64 / f64::from(one) }
    }

    pub fn integer(value: i32, width: u32) -> Self {
        Self::whole(value.into(), width, Encoding::Integer)
    }

    pub fn word(word: u32, width: u32) -> Self {
        Self::whole(word.into(), width, Encoding::Word)
    }

    /// The exact product of two combiner values.
    pub fn product(a: Signal, b: Signal) -> Self {
        Self::whole(i64::from(a.0) * i64::from(b.0), 18, Encoding::Scaled { signed: true, one: 255 * 255 })
    }
}

impl From<u8> for Value {
    fn from(byte: u8) -> Self {
        Self::whole(byte.into(), 8, Encoding::Scaled { signed: false, one: 255 })
    }
}

impl From<Signal> for Value {
    fn from(signal: Signal) -> Self {
        let width = if signal > Signal::ONE { 10 } else { 9 };
        Self::whole(signal.0.into(), width, Encoding::Scaled { signed: true, one: 255 })
    }
}

impl<const BITS: u32, const FRAC: u32, const SIGNED: bool> From<Fix<BITS, FRAC, SIGNED>> for Value {
    fn from(fix: Fix<BITS, FRAC, SIGNED>) -> Self {
        Self::whole(fix.raw().into(), BITS, Encoding::Scaled { signed: SIGNED, one: 1 << FRAC })
    }
}

impl From<Argb> for Value {
    fn from(colour: Argb) -> Self {
        Self::whole(colour.0.into(), 32, Encoding::Colour)
    }
}

impl From<Float> for Value {
    fn from(float: Float) -> Self {
        // A NaN's sign and payload depend on the processor, and a trace must not.
        let number = if float.value().is_nan() { f64::NAN } else { float.value() };
        Self { bits: (number as f32).to_bits().into(), width: 32, encoding: Encoding::Single, number }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        let number = if number.is_nan() { f64::NAN } else { number };
        Self { bits: number.to_bits(), width: 64, encoding: Encoding::Double, number }
    }
}
