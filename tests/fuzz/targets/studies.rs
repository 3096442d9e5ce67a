#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dx8pipe_fuzz::studies(bytes));
