//! The strand of a row.

use crate::error::{Error, ErrorKind, Result, quote};

/// Where BED has the strand among a row's further cells: after the name and the score.
pub(super) const PLAIN_STRAND: usize = 2;

/// The strand in this `column` of a row's `cells`, which is empty if the row has none.
///
/// A doubled tab moves the score there, and a score of `.` or `1` would pass for the forward strand.
/// Each empty cell before the column may be such a tab, so a sign that many cells later is an error.
/// But a row has no tab too many if it has just as many cells as are `titled`.
pub(super) fn strand_cell<'c>(
    mut cells: impl Iterator<Item = &'c str>,
    column: usize,
    titled: Option<usize>,
) -> Result<&'c str> {
    let before = cells.by_ref().take(column);
    let empty = before.filter(|cell| cell.is_empty()).count();
    let strand = cells.next().unwrap_or_default();
    let is_sign = |cell: &str| ["+", "-", "-1", "plus", "minus"].contains(&cell);
    let mut later = cells.enumerate();
    match later.by_ref().take(empty).find(|(_, cell)| is_sign(cell)) {
        Some((at, sign)) if !is_sign(strand) && titled != Some(column + at + 2 + later.count()) => {
            let (strand, sign) = (quote(strand), quote(sign));
            let cause =
                format!("the strand is {strand}, but an empty cell precedes it and {sign} follows");
            Err(Error::new(ErrorKind::Syntax, cause)
                .advise("Remove the doubled tab, or write '.' in the empty cell."))
        }
        _ => Ok(strand),
    }
}

/// Whether a row's strand is the reverse one.
///
/// Ensembl writes `1` and `-1`, NCBI `plus` and `minus`, and Bioconductor `*` for neither.
///
/// # Errors
/// If the cell is no strand.
pub fn is_reverse(cell: &str) -> Result<bool> {
    // A spreadsheet takes a sign for the start of a formula, unless an apostrophe precedes it.
    let cause = match cell.strip_prefix('\'').unwrap_or(cell) {
        "+" | "." | "?" | "*" | "1" | "+1" | "plus" => return Ok(false),
        "-" | "−" | "–" | "-1" | "−1" | "minus" => return Ok(true),
        "" => "the row has no strand".to_owned(),
        _ => format!("the strand {} is none of '+', '-' and '.'", quote(cell)),
    };
    Err(Error::new(ErrorKind::Syntax, cause)
        .advise("Give every row a strand, in the sixth column or in one titled strand."))
}
