//! The `precision` study.
