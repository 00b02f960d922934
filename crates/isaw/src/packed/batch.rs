//! Many ranges at once.
//!
//! *Level* j lists the *fragments*: the stretches that lack a word of j letters, and cannot grow and
//! still lack it. A range's answer is at the lowest level where a fragment covers it, and a *probe*
//! asks one level. It reads the bounds of a *bucket*, which holds the fragments that start near the
//! range; then their starts; and then one fragment's *payload*, which is its end and its word.
//! `docs/architecture.md` follows an example.
//!
//! Each of those three reads needs the one before, and may miss the cache. A lone query waits
//! for them in turn. A batch takes a *chunk* of ranges through one step before the next, and each
//! step prefetches for the next, so the waits overlap.
//!
//! ```text
//! chunk ─┬─ short ranges ── answered from the text, by `short` ────────────────┬─► answers
//!        └─ long ranges ─► admit ─► probe ─► learn ─► retire ─── done ─────────┘
//!                                     ▲                 │
//!                                     └─ another round ─┘
//! ```
//!
//! A long range that has no answer yet is a *row* of [`Pending`], which is stored by column. Each
//! step is a small loop down a few columns. Those that read the index do little else, those that
//! compute become vector code, and none branches on what a probe found. If places 0, 2 and 3 of a
//! chunk hold long ranges, and two rounds answer the first and the last:
//!
//! ```text
//! row   place   start    end                  row   place   start    end
//!  0      0       100    900                   0      2      4000   9000
//!  1      2      4000   9000    ─ retire ─►
//!  2      3       700   1300
//! ```
//!
//! The index may be damaged, so only what holds whatever its bytes is asserted here.

use std::hint::select_unpredictable as select;
use std::ops::Range;

use bytemuck::Zeroable;
use cpu::Cpu;

use super::chunk::{CHUNK, Place, Subset};
use super::levels::{Bucket, Entries, Levels, Payload, PayloadBit, View, Widths};
use super::search::{Search, class_of};
use super::{Packed, SHORT, short};
use crate::{Text, Word};

/// Most searches take two probes: one level that lacks a word, and the one below that does not.
/// Retiring rows any sooner would seldom remove one.
const USUAL_ROUNDS: u32 = 2;

/// The 64-bit values in the widest vector.
const VECTOR_ROWS: usize = 8;

const ANSWERS_IN_A_CACHE_LINE: usize = 64 / size_of::<Word>();

/// The long ranges of a chunk that have no answer yet.
#[derive(Zeroable)]
#[repr(C, align(64))]
struct Pending {
    starts: [usize; CHUNK],
    ends: [usize; CHUNK],
    /// What is known of the answer's length, and the level to probe next.
    searches: [Search; CHUNK],
    /// The code of a word that the range lacks, of length [`Search::lacking`].
    codes: [u64; CHUNK],
    places: [Place; CHUNK],
    /// Only this round's. They are a field so that a loop reaches all columns from one register.
    probes: Probes,
    /// The rows in use. Those after them are *stale*: zeros, or left by earlier ranges.
    len: usize,
}

/// What each step of a probe leaves for the next. [`Pending::probe`] fills the columns in order.
#[derive(Zeroable)]
#[repr(C, align(64))]
struct Probes {
    /// How the probed level packs a payload. A copy in each row lets vector code unpack them.
    widths: [Widths; CHUNK],
    /// The level's bucket that holds the range's start.
    buckets: [Bucket; CHUNK],
    /// That bucket's fragments.
    entries: [Entries; CHUNK],
    /// Where to find the payload of the last of them that starts at or before the range.
    payload_bits: [PayloadBit; CHUNK],
    /// That fragment's end and word.
    payloads: [Payload; CHUNK],
}

impl Packed {
    /// Answers each range into the same place of `answers`. Every range lies in `text`.
    pub(super) fn batch_on(
        &self,
        cpu: Cpu,
        text: &Text,
        ranges: &[Range<usize>],
        answers: &mut [Word],
    ) {
        debug_assert_eq!(ranges.len(), answers.len());
        let mut pending = Pending::zeroed();
        let mut shorts = [Place::zeroed(); CHUNK];
        for (ranges, answers) in ranges.chunks(CHUNK).zip(answers.chunks_mut(CHUNK)) {
            for place in (0..answers.len()).step_by(ANSWERS_IN_A_CACHE_LINE) {
                cpu::prefetch(answers, place);
            }
            let short_count = cpu.run(
                #[inline(always)]
                |_| {
                    let long = Subset::of(ranges, |range| range.end - range.start > SHORT);
                    pending.admit(ranges, long);
                    pending.start_searches(self);
                    long.complement(ranges.len()).for_each(
                        #[inline(always)]
                        |rank, place| shorts[rank] = Place::new(place),
                    )
                },
            );
            debug_assert_eq!(pending.len + short_count, ranges.len());
            let shorts = &shorts[..short_count];
            // The long ranges go first, which gives these letters time to arrive.
            short::prefetch_first(text, shorts, ranges);
            cpu.run(
                #[inline(always)]
                |cpu| pending.answer_all(cpu, &self.levels, answers),
            );
            short::shortest_batch(cpu, text, self.strands, shorts, ranges, answers);
        }
    }
}

impl Pending {
    /// The number of rows in use. The `min` changes nothing, but spares loops their bounds checks.
    #[inline(always)]
    fn rows(&self) -> usize {
        debug_assert!(self.len <= CHUNK);
        self.len.min(CHUNK)
    }

    /// The same, rounded up to whole vectors so that a loop needs no scalar tail. Such a loop also
    /// computes on stale rows. That cannot overflow, since each is zeros or holds a real range, and
    /// nothing reads the result.
    #[inline(always)]
    fn padded_rows(&self) -> usize {
        self.len.next_multiple_of(VECTOR_ROWS).min(CHUNK)
    }

    /// Gives each of the `long` ranges a row.
    #[inline(always)]
    fn admit(&mut self, ranges: &[Range<usize>], long: Subset) {
        debug_assert_eq!(self.len, 0, "the chunk before is answered");
        self.len = long.for_each(
            #[inline(always)]
            |row, place| {
                let Range { start, end } = ranges[place];
                debug_assert!(end - start > SHORT, "no shorter fragment is stored");
                (self.starts[row], self.ends[row]) = (start, end);
                self.places[row] = Place::new(place);
            },
        );
    }

    /// Starts each row's search at the level that is likeliest for a range of its length. Until a
    /// probe finds a shorter one, its word is the one that the whole text lacks.
    #[inline(always)]
    fn start_searches(&mut self, packed: &Packed) {
        // Three loops, since the look-up in the middle would keep the others from being vector code.
        let rows = self.padded_rows();
        let (mut classes, mut guesses) = ([0; CHUNK], [0; CHUNK]);
        for (row, class) in classes[..rows].iter_mut().enumerate() {
            // Lengths within a quarter of each other form a *class*, which has one guess. There
            // are four for each of a length's 64 bits, so a class fits a byte.
            *class = class_of(self.ends[row] - self.starts[row]) as u8;
        }
        for (guess, &class) in guesses[..rows].iter_mut().zip(&classes) {
            *guess = packed.guesses.level_for_class(class.into());
        }
        for (row, &guess) in guesses[..rows].iter().enumerate() {
            self.searches[row] = Search::new(packed.levels.len(), guess);
            self.codes[row] = packed.absent_everywhere;
        }
    }

    /// Probes in rounds until no row is left. Whatever a probe finds, it rules out a level for a
    /// search that is not done, so this ends on a damaged index too.
    #[inline(always)]
    fn answer_all(&mut self, cpu: Cpu, levels: &Levels, answers: &mut [Word]) {
        let mut round = 0;
        while self.len > 0 {
            debug_assert!(round < USUAL_ROUNDS.max(levels.len() as u32));
            // A text that lacks a letter has no level to probe, and its searches start out done.
            if levels.len() > 0 {
                self.probe(cpu, levels.view());
                self.learn(levels.view(), round);
            }
            round += 1;
            if round >= USUAL_ROUNDS {
                self.retire(answers);
            }
        }
    }

    /// For each row, reads the one fragment that could cover its range, at the level that its
    /// search asks for. These are the steps of [`View::probe`], each for all rows: by the time that
    /// a loop comes to a row, what the loop before prefetched for it has arrived.
    #[inline(always)]
    fn probe(&mut self, cpu: Cpu, levels: View<'_>) {
        let (rows, probes) = (self.rows(), &mut self.probes);
        for row in 0..rows {
            let level = levels.level(self.searches[row].level());
            probes.widths[row] = level.widths;
            probes.buckets[row] = levels.bucket(level, self.starts[row]);
        }
        for (entries, &bucket) in probes.entries[..rows].iter_mut().zip(&probes.buckets) {
            *entries = levels.entries(bucket);
        }
        for row in 0..rows {
            let level = levels.level(self.searches[row].level());
            probes.payload_bits[row] =
                levels.payload_bit(cpu, level, probes.entries[row], self.starts[row]);
        }
        for (payload, &bit) in probes.payloads[..rows].iter_mut().zip(&probes.payload_bits) {
            *payload = levels.payload(bit);
        }
    }

    /// Narrows each row's search by its probe, and keeps the probe's word if the range lacks it.
    /// A search that is done but not yet retired repeats its last probe, which changes nothing.
    #[inline(always)]
    fn learn(&mut self, levels: View<'_>, round: u32) {
        let probes = &self.probes;
        // A *far* payload only points to its fragment's end and word. Following the pointer would
        // keep this loop from being vector code, so it leaves those few rows as they are.
        let far = Subset::of(&probes.payloads[..self.len], |payload| payload.is_far());
        for row in 0..self.padded_rows() {
            let (payload, search) = (probes.payloads[row], self.searches[row]);
            let verdict = probes.widths[row].verdict(payload, self.starts[row], self.ends[row]);
            let has_word = verdict.lacks & !payload.is_far();
            self.codes[row] = select(has_word, verdict.code, self.codes[row]);
            let narrowed = search.learn(verdict.lacks, round);
            self.searches[row] = select(payload.is_far(), search, narrowed);
        }
        far.for_each(
            #[inline(always)]
            |_, row| {
                let level = levels.level(self.searches[row].level());
                let verdict = levels.far_verdict(level, probes.payloads[row], self.ends[row]);
                self.codes[row] = select(verdict.lacks, verdict.code, self.codes[row]);
                self.searches[row] = self.searches[row].learn(verdict.lacks, round);
            },
        );
    }

    /// Answers the rows whose search is done, and moves the others up to fill the gaps.
    #[inline(always)]
    fn retire(&mut self, answers: &mut [Word]) {
        // Writing every row's word needs no branch. A later round overwrites those that are early.
        let rows = self.rows();
        for row in 0..rows {
            let word = Word::new(self.searches[row].lacking(), self.codes[row]);
            answers[self.places[row].index()] = word;
        }
        let unfinished = Subset::of(&self.searches[..rows], |search| !search.is_done());
        self.len = unfinished.for_each(
            #[inline(always)]
            |to, from| {
                debug_assert!(to <= from, "no row is overwritten before it has moved");
                (self.starts[to], self.ends[to]) = (self.starts[from], self.ends[from]);
                (self.searches[to], self.codes[to]) = (self.searches[from], self.codes[from]);
                self.places[to] = self.places[from];
            },
        );
    }
}
