//! The grammars of FASTA, FASTQ, the sequences of GFF, and a sequence with no header.

use super::composition::Composition;
use super::layout::{or_as_text, title_above};
use super::scanner::Scanner;
use super::transcript;
use super::wrapping::{self, Line};
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Result};
use crate::foreign::Foreign;

/// Lines of a file with no header that show how it is wrapped.
const WRAPPING_LINES: usize = 1000;
const GIVE_APART: &str = "If a FASTA and a FASTQ file were joined, give them as separate files.";

pub(super) fn fasta(scanner: &mut Scanner<'_, '_>) -> Result<()> {
    scanner.skip_opening()?;
    while let Some(first) = scanner.next_line()? {
        match first {
            '>' => scanner.header()?,
            '@' | '+' if !scanner.is_named(first) => {
                let cause = format!("a line starts with '{first}' in FASTA {}", scanner.record());
                return Err(scanner.fault(cause).advise(GIVE_APART));
            }
            _ if scanner.record_len() == 0 && is_at_placeholder(scanner)? => {
                scanner.notice(
                    "words stand in place of a sequence; they are left out, here and in any later \
                     record",
                );
                scanner.skip_line()?;
            }
            _ => {
                // `cat` leaves this when a file has no final line end.
                if scanner.letters()? {
                    if scanner.is_transcribed() {
                        let reason = "a header starts inside a sequence line";
                        return Err(transcript::refusal(reason).at_line(scanner.line));
                    }
                    scanner.notice("a '>' inside a sequence line is read as a new header");
                }
            }
        }
    }
    Ok(())
}

/// Whether the line is a phrase such as BioMart's "Sequence unavailable", which would pass for a
/// protein: a word with a capital and then more words, or those words in any case.
#[inline(always)]
fn is_at_placeholder(scanner: &mut Scanner<'_, '_>) -> Result<bool> {
    let pair = scanner.peek_pair()?;
    let is_capitalised = matches!(pair, Some([b'A'..=b'Z', b'a'..=b'z']));
    let is_known = matches!(pair.as_ref(), Some(b"se" | b"SE" | b"no" | b"NO"));
    if !(is_capitalised || is_known) || scanner.has_named_letters() {
        return Ok(false);
    }
    let line = scanner.peek_line()?.trim_end().trim_end_matches('.');
    if !is_capitalised {
        return Ok(line.contains(' ') && line.to_ascii_lowercase().contains("available"));
    }
    let is_lower_case = |word: &str| word.bytes().all(|byte| byte.is_ascii_lowercase());
    Ok(line.split_once(' ').is_some_and(|(first, rest)| {
        // Sequences are printed in blocks of ten.
        first.len() < 10
            && is_lower_case(&first[1..])
            && rest
                .bytes()
                .all(|byte| byte.is_ascii_alphabetic() || byte == b' ')
            && Composition::of(line.replace(' ', "").as_bytes()).has_foreign()
    }))
}

/// The FASTA that ends a GFF file. Where files were joined, more features follow it.
pub(super) fn gff(scanner: &mut Scanner<'_, '_>) -> Result<()> {
    if scanner.is_transcribed() {
        return Err(transcript::refusal("it is GFF"));
    }
    let is_feature = |line: &str| {
        line.contains(['\t', ' ']) && Foreign::of_row(line).is_some_and(Foreign::is_gff)
    };
    let (mut has_record, mut is_in_record) = (false, false);
    while let Some(first) = scanner.next_line()? {
        if first == '>' {
            (has_record, is_in_record) = (true, true);
            scanner.header()?;
        } else if is_in_record && !is_feature(scanner.peek_line()?) {
            scanner.line_of_letters()?;
        } else {
            is_in_record = false;
            scanner.skip_line()?;
        }
    }
    if has_record {
        return Ok(());
    }
    let cause = "this is a GFF file, not a sequence file: it has no sequence under ##FASTA";
    Err(Error::new(ErrorKind::Format, cause).with_advice(Advice::GiveAsRanges))
}

pub(super) fn headerless(scanner: &mut Scanner<'_, '_>) -> Result<()> {
    scanner.next_line()?;
    let (first_line, mut lines) = (scanner.line, Vec::new());
    scanner.start_record("", first_line)?;
    while let Some(first) = scanner.next_line()? {
        let (before, is_measured) = (scanner.positions, lines.len() < WRAPPING_LINES);
        let meets_header = match first {
            '>' | '@' if !scanner.is_named(first) => true,
            _ if is_measured => scanner.line_of_letters()?,
            _ => scanner.letters()?,
        };
        if meets_header {
            return Err(title_above(first_line, scanner.line));
        }
        let (len, number) = (scanner.positions - before, scanner.number.take());
        if is_measured && len > 0 {
            lines.push(Line { len, number });
        }
    }
    if !wrapping::is_one_sequence(&lines, scanner.positions) {
        scanner.notify(
            "its lines are joined into one sequence, though they look like a list",
            Advice::HeadEachLine,
        );
    }
    Ok(())
}

pub(super) fn fastq(scanner: &mut Scanner<'_, '_>) -> Result<()> {
    scanner.skip_opening()?;
    while let Some(first) = scanner.next_line()? {
        if first != '@' {
            let cause = format!("no '@' header follows the quality of {}", scanner.record());
            let advice = match first {
                '>' => GIVE_APART,
                _ => "That record is truncated or damaged: check the lines above.",
            };
            return Err(scanner.fault(cause).advise(advice));
        }
        let header = scanner.line;
        scanner.header()?;
        loop {
            match scanner.next_line()? {
                Some('+') => break scanner.skip_line()?,
                Some(first) if (first != '@' || scanner.is_named('@')) && !scanner.letters()? => {}
                _ => {
                    let error = broken(scanner, header, "truncated: it has no quality line");
                    // With no whole record yet, it may be text that starts with '@'.
                    return Err(match scanner.positions == scanner.record_len() {
                        true => error.with_advice(or_as_text("Download or copy the file again")),
                        false => error,
                    });
                }
            }
        }
        quality(scanner, header, scanner.record_len())?;
    }
    Ok(())
}

/// Skips `len` quality values. Only their number tells where they end, since a line of them may
/// start with any mark.
fn quality(scanner: &mut Scanner<'_, '_>, header: u64, len: u64) -> Result<()> {
    let mut found = 0;
    while found < len {
        let mut in_line = 0;
        let has_line_end = scanner.visit_line(|part| in_line += count_visible(part))?;
        if found + in_line > len || found + in_line < len && !has_line_end {
            // After a line that is too short, this one is most likely the next header.
            let found = if found > 0 && found + in_line > len {
                found
            } else {
                found + in_line
            };
            let state = if found < len { "truncated" } else { "damaged" };
            let fault = format!("{state}: it has {len} letters and {found} quality values");
            return Err(broken(scanner, header, &fault));
        }
        found += in_line;
    }
    Ok(())
}

/// Counts in bytes, a chunk at a time, which compiles to vector code.
fn count_visible(bytes: &[u8]) -> u64 {
    let count = |chunk: &[u8]| {
        chunk
            .iter()
            .map(|b| u8::from(b.is_ascii_graphic()))
            .sum::<u8>()
    };
    bytes.chunks(224).map(|chunk| u64::from(count(chunk))).sum()
}

fn broken(scanner: &Scanner<'_, '_>, header: u64, fault: &str) -> Error {
    let cause = format!("FASTQ {} is {fault}", scanner.record());
    Error::new(ErrorKind::Syntax, cause)
        .at_line(header)
        .advise("Download or copy the file again, or remove that record.")
}
