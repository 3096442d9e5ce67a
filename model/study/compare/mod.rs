//! The `compare` study.
