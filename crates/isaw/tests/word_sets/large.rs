//! Texts and tables large enough for threads, bins and tiles, against a flag for each word.

use std::ops::Range;

use fastrand::Rng;
use isaw::{Scan, Strands, WordSet};

use crate::naive::{builder_for, like, push_in_pieces, set_of};
use crate::oracle::{BREAK, Sample, for_seeds, on_threads};

/// Whether each word of `length` letters is present, in alphabetical order.
fn flags(sample: &Sample, ranges: &[Range<usize>], length: usize) -> Vec<bool> {
    let letters = sample.letters as usize;
    let mut flags = vec![false; letters.pow(length as u32)];
    let words = ranges
        .iter()
        .flat_map(|r| sample.text[r.clone()].windows(length));
    for word in words.filter(|word| !word.contains(&BREAK)) {
        flags[word.iter().fold(0, |n, &l| n * letters + l as usize)] = true;
        if sample.strands == Strands::Both {
            flags[word.iter().rfold(0, |n, &l| n * 4 + 3 - l as usize)] = true;
        }
    }
    flags
}

fn count_absent(flags: &[bool]) -> usize {
    flags.iter().filter(|&&present| !present).count()
}

/// It has as many words of `length` letters as the sample, and every one of those.
fn assert_exact(set: &WordSet, sample: &Sample, length: usize) {
    let whole = 0..sample.text.len();
    let absent = count_absent(&flags(sample, std::slice::from_ref(&whole), length));
    assert_eq!(set.absent_words(length).unwrap().len(), absent);
    let mut strands = vec![sample.to_text()];
    if sample.strands == Strands::Both {
        let pair = |&letter: &u32| 3u32.checked_sub(letter).unwrap_or(BREAK);
        strands.push(like(sample, &Vec::from_iter(sample.text.iter().rev().map(pair))).to_text());
    }
    for text in &strands {
        assert_eq!(
            set.absent_in(text, whole.clone(), length).unwrap().next(),
            None
        );
    }
}

#[test]
fn pooled_scans_of_long_ranges_list_the_absent_words() {
    for_seeds(40, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (letters, longest) = [(4, 10), (4, 10), (20, 4), (3, 11)][rng.usize(..4)];
        let len = [20_000, 150_000][rng.usize(..2)];
        let mut sample = Sample::random(rng, letters, len);
        if letters == 4 && rng.u8(..4) > 0 {
            sample = sample.on_both_strands();
        }
        let (text, ranges) = (sample.to_text(), sample.ranges(rng, 30));
        let ranges = &ranges[rng.usize(..2)..];
        let length = rng.usize(1..=longest).max(rng.usize(..=longest));
        let scan = Scan::pooled(&text, ranges.to_vec(), sample.strands).unwrap();
        let words = on_threads(rng.usize(1..4), || scan.absent_words(length).unwrap());
        let flags = flags(&sample, ranges, length);
        assert_eq!(words.len(), count_absent(&flags));
        let alphabet = text.alphabet();
        let number = |word| {
            let digits = alphabet.spell(word).map(|s| alphabet.letter(s).unwrap());
            digits.fold(0, |n, digit| n * letters + digit) as usize
        };
        assert!(
            words
                .map(number)
                .eq((0..flags.len()).filter(|&n| !flags[n]))
        );
    });
}

#[test]
fn a_scan_stops_early_only_if_it_has_every_word() {
    for strands in [Strands::One, Strands::Both] {
        // The only G or C is the last letter.
        let mut text = Vec::from_iter((0..900_000).map(|i| i % 2 * 3));
        text.push(1);
        let sample = Sample {
            letters: 4,
            strands,
            text,
        };
        let text = sample.to_text();
        let scan = Scan::new(&text, 0..text.len(), strands).unwrap();
        let absent = on_threads(3, || scan.absent_words(1).unwrap().len());
        assert_eq!(absent, usize::from(strands == Strands::One));
    }
    let sample = Sample::uniform(&mut Rng::with_seed(1), 4, 1_500_000).on_both_strands();
    let set = on_threads(3, || set_of(&sample, 8, 0));
    assert_eq!(set.shortest_absent_word(), None);
}

#[test]
fn large_sets_are_exact_on_any_threads_however_the_stream_is_cut() {
    let rng = &mut Rng::with_seed(2);
    for (letters, length, len) in [
        (4, 11, 600_000),
        (4, 12, 900_000),
        (20, 5, 600_000),
        (3, 17, 600_000),
    ] {
        let mut sample = Sample::random(rng, letters, len);
        if letters == 4 {
            sample = sample.on_both_strands();
        }
        let set = on_threads(3, || set_of(&sample, length, 0));
        for length in length - 2..=length {
            assert_exact(&set, &sample, length);
        }
        for (threads, most) in [(1, 3000), (20, len)] {
            let mut builder = builder_for(&sample, length, 0);
            let cut = on_threads(threads, || {
                push_in_pieces(&mut builder, &sample, most, rng);
                builder.build().unwrap()
            });
            assert_eq!(cut, set);
        }
    }
}

/// More words than the bins hold, most of them in one bin.
#[test]
fn bins_that_fill_up_lose_no_word() {
    let rng = &mut Rng::with_seed(3);
    let mut sample = Sample::uniform(rng, 4, 600_000).on_both_strands();
    let short = like(
        &sample,
        &[&sample.text[..300_000], &[0; 14], &sample.text[300_000..]].concat(),
    );
    sample.text.splice(300_000..300_000, vec![0; 8_500_000]);
    let set = on_threads(2, || set_of(&sample, 14, 0));
    assert_exact(&set, &short, 14);
}

#[test]
fn a_long_list_of_words_counts_as_a_table_would() {
    let sample = Sample::random(&mut Rng::with_seed(4), 4, 1_500_000).on_both_strands();
    let text = sample.to_text();
    let scan = Scan::new(&text, 0..text.len(), Strands::Both).unwrap();
    let words = sample
        .text
        .windows(18)
        .filter(|word| !word.contains(&BREAK));
    let mut present = Vec::from_iter(words.flat_map(|word| {
        let forward = word.iter().fold(0, |n, &l| n * 4 + u64::from(l));
        [
            forward,
            word.iter().rfold(0, |n, &l| n * 4 + 3 - u64::from(l)),
        ]
    }));
    present.sort_unstable();
    present.dedup();
    let absent = scan.absent_words(18).unwrap().len() as u64;
    assert_eq!(absent, (1 << 36) - present.len() as u64);
}

#[test]
fn mismatches_in_a_large_table_are_those_of_each_substitution() {
    let sample = Sample::random(&mut Rng::with_seed(5), 4, 20_000).on_both_strands();
    let set = set_of(&sample, 11, 1);
    for length in 9..=11 {
        let exact = flags(&sample, std::slice::from_ref(&(0..20_000)), length);
        let mut near = exact.clone();
        for number in (0..exact.len()).filter(|&n| exact[n]) {
            for (place, change) in (0..length).flat_map(|at| [(at, 1), (at, 2), (at, 3)]) {
                near[number ^ change << (2 * place)] = true;
            }
        }
        assert_eq!(set.absent_words(length).unwrap().len(), count_absent(&near));
    }
}
