use std::collections::BTreeMap;

use fastrand::Rng;

use super::*;
use crate::oracle::{BREAK, Sample, for_seeds};
use crate::word::reverse_complement;

/// The long fragments by their definition, or the words that the whole text lacks.
fn naive(sample: &Sample, length: usize) -> Result<Vec<Fragment>, Vec<u32>> {
    let lesser = |code: u32| match sample.strands {
        Strands::One => code,
        Strands::Both => code.min(reverse_complement(code, length)),
    };
    let (mut since, mut gaps) = (BTreeMap::new(), Vec::new());
    for (at, letters) in sample.text.windows(length).enumerate() {
        if !letters.contains(&BREAK) {
            let word = lesser(letters.iter().rfold(0, |code, letter| 4 * code + letter));
            let (start, end) = (since.insert(word, at + 1).unwrap_or(0), at + length - 1);
            gaps.push(Fragment { start, end, word });
        }
    }
    let words = 0..1 << (2 * length);
    let absent = Vec::from_iter(words.filter(|&word| !since.contains_key(&lesser(word))));
    if !absent.is_empty() {
        return Err(absent);
    }
    let end = sample.text.len();
    gaps.extend(
        since
            .iter()
            .map(|(&word, &start)| Fragment { start, end, word }),
    );
    let contains = |a: &Fragment, b: &Fragment| a != b && a.start <= b.start && b.end <= a.end;
    gaps.sort_by_key(|gap| std::cmp::Reverse(gap.end - gap.start));
    let mut maximal = Vec::new();
    for gap in gaps.into_iter().filter(Fragment::is_long) {
        if !maximal.iter().any(|longer| contains(longer, &gap)) {
            maximal.push(gap);
        }
    }
    maximal.sort_by_key(|gap| gap.start);
    Ok(maximal)
}

/// Zones from a sixteenth of the words to four times as many, so that some leave many gaps.
fn any_sizes(rng: &mut Rng, lengths: &RangeInclusive<usize>) -> Sizes {
    let zone = |length: usize| 1usize << (2 * length - 4 + rng.usize(..7));
    let mut zones: Vec<usize> = lengths.clone().map(zone).collect();
    zones.sort_unstable();
    Sizes {
        task: zones[zones.len() - 1] * rng.usize(1..9),
        zones,
        round: rng.usize(1..6),
        most_gaps: usize::MAX,
        few_words: [0, 3, 64][rng.usize(..3)],
    }
}

/// Holds each path to the definition, and gives the number of levels that were crowded.
fn check(sample: &Sample, lengths: RangeInclusive<usize>, sizes: &Sizes) -> usize {
    let text = sample.to_text();
    let expected = Vec::from_iter(lengths.clone().map(|length| naive(sample, length)));
    let mut crowded = 0;
    for cpu in Cpu::available() {
        let outcomes = pass(cpu, &text, sample.strands, lengths.clone(), sizes, &|_| {
            Ok(())
        })
        .unwrap();
        crowded = 0;
        for (outcome, expected) in outcomes.into_iter().zip(&expected) {
            let found = match outcome {
                Outcome::Complete(fragments) => Ok(fragments.iter().collect()),
                Outcome::Lacks(words) => Err(ones(words.into_iter()).collect()),
                Outcome::Crowded => {
                    assert!(expected.is_ok());
                    crowded += 1;
                    continue;
                }
            };
            assert_eq!(&found, expected, "{cpu:?}, {lengths:?}, {sizes:?}");
        }
    }
    crowded
}

#[test]
fn zones_of_any_size_give_the_fragments_of_the_definition() {
    for_seeds(60, |seed| {
        let mut rng = Rng::with_seed(seed);
        let len = rng.usize(1..30_000);
        let sample = Sample::random(&mut rng, 4, len).on_any_strands(&mut rng);
        let lowest = rng.usize(LOWEST..6);
        let lengths = lowest..=lowest + rng.usize(..4);
        check(&sample, lengths.clone(), &any_sizes(&mut rng, &lengths));
    });
}

#[test]
fn records_too_short_for_the_top_level_still_count_below_it() {
    for_seeds(10, |seed| {
        let mut rng = Rng::with_seed(seed);
        let mut sample = Sample::uniform(&mut rng, 4, 40_000);
        let mut at = 0;
        while at < sample.text.len() {
            sample.text[at] = BREAK;
            at += rng.usize(1..10);
        }
        let sample = sample.on_any_strands(&mut rng);
        check(&sample, 3..=6, &any_sizes(&mut rng, &(3..=6)));
    });
}

#[test]
fn a_text_may_end_anywhere_in_a_zone() {
    let mut rng = Rng::with_seed(1);
    for len in (0..9).chain(4090..4103) {
        let sample = Sample::uniform(&mut rng, 4, len);
        assert_eq!(check(&sample, 3..=4, &roomy(len, &sample, 3..=4)), 0);
    }
}

/// The build's own sizes, but for its limit on gaps, which suits only higher levels.
fn roomy(len: usize, sample: &Sample, lengths: RangeInclusive<usize>) -> Sizes {
    let mut sizes = Sizes::new(len, sample.strands, &lengths);
    sizes.most_gaps = usize::MAX;
    sizes
}

#[test]
fn random_letters_are_not_crowded_at_the_sizes_of_a_build() {
    let sample = Sample::uniform(&mut Rng::with_seed(2), 4, 400_000);
    for sample in [
        Sample::new(4, sample.text.clone()),
        sample.on_both_strands(),
    ] {
        let sizes = Sizes::new(sample.text.len(), sample.strands, &(7..=8));
        assert_eq!(check(&sample, 7..=8, &sizes), 0);
    }
}

#[test]
fn a_table_too_large_for_the_cache_has_every_word() {
    let sample = Sample::uniform(&mut Rng::with_seed(3), 4, 5000);
    let (text, sizes) = (sample.to_text(), Sizes::new(5000, Strands::One, &(13..=13)));
    let outcomes = pass(Cpu::best(), &text, Strands::One, 13..=13, &sizes, &|_| {
        Ok(())
    })
    .unwrap();
    let [Outcome::Lacks(absent)] = &outcomes[..] else {
        panic!("5000 letters cannot hold every word");
    };
    let code = |letters: &[u32]| letters.iter().rfold(0, |code, letter| 4 * code + letter);
    let present = std::collections::BTreeSet::from_iter(sample.text.windows(13).map(code));
    assert!(ones(absent.iter().map(|bits| !bits)).eq(present));
}

#[test]
fn a_de_bruijn_sequence_is_placed_whole_or_given_up() {
    let sample = Sample::de_bruijn_cycle(4, 5, 3);
    let with = |zone, most_gaps| Sizes {
        zones: vec![zone],
        task: zone,
        round: 2,
        most_gaps,
        few_words: 64,
    };
    assert_eq!(check(&sample, 5..=5, &with(256, usize::MAX)), 0);
    assert_eq!(check(&sample, 5..=5, &with(256, 100)), 1);
    // A zone that has every word.
    assert_eq!(check(&sample, 5..=5, &with(2048, usize::MAX)), 1);
}
