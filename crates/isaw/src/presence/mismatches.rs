//! The words within some substitutions of a table's words.
//!
//! A table is σ stretches, one for each first letter. A word is within one substitution of the table
//! if its rest is in *any* stretch, or is within one substitution of *its own*:
//!
//! ```text
//! before    T_A           T_C           T_G           T_T           U = T_A | T_C | T_G | T_T
//! after     near(T_A) | U near(T_C) | U near(T_G) | U near(T_T) | U
//! ```
//!
//! So the table changes in place, by whole blocks, and only U is kept aside at each depth. Those
//! take as much room as the tables of all shorter lengths.

use cpu::Cpu;

use super::bits::WordBits;
use super::stretch;
use crate::{Error, Options};

/// The length of the DNA words whose table is changed without going deeper: 64 blocks.
const DNA_LEAF: usize = 6;
/// A stretch of fewer words than this is changed without a look at whether to stop.
const QUICK_WORDS: u64 = 1 << 20;

/// Adds the words that differ from one of the table's in at most `mismatches` places.
pub(crate) fn insert_neighbours(
    table: &mut WordBits,
    mismatches: usize,
    watcher: &Options,
) -> Result<(), Error> {
    let space = table.space;
    if mismatches == 0 || table.next_present(0).is_none() {
        return Ok(());
    }
    let unions = (0..space.length).map(|length| WordBits::new(space.shortened(length)));
    let mut unions = unions.collect::<Result<Vec<_>, _>>()?;
    for _ in 0..mismatches.min(space.length) {
        widen(table.blocks_mut(), 0, &mut unions, watcher);
    }
    watcher.check_stop()
}

/// Allows one more substitution in the stretch from bit `first` on, whose words have a letter for
/// each of `unions`. It leaves that undone if `watcher` says to stop.
fn widen(blocks: &mut [u64], first: u64, unions: &mut [WordBits], watcher: &Options) {
    let Some((union, deeper)) = unions.split_last_mut() else {
        return;
    };
    let rest = union.space;
    if rest.letters == 4 && rest.length + 1 == DNA_LEAF {
        let (leaves, _) = blocks[(first / 64) as usize..].as_chunks_mut();
        return Cpu::best().run(
            #[inline(always)]
            |_| widen_dna_leaf(&mut leaves[0]),
        );
    }
    if rest.size >= QUICK_WORDS && watcher.check_stop().is_err() {
        return;
    }
    let starts = (0..rest.letters).map(|letter| first + letter * rest.size);
    let any = union.blocks_mut();
    any.fill(0);
    for start in starts.clone() {
        stretch::or(any, 0, blocks, start, rest.size);
    }
    if any.iter().all(|&block| block == 0) {
        return;
    }
    for start in starts {
        widen(blocks, start, deeper, watcher);
        stretch::or(blocks, start, any, 0, rest.size);
    }
}

/// A word's first three letters choose its block, and the last three its bit.
#[inline(always)]
fn widen_dna_leaf(leaf: &mut [u64; 64]) {
    // The bits at which one of the last three letters is A, and the distance to C.
    const PLACES: [(u64, u32); 3] = [
        (0x1111_1111_1111_1111, 1),
        (0x000f_000f_000f_000f, 4),
        (0x0000_0000_0000_ffff, 16),
    ];
    let before = *leaf;
    for (i, block) in leaf.iter_mut().enumerate() {
        for (with_a, step) in PLACES {
            let pairs = before[i] | before[i] >> step;
            let any = (pairs | pairs >> (2 * step)) & with_a;
            let pairs = any | any << step;
            *block |= pairs | pairs << (2 * step);
        }
        for step in [1, 4, 16] {
            *block |= before[i ^ step] | before[i ^ (2 * step)] | before[i ^ (3 * step)];
        }
    }
}
