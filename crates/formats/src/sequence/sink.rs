//! Holds input back until its alphabet is known, and from then on passes it to the builder.

use std::mem;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use isaw::{Alphabet, AlphabetKind, Text, TextBuilder};

use super::all_breaks::BreakCheck;
use super::append::{Appended, append_batch, refused};
use super::batch::Batch;
use super::composition::{Composition, Molecule};
use super::masking::check_can_mask;
use super::mixture::MixtureCheck;
use super::transcript::Transcriber;
use super::whole::{Whole, build_whole};
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Notice, Result};

/// Letters, other than N, X and gaps, from which DNA is told from protein.
const SAMPLE_LETTERS: u64 = 1 << 18;
/// The most that is held back while waiting for them. So much N can only be DNA.
const MAX_SAMPLE_SIZE: usize = 8 << 20;

/// Bytes of input in a piece: enough to share among threads, and few enough to stay in the cache.
const PIECE_SIZE: usize = 2 << 20;

/// Where pieces of the text go, if it is not kept whole.
pub(super) type Take<'a> = Option<&'a mut dyn FnMut(Text) -> ControlFlow<()>>;

#[derive(Default)]
pub(super) struct Sink {
    state: State,
    /// That of the builder, once there is one.
    pub(super) alphabet: Arc<OnceLock<Alphabet>>,
    pub(super) masks_lower: bool,
    breaks: BreakCheck,
    /// What the input must be, if it is compared with other DNA or protein.
    expected: Option<Molecule>,
    /// The bytes that the builder has been given since the last piece was cut.
    held: usize,
    has_cut: bool,
    /// The input's bytes, as a guess at its positions, until the builder has been told.
    pub(super) coming: usize,
    pub(super) notices: Vec<Notice>,
    pub(super) transcriber: Option<Transcriber>,
}

#[derive(Default)]
enum State {
    #[default]
    Empty,
    /// DNA or protein, it is not yet known which.
    Sampling(Vec<Batch>, Composition),
    /// Files whose alphabet is whatever occurs in them: file, record name, content.
    Collecting(Vec<(String, String, Whole)>),
    /// The check is there if the alphabet was guessed.
    Building(Box<TextBuilder>, Option<MixtureCheck>),
}

impl Sink {
    pub(super) fn with_alphabet(alphabet: Alphabet) -> Self {
        Self {
            alphabet: Arc::new(alphabet.clone().into()),
            state: State::Building(Box::new(TextBuilder::new(alphabet)), None),
            ..Self::default()
        }
    }

    pub(super) fn expecting(molecule: Molecule) -> Self {
        Self {
            expected: Some(molecule),
            ..Self::default()
        }
    }

    /// Whether plain text and bytes must be held whole, since they decide the alphabet.
    pub(super) fn needs_whole(&self) -> bool {
        !matches!(self.state, State::Building(_, None))
    }

    pub(super) fn is_collecting(&self) -> bool {
        matches!(self.state, State::Collecting(_))
    }

    /// Fails if DNA or protein is expected, and the input is `found` instead.
    pub(super) fn check_is_expected(&self, found: Option<Molecule>) -> Result<()> {
        let name = |molecule: Option<Molecule>| molecule.map_or("plain text", Molecule::name);
        if self.expected.is_none() || self.expected == found {
            return Ok(());
        }
        let cause = format!(
            "it is {}, which cannot be compared with {}",
            name(found),
            name(self.expected)
        );
        let advice = Advice::MendOrReadAs {
            mend: "Check that it is the right file",
            alphabet: match self.expected {
                Some(Molecule::Protein) => AlphabetKind::Protein,
                _ => AlphabetKind::Dna,
            },
        };
        Err(Error::new(ErrorKind::Alphabet, cause).with_advice(advice))
    }

    /// Fails if lower case is to be masked, and the alphabet has letters of its own in lower case.
    pub(super) fn check_can_mask(&self) -> Result<()> {
        match self.alphabet.get() {
            Some(alphabet) if self.masks_lower => check_can_mask(alphabet.kind(), Some(alphabet)),
            _ => Ok(()),
        }
    }

    /// Has `look` show some of `file` to the check that it is not all breaks.
    pub(super) fn see(&mut self, file: &str, look: impl FnOnce(&mut BreakCheck, &Alphabet)) {
        if let Some(alphabet) = self.alphabet.get() {
            self.notices
                .extend(self.breaks.turn_to(file, self.masks_lower));
            look(&mut self.breaks, alphabet);
        }
    }

    /// Hands the text so far to `take`, if there is enough of it, and starts another.
    pub(super) fn cut(&mut self, take: &mut Take<'_>) -> Result<()> {
        let (State::Building(builder, _), Some(take), PIECE_SIZE..) =
            (&mut self.state, take, self.held)
        else {
            return Ok(());
        };
        let piece = mem::replace(&mut **builder, TextBuilder::new(Alphabet::dna())).build();
        // A piece that has U and no T says nothing of the next.
        if piece.alphabet().kind() != AlphabetKind::Dna {
            **builder = TextBuilder::new(piece.alphabet().clone());
        }
        // The open record goes on, so the next one gets its break even if no letter comes first.
        builder.start_record("").map_err(refused)?;
        (self.held, self.has_cut) = (0, true);
        match take(piece) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Error::new(ErrorKind::Io, "its reading was stopped")),
        }
    }

    /// Has `push` append `size` bytes of plain text to the builder. The alphabet must be known.
    pub(super) fn push_plain(
        &mut self,
        size: usize,
        push: impl FnOnce(&mut TextBuilder) -> Appended,
    ) -> Result<()> {
        self.held += size;
        match &mut self.state {
            State::Building(builder, _) => push(builder).map_err(refused),
            _ => Ok(()),
        }
    }

    /// Settles an open choice on DNA, for a file with no header that is nearly all nucleotides.
    pub(super) fn expect_dna(&mut self) -> Result<()> {
        match self.state {
            State::Empty => self.start_building(Molecule::Dna, &mut []),
            _ => Ok(()),
        }
    }

    /// Settles an open choice on what a file says that it holds. A named alphabet stays.
    pub(super) fn declare(&mut self, molecule: Molecule) -> Result<()> {
        if matches!(self.state, State::Sampling(..)) {
            self.guess()?;
        }
        match &self.state {
            State::Empty => self.start_building(molecule, &mut []),
            State::Building(_, Some(check)) if check.guess != molecule => {
                Err(mixed_inputs(molecule.name(), check.guess.name()))
            }
            _ => Ok(()),
        }
    }

    /// Empties the batch if it is full.
    #[inline(always)]
    pub(super) fn make_room(&mut self, batch: &mut Batch, take: &mut Take<'_>) -> Result<()> {
        if batch.is_full() {
            self.push_batch(batch)?;
            batch.clear();
            self.cut(take)?;
        }
        Ok(())
    }

    pub(super) fn push_batch(&mut self, batch: &mut Batch) -> Result<()> {
        self.see(&batch.file, |check, alphabet| match batch.has_wide {
            true => check.see_chars(alphabet, String::from_utf8_lossy(batch.letters()).chars()),
            false => check.see_bytes(alphabet, batch.letters()),
        });
        match &mut self.state {
            State::Empty => {
                self.state = State::Sampling(Vec::new(), Composition::default());
                self.push_batch(batch)
            }
            State::Sampling(sample, composition) => {
                sample.push(batch.shrunk());
                composition.add(batch.letters());
                let size: usize = sample.iter().map(Batch::size_in_bytes).sum();
                if composition.len() >= SAMPLE_LETTERS || size >= MAX_SAMPLE_SIZE {
                    self.guess()?;
                }
                Ok(())
            }
            State::Collecting(_) => Err(mixed_inputs("DNA or protein", "plain text")),
            State::Building(builder, check) => {
                if let Some(check) = check {
                    check.check(batch, &mut self.notices)?;
                }
                if self.masks_lower {
                    batch.mask_lower();
                }
                // Without this room the text only grows in steps, so a refusal is no error.
                let _ = builder.reserve(mem::take(&mut self.coming));
                self.held += batch.size_in_bytes();
                append_batch(builder, batch).map_err(|error| refused(error).in_file(&batch.file))
            }
        }
    }

    pub(super) fn push_whole(&mut self, file: &str, name: &str, content: Whole) -> Result<()> {
        if content.bytes().is_empty() {
            return Err(Error::empty_file());
        }
        if self.masks_lower {
            check_can_mask(content.kind(), None)?;
        }
        match &mut self.state {
            State::Empty => {
                self.state = State::Collecting(vec![(file.into(), name.into(), content)])
            }
            State::Collecting(files) => files.push((file.into(), name.into(), content)),
            _ => return Err(mixed_inputs("plain text", "DNA or protein")),
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<(Text, Vec<Notice>)> {
        if matches!(self.state, State::Sampling(..)) {
            self.guess()?;
        }
        self.notices.extend(self.breaks.finish());
        let text = match self.state {
            State::Building(builder, _) => Some(builder.build()),
            State::Collecting(files) => Some(build_whole(files)?),
            _ => None,
        };
        // Every input names its records, so one without a name means that none was read.
        match text.filter(|text| {
            self.has_cut || text.record(0).is_some_and(|first| !first.name().is_empty())
        }) {
            Some(text) => Ok((text, self.notices)),
            None => Err(Error::new(ErrorKind::Format, "there is no input")),
        }
    }

    fn guess(&mut self) -> Result<()> {
        let State::Sampling(mut sample, composition) = mem::take(&mut self.state) else {
            return Ok(());
        };
        let first = sample.iter().find_map(|batch| batch.letters().first());
        let molecule = match composition.len() {
            0 if self.expected.is_some() => self.expected,
            _ => composition.molecule(first.copied()).or(self.expected),
        };
        let file = sample[0].file.clone();
        let Some(molecule) = molecule else {
            let cause = "its letters do not tell whether it is DNA or protein";
            return Err(Error::new(ErrorKind::Alphabet, cause)
                .in_file(&file)
                .with_advice(Advice::ChooseAlphabet));
        };
        let records = sample.iter().flat_map(Batch::pieces);
        let may_be_peptides = composition.may_be_peptides(records.map(|piece| piece.letters));
        if may_be_peptides && molecule == Molecule::Dna && self.expected.is_none() {
            let notice = Notice::new(format!("{file}: read as DNA, though it may be protein"));
            self.notices
                .push(notice.with_advice(Advice::ChooseDnaOrProtein));
        }
        (self.start_building(molecule, &mut sample)).map_err(|error| error.in_file(&file))
    }

    fn start_building(&mut self, molecule: Molecule, sample: &mut [Batch]) -> Result<()> {
        self.check_is_expected(Some(molecule))?;
        let alphabet = self.alphabet.get_or_init(|| molecule.alphabet());
        let builder = TextBuilder::new(alphabet.clone());
        self.state = State::Building(Box::new(builder), Some(MixtureCheck::new(molecule)));
        sample
            .iter_mut()
            .try_for_each(|batch| self.push_batch(batch))
    }
}

fn mixed_inputs(this: &str, earlier: &str) -> Error {
    let cause = format!("it is {this}, and earlier input is {earlier}");
    Error::new(ErrorKind::Alphabet, cause).with_advice(Advice::ChooseOneAlphabet)
}
