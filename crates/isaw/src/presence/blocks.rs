//! The memory of a table of words.

use std::ops::{Deref, DerefMut};
use std::panic::{RefUnwindSafe, UnwindSafe};

use storage::{Buffer, Table, fallible};

use crate::{Error, memory};

/// The most blocks that are not worth a huge page.
const FEW: u64 = 1 << 17;

/// Blocks of 64 bits.
#[derive(Clone, Debug)]
pub(super) enum Blocks {
    /// One plain allocation, since a scan of a short range makes a table for each length.
    Few(Vec<u64>),
    /// In huge pages, which cost memory only once they are written.
    Many(Buffer<u64>),
    /// A word set's, perhaps mapped. Writing takes a copy.
    Shared(Table<u64>),
}

// They are plain numbers, whoever owns them.
impl UnwindSafe for Blocks {}
impl RefUnwindSafe for Blocks {}

impl Blocks {
    #[inline]
    pub(super) fn zeroed(len: u64) -> Result<Self, Error> {
        if len <= FEW {
            return memory::zeros(len).map(Self::Few);
        }
        memory::require(8 * len)?;
        Ok(Self::Many(fallible::buffer(memory::saturated(len))?))
    }

    pub(super) fn into_table(self) -> Table<u64> {
        match self {
            Self::Few(blocks) => blocks.into(),
            Self::Many(blocks) => blocks.into(),
            Self::Shared(blocks) => blocks,
        }
    }
}

impl Deref for Blocks {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        match self {
            Self::Few(blocks) => blocks,
            Self::Many(blocks) => blocks,
            Self::Shared(blocks) => blocks,
        }
    }
}

impl DerefMut for Blocks {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Few(blocks) => blocks,
            Self::Many(blocks) => blocks,
            Self::Shared(blocks) => {
                *self = Self::Many(Buffer::from(&**blocks));
                self.deref_mut()
            }
        }
    }
}
