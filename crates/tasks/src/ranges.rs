//! Which ranges a question is about, as the caller names them.

use std::num::NonZero;
use std::ops::Range;
use std::path::{Path, PathBuf};

use formats::Input;

use crate::error::{Error, ErrorKind, Result};
use crate::paths::check_inputs;

/// The ranges that a question is about: those that you name, in order, and then the rows of a BED
/// file. The default, with neither, is every record.
///
/// Each is checked against its record, and `chr20` finds a record named `20` and the reverse. A name
/// without its version finds the one record that has it.
///
/// ```
/// use tasks::Ranges;
///
/// let two = Ranges::default().region("chr1:101-200").range("chr1", 100..200);
/// let as_one = two.pooled();
/// ```
#[derive(Debug, Default)]
#[must_use]
pub struct Ranges<'a> {
    pub(crate) named: Vec<Named>,
    /// Whether having no range means none, and not every record.
    may_be_empty: bool,
    pub(crate) bed: Option<Bed<'a>>,
    /// Whether `bed` is a VCF file, each of whose alleles is a row.
    pub(crate) is_vcf: bool,
    pub(crate) skips_missing: bool,
    pub(crate) is_circular: bool,
    pub(crate) is_stranded: bool,
    pub(crate) is_local: bool,
    pub(crate) grouping: Grouping,
    pub(crate) min_letters: usize,
}

#[derive(Debug)]
pub(crate) enum Named {
    Region(String),
    Range(String, Range<usize>),
    RangeFrom(String, usize),
    Reverse(String, Range<usize>),
}

#[derive(Debug)]
pub(crate) enum Bed<'a> {
    Path(PathBuf),
    Input(Input<'a>),
}

/// What gets an answer of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Grouping {
    #[default]
    EachRange,
    EachWindow(Tiling),
    Pool,
}

/// Where windows lie in a range: one starts at every step, and is cut at the range's end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tiling {
    size: NonZero<usize>,
    step: NonZero<usize>,
}

impl<'a> Ranges<'a> {
    /// No range at all. Start from this to add those of a list that may be empty.
    pub fn none() -> Self {
        Self {
            may_be_empty: true,
            ..Self::default()
        }
    }

    /// Adds a region as samtools writes it, such as `chr1:1,000-2,000`: from 1, with both ends.
    pub fn region(mut self, region: impl Into<String>) -> Self {
        self.named.push(Named::Region(region.into()));
        self
    }

    /// Adds a range of the record `name`, as BED has it: from 0, and without its end.
    pub fn range(mut self, name: impl Into<String>, range: Range<usize>) -> Self {
        self.named.push(Named::Range(name.into(), range));
        self
    }

    /// Like [`range`](Self::range), from `start` to the record's end.
    pub fn range_from(mut self, name: impl Into<String>, start: usize) -> Self {
        self.named.push(Named::RangeFrom(name.into(), start));
        self
    }

    /// Like [`range`](Self::range), on the minus strand of DNA: it is answered for its reverse
    /// complement.
    pub fn reverse_range(mut self, name: impl Into<String>, range: Range<usize>) -> Self {
        self.named.push(Named::Reverse(name.into(), range));
        self
    }

    /// Takes the rows of a BED, GFF or GTF file, or of standard input for `-`, in place of any
    /// earlier one. It is read as the rows are answered.
    ///
    /// # Errors
    /// If there is no such file.
    pub fn bed(mut self, path: impl AsRef<Path>) -> Result<Self> {
        check_inputs(&[&path])?;
        self.bed = Some(Bed::Path(path.as_ref().to_owned()));
        Ok(self)
    }

    /// Like [`bed`](Self::bed), from any reader.
    pub fn bed_input(mut self, input: Input<'a>) -> Self {
        self.bed = Some(Bed::Input(input));
        self
    }

    /// Whether a range on an unknown record is left out and counted in a notice, and is no error.
    pub fn skip_missing(mut self, skip: bool) -> Self {
        self.skips_missing = skip;
        self
    }

    /// Whether each range is a circle, which has the words of its endless repetition. The ranges must
    /// be whole records, and cannot come from a BED file.
    ///
    /// It serves the questions about absent, minimal absent and avoided words, unless they are
    /// [local](Self::local). The rest refuse it.
    pub fn circular(mut self, circular: bool) -> Self {
        self.is_circular = circular;
        self
    }

    /// Whether a row of the BED file whose strand is `-` is answered for its reverse complement.
    /// Positions in the answer stay the record's own. The source must then be DNA, and every row
    /// must have a strand.
    pub fn stranded(mut self, stranded: bool) -> Self {
        self.is_stranded = stranded;
        self
    }

    /// Whether words are made of only the letters that the range itself has, on the strands that are
    /// read. So `aaa` lacks `aaaa`, and a range with no letter lacks nothing: its shortest absent
    /// word is empty.
    ///
    /// It serves [`shortest_absent_word`](crate::Source::shortest_absent_word) and the three other
    /// questions about absent words. The rest refuse it.
    ///
    /// When one word is asked of a long range that lacks a letter, in an alphabet of up to eight, the
    /// stretch around it that has the same letters is indexed. The source keeps that index.
    pub fn local(mut self, local: bool) -> Self {
        self.is_local = local;
        self
    }

    /// Answers for windows of `size` positions, one starting at every `step` of each range. Those
    /// that would pass the range's end are cut there. It undoes [`pooled`](Self::pooled).
    pub fn windows(mut self, size: NonZero<usize>, step: NonZero<usize>) -> Self {
        self.grouping = Grouping::EachWindow(Tiling { size, step });
        self
    }

    /// Leaves out the [`windows`](Self::windows) that have fewer than so many `letters`, among
    /// their breaks. A window in a gap of an assembly lacks every letter, and so looks like a repeat.
    pub fn min_letters(mut self, letters: usize) -> Self {
        self.min_letters = letters;
        self
    }

    /// Answers once for all the ranges: a word is absent if every one lacks it. The rows have the
    /// name `*`, start at 0, and end at the ranges' total length. It undoes
    /// [`windows`](Self::windows).
    pub fn pooled(mut self) -> Self {
        self.grouping = Grouping::Pool;
        self
    }

    /// Fails if they are [local](Self::local), which `words` cannot be.
    pub(crate) fn check_not_local(&self, words: &str) -> Result {
        if !self.is_local {
            return Ok(());
        }
        let cause = format!("{words} are not found over only a range's own letters");
        Err(Error::new(ErrorKind::Call, cause))
    }

    /// Whether they name ranges or windows, which a word set does not have.
    pub(crate) fn needs_positions(&self) -> bool {
        !self.is_every_record() || matches!(self.grouping, Grouping::EachWindow(_))
    }

    /// Whether any range may be on the minus strand.
    pub(crate) fn has_strands(&self) -> bool {
        self.is_stranded || (self.named.iter()).any(|named| matches!(named, Named::Reverse(..)))
    }

    pub(crate) fn is_every_record(&self) -> bool {
        self.named.is_empty() && self.bed.is_none() && !self.may_be_empty
    }
}

impl Grouping {
    /// How many windows `range` has. Without a tiling it is its own window, even if it is empty.
    pub(crate) fn window_count(self, range: &Range<usize>) -> usize {
        match self {
            Self::EachWindow(tiling) => range.len().div_ceil(tiling.step.get()),
            _ => 1,
        }
    }

    /// The window of `range` with this number, which is below their count.
    #[inline]
    pub(crate) fn window(self, range: &Range<usize>, number: usize) -> Range<usize> {
        let Self::EachWindow(Tiling { size, step }) = self else {
            return range.clone();
        };
        let start = range.start + number * step.get();
        start..start.saturating_add(size.get()).min(range.end)
    }
}
