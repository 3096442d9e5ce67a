//! A random program with everything that it reads, as a scene of one row of pixels.

use std::fmt::Write;

use super::Random;
use super::program::{Program, Register};

pub struct Case {
    pub program: Program,
    /// The first two have no negative channel.
    pub constants: [[f64; 4]; 4],
    pub stages: [Stage; 4],
    pub fragments: Vec<Fragment>,
}

/// A point-sampled texture that wraps, and the stage's bump state.
pub struct Stage {
    /// Texels along each axis. A cube map has one texel a face.
    pub size: Vec<usize>,
    pub is_cube: bool,
    pub format: &'static str,
    /// The bytes of Direct3D's r, g, b and a.
    pub texels: Vec<[u8; 4]>,
    pub matrix: [f64; 4],
    /// The scale and the offset.
    pub luminance: [f64; 2],
}

/// What the rasteriser delivers to one pixel.
pub struct Fragment {
    pub colours: [[u8; 4]; 2],
    pub coordinates: [[f64; 4]; 4],
}

fn bytes(random: &mut Random) -> [u8; 4] {
    [(); 4].map(|()| if random.one_in(8) { random.pick(&[0, 127, 128, 255]) } else { random.next() as u8 })
}

fn argb([r, g, b, a]: [u8; 4]) -> u32 {
    u32::from_be_bytes([a, r, g, b])
}

impl Case {
    pub const PIXELS: usize = 8;

    pub fn new(random: &mut Random) -> Self {
        let program = Program::new(random);
        let ranges = [(0.0, 1.0), (0.0, 1.25), (-1.25, 1.0), random.pick(&[(-1.0, 0.0), (-0.5, 0.5)])];
        let constants = ranges.map(|(least, greatest)| [(); 4].map(|()| random.between(least, greatest)));
        let stages = [0, 1, 2, 3].map(|stage| Stage::new(random, &program, stage));
        let mut fragment = || Fragment {
            colours: [(); 2].map(|()| bytes(random)),
            coordinates: [(); 4].map(|()| [(); 4].map(|()| random.between(-0.25, 1.25))),
        };
        Self { constants, stages, fragments: (0..Self::PIXELS).map(|_| fragment()).collect(), program }
    }

    /// The scene, with `source` as its shader. Killed pixels stay zero.
    pub fn scene(&self, source: &str) -> String {
        let mut text = format!("size = [{}, 1]\nsource = '''\n{source}'''\n", Self::PIXELS);
        text += "[target]\nclear = 0\n[constants]\n";
        for (number, constant) in self.constants.iter().enumerate() {
            writeln!(text, "c{number} = {constant:?}").unwrap();
        }
        for (number, stage) in self.stages.iter().enumerate() {
            let (Stage { size, is_cube, format, matrix, .. }, [scale, offset]) = (stage, stage.luminance);
            let words: Vec<_> = stage.texels.iter().map(|&texel| stage.word(texel)).collect();
            let texture =
                format!("texels = {words:?}, size = {size:?}, cube = {is_cube}, format = '{format}'");
            writeln!(text, "[stage.{number}]\ntexture = {{ {texture} }}\nbumpenvmat = {matrix:?}").unwrap();
            writeln!(text, "bumpenvlscale = {scale:?}\nbumpenvloffset = {offset:?}").unwrap();
        }
        for (x, fragment) in self.fragments.iter().enumerate() {
            let [diffuse, specular] = fragment.colours.map(argb);
            writeln!(
                text,
                "[[draw]]\nrect = [{x}, 0, {}, 1]\ndiffuse = {diffuse}\nspecular = {specular}",
                x + 1
            )
            .unwrap();
            for (set, &[s, t, r, q]) in fragment.coordinates.iter().enumerate() {
                // Only an eye vector gives q a meaning that xps.1.1 shares.
                let q = if source.contains("vspec") && set > 0 { q } else { 1.0 };
                writeln!(text, "tex{set} = {:?}", [s, t, r, q]).unwrap();
            }
        }
        text
    }
}

impl Stage {
    /// A texture that Direct3D defines for what the program does with it.
    fn new(random: &mut Random, program: &Program, stage: usize) -> Self {
        let register = Register('t', stage);
        let lookups = || program.statements.iter().filter(|it| it.is_lookup());
        let readers: Vec<_> =
            lookups().filter(|it| it.sources.first().is_some_and(|it| it.register == register)).collect();
        let needs_unsigned =
            readers.iter().any(|it| it.mnemonic.starts_with("texreg2") || it.sources[0].suffix == "_bx2");
        let format = match readers.iter().any(|it| it.mnemonic.starts_with("texbem")) {
            true => random.pick(&["v8u8", "x8l8v8u8"]),
            false if !needs_unsigned && random.one_in(5) => random.pick(&["v8u8", "q8w8v8u8"]),
            false => "a8r8g8b8",
        };
        let (size, is_cube) = match lookups().find(|it| it.destination == register).map(|it| it.mnemonic) {
            Some("texm3x3spec" | "texm3x3vspec") => (vec![1, 1], true),
            Some("tex" | "texm3x3tex" | "texreg2rgb") if random.one_in(4) => (vec![1, 1], true),
            Some("texm3x3tex" | "texreg2rgb") => (vec![2, 2, 2], false),
            Some("tex") if random.one_in(4) => (vec![2, 2, 2], false),
            _ => (vec![4, 2], false),
        };
        let count = if is_cube { 6 } else { size.iter().product() };
        let texels = (0..count).map(|_| bytes(random)).collect();
        let matrix = [(); 4].map(|()| random.between(-1.0, 1.0));
        Self {
            size,
            is_cube,
            format,
            texels,
            matrix,
            luminance: [random.between(0.0, 1.0), random.between(0.0, 0.5)],
        }
    }

    fn word(&self, [r, g, b, a]: [u8; 4]) -> u32 {
        match self.format {
            "a8r8g8b8" => argb([r, g, b, a]),
            "v8u8" => u32::from_le_bytes([r, g, 0, 0]),
            "x8l8v8u8" => u32::from_le_bytes([r, g, b, 0]),
            _ => u32::from_le_bytes([r, g, b, a]),
        }
    }
}
