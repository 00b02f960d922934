//! The empty last columns with which a spreadsheet pads the rows of a CSV file.

use super::cells::Cells;
use super::remarks::is_remark;
use crate::error::Result;
use crate::limits::LINE_LEN;
use crate::stream::{Head, Lookahead};

/// The number of columns up to the last that is filled in some row, or in the titles.
///
/// To drop a column that is filled further down would give rows of two widths. So if the `head` of
/// `lines` has any to drop, the search goes on for as many bytes as a reader may hold.
pub(crate) fn used_width(lines: &mut Lookahead<'_>, head: &Head, separator: u8) -> Result<usize> {
    let (used, all) = widths(head, separator);
    if used == all || head.is_whole {
        return Ok(used);
    }
    let longer = Head::of(lines, |text| text.len() >= LINE_LEN)?;
    Ok(widths(&longer, separator).0)
}

/// The most cells in a row: without its empty last ones, and with them.
fn widths(head: &Head, separator: u8) -> (usize, usize) {
    let mut cells = Cells::default();
    let rows = head.whole_lines().lines().filter(|line| !is_remark(line));
    rows.fold((0, 0), |(used, all), row| {
        cells.split(row, separator);
        (cells.filled_len().max(used), cells.len().max(all))
    })
}
