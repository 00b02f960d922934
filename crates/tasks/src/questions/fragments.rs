//! Minimal fragments: the tightest stretches that hold every word of a length.

use isaw::Scan;

use super::scanning::Footprint;
use crate::error::{Error, ErrorKind, Result};
use crate::ranges::{Grouping, Ranges};
use crate::rows::Rows;
use crate::source::Source;

impl Source {
    /// A row for each stretch of a range that holds every word of `length` letters, and would not
    /// without its first or its last position. The row's start and end are the stretch's own.
    ///
    /// # Errors
    /// If a named range or the head of the BED file is bad, the ranges are pooled, or the source is a word set.
    pub fn minimal_fragments<'s>(
        &'s self,
        ranges: Ranges<'s>,
        length: usize,
    ) -> Result<Rows<'s, ()>> {
        if ranges.grouping == Grouping::Pool {
            let cause = "a fragment lies in one range, so the ranges cannot be pooled";
            return Err(Error::new(ErrorKind::Call, cause));
        }
        let text = self.text()?;
        self.scan_each(ranges, Footprint::default(), move |_, place, out| {
            let scan = Scan::new(text, place.in_text(), self.strands())?;
            let mut fragments = scan.minimal_fragments(length)?;
            fragments.try_for_each(|range| out.push(place.moved_to(range), ()))
        })
    }
}
