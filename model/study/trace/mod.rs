//! The `trace` study.
