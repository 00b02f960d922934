//! The grammars of FASTA, FASTQ and a sequence with no header.

use super::layout::title_above;
use super::scanner::Scanner;
use crate::error::{Error, Result};

const GIVE_APART: &str = "If a FASTA and a FASTQ file were joined, give them as separate files.";

pub(super) fn fasta(scanner: &mut Scanner<'_, '_>) -> Result<()> {
    while let Some(first) = scanner.next_line()? {
        match first {
            '>' => scanner.header()?,
            '@' | '+' if !scanner.is_named(first) => {
                let cause = format!("a line starts with '{first}' in FASTA {}", scanner.record());
                return Err(scanner.fault(cause).advise(GIVE_APART));
            }
            _ => {
                // `cat` leaves this when a file has no final line end.
                if scanner.letters()? {
                    scanner.notice("a '>' inside a sequence line is read as a new header");
                }
            }
        }
    }
    Ok(())
}

pub(super) fn headerless(scanner: &mut Scanner<'_, '_>) -> Result<()> {
    scanner.next_line()?;
    let first_line = scanner.line;
    scanner.start_unnamed();
    while let Some(first) = scanner.next_line()? {
        let is_header = matches!(first, '>' | '@') && !scanner.is_named(first);
        if is_header || scanner.letters()? {
            return Err(title_above(first_line, scanner.line));
        }
    }
    Ok(())
}

pub(super) fn fastq(scanner: &mut Scanner<'_, '_>) -> Result<()> {
    while let Some(first) = scanner.next_line()? {
        if first != '@' {
            let cause = format!("no '@' header follows the quality of {}", scanner.record());
            let advice = match first {
                '>' => GIVE_APART,
                _ => "That record is truncated or damaged: check the lines above.",
            };
            return Err(scanner.fault(cause).advise(advice));
        }
        let (header, before) = (scanner.line, scanner.positions);
        scanner.header()?;
        loop {
            match scanner.next_line()? {
                Some('+') => break scanner.skip_line()?,
                Some(first) if (first != '@' || scanner.is_named('@')) && !scanner.letters()? => {}
                _ => return Err(broken(scanner, header, "truncated: it has no quality line")),
            }
        }
        quality(scanner, header, scanner.positions - before)?;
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
    Error::new(crate::ErrorKind::Syntax, cause)
        .at_line(header)
        .advise("Download or copy the file again, or remove that record.")
}
