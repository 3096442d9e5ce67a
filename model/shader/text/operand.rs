//! One operand's tokens to a register with its trimmings, or to a number.

use super::lexer::{Kind, Token, integer};
use crate::shader::fault::Fault;
use crate::shader::ir::{Destination, File, Mask, Modifier, Register, Source, Swizzle, Version};
use crate::shader::rule::Rule;
use crate::shader::source::Span;

/// The register that a word names, whatever suffix follows and whether or not any version has it.
pub(super) fn register(word: &str) -> Option<Register> {
    let name = word.split('_').next()?.to_ascii_lowercase();
    if let Some(file) = File::NAMED.into_iter().find(|file| file.name() == name) {
        return Some(file.register(0));
    }
    File::NUMBERED.into_iter().find_map(|file| {
        let digits = name
            .strip_prefix(file.name())
            .filter(|it| !it.is_empty() && it.bytes().all(|b| b.is_ascii_digit()))?;
        Some(Register { file, number: digits.parse().unwrap_or(u16::MAX) })
    })
}

/// The tokens between two commas. There is at least one.
#[derive(Clone, Copy)]
pub(super) struct Operand<'a>(pub &'a [Token]);

/// `register_suffix.channels`, taken apart.
struct Reference {
    register: Register,
    suffix: Option<String>,
    channels: Option<Vec<u8>>,
}

impl Operand<'_> {
    pub fn span(self) -> Span {
        self.0[0].span.to(self.0[self.0.len() - 1].span)
    }

    fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(Rule::Syntax, self.span(), message)
    }

    pub fn destination(self, version: Version) -> Result<Destination, Fault> {
        let modified = || {
            self.fault("a destination takes no modifier").with_cure("put it on a source, or on the mnemonic")
        };
        if self.0[0].is("-") || self.0[0].is("1") && self.0.len() > 1 {
            return Err(modified());
        }
        let Reference { register, suffix, channels } = self.reference(self.0, version)?;
        let blue_to_alpha =
            version == Version::Xps11 && suffix.as_deref() == Some(Destination::BLUE_TO_ALPHA);
        if suffix.is_some() && !blue_to_alpha {
            return Err(modified());
        }
        let mask = match channels {
            None => Mask::all(),
            Some(channels) if channels.is_sorted_by(|a, b| a < b) => {
                channels.iter().map(|&it| Mask::of(it.into())).collect()
            }
            Some(_) => {
                let fault = self.fault("this write mask repeats a channel or is out of order");
                return Err(fault.with_cure("name each channel once, in the order r, g, b, a"));
            }
        };
        Ok(Destination { register, mask, blue_to_alpha, span: self.span() })
    }

    pub fn source(self, version: Version) -> Result<Source, Fault> {
        let (mut rest, mut negate, mut invert) = (self.0, false, false);
        loop {
            match rest {
                [minus, after @ ..] if minus.is("-") && !negate => (rest, negate) = (after, true),
                [one, minus, after @ ..] if one.is("1") && minus.is("-") && !invert => {
                    (rest, invert) = (after, true)
                }
                _ => break,
            }
        }
        let Reference { register, suffix, channels } = self.reference(rest, version)?;
        let modifier = suffix.map_or(Ok(Modifier::None), |suffix| self.modifier(&suffix, version))?;
        if invert && (negate || modifier != Modifier::None) {
            return Err(Fault::new(
                Rule::InvertCombined,
                self.span(),
                "`1-` cannot be combined with another modifier",
            ));
        }
        // A short selector repeats its last letter.
        let swizzle = channels
            .map_or(Swizzle::IDENTITY, |it| Swizzle(std::array::from_fn(|lane| it[lane.min(it.len() - 1)])));
        let modifier = if invert { Modifier::Invert } else { modifier };
        Ok(Source { register, modifier, negate, swizzle, span: self.span() })
    }

    fn modifier(self, suffix: &str, version: Version) -> Result<Modifier, Fault> {
        let xbox = Modifier::XBOX_SUFFIXES.iter().filter(|_| version == Version::Xps11);
        let found = Modifier::SUFFIXES.iter().chain(xbox).find(|(spelling, _)| *spelling == suffix);
        found.map(|it| it.1).ok_or_else(|| {
            let fault = self.fault(format!("`_{suffix}` is not a source modifier"));
            fault.with_cure("a source takes one of `_bias`, `_bx2`, `_x2`, `_dz` and `_dw`")
        })
    }

    fn reference(self, tokens: &[Token], version: Version) -> Result<Reference, Fault> {
        let (name, letters) = match tokens {
            [name] => (name, None),
            [name, dot, letters] if dot.is(".") => (name, Some(letters)),
            [_, bracket, ..] if bracket.is("[") => {
                let cure = "write `c1` for `c[1]`; a macro must stand for the whole name";
                return Err(self.fault("a pixel shader cannot index its registers").with_cure(cure));
            }
            _ => {
                return Err(self
                    .fault("malformed operand")
                    .with_cure("an operand reads `r0`, `1-v0.a` or `-t2_bx2.a`"));
            }
        };
        let register = register(&name.text).filter(|it| version.registers(it.file) > 0).ok_or_else(|| {
            let fault = name.fault(format!("`{}` is not a register of {version}", name.text));
            fault.with_cure(
                "use r#, t#, c# or v#; a macro must be defined, and is not expanded when joined to a suffix",
            )
        })?;
        let count = version.registers(register.file);
        if register.index() >= count {
            let (first, last) = (register.file.register(0), register.file.register(count - 1));
            let message = format!("{version} has only {first} to {last}");
            return Err(Fault::new(Rule::RegisterRange, name.span, message));
        }
        let suffix = name.text.split_once('_').map(|(_, suffix)| suffix.to_ascii_lowercase());
        Ok(Reference { register, suffix, channels: letters.map(channels).transpose()? })
    }

    pub fn number(self) -> Result<f32, Fault> {
        let value = match self.0 {
            [digits] => magnitude(digits),
            [sign, digits] if sign.is("+") => magnitude(digits),
            [sign, digits] if sign.is("-") => magnitude(digits).map(|magnitude| -magnitude),
            _ => None,
        };
        let cure = "write a plain number such as `1`, `-0.5` or `1e-3f`; a leading 0 means octal";
        value.ok_or_else(|| self.fault("this is not a number").with_cure(cure))
    }
}

fn channels(letters: &Token) -> Result<Vec<u8>, Fault> {
    let channel = |letter: char| "rgbaxyzw".find(letter.to_ascii_lowercase()).map(|at| at as u8 % 4);
    let channels = letters.text.chars().map(channel).collect::<Option<Vec<_>>>().filter(|it| it.len() <= 4);
    channels.ok_or_else(|| {
        let fault = letters.fault(format!("`.{}` names no channels", letters.text));
        fault.with_cure("use up to four of `rgba` or `xyzw`, after any modifier: `t0_bx2.a`")
    })
}

fn magnitude(token: &Token) -> Option<f32> {
    let text = token.text.to_ascii_lowercase();
    if token.kind != Kind::Number {
        None
    } else if let Some(bits) = text.strip_prefix("0f").filter(|bits| bits.len() == 8) {
        u32::from_str_radix(bits, 16).ok().map(f32::from_bits)
    } else if text.starts_with("0x") || !text.contains(['.', 'e', 'f']) {
        integer(&text).map(|whole| whole as f32)
    } else {
        text.strip_suffix('f').unwrap_or(&text).parse().ok()
    }
}
