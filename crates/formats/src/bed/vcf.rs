//! The grammar of VCF: CHROM, POS, ID, REF and ALT, and then FILTER and at most one sample.
//!
//! A line is split no further than that, so hundreds of samples cost only the search for its end.

use std::sync::atomic::Ordering::Relaxed;

use isaw::{AlphabetKind, Text};

use super::cells::{Cells, SEPARATORS};
use super::genotype::Call;
use super::parser::Parser;
use super::remarks::is_remark;
use super::samples::{self, FILTER, FORMAT, Vcf};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::limits::LINE_LEN;
use crate::names::{Place, position_zero};
use crate::number::{MISSING, Notation, is_numeric, parse_position};

const TITLES: [&str; 5] = ["CHROM", "POS", "ID", "REF", "ALT"];
const GIVE_COLUMNS: &str = "A VCF row starts with CHROM, POS, ID, REF and ALT.";
/// Each allele's row repeats the other cells, so a block's rows could far outgrow its lines.
const MOST_REWRITTEN: usize = 16 * LINE_LEN;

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
                if separator == b',' {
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
            match is_symbolic(allele) {
                true => self.parsed.skipped_alleles += 1,
                false => has_sequence = check_letters(text, allele, "ALT").map(|()| true)?,
            }
        }
        // A breakend at a telomere stands just outside its record.
        if !has_sequence && (position == 0 || position > place.len) {
            return Ok(());
        }
        check_letters(text, reference, "REF")?;
        let Some(start) = position.checked_sub(1) else {
            return Err(position_zero("VCF counts from 1"));
        };
        let end = start.saturating_add(reference.chars().count());
        check_reference(text, place.in_text(name, start..end)?.start, reference)?;

        let id = if id.is_empty() { "." } else { id };
        for (allele, genotype) in wanted().filter(|(allele, _)| !is_symbolic(allele)) {
            let row = self.parsed.rewrite(name, start, [id, reference, allele]);
            self.parsed.push(row, end, name, Some(place))?;
            self.parsed.genotypes.extend(genotype);
            if self.parsed.rewritten.len() > MOST_REWRITTEN {
                let cause =
                    format!("its alleles' rows are past the limit of {MOST_REWRITTEN} bytes");
                return Err(Error::new(ErrorKind::Limit, cause));
            }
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

/// Between commas, a second allele that no quotes hold would pass for the `next` column.
fn check_alt_is_whole(text: &Text, next: &str) -> Result<()> {
    let is_quality = is_numeric(next) || ["", "."].contains(&next) || MISSING.contains(&next);
    if is_quality || !is_symbolic(next) && !is_sequence(text, next) {
        return Ok(());
    }
    let cause = format!("the cell {} after ALT may be another allele", quote(next));
    Err(Error::new(ErrorKind::Syntax, cause)
        .advise("Save the file with tabs, or put quotes round ALT."))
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

#[inline]
fn alleles(alternates: &str) -> impl Iterator<Item = &str> {
    alternates.split([',']).map(str::trim_ascii)
}

/// `<DEL>`, a breakend such as `G]2:5]` or `.A`, the `*` of a spanning deletion, or `.` for none.
#[inline]
fn is_symbolic(allele: &str) -> bool {
    match allele.as_bytes() {
        [b'*'] | [b'<' | b'.', ..] | [.., b'>' | b'.'] => true,
        bytes => bytes.iter().any(|byte| matches!(byte, b'[' | b']')),
    }
}

#[inline]
fn check_letters(text: &Text, allele: &str, column: &str) -> Result<()> {
    if is_sequence(text, allele) {
        return Ok(());
    }
    let cause = format!("the {column} {} is no sequence of letters", quote(allele));
    Err(Error::new(ErrorKind::Syntax, cause).advise(match allele {
        "-" => {
            "In VCF, both alleles of an insertion or a deletion start with the letter before it."
        }
        _ => "An allele is letters alone, and commas part the alleles of ALT.",
    }))
}

#[inline]
fn is_sequence(text: &Text, allele: &str) -> bool {
    let is_letter = |byte: u8| match text.alphabet().kind() {
        AlphabetKind::Dna => b"ACGTNURYSWKMBDHV".contains(&(byte & !0x20)),
        AlphabetKind::Protein => byte.is_ascii_alphabetic() || byte == b'*',
        _ => true,
    };
    !allele.is_empty() && allele.bytes().all(is_letter)
}

/// `reference` lies inside the text, from `start` on.
#[inline]
fn check_reference(text: &Text, start: usize, reference: &str) -> Result<()> {
    let alphabet = text.alphabet();
    let unknown = match alphabet.kind() {
        AlphabetKind::Dna => Some('N'),
        AlphabetKind::Protein => Some('X'),
        _ => None,
    };
    // The text does not keep which character a break was, and VCF writes an IUPAC code as a base.
    let agrees = |(position, character): (usize, char)| {
        text.get(position).is_none_or(|symbol| {
            let capital = character.to_ascii_uppercase();
            let is_it = |case: char| alphabet.letter(case.into()) == alphabet.letter(symbol);
            symbol == u32::from(capital)
                || unknown == Some(capital)
                || is_it(capital)
                || is_it(character.to_ascii_lowercase())
        })
    };
    if (start..).zip(reference.chars()).all(agrees) {
        return Ok(());
    }
    let found = (start..)
        .zip(reference.chars())
        .map(|(position, _)| text.get(position));
    let found: String = found
        .map(|symbol| symbol.and_then(char::from_u32).or(unknown).unwrap_or('?'))
        .collect();
    let cause = format!(
        "REF is {}, and the sequence has {}",
        quote(reference),
        quote(&found)
    );
    Err(Error::new(ErrorKind::Mismatch, cause)
        .advise("Check that the variants were called against this assembly."))
}
