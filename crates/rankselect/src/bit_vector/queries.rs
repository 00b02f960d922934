//! The public queries. Each chooses a CPU path once, and runs its body there.

use cpu::{Cpu, Path};

use super::BitVector;
use super::kernels::rank_in_line;
use crate::Error;

impl BitVector {
    /// The vector kernels are assembly, which needs no `Cpu::run` to enable its instructions. So
    /// only the portable one is not inlined into the caller's loop.
    #[inline(always)]
    fn rank<const BIT: bool>(&self, position: usize) -> Option<usize> {
        self.rank_with::<BIT>(
            position,
            #[inline(always)]
            |line, offset| match Cpu::best() {
                // Two arms, so that each knows its kernel after one test.
                cpu if cpu.path() >= Path::Avx512 => rank_in_line(cpu, line, offset),
                cpu if cpu.path() >= Path::Avx2 => rank_in_line(cpu, line, offset),
                _ => Cpu::PORTABLE.run(
                    #[inline(always)]
                    move |cpu| rank_in_line(cpu, line, offset),
                ),
            },
        )
    }

    #[inline(always)]
    fn select<const BIT: bool>(&self, rank: usize) -> Option<usize> {
        if self.is_worth_guessing() {
            return Cpu::best().run(
                #[inline(always)]
                move |cpu| self.select_by_guess::<BIT>(cpu, rank),
            );
        }
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.select_on::<BIT>(cpu, rank),
        )
    }

    fn select_batch<const BIT: bool>(
        &self,
        ranks: &[usize],
        answers: &mut [Option<usize>],
    ) -> Result<(), Error> {
        if self.is_worth_guessing() {
            self.select_batch_by_guess::<BIT>(Cpu::best(), ranks, answers)
        } else {
            self.select_batch_on::<BIT>(Cpu::best(), ranks, answers)
        }
    }

    /// The number of ones before `position`, or `None` if `position` is more than the length.
    #[inline]
    pub fn rank1(&self, position: usize) -> Option<usize> {
        self.rank::<true>(position)
    }

    /// The number of zeros before `position`, or `None` if `position` is more than the length.
    #[inline]
    pub fn rank0(&self, position: usize) -> Option<usize> {
        self.rank::<false>(position)
    }

    /// The position of the one that has `rank` ones before it, or `None` if there are too few.
    #[inline]
    pub fn select1(&self, rank: usize) -> Option<usize> {
        self.select::<true>(rank)
    }

    /// The position of the zero that has `rank` zeros before it, or `None` if there are too few.
    #[inline]
    pub fn select0(&self, rank: usize) -> Option<usize> {
        self.select::<false>(rank)
    }

    /// The position of the last one at or before `position`, which may lie past the end.
    #[inline]
    pub fn predecessor1(&self, position: usize) -> Option<usize> {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.predecessor_on::<true>(cpu, position),
        )
    }

    /// The position of the last zero at or before `position`, which may lie past the end.
    #[inline]
    pub fn predecessor0(&self, position: usize) -> Option<usize> {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.predecessor_on::<false>(cpu, position),
        )
    }

    /// The position of the first one at or after `position`.
    #[inline]
    pub fn successor1(&self, position: usize) -> Option<usize> {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.successor_on::<true>(cpu, position),
        )
    }

    /// The position of the first zero at or after `position`.
    #[inline]
    pub fn successor0(&self, position: usize) -> Option<usize> {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.successor_on::<false>(cpu, position),
        )
    }

    /// [`rank1`](Self::rank1) of each of `positions`, with their cache misses overlapped.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn rank1_batch(
        &self,
        positions: &[usize],
        answers: &mut [Option<usize>],
    ) -> Result<(), Error> {
        self.rank_batch_on::<true>(Cpu::best(), positions, answers)
    }

    /// [`rank0`](Self::rank0) of each of `positions`, with their cache misses overlapped.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn rank0_batch(
        &self,
        positions: &[usize],
        answers: &mut [Option<usize>],
    ) -> Result<(), Error> {
        self.rank_batch_on::<false>(Cpu::best(), positions, answers)
    }

    /// [`select1`](Self::select1) of each of `ranks`, with their cache misses overlapped.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn select1_batch(
        &self,
        ranks: &[usize],
        answers: &mut [Option<usize>],
    ) -> Result<(), Error> {
        self.select_batch::<true>(ranks, answers)
    }

    /// [`select0`](Self::select0) of each of `ranks`, with their cache misses overlapped.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn select0_batch(
        &self,
        ranks: &[usize],
        answers: &mut [Option<usize>],
    ) -> Result<(), Error> {
        self.select_batch::<false>(ranks, answers)
    }
}
