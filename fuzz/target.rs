//! The fuzzer's entry. `fuzz/run` builds and runs it.
#![no_main]

libfuzzer_sys::fuzz_target!(|case: &[u8]| sitefront::internals::open_as(case));
