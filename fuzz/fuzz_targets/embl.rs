//! Any bytes after the keyword that opens an EMBL file.

#![no_main]

mod sequence;
mod trickle;

libfuzzer_sys::fuzz_target!(|data: &[u8]| sequence::check(b"ID   ", data));
