//! One sample's genotype in a row of a VCF file: its GT, and its phase set PS.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crate::error::{Error, ErrorKind, Result, quote};

/// The most copies of a record that a genotype may have.
const MOST_COPIES: usize = u64::BITS as usize;

/// Where a sample has one allele.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Genotype {
    /// A bit for each copy that has it.
    copies: u64,
    ploidy: u8,
    /// A hash of PS, which may be any text, if the genotype is phased.
    phase_set: Option<u64>,
}

impl Genotype {
    /// Whether every copy has the allele.
    pub fn is_homozygous(self) -> bool {
        self.copies.count_ones() == u32::from(self.ploidy)
    }

    /// Whether the copy with this number, from 0, has it.
    pub fn is_on(self, copy: usize) -> bool {
        copy < MOST_COPIES && self.copies >> copy & 1 == 1
    }

    /// The copies that have it.
    pub fn copies(self) -> impl Iterator<Item = usize> {
        (0..self.ploidy.into()).filter(move |&copy| self.is_on(copy))
    }

    /// A number that two phased genotypes share if they have the same PS, or both have none.
    pub fn phase_set(self) -> Option<u64> {
        self.phase_set
    }
}

/// The GT and the PS of a sample's cell.
#[derive(Clone, Copy)]
pub(super) struct Call<'l> {
    alleles: &'l str,
    phase_set: Option<u64>,
}

impl<'l> Call<'l> {
    /// Reads the `sample`'s cell by the keys of `format`, in a row of this many ALT alleles.
    pub(super) fn of(format: &str, sample: &'l str, alternates: usize) -> Result<Self> {
        // A sample may leave out its last fields, which are then missing.
        let field = |key| {
            let place = format.split(':').position(|other| other == key)?;
            Some(sample.split(':').nth(place).unwrap_or("."))
        };
        let Some(written) = field("GT") else {
            let cause = format!("its FORMAT {} has no GT", quote(format));
            return Err(Error::new(ErrorKind::Format, cause)
                .advise("Take the alleles of every sample, if the file has no genotypes."));
        };
        // Since VCF 4.4, the first allele may have a mark of its own.
        let alleles = written.strip_prefix(['|', '/']).unwrap_or(written);
        let is_allele =
            |allele: &str| allele == "." || allele.parse().is_ok_and(|n: usize| n <= alternates);
        let mut copies = alleles.split(['|', '/']);
        if !copies.by_ref().take(MOST_COPIES).all(is_allele) || copies.next().is_some() {
            let cause = format!(
                "the genotype {} does not fit the row's alleles",
                quote(written)
            );
            return Err(Error::new(ErrorKind::Syntax, cause).advise(
                "A GT is numbers of alleles, such as 0/1. A spreadsheet may have made it a date.",
            ));
        }
        let hash = |name| BuildHasherDefault::<DefaultHasher>::default().hash_one(name);
        let phase_set = (!alleles.contains('/')).then(|| hash(field("PS").unwrap_or(".")));
        Ok(Self { alleles, phase_set })
    }

    /// That of the ALT allele with this number, from 1, if the sample has it.
    pub(super) fn genotype(self, number: usize) -> Option<Genotype> {
        let (mut copies, mut ploidy) = (0, 0);
        for allele in self.alleles.split(['|', '/']) {
            copies |= u64::from(allele.parse() == Ok(number)) << ploidy;
            ploidy += 1;
        }
        (copies != 0).then_some(Genotype {
            copies,
            ploidy,
            phase_set: self.phase_set,
        })
    }
}
