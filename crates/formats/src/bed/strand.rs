//! The strand of a row.

use crate::error::{Error, ErrorKind, Result, quote};

/// Where BED has the strand among a row's further cells: after the name and the score.
pub(super) const PLAIN_STRAND: usize = 2;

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
