//! The scan: marks the words of long texts in a table.

use std::ops::Range;

use super::bits::WordBits;
use super::codes::WordSpace;
use super::mirror::insert_mirrors;
use crate::{Error, Strands, Text};

#[derive(Debug)]
pub(crate) struct Marker {
    table: WordBits,
    strands: Strands,
}

impl Marker {
    pub(crate) fn new(space: WordSpace, strands: Strands) -> Result<Self, Error> {
        let table = WordBits::new(space)?;
        Ok(Self { table, strands })
    }

    pub(crate) fn table_mut(&mut self) -> &mut WordBits {
        &mut self.table
    }

    pub(crate) fn mark(&mut self, text: &Text, ranges: &[Range<usize>]) -> Result<(), Error> {
        let space = self.table.space;
        for range in ranges.iter().filter(|_| space.length > 0) {
            for word in space.occurrences(text, range.clone()) {
                self.table.insert(word.code);
            }
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<WordBits, Error> {
        if self.strands == Strands::Both && self.table.space.length > 0 {
            insert_mirrors(&mut self.table)?;
        }
        Ok(self.table)
    }
}
