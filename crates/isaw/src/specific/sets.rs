//! The matches of a target with a word set, which need no index.
//!
//! Each place asks for the longest word that could end there, and then for ever shorter ones. A
//! batch of places does so together, so that their reads of the set overlap.

use rayon::prelude::*;

use super::selection::Selection;
use crate::{Text, WordSet};

/// Places that a thread takes at a time.
const PART: usize = 1 << 16;

/// Places that ask together.
const BATCH: usize = 64;

/// Whether the set has the `len` letters that end before `end`, for one item of a part.
#[derive(Clone, Copy)]
struct Question {
    item: usize,
    end: usize,
    len: usize,
}

/// Raises the match of each place to its longest word in `set`, up to `longest` letters.
pub(super) fn raise_matches(
    selection: &Selection,
    set: &WordSet,
    longest: usize,
    matches: &mut [u8],
) {
    debug_assert!(longest <= set.length() && longest <= u8::MAX.into());
    let asker = Asker {
        target: selection.target(),
        set,
        mirrors: set.strands() != selection.strands(),
    };
    let parts = matches.par_chunks_mut(PART).enumerate();
    parts.for_each(|(part, matches)| {
        let places = part * PART..part * PART + matches.len();
        let mut questions = Vec::with_capacity(BATCH);
        for run in selection.runs_at(places.clone()) {
            let run_end = run.place + run.positions.len();
            for place in run.place.max(places.start)..run_end.min(places.end) {
                let (item, in_run) = (place - places.start, place - run.place + 1);
                let (end, len) = (run.positions.start + in_run, in_run.min(longest));
                if len > matches[item].into() {
                    questions.push(Question { item, end, len });
                }
                while questions.len() == BATCH {
                    asker.ask(&mut questions, matches);
                }
            }
        }
        while !questions.is_empty() {
            asker.ask(&mut questions, matches);
        }
    });
}

struct Asker<'a> {
    target: &'a Text,
    set: &'a WordSet,
    /// Whether the set lacks the second strand, so that reverse complements must be asked for too.
    mirrors: bool,
}

impl Asker<'_> {
    /// Records the words that are present. The rest stay, a letter shorter, if that could be news.
    fn ask(&self, questions: &mut Vec<Question>, matches: &mut [u8]) {
        let probe =
            |&Question { end, len, .. }: &Question| self.set.probe(self.target, end - len..end);
        for probe in questions.iter().map(probe) {
            probe.prefetch();
            if self.mirrors {
                probe.mirrored().prefetch();
            }
        }
        // No branch depends on an answer, which is as good as random.
        let mut kept = 0;
        for index in 0..questions.len() {
            let mut question = questions[index];
            let probe = probe(&question);
            let is_present = probe.is_present() | (self.mirrors && probe.mirrored().is_present());
            let known = &mut matches[question.item];
            *known = (question.len as u8 * u8::from(is_present)).max(*known);
            question.len -= 1;
            questions[kept] = question;
            kept += usize::from(question.len > (*known).into());
        }
        questions.truncate(kept);
    }
}
