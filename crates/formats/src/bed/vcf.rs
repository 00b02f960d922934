//! The grammar of VCF: CHROM, POS, ID, REF and ALT, and then FILTER and at most one sample.
//!
//! A line is split no further than that, so hundreds of samples cost only the search for its end.

use std::sync::atomic::Ordering::Relaxed;

use isaw::{AlphabetKind, Text};

use super::alleles::{
    agrees, alleles, check_letters, check_reference, is_lone_n, is_sequence, is_symbolic,
};
use super::cells::{Cells, SEPARATORS};
use super::genotype::Call;
use super::parser::Parser;
use super::remarks::is_remark;
use super::samples::{self, FILTER, FORMAT, Vcf};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::limits::ALLELE_ROWS_LEN;
use crate::names::{Names, Place};
use crate::number::{MISSING, Notation, is_numeric, parse_position};

const TITLES: [&str; 5] = ["CHROM", "POS", "ID", "REF", "ALT"];
const GIVE_COLUMNS: &str = "A VCF row starts with CHROM, POS, ID, REF and ALT.";

/// A last line with no line end may have lost the end of its ALT. It is taken out, as an error, if
/// it stops there and the line above does not. `is_after_wide_line` carries that between blocks.
/// No header ends with a `##` line either.
pub(super) fn remove_cut_line(text: &mut String, is_after_wide_line: &mut bool) -> Result<()> {
    let is_wide = |line: &str| line.split('\t').nth(TITLES.len()).is_some();
    let end = text.rfind('\n');
    if let Some(line) = end.and_then(|end| text[..end].rsplit('\n').next()) {
        *is_after_wide_line = is_wide(line);
    }
    let start = end.map_or(0, |end| end + 1);
    let last = &text[start..];
    let is_cut_row = *is_after_wide_line && !is_remark(last) && !is_wide(last);
    if !is_cut_row && !last.starts_with("##") {
        return Ok(());
    }
    text.truncate(start);
    Err(Error::new(ErrorKind::Syntax, "the last line is truncated")
        .advise("Download or copy the file again; or, if that line is whole, end it."))
}

impl Parser<'_, '_, Vcf> {
    pub(super) fn lines(&mut self, text: &str) -> Result<()> {
        // Sorted files name the same record in row after row.
        let mut last: (&str, Option<Place>) = ("", None);
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', text.as_bytes()) {
            let line = &text[start..end];
            match plain_cells(line) {
                Some(cells) => {
                    if cells[0] != last.0 {
                        last = (cells[0], self.find(cells[0])?);
                    }
                    let len: usize = cells.iter().map(|cell| cell.len() + 1).sum();
                    let rest = line
                        .get(len..)
                        .into_iter()
                        .flat_map(|rest| rest.split('\t'));
                    self.variant(cells, rest, last.1, Notation::Table)?;
                }
                None => self.any_line(line)?,
            }
            (start, self.line) = (end + 1, self.line + 1);
        }
        Ok(())
    }

    /// A line of the header, or a row as a spreadsheet or a person writes it.
    #[inline(never)]
    fn any_line(&mut self, line: &str) -> Result<()> {
        if let Some(titles) = samples::titles(line) {
            return self.titles(&titles);
        }
        if is_remark(line) {
            return Ok(());
        }
        for separator in SEPARATORS {
            let cells = Cells::of(line, separator);
            let first_five = [0, 1, 2, 3, 4].map(|column| cells.get(column));
            if is_numeric(first_five[1]) && cells.len() >= TITLES.len() {
                if separator == b',' || first_five[4].is_empty() {
                    check_alt_is_whole(self.names.text(), cells.get(TITLES.len()))?;
                }
                let place = self.find(first_five[0])?;
                let rest = cells.iter().skip(TITLES.len());
                return self.variant(first_five, rest, place, Notation::between(separator));
            }
        }
        let cause = format!("the line {} is no variant", quote(line));
        Err(Error::new(ErrorKind::Syntax, cause).advise(GIVE_COLUMNS))
    }

    fn titles(&self, titles: &Cells) -> Result<()> {
        check_titles([0, 1, 2, 3, 4].map(|column| titles.get(column)))?;
        let samples = titles.filled_len().saturating_sub(FORMAT + 1);
        self.dialect.samples.fetch_max(samples, Relaxed);
        match &self.options.sample {
            Some((column, name)) if titles.get(*column) != name => {
                let cause = format!(
                    "another header starts, without {} in its place",
                    quote(name)
                );
                Err(Error::new(ErrorKind::Format, cause).advise("Give the joined files apart."))
            }
            _ => Ok(()),
        }
    }

    /// `rest` are the cells after ALT.
    fn variant<'l>(
        &mut self,
        cells: [&str; 5],
        mut rest: impl Iterator<Item = &'l str>,
        place: Option<Place>,
        notation: Notation,
    ) -> Result<()> {
        let [name, position, id, reference, alternates] = cells;
        let position = parse_position(position, "POS", notation)?;
        if self.options.is_stranded {
            return Err(Error::new(ErrorKind::Format, "a variant has no strand"));
        }
        // A spreadsheet or a person may quote a cell, leave it empty or write it in lower case.
        let mut after = |skipped| rest.nth(skipped).map(|cell| cell.trim().trim_matches('"'));
        let filter = after(FILTER - TITLES.len()).unwrap_or(".");
        if !matches!(filter, "." | "") && !filter.eq_ignore_ascii_case("PASS") {
            self.dialect.failed.fetch_add(1, Relaxed);
            if self.options.are_passing {
                return Ok(());
            }
        }
        let call = self.options.sample.as_ref().map(|(column, name)| {
            let Some((format, sample)) = after(FORMAT - FILTER - 1).zip(after(column - FORMAT - 1))
            else {
                let cause = format!("the row ends before the sample {}", quote(name));
                return Err(Error::broken(cause));
            };
            Call::of(format, sample, alleles(alternates).count())
        });
        let call = call.transpose()?;
        // Each allele that is wanted, with its genotype if there is a sample.
        let wanted = || {
            (1..)
                .zip(alleles(alternates))
                .filter_map(move |(number, allele)| match call {
                    Some(call) => Some((allele, Some(call.genotype(number)?))),
                    None => Some((allele, None)),
                })
        };
        let Some(place) = place else {
            self.parsed.skipped += usize::from(wanted().next().is_some());
            return Ok(());
        };
        let text = self.names.text();
        let mut has_sequence = false;
        for (allele, _) in wanted() {
            match is_symbolic(text, allele) {
                true => self.parsed.skipped_alleles += 1,
                false => has_sequence = check_letters(text, allele, "ALT").map(|()| true)?,
            }
        }
        // A breakend at a telomere stands just outside its record.
        if !has_sequence && (position == 0 || position > place.len) {
            return Ok(());
        }
        check_letters(text, reference, "REF")?;
        // Some callers put an insertion before a record's first letter there.
        let Some(start) = position.checked_sub(1) else {
            self.dialect.before_start.add(self.line);
            return Ok(());
        };
        let end = start.saturating_add(reference.chars().count());
        let in_text = place.in_text(name, start..end)?.start;
        check_reference(text, in_text, reference, alternates)?;

        let id = if id.is_empty() { "." } else { id };
        let mut has_lone_n = false;
        for (allele, genotype) in wanted().filter(|(allele, _)| !is_symbolic(text, allele)) {
            has_lone_n |= is_lone_n(text, in_text, reference, allele);
            let row = self.parsed.rewrite(name, start, [id, reference, allele]);
            self.parsed.push(row, end, name, Some(place))?;
            self.parsed.genotypes.extend(genotype);
            if self.parsed.rewritten.len() > ALLELE_ROWS_LEN {
                let cause =
                    format!("its alleles' rows are past the limit of {ALLELE_ROWS_LEN} bytes");
                return Err(Error::new(ErrorKind::Limit, cause)
                    .advise("Give each allele a line, as `bcftools norm -m-` does."));
            }
        }
        if has_lone_n {
            self.dialect.lone_n.add(self.line);
        }
        Ok(())
    }
}

/// The first five cells, if tabs part them, POS is digits, and none has a quote or a space.
#[inline]
fn plain_cells(line: &str) -> Option<[&str; 5]> {
    let (mut cells, mut start) = ([""; 5], 0);
    for cell in &mut cells {
        let rest = line.as_bytes().get(start..)?;
        // These are the tab, the space and the quote, among others that a plain row lacks.
        let len = rest
            .iter()
            .position(|&byte| byte <= b'#' || !byte.is_ascii());
        let end = start + len.unwrap_or(rest.len());
        if end == start || line.as_bytes().get(end).is_some_and(|&byte| byte != b'\t') {
            return None;
        }
        (*cell, start) = (&line[start..end], end + 1);
    }
    cells[1]
        .bytes()
        .all(|byte| byte.is_ascii_digit())
        .then_some(cells)
}

/// An allele would pass for the `next` column after a doubled tab, or between commas with no quotes.
fn check_alt_is_whole(text: &Text, next: &str) -> Result<()> {
    let is_quality = is_numeric(next) || ["", "."].contains(&next) || MISSING.contains(&next);
    if is_quality || !is_symbolic(text, next) && !is_sequence(text, next) {
        return Ok(());
    }
    let cause = format!("the cell {} after ALT may be another allele", quote(next));
    Err(Error::new(ErrorKind::Syntax, cause)
        .advise("Save the file with one tab between cells, or put quotes round ALT."))
}

fn check_titles(titles: [&str; 5]) -> Result<()> {
    let mut pairs = titles.into_iter().zip(TITLES).skip(2);
    match pairs.find(|(title, expected)| !title.eq_ignore_ascii_case(expected)) {
        None => Ok(()),
        Some((title, expected)) => {
            let cause = format!(
                "the column {} stands where VCF has {expected}",
                quote(title)
            );
            Err(Error::new(ErrorKind::Format, cause).advise(GIVE_COLUMNS))
        }
    }
}

/// Whether the `rows` of a table with no titles are variants, whose numeric IDs would pass for ends.
///
/// BED may have alleles in its fourth and fifth columns too, but then its range is about as long as
/// the first. Any other row must also have the REF that the text has at its POS. If that shows nothing,
/// since the record is unknown or REF is N, it must have VCF's further columns.
pub(super) fn are_variants(rows: &[Cells], names: &Names<'_>) -> bool {
    let text = names.text();
    let number = |row: &Cells, column| row.get(column).parse::<usize>().ok();
    let is_variant = |row: &Cells| {
        let (reference, quality) = (row.get(3), row.get(TITLES.len()));
        let is_whole = row.len() > FILTER + 1 && !is_numeric(row.get(FILTER));
        let is_there = || {
            let place = names
                .exact(row.get(0))
                .or_else(|| names.alias(row.get(0)))?;
            let start = number(row, 1).and_then(|position| position.checked_sub(1));
            let start = start.filter(|&at| at < place.len);
            let is_told = is_whole || !reference.bytes().all(|letter| b"Nn".contains(&letter));
            Some(is_told && start.is_some_and(|at| agrees(text, place.start + at, reference)))
        };
        is_sequence(text, reference)
            && alleles(row.get(4)).all(|one| is_sequence(text, one) || is_symbolic(text, one))
            && (is_numeric(quality) || ["", "."].contains(&quality))
            && is_there().unwrap_or(is_whole)
    };
    let is_no_range = |row: &Cells| {
        let len = number(row, 2).zip(number(row, 1));
        let len = len.and_then(|(end, start)| end.checked_sub(start));
        alleles(row.get(4)).any(|one| is_sequence(text, one))
            && len.is_none_or(|len| len.abs_diff(row.get(3).len()) > 1)
    };
    text.alphabet().kind() == AlphabetKind::Dna
        && rows.iter().all(is_variant)
        && rows.iter().any(is_no_range)
}
