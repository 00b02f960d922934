//! Sets of letters for a bottom-up walk, in which a node's set replaces those of its children.

use storage::fallible::{self, Refused};

pub(super) trait Sets {
    type Set: Copy;

    /// Makes sure that the next set needs no more memory.
    #[inline(always)]
    fn make_room(&mut self) -> Result<(), Refused> {
        Ok(())
    }

    /// The set of one letter, or the empty set.
    fn single(&mut self, letter: Option<u32>) -> Self::Set;

    fn union(&mut self, sets: impl Iterator<Item = Self::Set>) -> Self::Set;

    /// Forgets every set made since `first`, itself included, but for `kept`, the newest.
    fn replace(&mut self, first: Self::Set, kept: Self::Set) -> Self::Set;

    fn len(set: Self::Set) -> usize;

    fn for_each(&self, set: Self::Set, visit: impl FnMut(u32));

    /// Visits the letters of `whole` that its subset `part` lacks.
    fn for_each_missing(&mut self, whole: Self::Set, part: Self::Set, visit: impl FnMut(u32));
}

/// A bit a letter, for alphabets of up to [`Masks::LETTERS`].
pub(super) struct Masks;

impl Masks {
    pub(super) const LETTERS: usize = 64;
}

impl Sets for Masks {
    type Set = u64;

    #[inline(always)]
    fn single(&mut self, letter: Option<u32>) -> u64 {
        letter.map_or(0, |letter| 1 << letter)
    }

    #[inline(always)]
    fn union(&mut self, sets: impl Iterator<Item = u64>) -> u64 {
        sets.fold(0, |all, set| all | set)
    }

    #[inline(always)]
    fn replace(&mut self, _: u64, kept: u64) -> u64 {
        kept
    }

    #[inline(always)]
    fn len(set: u64) -> usize {
        set.count_ones() as usize
    }

    #[inline(always)]
    fn for_each(&self, mut set: u64, mut visit: impl FnMut(u32)) {
        while set != 0 {
            visit(set.trailing_zeros());
            set &= set - 1;
        }
    }

    #[inline(always)]
    fn for_each_missing(&mut self, whole: u64, part: u64, visit: impl FnMut(u32)) {
        self.for_each(whole & !part, visit);
    }
}

/// Unordered lists on one stack, for any alphabet.
///
/// An operation costs the sizes of its sets. Over a suffix tree those add up to O(n), whatever the
/// alphabet: a letter in a node's set is an edge of the reversed text's suffix automaton.
pub(super) struct Lists {
    stack: Vec<u32>,
    /// All false between operations.
    marked: Vec<bool>,
}

/// The start and the end of a list on the stack.
type List = (usize, usize);

impl Lists {
    pub(super) fn new(alphabet_len: usize) -> Result<Self, Refused> {
        Ok(Self {
            stack: Vec::new(),
            marked: fallible::zeros(alphabet_len)?,
        })
    }

    fn mark(&mut self, (start, end): List, value: bool) {
        for &letter in &self.stack[start..end] {
            self.marked[letter as usize] = value;
        }
    }
}

impl Sets for Lists {
    type Set = List;

    #[inline]
    fn make_room(&mut self) -> Result<(), Refused> {
        fallible::reserve(&mut self.stack, self.marked.len())
    }

    fn single(&mut self, letter: Option<u32>) -> List {
        let start = self.stack.len();
        self.stack.extend(letter);
        (start, self.stack.len())
    }

    fn union(&mut self, sets: impl Iterator<Item = List>) -> List {
        let start = self.stack.len();
        for index in sets.flat_map(|(start, end)| start..end) {
            let letter = self.stack[index];
            if !std::mem::replace(&mut self.marked[letter as usize], true) {
                self.stack.push(letter);
            }
        }
        let union = (start, self.stack.len());
        self.mark(union, false);
        union
    }

    fn replace(&mut self, first: List, kept: List) -> List {
        self.stack.drain(first.0..kept.0);
        (first.0, self.stack.len())
    }

    fn len((start, end): List) -> usize {
        end - start
    }

    fn for_each(&self, (start, end): List, visit: impl FnMut(u32)) {
        self.stack[start..end].iter().copied().for_each(visit);
    }

    fn for_each_missing(&mut self, whole: List, part: List, mut visit: impl FnMut(u32)) {
        self.mark(part, true);
        self.for_each(whole, |letter| {
            if !self.marked[letter as usize] {
                visit(letter);
            }
        });
        self.mark(part, false);
    }
}
