//! Every answer of a suffix array, built and reopened, against its definition.
//!
//! The input is a byte each for the alphabet, the shortest length and the number of lengths, and then
//! the text.

#![no_main]

#[path = "../../crates/suffix/tests/suffix/oracle.rs"]
mod oracle;

use libfuzzer_sys::fuzz_target;
use suffix::{Archivable, SuffixArray};

/// The alphabet's size, and how many different values the text has. Its first value is a break.
const SHAPES: [(u32, u32); 8] = [
    (1, 2),
    (2, 3),
    (4, 5),
    (20, 21),
    (64, 4),
    (65, 9),
    (256, 4),
    (257, 4),
];
/// The oracle is cubic.
const MAX_LEN: usize = 80;

fuzz_target!(|input: &[u8]| {
    let [shape, shortest, span, text @ ..] = input else {
        return;
    };
    let (letters, values) = SHAPES[usize::from(*shape) % SHAPES.len()];
    let spacing = if *shape < 128 { 1 } else { u32::MAX / letters };
    let symbol = |&byte: &u8| (letters - u32::from(byte) % values) * spacing;
    let text = Vec::from_iter(text.iter().take(MAX_LEN).map(symbol));
    let alphabet = Vec::from_iter((0..letters).map(|letter| letter * spacing));

    let array = SuffixArray::with_alphabet(&text, &alphabet).unwrap();
    let reopened = SuffixArray::from_bytes(&array.to_bytes().unwrap()).unwrap();
    assert_eq!(array, reopened);
    let shortest = usize::from(shortest % 40);
    let lengths = shortest..shortest + usize::from(span % 8);
    oracle::check(&reopened, &text, &alphabet, lengths);
});
