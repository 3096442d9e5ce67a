//! What the units' tests share, and the tests that hold the fast path to the plain one.

mod equivalence;
mod random;

use proptest::test_runner::{Config, RngSeed};

/// The same `cases` on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(0x97), failure_persistence: None, ..Config::default() }
}
