//! A copy of some ranges of a text, each read forwards or as its reverse complement.
//!
//! Ranges of one direction that overlap share a *span* of the copy, so the copy is never longer than
//! the text and its reverse complement, however many ranges there are. A break follows each span.
//!
//! ```text
//! text     A A C G T T G C A        copy     A A C G · T G C A A ·
//! forward  0..3  1..4                        └ 0..4 ┘  └ 4..9 ──┘
//! reverse  4..9                              forward   reverse
//! ```

use std::ops::Range;

use isaw::{Alphabet, Text, TextBuilder};

use crate::error::Result;
use crate::selection::Directed;
use crate::word::complement;

/// Letters that are complemented at a time.
const PIECE_LEN: usize = 1 << 14;

pub(crate) struct Excerpt {
    pub(crate) text: Text,
    /// In the order of the copy, which is by direction and then by place in the original.
    spans: Vec<Span>,
}

struct Span {
    is_reverse: bool,
    original: Range<usize>,
    /// Where it starts in the copy.
    start: usize,
}

impl Excerpt {
    /// The copy is over `alphabet`. If any range is reverse, the `original` must be DNA.
    pub(crate) fn new(original: &Text, alphabet: Alphabet, ranges: Directed<'_>) -> Result<Self> {
        let (mut copy, mut spans, mut start) = (TextBuilder::new(alphabet), Vec::new(), 0);
        for (is_reverse, ranges) in [(false, ranges.forward), (true, ranges.reverse)] {
            let mut union = ranges.to_vec();
            isaw::merge_ranges(&mut union);
            for span in union {
                match is_reverse {
                    false => copy.push_text(original, span.clone())?,
                    true => push_reverse_complement(&mut copy, original, span.clone())?,
                }
                copy.push_breaks(1)?;
                let next = start + span.len() + 1;
                spans.push(Span {
                    is_reverse,
                    original: span,
                    start,
                });
                start = next;
            }
        }
        let text = copy.build();
        Ok(Self { text, spans })
    }

    /// Where a range of the original lies in the copy, if it was copied in that direction.
    pub(crate) fn find(&self, range: &Range<usize>, is_reverse: bool) -> Option<Range<usize>> {
        let is_before =
            |span: &Span| (span.is_reverse, span.original.start) <= (is_reverse, range.start);
        let span = self.spans[..self.spans.partition_point(is_before)].last()?;
        if span.is_reverse != is_reverse || range.end > span.original.end {
            return None;
        }
        let offset = match is_reverse {
            false => range.start - span.original.start,
            true => span.original.end - range.end,
        };
        Some(span.start + offset..span.start + offset + range.len())
    }

    /// Undoes [`find`](Self::find), for a range that lies in one span.
    pub(crate) fn original(&self, range: Range<usize>) -> (Range<usize>, bool) {
        // The first span starts at 0, so there is one at or before any range.
        let span = &self.spans[self.spans.partition_point(|span| span.start <= range.start) - 1];
        debug_assert!(range.end <= span.start + span.original.len());
        let start = match span.is_reverse {
            false => span.original.start + (range.start - span.start),
            true => span.original.end - (range.end - span.start),
        };
        (start..start + range.len(), span.is_reverse)
    }
}

fn push_reverse_complement(copy: &mut TextBuilder, text: &Text, range: Range<usize>) -> Result {
    // A builder reads a zero byte as a break, since it is no nucleotide.
    let mut partners = [0; 256];
    for &symbol in text.alphabet().symbols() {
        partners[usize::from(symbol as u8)] = complement(text.alphabet(), symbol) as u8;
    }
    let mut bytes = Vec::new();
    for start in range.clone().step_by(PIECE_LEN).rev() {
        let piece = start..range.end.min(start + PIECE_LEN);
        bytes.clear();
        bytes.resize(piece.len(), 0);
        for run in text.runs(piece.clone()) {
            let places = &mut bytes[piece.end - run.end..piece.end - run.start];
            for (byte, symbol) in places.iter_mut().rev().zip(text.symbols(run)) {
                *byte = partners[usize::from(symbol as u8)];
            }
        }
        copy.push_bytes(&bytes)?;
    }
    Ok(())
}
