//! The sample traces are what the model writes today.

use crate::support::{Scratch, dx8pipe, repository};

/// Set it to write the samples anew.
const UPDATE: &str = "DX8PIPE_UPDATE_SAMPLES";

const ONE_PIXEL: &str = "--pixel 400,300";
/// Each sample is a trace of the scene that its name starts with.
const SAMPLES: [(&str, &str); 7] = [
    ("water.txt", ONE_PIXEL),
    ("puddles.txt", ONE_PIXEL),
    ("island.txt", ONE_PIXEL),
    ("water.jsonl", ONE_PIXEL),
    ("water.vcd", ONE_PIXEL),
    ("water.start.txt", "--draw 0 --clocks ..240 --no-values"),
    ("water.start.json", "--draw 0 --clocks ..100 --no-values"),
];

#[test]
fn the_sample_traces_are_up_to_date() {
    let scratch = Scratch::new();
    for (name, flags) in SAMPLES {
        let scene = format!("traces/scenes/{}.toml", name.split('.').next().unwrap());
        let (sample, fresh) = (repository().join("traces/samples").join(name), scratch.path(name));
        let out = if std::env::var_os(UPDATE).is_some() { &sample } else { &fresh };
        dx8pipe(["trace", &scene, "--out", out.to_str().unwrap()].into_iter().chain(flags.split(' ')))
            .expect_status(0);
        let [sample, fresh] =
            [&sample, out].map(|path| std::fs::read_to_string(path).unwrap().replace('\r', ""));
        assert!(sample == fresh, "{name} has changed: if that is meant, run this test with {UPDATE}=1");
    }
}
