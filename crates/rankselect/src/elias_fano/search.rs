//! Searches on a given CPU path.

use cpu::Cpu;

use super::EliasFano;
use crate::packed_ints::low_mask;

impl EliasFano {
    #[inline(always)]
    pub(super) fn join(&self, position: usize, index: usize) -> Option<u64> {
        let bucket = position.wrapping_sub(index) as u64;
        Some(bucket.wrapping_shl(self.low.width()) | self.low.get(index)?)
    }

    #[inline(always)]
    pub(super) fn get_on(&self, cpu: Cpu, index: usize) -> Option<u64> {
        self.join(self.high.select_on::<true>(cpu, index)?, index)
    }

    #[inline(always)]
    pub(super) fn rank_on(&self, cpu: Cpu, value: u64) -> Option<usize> {
        let bucket = usize::try_from(value.wrapping_shr(self.low.width())).ok()?;
        let mut end = self
            .high
            .select_on::<false>(cpu, bucket)?
            .checked_sub(bucket)?;
        let mut start = match bucket.checked_sub(1) {
            Some(before) => self
                .high
                .select_on::<false>(cpu, before)?
                .checked_sub(before)?,
            None => 0,
        };
        while start < end {
            let middle = start.midpoint(end);
            if self.low.get(middle)? < value & low_mask(self.low.width()) {
                start = middle + 1;
            } else {
                end = middle;
            }
        }
        Some(start)
    }
}
