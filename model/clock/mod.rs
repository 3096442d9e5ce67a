//! The cycle model and its spans.
