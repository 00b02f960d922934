//! Circular sequences, against their endless repetitions.

use fastrand::Rng;
use isaw::{Alphabet, Periods, Strands, Text};

use crate::naive::{Genome, check};

fn assert_minimal_words(genome: &Genome) {
    let expected = genome.minimal_absent_words(genome.telling_len());
    let prepared = genome.prepared();
    let words = prepared.scan().minimal_absent_words(..).unwrap();
    let found = Vec::from_iter(words.iter().map(|word| (word.len(), word)));
    assert_eq!(found, Vec::from_iter(expected), "{genome:?}");
    let by_length = found.chunk_by(|a, b| a.0 == b.0);
    let counts = by_length.map(|words| (words[0].0, words.len() as u64));
    assert_eq!(words.counts(), Vec::from_iter(counts), "{genome:?}");

    let shortest = found.iter().take_while(|word| word.0 == found[0].0);
    let spell = |word| Vec::from_iter(genome.alphabet.spell(word));
    let listed = prepared.scan().shortest_absent_words().unwrap().map(spell);
    assert!(listed.eq(shortest.map(|word| word.1.clone())), "{genome:?}");
}

#[test]
fn rings_have_the_words_of_their_endless_repetitions() {
    check(400, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let kind = Genome {
            is_circular: true,
            ..Genome::of_any_kind(rng)
        };
        let most = [12, 90][usize::from(rng.usize(..8) == 0)];
        assert_minimal_words(&kind.relative(rng, most));
    });
}

#[test]
fn a_short_ring_is_followed_through_a_long_repeat_of_it_across_the_origin_of_another() {
    for alphabet in [Alphabet::dna(), Alphabet::protein()] {
        let repeat = "ACG".repeat(40);
        let records = ["ACG".into(), format!("{repeat}TT{repeat}"), "CGACGA".into()];
        assert_minimal_words(&Genome {
            alphabet,
            strands: Strands::One,
            is_circular: true,
            records: records
                .map(|record| record.chars().map(u32::from).collect())
                .into(),
        });
    }
}

#[test]
fn the_longest_stretch_of_a_period_is_found_from_one_position_in_each() {
    check(300, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let letters = Vec::from_iter((0..rng.usize(..80)).map(|_| b"AAAAAAACCN"[rng.usize(..10)]));
        let text = Text::new(Alphabet::dna(), &letters).unwrap();
        let mut periods = Periods::new(&text, std::slice::from_ref(&(0..text.len()))).unwrap();
        for period in 1..8 {
            let has_period = |stretch: &[u8]| {
                !stretch.contains(&b'N')
                    && stretch.iter().zip(&stretch[period..]).all(|(a, b)| a == b)
            };
            let longest =
                (2 * period..=letters.len()).rfind(|&len| letters.windows(len).any(has_period));
            assert_eq!(
                periods.longest_stretch(period),
                longest.unwrap_or(2 * period)
            );
        }
    });
}
