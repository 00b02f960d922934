//! Reads each record of a stream as a circle.
//!
//! After a record's last letter come its first ones again, as many as the question needs. A record
//! that is shorter than that goes round several times.

use std::mem;

use isaw::{Alphabet, Periods, Text, TextBuilder, WordSet};

use crate::error::Result;
use crate::references::{Gatherer, STEP_LEN};

/// The words that a gatherer looks for in a stream.
pub(crate) enum Wanted {
    /// Those of up to this length. Each word of just this length then starts once in a circle, so
    /// counts are right.
    UpTo(usize),
    /// Those of a target, of any length.
    Of(Box<Periods>),
}

impl Wanted {
    /// The most positions that must follow any record.
    fn most_added(&self) -> usize {
        match self {
            Self::UpTo(length) => length.saturating_sub(1),
            Self::Of(target) => target.longest_run().saturating_sub(1),
        }
    }

    /// The positions that must follow a record of `len`, which starts with `head`.
    fn added_to(&mut self, head: &Text, len: usize) -> usize {
        let most = self.most_added();
        match self {
            _ if len == 0 => 0,
            // A word that goes round more than twice is a stretch of the target that repeats the record.
            Self::Of(target) if 2 * len < most => most.min(target.longest_stretch(head, 0..len)),
            _ => most,
        }
    }
}

/// Passes a stream on to a gatherer, with each record closed.
pub(crate) struct Closing<'g, G> {
    into: &'g mut G,
    wanted: Wanted,
    /// The first positions of the open record, and the number of all so far.
    open: Option<(TextBuilder, usize)>,
}

impl<'g, G: Gatherer> Closing<'g, G> {
    pub(crate) fn new(into: &'g mut G) -> Result<Self> {
        let (wanted, open) = (into.wanted()?, None);
        Ok(Self { into, wanted, open })
    }

    /// Appends what closes the open record to `piece`, and gives the number of those positions.
    fn close(&mut self, piece: &mut TextBuilder) -> Result<usize> {
        let Some((head, len)) = self.open.take() else {
            return Ok(0);
        };
        // The head is the whole record, or else all that is added.
        let head = head.build();
        let added = self.wanted.added_to(&head, len);
        piece.push_cycle(&head, 0..head.len(), added)?;
        Ok(added)
    }

    fn pass_on(&mut self, piece: TextBuilder, added: usize) -> Result {
        self.into.push(&piece.build())?;
        self.into.discount(added);
        Ok(())
    }
}

impl<G: Gatherer> Gatherer for Closing<'_, G> {
    fn alphabet(&self) -> Option<&Alphabet> {
        self.into.alphabet()
    }

    fn step_len(&self) -> usize {
        self.into.step_len()
    }

    fn wanted(&self) -> Result<Wanted> {
        self.into.wanted()
    }

    fn push(&mut self, piece: &Text) -> Result {
        let empty = || TextBuilder::new(piece.alphabet().clone());
        let (mut closed, mut added) = (empty(), 0);
        for (number, range) in piece.records().map(|record| record.range()).enumerate() {
            // The first record of a piece continues the last of the piece before.
            if number > 0 {
                added += self.close(&mut closed)?;
            }
            if added > STEP_LEN {
                self.pass_on(mem::replace(&mut closed, empty()), mem::take(&mut added))?;
                closed.start_record("")?;
            }
            closed.start_record("")?;
            closed.push_text(piece, range.clone())?;
            let (head, len) = self.open.get_or_insert_with(|| (empty(), 0));
            let kept = range
                .len()
                .min(self.wanted.most_added().saturating_sub(*len));
            head.push_text(piece, range.start..range.start + kept)?;
            *len += range.len();
        }
        self.pass_on(closed, added)
    }

    fn push_break(&mut self) -> Result {
        if let Some(alphabet) = self.into.alphabet() {
            let mut last = TextBuilder::new(alphabet.clone());
            let added = self.close(&mut last)?;
            self.pass_on(last, added)?;
        }
        self.into.push_break()
    }

    fn push_set(&mut self, set: &WordSet) -> Result {
        self.into.push_set(set)
    }

    fn met_both_strands(&mut self) {
        self.into.met_both_strands();
    }
}
