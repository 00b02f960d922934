//! The words that a table's words start and end with, one letter shorter.

use cpu::Cpu;

use super::bits::WordBits;
use super::stretch;

/// Adds each word of `longer` without its last letter. The σ words that start with the word of code
/// c are neighbours, from code σ c on.
pub(crate) fn insert_prefixes(table: &mut WordBits, longer: &WordBits) {
    debug_assert_eq!(table.space.length + 1, longer.space.length);
    let (letters, size, longer) = (table.space.letters, longer.space.size, longer.blocks());
    table.update(|first, part| {
        if letters == 4 && size >= 256 {
            let (fours, _) = longer[(first / 16) as usize..].as_chunks();
            return Cpu::best().run(
                #[inline(always)]
                |_| insert_dna_prefixes(part, fours),
            );
        }
        let end = size.min((first + 64 * part.len() as u64) * letters);
        let mut from = first * letters;
        while let Some(code) = stretch::find(longer, from..end, 0) {
            stretch::set(part, code / letters - first);
            from = (code / letters + 1) * letters;
        }
    });
}

#[inline(always)]
fn insert_dna_prefixes(part: &mut [u64], longer: &[[u64; 4]]) {
    // A bit for each nibble that is not zero, and then four steps that each halve the gaps.
    let any_in_nibbles = |block: u64| {
        let pairs = block | block >> 1;
        let bits = (pairs | pairs >> 2) & 0x1111_1111_1111_1111;
        let bits = (bits | bits >> 3) & 0x0303_0303_0303_0303;
        let bits = (bits | bits >> 6) & 0x000f_000f_000f_000f;
        let bits = (bits | bits >> 12) & 0x0000_00ff_0000_00ff;
        (bits | bits >> 24) & 0xffff
    };
    for (block, four) in part.iter_mut().zip(longer) {
        for (i, &longer) in four.iter().enumerate() {
            *block |= any_in_nibbles(longer) << (16 * i);
        }
    }
}

/// Adds each word of `longer` without its first letter. The words that start with one letter are a
/// stretch of `longer`, in the order of `table`.
pub(crate) fn insert_suffixes(table: &mut WordBits, longer: &WordBits) {
    debug_assert_eq!(table.space.length + 1, longer.space.length);
    let space = table.space;
    table.update(|first, part| {
        let len = (space.size - first).min(64 * part.len() as u64);
        for letter in 0..space.letters {
            stretch::or(part, 0, longer.blocks(), letter * space.size + first, len);
        }
    });
}
