//! Hashes and compares words where they lie in packed texts, up to 64 bits at a time.

use std::ops::Range;

use crate::presence::mirror;
use crate::{Strands, Text};

/// 2⁶⁴ divided by the golden ratio. Multiplying by it spreads every bit over those above it.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

/// The packed letters of a text. A *chunk* is as many of them as fit in 64 bits, the first lowest.
#[derive(Clone, Copy)]
pub(crate) struct Letters<'t> {
    bytes: &'t [u8],
    /// The bits of a letter.
    pub(crate) width: usize,
    /// The letters of a chunk.
    pub(crate) chunk_len: usize,
    has_both_strands: bool,
}

impl<'t> Letters<'t> {
    pub(crate) fn new(text: &'t Text, strands: Strands) -> Self {
        let width = text.alphabet().letter_width() as usize;
        Self {
            bytes: bytemuck::cast_slice(text.packed_letters()),
            width,
            chunk_len: 64 / width,
            has_both_strands: strands == Strands::Both,
        }
    }

    /// The 64 bits from the letter at `start` on; zeros past the end.
    #[inline(always)]
    pub(crate) fn load(self, start: usize) -> u64 {
        let bit = start * self.width;
        let field = self.bytes.get(bit / 8..).and_then(<[u8]>::first_chunk);
        field.map_or(0, |&field| (u128::from_le_bytes(field) >> (bit % 8)) as u64)
    }

    #[inline(always)]
    pub(crate) fn prefetch(self, position: usize) {
        cpu::prefetch(self.bytes, position * self.width / 8);
    }

    /// The `len` letters from `start` on, which must be from 1 to a chunk.
    #[inline(always)]
    pub(crate) fn code(self, start: usize, len: usize) -> u64 {
        debug_assert!((1..=self.chunk_len).contains(&len));
        self.load(start) & u64::MAX >> (64 - len * self.width)
    }

    /// The first `len` letters of the reverse complement of the DNA that ends before `end`.
    #[inline(always)]
    pub(crate) fn opposite_code(self, end: usize, len: usize) -> u64 {
        mirror(self.load(end - len), len)
    }

    /// A hash of the `word`, which on both strands is also that of its reverse complement.
    #[inline(always)]
    pub(super) fn hash(self, word: Range<usize>) -> u64 {
        // The length goes in too, since a letter that is 0 looks like no letter.
        let [mut forward, mut reverse] = [(word.len() as u64).wrapping_mul(SPREAD); 2];
        let mut done = 0;
        while done < word.len() {
            let len = self.chunk_len.min(word.len() - done);
            forward = mix(forward ^ self.code(word.start + done, len));
            if self.has_both_strands {
                reverse = mix(reverse ^ self.opposite_code(word.end - done, len));
            }
            done += len;
        }
        // The two swap places for the reverse complement, which leaves their sum as it is.
        mix(forward.wrapping_add(reverse))
    }

    /// Whether the `word` is what `other` has at `there`, or on both strands its reverse complement.
    #[inline(always)]
    pub(super) fn is_same(self, word: Range<usize>, other: Self, there: Range<usize>) -> bool {
        let is_as_long = word.len() == there.len();
        let (mut is_forward, mut is_reverse) = (is_as_long, is_as_long && self.has_both_strands);
        let mut done = 0;
        while done < word.len() && is_forward | is_reverse {
            let len = self.chunk_len.min(word.len() - done);
            let code = self.code(word.start + done, len);
            is_forward &= code == other.code(there.start + done, len);
            if self.has_both_strands {
                is_reverse &= code == other.opposite_code(there.end - done, len);
            }
            done += len;
        }
        is_forward | is_reverse
    }
}

/// Folds the halves of a product together, so that every bit depends on all of `value`.
#[inline(always)]
fn mix(value: u64) -> u64 {
    let product = u128::from(value) * u128::from(SPREAD);
    product as u64 ^ (product >> 64) as u64
}
