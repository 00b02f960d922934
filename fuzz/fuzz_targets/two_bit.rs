//! Any bytes after the signature of a 2bit file, in each byte order.

#![no_main]

mod sequence;
mod trickle;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    sequence::check(b"\x43\x27\x41\x1a", data);
    sequence::check(b"\x1a\x41\x27\x43", data);
});
