//! Which alleles a question is about, as the caller names them.

use std::path::Path;

use formats::Input;

use crate::error::{Error, ErrorKind, Result};
use crate::ranges::{Grouping, Ranges};

/// The alleles of a VCF file, which may be compressed and may lack its header; or every
/// substitution in some ranges.
///
/// Names are matched as for [`Ranges`]. Symbolic alleles, breakends and others that spell no
/// sequence are skipped, and counted in a notice. So is it told if a file has several samples or rows that failed a filter,
/// and nothing here has chosen among them.
#[derive(Debug)]
#[must_use]
pub struct Variants<'a> {
    /// The VCF file, or the ranges whose substitutions are meant.
    pub(crate) ranges: Ranges<'a>,
    pub(crate) sample: Option<String>,
    pub(crate) are_passing: bool,
    pub(crate) are_haplotypes: bool,
    pub(crate) are_cells_shared: bool,
}

impl<'a> Variants<'a> {
    /// Those of a file, or of standard input for `-`.
    ///
    /// # Errors
    /// If there is no such file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Ranges::default().bed(path).map(Self::of_file)
    }

    /// Those of any reader.
    pub fn read(input: Input<'a>) -> Self {
        Self::of_file(Ranges::default().bed_input(input))
    }

    /// Every substitution of one letter in these `ranges`: range by range, then by position and ALT,
    /// with the id `.`. Breaks are skipped.
    pub fn all_snvs(ranges: Ranges<'a>) -> Self {
        Self {
            ranges,
            sample: None,
            are_passing: false,
            are_haplotypes: false,
            are_cells_shared: false,
        }
    }

    /// Whether a variant on an unknown record is left out and counted in a notice, and is no error.
    pub fn skip_missing(mut self, skip: bool) -> Self {
        self.ranges.skips_missing = skip;
        self
    }

    /// Keeps only the alleles in the genotype (GT) of the sample with this name.
    pub fn sample(mut self, name: impl Into<String>) -> Self {
        self.sample = Some(name.into());
        self
    }

    /// Whether only the rows whose FILTER is `PASS` or `.` are kept.
    pub fn pass(mut self, only_passing: bool) -> Self {
        self.are_passing = only_passing;
        self
    }

    /// Whether an allele of the [`sample`](Self::sample) is applied together with those known to be
    /// on its copy: the homozygous ones, and those phased with it, by the same PS or both by none.
    ///
    /// A homozygous allele is on every copy, and on each it meets that copy's phased alleles. Alleles
    /// that overlap on one copy are applied alone, with a notice.
    pub fn haplotypes(mut self, together: bool) -> Self {
        self.are_haplotypes = together;
        self
    }

    /// Says that the caller keeps one copy of an allele for all its rows, so that a long one needs
    /// no notice.
    #[doc(hidden)] // For the Python package; no stable interface.
    pub fn with_shared_cells(mut self) -> Self {
        self.are_cells_shared = true;
        self
    }

    fn of_file(mut file: Ranges<'a>) -> Self {
        file.is_vcf = true;
        Self::all_snvs(file)
    }

    pub(crate) fn check(&self) -> Result {
        let ranges = &self.ranges;
        let cause = if !ranges.is_vcf && (self.sample.is_some() || self.are_passing) {
            "only a VCF file has samples and filters"
        } else if self.are_haplotypes && self.sample.is_none() {
            "haplotypes are those of one sample, and none is named"
        } else if ranges.grouping != Grouping::EachRange || ranges.has_strands() || ranges.is_local
        {
            "substitutions are made in plain ranges: not windows, pooled, stranded or local"
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Call, cause))
    }
}
