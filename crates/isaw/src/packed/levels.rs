//! The stored fragments, and the probe that finds the one around a range.
//!
//! A level cuts the text into buckets of 2^shift positions, sized to hold a dozen or so fragment
//! starts. A bucket's first entry is the fragment in force at its first position, so a probe never
//! looks at another bucket. All levels share four tables:
//!
//! ```text
//! buckets   the number of each bucket's first entry
//! starts    each entry's start, from its bucket's first position
//! payloads  each entry's   end │ word │ 0   (its end likewise)   or   place in `far` │ 1
//! far       end and word of the few fragments too long for their level's payloads
//! ```
//!
//! A probe reads a bucket's bounds, compares up to 32 starts at once, and reads one payload. The word
//! is in the payload, so the text is not read. A more crowded bucket is searched by halving.
//!
//! The tables do not use `rankselect`. Elias–Fano would be smaller, but costs a select for the start
//! and another for the end, where a bucket costs one compare.

use bytemuck::{Pod, Zeroable};
use cpu::{Cpu, prefetch};
use storage::Table;

use super::lanes;
use crate::bits;

/// The starts that a probe compares at once. `starts` ends with this many spare ones.
pub(super) const WINDOW: usize = 32;
pub(super) const MAX_SHIFT: u32 = 16;
const MAX_LEVELS: usize = 62;

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Level {
    pub(super) first_bucket: u64,
    /// Entry e's payload is at bit `payload_origin + e * payload width`, modulo 2⁶⁴.
    pub(super) payload_origin: u64,
    pub(super) first_far: u64,
    pub(super) widths: Widths,
}

/// A level's widths in bits, a byte each from the lowest: of an offset in a bucket, of a payload,
/// and of a word. They share an integer so that a vector can hold those of several probes.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Widths(u64);

impl Widths {
    pub(super) fn new(offset: u32, payload: u32, word: u32) -> Self {
        Self((offset | payload << 8 | word << 16).into())
    }

    #[inline(always)]
    fn byte(self, i: u32) -> u32 {
        (self.0 >> (8 * i)) as u32 % 64
    }

    /// Where `position` lies in its bucket.
    #[inline(always)]
    pub(super) fn offset(self, position: usize) -> usize {
        position & bits::mask(self.byte(0)) as usize
    }

    /// What a payload that is not far says of the range `start..end`.
    #[inline(always)]
    pub(super) fn verdict(self, payload: Payload, start: usize, end: usize) -> Verdict {
        let fields = self.fields(payload);
        // The range's end, counted like the fragment's from the bucket's first position.
        let reach = end - start + self.offset(start);
        Verdict {
            lacks: fields >> self.byte(2) >= reach as u64,
            code: fields & bits::mask(self.byte(2)),
        }
    }

    /// A payload's own bits, without the lowest, which tells whether it is far.
    #[inline(always)]
    fn fields(self, payload: Payload) -> u64 {
        (payload.0 & bits::mask(self.byte(1))) >> 1
    }
}

/// A bucket's place in `buckets`.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Bucket(u32);

/// A bucket's entries, `first..end`, as places in `starts`.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Entries {
    first: u32,
    end: u32,
}

/// The bit of `payloads` at which a payload starts.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct PayloadBit(usize);

/// An entry's payload, with those after it in the bits above.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Payload(u64);

impl Payload {
    /// Whether it holds a place in `far`, and not an end and a word.
    #[inline(always)]
    pub(super) fn is_far(self) -> bool {
        self.0 & 1 == 1
    }
}

/// What a probe finds out about a range.
#[derive(Clone, Copy)]
pub(super) struct Verdict {
    /// Whether the fragment covers the range, which then lacks the fragment's word.
    pub(super) lacks: bool,
    /// That word's code.
    pub(super) code: u64,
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

/// The tables as slices, which a loop can keep in registers. Any of them may be damaged.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    levels: &'a [Level],
    buckets: &'a [u32],
    starts: &'a [u16],
    payloads: &'a [u64],
    far: &'a [Far],
}

/// A probe is these calls in order. Each prefetches what the next one reads, so a batch takes all
/// its probes through one before the next.
impl View<'_> {
    /// Level `number`, from 1 to the last.
    #[inline(always)]
    pub(super) fn level(&self, number: usize) -> &Level {
        debug_assert!((1..=self.levels.len()).contains(&number));
        &self.levels[number - 1]
    }

    /// The bucket that holds `position`.
    #[inline(always)]
    pub(super) fn bucket(&self, level: &Level, position: usize) -> Bucket {
        let bucket =
            (level.first_bucket as u32).wrapping_add((position >> level.widths.byte(0)) as u32);
        prefetch(self.buckets, bucket as usize);
        Bucket(bucket)
    }

    /// A bucket's entries end where the next bucket's begin.
    #[inline(always)]
    pub(super) fn entries(&self, Bucket(bucket): Bucket) -> Entries {
        let pair = self.buckets.get(bucket as usize..bucket as usize + 2);
        let [first, end] = pair.and_then(|pair| pair.try_into().ok()).unwrap_or([0; 2]);
        prefetch(self.starts, first as usize);
        prefetch(self.starts, end as usize);
        Entries { first, end }
    }

    /// The first bit of the payload of the last entry that starts at or before `position`.
    #[inline(always)]
    pub(super) fn payload_bit(
        &self,
        cpu: Cpu,
        level: &Level,
        Entries { first, end }: Entries,
        position: usize,
    ) -> PayloadBit {
        let (at, len) = (first as usize, end.wrapping_sub(first) as usize);
        let offset = level.widths.offset(position) as u16;
        let count = match self
            .starts
            .get(at..at + WINDOW)
            .map(<&[u16; WINDOW]>::try_from)
        {
            Some(Ok(window)) if len <= WINDOW => lanes::count_at_most(cpu, window, len, offset),
            _ => count_in_crowd(self.starts.get(at..at + len), offset),
        };
        // The last of those counted. A bucket's first entry has start 0, so there is one.
        let entry = (at + count).wrapping_sub(1);
        let bit = entry
            .wrapping_mul(level.widths.byte(1) as usize)
            .wrapping_add(level.payload_origin as usize);
        prefetch(self.payloads, bit / 64);
        PayloadBit(bit)
    }

    #[inline(always)]
    pub(super) fn payload(&self, PayloadBit(bit): PayloadBit) -> Payload {
        Payload(bits::read(self.payloads, bit))
    }

    /// [`Widths::verdict`] for a far payload.
    #[inline(always)]
    pub(super) fn far_verdict(&self, level: &Level, payload: Payload, end: usize) -> Verdict {
        debug_assert!(payload.is_far());
        let place = level.first_far.wrapping_add(level.widths.fields(payload));
        let far = self
            .far
            .get(place as usize)
            .copied()
            .unwrap_or(Far::zeroed());
        Verdict {
            lacks: far.end >= end as u64,
            code: far.word,
        }
    }

    /// Whether a range longer than `SHORT` lacks a word at a level, and if so that word's code.
    #[inline(always)]
    pub(super) fn probe(&self, cpu: Cpu, level: usize, start: usize, end: usize) -> Verdict {
        let level = self.level(level);
        let entries = self.entries(self.bucket(level, start));
        let payload = self.payload(self.payload_bit(cpu, level, entries, start));
        if payload.is_far() {
            self.far_verdict(level, payload, end)
        } else {
            level.widths.verdict(payload, start, end)
        }
    }
}

#[cold]
#[inline(never)]
fn count_in_crowd(starts: Option<&[u16]>, offset: u16) -> usize {
    starts.map_or(0, |starts| starts.partition_point(|&start| start <= offset))
}
