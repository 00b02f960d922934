//! The ranges that a call asks about: its regions and then its BED rows, or else every record.

mod batches;

use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use formats::{BedBlock, BedReader, ErrorKind, Input, Names};
use isaw::{Index, Text};

pub(crate) use batches::{BATCH_LETTERS, BATCH_ROWS, Cost};

use crate::args::{Ranges, Reading};
use crate::failure::{Failure, Outcome};
use crate::progress;
use crate::source::{self, Source};

/// What the arguments say about ranges.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) ranges: &'a Ranges,
    pub(crate) bed: Option<&'a Path>,
}

impl Request<'_> {
    pub(crate) fn open_source(self, reading: &Reading) -> Outcome<Source> {
        if self.bed.is_some_and(source::is_stdin) && source::is_stdin(&self.ranges.source) {
            return Err(Failure::call(
                "SOURCE and --bed cannot both be standard input",
            ));
        }
        self.bed.map(source::check_exists).transpose()?;
        Source::open(&self.ranges.source, reading)
    }

    pub(crate) fn open_index(self, reading: &Reading) -> Outcome<Index> {
        let source = self.open_source(reading)?;
        if let Source::Sequence(text, ..) = &source {
            // A slip in a region should not have to wait for the index.
            Selection::new(self, text).regions()?;
        }
        source.into_index()
    }

    fn is_every_record(self) -> bool {
        self.ranges.regions.is_empty() && self.bed.is_none()
    }
}

/// A record or a region.
#[derive(Clone, Debug)]
pub(crate) struct Place<'a> {
    pub(crate) name: &'a str,
    /// Where the record starts in the text.
    pub(crate) origin: usize,
    pub(crate) range: Range<usize>,
}

impl Place<'_> {
    /// A range of the text in the record's own coordinates.
    #[inline]
    pub(crate) fn in_record(&self, range: &Range<usize>) -> Range<usize> {
        range.start - self.origin..range.end - self.origin
    }
}

pub(crate) struct Selection<'a> {
    request: Request<'a>,
    text: &'a Text,
    names: Names<'a>,
    skipped: AtomicUsize,
}

impl<'a> Selection<'a> {
    pub(crate) fn new(request: Request<'a>, text: &'a Text) -> Self {
        Self {
            request,
            text,
            names: Names::new(text),
            skipped: AtomicUsize::new(0),
        }
    }

    fn regions(&self) -> Outcome<Vec<Place<'_>>> {
        let Ranges {
            regions,
            skip_missing,
            ..
        } = self.request.ranges;
        let mut places = Vec::new();
        for region in regions {
            match self.names.region(region) {
                Ok(region) => {
                    let (name, range) = (region.name(), region.range());
                    places.push(Place {
                        name,
                        origin: range.start - region.start(),
                        range,
                    });
                }
                Err(error)
                    if !skip_missing
                        && error.kind() == ErrorKind::UnknownName
                        && Path::new(region).is_file() =>
                {
                    return Err(Failure::input(format!(
                        "no record is named '{}', but a file is\n\
                         A file of ranges goes after --bed; several sequence files go to isaw build.",
                        region.escape_debug()
                    )));
                }
                Err(error) if *skip_missing && error.kind() == ErrorKind::UnknownName => {
                    self.skipped.fetch_add(1, Ordering::Relaxed);
                }
                Err(error) => return Err(error.into()),
            }
        }
        Ok(places)
    }

    /// Every range but the BED rows. Call it once: it counts what it skips.
    pub(crate) fn places(&self) -> Outcome<impl Iterator<Item = Place<'_>> + Clone + Send> {
        let mut records = 0..0;
        if self.request.is_every_record() {
            self.names
                .duplicate_notice()
                .iter()
                .for_each(progress::notice);
            records = 0..self.text.records().len();
        }
        let records = records
            .filter_map(|i| self.text.record(i))
            .map(|record| Place {
                name: record.name(),
                origin: record.range().start,
                range: record.range(),
            });
        Ok(self.regions()?.into_iter().chain(records))
    }

    fn bed(&self) -> Outcome<Option<BedReader<'static>>> {
        let Some(path) = self.request.bed else {
            return Ok(None);
        };
        let reader = BedReader::new(Input::open(path)?, &self.names)?;
        Ok(Some(reader.skip_missing(self.request.ranges.skip_missing)))
    }

    fn parse(&self, block: &mut BedBlock) -> Outcome {
        let parsed = block.parse(&self.names);
        self.skipped.fetch_add(block.skipped(), Ordering::Relaxed);
        Ok(parsed?)
    }

    /// All the ranges at once, and the sum of their lengths.
    fn pool(&self) -> Outcome<(Vec<Range<usize>>, usize)> {
        if self.request.is_every_record() {
            // A break lies between neighbouring records, so the whole text is their pool.
            let lengths = self.text.records().map(|record| record.range().len());
            let whole = 0..self.text.len();
            return Ok((vec![whole], lengths.fold(0, usize::saturating_add)));
        }
        let mut ranges: Vec<_> = self
            .regions()?
            .into_iter()
            .map(|place| place.range)
            .collect();
        if let Some(mut bed) = self.bed()? {
            let mut block = BedBlock::default();
            while bed.read_block(&mut block)? {
                self.parse(&mut block)?;
                ranges.extend_from_slice(block.ranges());
            }
            bed.notices().iter().for_each(progress::notice);
        }
        if ranges.is_empty() {
            progress::notice("there are no ranges to pool, so every word is absent");
        }
        let total = ranges.iter().map(Range::len).fold(0, usize::saturating_add);
        Ok((ranges, total))
    }

    /// Tells what was matched loosely or skipped, once every range has been read.
    pub(crate) fn finish(&self) {
        self.names.alias_notice().iter().for_each(progress::notice);
        match self.skipped.load(Ordering::Relaxed) {
            0 => {}
            1 => progress::notice("skipped 1 range on an unknown record"),
            count => progress::notice(format!("skipped {count} ranges on unknown records")),
        }
    }
}
