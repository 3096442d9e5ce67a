//! Seeded random scenes: shaders, textures, triangles, tests, fog and blending.

use std::fmt::Write;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

/// The width and height of every scene.
pub const SIDE: u32 = 24;

pub struct Random(TestRng);

/// Each shader, and the kind of texture in each of its stages.
const SHADERS: &[(&str, &[&str])] = &[
    ("ps.1.1\nmad r0, v0, v1, c0", &[]),
    ("ps.1.1\nsub_x4 r1, v0, v1\nmul r0, -r1, c0", &[]),
    ("ps.1.1\ntex t0\ntexbem t1, t0\nmul r0, t1, v0", &["v8u8", "flat"]),
    ("ps.1.1\ntex t0\ntexbeml t1, t0\nlrp r0, v0, t1, c0", &["x8l8v8u8", "flat"]),
    ("ps.1.1\ntex t0\ntexreg2ar t1, t0\nmul_x2 r0.rgb, t1, v0\n+sub r0.a, t0, v0_bias", &["flat", "flat"]),
    ("ps.1.1\ntex t0\ntexkill t1\ndp3_sat r0.rgb, t0_bx2, v0_bx2\n+mov r0.a, v0", &["flat"]),
    ("ps.1.1\ntex t0\ntex t1\nsub r0, v0, t0\ncnd_d2 r0, r0.a, t1, v1", &["flat", "volume"]),
    ("ps.1.1\ntex t0\ntexm3x2pad t1, t0_bx2\ntexm3x2tex t2, t0_bx2\nmov r0, t2", &["flat", "", "flat"]),
    (
        "ps.1.1\ntex t0\ntexm3x3pad t1, t0_bx2\ntexm3x3pad t2, t0_bx2\ntexm3x3vspec t3, t0_bx2\nmov r0, t3",
        &["flat", "", "", "cube"],
    ),
    ("ps.1.4\ntexld r0, t0\nmul r1, r0, c0\nphase\ntexld r1, r1\nadd r0, r1, v0", &["flat", "flat"]),
];

impl Random {
    pub fn new(seed: u8) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]))
    }

    pub fn below(&mut self, limit: u32) -> u32 {
        self.0.next_u32() % limit
    }

    fn between(&mut self, least: f32, greatest: f32) -> f32 {
        least + (greatest - least) * self.below(1 << 16) as f32 / 65536.0
    }

    fn of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    fn numbers(&mut self, count: usize, least: f32, greatest: f32) -> String {
        format!("{:?}", (0..count).map(|_| self.between(least, greatest)).collect::<Vec<_>>())
    }

    pub fn scene(&mut self) -> String {
        let (format, clear) = (self.of(&["a8r8g8b8", "a8r8g8b8", "r5g6b5"]), self.0.next_u32());
        let mut text =
            format!("size = [{SIDE}, {SIDE}]\ntarget = {{ format = {format:?}, clear = {clear} }}\n");
        for _ in 0..1 + self.below(4) {
            text += &self.draw(format != "r5g6b5");
        }
        text
    }

    fn draw(&mut self, has_stencil: bool) -> String {
        let (source, textures) = self.of(SHADERS);
        let vertices: Vec<_> = (0..3 * (1 + self.below(3))).map(|_| self.vertex()).collect();
        let mut text =
            format!("[[draw]]\nsource = {source:?}\nconstants.c0 = {}\n", self.numbers(4, 0.0, 1.0));
        writeln!(text, "primitive = \"trianglelist\"\nvertices = [{}]", vertices.join(",\n")).unwrap();
        for (stage, kind) in textures.iter().enumerate().filter(|(_, kind)| !kind.is_empty()) {
            writeln!(text, "[draw.stage.{stage}]\n{}", self.stage(kind)).unwrap();
        }
        text + "[draw.render]\n" + &self.render_states(has_stencil)
    }

    fn vertex(&mut self) -> String {
        let [x, y] = [(); 2].map(|()| self.between(-10.0, SIDE as f32 + 10.0));
        let position = [x, y, self.between(0.0, 1.0), self.between(0.3, 1.0)];
        let (diffuse, specular) = (self.0.next_u32(), self.0.next_u32());
        let sets: Vec<_> = (0..4).map(|set| format!("tex{set} = {}", self.numbers(4, -0.3, 1.5))).collect();
        format!(
            "{{ position = {position:?}, diffuse = {diffuse}, specular = {specular}, {} }}",
            sets.join(", ")
        )
    }

    fn stage(&mut self, kind: &str) -> String {
        let format = self.of(&["a8r8g8b8", "r5g6b5", "dxt1", "dxt5"]);
        let texture = match kind {
            "flat" => format!("pattern = \"plasma\", size = [32, 32], format = {format:?}"),
            "volume" => "pattern = \"plasma\", size = [8, 8, 8]".to_owned(),
            "cube" => "pattern = \"sky\", size = [8, 8], cube = true".to_owned(),
            signed => format!("pattern = \"ripples\", size = [16, 16], format = {signed:?}"),
        };
        let (filter, mips) =
            (self.of(&["point", "linear", "anisotropic"]), self.of(&["none", "point", "linear"]));
        let (address, matrix) = (self.of(&["wrap", "mirror", "clamp", "border"]), self.numbers(4, -0.5, 0.5));
        format!(
            "texture = {{ {texture} }}\nfilter = {filter:?}\nmipfilter = {mips:?}\nmaxanisotropy = 4\n\
             address = {address:?}\nbumpenvmat = {matrix}\nbumpenvlscale = 1.3\nbumpenvloffset = 0.1"
        )
    }

    fn render_states(&mut self, has_stencil: bool) -> String {
        let factors = ["one", "srcalpha", "invsrcalpha", "destcolor", "invsrccolor"];
        let (source, destination, operation) =
            (self.of(&factors), self.of(&factors), self.of(&["add", "add", "subtract"]));
        let states = [
            format!(
                "alphablendenable = true\nsrcblend = {source:?}\ndestblend = {destination:?}\nblendop = {operation:?}"
            ),
            format!("zenable = true\nzfunc = {:?}", self.of(&["less", "lessequal", "greater"])),
            format!("alphatestenable = true\nalphafunc = \"greater\"\nalpharef = {}", self.below(160)),
            format!(
                "fogenable = true\nfogcolor = 0x8090A0\nfogtablemode = {:?}",
                self.of(&["linear", "exp", "exp2"])
            ),
            format!("cullmode = {:?}", self.of(&["cw", "ccw"])),
            format!("colorwriteenable = {}", 1 + self.below(15)),
            format!("stencilenable = {has_stencil}\nstencilfunc = \"equal\"\nstencilpass = \"incr\""),
        ];
        states.into_iter().filter(|_| self.below(3) == 0).map(|state| state + "\n").collect()
    }
}
