//! The selected ranges in batches, each with the cells that start its rows.

use std::mem;
use std::ops::Range;

use formats::{BedBlock, BedReader};

use super::{Place, Selection};
use crate::args::Rows;
use crate::failure::{Failure, Outcome};
use crate::output::{self, Layout, Sink};
use crate::progress;

pub(crate) const BATCH_ROWS: usize = 4096;
/// Scanning this many letters takes about as long as looking up a batch of rows.
pub(crate) const BATCH_LETTERS: usize = 1 << 18;

/// What answering a range costs, which decides how the work is shared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cost {
    /// As little as parsing it, so each thread parses its own BED rows.
    LookUp,
    /// In proportion to its length, so a few long ranges make a batch.
    Scan,
}

#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) ranges: Vec<Range<usize>>,
    /// The first cells of each range's rows, one after another.
    heads: Vec<u8>,
    head_ends: Vec<usize>,
    block: BedBlock,
    awaits_parsing: bool,
}

impl Batch {
    /// The cells that start each row about the range with this index.
    #[inline]
    pub(crate) fn head(&self, index: usize) -> &[u8] {
        let start = index
            .checked_sub(1)
            .map_or(0, |before| self.head_ends[before]);
        &self.heads[start..self.head_ends[index]]
    }

    fn clear(&mut self) {
        self.ranges.clear();
        self.heads.clear();
        self.head_ends.clear();
    }

    /// Makes the block's rows the batch's own; after an error, those before it.
    fn parse(&mut self, selection: &Selection<'_>, layout: Layout<'_>) -> Outcome {
        self.clear();
        let parsed = selection.parse(&mut self.block);
        self.ranges.extend_from_slice(self.block.ranges());
        for row in self.block.rows() {
            layout.name(&mut self.heads, row.name());
            layout.span(&mut self.heads, row.start()..row.end());
            layout.extra(&mut self.heads, row.extra());
            self.head_ends.push(self.heads.len());
        }
        parsed
    }
}

struct Supply<'s, 't, P> {
    selection: &'s Selection<'t>,
    layout: Layout<'s>,
    cost: Cost,
    places: P,
    bed: Option<BedReader<'static>>,
    /// BED rows that are parsed, how many of them are handed out, and the error that follows them.
    parsed: Batch,
    handed_out: usize,
    failure: Option<Failure>,
}

impl<'s, P: Iterator<Item = Place<'s>>> Supply<'s, '_, P> {
    /// Parses on to the next BED row, if there is one.
    fn has_bed_row(&mut self) -> Outcome<bool> {
        while self.handed_out == self.parsed.ranges.len() {
            self.failure.take().map_or(Ok(()), Err)?;
            let Some(bed) = &mut self.bed else {
                return Ok(false);
            };
            if !bed.read_block(&mut self.parsed.block)? {
                return Ok(false);
            }
            self.failure = self.parsed.parse(self.selection, self.layout).err();
            self.handed_out = 0;
        }
        Ok(true)
    }

    fn fill(&mut self, batch: &mut Batch) -> Outcome<bool> {
        batch.clear();
        let mut letters = 0_usize;
        while batch.ranges.len() < BATCH_ROWS
            && (self.cost == Cost::LookUp || letters < BATCH_LETTERS)
        {
            let is_drained = self.handed_out == self.parsed.ranges.len() && self.failure.is_none();
            let range = if let Some(place) = self.places.next() {
                self.layout.name(&mut batch.heads, place.name);
                self.layout
                    .span(&mut batch.heads, place.in_record(&place.range));
                place.range
            } else if is_drained && !batch.ranges.is_empty() {
                // Reading on might block on a pipe, with answers that could be written.
                break;
            } else if let (true, Cost::LookUp, Some(bed)) = (is_drained, self.cost, &mut self.bed) {
                batch.awaits_parsing = bed.read_block(&mut batch.block)?;
                return Ok(batch.awaits_parsing);
            } else if self.has_bed_row()? {
                batch
                    .heads
                    .extend_from_slice(self.parsed.head(self.handed_out));
                self.handed_out += 1;
                self.parsed.ranges[self.handed_out - 1].clone()
            } else {
                return Ok(false);
            };
            letters = letters.saturating_add(range.len());
            batch.ranges.push(range);
            batch.head_ends.push(batch.heads.len());
        }
        Ok(true)
    }
}

impl Selection<'_> {
    /// Writes the rows that `answer` gives for each batch, whose last cells are `columns`.
    pub(crate) fn answer_batches(
        &self,
        rows: &Rows,
        columns: &[&str],
        cost: Cost,
        answer: impl Fn(&Batch, &mut Sink<'_, '_>) -> Outcome + Sync,
    ) -> Outcome {
        let layout = Layout::new(rows.format, self.text.alphabet());
        let mut supply = Supply {
            selection: self,
            layout,
            cost,
            places: self.places()?,
            bed: self.bed()?,
            parsed: Batch::default(),
            handed_out: 0,
            failure: None,
        };
        if rows.header {
            let first_row = supply
                .has_bed_row()?
                .then(|| supply.parsed.block.rows().next());
            let extra_columns = first_row.flatten().map_or(0, |row| row.extra().count());
            output::print(layout.header(extra_columns, columns).as_bytes())?;
        }
        let bar = progress::counter("answering", "ranges");
        output::stream(
            &bar,
            |batch| supply.fill(batch),
            |batch: &mut Batch, sink| {
                let awaits_parsing = mem::take(&mut batch.awaits_parsing);
                let parsed = if awaits_parsing {
                    batch.parse(self, layout)
                } else {
                    Ok(())
                };
                answer(batch, sink)?;
                bar.inc(batch.ranges.len() as u64);
                parsed
            },
        )?;
        supply
            .bed
            .iter()
            .flat_map(BedReader::notices)
            .for_each(progress::notice);
        self.finish();
        Ok(())
    }

    /// Calls `answer` with the head of its rows for each range, or once for all of them if `pooled`.
    pub(crate) fn answer_by_scanning(
        &self,
        rows: &Rows,
        columns: &[&str],
        pooled: bool,
        answer: impl Fn(&[u8], &[Range<usize>], &mut Sink<'_, '_>) -> Outcome + Sync,
    ) -> Outcome {
        if !pooled {
            return self.answer_batches(rows, columns, Cost::Scan, |batch, sink| {
                let mut ranges = batch.ranges.chunks(1).enumerate();
                ranges.try_for_each(|(index, range)| answer(batch.head(index), range, sink))
            });
        }
        let (ranges, total) = self.pool()?;
        let (layout, mut head) = (Layout::new(rows.format, self.text.alphabet()), Vec::new());
        layout.name(&mut head, "*");
        layout.span(&mut head, 0..total);
        if rows.header {
            output::print(layout.header(0, columns).as_bytes())?;
        }
        let bar = progress::spinner("scanning");
        output::stream(
            &bar,
            |(): &mut ()| Ok(false),
            |(), sink| answer(&head, &ranges, sink),
        )?;
        self.finish();
        Ok(())
    }
}
