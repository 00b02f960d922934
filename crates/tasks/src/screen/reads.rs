//! Takes the reads one by one from their pieces, with the words that each holds.

use formats::Transcript;
use isaw::{TextBuilder, WordSearch, WordTable};

use super::counts::ReadCount;
use super::feed::{Feed, Piece};
use crate::error::{Error, ErrorKind, Result, about};
use crate::references::is_plain;
use crate::settings::Settings;

/// Positions of a long record between two looks at whether to stop.
const STEP: usize = 1 << 22;

pub(super) struct Reads<'t> {
    /// One, or two for pairs.
    mates: Vec<Mate<'t>>,
    count: u64,
}

/// The records of one feed.
struct Mate<'t> {
    feed: Feed,
    table: &'t WordTable,
    search: WordSearch<'t>,
    settings: &'t Settings,
    /// `None` before the first piece.
    piece: Option<Piece>,
    /// The next record of the piece.
    record: usize,
    /// That of the last record that was taken, if names are wanted.
    name: Option<String>,
    /// The bytes of the current input, if its reads are to be saved.
    transcript: Option<Transcript>,
}

impl<'t> Reads<'t> {
    pub(super) fn new(
        feeds: Vec<Feed>,
        table: &'t WordTable,
        settings: &'t Settings,
        has_names: bool,
    ) -> Self {
        let mate = |feed| Mate {
            feed,
            table,
            search: WordSearch::new(table),
            settings,
            piece: None,
            record: 0,
            name: has_names.then(String::new),
            transcript: None,
        };
        let mates = feeds.into_iter().map(mate).collect();
        Self { mates, count: 0 }
    }

    /// The next read or pair, after calling `hit` with the word of each occurrence in it.
    #[inline]
    pub(super) fn next(&mut self, mut hit: impl FnMut(usize)) -> Result<Option<ReadCount<'_>>> {
        let (mut length, mut occurrences, mut ended) = (0, 0, None);
        let mut has_read = false;
        for (side, mate) in self.mates.iter_mut().enumerate() {
            let len = mate.next(|word| {
                occurrences += 1;
                hit(word);
            })?;
            match len {
                Some(len) => (length, has_read) = (length + len, true),
                None => ended = Some(side),
            }
        }
        if let (true, Some(side)) = (has_read, ended) {
            return Err(self.unpaired(side));
        }
        self.count += 1;
        Ok(has_read.then(|| ReadCount {
            name: self.mates[0].name.as_deref().unwrap_or_default(),
            length,
            occurrences,
        }))
    }

    /// For each record of the last read: the number of its input, and that input's bytes.
    pub(super) fn transcripts(&mut self) -> impl Iterator<Item = (usize, &mut Transcript)> {
        // Each side of a pair has one input.
        (self.mates.iter_mut().enumerate()).filter_map(|(side, mate)| {
            Some((
                side + mate.piece.as_ref()?.file.0,
                mate.transcript.as_mut()?,
            ))
        })
    }

    #[cold]
    fn unpaired(&self, ended: usize) -> Error {
        let longer = self.mates[1 - ended].piece.as_ref();
        let cause = format!(
            "it has more reads than the file of its mates, which ends after {}",
            self.count
        );
        Error::new(ErrorKind::Input, cause)
            .in_file(longer.map_or("", |piece| &piece.file.1))
            .mend("Check that the two files are a pair, and that both are whole.")
    }
}

impl Mate<'_> {
    /// Goes through the next record, and gives its length.
    #[inline]
    fn next(&mut self, mut hit: impl FnMut(usize)) -> Result<Option<u64>> {
        let mut length = None;
        loop {
            let Some((piece, record)) = (self.piece.as_ref())
                .and_then(|piece| Some((piece, piece.text.record(self.record)?)))
            else {
                if self.next_piece()? {
                    continue;
                }
                return Ok(length);
            };
            self.record += 1;
            if let (None, Some(name)) = (length, &mut self.name) {
                record.name().clone_into(name);
            }
            let range = record.range();
            *length.get_or_insert(0) += range.len() as u64;
            for end in range.clone().step_by(STEP).skip(1) {
                self.search.for_each_before(end, &mut hit);
                self.settings.check_stop()?;
            }
            self.search.for_each_before(range.end, &mut hit);
            // The last record of a piece goes on in the next, unless its input ends there.
            if piece.is_last || self.record < piece.text.records().len() {
                return Ok(length);
            }
        }
    }

    /// Says whether there is one.
    fn next_piece(&mut self) -> Result<bool> {
        self.settings.check_stop()?;
        let Some(mut piece) = self.feed.next()? else {
            return Ok(false);
        };
        if self.piece.as_ref().is_none_or(|last| last.is_last) {
            self.search.push_break();
            self.transcript = piece.transcript.take();
        }
        let (own, wanted) = (piece.text.alphabet(), self.table.alphabet());
        let pushed = if is_plain(own) && own.kind() == wanted.kind() && own != wanted {
            // Each file of plain text has its own letters. The copy keeps every position.
            let mut copy = TextBuilder::new(wanted.clone());
            copy.push_text(&piece.text, 0..piece.text.len())?;
            self.search.push(&copy.build())
        } else {
            self.search.push(&piece.text)
        };
        pushed.map_err(about(&piece.file.1))?;
        (self.piece, self.record) = (Some(piece), 0);
        Ok(true)
    }
}
