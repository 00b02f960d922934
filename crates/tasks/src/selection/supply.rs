//! Hands out the selected ranges, a batch at a time. One thread does so at a time, so it leaves
//! what it can to [`Batch::prepare`].

use std::collections::VecDeque;
use std::ops::Range;
use std::slice;
use std::sync::Arc;

use formats::{BedBlock, BedReader, Genotype, Input};
use isaw::Text;

use super::batch::{Batch, Kind, Part};
use super::place::{Directed, DirectedList, Place};
use super::resolved::Selection;
use super::substitutions::Substitutions;
use crate::error::{Error, Result};
use crate::notice::Notice;
use crate::ranges::{Bed, Grouping, Ranges};
use crate::settings::Settings;
use crate::variants::Variants;

const BATCH_RANGES: usize = 4096;
/// Scanning this many letters takes about as long as looking up a full batch.
const BATCH_LETTERS: usize = 1 << 18;

/// What answering a range costs, which decides how the work is shared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cost {
    /// As little as parsing it, so each thread parses its own BED rows.
    LookUp,
    /// In proportion to its length, so a few long ranges make a batch.
    Scan,
}

pub(crate) struct Supply<'s> {
    cost: Cost,
    /// The next of the selection's own places.
    next_place: Cursor,
    bed: Option<BedReader<'s>>,
    /// What makes rows in place of a file.
    substitutions: Option<Substitutions>,
    /// The lines of `bed` that were last parsed here, the next of their rows, and the error that
    /// follows those rows.
    block: Arc<BedBlock>,
    next_row: Cursor,
    failure: Option<Error>,
    /// The rows in the blocks before that one.
    rows_before: usize,
    /// The blocks after it, if they have been read ahead.
    ahead: Option<VecDeque<Arc<BedBlock>>>,
    /// The one batch of a pool.
    pool: Option<Batch>,
}

/// The first window that is not yet handed out.
#[derive(Default)]
struct Cursor {
    place: usize,
    window: usize,
}

impl<'s> Supply<'s> {
    /// Reads the head of the BED file, or all of it for a pool.
    pub(crate) fn new(selection: &Selection<'_>, ranges: Ranges<'s>, cost: Cost) -> Result<Self> {
        if selection.is_every_record() && selection.grouping != Grouping::Pool {
            selection.settings.tell(selection.names.duplicate_notice());
        }
        let input = match ranges.bed {
            Some(Bed::Path(path)) => Some(Input::open(path)?),
            Some(Bed::Input(input)) => Some(input),
            None => None,
        };
        let bed = input.map(|input| match ranges.is_vcf {
            true => BedReader::vcf(input),
            false => Ok(BedReader::new(input, &selection.names)?.stranded(ranges.is_stranded)),
        });
        let mut supply = Self {
            cost,
            next_place: Cursor::default(),
            bed: (bed.transpose()?).map(|bed| bed.skip_missing(ranges.skips_missing)),
            substitutions: None,
            block: Arc::default(),
            next_row: Cursor::default(),
            failure: None,
            rows_before: 0,
            ahead: None,
            pool: None,
        };
        if selection.grouping == Grouping::Pool {
            supply.pool = Some(supply.gather(selection)?);
        }
        Ok(supply)
    }

    /// The rows of a question about `variants`, each of which is an allele.
    pub(crate) fn of_alleles(
        text: &'s Text,
        settings: &'s Settings,
        variants: Variants<'s>,
    ) -> Result<(Selection<'s>, Self)> {
        variants.check()?;
        let selection = Selection::new(text, settings, &variants.ranges)?;
        let mut supply = Self::new(&selection, variants.ranges, Cost::LookUp)?;
        if selection.is_vcf {
            let vcf = supply.bed.take().map(|vcf| vcf.pass(variants.are_passing));
            let choose = |vcf| {
                variants
                    .sample
                    .iter()
                    .try_fold(vcf, |vcf: BedReader<'s>, name| vcf.sample(name))
            };
            supply.bed = vcf.map(choose).transpose()?;
            return Ok((selection, supply));
        }
        supply.read_ahead(&selection)?;
        let substitutions = Substitutions::new(text, supply.places(&selection))?;
        supply.finish(&selection);
        let mut none = Ranges::none();
        none.is_vcf = true;
        let selection = Selection::new(text, settings, &none)?;
        let mut supply = Self::new(&selection, none, Cost::LookUp)?;
        supply.substitutions = Some(substitutions);
        Ok((selection, supply))
    }

    /// The one row of a word set, which has read this many `positions`.
    pub(crate) fn of_set(selection: &Selection<'_>, positions: usize) -> Result<Self> {
        Ok(Self {
            pool: Some(Batch::pool(Directed::default(), positions)?),
            ..Self::new(selection, Ranges::default(), Cost::Scan)?
        })
    }

    /// Reads and keeps the whole file, for a question that needs all ranges before it answers one.
    pub(crate) fn read_ahead(&mut self, selection: &Selection<'_>) -> Result {
        let mut blocks = VecDeque::new();
        while let Some(mut block) = self.read_block(selection)? {
            block.shrink_to_rows();
            blocks.push_back(Arc::new(block));
        }
        self.ahead = Some(blocks);
        Ok(())
    }

    /// Every range, between reading ahead and handing out the first.
    pub(crate) fn places<'a>(
        &'a self,
        selection: &'a Selection<'_>,
    ) -> impl Iterator<Item = Place<'a>> {
        let rows = self.ahead.iter().flatten().flat_map(|block| block.rows());
        selection
            .places()
            .chain(rows.map(|row| Place::of_region(&row)))
    }

    /// Those of the alleles among the [`places`](Self::places), if they are one sample's.
    pub(crate) fn genotypes(&self) -> impl Iterator<Item = Genotype> {
        let blocks = self.ahead.iter().flatten();
        blocks.flat_map(|block| block.genotypes()).copied()
    }

    /// How many ranges there are, if that is known without reading a file.
    pub(crate) fn total(&self, selection: &Selection<'_>) -> Option<u64> {
        let count = |range| selection.grouping.window_count(&range) as u64;
        let unread = &self.block.ranges()[self.next_row.place..];
        let ranges = self.places(selection).map(|place| place.range);
        let counts = ranges.chain(unread.iter().cloned()).map(count);
        let has_no_rows = self.bed.is_none() && self.substitutions.is_none();
        (has_no_rows || self.ahead.is_some()).then(|| counts.fold(0, u64::saturating_add))
    }

    /// The number of further cells in the next BED row; 0 if there is none.
    pub(crate) fn extra_columns(&mut self, selection: &Selection<'_>) -> Result<usize> {
        self.find_row(selection)?;
        let row = self.block.row(self.next_row.place);
        Ok(row.map_or(0, |row| row.extra().count()))
    }

    /// Puts the next ranges into `batch`, and says whether more may follow. After an error the
    /// batch is empty.
    pub(crate) fn fill(&mut self, selection: &Selection<'_>, batch: &mut Batch) -> Result<bool> {
        if let Some(pool) = self.pool.take() {
            *batch = pool;
            return Ok(false);
        }
        batch.kind = Kind::Places;
        batch.parts.clear();
        let grouping = selection.grouping;
        let place = |number| Some(selection.place(number)?.range);
        if place(self.next_place.place).is_some() {
            (self.next_place).take(place, grouping, self.cost, &mut batch.parts);
            return Ok(true);
        }
        let is_drained = !self.has_row() && self.failure.is_none() && self.ahead.is_none();
        if let Some(bed) = &mut self.bed
            && is_drained
            && (self.cost, grouping) == (Cost::LookUp, Grouping::EachRange)
        {
            let has_lines = bed.read_block(&mut batch.lines)?;
            batch.kind = Kind::Lines;
            return Ok(has_lines);
        }
        // A batch ends with its block: reading on might wait on a pipe, with answers held back.
        if !self.find_row(selection)? {
            return Ok(false);
        }
        batch.rows_before = self.rows_before + self.next_row.place;
        let row = |number| self.block.ranges().get(number).cloned();
        (self.next_row).take(row, grouping, self.cost, &mut batch.parts);
        batch.kind = Kind::Rows(Arc::clone(&self.block));
        Ok(true)
    }

    /// Gives the notices about the ranges, once all have been answered.
    pub(crate) fn finish(&self, selection: &Selection<'_>) {
        let notices = self.bed.iter().flat_map(BedReader::notices);
        selection.settings.tell(notices);
        selection.finish();
    }

    fn has_row(&self) -> bool {
        self.next_row.place < self.block.ranges().len()
    }

    /// Parses on to the next BED row, if there is one.
    pub(crate) fn find_row(&mut self, selection: &Selection<'_>) -> Result<bool> {
        while !self.has_row() {
            let block = match &mut self.ahead {
                Some(blocks) => blocks.pop_front(),
                None => self.read_block(selection)?.map(Arc::new),
            };
            let Some(block) = block else {
                return Ok(false);
            };
            self.rows_before += self.block.ranges().len();
            (self.block, self.next_row) = (block, Cursor::default());
        }
        Ok(true)
    }

    /// The next lines, parsed. If one is bad, the rows before it come now and the error next time.
    fn read_block(&mut self, selection: &Selection<'_>) -> Result<Option<BedBlock>> {
        self.failure.take().map_or(Ok(()), Err)?;
        if let Some(substitutions) = &mut self.substitutions {
            return Ok(substitutions.next_block(selection.text));
        }
        let mut block = BedBlock::default();
        if !(self.bed.as_mut()).map_or(Ok(false), |bed| bed.read_block(&mut block))? {
            return Ok(None);
        }
        self.failure = selection.parse(&mut block).err();
        Ok(Some(block))
    }

    /// All the ranges as one batch.
    fn gather(&mut self, selection: &Selection<'_>) -> Result<Batch> {
        if selection.is_every_record() {
            // A break lies between neighbouring records, so the whole text is their pool.
            let whole = 0..selection.text.len();
            let (forward, reverse) = (slice::from_ref(&whole), &[][..]);
            let lengths = selection.places().map(|place| place.range.len());
            let positions = lengths.fold(0, usize::saturating_add);
            return Batch::pool(Directed { forward, reverse }, positions);
        }
        let mut list = DirectedList::default();
        selection.places().try_for_each(|place| list.push(place))?;
        while self.find_row(selection)? {
            (self.block.rows()).try_for_each(|row| list.push(Place::of_region(&row)))?;
            self.next_row.place = self.block.ranges().len();
        }
        let ranges = list.ranges();
        if ranges.iter().next().is_none() {
            let notice = Notice::new("there are no ranges to pool, so every word is absent");
            selection.settings.tell([notice]);
        }
        let positions = ranges.iter().map(Range::len).fold(0, usize::saturating_add);
        Batch::pool(ranges, positions)
    }
}

impl Cursor {
    /// Moves over a batch's worth of the ranges that `range_of` numbers, and adds them to `parts`.
    fn take(
        &mut self,
        range_of: impl Fn(usize) -> Option<Range<usize>>,
        grouping: Grouping,
        cost: Cost,
        parts: &mut Vec<Part>,
    ) {
        // The room is counted in ranges. A long scan takes that of several.
        let mut room = BATCH_RANGES;
        while room > 0
            && let Some(range) = range_of(self.place)
        {
            let weight = match cost {
                Cost::LookUp => 1,
                Cost::Scan => 1 + grouping.window(&range, 0).len() / (BATCH_LETTERS / BATCH_RANGES),
            };
            let count = grouping.window_count(&range);
            let end = count.min(self.window + room.div_ceil(weight));
            // A range with no window takes room too, so that `parts` stays short.
            room = room.saturating_sub(((end - self.window) * weight).max(1));
            parts.push(Part {
                place: self.place,
                windows: self.window..end,
            });
            self.window = end;
            if end == count {
                (self.place, self.window) = (self.place + 1, 0);
            }
        }
    }
}
