//! Property tests that try the same cases every time.

use proptest::test_runner::{Config, RngSeed, TestRunner};

pub fn seeded(cases: u32, seed: u64) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}

pub fn runner(cases: u32, seed: u64) -> TestRunner {
    TestRunner::new(seeded(cases, seed))
}
