//! The named ranges, or else the records, checked against the text.

use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use formats::{BedBlock, ExtraCells, Names};
use isaw::{AlphabetKind, Text};

use super::place::Place;
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Result};
use crate::notice::Notice;
use crate::ranges::{Grouping, Named, Ranges};
use crate::settings::Settings;

/// What every thread shares about the ranges of one question.
pub(crate) struct Selection<'s> {
    pub(super) text: &'s Text,
    pub(crate) settings: &'s Settings,
    pub(crate) grouping: Grouping,
    /// The letters that a window must have.
    pub(super) min_letters: usize,
    pub(super) names: Names<'s>,
    /// `None` if every record is selected.
    named: Option<Vec<Found>>,
    pub(crate) is_vcf: bool,
    skipped: AtomicUsize,
    skipped_alleles: AtomicUsize,
}

/// A [`Place`] that owns its name.
struct Found {
    name: String,
    origin: usize,
    range: Range<usize>,
    is_reverse: bool,
}

impl<'s> Selection<'s> {
    pub(crate) fn new(text: &'s Text, settings: &'s Settings, ranges: &Ranges<'_>) -> Result<Self> {
        // `scan_each` handles circular ranges itself and clears the flag. Any other question refuses them.
        if ranges.is_circular {
            return Err(Error::new(
                ErrorKind::Call,
                "the ranges of this question cannot be circular",
            ));
        }
        if ranges.has_strands() {
            check_has_strands(text)?;
        }
        if ranges.min_letters > 0 && !matches!(ranges.grouping, Grouping::EachWindow(_)) {
            let cause = "only windows can be left out for having too few letters";
            return Err(Error::new(ErrorKind::Call, cause));
        }
        let names = Names::new(text);
        let (mut found, mut skipped) = (Vec::new(), 0);
        for named in &ranges.named {
            let region = match named {
                Named::Region(region) => names.region(region),
                Named::RangeFrom(name, start) => names.range_from(name, *start),
                Named::Range(name, range) | Named::Reverse(name, range) => {
                    names.range(name, range.clone())
                }
            };
            let place = match region {
                Ok(region) => Place::of_region(&region),
                Err(error) if error.kind() != formats::ErrorKind::UnknownName => {
                    return Err(error.into());
                }
                Err(_) if ranges.skips_missing => {
                    skipped += 1;
                    continue;
                }
                Err(error) => return Err(file_as_region(named).unwrap_or(error.into())),
            };
            found.push(Found {
                name: place.name.to_owned(),
                origin: place.origin,
                range: place.range,
                is_reverse: matches!(named, Named::Reverse(..)),
            });
        }
        Ok(Self {
            text,
            settings,
            grouping: ranges.grouping,
            min_letters: ranges.min_letters,
            names,
            named: (!ranges.is_every_record()).then_some(found),
            is_vcf: ranges.is_vcf,
            skipped: AtomicUsize::new(skipped),
            skipped_alleles: AtomicUsize::new(0),
        })
    }

    pub(super) fn is_every_record(&self) -> bool {
        self.named.is_none()
    }

    /// The named range or the record with this number.
    #[inline]
    pub(super) fn place(&self, number: usize) -> Option<Place<'_>> {
        let (name, origin, range, is_reverse) = match &self.named {
            Some(named) => named.get(number).map(|found| {
                (
                    &*found.name,
                    found.origin,
                    found.range.clone(),
                    found.is_reverse,
                )
            })?,
            None => (self.text.record(number))
                .map(|record| (record.name(), record.range().start, record.range(), false))?,
        };
        Some(Place {
            name,
            origin,
            range,
            is_reverse,
            extra: ExtraCells::default(),
        })
    }

    /// Whether a window has the letters that it needs in order to be answered.
    pub(super) fn keeps(&self, window: Range<usize>) -> bool {
        let mut letters = 0;
        self.text.runs(window).any(|run| {
            letters += run.len();
            letters >= self.min_letters
        })
    }

    /// Every range but the BED rows.
    pub(crate) fn places(&self) -> impl Iterator<Item = Place<'_>> {
        (0..).map_while(|number| self.place(number))
    }

    /// After an error, the block has the rows before it.
    pub(super) fn parse(&self, block: &mut BedBlock) -> Result {
        let parsed = block.parse(&self.names);
        self.skipped.fetch_add(block.skipped(), Ordering::Relaxed);
        (self.skipped_alleles).fetch_add(block.skipped_alleles(), Ordering::Relaxed);
        Ok(parsed?)
    }

    /// Tells what was matched loosely or skipped, once every range has been read.
    pub(super) fn finish(&self) {
        let skipped =
            |count: &AtomicUsize, one: &str, many: &str| match count.load(Ordering::Relaxed) {
                0 => None,
                1 => Some(Notice::new(format!("skipped 1 {one}"))),
                count => Some(Notice::new(format!("skipped {count} {many}"))),
            };
        let row = if self.is_vcf { "variant" } else { "range" };
        self.settings.tell(self.names.alias_notice());
        self.settings.tell(skipped(
            &self.skipped,
            &format!("{row} on an unknown record"),
            &format!("{row}s on unknown records"),
        ));
        self.settings.tell(skipped(
            &self.skipped_alleles,
            "allele that is symbolic, '*', 'X', '.' or empty",
            "alleles that are symbolic, '*', 'X', '.' or empty",
        ));
    }
}

pub(crate) fn check_has_strands(text: &Text) -> Result {
    let kind = text.alphabet().kind();
    if kind == AlphabetKind::Dna {
        return Ok(());
    }
    let cause = format!("only ranges of DNA can be stranded, and this is read as {kind}");
    Err(Error::new(ErrorKind::Input, cause))
}

/// A file's name in the place of a region is a slip that deserves its own message.
fn file_as_region(named: &Named) -> Option<Error> {
    match named {
        Named::Region(region) if Path::new(region).is_file() => {
            let region = region.escape_debug();
            let cause = format!("no record is named '{region}', but a file is");
            Some(Error::new(ErrorKind::UnknownName, cause).with_advice(Advice::GiveAsFile))
        }
        _ => None,
    }
}
