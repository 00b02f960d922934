//! How a table shows that it counts from 1, where BED counts from 0.

use super::cells::Cells;
use super::titles::Titles;
use crate::number::{Notation, parse_position};

/// Tables that count from 1, by the keys of titles that they always have.
const SOURCES: [(&str, &str); 6] = [
    ("SAF", "geneid chr start end strand"),
    ("BioMart", "chromosomescaffoldname"),
    ("BioMart", "chromosomename startposition"),
    ("BioMart", "chromosomename genestart"),
    ("a GRanges table", "seqnames width"),
    ("MAF", "hugosymbol startposition"),
];

/// What shows it, in words. The titles come with the column that the first of them stands over.
pub(super) fn sign_of_counting_from_one(
    titles: Option<(&Titles, usize)>,
    rows: &[Cells],
    columns @ [_, start, end]: [usize; 3],
) -> Option<String> {
    let number = |row: &Cells, column| parse_position(row.get(column), "", Notation::Table).ok();
    if rows.iter().any(|row| number(row, start) == Some(0)) {
        return None;
    }
    let difference = |row| number(row, end)?.checked_sub(number(row, start)?);
    let differences: Vec<usize> = rows.iter().map_while(difference).collect();
    differences.first()?;
    let is_length = |column: usize| {
        titles.is_some_and(|(titles, shift)| column >= shift && titles.is_length(column - shift))
    };
    let exceeds_by = |column, excess| {
        let cells = rows.iter().map(|row| number(row, column)).zip(&differences);
        // A column that is titled as a length may lack some.
        let mut cells = cells
            .filter(|(cell, _)| cell.is_some() || !is_length(column))
            .peekable();
        cells.peek().is_some()
            && cells.all(|(cell, &by)| cell.and_then(|n| n.checked_sub(by)) == Some(excess))
    };
    let mut further = (0..rows[0].len()).filter(|column| !columns.contains(column));
    if (further.clone()).any(|column| is_length(column) && exceeds_by(column, 0)) {
        return None;
    }
    let has_titles = |keys: &str| {
        titles.is_some_and(|(titles, _)| keys.split(' ').all(|key| titles.find(key).is_some()))
    };
    if let Some((source, _)) = SOURCES.iter().find(|(_, keys)| has_titles(keys)) {
        return Some(format!("these are the titles of {source}"));
    }
    // A column with no such title, a score for one, may match one or two lengths by chance.
    let mut distinct = differences.clone();
    distinct.sort_unstable();
    distinct.dedup();
    let is_sign =
        |&column: &usize| (distinct.len() > 2 || is_length(column)) && exceeds_by(column, 1);
    let column = further.find(is_sign)?;
    Some(format!("column {} is end - start + 1", column + 1))
}
