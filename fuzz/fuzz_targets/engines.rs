//! All six engines, built and reopened, against a naive count of the words in a range.

#![no_main]

use std::collections::HashSet;
use std::ops::Range;

use isaw::{Alphabet, Engine, Index, Options, Strands, TextBuilder, Word};
use libfuzzer_sys::fuzz_target;

const ALPHABET_SIZES: [u32; 8] = [2, 4, 4, 3, 5, 20, 256, 300];
const RANGES: usize = 6;
/// Enough for the `packed` engine to keep fragments, and for `linear` to truncate its trees.
const MAX_LEN: usize = 1500;
const BREAK: u32 = u32::MAX;

// The input is a byte for the alphabet and strands, four bytes for each range, and then the text.
fuzz_target!(|input: &[u8]| {
    let Some(([shape, ranges @ ..], bytes)) = input.split_first_chunk::<{ 1 + 4 * RANGES }>()
    else {
        return;
    };
    let choice = usize::from(*shape) % ALPHABET_SIZES.len();
    let strands = if choice == 2 {
        Strands::Both
    } else {
        Strands::One
    };
    let alphabet = match ALPHABET_SIZES[choice] {
        4 => Alphabet::dna(),
        size => Alphabet::from_symbols(&Vec::from_iter(0..size)).unwrap(),
    };
    let letters = decode(bytes, alphabet.len() as u32);
    let symbol = |&letter: &u32| *alphabet.symbols().get(letter as usize).unwrap_or(&BREAK);
    let mut builder = TextBuilder::new(alphabet.clone());
    builder
        .push_symbols(&Vec::from_iter(letters.iter().map(symbol)))
        .unwrap();
    let text = builder.build();

    let place = |low, high| usize::from(u16::from_le_bytes([low, high])) % (text.len() + 1);
    let ends = ranges
        .chunks(4)
        .map(|r| (place(r[0], r[1]), place(r[2], r[3])));
    let ends = ends.chain([(0, text.len())]);
    let ranges: Vec<Range<usize>> = ends.map(|(a, b)| a.min(b)..a.max(b)).collect();
    let oracle = |range: &Range<usize>| shortest(&letters[range.clone()], alphabet.len(), strands);
    let expected: Vec<_> = ranges.iter().map(oracle).collect();

    for &engine in Engine::ALL {
        let options = Options::default().engine(engine).strands(strands);
        let index = Index::build(text.clone(), &options).unwrap();
        let reopened = engine.is_saved().then(|| index.to_bytes().unwrap());
        let reopened = reopened.map_or(index.clone(), |bytes| Index::from_bytes(&bytes).unwrap());
        let mut words = vec![Word::default(); ranges.len()];
        reopened
            .shortest_absent_word_batch(&ranges, &mut words)
            .unwrap();

        for ((range, &word), (length, present)) in ranges.iter().zip(&words).zip(&expected) {
            assert_eq!(index.shortest_absent_word(range.clone()).unwrap(), word);
            let spelled = alphabet
                .spell(word)
                .map(|symbol| alphabet.letter(symbol).unwrap());
            assert_eq!(word.len(), *length, "{engine} on {range:?}");
            assert!(
                !present.contains(&Vec::from_iter(spelled)),
                "{engine} on {range:?}"
            );

            let witness = index.witness(range.clone()).unwrap();
            assert_eq!(
                witness.is_some(),
                engine != Engine::Packed && strands == Strands::One
            );
            if let Some(witness) = witness {
                let symbols = witness.range().map(|position| text.get(position).unwrap());
                assert!(symbols.chain(witness.symbol()).eq(alphabet.spell(word)));
            }
        }
    }
});

/// A byte is a break, a copy of the last letters, or as many letters as its digits spell.
fn decode(bytes: &[u8], size: u32) -> Vec<u32> {
    let mut letters = Vec::new();
    for &byte in bytes {
        match byte {
            _ if letters.len() > MAX_LEN => break,
            255 => letters.push(BREAK),
            254 => letters.extend_from_within(letters.len().saturating_sub(100)..),
            253 => letters.extend(0..size),
            _ => {
                let digits = 0..128u32.ilog(size).max(1);
                letters.extend(digits.map(|digit| u32::from(byte) / size.pow(digit) % size));
            }
        }
    }
    letters
}

/// The least length at which a word is absent, and the words of that length that are present.
fn shortest(letters: &[u32], size: usize, strands: Strands) -> (usize, HashSet<Vec<u32>>) {
    let present = |length| {
        let words = letters
            .windows(length)
            .filter(|word| !word.contains(&BREAK));
        let mirrored = words.clone().filter(|_| strands == Strands::Both);
        let mirrored = mirrored.map(|word| word.iter().rev().map(|letter| 3 - letter).collect());
        (
            length,
            words.map(Vec::from).chain(mirrored).collect::<HashSet<_>>(),
        )
    };
    let mut lengths = (1..).map(present);
    lengths
        .find(|(length, words)| words.len() < size.pow(*length as u32))
        .unwrap()
}
