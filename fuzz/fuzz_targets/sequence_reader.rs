//! Any bytes as a sequence file.

#![no_main]

mod sequence;
mod trickle;

libfuzzer_sys::fuzz_target!(|data: &[u8]| sequence::check(b"", data));
