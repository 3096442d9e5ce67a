//! The method words as the chip holds them, and the typed state that they mean.

use super::layout::{Bus, Coded, IllegalField, Layout, Words};
use super::method::{self, Method};
use super::*;

/// Everything that a draw depends on, but memory.
///
/// The default draws nothing, since its surface clip is empty, and has every test and texture off.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    pub surface: Surface,
    pub window: WindowClip,
    pub raster: Raster,
    pub shader: TextureShader,
    pub textures: [Texture; SAMPLERS],
    pub fog: Fog,
    pub combiners: Combiners,
    pub alpha_test: AlphaTest,
    pub stencil: Stencil,
    pub depth: Depth,
    pub blend: Blend,
    pub store: Store,
}

impl State {
    /// Whether a stage samples its texture.
    pub fn fetches(&self, stage: usize) -> bool {
        self.shader.stages[stage].mode.fetches() && self.textures[stage].enabled
    }

    /// Whether a pixel's stored samples are covered one by one.
    pub fn multisampled(&self) -> bool {
        self.raster.multisample && self.surface.anti_aliasing != AntiAliasing::Center1
    }

    /// Whether the stencil test runs, which takes a surface with stencil bits.
    pub fn tests_stencil(&self) -> bool {
        self.stencil.enabled && self.surface.zeta_format == ZetaFormat::Z24S8
    }
}

impl Layout for State {
    fn layout(&mut self, bus: &mut Bus<'_>) {
        self.surface.layout(bus);
        self.window.layout(bus);
        self.raster.layout(bus);
        self.shader.layout(bus);
        for (stage, texture) in self.textures.iter_mut().enumerate() {
            bus.optional(|bus| {
                texture.layout(bus, stage);
                texture.enabled && self.shader.stages.get(stage).is_some_and(|stage| stage.mode.fetches())
            });
        }
        self.fog.layout(bus);
        self.combiners.layout(bus);
        self.alpha_test.layout(bus);
        self.stencil.layout(bus);
        self.depth.layout(bus);
        self.blend.layout(bus);
        self.store.layout(bus);
    }
}

/// The last word that each method accepted. All start as zero.
#[derive(Clone)]
pub struct Registers {
    words: Box<Words>,
}

impl Default for Registers {
    fn default() -> Self {
        Self { words: Box::new([0; Method::COUNT]) }
    }
}

impl Registers {
    /// Writes one method, and says whether it took the word.
    pub fn write(&mut self, method: Method, word: u32) -> bool {
        if !accepts(method, word) {
            return false;
        }
        // Documented (envytools): a window clip slot also fills the slots after it.
        let end = [method::WINDOW_CLIP_HORIZONTAL, method::WINDOW_CLIP_VERTICAL]
            .into_iter()
            .map(|first| first..first.nth(WindowClip::SLOTS))
            .find(|slots| slots.contains(&method))
            .map_or(method.nth(1), |slots| slots.end);
        self.words[method.index()..end.index()].fill(word);
        true
    }

    /// The word that a method holds.
    pub fn word(&self, method: Method) -> u32 {
        self.words[method.index()]
    }

    /// Decodes a piece of state. A field with an illegal code keeps its default.
    pub fn decode<T: Layout>(&self) -> T {
        self.decode_noting(&mut Vec::new())
    }

    /// Decodes a piece of state, and notes the illegal codes in the parts of it that are in use.
    pub fn decode_noting<T: Layout>(&self, illegal: &mut Vec<IllegalField>) -> T {
        let mut state = T::default();
        state.layout(&mut Bus::Decode(&self.words, illegal));
        state
    }

    /// Sets a piece of state, and gives the fewest writes that do the same to a chip that holds these words.
    pub fn set<T: Layout>(&mut self, state: &T) -> Vec<Command> {
        let mut wanted = self.words.clone();
        state.clone().layout(&mut Bus::Encode(&mut wanted));

        let mut commands = Vec::new();
        for (method, &word) in (0..).step_by(4).map(Method).zip(wanted.iter()) {
            if self.word(method) == word || method == method::CLEAR_SURFACE {
                continue;
            }
            self.write(method, word);
            match commands.last_mut() {
                Some(Command::Write { method: first, data })
                    if *first + 4 * data.len() as u32 == u32::from(method.0) =>
                {
                    data.push(word);
                }
                _ => commands.push(Command::Write { method: method.0.into(), data: vec![word] }),
            }
        }
        commands
    }

    /// The writes that perform a clear.
    pub fn clear(&mut self, clear: &Clear) -> Vec<Command> {
        let mut commands = self.set(clear);
        let mut words = [0; Method::COUNT];
        { *clear }.layout(&mut Bus::Encode(&mut words));
        let trigger = method::CLEAR_SURFACE;
        commands.push(Command::Write { method: trigger.0.into(), data: vec![words[trigger.index()]] });
        commands
    }
}

/// Whether a method takes a word. The OpenGL-style methods drop an illegal one and keep their old state.
///
/// Measured for `FRONT_FACE`, `DEPTH_FUNC`, `LINE_WIDTH` and `POINT_SIZE` (the suites of those names), and
/// documented (envytools) for the rest.
fn accepts(method: Method, word: u32) -> bool {
    fn legal<T: Coded>(word: u32) -> bool {
        T::from_code(word).is_some()
    }
    use method::*;
    match method {
        ALPHA_FUNC | DEPTH_FUNC | STENCIL_FUNC => legal::<Compare>(word),
        BLEND_FUNC_SFACTOR | BLEND_FUNC_DFACTOR => legal::<BlendFactor>(word),
        BLEND_EQUATION => legal::<BlendEquation>(word),
        STENCIL_OP_FAIL | STENCIL_OP_ZFAIL | STENCIL_OP_ZPASS => legal::<StencilOp>(word),
        SHADE_MODEL => legal::<ShadeModel>(word),
        LINE_WIDTH | POINT_SIZE => legal::<Eighths>(word),
        FRONT_POLYGON_MODE | BACK_POLYGON_MODE => legal::<PolygonMode>(word),
        CULL_FACE => legal::<CullFace>(word),
        FRONT_FACE => legal::<Winding>(word),
        FOG_MODE => legal::<FogMode>(word),
        LOGIC_OP => legal::<LogicOp>(word),
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise(seed: u32) -> Registers {
        let mut registers = Registers::default();
        let mut word = seed;
        for method in (0..0x2000).step_by(4).map(Method) {
            word = word.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            // Bit 23 stays clear so that no float is a NaN, which would equal nothing.
            registers.write(method, word.rotate_left(13) & !(1 << 23));
        }
        registers
    }

    #[test]
    fn encoded_state_decodes_to_itself() {
        for seed in 0..50 {
            let state: State = noise(seed).decode();
            let mut chip = noise(seed + 100);
            for command in chip.clone().set(&state) {
                let Command::Write { method, data } = command else { panic!("only writes set state") };
                for (index, word) in data.into_iter().enumerate() {
                    assert!(chip.write(Method(method as u16).nth(index), word));
                }
            }
            assert_eq!(chip.decode::<State>(), state);
        }
    }

    #[test]
    fn an_illegal_word_leaves_the_old_state() {
        let mut registers = Registers::default();
        assert!(registers.write(method::POINT_SIZE, 24));
        assert!(!registers.write(method::POINT_SIZE, 0x208));
        assert_eq!(registers.decode::<Raster>().point_size, Eighths(24));
    }

    #[test]
    fn a_window_clip_slot_fills_only_the_later_slots_of_its_axis() {
        let mut registers = Registers::default();
        registers.write(method::WINDOW_CLIP_HORIZONTAL.nth(6), 9 << 16);
        let maxima = registers.decode::<WindowClip>().rectangles.map(|bounds| bounds.max);
        assert_eq!(maxima[..6], [[0, 0]; 6]);
        assert_eq!(maxima[6..], [[9, 0]; 2]);
    }
}
