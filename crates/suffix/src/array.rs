//! The suffix array itself: construction, access and archiving.

use std::ops::Range;

use bytemuck::Pod;
use libsais::SuffixArrayConstruction;
use storage::{Archivable, Buffer, Table, fallible};

use crate::Error;
use crate::lcp::{Letter, lcp_array};
use crate::letters::{Letters, Ranker, distinct};

/// A text with its suffixes in sorted order and the common prefix of each two neighbours.
///
/// A symbol is anything that converts to `u32`: bytes, `char`s or integers. A *break* is a position
/// whose symbol is outside the alphabet. No substring spans one, and it sorts after every letter.
///
/// ```
/// use suffix::{Archivable, SuffixArray};
///
/// let array = SuffixArray::new(&[70_000u32, 5, 70_000, 5])?;
/// assert_eq!(array.alphabet(), [5, 70_000]);
/// assert_eq!(array.positions(), [3, 1, 2, 0]);
/// assert_eq!(array.lcp(), [0, 1, 0, 2]);
/// assert_eq!(SuffixArray::from_bytes(&array.to_bytes()?)?, array);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub struct SuffixArray {
    alphabet: Table<u32>,
    letters: Letters,
    positions: Table<u32>,
    lcp: Table<u32>,
}

impl SuffixArray {
    /// The greatest length of a text, and of an alphabet.
    pub const MAX_LEN: usize = 2_000_000_000;

    /// Sorts the suffixes of `text`, over the alphabet of the symbols that occur in it.
    ///
    /// It takes O(n) time if the symbols are bytes or are below n, and O(n log n) otherwise.
    ///
    /// # Errors
    /// [`Error::TooLong`] or [`Error::OutOfMemory`].
    pub fn new<S: Copy + Into<u32>>(text: &[S]) -> Result<Self, Error> {
        check_len(text.len())?;
        Self::build(text, distinct(text)?)
    }

    /// Sorts the suffixes of `text`, in which each symbol outside `alphabet` is a break.
    ///
    /// The alphabet may be in any order, repeat symbols, and name some that never occur.
    ///
    /// # Errors
    /// [`Error::TooLong`] or [`Error::OutOfMemory`].
    pub fn with_alphabet<S: Copy + Into<u32>>(text: &[S], alphabet: &[S]) -> Result<Self, Error> {
        check_len(text.len().max(alphabet.len()))?;
        Self::build(text, distinct(alphabet)?)
    }

    fn build<S: Copy + Into<u32>>(text: &[S], alphabet: Vec<u32>) -> Result<Self, Error> {
        let ranker = Ranker::new(&alphabet, text.len())?;
        if ranker.fits_bytes(text) {
            Self::sort_narrow(ranker.encode(text, |rank| rank as u8)?, alphabet)
        } else {
            Self::sort_wide(ranker.encode(text, |rank| rank)?, alphabet)
        }
    }

    fn sort_narrow(letters: Buffer<u8>, alphabet: Vec<u32>) -> Result<Self, Error> {
        let mut positions = fallible::buffer(letters.len())?;
        SuffixArrayConstruction::for_text(&letters)
            .in_borrowed_buffer::<i32>(bytemuck::cast_slice_mut(&mut positions))
            .single_threaded()
            .run()
            .map_err(|_| Error::OutOfMemory)?;
        Self::with_lcp(alphabet, letters, positions, Letters::Narrow)
    }

    fn sort_wide(mut letters: Buffer<u32>, alphabet: Vec<u32>) -> Result<Self, Error> {
        let mut positions = fallible::buffer(letters.len())?;
        SuffixArrayConstruction::for_text_mut(bytemuck::cast_slice_mut::<_, i32>(&mut letters))
            .in_borrowed_buffer::<i32>(bytemuck::cast_slice_mut(&mut positions))
            .single_threaded()
            .run()
            .map_err(|_| Error::OutOfMemory)?;
        Self::with_lcp(alphabet, letters, positions, Letters::Wide)
    }

    fn with_lcp<L: Letter + Pod>(
        alphabet: Vec<u32>,
        letters: Buffer<L>,
        positions: Buffer<u32>,
        width: fn(Table<L>) -> Letters,
    ) -> Result<Self, Error> {
        Ok(Self {
            lcp: lcp_array(&letters, &positions, alphabet.len() as u32)?.into(),
            alphabet: alphabet.into(),
            letters: width(letters.into()),
            positions: positions.into(),
        })
    }

    /// The length of the text, breaks included, which is also the number of suffixes.
    pub fn len(&self) -> usize {
        self.positions.len()
    }

    /// Whether the text is empty.
    pub fn is_empty(&self) -> bool {
        self.positions.is_empty()
    }

    /// The alphabet's symbols, in order.
    pub fn alphabet(&self) -> &[u32] {
        &self.alphabet
    }

    /// The text's symbol at `position`, or `None` at a break or past the end.
    #[inline]
    pub fn symbol(&self, position: usize) -> Option<u32> {
        let letter = self.letters.get(position)?;
        self.alphabet.get(letter as usize).copied()
    }

    /// The suffix array: where each suffix starts, in sorted order. An index into it is a *rank*.
    pub fn positions(&self) -> &[u32] {
        &self.positions
    }

    /// The LCP array: for each rank, how many letters that suffix shares with the one before it,
    /// up to the first break. The first entry is 0.
    pub fn lcp(&self) -> &[u32] {
        &self.lcp
    }

    /// The [LCP array](Self::lcp) alone, without a copy. The rest is freed. It is for the isaw
    /// crate, and is no stable interface.
    #[doc(hidden)]
    pub fn into_lcp(self) -> Table<u32> {
        self.lcp
    }

    /// The ranks of the suffixes that start with `word`, in O(|word| log n) time.
    ///
    /// ```
    /// let array = suffix::SuffixArray::new(b"banana")?;
    /// assert_eq!(array.positions()[array.find(b"an")], [3, 1]);
    /// assert!(array.find(b"nab").is_empty());
    /// # Ok::<(), suffix::Error>(())
    /// ```
    pub fn find<S: Copy + Into<u32>>(&self, word: &[S]) -> Range<usize> {
        let order = |&position: &u32| {
            let places = (position as usize..self.len()).take(word.len());
            let start = places.map(|at| self.symbol(at).map_or(u64::MAX, u64::from));
            start.cmp(word.iter().map(|&symbol| u64::from(symbol.into())))
        };
        let start = self.positions.partition_point(|at| order(at).is_lt());
        start..start + self.positions[start..].partition_point(|at| order(at).is_eq())
    }

    /// The size of the text, the alphabet and both arrays.
    pub fn size_in_bytes(&self) -> usize {
        let tables = [&self.alphabet, &self.positions, &self.lcp];
        self.letters.size_in_bytes() + tables.map(Table::size_in_bytes).iter().sum::<usize>()
    }

    /// The rank in the alphabet of the symbol at `position`.
    #[inline(always)]
    pub(crate) fn letter(&self, position: usize) -> Option<u32> {
        let letter = self.letters.get(position)?;
        ((letter as usize) < self.alphabet.len()).then_some(letter)
    }

    #[inline(always)]
    pub(crate) fn prefetch_letter(&self, position: usize) {
        self.letters.prefetch(position);
    }
}

fn check_len(len: usize) -> Result<(), Error> {
    let limit = SuffixArray::MAX_LEN;
    if len > limit {
        return Err(Error::TooLong { len, limit });
    }
    Ok(())
}

impl Archivable for SuffixArray {
    const KIND: &'static str = "suffix::SuffixArray";

    fn check(&self) -> Result<(), &'static str> {
        if self.letters.len() != self.len() || self.lcp.len() != self.len() {
            return Err("the text and its arrays differ in length");
        }
        check_len(self.len().max(self.alphabet.len())).map_err(|_| "the text is too long")
    }
}
