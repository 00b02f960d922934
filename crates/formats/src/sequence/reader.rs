//! The reader's interface, and the way from an input to its parser.

use std::io::{self, Read};
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};
use std::{fmt, thread};

use isaw::{Alphabet, AlphabetKind, Text};

use super::composition::Molecule;
use super::layout::Layout;
use super::scanner::Scanner;
use super::sink::{Sink, Take};
use super::transcript::{self, Transcript};
use super::whole::Whole;
use super::{AlphabetChoice, entries, plain, records, two_bit};
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Notice};
use crate::foreign::{self, Foreign};
use crate::input::Input;
use crate::stream::{self, Lookahead};

/// How much more of a compressed input is read after a fault, to see whether damage caused it.
const DAMAGE_SEARCH_LEN: u64 = 16 << 20;

/// Reads FASTA, FASTQ, GenBank, EMBL, 2bit, the sequences of GFF or plain text, from one input or
/// several, into one [`Text`].
///
/// DNA and protein stream into the packed text. BGZF is inflated on the current rayon pool.
///
/// ```
/// use formats::{AlphabetChoice, Input, SequenceReader};
///
/// let mut reader = SequenceReader::new(AlphabetChoice::Auto);
/// reader.read(Input::new("a.fa", &b">chr1 first\r\nACGT\r\nnnac\r\n"[..]))?;
/// reader.read(Input::new("b.fq", &b"@read\nGGA\n+\nIII\n"[..]))?;
/// let (text, notices) = reader.finish()?;
///
/// let lengths: Vec<_> = text.records().map(|record| record.range().len()).collect();
/// assert_eq!(lengths, [8, 3]);
/// assert!(notices.is_empty());
/// # Ok::<(), formats::Error>(())
/// ```
pub struct SequenceReader {
    choice: AlphabetChoice,
    letters: Option<String>,
    /// Whether a file with no header is text even if it looks like DNA.
    keeps_lines: bool,
    sink: Sink,
    has_failed: bool,
}

impl SequenceReader {
    /// A reader that has read nothing yet.
    pub fn new(choice: AlphabetChoice) -> Self {
        let sink = match choice {
            AlphabetChoice::Dna => Sink::with_alphabet(Alphabet::dna()),
            AlphabetChoice::Protein => Sink::with_alphabet(Alphabet::protein()),
            _ => Sink::default(),
        };
        Self {
            choice,
            letters: None,
            keeps_lines: false,
            sink,
            has_failed: false,
        }
    }

    /// A reader over exactly these letters, which need not all occur. Case is kept, and any other
    /// character is a break. In FASTA and FASTQ, digits and spaces count only if they are named.
    ///
    /// # Errors
    /// If there are fewer than two different letters, if one is a line end (except in
    /// [`AlphabetChoice::Bytes`]), or if `choice` is DNA or protein.
    pub fn with_letters(choice: AlphabetChoice, letters: &str) -> Result<Self, Error> {
        let refuse = |cause, advice| Error::new(ErrorKind::Alphabet, cause).with_advice(advice);
        let alphabet = match choice {
            AlphabetChoice::Dna | AlphabetChoice::Protein => {
                let cause = "the letters of DNA and protein cannot be chosen";
                return Err(refuse(cause, Advice::NameLettersOrAlphabet));
            }
            AlphabetChoice::Bytes => Alphabet::from_bytes(letters.as_bytes()),
            _ if letters.contains(['\n', '\r']) => {
                let cause = "one of the letters is a line end, which is a break";
                return Err(refuse(cause, Advice::ReadAsBytes));
            }
            _ => Alphabet::from_chars(letters.chars()),
        };
        let cause = "fewer than two different letters are named";
        let alphabet = alphabet.map_err(|_| refuse(cause, Advice::NameTwoLetters))?;
        Ok(Self {
            choice,
            letters: Some(letters.to_owned()),
            keeps_lines: false,
            sink: Sink::with_alphabet(alphabet),
            has_failed: false,
        })
    }

    /// A reader for inputs that are compared with a text over `alphabet`, and so get that alphabet.
    ///
    /// For DNA and protein, an input that shows itself to be something else is an error, and one
    /// that does not tell is taken on trust. For text and bytes, other characters are breaks; FASTA
    /// and FASTQ are still told from text by their headers. A `choice` other than `Auto` says how to
    /// read, as it does elsewhere.
    pub fn like(choice: AlphabetChoice, alphabet: &Alphabet) -> Self {
        let mut reader = Self::new(choice);
        match (alphabet.kind(), choice) {
            (AlphabetKind::Dna, AlphabetChoice::Auto) => {
                reader.sink = Sink::expecting(Molecule::Dna)
            }
            (AlphabetKind::Protein, AlphabetChoice::Auto) => {
                reader.sink = Sink::expecting(Molecule::Protein)
            }
            (AlphabetKind::Text, AlphabetChoice::Auto | AlphabetChoice::Text) => {
                reader.sink = Sink::with_alphabet(alphabet.clone());
                let letters = alphabet
                    .symbols()
                    .iter()
                    .copied()
                    .filter_map(char::from_u32);
                (reader.letters, reader.keeps_lines) = (Some(letters.collect()), true);
            }
            (
                AlphabetKind::Bytes | AlphabetKind::Symbols,
                AlphabetChoice::Auto | AlphabetChoice::Bytes,
            ) => {
                reader.sink = Sink::with_alphabet(alphabet.clone());
                reader.choice = AlphabetChoice::Bytes;
            }
            _ => {}
        }
        reader
    }

    /// Has lower-case letters read as breaks, so that soft-masked repeats are left out. They keep
    /// their positions, and still count when DNA is told from protein.
    ///
    /// Text and bytes have no masking, and neither have named letters that include one in lower
    /// case: reading them is then an error. Other named letters make a break of lower case anyway.
    ///
    /// ```
    /// use formats::{AlphabetChoice, Input, SequenceReader};
    ///
    /// let mut reader = SequenceReader::new(AlphabetChoice::Auto).mask_lower(true);
    /// reader.read(Input::new("soft.fa", &b">chr1\nACgtacGT\n"[..]))?;
    /// assert!(reader.finish()?.0.runs(0..8).eq([0..2, 6..8]));
    /// # Ok::<(), formats::Error>(())
    /// ```
    #[must_use]
    pub fn mask_lower(mut self, is_masked: bool) -> Self {
        self.sink.masks_lower = is_masked;
        self
    }

    /// Has the bytes of each record kept, for a reader of one input. One that is 2bit or UTF-16 is
    /// then an error.
    #[doc(hidden)] // For the other isaw crates, and no stable interface.
    pub fn transcript(&mut self) -> Transcript {
        let (transcriber, transcript) = transcript::channel();
        self.sink.transcriber = Some(transcriber);
        transcript
    }

    /// Adds the records of one input.
    ///
    /// # Errors
    /// If the input is unreadable, empty, damaged, malformed, of another format or past a limit, or
    /// if its alphabet is unclear. [`SequenceReader::finish`] then fails too.
    pub fn read(&mut self, input: Input<'_>) -> Result<(), Error> {
        self.read_to(input, None)
    }

    /// Like [`read`](Self::read), in bounded memory: whenever about two million positions have
    /// gathered, they go to `take` as a text of their own. Each such piece continues the one before,
    /// in an unnamed first record, and [`finish`](Self::finish) gives the last.
    ///
    /// # Errors
    /// As `read`, or if `take` breaks off.
    pub fn read_in_pieces(
        &mut self,
        input: Input<'_>,
        mut take: impl FnMut(Text) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.read_to(input, Some(&mut take))
    }

    /// Whether it holds plain text or bytes whole. Their alphabet is what occurs in them, so it is
    /// known only at the end, and a further input may add to it. A caller that finishes a reader
    /// for each input keeps this one for the next instead.
    #[doc(hidden)]
    pub fn is_alphabet_open(&self) -> bool {
        self.sink.is_collecting()
    }

    /// Its alphabet, from the moment that the reading settles it. That of plain text and bytes is
    /// never there, unless their letters are named.
    #[doc(hidden)]
    pub fn settled_alphabet(&self) -> Arc<OnceLock<Alphabet>> {
        Arc::clone(&self.sink.alphabet)
    }

    /// The text of all the inputs, and what their user should be told about them.
    ///
    /// # Errors
    /// If the alphabet is unclear or has one letter, if no input was read, or if one failed.
    pub fn finish(self) -> Result<(Text, Vec<Notice>), Error> {
        if self.has_failed {
            return Err(Error::new(ErrorKind::Format, "an input was not read whole"));
        }
        self.sink.finish()
    }

    fn read_to(&mut self, input: Input<'_>, take: Take<'_>) -> Result<(), Error> {
        let len = input
            .regular_file()
            .filter(|_| take.is_none())
            .map(|(_, len)| len);
        self.sink.coming = len.and_then(|len| len.try_into().ok()).unwrap_or(0);
        let Input {
            file, stem, bytes, ..
        } = input;
        let result = self.read_bytes(&file, &stem, bytes, take);
        self.has_failed |= result.is_err();
        result.map_err(|error| error.in_file(&file))
    }

    fn read_bytes(
        &mut self,
        file: &str,
        stem: &str,
        bytes: Lookahead<'_>,
        take: Take<'_>,
    ) -> Result<(), Error> {
        self.sink.check_can_mask()?;
        let (bytes, is_compressed) = stream::decompress(bytes)?;
        if is_compressed && take.is_some() && stream::can_read_ahead() {
            return thread::scope(|scope| {
                self.read_plain(file, stem, stream::read_ahead(scope, bytes)?, true, take)
            });
        }
        self.read_plain(file, stem, bytes, is_compressed, take)
    }

    /// Reads `bytes` that have had any compression taken off.
    fn read_plain(
        &mut self,
        file: &str,
        stem: &str,
        mut bytes: Lookahead<'_>,
        is_compressed: bool,
        take: Take<'_>,
    ) -> Result<(), Error> {
        if let Some(transcriber) = &self.sink.transcriber {
            if Foreign::of_bytes(&mut bytes)? == Some(foreign::TWO_BIT) {
                return Err(transcript::refusal("it is 2bit"));
            }
            if matches!(bytes.peek(2)?, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
                return Err(transcript::refusal("it is UTF-16"));
            }
            bytes = transcriber.copying(bytes);
        }
        if self.choice == AlphabetChoice::Bytes {
            return match self.sink.needs_whole() {
                true => (self.sink).push_whole(file, stem, Whole::Bytes(bytes.take_rest()?)),
                false => plain::stream_bytes(&mut bytes, file, stem, &mut self.sink, take),
            };
        }
        let binary = match self.choice {
            AlphabetChoice::Text => None,
            _ => Foreign::of_bytes(&mut bytes)?,
        };
        let read = match binary {
            Some(foreign::TWO_BIT) => two_bit::read(&mut bytes, file, stem, &mut self.sink, take),
            Some(format) => return Err(format.refuse_as_sequence()),
            None => {
                bytes = stream::decode(bytes)?;
                self.read_lines(file, stem, &mut bytes, take)
            }
        };
        read.map_err(|fault| {
            if is_compressed {
                damage_behind(fault, bytes)
            } else {
                fault
            }
        })
    }

    fn read_lines(
        &mut self,
        file: &str,
        stem: &str,
        lines: &mut Lookahead<'_>,
        take: Take<'_>,
    ) -> Result<(), Error> {
        let letters = self.letters.as_deref();
        let layout = Layout::of(lines, self.choice, letters, self.keeps_lines)?;
        let parse: fn(&mut Scanner<'_, '_>) -> _ = match layout {
            Layout::Fasta => records::fasta,
            Layout::Fastq => records::fastq,
            Layout::Gff => records::gff,
            Layout::GenBank => |scanner| entries::read(scanner, &entries::GENBANK),
            Layout::Embl => |scanner| entries::read(scanner, &entries::EMBL),
            Layout::Joined if !self.keeps_lines => {
                self.sink.expect_dna()?;
                records::headerless
            }
            _ if !self.sink.needs_whole() => {
                return plain::stream_text(lines, file, stem, &mut self.sink, take);
            }
            Layout::Joined | Layout::Text => {
                self.sink.check_is_expected(None)?;
                let text = plain::whole_text(lines.take_rest()?)?;
                if self.choice == AlphabetChoice::Auto && letters.is_none() {
                    self.sink.notices.push(plain::guess_notice(file, &text));
                }
                return self.sink.push_whole(file, stem, Whole::Text(text));
            }
        };
        if self.keeps_lines {
            let message = "its first line is read as a header, and the others are joined";
            let notice = Notice::new(format!(
                "{file}: {message}, though it is compared with plain text"
            ));
            self.sink
                .notices
                .push(notice.with_advice(Advice::ReadAsText));
        }
        // This shortens the function's lifetime to that of the other borrows.
        let take = take.map(|take| take as &mut dyn FnMut(_) -> _);
        // An entry's digits and spaces are its layout, whichever letters are named.
        let is_entry = matches!(layout, Layout::GenBank | Layout::Embl);
        let named = letters.filter(|_| !is_entry).unwrap_or("");
        let mut scanner = Scanner::new(lines, file, stem, named, &mut self.sink, take);
        parse(&mut scanner)?;
        scanner.finish()
    }
}

impl fmt::Debug for SequenceReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("SequenceReader");
        fields.field("choice", &self.choice);
        fields.field("letters", &self.letters);
        fields.finish_non_exhaustive()
    }
}

/// A decoder hands out garbage before it reaches the checksum that shows the damage.
fn damage_behind(fault: Error, rest: Lookahead<'_>) -> Error {
    if matches!(fault.kind(), ErrorKind::Io | ErrorKind::Compression) {
        return fault;
    }
    let read = io::copy(&mut rest.take(DAMAGE_SEARCH_LEN), &mut io::sink());
    let damage = read.err().map(Error::from_io);
    damage
        .filter(|error| error.kind() == ErrorKind::Compression)
        .unwrap_or(fault)
}
