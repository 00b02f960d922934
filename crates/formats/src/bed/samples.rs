//! The samples and filters of a VCF file, and the caller's choice among them.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::cells::{Cells, SEPARATORS};
use super::remarks::is_remark;
use super::tally::Tally;
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Notice, Result, quote};
use crate::stream::{Head, Lookahead};

pub(super) const FILTER: usize = 6;
pub(super) const FORMAT: usize = 8;
/// Names that an error lists.
const MOST_LISTED: usize = 20;

/// What the blocks of a VCF file have shown so far, on any thread.
#[derive(Debug, Default)]
pub(super) struct Vcf {
    pub(super) samples: AtomicUsize,
    /// Rows whose FILTER names a test that they failed.
    pub(super) failed: AtomicUsize,
    /// Rows that are skipped for their POS of 0.
    pub(super) before_start: Tally,
    /// Rows in which an allele of N may stand for no letter at all.
    pub(super) lone_n: Tally,
}

impl Vcf {
    pub(super) fn notices(&self, file: &str, has_sample: bool, are_passing: bool) -> Vec<Notice> {
        let before_start = "a variant at POS 0 is skipped, since VCF counts from 1";
        let lone_n = "an allele that is only N is read as one unknown letter, and not as nothing";
        let anchor = "If it means nothing, start both alleles with the letter before the change.";
        let notices = [
            self.choices(file, has_sample, are_passing),
            self.before_start.notice(file, before_start),
            (self.lone_n.notice(file, lone_n)).map(|notice| notice.advise(anchor)),
        ];
        notices.into_iter().flatten().collect()
    }

    /// Tells of the choices that the file offers, and that were not made.
    fn choices(&self, file: &str, has_sample: bool, are_passing: bool) -> Option<Notice> {
        let samples = Some(self.samples.load(Relaxed)).filter(|&count| count > 1 && !has_sample);
        let failed = Some(self.failed.load(Relaxed)).filter(|&count| count > 0 && !are_passing);
        let rows = |count| {
            if count == 1 {
                "1 row".into()
            } else {
                format!("{count} rows")
            }
        };
        let taken = match (samples, failed.map(rows)) {
            (None, None) => return None,
            (Some(count), None) => format!("of all {count} samples"),
            (None, Some(rows)) => format!("also from {rows} that failed a filter"),
            (Some(count), Some(rows)) => {
                format!("of all {count} samples, and from {rows} that failed a filter")
            }
        };
        let advice = Advice::ChooseVariants {
            by_sample: samples.is_some(),
            by_filter: failed.is_some(),
        };
        Some(Notice::new(format!("{file}: alleles are taken {taken}")).with_advice(advice))
    }
}

/// The cells of a line, if it is the one that has the titles.
pub(super) fn titles(line: &str) -> Option<Cells> {
    let first = line.trim_start_matches(['"', '#', ' ']).get(..5)?;
    let cut = SEPARATORS
        .into_iter()
        .map(|separator| Cells::of(line, separator));
    let mut cut = cut.take_while(|_| first.eq_ignore_ascii_case("CHROM"));
    cut.find(|cells| cells.get(1).eq_ignore_ascii_case("POS"))
}

/// The column of the sample with this `name`, from the header of `lines`, none of which is consumed.
pub(super) fn sample_column(lines: &mut Lookahead<'_>, name: &str) -> Result<usize> {
    // The titles are whole once a row has begun, or if they are followed by anything.
    let is_past_header = |line: &str| !is_remark(line) || titles(line).is_some();
    let head = Head::of(lines, |head| head.lines().rev().skip(1).any(is_past_header))?;
    let line = head.whole_lines().lines().find(|line| is_past_header(line));
    let titles = line.and_then(titles).unwrap_or_default();
    let samples = Vec::from_iter(titles.iter().take(titles.filled_len()).skip(FORMAT + 1));
    let mut places = (FORMAT + 1..)
        .zip(&samples)
        .filter(|(_, other)| **other == name);
    let (kind, cause) = match (places.next(), places.next()) {
        (Some((column, _)), None) => return Ok(column),
        (Some(_), Some(_)) => (ErrorKind::DuplicateName, "several samples are".into()),
        (None, _) => (ErrorKind::UnknownName, String::from("no sample is")),
    };
    let listed =
        Vec::from_iter(samples.iter().take(MOST_LISTED).map(|name| quote(name))).join(", ");
    let advice = match samples.len() {
        0 => "The file has no #CHROM line that names samples.".into(),
        1..=MOST_LISTED => format!("Its samples are {listed}."),
        count => format!("Its samples are {listed} and {} more.", count - MOST_LISTED),
    };
    Err(Error::new(kind, format!("{cause} named {}", quote(name))).advise(advice))
}
