//! The hardware units, and the probe that watches them.
