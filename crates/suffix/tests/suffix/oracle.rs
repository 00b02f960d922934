//! Holds every answer of a suffix array to its definition. The fuzz target uses it too.

use std::collections::BTreeSet;
use std::ops::Range;

use suffix::{Child, Interval, SuffixArray};

struct Naive {
    /// `None` is a break.
    text: Vec<Option<u32>>,
    alphabet: BTreeSet<u32>,
}

impl Naive {
    fn word(&self, position: usize, length: usize) -> Option<Vec<u32>> {
        let items = self.text.get(position..position + length)?;
        items.iter().copied().collect()
    }

    fn words(&self, length: usize) -> BTreeSet<Vec<u32>> {
        let positions = 0..=self.text.len();
        positions.filter_map(|at| self.word(at, length)).collect()
    }

    fn shared(&self, a: u32, b: u32) -> usize {
        let pairs = self.text[a as usize..].iter().zip(&self.text[b as usize..]);
        pairs.take_while(|(a, b)| a == b && a.is_some()).count()
    }

    fn minimal_absent_words(&self) -> Vec<Vec<u32>> {
        let mut found = Vec::new();
        let mut shorter = self.words(0);
        for length in 1..=self.text.len() + 1 {
            let present = self.words(length);
            for start in &shorter {
                let words = self
                    .alphabet
                    .iter()
                    .map(|&last| [start, &[last][..]].concat());
                found.extend(words.filter(|w| !present.contains(w) && shorter.contains(&w[1..])));
            }
            shorter = present;
        }
        found
    }
}

pub(crate) fn check(array: &SuffixArray, text: &[u32], alphabet: &[u32], lengths: Range<usize>) {
    let alphabet: BTreeSet<u32> = alphabet.iter().copied().collect();
    let text = text.iter().map(|s| alphabet.get(s).copied()).collect();
    let naive = Naive { text, alphabet };
    check_arrays(array, &naive);
    check_tree(array, &naive);
    check_substrings(array, &naive, lengths.start);
    check_absent_words(array, &naive, lengths);
}

fn check_arrays(array: &SuffixArray, naive: &Naive) {
    let len = naive.text.len();
    assert_eq!((array.len(), array.is_empty()), (len, len == 0));
    assert!(array.alphabet().iter().eq(&naive.alphabet));
    assert!((0..len).all(|at| array.symbol(at) == naive.text[at]));
    assert_eq!(array.symbol(len), None);

    let keys = naive.text.iter().map(|s| s.map_or(u64::MAX, u64::from));
    let keys: Vec<u64> = keys.collect();
    let mut positions: Vec<u32> = (0..len as u32).collect();
    positions.sort_by_key(|&at| &keys[at as usize..]);
    assert_eq!(array.positions(), positions);
    let shared = positions
        .windows(2)
        .map(|two| naive.shared(two[0], two[1]) as u32);
    assert_eq!(
        array.lcp(),
        Vec::from_iter([0].into_iter().chain(shared).take(len))
    );
}

fn check_tree(array: &SuffixArray, naive: &Naive) {
    fn descend(array: &SuffixArray, node: Interval, order: &mut Vec<Interval>) {
        let mut ranks = Vec::new();
        for child in array.children(node) {
            match child {
                Child::Leaf(rank) => ranks.push(rank),
                Child::Inner(inner) => {
                    ranks.extend(inner.ranks());
                    descend(array, inner, order);
                }
            }
        }
        assert!(node.ranks().eq(ranks));
        order.push(node);
    }
    let mut order = Vec::new();
    descend(array, array.root(), &mut order);
    assert_eq!(Vec::from_iter(array.intervals()), order);

    let positions = array.positions();
    let mut expected = BTreeSet::from([(0, 0, array.len())]);
    for two in positions.windows(2) {
        let depth = naive.shared(two[0], two[1]);
        let holds = |&at: &u32| naive.shared(at, two[0]) >= depth;
        let start = positions.iter().position(holds).unwrap();
        expected.insert((depth, start, positions.iter().rposition(holds).unwrap() + 1));
    }
    order.sort_by_key(|node| (node.depth(), node.ranks().start));
    let found = order
        .iter()
        .map(|n| (n.depth(), n.ranks().start, n.ranks().end));
    assert!(found.eq(expected));
}

fn check_substrings(array: &SuffixArray, naive: &Naive, length: usize) {
    let counts: Vec<usize> = (0..=array.len()).map(|j| naive.words(j).len()).collect();
    assert_eq!(array.substring_complexity(usize::MAX), counts);
    assert_eq!(
        array.substring_complexity(length),
        counts[..=length.min(array.len())]
    );

    let words = Vec::from_iter(naive.words(length));
    let rank = |at| Some(words.binary_search(&naive.word(at, length)?).unwrap());
    for word in &words {
        let mut found = array.positions()[array.find(word)].to_vec();
        found.sort_unstable();
        let starts = |&at: &u32| naive.word(at as usize, length).as_ref() == Some(word);
        assert!((0..array.len() as u32).filter(starts).eq(found));
    }
    let ranks = array.substring_ranks(length);
    let expected = (0..array.len()).map(rank);
    assert!(expected.clone().eq(&ranks));
    assert!(expected.clone().rev().eq(ranks.iter().rev()));
    assert!(expected.step_by(3).eq(ranks.iter().step_by(3)));
    assert_eq!(ranks.iter().len(), array.len());
    assert_eq!(
        ranks.distinct(),
        if array.is_empty() { 0 } else { words.len() }
    );
}

fn check_absent_words(array: &SuffixArray, naive: &Naive, lengths: Range<usize>) {
    let all = naive.minimal_absent_words();
    assert!(all.iter().all(|word| array.find(word).is_empty()));
    let spell = |word: suffix::AbsentWord| Vec::from_iter(word.symbols());
    assert_eq!(
        array.shortest_absent_word().map(spell).as_ref(),
        all.first()
    );
    for lengths in [0..usize::MAX, lengths] {
        let mut words = all.clone();
        words.retain(|word| lengths.contains(&word.len()));
        let found = array.minimal_absent_words(lengths.clone());
        assert_eq!(Vec::from_iter(found.map(spell)), words);
        let groups = words.chunk_by(|a, b| a.len() == b.len());
        let counts = groups.map(|group| (group[0].len(), group.len() as u64));
        assert_eq!(
            array.count_minimal_absent_words(lengths),
            Vec::from_iter(counts)
        );
    }
}
