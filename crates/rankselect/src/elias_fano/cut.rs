//! Finding where the values pass a limit. Rank, predecessor and successor all follow from that.
//!
//! A value's low `width` bits are its *low part*, and the rest number its *bucket*. The *high bits*
//! have, for each bucket, a one for each of its values and then a zero. An *index* counts values,
//! and a *position* counts high bits. With a width of 2, the limit 6 (bucket 1, low part 2) cuts here:
//!
//! ```text
//! value       1       4   6 | 7           13
//! index       0       1   2 | 3           4
//! low part    1       0   2 | 3           1
//! bucket      0       1   1 | 1           3
//! high bit    1   0   1   1 | 1   0   0   1   0
//! position    0   1   2   3 | 4   5   6   7   8
//! ```
//!
//! Bucket `b` has `b` zeros before it, so within it **position = index + `b`**. A search finds the
//! zero that ends the limit's bucket (position 5), which tells where its values end (index 4). The
//! ones just before that zero tell how many they are, and their low parts tell where to cut.
//!
//! [`cut_by_guess`](EliasFano::cut_by_guess) does that with one cache *line* of each part, and may
//! give up. It guesses the line from the number of values in the bucket's *stride*, which is
//! [`STRIDE`] neighbouring buckets. It compares several low parts at once, each in a *lane* of one word.
//!
//! [`cut_by_search`](EliasFano::cut_by_search) always works. For a *crowded* bucket, whose ones are too
//! many for one word, it asks [`crowds`](super::crowds), which narrows it to a *leaf* of a few lines.
//!
//! The tables may come from a damaged file. So every read is checked, sums of what was read wrap,
//! and the assertions hold whatever the tables are.

use std::hint::{cold_path, select_unpredictable};

use cpu::Cpu;

use super::crowds::Candidates;
use super::kernels::{PACKED, can_count_packed, count_packed};
use super::lanes::Lanes;
use super::run::Run;
use super::{EliasFano, STRIDE};

/// What parts the values at most some limit from the greater ones. The default is before them all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cut {
    /// The number of values before it.
    pub(super) index: usize,
    /// A number of high bits that holds the ones of exactly those values.
    pub(super) position: usize,
    /// The last value before it.
    pub(super) previous: Option<u64>,
}

/// A limit, split as the values are.
#[derive(Clone, Copy)]
struct Limit {
    bucket: usize,
    low: u64,
    /// The bits of a low part.
    width: u32,
}

impl Limit {
    /// `None` if the number of the bucket is too large for this machine, and so past the last.
    #[inline(always)]
    fn split(limit: u64, width: u32) -> Option<Self> {
        // Only in a damaged file does the remainder change the width.
        let width = width % u64::BITS;
        Some(Self {
            bucket: usize::try_from(limit >> width).ok()?,
            low: limit & ((1 << width) - 1),
            width,
        })
    }

    /// The value that lies `buckets_back` buckets before the limit's, and whose low part is at the
    /// bottom of `bits`.
    #[inline(always)]
    fn value(self, buckets_back: u32, bits: u64) -> u64 {
        let bucket = (self.bucket as u64).wrapping_sub(buckets_back.into());
        bucket << self.width | bits & ((1 << self.width) - 1)
    }

    /// The position of a cut in the limit's bucket that has `index` values before it.
    #[inline(always)]
    fn position_of(self, index: usize) -> usize {
        index.wrapping_add(self.bucket)
    }

    /// The reverse: how many values lie before a `position` in the limit's bucket.
    #[inline(always)]
    fn index_of(self, position: usize) -> usize {
        position.wrapping_sub(self.bucket)
    }
}

/// Even values put at most one in a bucket on average, so a stride with more is part of a cluster.
/// The extra quarter is room for chance.
const MOST_IF_EVEN: u64 = STRIDE as u64 * 5 / 4;

impl EliasFano {
    /// The short way, with no branch that even values make hard to predict. It gives up if the
    /// guess names the wrong line, or if one word does not show the bucket and the value before it.
    #[inline(always)]
    pub(super) fn cut_by_guess(&self, cpu: Cpu, limit: u64) -> Option<Cut> {
        let limit = Limit::split(limit, self.low.width())?;
        let (width, lanes) = (limit.width, Lanes::of_width(limit.width));
        let guess = self.guess_end_index(limit.bucket)?;
        self.low.prefetch_around(guess);
        let near = limit.position_of(guess);
        let (end_position, behind) = self.high.select0_near(cpu, limit.bucket, near)?;

        // `behind` reads backwards from the bucket's zero, starting at its top bit:
        //
        //     1 1 1       0                            0 0            1
        //     the bucket  the end of the one before    empty buckets  the value before the bucket
        let bucket_len = behind.leading_ones();
        if bucket_len as usize >= lanes.count {
            cold_path();
            return None;
        }

        // The answer may be the value before the bucket, so the read starts 1 value early:
        //
        //     lane    0                1 ..= bucket_len
        //             the value before the bucket's values, of which `kept` are at most the limit
        //
        // A read of 8 bytes starts at most 7 bits early, so it gives 57 bits; `lanes.count` fits those.
        debug_assert!((bucket_len + 1) * width <= 57, "one read holds them all");
        let bucket_start = limit
            .index_of(end_position)
            .wrapping_sub(bucket_len as usize);
        let low_parts = self.low.bits_from(bucket_start.wrapping_sub(1))?;
        // Tested apart from the length, or the compiler spends three more steps to join the two.
        let before_bucket = behind.wrapping_shl(bucket_len);
        if before_bucket == 0 {
            cold_path();
            return None;
        }
        let above = lanes.count_above(low_parts >> width, bucket_len * width, limit.low);
        debug_assert!(above <= bucket_len);
        let kept = bucket_len - above;

        // So lane `kept` is the last value before the cut. If that is lane 0, each zero between it
        // and the bucket puts it one bucket further back.
        let buckets_back = select_unpredictable(kept == 0, before_bucket.leading_zeros(), 0);
        let index = bucket_start.wrapping_add(kept as usize);
        Some(Cut {
            index,
            position: limit.position_of(index),
            previous: Some(limit.value(buckets_back, low_parts >> (kept * width))),
        })
    }

    /// The way that always works. It gives `None` only if the tables are damaged.
    #[inline(always)]
    pub(super) fn cut_by_search(&self, cpu: Cpu, limit: u64) -> Option<Cut> {
        let (index, position) = match Limit::split(limit, self.low.width()) {
            // Each bucket has one zero.
            Some(limit) if limit.bucket < self.high.count_zeros() => {
                let candidates = self.candidates(cpu, limit)?;
                let index = self.first_above(cpu, candidates.run, limit)?;
                let position = limit.position_of(index);
                if index > candidates.bucket_start {
                    // The value before the cut shares the limit's bucket, so needs no high bits.
                    let previous = Some(limit.value(0, self.low.get(index - 1)?));
                    return Some(Cut {
                        index,
                        position,
                        previous,
                    });
                }
                (index, position)
            }
            _ => (self.len(), self.high.len()),
        };
        // The value before the cut, if any, is in an earlier bucket. Its one is the last before
        // `position`, which is the last at or before `position` less 1.
        let previous = match index.checked_sub(1) {
            Some(previous_index) => {
                let one = self
                    .high
                    .predecessor_on::<true>(cpu, position.wrapping_sub(1))?;
                self.join(one, previous_index)
            }
            None => None,
        };
        Some(Cut {
            index,
            position,
            previous,
        })
    }

    /// The values of the limit's bucket that are left to compare with it: two leaves at most.
    #[inline(always)]
    fn candidates(&self, cpu: Cpu, limit: Limit) -> Option<Candidates> {
        let Limit { bucket, low, width } = limit;
        match self.crowds.candidates(cpu, width, bucket, low) {
            Some(candidates) => Some(candidates),
            None => Some(Candidates::whole_bucket(self.find_bucket(cpu, limit)?)),
        }
    }

    /// The values of the limit's bucket, which is not crowded.
    #[inline(always)]
    fn find_bucket(&self, cpu: Cpu, limit: Limit) -> Option<Run> {
        let bucket = limit.bucket;
        // The short way may have given up with the right line, so the guess is worth a second try.
        let guessed = match self.guess_end_index(bucket) {
            Some(guess) => self
                .high
                .select0_near(cpu, bucket, limit.position_of(guess)),
            None => {
                self.prefetch_stride(bucket);
                None
            }
        };
        let end_position = match guessed {
            Some((position, _)) => position,
            None => self.high.select_on::<false>(cpu, bucket)?,
        };
        // `up_to` shows 49 bits or more, which is why `CROWDED` is 48. They hold the bucket's zero,
        // which the shift by 1 drops, its ones, which are at most 47, and the zero before them.
        let len = (self.high.up_to::<true>(end_position)? << 1).leading_ones() as usize;
        let start = limit.index_of(end_position).checked_sub(len)?;
        Some(Run { start, len })
    }

    /// The index of the first value of `run` whose low part is above the limit's, or else its end.
    #[inline(always)]
    fn first_above(&self, cpu: Cpu, mut run: Run, limit: Limit) -> Option<usize> {
        debug_assert!(
            run.len < 1 << 12,
            "even a damaged entry has 12 bits of size"
        );
        let (width, lanes) = (self.low.width(), Lanes::of_width(self.low.width()));
        if run.start > self.len() {
            return None;
        }
        if width == 0 {
            // Every value of the bucket equals the limit.
            return Some(run.end());
        }
        let vectors = can_count_packed(cpu, width);
        if run.len > if vectors { PACKED } else { lanes.count } {
            // Each halving would wait for its own cache line. Five points cover all of a leaf's.
            for quarter in 0..=4 {
                self.low.prefetch(run.index(run.len * quarter / 4));
            }
        }
        if vectors {
            run = self.halve(run, PACKED, limit)?;
            // This declines near the end of the table, where a vector's load would not fit.
            if let Some(kept) = count_packed(cpu, &self.low, run.start, run.len, limit.low) {
                return Some(run.index(kept));
            }
        }
        run = self.halve(run, lanes.count, limit)?;
        let bits = width.wrapping_mul(run.len as u32);
        let above = lanes.count_above(self.low.bits_from(run.start)?, bits, limit.low);
        run.end().checked_sub(above as usize)
    }

    /// Narrows `run` to at most `most` values, by a binary search with no branch on its outcome.
    /// The values dropped before the result are at most the limit, and those after it are above.
    #[inline(always)]
    fn halve(&self, mut run: Run, most: usize, limit: Limit) -> Option<Run> {
        while run.len > most {
            // Keep the first `half` values or the last `half`. The one compared is the first that
            // the front leaves out, and if the length is odd the back leaves it out too.
            let half = run.len / 2;
            let at_most = self.low.get(run.index(half))? <= limit.low;
            let start = select_unpredictable(at_most, run.index(run.len - half), run.start);
            run = Run { start, len: half };
        }
        Some(run)
    }

    /// Starts to load what a cut at `limit` will most likely read.
    #[inline(always)]
    pub(super) fn prefetch_cut(&self, limit: u64) {
        let Some(limit) = Limit::split(limit, self.low.width()) else {
            return;
        };
        if let Some(guess) = self.guess_end_index(limit.bucket) {
            self.high.prefetch_position(limit.position_of(guess));
            self.low.prefetch_around(guess);
        } else {
            self.prefetch_stride(limit.bucket);
        }
    }

    /// Asks for the low parts of a whole cluster, so that they come while the select is under way.
    #[inline(always)]
    fn prefetch_stride(&self, bucket: usize) {
        const PIECES: u64 = 16;
        if let Some(stride) = self.stride_of(bucket) {
            let step = stride.values / PIECES;
            for piece in 0..=PIECES {
                self.low.prefetch(stride.index(piece * step));
            }
        }
    }

    /// About where the values of `bucket` end, if those of its stride were spread evenly. `None` if
    /// they are too many for that to be likely.
    #[inline(always)]
    fn guess_end_index(&self, bucket: usize) -> Option<usize> {
        let stride = self.stride_of(bucket)?;
        if stride.values > MOST_IF_EVEN {
            return None;
        }
        let buckets_before = (bucket % STRIDE) as u64;
        Some(stride.index(stride.values * buckets_before / STRIDE as u64))
    }

    /// `None` past the last stride.
    #[inline(always)]
    fn stride_of(&self, bucket: usize) -> Option<Stride> {
        // Two counts: the values before this stride, and those before the next.
        let counts = self.strides.get(bucket / STRIDE..bucket / STRIDE + 2)?;
        Some(Stride {
            values_before: counts[0],
            values: counts[1].wrapping_sub(counts[0]),
        })
    }
}

/// The values of [`STRIDE`] neighbouring buckets.
#[derive(Clone, Copy)]
struct Stride {
    values_before: u64,
    values: u64,
}

impl Stride {
    /// The index of the value that has `offset` values of the stride before it.
    #[inline(always)]
    fn index(self, offset: u64) -> usize {
        debug_assert!(offset <= self.values);
        self.values_before.wrapping_add(offset) as usize
    }
}
