//! Words that a text lacks.
//!
//! `walk` meets every minimal absent word. `count` counts them, and `batch` gathers them in sorted
//! order, with `buckets` for alphabets of up to 8 letters. No step costs σ for each node, so with σ
//! letters the time is O(n + σ + words).

mod batch;
mod buckets;
mod count;
mod sets;
mod shortest;
mod walk;

use std::iter::{self, FusedIterator};
use std::ops::{Bound, Range, RangeBounds};
use std::{fmt, vec};

use storage::fallible::{self, Refused};

use self::batch::{Batches, Entry};
use self::walk::Walker;
use crate::lcp::AHEAD;
use crate::{Error, SuffixArray};

/// A word that the text lacks, held as its first symbol and a range of the text.
///
/// ```
/// let array = suffix::SuffixArray::new(b"aabba")?;
/// let word = array.shortest_absent_word().unwrap();
/// assert!(word.symbols().eq(b"aaa".map(u32::from)));
/// assert_eq!((word.len(), word.first(), word.rest()), (3, u32::from(b'a'), 0..2));
/// # Ok::<(), suffix::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct AbsentWord<'a> {
    array: &'a SuffixArray,
    first: u32,
    position: u32,
    len: usize,
}

impl<'a> AbsentWord<'a> {
    /// The number of symbols.
    #[allow(
        clippy::len_without_is_empty,
        reason = "the empty word is never absent"
    )]
    #[inline]
    pub fn len(self) -> usize {
        self.len
    }

    /// The first symbol.
    #[inline]
    pub fn first(self) -> u32 {
        self.first
    }

    /// A range of the text that spells all the other symbols.
    #[inline]
    pub fn rest(self) -> Range<usize> {
        // Only in a damaged archive would it end outside the text.
        let end = self.array.len().min(self.position as usize + self.len - 1);
        end.saturating_sub(self.len - 1)..end
    }

    /// The word, spelled out.
    #[inline]
    pub fn symbols(self) -> impl Iterator<Item = u32> + use<'a> {
        let rest = self.rest().filter_map(|at| self.array.symbol(at));
        std::iter::once(self.first).chain(rest)
    }
}

impl fmt::Debug for AbsentWord<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.symbols()).finish()
    }
}

/// The iterator of [`SuffixArray::minimal_absent_words`].
#[derive(Clone, Debug)]
pub struct MinimalAbsentWords<'a> {
    array: &'a SuffixArray,
    batches: Batches<'a>,
    length: usize,
    entries: vec::IntoIter<Entry>,
}

impl<'a> MinimalAbsentWords<'a> {
    fn new(array: &'a SuffixArray, lengths: Range<usize>) -> Result<Self, Refused> {
        Ok(Self {
            array,
            batches: Batches::new(array, lengths)?,
            length: 0,
            entries: vec::IntoIter::default(),
        })
    }

    /// After an error it must not be called again, since the words of a batch are then lost.
    #[inline]
    fn try_next(&mut self) -> Result<Option<AbsentWord<'a>>, Refused> {
        while self.entries.len() == 0 {
            // Frees the spent words before the next are gathered.
            self.entries = vec::IntoIter::default();
            let Some((length, entries)) = self.batches.next_group()? else {
                return Ok(None);
            };
            (self.length, self.entries) = (length, entries.into_iter());
        }
        // Nearly every caller spells the words, and each lies at a random place in the text.
        if let Some(&(_, later)) = self.entries.as_slice().get(AHEAD) {
            self.array.prefetch_letter(later as usize);
            self.array.prefetch_letter(later as usize + self.length - 1);
        }
        Ok(self.entries.next().map(|(letter, position)| AbsentWord {
            array: self.array,
            first: self.array.alphabet()[letter as usize],
            position,
            len: self.length,
        }))
    }
}

impl<'a> Iterator for MinimalAbsentWords<'a> {
    type Item = AbsentWord<'a>;

    #[inline]
    fn next(&mut self) -> Option<AbsentWord<'a>> {
        self.try_next().unwrap_or_else(|_| Refused.panic())
    }
}

impl FusedIterator for MinimalAbsentWords<'_> {}

impl SuffixArray {
    /// The alphabetically first of the shortest words that the text lacks, in O(n) time.
    ///
    /// It is `None` only if the alphabet is empty.
    pub fn shortest_absent_word(&self) -> Option<AbsentWord<'_>> {
        let letters = shortest::letters(self)?.into_iter();
        let symbols: Vec<u32> = letters.map(|letter| self.alphabet()[letter]).collect();
        let (&first, rest) = symbols.split_first()?;
        let position = match rest {
            [] => 0,
            _ => *self.positions().get(self.find(rest))?.first()?,
        };
        Some(AbsentWord {
            array: self,
            first,
            position,
            len: symbols.len(),
        })
    }

    /// The words that are absent while all their proper substrings occur, by length and then
    /// alphabetically. A letter that never occurs is one. Only those of `lengths` are given.
    ///
    /// It takes O(n + words) time and O(n) memory: about 9 bytes a position for DNA.
    ///
    /// ```
    /// let array = suffix::SuffixArray::new(b"abaab")?;
    /// let spell = |word: suffix::AbsentWord| word.symbols().filter_map(char::from_u32).collect();
    /// let words: Vec<String> = array.minimal_absent_words(..).map(spell).collect();
    /// assert_eq!(words, ["bb", "aaa", "bab", "aaba"]);
    /// assert_eq!(array.count_minimal_absent_words(3..), [(3, 2), (4, 1)]);
    /// # Ok::<(), suffix::Error>(())
    /// ```
    ///
    /// # Panics
    /// Here or in the iterator, if there is no memory for the words.
    pub fn minimal_absent_words(&self, lengths: impl RangeBounds<usize>) -> MinimalAbsentWords<'_> {
        MinimalAbsentWords::new(self, self.possible(lengths)).unwrap_or_else(|_| Refused.panic())
    }

    /// [`minimal_absent_words`](Self::minimal_absent_words), whose last item is
    /// [`Error::OutOfMemory`] where that would panic.
    pub fn try_minimal_absent_words(
        &self,
        lengths: impl RangeBounds<usize>,
    ) -> impl Iterator<Item = Result<AbsentWord<'_>, Error>> {
        let mut state = Some(MinimalAbsentWords::new(self, self.possible(lengths)));
        iter::from_fn(move || {
            let next = match state.as_mut()? {
                Ok(words) => words.try_next(),
                Err(refused) => Err(*refused),
            };
            if next.is_err() {
                state = None;
            }
            next.map_err(Error::from).transpose()
        })
    }

    /// Each of `lengths` that has minimal absent words, in order, with their number. It takes O(n)
    /// time, however many they are.
    ///
    /// # Panics
    /// If there is no memory to count them.
    pub fn count_minimal_absent_words(
        &self,
        lengths: impl RangeBounds<usize>,
    ) -> Vec<(usize, u64)> {
        (self.try_count_minimal_absent_words(lengths)).unwrap_or_else(|_| Refused.panic())
    }

    /// [`count_minimal_absent_words`](Self::count_minimal_absent_words), with an error in the place
    /// of its panic.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn try_count_minimal_absent_words(
        &self,
        lengths: impl RangeBounds<usize>,
    ) -> Result<Vec<(usize, u64)>, Error> {
        let lengths = self.possible(lengths);
        let letters = match lengths.contains(&1) {
            true => count::absent_letters(self)?.len() as u64,
            false => 0,
        };
        let longer = count::by_length(&Walker::new(self)?, lengths)?;
        let letters = (letters > 0).then_some((1, letters));
        Ok(fallible::collect(letters.into_iter().chain(longer))?)
    }

    /// Those of `lengths` that a minimal absent word can have: at most one more than the text's.
    fn possible(&self, lengths: impl RangeBounds<usize>) -> Range<usize> {
        let start = match lengths.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&start) => start.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match lengths.end_bound() {
            Bound::Included(&end) => end.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => usize::MAX,
        };
        let limit = self.len() + 2;
        start.min(limit)..end.min(limit)
    }
}
