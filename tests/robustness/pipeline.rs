//! The pipeline under any register words and any vertices.
//!
//! Bytes are read as steps that disturb a state which draws, so that most runs reach the last unit.

use dx8pipe::clock::{Parameters, Simulation};
use dx8pipe::input::capture::Writer;
use dx8pipe::input::{Evidence, Expectation, Input, Options};
use dx8pipe::study::explain::explain;
use dx8pipe::study::inspect::{self, Inspection};
use dx8pipe::study::precision::{Switch, Tuning};
use dx8pipe::{Command, Gpu, Image, Primitive, Profile, SurfaceView, Vertex, ViewFormat};

const SURFACE_CLIP: [u32; 2] = [0x200, 0x204];
const COLOUR: u32 = 0x1_0000;
const SIDE: u32 = 24;
const PITCH: u32 = 256;
const VIEW: SurfaceView = SurfaceView::new(COLOUR, PITCH, SIDE as u16, SIDE as u16, ViewFormat::A8R8G8B8);
const TEXTURE: &[u32] = &[0, 0x0333_0629, 0x01_0101, 0x4003_ffc0, 0x40_0000, 0x0206_2000, 0, 0x8_0008];

const START: [(u32, &[u32]); 16] = [
    (0x200, &[SIDE << 16, SIDE << 16, 0x128, PITCH << 16 | PITCH, COLOUR, 2 * COLOUR]),
    (0x260, &[0x1819_1a1b]),
    (0x288, &[0x130c_0300, 0x1c00, 0x10_0001]),
    (0x2c0, &[0xfff_0000]),
    (0x2e0, &[0xfff_0000]),
    (0x344, &[0x302, 0x303, 0, 0x8006, 0x207, 0x0101_0101, 1]),
    (0x37c, &[0x1d01, 8, 0, 0, 0x1b02, 0x1b02, 0, 0x4b7f_ffff, 0x405, 0x900]),
    (0xaa0, &[0xc00, 0, 0, 0, 0, 0, 0, 0, 0x0804_090b]),
    (0x1b00, TEXTURE),
    (0x1b40, TEXTURE),
    (0x1b80, TEXTURE),
    (0x1bc0, TEXTURE),
    (0x1d7c, &[0xffff_0000]),
    (0x1e40, &[0xc00]),
    (0x1e60, &[1]),
    (0x1e70, &[1 | 7 << 5 | 15 << 10 | 1 << 15]),
];

/// Runs of methods that the pixel pipeline reads, as the first and the count. The last is every method.
#[rustfmt::skip]
const METHODS: [(u32, u32); 22] = [
    (0x200, 6), (0x260, 19), (0x2b4, 19), (0x300, 15), (0x33c, 16), (0x37c, 16), (0x43c, 1), (0x9c0, 16),
    (0xa60, 36), (0x147c, 4), (0x17bc, 3), (0x17f8, 12), (0x1b00, 6), (0x1b40, 6), (0x1b80, 6), (0x1bc0, 6),
    (0x1b00, 64), (0x1d78, 10), (0x1e20, 17), (0x1e6c, 4), (0x1e70, 1), (0, 0x800),
];

/// Where each of OpenGL's families of enumerants starts.
const ENUMERANTS: [u32; 16] = [
    0, 0x200, 0x300, 0x400, 0x800, 0x900, 0x1500, 0x1b00, 0x1d00, 0x1e00, 0x2600, 0x8000, 0x8500, 0xf000,
    0xfff0, !15,
];

#[rustfmt::skip]
const AWKWARD: [f32; 16] = [
    f32::NAN, -f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, f32::MIN, f32::MIN_POSITIVE, 1e-45,
    0.0, -0.0, -1.0, 4096.0, -32768.0, 16_777_215.0, 2_147_483_648.0, -1e20,
];

const PRIMITIVES: [Primitive; 10] = {
    use Primitive::*;
    [Points, Lines, LineLoop, LineStrip, Triangles, TriangleStrip, TriangleFan, Quads, QuadStrip, Polygon]
};

/// Bytes that go on as zeroes for ever.
struct Bytes<'a>(&'a [u8]);

impl Bytes<'_> {
    fn byte(&mut self) -> u8 {
        self.0.split_off_first().map_or(0, |byte| *byte)
    }

    fn word(&mut self) -> u32 {
        u32::from_le_bytes([(); 4].map(|()| self.byte()))
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[usize::from(self.byte()) % choices.len()]
    }

    /// Mostly from 0 to `range`.
    fn float(&mut self, range: f32) -> f32 {
        match self.byte() {
            ordinary @ ..240 => f32::from(ordinary) / 240.0 * range,
            240..252 => self.pick(&AWKWARD),
            252.. => f32::from_bits(self.word()),
        }
    }

    fn vertex(&mut self) -> Vertex {
        let mut vertex =
            Vertex::at([SIDE as f32 + 8.0, SIDE as f32 + 8.0, 16e6, 4.0].map(|range| self.float(range)));
        let present = self.byte();
        let [tex0, tex1, tex2, tex3, ..] = &mut vertex.tex;
        for (bit, vector) in
            [&mut vertex.diffuse, &mut vertex.specular, tex0, tex1, tex2, tex3].into_iter().enumerate()
        {
            if present >> bit & 1 == 1 {
                *vector = [(); 4].map(|()| self.float(3.0) - 1.0);
            }
        }
        (vertex.back_diffuse, vertex.edge) = (vertex.specular, present & 0x40 == 0);
        if present & 0x80 != 0 {
            (vertex.fog, vertex.point_size) = (self.float(4.0), self.float(8.0));
        }
        vertex
    }

    fn draw(&mut self) -> Command {
        Command::Draw {
            primitive: self.pick(&PRIMITIVES),
            vertices: (0..self.byte() % 7).map(|_| self.vertex()).collect(),
        }
    }

    /// Changes one of `words`, which holds what each method was last given.
    fn write(&mut self, words: &mut [u32]) -> Command {
        let (first, count) = self.pick(&METHODS);
        let method = first + 4 * (u32::from(u16::from_le_bytes([self.byte(), self.byte()])) % count);
        let word = &mut words[method as usize / 4];
        *word = self.word_in_place_of(*word);
        // The surface may lie anywhere, but is kept small so that a run is quick.
        let kept = if SURFACE_CLIP.contains(&method) { 0x3f_ffff } else { u32::MAX };
        Command::Write { method, data: vec![*word & kept] }
    }

    fn word_in_place_of(&mut self, old: u32) -> u32 {
        match self.byte() % 8 {
            0 => self.word(),
            1 => self.pick(&AWKWARD).to_bits(),
            2 => self.float(2.0).to_bits(),
            3 => self.pick(&ENUMERANTS) + u32::from(self.byte() % 16),
            4 | 5 => old ^ 1,
            _ => old ^ u32::from(self.byte()) << (self.byte() % 32),
        }
    }
}

/// Nothing panics, and the picture is the same on one thread as on two.
pub fn pipeline(bytes: &[u8]) {
    let run = Run::from(bytes);
    let picture = run.picture(1);
    // Starting threads is slow, so only some runs do.
    if bytes.len().is_multiple_of(16) {
        assert!(picture == run.picture(2), "threads change the picture");
    }
}

/// The same commands, as a capture, can be explained, inspected and timed, and watching changes no pixel.
pub fn studies(bytes: &[u8]) {
    let run = Run::from(bytes);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.jsonl");
    let mut writer = Writer::create(&path, run.profile, "run").unwrap();
    run.commands.iter().for_each(|command| writer.command(command).unwrap());
    writer.expect(&Expectation::new(VIEW, Evidence::None)).unwrap();
    writer.finish().unwrap();

    let options = Options::default();
    let input = Input::open(&path, &options).unwrap();
    _ = explain(&path, &options, None).map(|explanation| explanation.to_string());
    let mut settings = inspect::Settings::default();
    (settings.tuning, settings.threads) = (run.tuning.clone(), 1);
    _ = Inspection::run(&input, [SIDE / 2; 2], &settings).unwrap().to_string();

    let mut simulation = Simulation::new(Parameters::of(run.profile));
    simulation.gpu().tune(&run.tuning);
    run.commands.iter().for_each(|command| simulation.execute(command).unwrap());
    assert!(simulation.gpu().read(&VIEW).unwrap() == run.picture(1), "the clock model changes the picture");
    simulation.finish();
}

pub struct Run {
    profile: Profile,
    tuning: Tuning,
    commands: Vec<Command>,
}

impl From<&[u8]> for Run {
    fn from(all: &[u8]) -> Self {
        let mut bytes = Bytes(all);
        let profile = bytes.pick(Profile::ALL);
        // A quarter of the runs change the arithmetic too.
        let tuning = match *all {
            [192..=255, .., switch, value] => {
                let switch = Bytes(&[switch]).pick(&Switch::all().collect::<Vec<_>>());
                Bytes(&[value]).pick(&switch.settings()).into()
            }
            _ => Tuning::default(),
        };
        let noise = (0..4096_u32).map(|at| (at.wrapping_mul(0x9e37_79b1) >> 24) as u8);
        let mut commands = vec![Command::Load { address: 0, bytes: noise.collect() }];
        let mut words = [0; 0x800];
        for (method, data) in START {
            commands.push(Command::Write { method, data: data.to_vec() });
            words[method as usize / 4..][..data.len()].copy_from_slice(data);
        }
        while !bytes.0.is_empty() {
            commands.push(if bytes.byte().is_multiple_of(16) {
                bytes.draw()
            } else {
                bytes.write(&mut words)
            });
        }
        Self { profile, tuning, commands }
    }
}

impl Run {
    pub fn picture(&self, threads: usize) -> Image {
        let mut gpu = Gpu::new(self.profile);
        gpu.set_threads(threads);
        gpu.tune(&self.tuning);
        self.commands.iter().for_each(|command| gpu.execute(command).unwrap());
        gpu.read(&VIEW).unwrap()
    }
}
