//! Every substitution in some ranges, as the rows that a VCF file of them would give.

use std::collections::VecDeque;
use std::ops::Range;

use formats::BedBlock;
use isaw::Text;

use super::place::Place;
use crate::error::{Error, ErrorKind, Result};

/// About as many alleles as a block of a VCF file has.
const BLOCK_ALLELES: usize = 4096;

pub(super) struct Substitutions {
    /// The name, the start of the record in the text, and the positions that are left, of each range.
    ranges: VecDeque<(String, usize, Range<usize>)>,
    /// The letters of the alphabet, in order.
    letters: Vec<String>,
}

impl Substitutions {
    pub(super) fn new<'p>(text: &Text, places: impl Iterator<Item = Place<'p>>) -> Result<Self> {
        let letter =
            |&symbol: &u32| char::from_u32(symbol).filter(|letter| letter.is_alphanumeric());
        let letters = text.alphabet().symbols().iter().map(letter);
        let Some(letters) = letters.map(|letter| letter.map(String::from)).collect() else {
            let cause = "an allele is letters or digits, and this alphabet has other characters";
            return Err(Error::new(ErrorKind::Input, cause));
        };
        let ranges = places.map(|place| (place.name.to_owned(), place.origin, place.range));
        let ranges = ranges.collect();
        Ok(Self { ranges, letters })
    }

    /// The next alleles, by position and then by ALT. Breaks have none.
    pub(super) fn next_block(&mut self, text: &Text) -> Option<BedBlock> {
        let mut block = BedBlock::default();
        while block.ranges().len() < BLOCK_ALLELES
            && let Some((name, origin, positions)) = self.ranges.front_mut()
        {
            let Some(position) = positions.next() else {
                self.ranges.pop_front();
                continue;
            };
            let Some(own) = text
                .get(position)
                .and_then(|own| text.alphabet().letter(own))
            else {
                continue;
            };
            let own = &self.letters[own as usize];
            for other in self.letters.iter().filter(|&other| other != own) {
                block.push_row(
                    name,
                    position - *origin,
                    position..position + 1,
                    [".", own, other],
                );
            }
        }
        Some(block).filter(|block| !block.ranges().is_empty())
    }
}
