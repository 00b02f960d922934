//! The grammar of VCF, as far as its first five columns: CHROM, POS, ID, REF and ALT.
//!
//! The rest of a line is never split, so hundreds of samples cost only the search for its end.

use isaw::{AlphabetKind, Text};

use super::cells::{Cells, SEPARATORS};
use super::parser::Parser;
use super::remarks::is_remark;
use crate::error::{Error, ErrorKind, Result, quote};
use crate::limits::LINE_LEN;
use crate::names::{Place, position_zero};
use crate::number::{MISSING, Notation, is_numeric, parse_position};

const TITLES: [&str; 5] = ["CHROM", "POS", "ID", "REF", "ALT"];
const GIVE_COLUMNS: &str = "A VCF row starts with CHROM, POS, ID, REF and ALT.";
/// Each allele's row repeats the other cells, so a block's rows could far outgrow its lines.
const MOST_REWRITTEN: usize = 16 * LINE_LEN;

#[derive(Debug)]
pub(super) struct Vcf;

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
                    self.variant(cells, last.1, Notation::Table)?;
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
        let title = line
            .trim_start_matches(['"', '#', ' '])
            .get(..TITLES[0].len());
        let may_be_titles = title.is_some_and(|title| title.eq_ignore_ascii_case(TITLES[0]));
        if is_remark(line) && !may_be_titles {
            return Ok(());
        }
        for separator in SEPARATORS {
            let cells = Cells::of(line, separator);
            let first_five = [0, 1, 2, 3, 4].map(|column| cells.get(column));
            if may_be_titles && first_five[1].eq_ignore_ascii_case(TITLES[1]) {
                return check_titles(first_five);
            }
            if is_numeric(first_five[1]) && cells.len() >= TITLES.len() && !is_remark(line) {
                if separator == b',' {
                    check_alt_is_whole(self.names.text(), cells.get(TITLES.len()))?;
                }
                let place = self.find(first_five[0])?;
                return self.variant(first_five, place, Notation::between(separator));
            }
        }
        if is_remark(line) {
            return Ok(());
        }
        let cause = format!("the line {} is no variant", quote(line));
        Err(Error::new(ErrorKind::Syntax, cause).advise(GIVE_COLUMNS))
    }

    fn variant(
        &mut self,
        cells: [&str; 5],
        place: Option<Place>,
        notation: Notation,
    ) -> Result<()> {
        let [name, position, id, reference, alternates] = cells;
        let position = parse_position(position, "POS", notation)?;
        if self.options.is_stranded {
            return Err(Error::new(ErrorKind::Format, "a variant has no strand"));
        }
        let Some(place) = place else {
            self.parsed.skipped += 1;
            return Ok(());
        };
        let text = self.names.text();
        let mut has_sequence = false;
        for allele in alleles(alternates) {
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
        for allele in alleles(alternates).filter(|allele| !is_symbolic(allele)) {
            let row = self.parsed.rewrite(name, start, [id, reference, allele]);
            self.parsed.push(row, end, name, Some(place))?;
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
