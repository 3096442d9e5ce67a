//! Captures, scenes, images and text encodings.

pub mod scene;
