//! Minimal fragments: the tightest stretches that hold every word of a length.

use isaw::Scan;

use crate::error::{Error, ErrorKind, Result};
use crate::ranges::{Grouping, Ranges};
use crate::rows::Rows;
use crate::selection::{Cost, Selection, Supply};
use crate::source::Source;

impl Source {
    /// A row for each stretch of a range that holds every word of `length` letters, and would not
    /// without its first or its last position. The row's start and end are the stretch's own.
    ///
    /// # Errors
    /// If a named range or the head of the BED file is bad, the ranges are pooled, or the source
    /// is a word set.
    pub fn minimal_fragments<'s>(
        &'s self,
        ranges: Ranges<'s>,
        length: usize,
    ) -> Result<Rows<'s, ()>> {
        if ranges.grouping == Grouping::Pool {
            let cause = "a fragment lies in one range, so the ranges cannot be pooled";
            return Err(Error::new(ErrorKind::Call, cause));
        }
        ranges.check_not_local("minimal fragments")?;
        let text = self.text()?;
        let selection = Selection::new(text, &self.settings, &ranges)?;
        let supply = Supply::new(&selection, ranges, Cost::Scan)?;
        // A stretch holds every word exactly when its reverse complement does, so a range's
        // direction makes no difference.
        Ok(Rows::new(
            selection,
            supply,
            move |batch, selection, out| {
                batch.try_for_each(selection, |place| {
                    let scan = Scan::new(text, place.in_text(), self.strands())?;
                    let mut fragments = scan.minimal_fragments(length)?;
                    fragments.try_for_each(|range| out.push(place.moved_to(range), ()))
                })
            },
        ))
    }
}
