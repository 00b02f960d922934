//! Lists the minimal absent words in the buckets, by length and then alphabetically.
//!
//! The words aWb of one length and one first letter are a *class*. A walk meets the words of a class
//! in alphabetical order, but mixed with all the other classes. So each thread sorts what it has
//! found by class, and puts it on the [`Shelf`] as a *batch*:
//!
//! ```text
//! class, count, a position of Wb for each word │ class, count, … │ …
//! ```
//!
//! Once the walk is over, each class in turn is read from the batches, in the order of their buckets.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use std::{iter, mem};

use storage::fallible;

use super::Found;
use crate::scan::buckets::{Buckets, Node, Suffix, Tree, Visitor, WINDOW, dna_words};
use crate::scan::shelf::{self, Shelf};
use crate::{Alphabet, Error, Options, memory};

/// A class is four times the length, plus the first letter. Those below this have a list each.
const SHORT: usize = 4 * 128;

/// The most positions that are read from a batch at once.
const READ: usize = 1 << 12;

/// How many words ahead their letters are asked for.
const AHEAD: usize = 16;

/// The words aWb with a W of some depths, as they are read back.
pub(super) struct Listing<'a> {
    buckets: &'a Buckets,
    alphabet: &'a Alphabet,
    watcher: &'a Options,
    shelf: Shelf,
    /// For each batch that has more: its next class, its number, and its words left in that class.
    queue: BinaryHeap<Reverse<(u64, usize, u64)>>,
    /// The words that have been read: their class, their positions, and the next to give.
    class: usize,
    positions: Vec<u64>,
    next: usize,
    /// The words that have been read so far, and in all.
    progress: (u64, u64),
}

impl<'a> Listing<'a> {
    /// Walks the buckets. Words take about `room` bytes of memory, and the rest go to a file.
    pub(super) fn new(
        buckets: &'a Buckets,
        alphabet: &'a Alphabet,
        depths: Range<usize>,
        room: u64,
        watcher: &'a Options,
    ) -> Result<Self, Error> {
        // A suffix makes three words at most.
        let len = buckets.plan.len as u64;
        let room = shelf::room(room, len, len * 3 * 32 + (1 << 20));
        // A quarter is for the threads. With lists that grow, and then its batch, a word takes up to
        // 32 bytes there.
        let most = memory::saturated(room / 4 / 32) / buckets.plan.threads;
        let shelf = Mutex::new(Shelf::new(room / 4 * 3));
        let lister = || Lister {
            short: Vec::new(),
            long: Vec::new(),
            held: 0,
            most,
            total: 0,
            share: 0,
            shelf: &shelf,
        };
        let start = || Ok(Tree::new(lister(), depths.clone()));
        // The walk is the first half of the work.
        let report = |done| watcher.report(done, 2 * len);
        let mut total = 0;
        for tree in buckets.walk(depths.end, watcher, report, start)? {
            let mut lister = tree.visitor;
            lister.shelve()?;
            total += lister.total;
        }
        let mut shelf = shelf.into_inner().unwrap_or_else(PoisonError::into_inner);
        let batches = shelf.put_in_order();
        let mut listing = Self {
            buckets,
            alphabet,
            watcher,
            shelf,
            queue: fallible::with_capacity(batches)?.into(),
            class: 0,
            positions: Vec::new(),
            next: 0,
            progress: (0, total),
        };
        (0..batches).try_for_each(|batch| listing.enqueue(batch))?;
        Ok(listing)
    }

    fn enqueue(&mut self, batch: usize) -> Result<(), Error> {
        let mut head = [0; 2];
        if self.shelf.read(batch, &mut head)? {
            self.queue.push(Reverse((head[0], batch, head[1])));
        }
        Ok(())
    }

    /// Reads the next few words, and returns whether there were any.
    fn read(&mut self) -> Result<bool, Error> {
        let Some(Reverse((class, batch, left))) = self.queue.pop() else {
            return Ok(false);
        };
        self.watcher.check_stop()?;
        let count = left.min(READ as u64);
        self.positions.clear();
        fallible::reserve(&mut self.positions, count as usize)?;
        self.positions.resize(count as usize, 0);
        self.shelf.read(batch, &mut self.positions)?;
        (self.class, self.next) = (class as usize, 0);
        match left - count {
            0 => self.enqueue(batch)?,
            left => self.queue.push(Reverse((class, batch, left))),
        }
        self.progress.0 += count;
        let len = self.buckets.plan.len as u64;
        let done = u128::from(len) * u128::from(self.progress.0) / u128::from(self.progress.1);
        self.watcher.report(len + done as u64, 2 * len);
        Ok(true)
    }

    fn try_next(&mut self) -> Result<Option<Found>, Error> {
        if self.next == self.positions.len() && !self.read()? {
            return Ok(None);
        }
        let (row, positions) = (self.buckets.row.letters(), &self.positions);
        let (length, first) = (self.class / 4, self.class as u64 % 4);
        let position = |index: usize| {
            if let Some(&later) = positions.get(index + AHEAD) {
                row.prefetch(later as usize);
            }
            positions[index] as usize
        };
        if length <= WINDOW {
            let letters = |index| first << 62 | row.window(position(index)) >> 2;
            let word = |index| dna_words(length).word(letters(index) >> (64 - 2 * length));
            self.next = positions.len();
            return Ok(Some(Found::Coded(fallible::collect(
                (0..self.next).map(word),
            )?)));
        }
        let start = position(self.next);
        self.next += 1;
        let rest = (start..start + length - 1).map(|at| row.window(at) >> 62);
        let symbols = self.alphabet.symbols();
        let word = iter::once(first)
            .chain(rest)
            .map(|letter| symbols[letter as usize]);
        Ok(Some(Found::Spelled(fallible::collect(word)?)))
    }
}

impl Iterator for Listing<'_> {
    type Item = Result<Found, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.try_next().transpose()
    }
}

/// The words that one thread has found since its last batch.
struct Lister<'a> {
    short: Vec<Vec<u64>>,
    /// A class, a number that keeps the order of finding, and a position.
    long: Vec<[u64; 3]>,
    /// What the two hold, where a long word counts as three.
    held: usize,
    most: usize,
    total: u64,
    share: usize,
    shelf: &'a Mutex<Shelf>,
}

impl Lister<'_> {
    fn shelve(&mut self) -> Result<(), Error> {
        if self.held == 0 {
            return Ok(());
        }
        let mut numbers = fallible::with_capacity(self.held + 2 * self.short.len())?;
        for (class, positions) in (0..).zip(&mut self.short) {
            if !positions.is_empty() {
                self.total += positions.len() as u64;
                numbers.extend([class, positions.len() as u64]);
                numbers.extend(mem::take(positions));
            }
        }
        self.long.sort_unstable();
        for words in self.long.chunk_by(|a, b| a[0] == b[0]) {
            self.total += words.len() as u64;
            numbers.extend([words[0][0], words.len() as u64]);
            numbers.extend(words.iter().map(|word| word[2]));
        }
        (self.long, self.held) = (Vec::new(), 0);
        let mut shelf = self.shelf.lock().unwrap_or_else(PoisonError::into_inner);
        shelf.put(self.share, numbers)
    }
}

impl Visitor for Lister<'_> {
    /// The position of one of the suffixes, above a bit for each letter that stands before any.
    type Tally = u64;
    /// Their tallies, after a 0 for each that is missing. No position is 0.
    type Extensions = [u64; 4];

    #[inline(always)]
    fn tally(&mut self, suffix: Suffix) -> u64 {
        (suffix.position as u64) << 4 | u64::from(suffix.letter_before())
    }

    #[inline(always)]
    fn join(&mut self, earlier: u64, later: u64) -> u64 {
        earlier & 15 | later
    }

    #[inline(always)]
    fn extend(&mut self, [_, second, third, fourth]: [u64; 4], next: u64) -> [u64; 4] {
        [second, third, fourth, next]
    }

    fn start_share(&mut self, number: usize) -> Result<(), Error> {
        self.shelve()?;
        self.share = number;
        Ok(())
    }

    #[inline(always)]
    fn visit(&mut self, node: Node<u64, [u64; 4]>) -> Result<(), Error> {
        // Four bits for each extension: the letters that stand before W, but not before Wb.
        let missing = |&extension: &u64| u64::from(extension != 0) * (node.whole & !extension & 15);
        let mut words = (node.extensions.iter().map(missing)).rfold(0, |all, own| all << 4 | own);
        let first_class = 4 * (node.depth + 2);
        if self.short.len() <= first_class && first_class < SHORT {
            self.short.resize(first_class + 4, Vec::new());
        }
        while words != 0 {
            let bit = words.trailing_zeros() as usize;
            words &= words - 1;
            let (class, position) = (first_class + bit % 4, node.extensions[bit / 4 % 4] >> 4);
            if let Some(positions) = self.short.get_mut(class) {
                fallible::push(positions, position)?;
                self.held += 1;
            } else {
                fallible::push(&mut self.long, [class as u64, self.held as u64, position])?;
                self.held += 3;
            }
        }
        if self.held > self.most {
            self.shelve()?;
        }
        Ok(())
    }
}
