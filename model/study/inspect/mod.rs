//! The `inspect` study.
