//! The `experiments` study.
