//! Scenes: Direct3D 8 state in TOML.
