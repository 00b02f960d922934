//! Distances, against the sets of words.

use std::collections::BTreeSet;

use fastrand::Rng;
use isaw::{Alphabet, Distances, Error, Options, Scan, Strands, Text, limits};

use crate::naive::{Genome, Prepared, Word, check, large_dna, on_threads};

fn assert_as_sets(distances: &Distances, sets: &[BTreeSet<(usize, Word)>]) {
    // Numbering the words makes thousands of pairs quick to compare.
    let all = Vec::from_iter(BTreeSet::from_iter(sets.iter().flatten()));
    let has = |set: &BTreeSet<_>| Vec::from_iter(all.iter().map(|&word| set.contains(word)));
    let has = Vec::from_iter(sets.iter().map(has));
    for (a, b) in (0..sets.len()).flat_map(|a| (0..sets.len()).map(move |b| (a, b))) {
        let (mut counts, mut lw) = ([[0u64; 2]; 2], 0.0);
        for (number, (length, _)) in all.iter().enumerate() {
            let (in_a, in_b) = (has[a][number], has[b][number]);
            counts[usize::from(in_a)][usize::from(in_b)] += 1;
            lw += f64::from(in_a != in_b) / (length * length) as f64;
        }
        let ([[_, only_b], [only_a, shared]], found) = (counts, distances.between(a, b).unwrap());
        assert_eq!(
            (found.shared, found.only_a, found.only_b),
            (shared, only_a, only_b)
        );
        let [both, a, b] = [shared, shared + only_a, shared + only_b].map(|count| count as f64);
        let expected = match (a + b == 0.0, a * b == 0.0) {
            (true, _) => [0.0, 0.0, 0.0],
            (_, true) => [1.0, 1.0, lw],
            _ => [1.0 - both / (a + b - both), 1.0 - both / (a * b).sqrt(), lw],
        };
        for (found, expected) in [found.jaccard, found.cosine, found.lw].iter().zip(expected) {
            assert!(
                (found - expected).abs() <= 1e-9 * expected,
                "{found} {expected}"
            );
        }
    }
    assert_eq!(distances.between(0, sets.len()), None);
}

#[test]
fn distances_are_those_of_the_sets_of_words() {
    check(200, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (count, most) = match rng.usize(..20) {
            0 => (rng.usize(60..140), 10),
            1 => (2, 80),
            _ => (rng.usize(1..6), 20),
        };
        let ancestor = Genome::of_any_kind(rng).relative(rng, most);
        let genomes = Vec::from_iter((0..count).map(|_| ancestor.relative(rng, most)));
        let shortest = [1, rng.usize(1..8)][rng.usize(..2)];
        let lengths = shortest..=[usize::MAX, rng.usize(..10)][rng.usize(..2)];
        let words = |genome: &Genome| {
            let mut words = genome.minimal_absent_words(genome.telling_len());
            words.retain(|(length, _)| lengths.contains(length));
            words
        };
        let prepared = Vec::from_iter(genomes.iter().map(Genome::prepared));
        let scans = Vec::from_iter(prepared.iter().map(Prepared::scan));
        let distances = Distances::new(&scans, lengths.clone(), None, &Options::default());
        assert_as_sets(
            &distances.unwrap(),
            &Vec::from_iter(genomes.iter().map(words)),
        );
    });
}

#[test]
fn threads_passes_and_full_batches_change_nothing() {
    let rng = &mut Rng::with_seed(1);
    let mut genomes = vec![large_dna(rng, 30_000); 3];
    genomes[1].records[0].rotate_left(7_000);
    genomes[1].records[1].truncate(8_000);
    genomes[2] = Genome {
        is_circular: true,
        ..large_dna(rng, 20_000)
    };
    let prepared = Vec::from_iter(genomes.iter().map(Genome::prepared));
    let scans = Vec::from_iter(prepared.iter().map(Prepared::scan));
    let listed = |scan: &Scan<'_>| {
        let words = scan.minimal_absent_words(..).unwrap();
        words.iter().map(|word| (word.len(), word)).collect()
    };
    let find = |memory| Distances::new(&scans, .., memory, &Options::default()).unwrap();
    let (few, many) = (
        on_threads(1, || find(None)),
        on_threads(3, || find(Some(0))),
    );
    assert_as_sets(&many, &Vec::from_iter(scans.iter().map(listed)));
    assert_eq!(few.between(0, 1), many.between(0, 1));
}

#[test]
fn other_alphabets_too_many_genomes_and_a_stop_are_errors() {
    let texts =
        [Alphabet::dna(), Alphabet::protein()].map(|all| Text::new(all, b"GATTACA").unwrap());
    let scans = texts
        .each_ref()
        .map(|text| Scan::new(text, 0..7, Strands::One).unwrap());
    let find = |scans: &[Scan<'_>], watcher| Distances::new(scans, .., None, &watcher).unwrap_err();
    assert!(matches!(
        find(&scans, Options::default()),
        Error::AlphabetsDiffer { .. }
    ));
    let many = vec![scans[0].clone(); limits::GENOMES + 1];
    assert!(matches!(
        find(&many, Options::default()),
        Error::PastLimit { .. }
    ));
    for scan in scans.chunks(1) {
        assert!(matches!(
            find(scan, Options::default().stop_when(|| true)),
            Error::Stopped
        ));
    }
}
