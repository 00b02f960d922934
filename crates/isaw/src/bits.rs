//! Fields of any width in a stream of bits, lowest bit first.

use storage::{Buffer, Table};

use crate::Error;

/// Zero words after the last field, so that a wide load at any field stays in the table.
pub(crate) const PADDING_WORDS: usize = 8;

/// The widest field that [`read`] gives whole.
pub(crate) const MAX_WIDTH: u32 = 57;

/// The low bit of each letter of DNA.
pub(crate) const EVEN: u64 = 0x5555_5555_5555_5555;

/// At least [`MAX_WIDTH`] bits of `words`, from `bit` on; zeros past the end.
#[inline(always)]
pub(crate) fn read(words: &[u64], bit: usize) -> u64 {
    let bytes: &[u8] = bytemuck::cast_slice(words);
    let field = bytes.get(bit / 8..bit / 8 + 8);
    field.map_or(0, |field| {
        bytemuck::pod_read_unaligned::<u64>(field) >> (bit % 8)
    })
}

/// The lowest `width % 64` bits set.
#[inline(always)]
pub(crate) fn mask(width: u32) -> u64 {
    1u64.wrapping_shl(width) - 1
}

/// The number of bits that `value` needs.
pub(crate) fn width_of(value: u64) -> u32 {
    u64::BITS - value.leading_zeros()
}

/// A bit for each of 64 bytes that are 0 or 1. It is quickest when all are 0.
#[inline(always)]
pub(crate) fn from_flags(flags: [u8; 64]) -> u64 {
    if flags.iter().fold(0, |any, flag| any | flag) == 0 {
        return 0;
    }
    let eights: [u64; 8] = bytemuck::cast(flags);
    let byte = |eight: &u64| eight.wrapping_mul(0x0102_0408_1020_4080) >> 56;
    eights
        .iter()
        .rfold(0, |bits, eight| bits << 8 | byte(eight))
}

#[derive(Debug)]
pub(crate) struct BitWriter {
    /// Zero from bit `len` on.
    words: Buffer<u64>,
    len: usize,
}

impl BitWriter {
    pub(crate) fn new() -> Self {
        let words = Buffer::zeroed(PADDING_WORDS);
        Self { words, len: 0 }
    }

    /// Makes sure that `width` more bits need no more memory.
    #[inline]
    pub(crate) fn reserve(&mut self, width: usize) -> Result<(), Error> {
        match self.words_wanted(self.len.saturating_add(width)) {
            Some(words) => self.words.try_resize(words).map_err(|_| Error::OutOfMemory),
            None => Ok(()),
        }
    }

    /// The number of words to grow to, if `len` bits need more than there are.
    #[inline(always)]
    fn words_wanted(&self, len: usize) -> Option<usize> {
        let needed = len.div_ceil(64) + PADDING_WORDS;
        (needed > self.words.len()).then(|| needed.max(2 * self.words.len()))
    }

    /// Appends `width` zero bits, and gives the words from the one that holds the first of them.
    #[inline(always)]
    pub(crate) fn extend(&mut self, width: usize) -> &mut [u64] {
        let first = self.len / 64;
        self.len += width;
        if let Some(words) = self.words_wanted(self.len) {
            self.words.resize(words);
        }
        &mut self.words[first..]
    }

    /// Appends a `value` that fits in `width` ≤ 64 bits.
    #[inline(always)]
    pub(crate) fn push(&mut self, value: u64, width: u32) {
        let shifted = u128::from(value) << (self.len % 64);
        let words = self.extend(width as usize);
        words[0] |= shifted as u64;
        words[1] = (shifted >> 64) as u64;
    }

    pub(crate) fn finish(mut self) -> Table<u64> {
        self.words.resize(self.len.div_ceil(64) + PADDING_WORDS);
        self.words.into()
    }
}
