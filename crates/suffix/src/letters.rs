//! The text as ranks in its alphabet.
//!
//! With σ letters, a break is stored as the rank σ, so it sorts after them all.

use bytemuck::Pod;
use storage::fallible::{self, Refused};
use storage::{Buffer, Table};

/// One item a position: the letter's rank, or the alphabet's size for a break.
#[derive(Clone, Debug, PartialEq, Eq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(crate) enum Letters {
    Narrow(Table<u8>),
    Wide(Table<u32>),
}

impl Letters {
    #[inline(always)]
    pub(crate) fn get(&self, position: usize) -> Option<u32> {
        match self {
            Self::Narrow(letters) => letters.get(position).map(|&letter| letter.into()),
            Self::Wide(letters) => letters.get(position).copied(),
        }
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, position: usize) {
        match self {
            Self::Narrow(letters) => cpu::prefetch(letters, position),
            Self::Wide(letters) => cpu::prefetch(letters, position),
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Narrow(letters) => letters.len(),
            Self::Wide(letters) => letters.len(),
        }
    }

    pub(crate) fn size_in_bytes(&self) -> usize {
        match self {
            Self::Narrow(letters) => letters.size_in_bytes(),
            Self::Wide(letters) => letters.size_in_bytes(),
        }
    }
}

/// Whether a table with an item for each value up to `greatest` costs no more than the input does.
fn is_dense(greatest: u32, input_len: usize) -> bool {
    (greatest as usize) < input_len.max(256)
}

/// The different values of `symbols`, in order.
pub(crate) fn distinct<S: Copy + Into<u32>>(symbols: &[S]) -> Result<Vec<u32>, Refused> {
    let values = || symbols.iter().map(|&symbol| symbol.into());
    let greatest = values().max().unwrap_or(0);
    if is_dense(greatest, symbols.len()) {
        let mut seen = fallible::zeros::<bool>(greatest as usize + 1)?;
        values().for_each(|value| seen[value as usize] = true);
        fallible::collect((0..=greatest).filter(|&v| seen[v as usize]))
    } else {
        let mut sorted = fallible::collect(values())?;
        sorted.sort_unstable();
        sorted.dedup();
        // Frees the room of the repeats before the large tables are made.
        sorted.shrink_to_fit();
        Ok(sorted)
    }
}

/// Finds a symbol's rank in a sorted alphabet.
pub(crate) struct Ranker<'a> {
    alphabet: &'a [u32],
    /// The rank of each value up to the last symbol, unless they lie too far apart.
    table: Option<Vec<u32>>,
}

impl<'a> Ranker<'a> {
    pub(crate) fn new(alphabet: &'a [u32], text_len: usize) -> Result<Self, Refused> {
        let greatest = alphabet.last().copied().unwrap_or(0);
        let mut table = None;
        if is_dense(greatest, text_len + alphabet.len()) {
            let len = (greatest as usize).max(255) + 1;
            let table = table.insert(fallible::filled(alphabet.len() as u32, len)?);
            for (rank, &symbol) in (0..).zip(alphabet) {
                table[symbol as usize] = rank;
            }
        }
        Ok(Self { alphabet, table })
    }

    #[inline(always)]
    fn rank(&self, symbol: u32) -> u32 {
        let rank = match &self.table {
            Some(table) => table.get(symbol as usize).copied(),
            None => self.alphabet.binary_search(&symbol).ok().map(|r| r as u32),
        };
        rank.unwrap_or(self.alphabet.len() as u32)
    }

    /// Whether a byte holds each item of `text`. With 256 letters no value is left for a break.
    pub(crate) fn fits_bytes<S: Copy + Into<u32>>(&self, text: &[S]) -> bool {
        match self.alphabet.len() {
            ..256 => true,
            256 => text.iter().all(|&symbol| self.rank(symbol.into()) < 256),
            _ => false,
        }
    }

    pub(crate) fn encode<S: Copy + Into<u32>, L: Pod>(
        &self,
        text: &[S],
        store: impl Fn(u32) -> L,
    ) -> Result<Buffer<L>, Refused> {
        let mut letters = fallible::buffer(text.len())?;
        for (letter, &symbol) in letters.iter_mut().zip(text) {
            *letter = store(self.rank(symbol.into()));
        }
        Ok(letters)
    }
}
