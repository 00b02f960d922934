//! Fragments on their way from a sweep to the encoder, at about five bytes each.

use std::ops::Range;

use storage::fallible::{self, Refused};

use crate::packed::SHORT;
use crate::packed::search::class_of;

/// What the three numbers of a fragment may take.
const MOST_BYTES: usize = 3 * usize::BITS.div_ceil(7) as usize;

/// A maximal range that lacks `word`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Fragment {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) word: u32,
}

impl Fragment {
    #[inline(always)]
    pub(super) fn is_long(&self) -> bool {
        self.end - self.start > SHORT
    }
}

/// The long fragments whose word was last seen in one part of the text, in order.
pub(super) struct Fragments {
    /// Where they may start. In all but the first part, a start of 0 only says that the word was
    /// last seen before the part.
    starts: Range<usize>,
    /// The one that starts at 0. It is apart because a sweep finds it by improving on it.
    first: Option<Fragment>,
    /// For each other one: its start less the one before, its length, its word. A number takes
    /// seven bits a byte, and the top bit says that more follow.
    bytes: Vec<u8>,
    /// The last of those, or one that starts at 0 if there is none.
    last: Fragment,
    /// How many have a length of each class.
    by_class: Vec<usize>,
    /// How many have a start that ends in each number of zero bits.
    by_alignment: Vec<usize>,
    /// An error once a fragment was dropped for want of memory. It is kept here to spare the inner
    /// loops of the passes a way out.
    pub(super) room: Result<(), Refused>,
}

impl Fragments {
    pub(super) fn new(part: &Range<usize>) -> Self {
        Self {
            starts: part.start.min(1)..part.end + 1,
            first: None,
            bytes: Vec::new(),
            last: Fragment::default(),
            by_class: vec![0; class_of(usize::MAX) + 1],
            by_alignment: vec![0; usize::BITS as usize],
            room: Ok(()),
        }
    }

    /// Keeps a maximal fragment if it belongs here.
    #[inline(always)]
    pub(super) fn offer(&mut self, fragment: Fragment) {
        if fragment.is_long() && self.starts.contains(&fragment.start) {
            self.keep(fragment);
        }
    }

    /// Adds a fragment after the others, or replaces the one that starts at 0.
    #[inline(always)]
    pub(super) fn keep(&mut self, fragment: Fragment) {
        if fragment.start == 0 {
            self.first = Some(fragment);
            return;
        }
        debug_assert!(fragment.start > self.last.start);
        self.room = (self.room).and_then(|()| fallible::reserve(&mut self.bytes, MOST_BYTES));
        if self.room.is_err() {
            return;
        }
        let (step, len) = (
            fragment.start - self.last.start,
            fragment.end - fragment.start,
        );
        for mut number in [step, len, fragment.word as usize] {
            while number >= 0x80 {
                self.bytes.push(number as u8 | 0x80);
                number >>= 7;
            }
            self.bytes.push(number as u8);
        }
        self.last = fragment;
        self.by_alignment[fragment.start.trailing_zeros() as usize] += 1;
        self.by_class[class_of(len)] += 1;
    }

    /// The word of a fragment that is the whole text, if there is one.
    pub(super) fn absent_from_all(&self, text_len: usize) -> Option<u64> {
        let whole = self.first.filter(|first| first.end == text_len);
        whole.map(|whole| whole.word.into())
    }

    /// No fewer than the number whose length is `len` or more.
    pub(super) fn at_least(&self, len: usize) -> usize {
        let first = self.first.filter(|first| first.end >= len);
        first.iter().len() + self.by_class[class_of(len)..].iter().sum::<usize>()
    }

    /// The number whose start is no multiple of 2^`shift`.
    pub(super) fn unaligned(&self, shift: u32) -> usize {
        self.by_alignment[..shift as usize].iter().sum()
    }

    pub(super) fn last(&self) -> Option<Fragment> {
        Some(self.last).filter(|last| last.start > 0).or(self.first)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Fragment> {
        let (mut bytes, mut start) = (self.bytes.iter(), 0);
        let mut number = move || {
            let mut number = 0;
            for (i, &byte) in (&mut bytes).enumerate() {
                number |= usize::from(byte & 0x7f) << (7 * i);
                if byte < 0x80 {
                    return Some(number);
                }
            }
            None
        };
        let rest = std::iter::from_fn(move || {
            start += number()?;
            let (end, word) = (start + number()?, number()? as u32);
            Some(Fragment { start, end, word })
        });
        self.first.into_iter().chain(rest)
    }
}
