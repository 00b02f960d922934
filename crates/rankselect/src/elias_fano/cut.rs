//! Finding where the values pass a limit.
//!
//! A search finds the zero that ends the limit's bucket, and steps back over the greater values in
//! that bucket. The tables may come from a damaged file, so sums are checked or wrap.

use std::hint::select_unpredictable;

use cpu::Cpu;

use super::lanes::Lanes;
use super::{EliasFano, STRIDE};

/// The place that parts the values at most some limit from the greater ones.
#[derive(Clone, Copy, Default)]
pub(super) struct Cut {
    /// The values before it.
    pub(super) index: usize,
    /// The high bits before it.
    pub(super) position: usize,
    /// The last value before it.
    pub(super) previous: Option<u64>,
}

/// How many bits before a zero `up_to` is sure to show.
const IN_VIEW: usize = 48;

/// Even values put at most one in a bucket on average, so a stride with more is part of a cluster.
const MOST_IF_EVEN: u64 = STRIDE as u64 * 5 / 4;

impl EliasFano {
    /// The short way, with no branch that even values make hard to predict. It gives up if the
    /// guess names the wrong line, or if one word does not show the bucket and the value before it.
    #[inline(always)]
    pub(super) fn cut_by_guess(&self, cpu: Cpu, limit: u64) -> Option<Cut> {
        let width = self.low.width() % 64;
        let mask = (1 << width) - 1;
        let bucket = usize::try_from(limit >> width).ok()?;
        let guess = self.guess_through(bucket)?;
        self.low.prefetch_around(guess);
        let (end, behind) = self
            .high
            .select0_near(cpu, bucket, bucket.wrapping_add(guess))?;
        let (size, lanes) = (behind.leading_ones(), Lanes::of_width(width));
        let earlier = behind.wrapping_shl(size);
        if size as usize >= lanes.count || earlier == 0 {
            return None;
        }
        // The low bits of the value before the bucket, and then those of the bucket.
        let first = end.wrapping_sub(bucket + 1).wrapping_sub(size as usize);
        let packed = self.low.bits_from(first)?;
        let kept =
            size.wrapping_sub(lanes.count_above(packed >> width, size * width, limit & mask));
        let low = packed.wrapping_shr(kept.wrapping_mul(width)) & mask;
        let buckets_back = select_unpredictable(kept == 0, earlier.leading_zeros(), 0);
        let index = first.wrapping_add(kept as usize + 1);
        Some(Cut {
            index,
            position: index.wrapping_add(bucket),
            previous: Some((bucket as u64).wrapping_sub(buckets_back.into()) << width | low),
        })
    }

    /// The way that always works. It gives `None` only if the tables are damaged.
    #[inline(always)]
    pub(super) fn cut_by_search(&self, cpu: Cpu, limit: u64) -> Option<Cut> {
        let width = self.low.width() % 64;
        let (index, position) = match usize::try_from(limit >> width) {
            Ok(bucket) if bucket < self.high.count_zeros() => {
                let (start, size) = self.find_bucket(cpu, bucket)?;
                let index = self.first_above(start, size, limit & ((1 << width) - 1))?;
                (index, index.wrapping_add(bucket))
            }
            _ => (self.len(), self.high.len()),
        };
        let previous = if index == 0 {
            None
        } else {
            self.join(
                self.high
                    .predecessor_on::<true>(cpu, position.wrapping_sub(1))?,
                index - 1,
            )
        };
        Some(Cut {
            index,
            position,
            previous,
        })
    }

    /// The index of a bucket's first value, and its size.
    #[inline(always)]
    fn find_bucket(&self, cpu: Cpu, bucket: usize) -> Option<(usize, usize)> {
        let near = match self.guess_through(bucket) {
            Some(guess) => self
                .high
                .select0_near(cpu, bucket, bucket.wrapping_add(guess)),
            None => {
                self.prefetch_stride(bucket);
                None
            }
        };
        let end = match near {
            Some((end, _)) => end,
            None => self.high.select_on::<false>(cpu, bucket)?,
        };
        let through = end.checked_sub(bucket)?;
        let seen = (self.high.up_to::<true>(end)? << 1).leading_ones() as usize;
        let start = match bucket.checked_sub(1) {
            _ if seen < IN_VIEW => through.checked_sub(seen)?,
            Some(before) => self
                .high
                .select_on::<false>(cpu, before)?
                .checked_sub(before)?,
            None => 0,
        };
        Some((start, through.checked_sub(start)?))
    }

    /// The first of `size` sorted low parts from `start` on that is above `limit`, or their end.
    #[inline(always)]
    fn first_above(&self, mut start: usize, mut size: usize, limit: u64) -> Option<usize> {
        let (width, lanes) = (self.low.width(), Lanes::of_width(self.low.width()));
        if width == 0 {
            return Some(start + size);
        }
        while size > lanes.count {
            let half = size / 2;
            // Either may come next, and in a large bucket each step misses the cache.
            self.low.prefetch(start + half / 2);
            self.low.prefetch(start + size - half / 2);
            let within = self.low.get(start + half)? <= limit;
            start = select_unpredictable(within, start + size - half, start);
            size = half;
        }
        let bits = width.wrapping_mul(size as u32);
        let above = lanes.count_above(self.low.bits_from(start)?, bits, limit);
        (start + size).checked_sub(above as usize)
    }

    #[inline(always)]
    pub(super) fn prefetch_cut(&self, limit: u64) {
        let bucket = limit.wrapping_shr(self.low.width()) as usize;
        if let Some(guess) = self.guess_through(bucket) {
            self.high.prefetch_position(bucket.wrapping_add(guess));
            self.low.prefetch_around(guess);
        } else {
            self.prefetch_stride(bucket);
        }
    }

    /// Asks for the low bits of a whole cluster, so that they come while the select is under way.
    #[inline(always)]
    fn prefetch_stride(&self, bucket: usize) {
        const PIECES: u64 = 16;
        if let Some(&[first, end]) = self.strides.get(bucket / STRIDE..bucket / STRIDE + 2) {
            let step = end.wrapping_sub(first) / PIECES;
            for piece in 0..=PIECES {
                self.low.prefetch(first.wrapping_add(piece * step) as usize);
            }
        }
    }

    /// About how many values lie in `bucket` and before it, unless its stride is overfull.
    #[inline(always)]
    fn guess_through(&self, bucket: usize) -> Option<usize> {
        let ends = self.strides.get(bucket / STRIDE..bucket / STRIDE + 2)?;
        let values = ends[1].wrapping_sub(ends[0]);
        if values > MOST_IF_EVEN {
            return None;
        }
        let part = values * (bucket % STRIDE) as u64;
        Some(ends[0].wrapping_add(part / STRIDE as u64) as usize)
    }
}
