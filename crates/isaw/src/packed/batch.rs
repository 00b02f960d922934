//! Many ranges at once.
//!
//! Ranges go through each stage together: a stage prefetches what the next one reads, and sorts
//! ranges into lists by counting, not by branching. So the CPU neither waits for memory nor guesses
//! a probe's outcome.

use std::ops::Range;

use cpu::Cpu;

use super::levels::Bucket;
use super::search::Search;
use super::{Packed, SHORT, short};
use crate::{Text, Word};

/// Ranges in flight. A `u8` numbers them, and their cache lines fit in the first-level cache.
const CHUNK: usize = 256;

/// Numbers of ranges in a chunk.
struct List {
    numbers: [u8; CHUNK],
    len: usize,
}

impl List {
    const EMPTY: Self = Self {
        numbers: [0; CHUNK],
        len: 0,
    };

    #[inline(always)]
    fn push_if(&mut self, keep: bool, number: usize) {
        self.numbers[self.len % CHUNK] = number as u8;
        self.len += usize::from(keep);
    }

    #[inline(always)]
    fn iter(&self) -> impl Iterator<Item = usize> {
        self.numbers[..self.len].iter().map(|&number| number.into())
    }
}

impl Packed {
    #[inline(always)]
    pub(super) fn batch_on(
        &self,
        cpu: Cpu,
        text: &Text,
        ranges: &[Range<usize>],
        answers: &mut [Word],
    ) {
        let mut searches = [Search::default(); CHUNK];
        let mut buckets = [Bucket::default(); CHUNK];
        let levels = self.levels.view();
        for (ranges, answers) in ranges.chunks(CHUNK).zip(answers.chunks_mut(CHUNK)) {
            let (mut shorts, mut longs, mut open) = (List::EMPTY, List::EMPTY, List::EMPTY);
            for (i, range) in ranges.iter().enumerate() {
                shorts.push_if(range.len() <= SHORT, i);
                longs.push_if(range.len() > SHORT, i);
            }
            for i in shorts.iter() {
                short::prefetch(text, ranges[i].start);
            }
            for i in longs.iter() {
                let search = self.start_search(&ranges[i]);
                levels.prefetch_bucket(search.level(), ranges[i].start);
                open.push_if(!search.is_done(), i);
                searches[i] = search;
            }
            for i in shorts.iter() {
                answers[i] = short::shortest(cpu, text, self.strands, ranges[i].clone());
            }
            let mut round = 0;
            while open.len > 0 {
                for i in open.iter() {
                    buckets[i] = levels.bucket(searches[i].level(), ranges[i].start);
                    levels.prefetch_entries(searches[i].level(), buckets[i]);
                }
                let mut still_open = List::EMPTY;
                for i in open.iter() {
                    let search = &mut searches[i];
                    search.learn(
                        levels.probe(cpu, search.level(), buckets[i], &ranges[i]),
                        round,
                    );
                    still_open.push_if(!search.is_done(), i);
                }
                open = still_open;
                for i in open.iter() {
                    levels.prefetch_bucket(searches[i].level(), ranges[i].start);
                }
                round += 1;
            }
            for i in longs.iter() {
                answers[i] = searches[i].word();
            }
        }
    }
}
