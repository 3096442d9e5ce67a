//! The textures that recent draws sampled, kept until their memory is written.
//! It is not the chip's texture cache.

use std::sync::Arc;

use super::source::{Key, Source};
use crate::memory::{Extent, Memory, TextureLayout};
use crate::state::Texture;

/// Recently used [`Source`]s.
#[derive(Default)]
pub struct Bindings {
    sources: Vec<(Arc<Source>, [Extent; 2])>,
}

impl Bindings {
    const MOST: usize = 32;
    const MOST_BYTES: usize = 96 << 20;

    pub fn find(&self, texture: &Texture) -> Option<Arc<Source>> {
        let key = Key::of(texture);
        self.sources.iter().find(|(source, _)| source.key == key).map(|(source, _)| Arc::clone(source))
    }

    /// Takes a snapshot of the texture. Memory must be up to date.
    pub fn bind(&mut self, texture: &Texture, layout: TextureLayout, memory: &Memory) -> Arc<Source> {
        let extents = layout.extents();
        let source = Arc::new(Source::new(Key::of(texture), layout, memory));
        self.sources.push((Arc::clone(&source), extents));
        source
    }

    pub fn is_full(&self) -> bool {
        let bytes: usize = self.sources.iter().map(|(source, _)| source.bytes()).sum();
        self.sources.len() >= Self::MOST || bytes >= Self::MOST_BYTES
    }

    pub fn clear(&mut self) {
        self.sources.clear();
    }

    /// Drops the textures that lie in `written`, and says whether there were any.
    pub fn forget(&mut self, written: Extent) -> bool {
        let before = self.sources.len();
        self.sources.retain(|(_, extents)| !extents.iter().any(|extent| extent.overlaps(written)));
        self.sources.len() < before
    }
}
