//! How a unit declares its switches.

/// Declares a unit's `Rules`, with a field for each switch, and its `SWITCHES`.
///
/// A switch's doc comment is what users read. Its first value is the silicon's. Each value has a
/// [`Standing`](super::Standing), then `common` if emulators or the documents that they follow do it that
/// way, then a note. `any` admits other widths.
macro_rules! switches {
    ($group:ident, $unit:ident; $(
        #[doc = $meaning:literal]
        $name:literal $field:ident: $type:ty $(, any $widths:expr)? => {
            $($text:literal = $value:expr, $standing:ident $($common:ident)?, $note:literal;)+
        }
    )+) => {
        /// The position of each of the unit's switches.
        #[derive(Clone, Debug, PartialEq)]
        pub struct Rules { $(#[doc = $meaning] pub(in crate::pipeline::tuned) $field: $type,)+ }

        impl Default for Rules {
            fn default() -> Self {
                Self { $($field: [$($value),+][0],)+ }
            }
        }

        pub static SWITCHES: &[$crate::pipeline::tuned::Switch] = {
            use $crate::pipeline::tuned::switch::{Listed, Standing, Switch, Unit};
            &[$(Switch {
                name: $name,
                unit: Some(Unit::$unit),
                meaning: $meaning.trim_ascii(),
                listed: &[$(Listed {
                    value: $text,
                    standing: Standing::$standing,
                    common: !stringify!($($common)?).is_empty(),
                    note: $note,
                }),+],
                widths: switches!(@widths $($widths)?),
                apply: |rules, text| {
                    rules.$group.$field = match text {
                        $($text => $value,)+
                        _ => switches!(@parse text, rules.$group.$field $(, $widths)?),
                    }
                },
            }),+]
        };
    };
    (@widths) => { None };
    (@widths $widths:expr) => { Some($widths) };
    (@parse $text:ident, $current:expr) => { $current };
    (@parse $text:ident, $current:expr, $widths:expr) => { $text.parse().unwrap_or($current) };
}

pub(super) use switches;
