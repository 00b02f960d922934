//! Finds the line of a table's head that is its titles.

use super::cells::{Cells, likely_separator};
use super::remarks::comment;
use super::titles::{PLAIN, Titles};
use crate::names::Names;
use crate::number::is_numeric;
use crate::stream::numbered_lines;

/// How many rows are looked at to tell what a column holds.
const SAMPLE_LEN: usize = 100;
/// How many comments above the first row are tried as its titles, not counting rows among them.
const NEAREST_COMMENTS: usize = 64;

/// Titles, and what they make of the rows below them.
pub(super) struct Heading {
    pub(super) line: u64,
    pub(super) titles: Titles,
    pub(super) is_comment: bool,
    /// The first rows, cut at `separator`.
    rows: Vec<Cells>,
    pub(super) separator: u8,
    /// Whether the first row starts with a name and two numbers, at any separator.
    pub(super) is_over_bed: bool,
}

pub(super) fn sample(rows: &[&str], separator: u8) -> Vec<Cells> {
    let rows = rows.iter().take(SAMPLE_LEN);
    rows.map(|row| Cells::of(row, separator)).collect()
}

impl Heading {
    /// `lines` are those of `head` that are no remarks. The first of them has this `number`.
    pub(super) fn find(head: &str, number: u64, lines: &[&str], names: &Names<'_>) -> Option<Self> {
        let is_titles = |heading: &Self| heading.is_titles(names);
        let in_first_line = Self::of(number, lines[0], false, &lines[1..]).filter(is_titles);
        in_first_line.or_else(|| {
            let above = numbered_lines(head).take_while(|&(line, _)| line < number);
            let comments: Vec<_> = above
                .filter_map(|(n, line)| Some((n, comment(line)?)))
                .collect();
            let nearest = comments.into_iter().rev();
            let nearest = nearest.filter_map(|(line, text)| Self::of(line, text, true, lines));
            // A line of units may lie between the titles and the rows, and says nothing of columns.
            (nearest.take(NEAREST_COMMENTS).filter(is_titles)).min_by_key(
                |Self { titles, .. }| titles.columns().is_none() && titles.check(0).is_ok(),
            )
        })
    }

    fn of(line: u64, text: &str, is_comment: bool, rows: &[&str]) -> Option<Self> {
        let titles = Titles::of(text)?;
        let first = rows.first().copied().unwrap_or_default();
        // Titles that are typed by hand have spaces where the rows have tabs.
        let has_tabs =
            likely_separator(first) == b'\t' && !Cells::of(first, b'\t').get(0).contains(' ');
        let separator = match titles.separator {
            b' ' if has_tabs => b'\t',
            same => same,
        };
        Some(Self {
            line,
            titles,
            is_comment,
            rows: sample(rows, separator),
            separator,
            is_over_bed: Cells::default().split_as_row(first).is_some(),
        })
    }

    fn is_titles(&self, names: &Names<'_>) -> bool {
        match self.is_comment {
            true => !self.is_plain_remark(names),
            false => !self.is_row_or_message(names),
        }
    }

    /// Words that name no columns are titles only over a row that is cut as they are.
    fn is_row_or_message(&self, names: &Names<'_>) -> bool {
        let (titles, first) = (&self.titles, self.titles.cells.get(0));
        let may_be_sentence =
            titles.separator == b' ' && self.rows.is_empty() && !titles.are_spelled_out();
        if titles.are_numbered() || titles.columns().is_some() && !may_be_sentence {
            return first == "0" && names.knows(first);
        }
        let is_over_row = self.rows.first().is_some_and(|row| {
            (row.has_numbers(1, 2) || row.has_numbers(2, 3))
                && (self.separator == titles.separator || titles.starts_with_name())
        });
        let is_other_table = titles.has_known() && titles.check(0).is_err();
        !titles.are_words()
            || names.knows(first) && !titles.starts_with_name()
            || !is_over_row && !is_other_table
    }

    /// A comment with spaces and no tabs may be a sentence. It is titles only if it starts as they
    /// do, or if it has a title for each cell of a row that cannot be read without them.
    fn is_plain_remark(&self, names: &Names<'_>) -> bool {
        let (titles, row, named) = (&self.titles, &self.rows[0], self.titles.columns());
        let has_spaces = titles.cells.iter().any(|cell| cell.contains(' '));
        if titles.separator == b'\t' || titles.separator != b' ' && !has_spaces {
            let is_over_start =
                titles.has_start_second() && titles.are_words() && titles.cells.len() >= row.len();
            return named.is_none()
                && !titles.has_name()
                && !is_over_start
                && !titles.starts_like_table();
        }
        let is_needed = named.is_some_and(|columns @ [name, ..]| {
            titles.cells.len() == row.len()
                && self.fits(columns, names)
                && (!self.is_over_bed || names.knows(row.get(name)) && !names.knows(row.get(0)))
        });
        let is_list = titles.starts_like_table() && titles.are_usual_from(row.len().max(3));
        !is_needed && !is_list
    }

    /// Whether the rows have their ranges in these columns.
    pub(super) fn fits(&self, [name, start, end]: [usize; 3], names: &Names<'_>) -> bool {
        // A comment may be left from before some columns were cut.
        let is_stale =
            self.is_comment && !self.has_records(name, names) && self.has_records(0, names);
        self.rows[0].has_numbers(start, end) && !is_stale
    }

    pub(super) fn has_records(&self, column: usize, names: &Names<'_>) -> bool {
        self.rows.iter().any(|row| names.knows(row.get(column)))
    }

    /// Whether the first title is empty, as `write.csv` and pandas leave that of the row names.
    pub(super) fn has_untitled_column(&self) -> bool {
        !self.is_comment
            && self.titles.cells.get(0).is_empty()
            && (self.titles.columns().is_some()
                || self.rows.first().is_some_and(|row| row.has_numbers(2, 3)))
    }

    /// Whether the rows start with names that have no title at all, as `write.table` leaves them.
    pub(super) fn is_shifted(&self, names: &Names<'_>) -> bool {
        let Some(row) = self.rows.first() else {
            return false;
        };
        let [name, start, end] = self.titles.columns().unwrap_or(PLAIN);
        let first_cells = self.rows.iter().take(2).map(|row| row.get(0));
        let is_counted = first_cells.eq(["1", "2"]);
        !self.is_comment
            && row.len() == self.titles.cells.len() + 1
            && !self.titles.cells.get(0).is_empty()
            && row.has_numbers(start + 1, end + 1)
            && (!is_numeric(row.get(name + 1)) || names.knows(row.get(name + 1)) || is_counted)
    }
}
