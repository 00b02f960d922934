//! Writing bits straight into their lines, and then counting them.

use cpu::Cpu;
use storage::Buffer;

use super::BitVector;
use super::kernels::rank_in_line;
use super::layout::{
    COUNTER_SHIFT, GROUP_LINES, GroupCounts, LINE_BITS, Line, SUPERBLOCK_BITS, SUPERBLOCK_GROUPS,
    SUPERBLOCK_LINES, WINDOW, lines_for, split,
};
use super::samples::Samples;
use crate::error::{Error, within_limit};

/// Collects the bits of a [`BitVector`], in order or at random.
///
/// It writes them where they will stay. If the final length is known at the start, nothing is
/// copied, and building needs no more memory than the result.
///
/// ```
/// use rankselect::BitVectorBuilder;
///
/// // 3, 0 and 2 in unary.
/// let mut builder = BitVectorBuilder::new();
/// for gap in [3, 0, 2] {
///     builder.push_run(false, gap)?;
///     builder.push(true);
/// }
/// assert!(builder.build().ones().eq([3, 4, 7]));
/// # Ok::<(), rankselect::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BitVectorBuilder {
    /// At least `lines_for(len)` lines, with zeros from `len` on and in every counter.
    lines: Buffer<Line>,
    len: usize,
}

impl Default for BitVectorBuilder {
    fn default() -> Self {
        Self::new()
    }
}

impl BitVectorBuilder {
    /// An empty builder, which grows as a `Vec` does.
    pub fn new() -> Self {
        let lines = Buffer::zeroed(lines_for(0));
        Self { lines, len: 0 }
    }

    /// An empty builder with room for `capacity` bits.
    ///
    /// # Errors
    /// [`Error::TooLong`] past 2⁴³ bits, or [`Error::OutOfMemory`].
    pub fn with_capacity(capacity: usize) -> Result<Self, Error> {
        let lines = Buffer::try_zeroed(lines_for(within_limit(Some(capacity))?));
        let lines = lines.map_err(|_| Error::OutOfMemory)?;
        Ok(Self { lines, len: 0 })
    }

    /// A builder that holds `len` zeros, for [`set`](Self::set) to change.
    ///
    /// # Errors
    /// [`Error::TooLong`] past 2⁴³ bits, or [`Error::OutOfMemory`].
    pub fn zeroed(len: usize) -> Result<Self, Error> {
        Self::with_capacity(len).map(|empty| Self { len, ..empty })
    }

    /// The number of bits so far.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no bits yet.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Appends one bit.
    #[inline]
    pub fn push(&mut self, bit: bool) {
        let (line, offset) = split(self.len);
        self.lines[line][offset / 64 % 8] |= u64::from(bit) << (offset % 64);
        self.grow_to(self.len + 1);
    }

    /// Appends `count` copies of `bit`.
    ///
    /// # Errors
    /// [`Error::TooLong`] past 2⁴³ bits, or [`Error::OutOfMemory`].
    #[inline]
    pub fn push_run(&mut self, bit: bool, count: usize) -> Result<(), Error> {
        let (start, end) = (self.len, within_limit(self.len.checked_add(count))?);
        if let Some(lines) = self.lines_wanted(end) {
            self.lines
                .try_resize(lines)
                .map_err(|_| Error::OutOfMemory)?;
        }
        self.len = end;
        if bit {
            for position in (start..end).step_by(64) {
                self.write(position, u64::MAX, (end - position).min(64));
            }
        }
        Ok(())
    }

    /// Appends the low `width` bits of `word`, the lowest first.
    ///
    /// # Errors
    /// [`Error::TooWide`] if `width` is more than 64.
    #[inline]
    pub fn push_word(&mut self, word: u64, width: u32) -> Result<(), Error> {
        if width > 64 {
            return Err(Error::TooWide { width });
        }
        let start = self.len;
        self.grow_to(start + width as usize);
        self.write(start, word, width as usize);
        Ok(())
    }

    /// Changes a bit that is already there.
    ///
    /// # Errors
    /// [`Error::OutOfBounds`] unless `position` is below [`len`](Self::len).
    #[inline]
    pub fn set(&mut self, position: usize, bit: bool) -> Result<(), Error> {
        if position >= self.len {
            let len = self.len;
            return Err(Error::OutOfBounds { position, len });
        }
        let (line, offset) = split(position);
        let word = &mut self.lines[line][offset / 64 % 8];
        *word = *word & !(1 << (offset % 64)) | u64::from(bit) << (offset % 64);
        Ok(())
    }

    /// Counts the bits, in one pass.
    pub fn build(mut self) -> BitVector {
        self.lines.resize(lines_for(self.len));
        let Self { mut lines, len } = self;
        let mut groups = Buffer::zeroed(lines.len().div_ceil(SUPERBLOCK_LINES));
        let mut ones_before = Vec::with_capacity(groups.len());
        let mut ones = 0;
        for (lines, counts) in lines.chunks_mut(SUPERBLOCK_LINES).zip(groups.iter_mut()) {
            ones_before.push(ones);
            ones += Cpu::best().run(
                #[inline(always)]
                |cpu| count_superblock(cpu, lines, counts),
            );
        }
        let starts = (0..).step_by(SUPERBLOCK_BITS).zip(&ones_before);
        let zeros_before: Vec<_> = starts.map(|(start, ones)| start - ones).collect();
        let padded = ones_before.iter().copied().chain([ones; WINDOW - 1]);
        BitVector {
            len,
            ones,
            lines: lines.into(),
            superblocks: padded.map(|ones| ones as u64).collect::<Vec<_>>().into(),
            groups: groups.into(),
            zero_samples: Samples::new(&zeros_before, len - ones),
            one_samples: Samples::new(&ones_before, ones),
        }
    }

    /// Copies the bytes of `words` that hold `len` bits. A line's bits are a whole number of bytes.
    pub(super) fn from_words(words: &[u64], len: usize) -> Result<Self, Error> {
        let mut builder = Self::zeroed(len)?;
        let whole_bytes = &bytemuck::cast_slice::<u64, u8>(words)[..len / 8];
        let pieces = whole_bytes.chunks(LINE_BITS / 8);
        for (line, piece) in builder.lines.iter_mut().zip(pieces) {
            bytemuck::bytes_of_mut(line)[..piece.len()].copy_from_slice(piece);
        }
        if let Some(last) = words.get(len / 64) {
            builder.write(len / 8 * 8, last >> (len % 64 / 8 * 8), len % 8);
        }
        Ok(builder)
    }

    /// Puts the low `width` bits of `word` where there are only zeros.
    #[inline]
    fn write(&mut self, mut position: usize, mut word: u64, mut width: usize) {
        while width > 0 {
            let (line, offset) = split(position);
            let taken = width.min(64 - offset % 64).min(LINE_BITS - offset);
            self.lines[line][offset / 64] |= (word & u64::MAX >> (64 - taken)) << (offset % 64);
            word = word.unbounded_shr(taken as u32);
            position += taken;
            width -= taken;
        }
    }

    #[inline]
    fn grow_to(&mut self, len: usize) {
        if let Some(lines) = self.lines_wanted(len) {
            self.lines.resize(lines);
        }
        self.len = len;
    }

    /// The number of lines to grow to, if `len` bits need more than there are.
    #[inline(always)]
    fn lines_wanted(&self, len: usize) -> Option<usize> {
        if len < self.lines.len() * LINE_BITS {
            return None;
        }
        std::hint::cold_path();
        Some(lines_for(len).max(2 * self.lines.len()))
    }
}

impl Extend<bool> for BitVectorBuilder {
    fn extend<I: IntoIterator<Item = bool>>(&mut self, bits: I) {
        bits.into_iter().for_each(|bit| self.push(bit));
    }
}

/// Fills in a superblock's counters, and returns its ones. Groups past the end count them all.
#[inline(always)]
fn count_superblock(cpu: Cpu, lines: &mut [Line], counts: &mut GroupCounts) -> usize {
    let mut ones = 0;
    let mut groups = lines.chunks_mut(GROUP_LINES);
    for count in &mut counts[..SUPERBLOCK_GROUPS] {
        *count = ones as u16;
        for line in groups.next().unwrap_or_default() {
            let in_line = rank_in_line(cpu, line, LINE_BITS);
            line[7] |= (ones as u64) << COUNTER_SHIFT;
            ones += in_line;
        }
    }
    ones
}
