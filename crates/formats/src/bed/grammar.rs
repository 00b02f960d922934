//! Tells from a file's head what its lines are.

use super::dialect::Dialect;
use super::gff::Gff;
use super::padding::used_width;
use super::remarks::{comment, is_remark};
use super::samples::Vcf;
use crate::error::{Error, ErrorKind, Result};
use crate::foreign::Foreign;
use crate::names::Names;
use crate::stream::{Head, Lookahead};

#[derive(Debug)]
pub(super) enum Grammar {
    Table(Dialect),
    Gff(Gff),
    Vcf(Vcf),
}

impl Grammar {
    pub(super) fn of_ranges(
        file: &str,
        lines: &mut Lookahead<'_>,
        names: &Names<'_>,
    ) -> Result<Self> {
        let is_enough = |head: &str| {
            // Titles and a row are whole once a third line has begun. The lines with `@` are a
            // header that SAM shares with interval lists.
            let mut rows = head
                .lines()
                .filter(|line| !is_remark(line) && !line.starts_with('@'));
            let is_header = head.starts_with(['#', '@']);
            rows.nth(2).is_some()
                || head.lines().any(|line| line.starts_with('>'))
                || Foreign::of_header(head).is_some_and(|format| !is_header || format.is_vcf())
        };
        let head = Head::of(lines, is_enough)?;
        let format = Foreign::of_header(&head.text);
        if let Some(format) = format.filter(|format| !format.is_gff()) {
            return Err(format.refuse_as_bed());
        }
        refuse_fasta(&head.text, "BED")?;
        let text = head.whole_lines();
        let remarks = text.lines().take_while(|line| is_remark(line));
        let comments = remarks.filter_map(comment);
        if let Some(gff) = Gff::of(comments, first_row(text), format.is_some()) {
            return Ok(Self::Gff(gff));
        }
        let mut dialect = Dialect::of(file, text, names)?;
        if matches!(dialect.separator, b',' | b';') {
            dialect.width = used_width(lines, &head, dialect.separator)?;
        }
        Ok(Self::Table(dialect))
    }

    /// Refuses a file that is plainly something else.
    pub(super) fn of_variants(lines: &mut Lookahead<'_>) -> Result<Self> {
        let head = Head::of(lines, |_| true)?.text;
        if head.is_empty() {
            let cause = "it is empty: it has neither a header nor a variant";
            return Err(
                Error::new(ErrorKind::Format, cause).advise("Check the step that wrote it.")
            );
        }
        let format = Foreign::of_header(&head).or_else(|| Foreign::of_row(first_row(&head)));
        if let Some(format) = format.filter(|format| !format.is_vcf()) {
            return Err(format.refuse_as_vcf());
        }
        refuse_fasta(&head, "VCF")?;
        Ok(Self::Vcf(Vcf::default()))
    }
}

/// The first line that is no remark. It is empty if there is none.
fn first_row(head: &str) -> &str {
    (head.lines().find(|line| !is_remark(line))).unwrap_or_default()
}

fn refuse_fasta(head: &str, expected: &str) -> Result<()> {
    if !head.starts_with('>') {
        return Ok(());
    }
    let cause = format!("this is a FASTA file, not {expected}");
    Err(Error::new(ErrorKind::Format, cause).advise("Check the order of the arguments."))
}
