//! Counts of minimal absent words, in O(n) time however many there are.

use std::ops::Range;

use storage::fallible::{self, Refused};

use super::sets::Sets;
use super::walk::{Node, Visitor, Walker};
use crate::SuffixArray;

/// The letters of the alphabet that never occur, which are the words of length 1.
pub(super) fn absent_letters(array: &SuffixArray) -> Result<Vec<u32>, Refused> {
    let mut absent = fallible::filled(true, array.alphabet().len())?;
    for letter in (0..array.len()).filter_map(|position| array.letter(position)) {
        absent[letter as usize] = false;
    }
    let letters = (0..).zip(absent);
    fallible::collect(letters.filter_map(|(letter, absent)| absent.then_some(letter)))
}

/// Each of `lengths` above 1 that has words, with their number.
pub(super) fn by_length(
    walker: &Walker<'_>,
    lengths: Range<usize>,
) -> Result<Vec<(usize, u64)>, Refused> {
    let mut counts = ByLength(Vec::new());
    walker.walk(lengths, walker.letters(), &mut counts)?;
    let counts = counts.0.into_iter().enumerate();
    fallible::collect(counts.filter(|&(_, count)| count > 0))
}

struct ByLength(Vec<u64>);

impl Visitor for ByLength {
    #[inline(always)]
    fn visit<S: Sets>(&mut self, node: &Node<'_, S::Set>, _: &mut S) -> Result<(), Refused> {
        if self.0.len() <= node.length {
            let more = node.length + 1 - self.0.len();
            fallible::reserve(&mut self.0, more)?;
            self.0.resize(node.length + 1, 0);
        }
        let missing = node
            .extensions()
            .map(|child| S::len(node.before) - S::len(child.before));
        self.0[node.length] += missing.map(|count| count as u64).sum::<u64>();
        Ok(())
    }
}

/// For each letter, how many words of `length`, which is above 1, start with it.
pub(super) fn by_first_letter(walker: &Walker<'_>, length: usize) -> Result<Vec<u64>, Refused> {
    let mut counts = ByFirstLetter(fallible::zeros(walker.letters().len())?);
    walker.walk(length..length + 1, walker.letters(), &mut counts)?;
    Ok(counts.0)
}

struct ByFirstLetter(Vec<u64>);

impl Visitor for ByFirstLetter {
    fn visit<S: Sets>(&mut self, node: &Node<'_, S::Set>, sets: &mut S) -> Result<(), Refused> {
        let extensions = node.extensions().count() as u64;
        sets.for_each(node.before, |letter| self.0[letter as usize] += extensions);
        for child in node.extensions() {
            sets.for_each(child.before, |letter| self.0[letter as usize] -= 1);
        }
        Ok(())
    }
}
