//! Finding where the values pass a limit.
//!
//! A search finds the zero that ends the limit's bucket, and steps back over the greater values in
//! that bucket, unless the directory of crowded buckets lists it. The tables may come from a
//! damaged file, so sums are checked or wrap.

use std::hint::select_unpredictable;

use cpu::Cpu;

use super::kernels::{PACKED, can_count_packed, count_packed};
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
                let low_limit = limit & ((1 << width) - 1);
                let (bucket_start, index) =
                    match self.crowds.leaf(cpu, &self.low, bucket, low_limit) {
                        Some(leaf) if leaf.size == 0 => (leaf.bucket_start, leaf.start),
                        Some(leaf) => (
                            leaf.bucket_start,
                            self.first_above(cpu, leaf.start, leaf.size, low_limit)?,
                        ),
                        None => {
                            let (start, size) = self.find_bucket(cpu, bucket)?;
                            (start, self.first_above(cpu, start, size, low_limit)?)
                        }
                    };
                if index > bucket_start {
                    return Some(Cut {
                        index,
                        position: index.wrapping_add(bucket),
                        previous: Some((limit - low_limit) | self.low.get(index - 1)?),
                    });
                }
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

    /// The index of the first value of a bucket that is not crowded, and its size.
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
        let size = (self.high.up_to::<true>(end)? << 1).leading_ones() as usize;
        Some((through.checked_sub(size)?, size))
    }

    /// The first of `size` sorted low parts from `start` on that is above `limit`, or their end.
    /// They are at most two leaves.
    #[inline(always)]
    fn first_above(
        &self,
        cpu: Cpu,
        mut start: usize,
        mut size: usize,
        limit: u64,
    ) -> Option<usize> {
        let (width, lanes) = (self.low.width(), Lanes::of_width(self.low.width()));
        if start > self.len() {
            return None;
        }
        if width == 0 {
            return Some(start + size);
        }
        let vectors = can_count_packed(cpu, width);
        if size > if vectors { PACKED } else { lanes.count } {
            for quarter in 0..=4 {
                self.low.prefetch(start + size * quarter / 4);
            }
        }
        if vectors {
            (start, size) = self.halve(start, size, PACKED, limit)?;
            if let Some(within) = count_packed(cpu, &self.low, start, size, limit) {
                return Some(start + within);
            }
        }
        (start, size) = self.halve(start, size, lanes.count, limit)?;
        let bits = width.wrapping_mul(size as u32);
        let above = lanes.count_above(self.low.bits_from(start)?, bits, limit);
        (start + size).checked_sub(above as usize)
    }

    /// Narrows the search of `first_above` to at most `most` low parts.
    #[inline(always)]
    fn halve(
        &self,
        mut start: usize,
        mut size: usize,
        most: usize,
        limit: u64,
    ) -> Option<(usize, usize)> {
        while size > most {
            let half = size / 2;
            let within = self.low.get(start + half)? <= limit;
            start = select_unpredictable(within, start + size - half, start);
            size = half;
        }
        Some((start, size))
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
