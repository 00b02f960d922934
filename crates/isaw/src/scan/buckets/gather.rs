//! Reads a part of the row: once to size the buckets, and then in each pass to fill some of them.

use std::mem;
use std::ops::Range;
use std::slice::IterMut;

use cpu::Cpu;
use storage::fallible;

use super::keys::Keys;
use super::row::{Row, WINDOW};
use crate::{Error, Options};

/// The most letters that name a bucket: with more, a pass would write to too many places.
pub(super) const LONGEST_PREFIX: usize = 9;

/// The positions that are compared with the bounds of a pass at once.
const BLOCK: usize = 256;

/// The positions that are read between two looks at whether to stop.
const STRETCH: usize = 1 << 22;

/// Fewer than 2³² positions of the row, which one thread reads.
#[derive(Debug)]
pub(super) struct Part {
    positions: Range<usize>,
    prefix: usize,
    /// How many of its suffixes each bucket has.
    pub(super) sizes: Vec<u32>,
}

impl Part {
    /// A bucket's number is the code of the first `prefix` letters of its suffixes.
    pub(super) fn new(
        row: &Row,
        positions: Range<usize>,
        prefix: usize,
        watcher: &Options,
    ) -> Result<Self, Error> {
        debug_assert!((1..=LONGEST_PREFIX).contains(&prefix));
        let mut sizes = fallible::zeros::<u32>(1 << (2 * prefix))?;
        for_each_stretch(row, &positions, prefix, watcher, |starts, _| {
            for first in starts.clone().step_by(WINDOW - LONGEST_PREFIX) {
                let mut window = row.letters().window(first);
                for _ in first..starts.end.min(first + WINDOW - LONGEST_PREFIX) {
                    sizes[(window >> (64 - 2 * prefix)) as usize] += 1;
                    window <<= 2;
                }
            }
        })?;
        Ok(Self {
            positions,
            prefix,
            sizes,
        })
    }

    /// Packs the suffixes of some `buckets` into their `places`, in the order of their positions.
    pub(super) fn gather(
        &self,
        row: &Row,
        keys: Keys,
        buckets: Range<usize>,
        places: &mut [IterMut<'_, u64>],
        watcher: &Options,
    ) -> Result<(), Error> {
        let prefix = self.prefix;
        let least = (buckets.start as u32) << (32 - 2 * prefix);
        let span = (((buckets.len() as u64) << (32 - 2 * prefix)) - 1) as u32;
        let (mut found, mut len) = ([(0, 0); 2 * BLOCK], 0);
        for_each_stretch(row, &self.positions, prefix, watcher, |starts, run| {
            Cpu::best().run(
                #[inline(always)]
                |_| {
                    // Copies, which the compiler can keep in registers.
                    let (keys, run, starts, mut count) = (keys, run, starts, len);
                    let (row, first_bucket) = (row.letters(), buckets.start);
                    for block in (starts.start / 4 * 4..starts.end).step_by(BLOCK) {
                        let all = choose(row.bytes_from(block), least, span);
                        for (first, mut chosen) in (block..starts.end).step_by(64).zip(all) {
                            chosen &= u64::MAX << starts.start.saturating_sub(first);
                            chosen &= u64::MAX >> (first + 64).saturating_sub(starts.end);
                            while chosen != 0 {
                                let position = first + chosen.trailing_zeros() as usize;
                                chosen &= chosen - 1;
                                let (bucket, packed) = keys.pack_first(row, position, &run);
                                found[count] = (bucket - first_bucket, packed);
                                count += 1;
                            }
                        }
                        if count >= BLOCK {
                            scatter(&found[..mem::take(&mut count)], places);
                        }
                    }
                    len = count;
                },
            )
        })?;
        scatter(&found[..len], places);
        debug_assert!(places.iter().all(|places| places.len() == 0));
        Ok(())
    }
}

/// Puts each of the suffixes that were `found` in the next place of its bucket. All the places are
/// looked up and asked for before any is written, so that the waits for memory overlap.
fn scatter(found: &[(usize, u64)], places: &mut [IterMut<'_, u64>]) {
    let mut taken = [const { None }; 2 * BLOCK];
    for (taken, &(bucket, _)) in taken.iter_mut().zip(found) {
        cpu::prefetch(places[bucket].as_slice(), 4);
        *taken = places[bucket].next();
    }
    for (taken, &(_, packed)) in taken.iter_mut().zip(found) {
        if let Some(place) = taken {
            **place = packed;
        }
    }
}

/// Calls `read` with the `positions` that start at least `prefix` letters, some at a time, and with
/// the run that they are in.
fn for_each_stretch(
    row: &Row,
    positions: &Range<usize>,
    prefix: usize,
    watcher: &Options,
    mut read: impl FnMut(Range<usize>, Range<usize>),
) -> Result<(), Error> {
    for start in positions.clone().step_by(STRETCH) {
        watcher.check_stop()?;
        let end = positions.end.min(start + STRETCH);
        for run in row.runs(start..end) {
            let (sorted, last) = (row.sorted(&run), (run.end + 1).saturating_sub(prefix));
            let starts = start.max(sorted.start)..end.min(sorted.end).min(last);
            if !starts.is_empty() {
                read(starts, run);
            }
        }
    }
    Ok(())
}

/// A bit for each of the first [`BLOCK`] positions of `bytes`, set if the letters from there on, as
/// 32 bits, are from `least` to `least + span`. Each lane of a vector takes 16 positions, in two
/// halves. After seven shifts a half still has [`LONGEST_PREFIX`] letters.
#[inline(always)]
fn choose(bytes: &[u8], least: u32, span: u32) -> [u64; BLOCK / 64] {
    // With the top bits flipped, a signed comparison does it, which is the kind that AVX2 has.
    let (least, span) = (least ^ 1 << 31, (span ^ 1 << 31) as i32);
    let mut others = [0u32; BLOCK / 16];
    for half in [2, 0] {
        let halves: [u32; BLOCK / 16] = bytemuck::pod_read_unaligned(&bytes[half..][..BLOCK / 4]);
        for shift in (0..8).rev() {
            for (others, &letters) in others.iter_mut().zip(&halves) {
                let is_other =
                    (u32::from_be(letters) << (2 * shift)).wrapping_sub(least) as i32 > span;
                *others = 2 * *others + u32::from(is_other);
            }
        }
    }
    bytemuck::cast(others.map(|bits| !bits as u16))
}
