//! The directory of crowded buckets, which spares a search both its selects and its binary search.
//!
//! ```text
//! heads    for each stride and one more, the place of its first entry
//! entries  | 9 bits: bucket in its stride | 43 bits: first index | 12 bits: size |
//!          or, for a large bucket,        | 43 bits: its tree    | 0             |
//! trees    first index, size, place of the guide or 0, levels of sampled low parts from the root
//!          down, and the guide if there is one
//! padding  one node, so that a node can be read from any place
//! ```
//!
//! The lowest level of a tree has the first low part of each leaf, and each level above has every
//! `NODE`-th key of the one below. The table may come from a damaged file, so sums wrap.

use std::hint::select_unpredictable;
use std::ops::Range;

use cpu::Cpu;
use rkyv::{Archive, Deserialize, Serialize};
use storage::Table;

use super::kernels::{NODE, count_in_node};
use super::{STRIDE, guide};
use crate::PackedInts;

/// The least size of a crowded bucket. One word of the high bits shows the whole of a smaller one.
pub(super) const CROWDED: usize = 48;

const SIZE_BITS: u32 = 12;
const BUCKET_SHIFT: u32 = u64::BITS - STRIDE.ilog2();
const BELOW_BUCKET: u64 = (1 << BUCKET_SHIFT) - 1;

/// Empty unless some bucket is crowded.
#[derive(Clone, Debug, Default, PartialEq, Eq, Archive, Serialize, Deserialize)]
pub(super) struct Crowds {
    words: Table<u64>,
}

/// The part of a crowded bucket that is left to search, which may be empty. The values before it
/// are within the limit, and those after it are not.
pub(super) struct Leaf {
    /// The index of the bucket's first value.
    pub(super) bucket_start: usize,
    pub(super) start: usize,
    pub(super) size: usize,
}

impl Crowds {
    /// Takes each crowded bucket with the indexes of its values, in order.
    pub(super) fn new(crowded: &[(usize, Range<usize>)], heads: usize, low: &PackedInts) -> Self {
        if crowded.is_empty() {
            return Self::default();
        }
        let head = |stride| heads + crowded.partition_point(|crowd| crowd.0 / STRIDE < stride);
        let mut words: Vec<u64> = (0..heads).map(|stride| head(stride) as u64).collect();
        words.resize(heads + crowded.len(), 0);
        let leaf_shift = leaf_shift(low.width());
        for (number, (bucket, indexes)) in crowded.iter().enumerate() {
            let (mut place, mut size) = (indexes.start, indexes.len());
            if size > 2 << leaf_shift {
                (place, size) = (words.len(), 0);
                words.extend([indexes.start as u64, indexes.len() as u64, 0]);
                for shift in level_shifts(indexes.len() - 1, leaf_shift) {
                    let samples = indexes.clone().step_by(1 << shift);
                    words.resize(level_start(words.len(), samples.len()), 0);
                    words.extend(samples.filter_map(|index| low.get(index)));
                }
                if let Some(guide) = guide::build(low, indexes.clone()) {
                    words[place + 2] = words.len() as u64;
                    words.extend(guide);
                }
            }
            words[heads + number] = key(*bucket) | (place as u64) << SIZE_BITS | size as u64;
        }
        words.extend([0; NODE]);
        Self {
            words: words.as_slice().into(),
        }
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.words.size_in_bytes()
    }

    /// Where the low parts of `bucket` pass `limit`, or `None` if it is not crowded.
    #[inline(always)]
    pub(super) fn leaf(
        &self,
        cpu: Cpu,
        low: &PackedInts,
        bucket: usize,
        limit: u64,
    ) -> Option<Leaf> {
        let entry = self.entry(cpu, bucket)?;
        let place = ((entry & BELOW_BUCKET) >> SIZE_BITS) as usize;
        match entry as usize % (1 << SIZE_BITS) {
            0 => self.descend(cpu, low, place, limit),
            size => Some(Leaf {
                bucket_start: place,
                start: place,
                size,
            }),
        }
    }

    #[inline(always)]
    fn entry(&self, cpu: Cpu, bucket: usize) -> Option<u64> {
        let &[first, end] = self.words.get(bucket / STRIDE..)?.first_chunk()?;
        let mut first = first as usize;
        let mut count = (end as usize)
            .checked_sub(first)
            .filter(|&count| count > 0)?;
        let limit = key(bucket) | BELOW_BUCKET;
        while count > NODE {
            let half = count / 2;
            let within = *self.words.get(first + half)? <= limit;
            first = select_unpredictable(within, first + half, first);
            count -= half;
        }
        let node = self.words.get(first..)?.first_chunk()?;
        let entry = *node.get(count_in_node(cpu, node, count, limit).wrapping_sub(1))?;
        (entry | BELOW_BUCKET == limit).then_some(entry)
    }

    #[inline(always)]
    fn descend(&self, cpu: Cpu, low: &PackedInts, tree: usize, limit: u64) -> Option<Leaf> {
        let &[start, size, guide] = self.words.get(tree..)?.first_chunk()?;
        let (start, last) = (start as usize, size.wrapping_sub(1) as usize);
        if guide != 0 {
            let guide = self.words.get(guide as usize..)?;
            if let Some((first, size)) = guide::narrow(cpu, guide, low, start, size as usize, limit)
            {
                return Some(Leaf {
                    bucket_start: start,
                    start: first,
                    size,
                });
            }
        }
        let leaf_shift = leaf_shift(low.width());
        let (mut level, mut child) = (tree + 3, 0_usize);
        for shift in level_shifts(last, leaf_shift) {
            let (keys, first) = ((last >> shift) + 1, child.wrapping_mul(NODE));
            level = level_start(level, keys);
            let place = level.wrapping_add(first);
            let node = self.words.get(place..place.wrapping_add(NODE))?;
            let present = keys.wrapping_sub(first).min(NODE);
            child = first + count_in_node(cpu, node.first_chunk()?, present, limit).max(1) - 1;
            level = level.wrapping_add(keys);
        }
        let skipped = child << leaf_shift;
        Some(Leaf {
            bucket_start: start,
            start: start.wrapping_add(skipped),
            size: last.wrapping_sub(skipped).min((1 << leaf_shift) - 1) + 1,
        })
    }
}

#[inline(always)]
fn key(bucket: usize) -> u64 {
    (bucket as u64) << BUCKET_SHIFT
}

/// A leaf has 2 to this power values: from 1,024 to 2,048 bits, unless the width is 0.
#[inline(always)]
fn leaf_shift(width: u32) -> u32 {
    10 - (width.clamp(2, 64) - 1).ilog2()
}

/// For each level from the root down, the logarithm of the values between two of its keys.
#[inline(always)]
fn level_shifts(last: usize, leaf_shift: u32) -> impl Iterator<Item = u32> {
    let height = (last >> leaf_shift | 1).ilog2() / NODE.ilog2() + 1;
    (0..height)
        .rev()
        .map(move |level| leaf_shift + level * NODE.ilog2())
}

/// A long level starts on a cache line, so that each of its nodes takes two and not three.
#[inline(always)]
fn level_start(free: usize, keys: usize) -> usize {
    if keys > NODE * NODE {
        free.wrapping_add(7) & !7
    } else {
        free
    }
}
