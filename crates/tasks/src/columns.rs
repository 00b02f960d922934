//! The columns of each kind of row. It is for the command and the Python package, and is no stable
//! interface.
//!
//! A row type declares its columns by handing each cell, with its title, to a [`CellWriter`]. A
//! writer that needs the titles before there is a row has a blank row written to it.

use std::iter;

pub use formats::titles;
use titles::{ALT, COUNT, END, ID, LENGTH, NAME, OCCURRENCES, RANGES, REF, START, WORD};

use crate::distance::{Measure, Pair};
use crate::questions::{Count, DistinctWord, ScoredWord};
use crate::rows::Row;
use crate::word::Word;

/// Takes the cells of a row, from left to right.
pub trait CellWriter {
    /// A name, or other text of the user's.
    fn text(&mut self, title: &str, text: &str);
    /// A whole number.
    fn number(&mut self, title: &str, number: u64);
    /// Any other number.
    fn fraction(&mut self, title: &str, fraction: f64);
    /// A word, or that there is none.
    fn word(&mut self, title: &str, word: Option<&Word<'_>>);
    /// The further cells of a BED row, whose number may differ from row to row.
    fn extra<'c>(&mut self, cells: impl Iterator<Item = &'c str>);
}

/// A row, or the answer that ends one. All the rows of a table have the same titles and kinds.
pub trait Cells {
    /// Hands each cell to `writer`.
    fn write(&self, writer: &mut impl CellWriter);
}

/// The columns that come before the answer in [`Rows`](crate::Rows).
#[derive(Clone, Copy, Debug)]
pub struct Head {
    /// Whether the further cells are those of an allele, which have titles of their own.
    pub(crate) is_allele: bool,
}

impl Head {
    /// Hands the range and the further cells of `row` to `writer`.
    #[inline(always)]
    pub fn write<A>(self, row: &Row<'_, A>, writer: &mut impl CellWriter) {
        write_range(row.name, row.start as u64, row.end as u64, writer);
        self.write_extra(row.extra.clone(), writer);
    }

    /// Writes a blank row, with this many further cells unless it is an allele's.
    pub fn write_blank(self, extra_columns: usize, writer: &mut impl CellWriter) {
        write_range("", 0, 0, writer);
        self.write_extra(iter::repeat_n("", extra_columns), writer);
    }

    #[inline(always)]
    fn write_extra<'c>(
        self,
        mut cells: impl Iterator<Item = &'c str>,
        writer: &mut impl CellWriter,
    ) {
        if !self.is_allele {
            return writer.extra(cells);
        }
        for title in [ID, REF, ALT] {
            writer.text(title, cells.next().unwrap_or_default());
        }
    }
}

#[inline(always)]
pub(crate) fn write_range(name: &str, start: u64, end: u64, writer: &mut impl CellWriter) {
    writer.text(NAME, name);
    writer.number(START, start);
    writer.number(END, end);
}

#[inline(always)]
fn write_word(length: usize, word: Option<&Word<'_>>, writer: &mut impl CellWriter) {
    writer.number(LENGTH, length as u64);
    writer.word(WORD, word);
}

/// A fragment is only a range.
impl Cells for () {
    fn write(&self, _: &mut impl CellWriter) {}
}

impl Cells for Word<'_> {
    #[inline(always)]
    fn write(&self, writer: &mut impl CellWriter) {
        write_word(self.len(), Some(self), writer);
    }
}

impl Cells for Count {
    #[inline(always)]
    fn write(&self, writer: &mut impl CellWriter) {
        writer.number(LENGTH, self.length as u64);
        writer.number(COUNT, self.count);
    }
}

impl Default for Count {
    fn default() -> Self {
        let (length, count) = (0, 0);
        Self { length, count }
    }
}

impl Cells for DistinctWord<'_> {
    fn write(&self, writer: &mut impl CellWriter) {
        self.word.write(writer);
        writer.number(RANGES, self.ranges as u64);
        writer.number(OCCURRENCES, self.occurrences);
    }
}

impl Cells for ScoredWord<'_> {
    fn write(&self, writer: &mut impl CellWriter) {
        self.word.write(writer);
        writer.number(OCCURRENCES, self.surprise.occurrences);
        writer.fraction(titles::EXPECTED, self.surprise.expected);
        writer.fraction(titles::SCORE, self.surprise.score);
        writer.fraction(titles::P, self.surprise.p);
    }
}

impl Cells for Pair<'_> {
    fn write(&self, writer: &mut impl CellWriter) {
        writer.text(titles::A, self.a);
        writer.text(titles::B, self.b);
        writer.number(titles::SHARED, self.distance.shared);
        writer.number(titles::ONLY_A, self.distance.only_a);
        writer.number(titles::ONLY_B, self.distance.only_b);
        for measure in Measure::ALL {
            writer.fraction(measure.name(), measure.of(&self.distance));
        }
    }
}

/// The length that was asked for, and a word of that length if one is absent.
#[derive(Debug, Default)]
pub struct OfLength<'s>(pub usize, pub Option<Word<'s>>);

impl Cells for OfLength<'_> {
    #[inline(always)]
    fn write(&self, writer: &mut impl CellWriter) {
        write_word(self.0, self.1.as_ref(), writer);
    }
}

/// The length of a word, without the word.
#[derive(Debug, Default)]
pub struct LengthOnly(pub usize);

impl Cells for LengthOnly {
    #[inline(always)]
    fn write(&self, writer: &mut impl CellWriter) {
        writer.number(LENGTH, self.0 as u64);
    }
}

/// A word, if there is one, without its length.
#[derive(Debug, Default)]
pub struct WordOnly<'s>(pub Option<Word<'s>>);

impl Cells for WordOnly<'_> {
    #[inline(always)]
    fn write(&self, writer: &mut impl CellWriter) {
        writer.word(WORD, self.0.as_ref());
    }
}

/// A finite number with six significant digits, as C's `%g` writes it but for the exponent's zeros.
pub fn spell_fraction(fraction: f64) -> String {
    // Reading the six digits back gives the number whose shortest spelling they are.
    let rounded = format!("{fraction:.5e}").parse().unwrap_or(fraction);
    match rounded.abs() {
        0.0 => "0".into(),
        1e-4..1e6 => format!("{rounded}"),
        _ => format!("{rounded:e}"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_fraction_has_six_significant_digits() {
        let cases = [
            (2062.9312, "2062.93"),
            (-0.0, "0"),
            (0.5, "0.5"),
            (999_999.7, "1e6"),
            (0.000_123_456_78, "0.000123457"),
            (-3.25e-28, "-3.25e-28"),
        ];
        for (fraction, spelled) in cases {
            assert_eq!(super::spell_fraction(fraction), spelled);
        }
    }
}
