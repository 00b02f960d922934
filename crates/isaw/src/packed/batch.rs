//! Many ranges at once.
//!
//! Ranges go through each step together, in small loops over columns. The loops that read the index
//! do little else, and prefetch for the next; those that compute become vector code. No branch
//! waits for a probe.

use std::hint::select_unpredictable as select;
use std::ops::Range;

use bytemuck::Zeroable;
use cpu::Cpu;

use super::levels::{View, Widths, is_far};
use super::search::{Search, class_of};
use super::{Packed, SHORT, short};
use crate::{Text, Word};

/// Ranges in flight. A `u8` numbers them, and their cache lines fit in the first-level cache.
const CHUNK: usize = 256;

/// Hardly any search ends in fewer, so until then none is taken out.
const USUAL_ROUNDS: u32 = 2;

/// The long ranges of a chunk that have no answer yet.
#[derive(Zeroable)]
#[repr(C, align(64))]
struct Flights {
    starts: [usize; CHUNK],
    ends: [usize; CHUNK],
    searches: [Search; CHUNK],
    /// Of the shortest word known to be absent.
    codes: [u64; CHUNK],
    numbers: [u8; CHUNK],
    // What one step leaves for the next.
    widths: [Widths; CHUNK],
    entries: [[u32; 2]; CHUNK],
    payloads: [u64; CHUNK],
    len: usize,
}

/// A bit for each item of a chunk.
type Flags = [u64; CHUNK / 64];

#[inline(always)]
fn flags<T>(items: &[T], test: impl Fn(&T) -> bool) -> Flags {
    let mut flags = Flags::default();
    for (word, items) in flags.iter_mut().zip(items.chunks(64)) {
        for (i, item) in items.iter().enumerate() {
            *word |= u64::from(test(item)) << i;
        }
    }
    flags
}

/// Calls `visit(rank, number)` for each set flag, in order, and gives their count.
#[inline(always)]
fn for_each_set(flags: Flags, mut visit: impl FnMut(usize, usize)) -> usize {
    let mut rank = 0;
    for (i, mut word) in flags.into_iter().enumerate() {
        while word != 0 {
            visit(
                rank % CHUNK,
                (64 * i + word.trailing_zeros() as usize) % CHUNK,
            );
            (rank, word) = (rank + 1, word & (word - 1));
        }
    }
    rank
}

impl Packed {
    pub(super) fn batch_on(
        &self,
        cpu: Cpu,
        text: &Text,
        ranges: &[Range<usize>],
        answers: &mut [Word],
    ) {
        let (mut flights, mut shorts) = (Flights::zeroed(), [0; CHUNK]);
        for (ranges, answers) in ranges.chunks(CHUNK).zip(answers.chunks_mut(CHUNK)) {
            (0..answers.len())
                .step_by(4)
                .for_each(|i| cpu::prefetch(answers, i));
            let short_count = cpu.run(
                #[inline(always)]
                |_| self.sort(text, ranges, &mut shorts, &mut flights),
            );
            cpu.run(
                #[inline(always)]
                |cpu| flights.fly(cpu, &self.levels, answers),
            );
            let shorts = &shorts[..short_count];
            cpu.run(
                #[inline(always)]
                |cpu| short::shortest_batch(cpu, text, self.strands, shorts, ranges, answers),
            );
        }
    }

    /// Starts the long ranges, and lists and counts the short ones.
    #[inline(always)]
    fn sort(
        &self,
        text: &Text,
        ranges: &[Range<usize>],
        shorts: &mut [u8; CHUNK],
        flights: &mut Flights,
    ) -> usize {
        let is_long = flags(ranges, |range| range.end - range.start > SHORT);
        flights.len = for_each_set(
            is_long,
            #[inline(always)]
            |rank, number| {
                let Range { start, end } = ranges[number];
                (flights.starts[rank], flights.ends[rank]) = (start, end);
                flights.numbers[rank] = number as u8;
            },
        );
        flights.take_off(self);
        let mut is_short = is_long;
        for (i, word) in is_short.iter_mut().enumerate() {
            let missing = (64 * i + 64).saturating_sub(ranges.len());
            *word ^= u64::MAX.unbounded_shr(missing as u32);
        }
        for_each_set(
            is_short,
            #[inline(always)]
            |rank, number| {
                shorts[rank] = number as u8;
                short::prefetch(text, ranges[number].start);
            },
        )
    }
}

impl Flights {
    /// The flights in whole vectors. What lies past the last one is stale, but harmless.
    #[inline(always)]
    fn padded_len(&self) -> usize {
        self.len.next_multiple_of(8).min(CHUNK)
    }

    #[inline(always)]
    fn take_off(&mut self, packed: &Packed) {
        let len = self.padded_len();
        for i in 0..len {
            self.payloads[i] = class_of(self.ends[i] - self.starts[i]) as u64;
        }
        for class in &mut self.payloads[..len] {
            *class = packed.guesses.level_for_class(*class as usize).into();
        }
        for i in 0..len {
            self.searches[i] = Search::new(packed.levels.len(), self.payloads[i] as u8);
            self.codes[i] = packed.absent_everywhere;
        }
    }

    #[inline(always)]
    fn fly(&mut self, cpu: Cpu, levels: &super::Levels, answers: &mut [Word]) {
        let mut round = 0;
        while self.len > 0 {
            if levels.len() > 0 {
                self.read_payloads(cpu, levels.view());
                self.learn(levels.view(), round);
            }
            round += 1;
            if round >= USUAL_ROUNDS {
                self.land(answers);
            }
        }
    }

    #[inline(always)]
    fn read_payloads(&mut self, cpu: Cpu, levels: View<'_>) {
        let len = self.len.min(CHUNK);
        for i in 0..len {
            let level = levels.level(self.searches[i].level());
            self.widths[i] = level.widths;
            self.entries[i][0] = levels.bucket(level, self.starts[i]);
        }
        for entries in &mut self.entries[..len] {
            *entries = levels.entries(entries[0]);
        }
        for i in 0..len {
            let level = levels.level(self.searches[i].level());
            self.payloads[i] =
                levels.payload_bit(cpu, level, self.entries[i], self.starts[i]) as u64;
        }
        for payload in &mut self.payloads[..len] {
            *payload = levels.payload(*payload as usize);
        }
    }

    #[inline(always)]
    fn learn(&mut self, levels: View<'_>, round: u32) {
        let len = self.padded_len();
        let far = flags(&self.payloads[..self.len], |&payload| is_far(payload));
        for i in 0..len {
            let (payload, search) = (self.payloads[i], self.searches[i]);
            let (lacks, word) = self.widths[i].verdict(payload, self.starts[i], self.ends[i]);
            self.codes[i] = select(lacks & !is_far(payload), word, self.codes[i]);
            self.searches[i] = select(is_far(payload), search, search.learn(lacks, round));
        }
        for_each_set(
            far,
            #[inline(always)]
            |_, i| {
                let level = levels.level(self.searches[i].level());
                let (lacks, word) = levels.far_verdict(level, self.payloads[i], self.ends[i]);
                self.codes[i] = select(lacks, word, self.codes[i]);
                self.searches[i] = self.searches[i].learn(lacks, round);
            },
        );
    }

    /// Writes every answer so far, and keeps the flights whose answer may yet change.
    #[inline(always)]
    fn land(&mut self, answers: &mut [Word]) {
        let len = self.len.min(CHUNK);
        for i in 0..len {
            answers[usize::from(self.numbers[i])] =
                Word::new(self.searches[i].lacking(), self.codes[i]);
        }
        let is_open = flags(&self.searches[..len], |search| !search.is_done());
        self.len = for_each_set(
            is_open,
            #[inline(always)]
            |rank, i| {
                (self.starts[rank], self.ends[rank]) = (self.starts[i], self.ends[i]);
                (self.searches[rank], self.codes[rank]) = (self.searches[i], self.codes[i]);
                self.numbers[rank] = self.numbers[i];
            },
        );
    }
}
