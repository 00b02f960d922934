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

    let longest = found[found.len() - 1].0;
    let bounded = genome.prepared_up_to(longest);
    let bounded = bounded.scan().minimal_absent_words(..=longest).unwrap();
    assert!(bounded.iter().eq(words.iter()), "{genome:?}");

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
fn only_the_stretches_that_repeat_a_ring_count_for_it() {
    check(300, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let mut draw =
            |len, from: &[u8]| Vec::from_iter((0..len).map(|_| *rng.choice(from).unwrap()));
        let dna = |letters: &[u8]| Text::new(Alphabet::dna(), letters).unwrap();
        let (letters, whole) = (draw(80, b"AAAAAAAAAAACCCN"), 0..80);
        let mut periods = Periods::new(&dna(&letters), &[whole]).unwrap();
        for period in 1..8 {
            let ring = draw(period, b"AAAC");
            let endless = ring.repeat(81);
            let repeats = |stretch: &[u8]| (0..period).any(|at| endless[at..].starts_with(stretch));
            let longest = (2 * period..=80).rfind(|&len| letters.windows(len).any(repeats));
            let mirror = Vec::from_iter(
                ring.iter()
                    .rev()
                    .map(|&a| if a == b'A' { b'T' } else { b'G' }),
            );
            for ring in [ring, mirror] {
                let found = periods.longest_stretch(&dna(&ring), 0..period);
                assert_eq!(found, longest.unwrap_or(2 * period));
            }
        }
    });
}
