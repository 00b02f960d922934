//! Reads files on a thread of its own, and hands them over in pieces.
//!
//! The readers push their pieces, and mates must be pulled in step. A channel turns one into the other.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::Scope;

use formats::{Input, Transcript};
use isaw::{Alphabet, Text};

use crate::agreement::check_index_alphabet;
use crate::error::{Error, ErrorKind, Result, about};
use crate::inputs::{Held, Inputs, Opened};
use crate::notice::Notice;
use crate::references::{is_plain, unmasked_notice};
use crate::settings::Settings;
use crate::threads;

/// Pieces, of about a megabyte, that the reader may be ahead by. So it goes on while the words are read.
const PIECES_AHEAD: usize = 24;

/// Some records of one input. Unless it is the first piece, its first record continues the last
/// one of the piece before.
pub(super) struct Piece {
    pub(super) text: Text,
    /// The input's place among those of the feed, and its name.
    pub(super) file: (usize, String),
    /// With the first piece, if the reads are to be saved.
    pub(super) transcript: Option<Transcript>,
    pub(super) is_last: bool,
}

/// `None` carries nothing, and makes the reader wait until the next piece is wanted.
type Message = Result<Option<Piece>>;

pub(super) struct Feed {
    messages: Receiver<Message>,
    /// A piece that has been looked at, and not yet taken.
    first: Option<Piece>,
}

impl Feed {
    pub(super) fn start<'scope>(
        scope: &'scope Scope<'scope, '_>,
        inputs: Inputs<'scope>,
        settings: &'scope Settings,
        keeps_bytes: bool,
        is_paired: bool,
    ) -> Result<Self> {
        let count = rayon::current_num_threads();
        // One program may fill the pipes of both mates, and then neither reader may wait its turn.
        let takes_turns = count == 1 && !is_paired;
        let (sender, messages) = mpsc::sync_channel(match (takes_turns, keeps_bytes) {
            (true, _) => 0,
            // The bytes of a piece are several times its size.
            (_, true) => PIECES_AHEAD / 8,
            _ => PIECES_AHEAD,
        });
        let mut reader = Reader {
            sender,
            settings,
            keeps_bytes,
            takes_turns,
            alphabet: None,
        };
        threads::spawn(scope, count, move || {
            if let Err(error) = reader.read_all(inputs) {
                // If the other end has gone, nobody needs to know.
                let _ = reader.sender.send(Err(error));
            }
        })?;
        let first = None;
        Ok(Self { messages, first })
    }

    /// That of the first input that is not empty.
    pub(super) fn alphabet(&mut self) -> Result<Option<Alphabet>> {
        self.first = self.next()?;
        Ok((self.first.as_ref()).map(|piece| piece.text.alphabet().clone()))
    }

    pub(super) fn next(&mut self) -> Result<Option<Piece>> {
        match self.first.take() {
            None => self.messages.iter().find_map(Result::transpose).transpose(),
            first => Ok(first),
        }
    }
}

struct Reader<'s> {
    sender: SyncSender<Message>,
    settings: &'s Settings,
    keeps_bytes: bool,
    /// Whether only one thread may work, so that this one must not read ahead.
    takes_turns: bool,
    /// DNA or protein, once an input has shown which. The later ones are held to it.
    alphabet: Option<Alphabet>,
}

impl Reader<'_> {
    fn read_all(&mut self, inputs: Inputs<'_>) -> Result {
        let (masked_sources, mut held) = (inputs.masked_sources, 0);
        for (number, opened) in inputs.open_each().enumerate() {
            let (name, opened) = opened?;
            let refuse = |cause| Err(Error::new(ErrorKind::Input, cause).in_file(&name));
            match opened {
                Opened::Sequence(input) => self.read(input, number)?,
                Opened::Held(Held::Set(_)) => {
                    return refuse("this is a word set, which has no reads");
                }
                Opened::Held(_) if self.keeps_bytes => {
                    return refuse("an index keeps only the letters, so its reads cannot be saved");
                }
                Opened::Held(Held::Text(text, _)) => {
                    check_index_alphabet(text.alphabet(), self.settings).map_err(about(&name))?;
                    held += 1;
                    self.send(Piece {
                        text,
                        file: (number, name),
                        transcript: None,
                        is_last: true,
                    })?;
                }
            }
        }
        (self.settings).tell(unmasked_notice(self.settings, held > masked_sources));
        Ok(())
    }

    fn read(&mut self, input: Input<'_>, number: usize) -> Result {
        let (settings, name) = (self.settings, input.name().to_owned());
        let mut reader = settings.reader_like(self.alphabet.as_ref())?;
        let mut transcript = self.keeps_bytes.then(|| reader.transcript());
        let mut send = |text, is_last| {
            self.send(Piece {
                text,
                file: (number, name.clone()),
                transcript: transcript.take(),
                is_last,
            })
        };
        let read = reader.read_in_pieces(settings.follow(input), |text| match send(text, false) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        });
        if read.as_ref().is_err_and(formats::Error::is_empty_file) {
            settings.tell([Notice::new(format!(
                "{name}: it is empty, and has no reads"
            ))]);
            return Ok(());
        }
        read?;
        let (text, notices) = reader.finish()?;
        settings.tell(notices);
        send(text, true)
    }

    fn send(&mut self, piece: Piece) -> Result {
        if self.alphabet.is_none() && !is_plain(piece.text.alphabet()) {
            self.alphabet = Some(piece.text.alphabet().clone());
        }
        let mut sent = self.sender.send(Ok(Some(piece))).is_ok();
        if sent && self.takes_turns {
            sent = self.sender.send(Ok(None)).is_ok();
        }
        if sent { Ok(()) } else { Err(Error::stopped()) }
    }
}
