//! How to read a source, and whom to tell.

use std::sync::Arc;
use std::{fmt, io};

use formats::{AlphabetChoice, Input, SequenceReader};
use isaw::{Alphabet, Engine, Options, Strands};

use crate::error::{Error, ErrorKind, Result};
use crate::notice::Notice;
use crate::progress::{Meter, Progress, Stage};

type OnNotice = dyn Fn(&Notice) + Send + Sync;
type OnStage = dyn Fn(Stage<'_>, Option<u64>) -> Meter + Send + Sync;
type IsStopped = dyn Fn() -> bool + Send + Sync;

/// How to read a source, and where its notices and progress go.
///
/// A saved index or word set remembers its alphabet and strands, and an index its engine. Those that
/// you leave unset are its own, and one that disagrees with it is an error. The exception is a
/// question that only scans an index's letters, which takes either strands.
///
/// ```
/// use tasks::{Settings, Strands};
///
/// let settings = Settings::default()
///     .strands(Strands::Both)
///     .on_notice(|notice| eprintln!("note: {notice}"));
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Settings {
    pub(crate) alphabet: AlphabetChoice,
    pub(crate) letters: Option<String>,
    pub(crate) masks_lower: bool,
    pub(crate) strands: Option<Strands>,
    pub(crate) engine: Option<Engine>,
    pub(crate) memory: Option<u64>,
    pub(crate) listed_length: Option<usize>,
    on_notice: Option<Arc<OnNotice>>,
    on_stage: Option<Arc<OnStage>>,
    pub(crate) stop: Option<Arc<IsStopped>>,
}

impl Settings {
    /// How to read the letters. By default the content decides.
    pub fn alphabet(self, alphabet: AlphabetChoice) -> Self {
        Self { alphabet, ..self }
    }

    /// The alphabet spelled out. Case is then kept, and any other character is a break.
    pub fn letters(mut self, letters: impl Into<String>) -> Self {
        self.letters = Some(letters.into());
        self
    }

    /// Whether lower-case letters are breaks, so that masked repeats are left out. It holds for every
    /// sequence file that is read, references too.
    ///
    /// A saved file has no case left. So with this it is refused as a source, and brings a notice
    /// as a reference.
    pub fn mask_lower(mut self, mask: bool) -> Self {
        self.masks_lower = mask;
        self
    }

    /// The strands of DNA that a word is looked for on. The default is one.
    pub fn strands(mut self, strands: Strands) -> Self {
        self.strands = Some(strands);
        self
    }

    /// The engine of the index. The default is `packed`.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.engine = Some(engine);
        self
    }

    /// The most working memory for the minimal absent words of DNA, in bytes, beside the source's
    /// own letters. The default is 250 MB, and ¾ of a byte for each letter and strand of a range.
    ///
    /// No answer depends on it. Work that cannot do with so little, such as that on other alphabets,
    /// takes what it must and gives a notice.
    pub fn memory(mut self, bytes: u64) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Says that the absent words of this `length` will be listed or counted. If they are too many,
    /// a sequence file is then refused as soon as its alphabet is known, and is not read to its end.
    #[doc(hidden)] // For the command; no stable interface.
    pub fn for_listing(mut self, length: Option<usize>) -> Self {
        self.listed_length = length;
        self
    }

    /// Has `tell` called with each notice. Without it they are dropped.
    pub fn on_notice(mut self, tell: impl Fn(&Notice) + Send + Sync + 'static) -> Self {
        self.on_notice = Some(Arc::new(tell));
        self
    }

    /// Has `start` called as each stage begins, with its total if that is known.
    pub fn on_stage(
        mut self,
        start: impl Fn(Stage<'_>, Option<u64>) -> Meter + Send + Sync + 'static,
    ) -> Self {
        self.on_stage = Some(Arc::new(start));
        self
    }

    /// Has a task fail with [`ErrorKind::Stopped`] soon after `is_stopped` turns true. It is asked
    /// from any thread, and must then stay true.
    ///
    /// It is asked between reads of a sequence file, parts of a reference or of a `packed` build, and
    /// batches of rows; and all through the making of a word set and the search for the minimal
    /// absent words of DNA. Any other scan or sort of suffixes, the table of a search with
    /// mismatches, saving and verifying each run to their end.
    pub fn stop_when(mut self, is_stopped: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.stop = Some(Arc::new(is_stopped));
        self
    }

    /// These settings, with the three functions of `other` in place of their own, and its bound on
    /// memory if it has one.
    pub(crate) fn watched_as(&self, other: &Self) -> Self {
        Self {
            memory: other.memory.or(self.memory),
            on_notice: other.on_notice.clone(),
            on_stage: other.on_stage.clone(),
            stop: other.stop.clone(),
            ..self.clone()
        }
    }

    pub(crate) fn check_stop(&self) -> Result {
        match &self.stop {
            Some(is_stopped) if is_stopped() => Err(Error::stopped()),
            _ => Ok(()),
        }
    }

    /// Options for the `isaw` crate that stop its work when these settings ask for a stop.
    pub(crate) fn watcher(&self) -> Options {
        let stop = self.stop.clone().into_iter();
        stop.fold(Options::default(), |all, stop| {
            all.stop_when(move || stop())
        })
    }

    pub(crate) fn tell(&self, notices: impl IntoIterator<Item = impl Into<Notice>>) {
        if let Some(tell) = &self.on_notice {
            notices.into_iter().for_each(|notice| tell(&notice.into()));
        }
    }

    pub(crate) fn start(&self, stage: Stage<'_>, total: Option<u64>) -> Progress {
        let meter = self.on_stage.as_ref().map(|start| start(stage, total));
        Progress::new(meter, total)
    }

    /// The options of a build that reports to `stage`, and heeds the stop.
    pub(crate) fn build_options(&self, stage: Progress) -> isaw::Options {
        (self.watcher()).progress(move |done, total| stage.set(done, Some(total)))
    }

    /// Starts the stage of reading `input`, which ends when that is dropped.
    pub(crate) fn follow<'a>(&self, input: Input<'a>) -> Input<'a> {
        let total = input.regular_file().map(|(_, len)| len);
        let stage = self.start(Stage::Reading(input.name()), total);
        let input = input.on_progress(move |done| stage.set(done, total));
        let Some(is_stopped) = self.stop.clone() else {
            return input;
        };
        input.before_each_read(move || match is_stopped() {
            true => Err(io::Error::other(isaw::Error::Stopped)),
            false => Ok(()),
        })
    }

    pub(crate) fn sequence_reader(&self) -> Result<SequenceReader> {
        let reader = match &self.letters {
            None => SequenceReader::new(self.alphabet),
            Some(letters) => SequenceReader::with_letters(self.alphabet, letters)
                .map_err(|error| Error::from(error).with_kind(ErrorKind::Call))?,
        };
        Ok(reader.mask_lower(self.masks_lower))
    }

    /// A reader for a reference. Unless the letters are named, they are those of `alphabet`.
    pub(crate) fn reader_like(&self, alphabet: Option<&Alphabet>) -> Result<SequenceReader> {
        match alphabet.filter(|_| self.letters.is_none()) {
            Some(alphabet) => {
                Ok(SequenceReader::like(self.alphabet, alphabet).mask_lower(self.masks_lower))
            }
            None => self.sequence_reader(),
        }
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Settings")
            .field("alphabet", &self.alphabet)
            .field("letters", &self.letters)
            .field("mask_lower", &self.masks_lower)
            .field("strands", &self.strands)
            .field("engine", &self.engine)
            .field("memory", &self.memory)
            .finish_non_exhaustive()
    }
}
