//! A comparison of a target with streamed references and word sets, against a naive search.

#![no_main]

mod repeats;

use std::collections::BTreeMap;
use std::ops::Range;

use isaw::{
    Alphabet, Comparison, ComparisonBuilder, DistinctWord, Strands, Text, TextBuilder,
    WordSetBuilder,
};
use libfuzzer_sys::fuzz_target;
use repeats::{BREAK, Pool, reverse_complement};

/// Over 32 letters, which the index searches in another way.
const MANY: &str = "abcdefghijklmnopqrstuvwxyz0123456789";

// The input is a byte each for the alphabet and strands, the size of a piece, the references that are
// word sets, and a word length; two bytes for each of two ranges; and the target and its references.
fuzz_target!(|input: &[u8]| {
    let Some((&[shape, piece, sets, length, ref ends @ ..], bytes)) =
        input.split_first_chunk::<8>()
    else {
        return;
    };
    let (letters, strands) = match shape % 8 {
        0..3 => ("ACGT", Strands::Both),
        3 => ("ACGT", Strands::One),
        other => (
            &MANY[..[2, 5, 20, 36][usize::from(other - 4)]],
            Strands::One,
        ),
    };
    let alphabet = match letters {
        "ACGT" => Alphabet::dna(),
        _ => Alphabet::from_chars(letters.chars()).unwrap(),
    };
    let sequences = repeats::decode(bytes, letters.as_bytes());
    let (target, references) = sequences.split_first().unwrap();
    let place = |byte: u8| usize::from(byte) * target.len() / 255;
    let range = |pair: &[u8]| place(pair[0].min(pair[1]))..place(pair[0].max(pair[1]));
    let ranges = Vec::from_iter(ends.chunks(2).map(range));

    let whole = text(&alphabet, target.as_bytes());
    let mut builder = ComparisonBuilder::new(&whole, &ranges, strands).unwrap();
    let set_length = usize::from(sets >> 4).min(20_000_usize.ilog(letters.len()) as usize);
    let mut known = None;
    for (number, reference) in references.iter().enumerate() {
        let pieces = reference.as_bytes().chunks(1 + usize::from(piece));
        let pieces = pieces.map(|piece| text(&alphabet, piece));
        if sets >> number & 1 == 1 {
            let set_strands = [strands, Strands::One][usize::from(sets >> 3 & 1)];
            let mut set = WordSetBuilder::new(alphabet.clone(), set_length, set_strands).unwrap();
            pieces.for_each(|piece| set.push(&piece).unwrap());
            builder.push_set(&set.build().unwrap()).unwrap();
            known = Some(set_length);
        } else {
            pieces.for_each(|piece| builder.push(&piece).unwrap());
            builder.push_break();
        }
    }
    let comparison = builder.build().unwrap();
    assert_eq!(comparison.longest_known(), known);
    let pool = Pool::new(references, strands);
    check(&comparison, target, &ranges, &pool, length.into());
});

fn text(alphabet: &Alphabet, bytes: &[u8]) -> Text {
    let mut builder = TextBuilder::new(alphabet.clone());
    let symbols = Vec::from_iter(bytes.iter().map(|&byte| u32::from(byte)));
    builder.push_symbols(&symbols).unwrap();
    builder.build()
}

fn check(
    comparison: &Comparison,
    target: &str,
    ranges: &[Range<usize>],
    pool: &Pool,
    length: usize,
) {
    let known = comparison.longest_known().unwrap_or(usize::MAX);
    let length = length.min(known);
    let (mut specific, mut absent) = (Vec::new(), Vec::new());
    for range in ranges {
        let words = range
            .clone()
            .filter_map(|start| specific_at(target, start..range.end, pool));
        let words = Vec::from_iter(words.filter(|word| word.len() <= known));
        let found = comparison.specific_words(range.clone()).unwrap();
        assert_eq!(Vec::from_iter(found), words);
        specific.push(words);

        let words = range.clone().map(|start| start..start + length);
        let words = words.filter(|word| word.end <= range.end && pool.lacks(&target[word.clone()]));
        let words = Vec::from_iter(words);
        let found = comparison.absent_words(range.clone(), length).unwrap();
        assert_eq!(Vec::from_iter(found), words);
        absent.push(words);
    }
    for (found, by_range) in [
        (comparison.distinct_specific_words(ranges, ..), specific),
        (comparison.distinct_absent_words(ranges, length), absent),
    ] {
        let parts = |word: DistinctWord| (word.first(), word.ranges(), word.occurrences());
        let found = Vec::from_iter(found.unwrap().into_iter().map(parts));
        assert_eq!(found, group(target, comparison.strands(), &by_range));
    }
}

/// The specific word that starts `range`. It can only be the shortest absent one.
fn specific_at(target: &str, range: Range<usize>, pool: &Pool) -> Option<Range<usize>> {
    let run = target[range.clone()].split(BREAK).next()?;
    // A word that extends an absent one is absent too.
    let lengths = Vec::from_iter(0..=run.len());
    let word = run.get(..lengths.partition_point(|&length| !pool.lacks(&run[..length])))?;
    (!pool.lacks(&word[1..])).then(|| range.start..range.start + word.len())
}

/// Each different word's first occurrence, its number of ranges, and its number of occurrences.
fn group(
    target: &str,
    strands: Strands,
    by_range: &[Vec<Range<usize>>],
) -> Vec<(Range<usize>, usize, u64)> {
    let mut words = BTreeMap::new();
    for (number, occurrences) in by_range.iter().enumerate() {
        for occurrence in occurrences {
            let mut key = target[occurrence.clone()].to_owned();
            if strands == Strands::Both {
                key = reverse_complement(&key).min(key);
            }
            let (_, numbers) = words.entry(key).or_insert((occurrence.clone(), Vec::new()));
            numbers.push(number);
        }
    }
    let counted = |(first, numbers): (_, Vec<usize>)| {
        let ranges = numbers.chunk_by(usize::eq).count();
        (first, ranges, numbers.len() as u64)
    };
    let mut groups = Vec::from_iter(words.into_values().map(counted));
    groups.sort_by_key(|(first, ..)| (first.len(), &target[first.clone()]));
    groups
}
