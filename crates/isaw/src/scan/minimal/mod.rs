//! Minimal absent words: absent, while every proper substring occurs.
//!
//! Short words come from `tables` of bits. The longer ones of DNA come from `buckets` of suffixes,
//! which `count` and `list` walk. Those of other alphabets come from a whole suffix array.

mod count;
mod list;
pub(super) mod tables;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::ops::{Range, RangeBounds, RangeInclusive};
use std::sync::Arc;
use std::{iter, slice};

use storage::fallible::{self, Refused};
use suffix::AbsentWord;

use self::list::Listing;
use super::Scan;
use super::buckets::{self, Buckets, Plan, default_memory};
use super::sorted::Array;
use crate::alphabet::character;
use crate::presence::{WordBits, WordSpace};
use crate::{Alphabet, Error, Options, Word, memory, word_lengths};

/// What listing the words of a suffix array takes, in bytes for each of its positions.
const LISTING_BYTES: u64 = 10;

/// The words that are absent while all their proper substrings occur. An absent letter is one.
///
/// Made by [`Scan::minimal_absent_words`] and
/// [`WordSet::minimal_absent_words`](crate::WordSet::minimal_absent_words). It holds no words, and
/// each call that lists or counts them finds them anew. A listing gathers them first, to put them in
/// order. Those of DNA that do not fit the memory wait in a temporary file, in 8 bytes each.
///
/// ```
/// use isaw::{Scan, Strands, Text};
///
/// let text = Text::from_bytes(b"abaab")?;
/// let words = Scan::new(&text, 0..5, Strands::One)?.minimal_absent_words(..)?;
/// assert_eq!(words.counts(), [(2, 1), (3, 2), (4, 1)]);
/// assert!(words.strings().eq(["bb", "aaa", "bab", "aaba"]));
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MinimalAbsentWords<'t> {
    alphabet: Cow<'t, Alphabet>,
    /// For the shortest words: a table for each length, from one less than theirs.
    tables: Vec<WordBits>,
    longer: Longer,
    watcher: Options,
}

// Callers may rely on these. The compiler cannot infer them for the functions in `watcher`.
impl std::panic::UnwindSafe for MinimalAbsentWords<'_> {}
impl std::panic::RefUnwindSafe for MinimalAbsentWords<'_> {}

/// Where the words come from that are too long for the tables.
#[derive(Clone, Debug)]
enum Longer {
    None,
    Buckets {
        buckets: Arc<Buckets>,
        /// The lengths of W, in the words aWb that are wanted.
        depths: Range<usize>,
        /// The bytes that are left for the words of a listing.
        room: u64,
    },
    Suffixes(Array, RangeInclusive<usize>),
}

/// The next words, in the form that costs least. It is for the other isaw crates, and is no stable
/// interface.
#[derive(Clone, Debug)]
pub enum Found {
    /// Some short ones.
    Coded(Vec<Word>),
    /// The symbols of one word.
    Spelled(Vec<u32>),
}

impl<'t> MinimalAbsentWords<'t> {
    pub(super) fn new(
        scan: &Scan<'t>,
        lengths: impl RangeBounds<usize>,
        memory: Option<u64>,
        watcher: &Options,
    ) -> Result<Self, Error> {
        let (alphabet, scans) = (scan.text.alphabet(), slice::from_ref(scan));
        let (len, runs) = Scan::extent(scans);
        let longest_run = scan.runs().map(|run| run.len()).max().unwrap_or(0);
        let (shortest, longest) = word_lengths(lengths).into_inner();
        // All but the last letter of such a word occur.
        let lengths = shortest..=longest.min(longest_run + 1);
        let memory = memory.unwrap_or(default_memory(len));
        let is_dna = alphabet.len() == 4;
        let space = WordSpace::new(alphabet, *lengths.end()).filter(|&space| {
            // Only buckets could do with less memory than the tables.
            WordBits::suits(space, scan.most_words())
                && (!is_dna || tables::bytes_for(space) <= memory)
        });
        let (tables, longer) = match space {
            _ if lengths.is_empty() => (Vec::new(), Longer::None),
            Some(space) => (tables::build(scan, shortest, space, watcher)?, Longer::None),
            None if is_dna => {
                // A quarter is kept for the words of a listing.
                let plan = Plan::new(len, runs, memory / 4 * 3)?;
                return Self::in_buckets(scan, lengths, plan, memory, watcher);
            }
            None => (Vec::new(), Longer::Suffixes(Array::new(scans)?, lengths)),
        };
        Ok(Self {
            alphabet: Cow::Borrowed(alphabet),
            tables,
            longer,
            watcher: watcher.clone(),
        })
    }

    fn in_buckets(
        scan: &Scan<'t>,
        lengths: RangeInclusive<usize>,
        plan: Plan,
        memory: u64,
        watcher: &Options,
    ) -> Result<Self, Error> {
        let (shortest, longest) = lengths.into_inner();
        // A bucket has all the occurrences of W only if W is at least as long as its prefix.
        let in_tables = longest.min(plan.prefix + 1);
        let mut tables = Vec::new();
        if shortest <= in_tables {
            // These tables take a moment, so they are left out of the progress.
            let watcher = watcher.clone().progress(|_, _| {});
            tables = tables::build(scan, shortest, buckets::dna_words(in_tables), &watcher)?;
        }
        let mut longer = Longer::None;
        if longest > in_tables {
            let buckets = Arc::new(Buckets::new(slice::from_ref(scan), plan, watcher)?);
            longer = Longer::Buckets {
                depths: shortest.max(in_tables + 1) - 2..longest - 1,
                room: memory.saturating_sub(buckets.plan.bytes),
                buckets,
            };
        }
        Ok(Self {
            alphabet: Cow::Borrowed(scan.text.alphabet()),
            tables,
            longer,
            watcher: watcher.clone(),
        })
    }

    /// From a table for each length from 0 on, as far as they go.
    pub(crate) fn of_tables(
        alphabet: &'t Alphabet,
        tables: &[WordBits],
        lengths: impl RangeBounds<usize>,
    ) -> Self {
        let (shortest, longest) = word_lengths(lengths).into_inner();
        let longest = longest.min(tables.len() - 1);
        let needed = tables.get(shortest - 1..=longest).unwrap_or_default();
        Self {
            alphabet: Cow::Borrowed(alphabet),
            tables: needed.to_vec(),
            longer: Longer::None,
            watcher: Options::default(),
        }
    }

    /// The same words, with an alphabet of their own.
    #[doc(hidden)] // For `isaw-tasks`; no stable interface.
    pub fn into_owned(self) -> MinimalAbsentWords<'static> {
        MinimalAbsentWords {
            alphabet: Cow::Owned(self.alphabet.into_owned()),
            tables: self.tables,
            longer: self.longer,
            watcher: self.watcher,
        }
    }

    /// About the most memory that counting takes. It is over the bound that was given only if that
    /// was too little for this text.
    #[doc(hidden)] // For `isaw-tasks`; no stable interface.
    pub fn working_bytes(&self) -> u64 {
        match &self.longer {
            Longer::None => (self.tables.last()).map_or(0, |table| tables::bytes_for(table.space)),
            Longer::Buckets { buckets, .. } => buckets.plan.bytes,
            Longer::Suffixes(array, _) => array.bytes(),
        }
    }

    /// The symbols of each word, by length and then alphabetically.
    ///
    /// # Panics
    /// Where [`try_iter`](Self::try_iter) gives an error.
    pub fn iter(&self) -> impl Iterator<Item = Vec<u32>> {
        self.try_iter().map(or_panic)
    }

    /// [`iter`](Self::iter), with an error as its last item if the words cannot be gathered:
    /// [`Error::OutOfMemory`], [`Error::Stopped`], or [`Error::Archive`] for the temporary file.
    pub fn try_iter(&self) -> impl Iterator<Item = Result<Vec<u32>, Error>> {
        self.found().flat_map(|found| {
            let (coded, other) = match found {
                Ok(Found::Coded(words)) => (words, None),
                Ok(Found::Spelled(symbols)) => (Vec::new(), Some(Ok(symbols))),
                Err(error) => (Vec::new(), Some(Err(error))),
            };
            let spell = |word| Ok(self.alphabet.spell(word).collect());
            coded.into_iter().map(spell).chain(other)
        })
    }

    /// [`try_iter`](Self::try_iter), without an allocation for each short word.
    #[doc(hidden)] // For `isaw-tasks`; no stable interface.
    pub fn found(&self) -> impl Iterator<Item = Result<Found, Error>> {
        let longer: Box<dyn Iterator<Item = _> + Send> = match &self.longer {
            Longer::None => Box::new(iter::empty()),
            Longer::Buckets {
                buckets,
                depths,
                room,
            } => {
                let walk = || {
                    Listing::new(
                        buckets,
                        &self.alphabet,
                        depths.clone(),
                        *room,
                        &self.watcher,
                    )
                };
                Box::new(lazily(walk))
            }
            Longer::Suffixes(array, lengths) => Box::new(lazily(|| {
                Ok(of_array(array, lengths)?.map(|word| self.spell(word?)))
            })),
        };
        let mut short = tables::words(&self.tables);
        let some =
            move || Some(Vec::from_iter(short.by_ref().take(256))).filter(|some| !some.is_empty());
        let short = iter::from_fn(some).map(|words| Ok(Found::Coded(words)));
        short.chain(longer)
    }

    fn spell(&self, word: AbsentWord<'_>) -> Result<Found, Error> {
        let symbols = self.alphabet.symbols();
        let mut spelled = fallible::with_capacity(word.len())?;
        spelled.extend(word.symbols().map(|letter| symbols[letter as usize]));
        Ok(Found::Spelled(spelled))
    }

    /// The same words, spelled as by [`Alphabet::spell_string`].
    pub fn strings(&self) -> impl Iterator<Item = String> {
        self.iter()
            .map(|symbols| symbols.into_iter().map(character).collect())
    }

    /// Each length that has any words, in order, with their number. It does not list them.
    ///
    /// # Panics
    /// Where [`try_counts`](Self::try_counts) gives an error.
    pub fn counts(&self) -> Vec<(usize, u64)> {
        or_panic(self.try_counts())
    }

    /// [`counts`](Self::counts), with an error in the place of its panic.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`] or [`Error::Stopped`].
    pub fn try_counts(&self) -> Result<Vec<(usize, u64)>, Error> {
        let mut counts = match &self.longer {
            Longer::None => Vec::new(),
            Longer::Buckets {
                buckets, depths, ..
            } => count::by_length(buckets, depths.clone(), &self.watcher)?,
            Longer::Suffixes(array, lengths) if array.has_rings() => {
                let mut counts: Vec<(usize, u64)> = Vec::new();
                for word in of_array(array, lengths)? {
                    match (word?.len(), counts.last_mut()) {
                        (length, Some(last)) if last.0 == length => last.1 += 1,
                        (length, _) => fallible::push(&mut counts, (length, 1))?,
                    }
                }
                counts
            }
            Longer::Suffixes(array, lengths) => (array
                .suffixes
                .try_count_minimal_absent_words(lengths.clone()))
            .map_err(|_| Error::OutOfMemory)?,
        };
        let short = tables::counts(&self.tables);
        fallible::reserve(&mut counts, short.len())?;
        counts.splice(..0, short);
        Ok(counts)
    }
}

/// The words of these `lengths` in a suffix array, in order.
fn of_array<'a>(
    array: &'a Array,
    lengths: &RangeInclusive<usize>,
) -> Result<impl Iterator<Item = Result<AbsentWord<'a>, Error>> + use<'a>, Error> {
    memory::require(LISTING_BYTES * array.suffixes.len() as u64)?;
    let words = array.suffixes.try_minimal_absent_words(lengths.clone());
    let words = words.map(|word| word.map_err(|_| Error::OutOfMemory));
    Ok(words.filter(|word| !matches!(word, Ok(word) if array.is_cut_off(*word))))
}

/// The words that `start` gives once the first is asked for, up to and including an error.
fn lazily<I: Iterator<Item = Result<Found, Error>>>(
    start: impl FnOnce() -> Result<I, Error>,
) -> impl Iterator<Item = Result<Found, Error>> {
    let (mut start, mut words) = (Some(start), None);
    iter::from_fn(move || {
        if let Some(start) = start.take() {
            match start() {
                Ok(started) => words = Some(started),
                Err(error) => return Some(Err(error)),
            }
        }
        let word = words.as_mut()?.next()?;
        if word.is_err() {
            words = None;
        }
        Some(word)
    })
}

fn or_panic<T>(outcome: Result<T, Error>) -> T {
    match outcome {
        Ok(value) => value,
        Err(Error::OutOfMemory) => Refused.panic(),
        Err(error) => panic!("{error}"),
    }
}
