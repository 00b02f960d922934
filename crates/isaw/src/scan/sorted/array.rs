//! A whole suffix array of scans that have one strand.

use std::iter;
use std::ops::Range;

use storage::fallible;
use suffix::{AbsentWord, SuffixArray};

use super::nodes::{Nodes, Reader};
use crate::suffixes::{self, Direction};
use crate::{Error, Options, Scan};

/// The suffixes that are walked between two looks at whether to stop.
const STRETCH: usize = 1 << 16;

/// Its text is each run of the scans, and a break after each. Its symbols are letters' numbers.
#[derive(Clone, Debug)]
pub(crate) struct Array {
    pub(crate) suffixes: SuffixArray,
    /// For each ring in order, its positions with their break, and its turn.
    rings: Vec<[Range<usize>; 2]>,
}

impl Array {
    pub(crate) fn new(scans: &[Scan<'_>]) -> Result<Self, Error> {
        let (alphabet, (len, runs)) = (scans[0].text.alphabet(), Scan::extent(scans));
        let len = len.saturating_add(runs);
        suffixes::check(scans[0].text, len, "letters to sort the suffixes of", 0)?;
        let (mut rings, mut start) = (Vec::new(), 0);
        for scan in scans {
            for run in scan.runs() {
                let end = start + run.len() + 1;
                if let Some(turn) = scan.turn_of(&run) {
                    fallible::push(&mut rings, [start..end, start + 1..start + 1 + turn.len()])?;
                }
                start = end;
            }
        }
        // Only the runs are copied, so a long stretch of breaks takes one position.
        let parts = (scans.iter()).flat_map(|scan| scan.runs().map(|run| (scan.text, run)));
        let suffixes = suffixes::sort_parts(alphabet, parts, &[Direction::Forwards], len)?;
        Ok(Self { suffixes, rings })
    }

    pub(crate) fn bytes(&self) -> u64 {
        (self.suffixes.size_in_bytes() + self.suffixes.len()) as u64
    }

    pub(crate) fn has_rings(&self) -> bool {
        !self.rings.is_empty()
    }

    /// The positions and the turn of the ring that has `position`.
    #[inline]
    fn ring_at(&self, position: usize) -> Option<&[Range<usize>; 2]> {
        let number = self.rings.partition_point(|[ring, _]| ring.end <= position);
        (self.rings.get(number)).filter(|[ring, _]| ring.start <= position)
    }

    /// Whether a ring has the word aWb, which is absent only since the ring's copy ends.
    ///
    /// Such a word is longer than any that the ring shares with another context. So a precedes Wb
    /// wherever that occurs, but for the start of a copy, which is then the only place left for it.
    pub(crate) fn is_cut_off(&self, word: AbsentWord<'_>) -> bool {
        let start = word.rest().start;
        self.ring_at(start).is_some_and(|[ring, turn]| {
            start == ring.start
                && self.suffixes.symbol(start + turn.len() - 1) == Some(word.first())
        })
    }

    /// Gives each suffix to `nodes`, but of a ring only those of its turn. A break counts as the
    /// empty suffix of its run, which brings the run's last letter to the root.
    pub(super) fn walk<R: Reader>(
        &self,
        mut nodes: Nodes<R>,
        watcher: &Options,
    ) -> Result<Nodes<R>, Error> {
        let (suffixes, none) = (&self.suffixes, self.suffixes.alphabet().len() as u32);
        // A suffix waits, with what it shares with the one before, until the next is known.
        let mut add = |(position, with_last): (usize, usize), with_next: Option<usize>| {
            let before = position.checked_sub(1).and_then(|at| suffixes.symbol(at));
            let shared = with_last.max(with_next.unwrap_or(0));
            let known = shared + usize::from(suffixes.symbol(position + shared).is_some());
            let suffix = iter::once((position, before.unwrap_or(none)));
            nodes.add_leaf(suffix, known, with_next)
        };
        let (mut waiting, mut shared) = (None, usize::MAX);
        for (rank, (&position, &lcp)) in iter::zip(suffixes.positions(), suffixes.lcp()).enumerate()
        {
            if rank % STRETCH == 0 {
                watcher.check_stop()?;
                watcher.report(rank as u64, suffixes.len() as u64);
            }
            let position = position as usize;
            shared = shared.min(lcp as usize);
            if (self.ring_at(position)).is_none_or(|[_, turn]| turn.contains(&position)) {
                if let Some(last) = waiting.replace((position, shared)) {
                    add(last, Some(shared))?;
                }
                shared = usize::MAX;
            }
        }
        waiting.map_or(Ok(()), |last| add(last, None))?;
        Ok(nodes)
    }
}
