//! Searches within 512 bits of the walk.

use std::hint::select_unpredictable;

use cpu::Cpu;

use crate::kernels;
use crate::walk::{LINE_BYTES, Low};

/// As many bits of the walk as a line has, but starting on any byte.
#[derive(Clone, Copy)]
pub(crate) struct Window<'a> {
    bytes: &'a [u8; LINE_BYTES],
    first_byte: usize,
}

impl<'a> Window<'a> {
    #[inline(always)]
    pub(crate) fn at(walk: &'a [u8], first_byte: usize) -> Option<Self> {
        let bytes = walk.get(first_byte..)?.first_chunk()?;
        Some(Self { bytes, first_byte })
    }

    #[inline(always)]
    pub(crate) fn line(walk: &'a [u8], line: usize) -> Option<Self> {
        let bytes = walk.as_chunks().0.get(line)?;
        let first_byte = line * LINE_BYTES;
        Some(Self { bytes, first_byte })
    }

    /// The position in the walk of the first bit.
    #[inline(always)]
    pub(crate) fn start(self) -> u64 {
        self.first_byte as u64 * 8
    }

    /// The 1 that has `rank` 1s before it.
    #[inline(always)]
    pub(crate) fn select(self, cpu: Cpu, mut rank: u32) -> Option<u32> {
        let word = |at: usize| u64::from_le_bytes(self.bytes.as_chunks().0[at % 8]);
        let mut at = 0;
        for half in [4, 2, 1] {
            let ones: u32 = (0..half).map(|i| word(at + i).count_ones()).sum();
            let beyond = rank >= ones;
            rank -= select_unpredictable(beyond, ones, 0);
            at += select_unpredictable(beyond, half, 0);
        }
        let found = rank < word(at).count_ones();
        found.then_some(at as u32 * 64 + cpu.select_in_word(word(at), rank))
    }

    /// The low of the bits `from..=to`, given the number of 1s in the walk before `from`.
    #[inline(always)]
    pub(crate) fn low(self, cpu: Cpu, from: u32, to: u32, ones_before: usize) -> Low {
        let dip = kernels::dip(cpu, self.bytes, from, to);
        let start_depth = (ones_before as u64)
            .wrapping_mul(2)
            .wrapping_sub(self.start());
        Low {
            depth: start_depth.wrapping_add_signed(dip.depth.into()),
            position: self.start() + u64::from(dip.bit),
        }
    }
}
