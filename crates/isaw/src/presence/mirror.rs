//! The second strand, from the table of the first.
//!
//! A DNA word's last three letters choose its bit, and the others its block. Cut the word in five,
//! and write ′ for the reverse complement:
//!
//! ```text
//!             block                     bit
//! word        row   x   middle   y      column
//! its mirror  column′   y′  middle′  x′     row′
//! letters     3     0–2  the rest 0–2   3
//! ```
//!
//! So the 64 blocks that differ only in their row are a 64 × 64 matrix of bits, whose mirror is its
//! transpose, with rows and columns renumbered. The matrices that differ only in y lie side by side,
//! and are transposed together, one in each vector lane. Those of one middle are a *tile*, which is
//! read in whole cache lines, and written in whole lines as well.
//!
//! A batch of tiles is transposed into a buffer and then ORed back, so threads never write while
//! others read. A later batch may read what an earlier one wrote: the mirror of a mirror is a word
//! of the table anyway.

use std::array;

use bytemuck::Pod;
use cpu::Cpu;
use rayon::prelude::*;

use super::bits::WordBits;
use super::blocks::Blocks;
use super::codes::mirror;
use crate::Error;

/// The tiles that threads transpose before any is written back: 4 MiB.
const BATCH: usize = 32;

/// Adds the reverse complement of each word of a table of DNA.
pub(crate) fn insert_mirrors(table: &mut WordBits) -> Result<(), Error> {
    debug_assert_eq!(table.space.letters, 4);
    match table.space.length {
        0..6 => {
            let mut from = 0;
            while let Some(code) = table.next_present(from) {
                table.insert(table.space.mirror(code));
                from = code + 1;
            }
            Ok(())
        }
        6..8 => by_tiles::<1>(table.blocks_mut(), false),
        8..10 => by_tiles::<4>(table.blocks_mut(), false),
        10..13 => by_tiles::<16>(table.blocks_mut(), false),
        // Entering the pool once spares each batch the wait for a sleeping thread.
        _ => rayon::scope(|_| by_tiles::<16>(table.blocks_mut(), true)),
    }
}

/// `N` is the number of values of x, and of y.
fn by_tiles<const N: usize>(blocks: &mut [u64], in_parallel: bool) -> Result<(), Error>
where
    [u64; N]: Pod,
{
    // The table is indexed by row, x, middle and y; the buffer by middle, column′, x′ and y.
    let (lines, _) = blocks.as_chunks_mut::<N>();
    let middles = lines.len() / (64 * N);
    let batch = if in_parallel { BATCH } else { 1 };
    debug_assert!(middles.is_multiple_of(batch));
    let mut buffer = Blocks::zeroed((batch * 64 * N * N) as u64)?;
    let tiles: &mut [[[[u64; N]; N]; 64]] = bytemuck::cast_slice_mut(&mut buffer);

    for first in (0..middles).step_by(batch) {
        let read = |(i, tile)| {
            Cpu::best().run(
                #[inline(always)]
                |_| read_tile(lines, mirror_among(middles, first + i), tile),
            );
        };
        if in_parallel {
            tiles.par_iter_mut().enumerate().for_each(read);
        } else {
            tiles.iter_mut().enumerate().for_each(read);
        }
        let write = |(row, lines)| {
            Cpu::best().run(
                #[inline(always)]
                |_| write_row(tiles, row, lines, first),
            );
        };
        if in_parallel {
            lines
                .par_chunks_mut(N * middles)
                .enumerate()
                .for_each(write);
        } else {
            lines.chunks_mut(N * middles).enumerate().for_each(write);
        }
    }
    Ok(())
}

/// The mirror of one of `count` words, which is a power of four.
#[inline(always)]
fn mirror_among(count: usize, code: usize) -> usize {
    mirror(code as u64, count.ilog2() as usize / 2) as usize
}

#[inline(always)]
fn read_tile<const N: usize>(lines: &[[u64; N]], middle: usize, tile: &mut [[[u64; N]; N]; 64]) {
    let middles = lines.len() / (64 * N);
    let rows: [usize; 64] = array::from_fn(|row| mirror_among(64, row));
    let mut matrices = [[0; N]; 64];
    for x in 0..N {
        // A row goes to place row′, so that the transpose has it at bit row′.
        for (place, row) in matrices.iter_mut().zip(rows) {
            *place = lines[(row * N + x) * middles + middle];
        }
        transpose(&mut matrices);
        for (column, mirrored) in matrices.iter().zip(rows) {
            tile[mirrored % 64][mirror_among(N, x)] = *column;
        }
    }
}

/// ORs into the `lines` of one row what the `tiles` hold for it, from middle `first` on.
#[inline(always)]
fn write_row<const N: usize>(
    tiles: &[[[[u64; N]; N]; 64]],
    row: usize,
    lines: &mut [[u64; N]],
    first: usize,
) {
    let middles = lines.len() / N;
    for (tile, middle) in tiles.iter().zip(first..) {
        for y in 0..N {
            let line = &mut lines[mirror_among(N, y) * middles + middle];
            for (block, by_y) in line.iter_mut().zip(&tile[row]) {
                *block |= by_y[y];
            }
        }
    }
}

/// Transposes `N` matrices. Each step swaps the upper right and lower left quarters of every square
/// of one size, which swaps one bit of the row's number with that of the column's.
#[inline(always)]
fn transpose<const N: usize>(rows: &mut [[u64; N]; 64]) {
    swap_quarters::<N, 32>(rows, 0x0000_0000_ffff_ffff);
    swap_quarters::<N, 16>(rows, 0x0000_ffff_0000_ffff);
    swap_quarters::<N, 8>(rows, 0x00ff_00ff_00ff_00ff);
    swap_quarters::<N, 4>(rows, 0x0f0f_0f0f_0f0f_0f0f);
    swap_quarters::<N, 2>(rows, 0x3333_3333_3333_3333);
    swap_quarters::<N, 1>(rows, 0x5555_5555_5555_5555);
}

#[inline(always)]
fn swap_quarters<const N: usize, const HALF: usize>(rows: &mut [[u64; N]; 64], left: u64) {
    for square in rows.chunks_exact_mut(2 * HALF) {
        let (upper, lower) = square.split_at_mut(HALF);
        for (upper, lower) in upper
            .as_flattened_mut()
            .iter_mut()
            .zip(lower.as_flattened_mut())
        {
            let differences = (*upper >> HALF ^ *lower) & left;
            *upper ^= differences << HALF;
            *lower ^= differences;
        }
    }
}
