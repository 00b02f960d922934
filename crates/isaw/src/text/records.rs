//! The names and bounds of a text's records.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use storage::Table;
use storage::fallible::{self, Refused};

use crate::Error;

/// A named part of a [`Text`](crate::Text), such as a chromosome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record<'a> {
    name: &'a [u8],
    start: usize,
    end: usize,
}

impl<'a> Record<'a> {
    /// Its name, which may be empty, and need not be unique.
    #[inline]
    pub fn name(&self) -> &'a str {
        // Only a damaged file holds a name that is not UTF-8.
        str::from_utf8(self.name).unwrap_or("\u{fffd}")
    }

    /// Its positions in the text.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The positions in the text of a range that counts from the record's own start.
    ///
    /// ```
    /// # let mut builder = isaw::TextBuilder::new(isaw::Alphabet::dna());
    /// # for name in ["first", "second"] {
    /// #     builder.start_record(name)?;
    /// #     builder.push_bytes(b"ACGT")?;
    /// # }
    /// # let text = builder.build();
    /// let second = text.record_named("second")?;
    /// assert_eq!(second.range(), 5..9);
    /// assert_eq!(second.subrange(1..3)?, 6..8);
    /// assert!(second.subrange(1..5).is_err());
    /// # Ok::<(), isaw::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideRecord`] if `range` ends before it starts, or after the record.
    #[inline]
    pub fn subrange(&self, range: Range<usize>) -> Result<Range<usize>, Error> {
        let len = self.end - self.start;
        if range.start > range.end || range.end > len {
            let name = self.name().to_owned();
            return Err(Error::OutsideRecord { name, range, len });
        }
        Ok(self.start + range.start..self.start + range.end)
    }
}

/// Where a record starts in the text, and where its name starts among the names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
struct Start {
    position: u64,
    name: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(super) struct Records {
    /// One for each record, and one more for where another would start.
    starts: Table<Start>,
    names: Table<u8>,
}

impl Records {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The record `number < len()`. It lies inside the text even in a damaged file.
    #[inline]
    pub(super) fn at(&self, number: usize, text_len: usize) -> Record<'_> {
        let (this, next) = (self.starts[number], self.starts[number + 1]);
        let end = (next.position.saturating_sub(1) as usize).min(text_len);
        let name = self.names.get(this.name as usize..next.name as usize);
        Record {
            name: name.unwrap_or_default(),
            start: (this.position as usize).min(end),
            end,
        }
    }

    /// The number of the last record that starts at or before `position`.
    pub(super) fn last_from(&self, position: usize) -> Option<usize> {
        let starts = &self.starts[..self.len()];
        let after = starts.partition_point(|start| start.position <= position as u64);
        after.checked_sub(1)
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.starts.size_in_bytes() + self.names.size_in_bytes()
    }

    pub(super) fn check(&self) -> Result<(), &'static str> {
        let has_one = self.starts.len() >= 2;
        has_one.then_some(()).ok_or("it has no record")
    }
}

#[derive(Debug, Default)]
pub(super) struct RecordsBuilder {
    starts: Vec<Start>,
    names: Vec<u8>,
}

impl RecordsBuilder {
    pub(super) fn len(&self) -> usize {
        self.starts.len()
    }

    /// Makes room for a record of this name, and for an unnamed one before and after it.
    pub(super) fn reserve(&mut self, name: &str) -> Result<(), Refused> {
        fallible::reserve(&mut self.starts, 3)?;
        fallible::reserve(&mut self.names, name.len())
    }

    pub(super) fn push(&mut self, name: &str, position: usize) {
        self.starts.push(Start {
            position: position as u64,
            name: self.names.len() as u64,
        });
        self.names.extend_from_slice(name.as_bytes());
    }

    pub(super) fn finish(mut self, text_len: usize) -> Records {
        if self.starts.is_empty() {
            self.push("", 0);
        }
        self.push("", text_len + 1);
        Records {
            starts: self.starts.into(),
            names: self.names.into(),
        }
    }
}
