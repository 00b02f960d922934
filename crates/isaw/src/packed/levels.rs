//! The stored fragments, and the probe that finds the one around a range.
//!
//! A level cuts the text into buckets of 2^shift positions, sized to hold a dozen or so fragment
//! starts. A bucket's first entry is the fragment in force at its first position, so a probe never
//! looks at another bucket. All levels share four tables:
//!
//! ```text
//! buckets   the number of each bucket's first entry
//! starts    each entry's start, from its bucket's first position
//! payloads  each entry's   length │ word │ 0      or      place in `far` │ 1
//! far       end and word of the few fragments too long for their level's payloads
//! ```

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use cpu::{Cpu, prefetch};
use storage::Table;

use super::lanes;
use crate::bits;

/// The starts that a probe compares at once. `starts` ends with this many spare ones.
pub(super) const WINDOW: usize = 32;
pub(super) const MAX_SHIFT: u32 = 16;
const MAX_LEVELS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Level {
    pub(super) first_bucket: u64,
    /// Entry e's payload is at bit `payload_origin + e * payload_width`, modulo 2⁶⁴.
    pub(super) payload_origin: u64,
    pub(super) first_far: u32,
    pub(super) shift: u32,
    pub(super) payload_width: u32,
    pub(super) word_width: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Far {
    pub(super) end: u64,
    pub(super) word: u64,
}

#[derive(Clone, Debug, PartialEq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(super) struct Levels {
    /// From level 1.
    pub(super) levels: Table<Level>,
    pub(super) buckets: Table<u32>,
    pub(super) starts: Table<u16>,
    pub(super) payloads: Table<u64>,
    pub(super) far: Table<Far>,
}

impl Levels {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.levels.len()
    }

    #[inline(always)]
    pub(super) fn view(&self) -> View<'_> {
        View {
            levels: &self.levels,
            buckets: &self.buckets,
            starts: &self.starts,
            payloads: &self.payloads,
            far: &self.far,
        }
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.levels.size_in_bytes()
            + self.buckets.size_in_bytes()
            + self.starts.size_in_bytes()
            + self.payloads.size_in_bytes()
            + self.far.size_in_bytes()
    }

    pub(super) fn check(&self) -> Result<(), &'static str> {
        let few = self.len() <= MAX_LEVELS;
        few.then_some(()).ok_or("it has too many levels")
    }
}

/// A bucket's entries.
#[derive(Clone, Copy, Default)]
pub(super) struct Bucket {
    first: u32,
    len: u32,
}

/// The tables as slices, which a loop can keep in registers. `level` is always in `1..=len`; every
/// other index comes from a table that may be damaged.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    levels: &'a [Level],
    buckets: &'a [u32],
    starts: &'a [u16],
    payloads: &'a [u64],
    far: &'a [Far],
}

impl Level {
    #[inline(always)]
    fn bucket_of(&self, position: usize) -> usize {
        (self.first_bucket as usize).wrapping_add(position.wrapping_shr(self.shift))
    }

    #[inline(always)]
    fn payload_bit(&self, entry: usize) -> usize {
        let offset = entry.wrapping_mul(self.payload_width as usize);
        (self.payload_origin as usize).wrapping_add(offset)
    }
}

impl View<'_> {
    /// Any `level` will do.
    #[inline(always)]
    pub(super) fn prefetch_bucket(&self, level: usize, position: usize) {
        if let Some(level) = self.levels.get(level.wrapping_sub(1)) {
            prefetch(self.buckets, level.bucket_of(position));
        }
    }

    #[inline(always)]
    pub(super) fn bucket(&self, level: usize, position: usize) -> Bucket {
        let at = self.levels[level - 1].bucket_of(position);
        match self.buckets.get(at..at.wrapping_add(2)) {
            Some(&[first, next]) => Bucket {
                first,
                len: next.wrapping_sub(first),
            },
            _ => Bucket::default(),
        }
    }

    #[inline(always)]
    pub(super) fn prefetch_entries(&self, level: usize, bucket: Bucket) {
        let (level, first) = (&self.levels[level - 1], bucket.first as usize);
        prefetch(self.starts, first);
        prefetch(self.starts, first + WINDOW - 1);
        prefetch(self.payloads, level.payload_bit(first) / 64);
        prefetch(
            self.payloads,
            level.payload_bit(first + bucket.len as usize) / 64,
        );
    }

    /// Whether a range longer than `SHORT` lacks a word at `level`, and if so that word's code.
    #[inline(always)]
    pub(super) fn probe(
        &self,
        cpu: Cpu,
        level: usize,
        bucket: Bucket,
        range: &Range<usize>,
    ) -> (bool, u64) {
        let level = &self.levels[level - 1];
        let offset = range.start & bits::mask(level.shift) as usize;
        let entry = self.last_start_at_most(cpu, bucket, offset as u16);
        let payload = bits::read(self.payloads, level.payload_bit(entry));
        let payload = payload & bits::mask(level.payload_width);
        if payload & 1 == 1 {
            let place = level.first_far as usize + (payload >> 1) as usize;
            let far = self.far.get(place).copied().unwrap_or(Far::zeroed());
            return (far.end >= range.end as u64, far.word);
        }
        let start = range.start - offset + self.starts.get(entry).map_or(0, |&s| usize::from(s));
        let end = start as u64 + (payload >> 1).wrapping_shr(level.word_width);
        (
            end >= range.end as u64,
            payload >> 1 & bits::mask(level.word_width),
        )
    }

    #[inline(always)]
    fn last_start_at_most(&self, cpu: Cpu, bucket: Bucket, offset: u16) -> usize {
        let (first, len) = (bucket.first as usize, bucket.len as usize);
        let starts = self.starts.get(first..).unwrap_or_default();
        let count = match starts.first_chunk::<WINDOW>() {
            Some(window) if len <= WINDOW => lanes::count_at_most(cpu, window, len, offset),
            _ => starts[..len.min(starts.len())].partition_point(|&start| start <= offset),
        };
        (first + count).wrapping_sub(1)
    }
}
