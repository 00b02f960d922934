//! Sorts one bucket as far as is needed, and hands its suffixes on in order.
//!
//! Suffixes whose keys tie get new keys, in a *round* of their own. But if they all have the same
//! letter before them, they are left as one leaf. Whatever word W they start with, aWb then occurs
//! wherever Wb does, and no other letter stands before W. So they hold no minimal absent word and
//! no avoided one, in the whole row or in any part of it. This is why a second copy of a genome costs
//! little: only at its first letter do the two differ in what stands before.

use std::mem;
use std::ops::Range;

use cpu::Cpu;
use storage::fallible;

use super::keys::{AHEAD, Keys, Suffix};
use super::row::Row;
use super::sort::sort;
use crate::{Error, Options};

/// The leaves that are handed on at once. Apart, each of the two loops fits the registers.
const LEAVES: usize = 256;

/// The suffixes that are walked between two looks at whether to stop.
const STRETCH: usize = 1 << 16;

/// One suffix, or several that need not be told apart.
#[derive(Clone, Copy, Default)]
pub(crate) struct Leaf<T> {
    pub(crate) tally: T,
    /// Its length, or any that is more than it shares with either neighbour.
    pub(crate) known: usize,
    /// The letters that it shares with the next leaf, or 0 for the last of a bucket.
    pub(crate) shared: usize,
}

/// Takes the leaves of the buckets. Each thread has its own.
pub(crate) trait Leaves: Send {
    /// What a leaf keeps about its suffixes.
    type Tally: Copy + Default + Send;

    /// Counts one suffix.
    fn tally(&mut self, suffix: Suffix) -> Self::Tally;

    /// Counts the suffixes of both.
    fn join(&mut self, earlier: Self::Tally, later: Self::Tally) -> Self::Tally;

    /// Comes before the leaves of each *share*, which is some neighbouring buckets. Shares are
    /// numbered in alphabetical order.
    fn start_share(&mut self, number: usize) -> Result<(), Error>;

    /// Takes the next `leaves`, and their `suffixes` in the same order.
    fn add(
        &mut self,
        leaves: &[Leaf<Self::Tally>],
        suffixes: impl Iterator<Item = Suffix>,
    ) -> Result<(), Error>;
}

/// A group that is sorted by one kind of keys.
#[derive(Clone, Copy)]
struct Round {
    keys: Keys,
    end: usize,
    /// The letters that the group shares with the suffix after it.
    shared_after: usize,
}

/// One thread's taker of leaves, and its working memory.
pub(super) struct Walker<'a, L: Leaves> {
    pub(super) taker: L,
    row: &'a Row,
    watcher: &'a Options,
    spare: Vec<u64>,
    /// The round under way, after those that wait for it.
    rounds: Vec<Round>,
    /// The suffixes of the bucket whose letters have been asked for end here.
    fetched: usize,
    /// The first `made` of them wait for the taker.
    leaves: [Leaf<L::Tally>; LEAVES],
    made: usize,
    /// Suffixes that share so many letters need not be told apart.
    depth: usize,
}

impl<'a, L: Leaves> Walker<'a, L> {
    /// Groups of up to `spare` suffixes are sorted by radix.
    pub(super) fn new(
        taker: L,
        row: &'a Row,
        depth: usize,
        spare: usize,
        watcher: &'a Options,
    ) -> Result<Self, Error> {
        Ok(Self {
            taker,
            row,
            watcher,
            spare: fallible::zeros(spare)?,
            rounds: Vec::new(),
            leaves: [Leaf::default(); LEAVES],
            made: 0,
            fetched: 0,
            depth,
        })
    }

    /// The `bucket` has these `keys`, and is in the order of its positions.
    pub(super) fn walk(&mut self, bucket: &mut [u64], keys: Keys) -> Result<(), Error> {
        sort(bucket, keys.width(), &mut self.spare);
        let whole = Round {
            keys,
            end: bucket.len(),
            shared_after: 0,
        };
        self.rounds.push(whole);
        self.fetched = 0;
        let (mut given, mut start, mut next_look) = (0, 0, STRETCH);
        while let Some(&round) = self.rounds.last() {
            if start == round.end {
                self.rounds.pop();
                continue;
            }
            let tie = Cpu::best().run(
                #[inline(always)]
                |_| {
                    if self.rounds.len() > 1 {
                        return self.make_leaves(bucket, &mut start, round);
                    }
                    // Most suffixes have only the first round, whose copy of the loop does less.
                    let keys = keys.unbranched();
                    self.make_leaves(bucket, &mut start, Round { keys, ..whole })
                },
            );
            if let Some((end, leaf)) = tie {
                self.start_round(bucket, start..end, keys, leaf)?;
            } else if self.made == LEAVES || start == bucket.len() {
                let leaves = &self.leaves[..mem::take(&mut self.made)];
                let suffixes = &bucket[mem::replace(&mut given, start)..start];
                (self.taker).add(leaves, suffixes.iter().map(|&packed| keys.suffix(packed)))?;
            }
            if start >= next_look {
                self.watcher.check_stop()?;
                next_look = start + STRETCH;
            }
        }
        Ok(())
    }

    /// Gives new keys to a `tie`, which would otherwise have been this `leaf`, and sorts it.
    fn start_round(
        &mut self,
        bucket: &mut [u64],
        tie: Range<usize>,
        keys: Keys,
        leaf: Leaf<L::Tally>,
    ) -> Result<(), Error> {
        if tie.len().max(leaf.known) >= STRETCH {
            self.watcher.check_stop()?;
        }
        // The letters of the tie's first suffixes are asked for, and those of as many after it.
        // Where ties are large they are also close together, and the next one then need not wait.
        let ahead = bucket.len().min(tie.start + 2 * tie.len().min(2 * AHEAD));
        for &packed in bucket.iter().take(ahead).skip(self.fetched.max(tie.start)) {
            keys.prefetch(self.row.letters(), packed, leaf.known);
        }
        self.fetched = self.fetched.max(ahead);
        let group = &mut bucket[tie.clone()];
        let keys = Cpu::best().run(
            #[inline(always)]
            |_| keys.renew(self.row, group, leaf.known),
        );
        sort(group, keys.width(), &mut self.spare);
        let round = Round {
            keys,
            end: tie.end,
            shared_after: leaf.shared,
        };
        Ok(fallible::push(&mut self.rounds, round)?)
    }

    /// Makes leaves of the suffixes from `next` on, until there are enough or the round is over.
    /// If it comes to a tie that needs a round of its own, it gives the tie's end and its leaf.
    #[inline(always)]
    fn make_leaves(
        &mut self,
        bucket: &[u64],
        next: &mut usize,
        round: Round,
    ) -> Option<(usize, Leaf<L::Tally>)> {
        let (keys, taker, suffixes) = (round.keys, &mut self.taker, &bucket[..round.end]);
        let (mut start, mut made) = (*next, self.made);
        let mut reading = keys.read(suffixes[start]);
        let mut tie = None;
        while start < suffixes.len() && made < LEAVES {
            let (first, own, mut end) = (suffixes[start], reading, start + 1);
            let suffix = keys.suffix(first);
            let (mut tally, mut is_mixed) = (taker.tally(suffix), false);
            let shared = loop {
                let Some(&packed) = suffixes.get(end) else {
                    break round.shared_after;
                };
                if !keys.are_tied(first, packed) {
                    reading = keys.read(packed);
                    break own.shared(reading);
                }
                is_mixed |= keys.suffix(packed).before != suffix.before;
                let other = taker.tally(keys.suffix(packed));
                tally = taker.join(tally, other);
                end += 1;
            };
            let known = own.known;
            let leaf = Leaf {
                tally,
                known,
                shared,
            };
            if is_mixed && !keys.has_ended(own) && known < self.depth {
                tie = Some((end, leaf));
                break;
            }
            self.leaves[made] = leaf;
            (start, made) = (end, made + 1);
        }
        (*next, self.made) = (start, made);
        tie
    }
}
