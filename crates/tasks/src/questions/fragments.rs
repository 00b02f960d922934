//! Minimal fragments: the tightest stretches that hold every word of a length.

use isaw::Scan;

use crate::error::{Error, ErrorKind, Result};
use crate::ranges::{Grouping, Ranges};
use crate::rows::Rows;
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
        // A stretch holds every word exactly when its reverse complement does, so a range's
        // direction makes no difference.
        self.each_to_scan(ranges, move |_, place, out| {
            let scan = Scan::new(&self.text, place.in_text(), self.strands())?;
            let mut fragments = scan.minimal_fragments(length)?;
            fragments.try_for_each(|range| out.push(place.moved_to(range), ()))
        })
    }
}
