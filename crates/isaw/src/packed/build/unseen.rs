//! Whether the whole text lacks a word of some length, in a bit for each word.

use crate::{Strands, Text};

/// Words tried first. Their bits stay in the cache, and a text that lacks many lacks one of these.
const FIRST_TRY: u64 = 1 << 20;

/// The code of the alphabetically first word of `len` letters that `text` lacks. The text has every
/// shorter word, so codes fit in 64 bits.
pub(super) fn absent_word(text: &Text, strands: Strands, len: usize) -> Option<u64> {
    let base = text.alphabet().len() as u64;
    // The text cannot hold all of this many.
    let words = base.pow(len as u32).min(2 * text.len() as u64 + 1);
    let mut rank = first_unseen(text, strands, len, words.min(FIRST_TRY));
    if rank.is_none() && words > FIRST_TRY {
        rank = first_unseen(text, strands, len, words);
    }
    // A rank has its first letter in the highest digit, and a code in the lowest.
    let reverse = |(code, rank): (u64, u64), _| (code * base + rank % base, rank / base);
    Some((0..len).fold((0, rank?), reverse).0)
}

fn first_unseen(text: &Text, strands: Strands, len: usize, words: u64) -> Option<u64> {
    let base = text.alphabet().len() as u64;
    let leading = base.pow(len as u32 - 1);
    let mut seen = storage::Buffer::<u64>::zeroed(words.div_ceil(64) as usize);
    let mut mark = |rank: u64| {
        if rank < words {
            seen[(rank / 64) as usize] |= 1 << (rank % 64);
        }
    };
    for run in text.runs(0..text.len()) {
        let mut leaving = text.letters(run.clone());
        let (mut rank, mut reverse_rank) = (0, 0);
        for (i, letter) in text.letters(run).map(u64::from).enumerate() {
            rank = rank * base + letter;
            if strands == Strands::Both {
                reverse_rank = reverse_rank / 4 + (3 - letter) * leading;
            }
            if i + 1 >= len {
                mark(rank);
                if strands == Strands::Both {
                    mark(reverse_rank);
                }
                rank -= leaving.next().map_or(0, u64::from) * leading;
            }
        }
    }
    (0..words).find(|&rank| seen[(rank / 64) as usize] >> (rank % 64) & 1 == 0)
}
