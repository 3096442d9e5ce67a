//! How captures spell words, counts and floats.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, Visitor};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::text::quoted;

/// A 32-bit word, written as a string of `DIGITS` hex digits. A JSON integer is read as well.
#[derive(Clone, Copy)]
pub struct Hex<const DIGITS: usize = 8>(pub u32);

impl<const DIGITS: usize> Serialize for Hex<DIGITS> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!("0x{:0DIGITS$x}", self.0))
    }
}

impl<'de, const DIGITS: usize> Deserialize<'de> for Hex<DIGITS> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(WordVisitor).map(Self)
    }
}

struct WordVisitor;

impl Visitor<'_> for WordVisitor {
    type Value = u32;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a 32-bit word in a hex string, such as \"0x0208\"")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<u32, E> {
        number.try_into().map_err(|_| E::invalid_value(de::Unexpected::Unsigned(number), &self))
    }

    /// The prefix is required, because "10" could be ten or sixteen.
    fn visit_str<E: de::Error>(self, text: &str) -> Result<u32, E> {
        let digits = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"));
        let word =
            digits.filter(|digits| !digits.starts_with('+')).map(|digits| u32::from_str_radix(digits, 16));
        word.and_then(Result::ok).ok_or_else(|| E::invalid_value(de::Unexpected::Other(&quoted(text)), &self))
    }
}

/// Reads a size or a count, however a script wrote it: `640`, `640.0`, `"640"` or `"0x280"`.
pub fn read_count<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    let text = <&RawValue>::deserialize(deserializer)?.get().trim_matches('"');
    let count = match text.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => text
            .parse::<f64>()
            .ok()
            .and_then(|value| Some(value as u32).filter(|&whole| f64::from(whole) == value)),
    };
    count.ok_or_else(|| {
        de::Error::custom(format_args!("{} is not a whole number from 0 to {}", quoted(text), u32::MAX))
    })
}

/// An `f32`, read straight from its digits: going through `f64` would round twice.
///
/// Infinities and NaNs are strings, and keep their signs.
#[derive(Clone, Copy)]
pub struct Float(pub f32);

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

impl Serialize for Float {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(value) = *self;
        let whole = value as i32;
        match (value.is_nan(), value.is_sign_negative()) {
            _ if Self(whole as f32) == *self && whole.unsigned_abs() <= 1 << 24 => {
                serializer.serialize_i32(whole)
            }
            _ if value.is_finite() => serializer.serialize_f32(value),
            (true, false) => serializer.serialize_str("nan"),
            (true, true) => serializer.serialize_str("-nan"),
            (false, false) => serializer.serialize_str("inf"),
            (false, true) => serializer.serialize_str("-inf"),
        }
    }
}

impl<'de> Deserialize<'de> for Float {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const QUIET_NAN: f32 = f32::from_bits(0x7fc0_0000);
        let text = <&RawValue>::deserialize(deserializer)?.get().trim_matches('"');
        match text.parse::<f32>() {
            Ok(value) if value.is_nan() => {
                Ok(Self(if text.starts_with('-') { -QUIET_NAN } else { QUIET_NAN }))
            }
            Ok(value) => Ok(Self(value)),
            Err(_) => Err(de::Error::custom(format_args!(
                "{} is not a number, \"inf\", \"-inf\", \"nan\" or \"-nan\"",
                quoted(text)
            ))),
        }
    }
}
