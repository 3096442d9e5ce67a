//! Benchmarks of what the race against llvmpipe leaves out. `docs/performance.md` has the method and the figures.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput};
use dx8pipe::clock::{Parameters, Simulation};
use dx8pipe::input::scene::Scene;
use dx8pipe::input::{Options, Record, capture};
use dx8pipe::{Command, Gpu, Primitive, Profile, Vertex};

const SIDE: u32 = 512;
const PIXELS: u32 = SIDE * SIDE;

/// The commands that set up one texture times the diffuse colour, and the draw that covers the target with it.
fn modulate(format: &str, sampler: &str, rhw: [f32; 4]) -> (Vec<Command>, Command) {
    let text = format!(
        "size = [{SIDE}, {SIDE}]
         source = \"ps.1.1\\ntex t0\\nmul r0, t0, v0\"
         [stage.0]
         texture = {{ pattern = \"plasma\", size = [256, 256], format = \"{format}\" }}
         {sampler}
         [[draw]]
         rect = [0, 0, {SIDE}, {SIDE}]
         uv = [0, 0, 2.7, 2.7]
         rhw = {rhw:?}
         diffuse = [0xFFFF8080, 0xFF80FF80, 0xFF8080FF, 0xFFFFFFFF]"
    );
    let scene = Scene::parse(&text, "bench.toml", &Options::default()).unwrap();
    let command = |record| if let Record::Command(command) = record { Some(command) } else { None };
    let mut commands: Vec<_> = scene.records().filter_map(command).collect();
    let draw = commands.pop().unwrap();
    assert!(matches!(draw, Command::Draw { .. }));
    (commands, draw)
}

/// Covers the target with right triangles whose short sides are `side` pixels, off the pixel grid.
fn mesh(side: u32) -> Vec<Vertex> {
    let vertex = |x: u32, y: u32| {
        let [s, t] = [x, y].map(|at| at as f32 / SIDE as f32);
        let mut vertex = Vertex::at([x as f32 + 0.3, y as f32 + 0.3, 0.0, 1.0 + s + t]);
        (vertex.diffuse, vertex.tex[0]) = ([s, t, 1.0 - s, 1.0], [s, t, 0.0, 1.0]);
        vertex
    };
    let cells =
        (0..SIDE).step_by(side as usize).flat_map(|y| (0..SIDE).step_by(side as usize).map(move |x| (x, y)));
    let corners = [(0, 0), (side, 0), (0, side), (side, 0), (side, side), (0, side)];
    cells.flat_map(|(x, y)| corners.map(|(right, down)| vertex(x + right, y + down))).collect()
}

fn bench_draws(criterion: &mut Criterion, name: &str, elements: usize, setup: &[Command], draws: &[Command]) {
    let mut gpu = Gpu::new(Profile::Nv2a);
    setup.iter().for_each(|command| gpu.execute(command).unwrap());
    let (group, name) = name.split_once('/').unwrap();
    criterion.benchmark_group(group).throughput(Throughput::Elements(elements as u64)).bench_function(
        name,
        |bencher| {
            bencher.iter(|| {
                draws.iter().for_each(|command| gpu.execute(command).unwrap());
                black_box(gpu.read_memory(0, 1).unwrap()[0])
            });
        },
    );
}

fn sampling(criterion: &mut Criterion) {
    let (flat, receding) = ([1.0; 4], [0.2, 0.2, 1.0, 1.0]);
    let trilinear = "filter = \"linear\"\nmipfilter = \"linear\"";
    for (name, sampler, rhw) in [
        ("pixels/point", "filter = \"point\"", flat),
        ("pixels/bilinear", "filter = \"linear\"", flat),
        ("pixels/perspective", "filter = \"linear\"", receding),
        ("pixels/trilinear", trilinear, receding),
        (
            "pixels/anisotropic",
            "filter = \"anisotropic\"\nmipfilter = \"linear\"\nmaxanisotropy = 4",
            receding,
        ),
    ] {
        let (setup, draw) = modulate("a8r8g8b8", sampler, rhw);
        bench_draws(criterion, name, PIXELS as usize, &setup, &[draw]);
    }
    // Loading the texture again before each draw makes it be decoded again.
    let (setup, draw) = modulate("dxt1", "filter = \"linear\"", flat);
    let loads = setup.iter().filter(|command| matches!(command, Command::Load { .. }));
    let draws: Vec<_> = loads.cloned().chain([draw]).collect();
    bench_draws(criterion, "pixels/fresh-dxt1", PIXELS as usize, &setup, &draws);
}

fn small_triangles(criterion: &mut Criterion) {
    let (setup, _) = modulate("a8r8g8b8", "filter = \"linear\"", [1.0; 4]);
    for side in [4, 16] {
        let vertices = mesh(side);
        let (name, triangles) = (format!("triangles/{}-pixels", side * side / 2), vertices.len() / 3);
        bench_draws(
            criterion,
            &name,
            triangles,
            &setup,
            &[Command::Draw { primitive: Primitive::Triangles, vertices }],
        );
    }
}

/// Each draw is one quad of 16x16 pixels, after a change of state.
fn scaling(criterion: &mut Criterion) {
    const COMBINER_FACTOR0: u32 = 0x0a60;
    let (setup, _) = modulate("a8r8g8b8", "filter = \"linear\"", [1.0; 4]);
    for count in [1000, 10_000] {
        let mesh = mesh(16);
        let quads = mesh.chunks(6).cycle().zip(0..count).flat_map(|(quad, index)| {
            let draw = Command::Draw { primitive: Primitive::Triangles, vertices: quad.to_vec() };
            [Command::Write { method: COMBINER_FACTOR0, data: vec![index] }, draw]
        });
        bench_draws(criterion, &format!("draws/{count}"), count as usize, &setup, &quads.collect::<Vec<_>>());
    }
}

fn parsing(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mesh.jsonl");
    let mut writer = capture::Writer::create(&path, Profile::Nv2a, "mesh").unwrap();
    for vertices in mesh(8).chunks(60).map(<[_]>::to_vec) {
        writer.command(&Command::Write { method: 0x0a60, data: vec![0x8040_2010; 4] }).unwrap();
        writer.command(&Command::Draw { primitive: Primitive::Triangles, vertices }).unwrap();
    }
    writer.finish().unwrap();
    let bytes = Throughput::Bytes(path.metadata().unwrap().len());
    criterion.benchmark_group("parsing").throughput(bytes).bench_function("capture", |bencher| {
        bencher.iter(|| {
            capture::Reader::open(&path).unwrap().for_each(|record| drop(black_box(record.unwrap())))
        });
    });
}

fn clock_model(criterion: &mut Criterion) {
    let (setup, draw) = modulate("a8r8g8b8", "filter = \"linear\"", [1.0; 4]);
    let mut simulation = Simulation::new(Parameters::of(Profile::Nv2a));
    setup.iter().for_each(|command| simulation.execute(command).unwrap());
    criterion.benchmark_group("pixels").throughput(Throughput::Elements(PIXELS.into())).bench_function(
        "clock-model",
        |bencher| {
            bencher.iter(|| simulation.execute(&draw).unwrap());
        },
    );
}

fn main() {
    let brief = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(200));
    let mut criterion = brief.measurement_time(Duration::from_secs(1)).configure_from_args();
    for benchmarks in [sampling, small_triangles, scaling, parsing, clock_model] {
        benchmarks(&mut criterion);
    }
    criterion.final_summary();
}
