//! The end of a stream, kept so that words can be found that span the cut before the next piece.

use std::ops::Range;

use crate::{Error, Text, TextBuilder};

/// The default is that of a stream which has just had a break.
#[derive(Debug, Default)]
pub(crate) struct Tail(Option<Text>);

impl Tail {
    /// Moves on to the end of `piece`. If a piece came before, this gives the *seam*, which is up to
    /// `reach` positions from each side of the cut, and the place of the cut in it.
    pub(crate) fn join(
        &mut self,
        piece: &Text,
        reach: usize,
    ) -> Result<Option<(Text, usize)>, Error> {
        let copy = |parts: &[(&Text, Range<usize>)]| {
            let mut copy = TextBuilder::new(piece.alphabet().clone());
            (parts.iter()).try_for_each(|(text, range)| copy.push_text(text, range.clone()))?;
            Ok::<_, Error>(copy.build())
        };
        let head = (piece, 0..reach.min(piece.len()));
        let seam = match self.0.take() {
            Some(tail) => Some((copy(&[(&tail, 0..tail.len()), head])?, tail.len())),
            None => None,
        };
        // A short piece is all in the seam, and the new tail reaches back beyond it.
        let last = match &seam {
            Some((seam, _)) if piece.len() < reach => seam,
            _ => piece,
        };
        self.0 = Some(copy(&[(
            last,
            last.len().saturating_sub(reach)..last.len(),
        )])?);
        Ok(seam)
    }
}
