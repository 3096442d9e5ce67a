//! What a user may say about an input from outside it.

use std::path::PathBuf;

use crate::Profile;

/// Settings that add to an input or override it. Start from the default and set what matters.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The GPU. `None` means the input's own, or else the first that can run its shader.
    pub gpu: Option<Profile>,
    /// Texture files by stage, for a scene or a shader.
    pub textures: Vec<(usize, PathBuf)>,
    /// Macros for the shader's preprocessor, as names and their text.
    pub defines: Vec<(String, String)>,
    /// Where `#include` looks after the including file's own folder.
    pub include_folders: Vec<PathBuf>,
}
