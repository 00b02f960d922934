//! Making a word set from any inputs.

use std::path::Path;

use isaw::{Alphabet, Strands, Text, WordSet, WordSetBuilder};

use crate::advice::{Advice, Setting};
use crate::agreement::{
    check_alphabet, check_index_alphabet, check_length, check_set, remake, strands_of,
};
use crate::circular::Wanted;
use crate::error::{Error, Result};
use crate::inputs::{Inputs, none_given};
use crate::limits::longest_listed;
use crate::notice::Notice;
use crate::paths::check_output;
use crate::progress::Stage;
use crate::references::{Gatherer, gather, is_plain};
use crate::settings::Settings;
use crate::source::Source;

/// The set of the words of up to `length` letters that occur in any of the `inputs`, in the memory
/// of the set alone: a bit for each possible word.
///
/// With `mismatches`, a word counts as present if it is within that many substitutions of one that
/// occurs. If they, or the strands of the `settings`, are not given, they are those of the sets
/// among the inputs, and otherwise none and one. The alphabet is that of the first set or else the
/// first input; for plain text, it is the characters of all the inputs.
///
/// With [`Inputs::min_count`], it has the words of `length` letters that occur so often, and the
/// shorter words inside those.
///
/// ```
/// use tasks::{Input, Inputs, Ranges, Settings};
///
/// let inputs = Inputs::default().input(Input::new("a.fa", &b">a\nAACAGATCCGCTGGTT\n"[..]));
/// let words = tasks::word_set(inputs, 3, None, &Settings::default())?;
/// words.shortest_absent_word(Ranges::default())?.try_for_each(|row| {
///     assert_eq!((row.name, row.end, &*row.answer.to_string()), ("*", 16, "TA"));
///     Ok(())
/// })?;
/// # Ok::<(), tasks::Error>(())
/// ```
///
/// # Errors
/// If there is no input, or one is unreadable or damaged; if there are more than
/// [`isaw::limits::POSSIBLE_WORDS`] of that length; or if inputs differ in their alphabets, or a set in
/// its strands or mismatches, or is shorter than `length`.
pub fn word_set(
    inputs: Inputs<'_>,
    length: usize,
    mismatches: Option<usize>,
    settings: &Settings,
) -> Result<Source> {
    SetGatherer::new(length, mismatches, settings)?.read(inputs)
}

/// An empty set with the alphabet, strands and mismatches that [`word_set`] would choose for these
/// `inputs`. It reads only what decides them: the heads of saved sets, and the start of the first
/// input; or all of them, if they are plain text whose letters are not named.
///
/// With it, separate jobs can each make a [`word_set_like`] it of some of the inputs. Joined by
/// [`word_set`], those are the set of them all.
///
/// # Errors
/// As [`word_set`], in what it reads.
#[doc(hidden)] // For the Python package's cluster; no stable interface.
pub fn word_set_model(
    mut inputs: Inputs<'_>,
    mismatches: Option<usize>,
    settings: &Settings,
) -> Result<Source> {
    let mut first = FirstAlphabet(SetGatherer::new(1, mismatches, settings)?);
    inputs.preview_sets(|set| first.0.admit(set))?;
    if first.0.open.is_none() {
        let read = gather(inputs, settings, &mut first);
        // With the alphabet known, the error is the one that ended the reading.
        if first.0.open.is_none() {
            read?;
        }
    }
    first.0.finish()
}

/// A [`word_set`] with the alphabet, strands and mismatches of `model`, whose words it does not take.
///
/// # Errors
/// As [`word_set`], but there may be no input.
#[doc(hidden)] // For the Python package's cluster; no stable interface.
pub fn word_set_like(
    model: &WordSet,
    inputs: Inputs<'_>,
    length: usize,
    settings: &Settings,
) -> Result<Source> {
    let mut words = SetGatherer::new(length, Some(model.mismatches()), settings)?;
    words.open(model.alphabet(), model.strands())?;
    words.read(inputs)
}

/// Makes a [`word_set`], and saves it whole or not at all.
///
/// # Errors
/// Before any input is read, if `output` is one of them, cannot be written, or is neither empty nor
/// saved by isaw. After that, as [`word_set`] and [`Source::save`].
pub fn save_word_set(
    inputs: Inputs<'_>,
    length: usize,
    mismatches: Option<usize>,
    output: impl AsRef<Path>,
    settings: &Settings,
) -> Result<Source> {
    let output = output.as_ref();
    check_output(output, &inputs.paths())?;
    let source = word_set(inputs, length, mismatches, settings)?;
    source.save(output)?;
    Ok(source)
}

struct SetGatherer<'a> {
    settings: &'a Settings,
    length: usize,
    mismatches: Option<usize>,
    min_count: u32,
    /// Made as soon as the alphabet is known.
    open: Option<Open>,
}

struct Open {
    alphabet: Alphabet,
    strands: Strands,
    builder: WordSetBuilder,
}

impl<'a> SetGatherer<'a> {
    fn new(length: usize, mismatches: Option<usize>, settings: &'a Settings) -> Result<Self> {
        settings.sequence_reader()?;
        Ok(Self {
            settings,
            length,
            mismatches,
            min_count: 1,
            open: None,
        })
    }

    fn read(mut self, mut inputs: Inputs<'_>) -> Result<Source> {
        let (has_model, mut sets) = (self.open.is_some(), 0);
        self.min_count = inputs.min_count;
        inputs.preview_sets(|set| {
            sets += 1;
            self.admit(set)
        })?;
        let are_letters_named = has_model || self.settings.letters.is_some();
        if sets < inputs.len() && !are_letters_named && self.alphabet().is_some_and(is_plain) {
            let message =
                "the inputs are read in the letters of the word set, and any other is a break";
            self.settings.tell([Notice::new(message)]);
        }
        gather(inputs, self.settings, &mut self)?;
        self.finish()
    }

    fn finish(self) -> Result<Source> {
        let builder = self.open.ok_or_else(none_given)?.builder;
        let _stage = self.settings.start(Stage::Scanning, None);
        Source::from_word_set(
            builder.build_until(&self.settings.watcher())?,
            self.settings,
        )
    }

    /// The first call settles the alphabet, and the strands if the settings have none.
    fn open(&mut self, alphabet: &Alphabet, strands: Strands) -> Result<&mut Open> {
        let open = match self.open.take() {
            Some(open) => open,
            None => {
                let strands = strands_of(alphabet, self.settings, strands)?;
                let builder = WordSetBuilder::new(alphabet.clone(), self.length, strands);
                let builder = builder.map_err(|error| self.advise(error, alphabet))?;
                let builder = builder.min_count(self.min_count)?;
                Open {
                    alphabet: alphabet.clone(),
                    strands,
                    builder: builder.mismatches(*self.mismatches.get_or_insert(0)),
                }
            }
        };
        Ok(self.open.insert(open))
    }

    fn advise(&self, error: isaw::Error, alphabet: &Alphabet) -> Error {
        let (length, longest, kind) = (self.length, longest_listed(alphabet), alphabet.kind());
        let mut error = Error::from(error);
        if length > longest {
            error = error.with_message(format!(
                "the length {length} is past the limit: a word set of {kind} has words of at most \
                 {longest} letters"
            ));
        }
        error.with_advice(Advice::ShortenSet(longest.min(length.saturating_sub(1))))
    }

    /// Checks that `set` can be joined. The first one gives the settings that the caller has not.
    fn admit(&mut self, set: &WordSet) -> Result {
        let (settings, length) = (self.settings, self.length);
        let mismatches = *self.mismatches.get_or_insert(set.mismatches());
        check_length(set.length(), length)?;
        let open = self.open(set.alphabet(), set.strands())?;
        // Sets of plain text can be joined once each is made with the letters of both.
        let symbols = [&open.alphabet, set.alphabet()]
            .into_iter()
            .flat_map(Alphabet::symbols);
        let both =
            || Alphabet::from_chars(symbols.filter_map(|&symbol| char::from_u32(symbol))).ok();
        check_alphabet(&open.alphabet, set, both)?;
        check_set(set, settings, open.strands)?;
        if set.mismatches() != mismatches {
            let [found, asked] = [set.mismatches(), mismatches].map(Setting::Mismatches);
            return Err(remake(&found, asked));
        }
        Ok(())
    }
}

impl Gatherer for SetGatherer<'_> {
    fn alphabet(&self) -> Option<&Alphabet> {
        self.open.as_ref().map(|open| &open.alphabet)
    }

    fn discount(&mut self, positions: usize) {
        if let Some(open) = &mut self.open {
            open.builder.discount(positions as u64);
        }
    }

    fn met_both_strands(&mut self) {
        let is_one = self
            .open
            .as_ref()
            .is_some_and(|open| open.strands == Strands::One);
        if is_one && self.settings.strands.is_none() {
            let notice = Notice::new("the set has one strand, though an input is an index of both");
            self.settings
                .tell([notice.with_advice(Advice::ChooseStrands)]);
        }
    }

    fn push(&mut self, piece: &Text) -> Result {
        if self.open.is_none() {
            check_index_alphabet(piece.alphabet(), self.settings)?;
        }
        Ok(self
            .open(piece.alphabet(), Strands::One)?
            .builder
            .push(piece)?)
    }

    fn push_break(&mut self) -> Result {
        if let Some(open) = &mut self.open {
            open.builder.push_break();
        }
        Ok(())
    }

    fn wanted(&self) -> Result<Wanted> {
        Ok(Wanted::UpTo(self.length))
    }

    fn push_set(&mut self, set: &WordSet) -> Result {
        self.admit(set)?;
        Ok(self
            .open(set.alphabet(), set.strands())?
            .builder
            .join(set)?)
    }
}

/// Settles the alphabet by the first piece, and then ends the reading.
struct FirstAlphabet<'a>(SetGatherer<'a>);

impl Gatherer for FirstAlphabet<'_> {
    fn alphabet(&self) -> Option<&Alphabet> {
        None
    }

    fn push(&mut self, piece: &Text) -> Result {
        self.0.open(piece.alphabet(), Strands::One)?;
        Err(Error::stopped())
    }

    fn push_break(&mut self) -> Result {
        Ok(())
    }

    fn wanted(&self) -> Result<Wanted> {
        self.0.wanted()
    }

    fn push_set(&mut self, set: &WordSet) -> Result {
        self.0.admit(set)?;
        Err(Error::stopped())
    }
}
