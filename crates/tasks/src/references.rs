//! Streams [`Inputs`] into whatever gathers their words, all in one alphabet.

use std::ops::ControlFlow;
use std::sync::mpsc;
use std::{fmt, mem, thread};

use formats::{Input, SequenceReader};
use isaw::{Alphabet, AlphabetKind, Strands, Text, TextBuilder, WordSet};

use crate::circular::{Closing, Wanted};
use crate::error::{Error, ErrorKind, Result};
use crate::inputs::{Held, Inputs, Opened, check_uncounted};
use crate::notice::Notice;
use crate::progress::Stage;
use crate::settings::Settings;
use crate::threads;

/// Pieces that the reading thread may be ahead by.
const PIECES_AHEAD: usize = 2;
/// Positions that most gatherers take in a small part of a second.
pub(crate) const STEP_LEN: usize = 4 << 20;

pub(crate) trait Gatherer {
    /// `None` if it takes the alphabet of whatever comes first.
    fn alphabet(&self) -> Option<&Alphabet>;
    /// About how many positions it takes between two looks at whether to stop.
    fn step_len(&self) -> usize {
        STEP_LEN
    }
    /// The piece continues the one before.
    fn push(&mut self, piece: &Text) -> Result;
    /// Ends an input.
    fn push_break(&mut self) -> Result;
    /// It is asked only if the records are circular.
    fn wanted(&self) -> Result<Wanted>;
    /// The last piece had so many positions that only closed its circles.
    fn discount(&mut self, _positions: usize) {}
    fn push_set(&mut self, set: &WordSet) -> Result;
    /// The last text was that of an index of both strands.
    fn met_both_strands(&mut self) {}
}

pub(crate) fn gather(inputs: Inputs<'_>, settings: &Settings, into: &mut impl Gatherer) -> Result {
    match inputs.is_circular {
        true => gather_as_given(inputs, settings, &mut Closing::new(into)?),
        false => gather_as_given(inputs, settings, into),
    }
}

fn gather_as_given(inputs: Inputs<'_>, settings: &Settings, into: &mut impl Gatherer) -> Result {
    let (masked_sources, mut held) = (inputs.masked_sources, 0);
    let (mut waiting, min_count) = (Waiting::default(), inputs.min_count);
    for opened in inputs.open_each() {
        settings.check_stop()?;
        let (name, opened) = opened?;
        held += usize::from(matches!(opened, Opened::Held(_)));
        if matches!(opened, Opened::Held(Held::Set(_))) {
            check_uncounted(min_count).map_err(about(&name))?;
        }
        match opened {
            Opened::Sequence(input) => {
                let mut reader = match waiting.files.take() {
                    Some((_, reader)) => reader,
                    None => settings.reader_like(into.alphabet())?,
                };
                read(&mut reader, settings.follow(input), |piece| {
                    push(piece, settings, into).map_err(about(&name))
                })?;
                match reader.is_alphabet_open() {
                    true => waiting.files = Some((name, reader)),
                    false => finish(reader, &name, settings, into)?,
                }
            }
            Opened::Held(Held::Text(text, _))
                if into.alphabet().is_none() && is_plain(text.alphabet()) =>
            {
                waiting.texts.push((name, text));
            }
            Opened::Held(saved) => push_saved(&saved, settings, into).map_err(about(name))?,
        }
    }
    settings.tell(unmasked_notice(settings, held > masked_sources));
    waiting.push_all(settings, into)
}

/// Names the input in a gatherer's error, if the input is at fault. A limit or a lack of memory
/// comes from the tables of the question, whichever input is being read when they are made.
fn about(name: impl fmt::Display) -> impl FnOnce(Error) -> Error {
    |error| match error.kind() {
        ErrorKind::Input => error.in_file(name),
        _ => error,
    }
}

/// For a run that masks lower case, if it `has_unmasked` inputs that were saved or read without that.
pub(crate) fn unmasked_notice(settings: &Settings, has_unmasked: bool) -> Option<Notice> {
    let message = "an index or a word set keeps no case, so it is read as it was made";
    (settings.masks_lower && has_unmasked).then(|| Notice::new(message))
}

/// While nothing has settled the alphabet, plain text adds its letters to it, and so must wait
/// until every input has been read. Each has its name.
#[derive(Default)]
struct Waiting {
    /// The text files, which share one reader.
    files: Option<(String, SequenceReader)>,
    texts: Vec<(String, Text)>,
}

impl Waiting {
    fn push_all(mut self, settings: &Settings, into: &mut impl Gatherer) -> Result {
        if let Some((name, reader)) = self.files {
            let (text, notices) = reader.finish()?;
            settings.tell(notices);
            self.texts.push((name, text));
        }
        if into.alphabet().is_none() && self.texts.len() > 1 {
            let all = joint_alphabet(self.texts.iter().map(|(_, text)| text.alphabet()))?;
            // An empty piece settles it.
            into.push(&Text::new(all, b"")?)?;
        }
        self.texts.into_iter().try_for_each(|(name, text)| {
            push_saved(&Held::Text(text, Strands::One), settings, into).map_err(about(name))
        })
    }
}

/// The letters of any of these plain `alphabets`, as characters or as bytes like the first.
pub(crate) fn joint_alphabet<'a>(
    alphabets: impl Iterator<Item = &'a Alphabet>,
) -> Result<Alphabet> {
    let mut alphabets = alphabets.peekable();
    let kind = alphabets.peek().map(|first| first.kind());
    let symbols = alphabets.flat_map(Alphabet::symbols).copied();
    Ok(match kind {
        Some(AlphabetKind::Text) => Alphabet::from_chars(symbols.filter_map(char::from_u32))?,
        _ => Alphabet::from_bytes(&Vec::from_iter(symbols.map(|symbol| symbol as u8)))?,
    })
}

/// Whether it is made of whatever characters or bytes a file has.
pub(crate) fn is_plain(alphabet: &Alphabet) -> bool {
    matches!(alphabet.kind(), AlphabetKind::Text | AlphabetKind::Bytes)
}

/// With more than one thread, one of them reads the next piece while `take` has the last.
fn read(
    reader: &mut SequenceReader,
    input: Input<'_>,
    mut take: impl FnMut(&Text) -> Result,
) -> Result {
    let go_on_if = |is_fine| {
        if is_fine {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    let count = rayon::current_num_threads();
    if count == 1 {
        let mut taken = Ok(());
        let read = reader.read_in_pieces(input, |piece| {
            taken = take(&piece);
            go_on_if(taken.is_ok())
        });
        return taken.and(read.map_err(Into::into));
    }
    thread::scope(|scope| {
        let (sender, pieces) = mpsc::sync_channel(PIECES_AHEAD);
        let reading = threads::spawn(scope, count, move || {
            reader.read_in_pieces(input, |piece| go_on_if(sender.send(piece).is_ok()))
        })?;
        // After an error this drops the channel, which stops the reader at its next piece.
        let taken = pieces.into_iter().try_for_each(|piece| take(&piece));
        taken.and(threads::join(reading).map_err(Into::into))
    })
}

fn finish(
    reader: SequenceReader,
    name: &str,
    settings: &Settings,
    into: &mut impl Gatherer,
) -> Result {
    let (last_piece, notices) = reader.finish()?;
    settings.tell(notices);
    push(&last_piece, settings, into).map_err(about(name))?;
    into.push_break()
}

fn push_saved(saved: &Held, settings: &Settings, into: &mut impl Gatherer) -> Result {
    let _stage = settings.start(Stage::Scanning, None);
    let (text, strands) = match saved {
        Held::Set(set) => return into.push_set(set),
        Held::Text(text, strands) => (text, *strands),
    };
    let own = text.alphabet();
    match into
        .alphabet()
        .filter(|&wanted| wanted != own && wanted.kind() == own.kind())
    {
        Some(wanted) if own.kind() != AlphabetKind::Dna => {
            push_in_steps(text, &wanted.clone(), settings, into)?
        }
        _ => push(text, settings, into)?,
    }
    if strands == Strands::Both {
        into.met_both_strands();
    }
    into.push_break()
}

/// Pushes `text` whole, unless the work may be stopped and that would take long.
fn push(text: &Text, settings: &Settings, into: &mut impl Gatherer) -> Result {
    if settings.stop.is_some() && text.len() > into.step_len() {
        return push_in_steps(text, text.alphabet(), settings, into);
    }
    settings.check_stop()?;
    into.push(text)
}

/// Pushes copies of the parts of `text`, over `alphabet`. The letters that it lacks become breaks.
///
/// The parts keep the records' ends, so that a word set counts the same positions.
fn push_in_steps(
    text: &Text,
    alphabet: &Alphabet,
    settings: &Settings,
    into: &mut impl Gatherer,
) -> Result {
    let (empty, step_len) = (|| TextBuilder::new(alphabet.clone()), into.step_len());
    let (mut part, mut len) = (empty(), 0);
    for range in text.records().map(|record| record.range()) {
        part.start_record("")?;
        for start in range.clone().step_by(step_len) {
            if len >= step_len {
                settings.check_stop()?;
                into.push(&mem::replace(&mut part, empty()).build())?;
                len = 0;
            }
            let end = range.end.min(start + step_len);
            part.push_text(text, start..end)?;
            len += end - start;
        }
    }
    settings.check_stop()?;
    into.push(&part.build())
}
