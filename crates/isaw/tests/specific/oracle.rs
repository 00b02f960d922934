//! The answers by their definitions, and an automaton that gives the same for long texts.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

/// Outside every alphabet of these tests.
pub(crate) const BREAK: u32 = 0;

/// Of DNA, as ASCII capitals.
pub(crate) fn reverse_complement(symbols: &[u32]) -> Vec<u32> {
    let opposite = |&symbol: &u32| match symbol as u8 {
        b'A' => b'T',
        b'C' => b'G',
        b'G' => b'C',
        b'T' => b'A',
        other => other,
    };
    symbols.iter().rev().map(opposite).map(u32::from).collect()
}

/// Every word of some references.
pub(crate) struct Present<'a>(HashSet<&'a [u32]>);

impl<'a> Present<'a> {
    pub(crate) fn new(references: &'a [u32]) -> Self {
        let runs = references.split(|&symbol| symbol == BREAK);
        let words = runs.flat_map(|run| (1..=run.len()).flat_map(move |len| run.windows(len)));
        Self(words.chain([&[][..]]).collect())
    }

    pub(crate) fn lacks(&self, word: &[u32]) -> bool {
        !word.contains(&BREAK) && !self.0.contains(word)
    }

    pub(crate) fn is_specific(&self, word: &[u32]) -> bool {
        self.lacks(word) && !self.lacks(&word[1..]) && !self.lacks(&word[..word.len() - 1])
    }
}

/// The ranges within `range` that hold a wanted word, by start.
pub(crate) fn occurrences(
    target: &[u32],
    range: Range<usize>,
    is_wanted: impl Fn(&[u32]) -> bool,
) -> Vec<Range<usize>> {
    let from = |start| (start..=range.end).map(move |end| start..end);
    let all = range.clone().flat_map(from);
    all.filter(|word| is_wanted(&target[word.clone()]))
        .collect()
}

/// A word's first occurrence, the number of ranges that hold it, and its number of occurrences.
pub(crate) type Group = (Range<usize>, usize, u64);

pub(crate) fn group(target: &[u32], both: bool, by_range: &[Vec<Range<usize>>]) -> Vec<Group> {
    let mut words = BTreeMap::new();
    for (number, occurrences) in by_range.iter().enumerate() {
        for occurrence in occurrences {
            let mut key = target[occurrence.clone()].to_vec();
            if both {
                key = reverse_complement(&key).min(key);
            }
            let fresh = (occurrence.clone(), HashSet::new(), 0);
            let (_, ranges, count) = words.entry(key).or_insert(fresh);
            ranges.insert(number);
            *count += 1;
        }
    }
    let counted = |(first, ranges, count): (_, HashSet<_>, _)| (first, ranges.len(), count);
    let mut groups: Vec<Group> = words.into_values().map(counted).collect();
    groups.sort_by_key(|(first, ..)| (first.len(), &target[first.clone()]));
    groups
}

#[derive(Clone, Default)]
struct State {
    len: usize,
    link: Option<usize>,
    edges: Vec<(u32, usize)>,
}

impl State {
    fn next(&self, symbol: u32) -> Option<usize> {
        let edge = self.edges.iter().find(|edge| edge.0 == symbol);
        edge.map(|edge| edge.1)
    }
}

fn suffix_automaton(text: &[u32]) -> Vec<State> {
    let (mut states, mut last) = (vec![State::default()], 0);
    for (len, &symbol) in (1..).zip(text) {
        let mut from = Some(last);
        last = states.len();
        let (link, edges) = (Some(0), Vec::new());
        states.push(State { len, link, edges });
        while let Some(state) = from.filter(|&state| states[state].next(symbol).is_none()) {
            states[state].edges.push((symbol, last));
            from = states[state].link;
        }
        let Some(source) = from else { continue };
        let old = states[source].next(symbol).unwrap();
        let len = states[source].len + 1;
        if states[old].len == len {
            states[last].link = Some(old);
            continue;
        }
        let copy = states.len();
        let original = states[old].clone();
        states.push(State { len, ..original });
        while let Some(state) = from.filter(|&state| states[state].next(symbol) == Some(old)) {
            states[state].edges.retain(|edge| edge.0 != symbol);
            states[state].edges.push((symbol, copy));
            from = states[state].link;
        }
        (states[old].link, states[last].link) = (Some(copy), Some(copy));
    }
    states
}

/// The specific words of the whole target, in linear time, from an index of the references.
pub(crate) fn specific_by_automaton(target: &[u32], references: &[u32]) -> Vec<Range<usize>> {
    let states = suffix_automaton(references);
    let (mut state, mut len, mut words) = (0, 0, Vec::new());
    for (position, &symbol) in target.iter().enumerate() {
        if symbol == BREAK {
            (state, len) = (0, 0);
            continue;
        }
        let before = len;
        while let (None, Some(link)) = (states[state].next(symbol), states[state].link) {
            (state, len) = (link, states[link].len);
        }
        if let Some(next) = states[state].next(symbol) {
            (state, len) = (next, len + 1);
        }
        if len <= before {
            words.push(position - len..position + 1);
        }
    }
    words
}
