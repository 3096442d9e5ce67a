//! TOML values that know where they stand, and how each kind is read.

use std::ops::RangeInclusive;
use std::rc::Rc;

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeValue, ValueDeserializer};

use super::Fault;
use super::document::home_of;
use crate::text::{nearest, printable};

/// A key and its value. An array's items carry the array's key.
#[derive(Clone, Debug)]
pub(super) struct Node<'a> {
    /// The key in lower case, without Direct3D's prefix.
    pub key: Rc<str>,
    key_offset: usize,
    value: &'a Spanned<DeValue<'a>>,
}

/// A type that a scene can spell.
pub(super) trait Value: Sized {
    fn read(node: &Node) -> Result<Self, Fault>;
}

impl<'a> Node<'a> {
    pub fn root(value: &'a Spanned<DeValue<'a>>) -> Self {
        Self { key: "scene".into(), key_offset: 0, value }
    }

    pub fn is(&self, key: &str) -> bool {
        &*self.key == key
    }

    pub fn read<T: Value>(&self) -> Result<T, Fault> {
        T::read(self)
    }

    pub fn offset(&self) -> usize {
        self.value.span().start
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault { offset: Some(self.offset()), message: message.into() }
    }

    pub fn key_fault(&self, message: impl Into<String>) -> Fault {
        Fault { offset: Some(self.key_offset), message: message.into() }
    }

    pub fn expected(&self, what: &str) -> Fault {
        self.fault(format!("`{}` takes {what}", self.key))
    }

    /// The fault of a key that is none of `known`.
    pub fn unknown_key(&self, table: &str, known: &[&str]) -> Fault {
        let advice = match home_of(&self.key).filter(|_| !self.is_table()) {
            Some(home) => format!("it belongs {home}"),
            None => advice(&self.key, known),
        };
        self.key_fault(format!("unknown key `{:.60}` in {table}: {advice}", printable(&self.key)))
    }

    pub fn as_str(&self) -> Option<&'a str> {
        self.value.get_ref().as_str()
    }

    pub fn as_bool(&self) -> Option<bool> {
        self.value.get_ref().as_bool()
    }

    pub fn as_integer(&self) -> Option<i64> {
        self.value.get_ref().is_integer().then(|| self.scalar()).flatten()
    }

    pub fn is_table(&self) -> bool {
        self.value.get_ref().is_table()
    }

    fn scalar<T: DeserializeOwned>(&self) -> Option<T> {
        T::deserialize(ValueDeserializer::from(self.value.clone())).ok()
    }

    /// A table's entries, in the order of the file.
    pub fn entries(&self) -> Result<Vec<Node<'a>>, Fault> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.expected("a table"))?;
        let mut entries: Vec<_> = table
            .iter()
            .map(|(key, value)| Node {
                key: plain_name(key.get_ref()).into(),
                key_offset: key.span().start,
                value,
            })
            .collect();
        entries.sort_by_key(|entry| entry.key_offset);
        let mut seen = std::collections::HashSet::new();
        match entries.iter().find(|entry| !seen.insert(&entry.key)) {
            Some(again) => Err(again.key_fault(format!("`{}` is set twice: remove one", again.key))),
            None => Ok(entries),
        }
    }

    /// An array's items, or `None` for any other value.
    pub fn items(&self) -> Option<Vec<Node<'a>>> {
        let array = self.value.get_ref().as_array()?;
        Some(array.iter().map(|value| Node { value, ..self.clone() }).collect())
    }

    /// An array of `count` values, described to the user as `what`.
    pub fn list<T: Value>(&self, count: RangeInclusive<usize>, what: &str) -> Result<Vec<T>, Fault> {
        let items = self.items().filter(|items| count.contains(&items.len()));
        items.ok_or_else(|| self.expected(what))?.iter().map(T::read).collect()
    }

    /// An array of at least `least` numbers. Those that it lacks come from `defaults`.
    pub fn numbers<const N: usize>(
        &self,
        least: usize,
        mut defaults: [f32; N],
        what: &str,
    ) -> Result<[f32; N], Fault> {
        let given = self.list(least..=N, what)?;
        defaults[..given.len()].copy_from_slice(&given);
        Ok(defaults)
    }

    pub fn whole_number(&self, range: RangeInclusive<u32>) -> Result<u32, Fault> {
        let number = self.as_integer().and_then(|number| u32::try_from(number).ok());
        number.filter(|number| range.contains(number)).ok_or_else(|| {
            self.expected(&format!("a whole number from {} to {}", range.start(), range.end()))
        })
    }

    /// The value that `name`, a word of this node's text, has in `choices`.
    pub fn choose<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<T, Fault> {
        let name = plain_name(name);
        // Four of Direct3D's names have an underscore inside: `MODULATEALPHA_ADDCOLOR` and its kin.
        let joined = name.replace('_', "");
        let found = choices.iter().find(|(choice, _)| choice.eq_ignore_ascii_case(&joined));
        found.map(|&(_, value)| value).ok_or_else(|| {
            let known: Vec<_> = choices.iter().map(|&(choice, _)| choice).collect();
            self.fault(format!(
                "unknown value `{:.60}` for `{}`: {}",
                printable(&name),
                self.key,
                advice(&name, &known)
            ))
        })
    }

    /// A number, or names from `flags` joined by `|` as in C.
    pub fn flags(&self, flags: &[(&str, u32)]) -> Result<u32, Fault> {
        match self.as_str() {
            Some(text) => text.split('|').try_fold(0, |word, name| Ok(word | self.choose(name, flags)?)),
            None => self.read(),
        }
    }
}

/// `D3DTSS_COLOROP` becomes `colorop`, so that names can be pasted from a program.
fn plain_name(name: &str) -> String {
    let name = name.trim().to_ascii_lowercase();
    match name.split_once('_') {
        Some((prefix, rest)) if prefix.starts_with("d3d") => rest.to_owned(),
        _ => name,
    }
}

/// The nearest of `known` to a misspelt name, or all of them if none is near.
fn advice(name: &str, known: &[&str]) -> String {
    let known: Vec<_> = known.iter().map(|choice| choice.to_ascii_lowercase()).collect();
    match nearest(name, known.iter().map(String::as_str)) {
        Some(choice) => format!("did you mean `{choice}`?"),
        None => format!("use one of {}", known.join(", ")),
    }
}

impl Value for f32 {
    fn read(node: &Node) -> Result<Self, Fault> {
        // Direct3D takes a float state as the `DWORD` of its bits, and that is how logs show it.
        let number = match node.value.get_ref() {
            DeValue::Integer(word) if word.radix() == 16 => node.scalar().map(f32::from_bits),
            _ => node.scalar::<f64>().map(|number| number as f32),
        };
        number.filter(|number| number.is_finite()).ok_or_else(|| node.expected("finite numbers only"))
    }
}

impl Value for u32 {
    fn read(node: &Node) -> Result<Self, Fault> {
        node.whole_number(0..=u32::MAX)
    }
}

impl Value for u8 {
    fn read(node: &Node) -> Result<Self, Fault> {
        node.whole_number(0..=255).map(|number| number as u8)
    }
}

impl Value for bool {
    fn read(node: &Node) -> Result<Self, Fault> {
        match (node.as_bool(), node.as_integer(), node.as_str()) {
            (Some(value), ..) => Ok(value),
            (_, Some(number @ 0..=1), _) => Ok(number == 1),
            (.., Some(name)) => node.choose(name, &[("true", true), ("false", false)]),
            _ => Err(node.expected("true or false")),
        }
    }
}

impl Value for String {
    fn read(node: &Node) -> Result<Self, Fault> {
        node.as_str().map(str::to_owned).ok_or_else(|| node.expected("a string in quotes"))
    }
}
