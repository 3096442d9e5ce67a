//! Which unit's rounding matters, and what other arithmetic would draw.

pub use crate::pipeline::tuned::{Setting, SettingError, Standing, Switch, Tuning, Unit};
