//! Several inputs that are read once, in order.

use std::io::{BufRead, Read};
use std::path::{Path, PathBuf};

use formats::Input;
use isaw::{Strands, Text, WordSet};

use crate::content::{Check, Content};
use crate::error::{Error, ErrorKind, Result, about};
use crate::paths::{check_inputs, is_stdin, stdin_twice};
use crate::source::Source;

/// Longer than any system allows.
const MOST_PATH_BYTES: u64 = 1 << 16;

/// References or genomes to compare, or the inputs of a word set: sequence files, indexes and word
/// sets, in any mix.
///
/// They are read once, one after another and as a stream, so they can be of any size and number. A
/// saved file is held to its checksum.
#[derive(Debug, Default)]
#[must_use]
pub struct Inputs<'a> {
    entries: Vec<Entry<'a>>,
    has_stdin: bool,
    /// How many of the entries are sources that were read with their lower case masked.
    pub(crate) masked_sources: usize,
    /// 0 stands for 1.
    pub(crate) min_count: u32,
    pub(crate) is_circular: bool,
}

#[derive(Debug)]
enum Entry<'a> {
    Path(PathBuf),
    Reader(Input<'a>),
    Held(String, Held),
}

/// One input, ready to be read.
pub(crate) enum Opened<'a> {
    Sequence(Input<'a>),
    Held(Held),
}

/// An input that is mapped, or in memory.
#[derive(Debug)]
pub(crate) enum Held {
    /// With the strands of its source, though only its letters are read.
    Text(Text, Strands),
    Set(WordSet),
}

impl<'a> Inputs<'a> {
    /// Adds a file or a pipe, or standard input for `-`.
    ///
    /// # Errors
    /// If there is no such file, or standard input is named twice.
    pub fn path(mut self, path: impl AsRef<Path>) -> Result<Self> {
        self.claim(path.as_ref())?;
        self.entries.push(Entry::Path(path.as_ref().to_owned()));
        Ok(self)
    }

    /// Adds the files that the file `list` names, one on each line. A relative path starts from the
    /// current folder, and `~/` from the home folder. Blank lines and `#` comments are skipped.
    ///
    /// # Errors
    /// If `list` cannot be read, or as [`path`](Self::path), with the line.
    pub fn files_from(mut self, list: impl AsRef<Path>) -> Result<Self> {
        self.claim(list.as_ref())?;
        let input = Input::open(list)?;
        let name = input.name().to_owned();
        let ((mut lines, mut refusal), mut line) = (input.into_list()?, Vec::new());
        for number in 1u64.. {
            line.clear();
            let read = (&mut lines)
                .take(MOST_PATH_BYTES)
                .read_until(b'\n', &mut line);
            if read.map_err(about(&name))? == 0 {
                break;
            }
            if let Some(path) = listed_path(&line) {
                let refusal = refusal.take().filter(|_| !path.exists());
                self = self.path(path).map_err(|error| {
                    let message = format!("{name}, line {number}: {}", shortened(&error));
                    refusal.map_or_else(|| error.with_message(message), Error::from)
                })?;
            }
        }
        Ok(self)
    }

    /// Adds any reader.
    pub fn input(mut self, input: Input<'a>) -> Self {
        self.entries.push(Entry::Reader(input));
        self
    }

    /// Adds the letters of an open source, or the word set that it is. Nothing is copied.
    pub fn source(mut self, source: &Source) -> Self {
        let held = match source.word_set() {
            Some(set) => Held::Set(set.clone()),
            None => Held::Text(source.text.clone(), source.strands()),
        };
        self.entries.push(Entry::Held(source.name.clone(), held));
        self.masked_sources += usize::from(source.settings.masks_lower);
        self
    }

    /// Lets them have a word only if it occurs `count` times in them together, as a
    /// [`Screen`](crate::Screen) counts. So the errors in reads do not pass for words.
    ///
    /// It serves [`word_set`](crate::word_set), and questions about words of one length. A word set
    /// among them is then an error, since it keeps no counts.
    pub fn min_count(mut self, count: u32) -> Self {
        self.min_count = count;
        self
    }

    /// Whether each record is a circle, which has the words of its endless repetition. A word set among
    /// them stays as it was made. A [`Screen`](crate::Screen) refuses it.
    pub fn circular(mut self, circular: bool) -> Self {
        self.is_circular = circular;
        self
    }

    fn claim(&mut self, path: &Path) -> Result {
        if is_stdin(path) && std::mem::replace(&mut self.has_stdin, true) {
            return Err(stdin_twice());
        }
        check_inputs(&[path])
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn has_stdin(&self) -> bool {
        self.has_stdin
    }

    /// Each input alone.
    pub(crate) fn into_each(self) -> impl Iterator<Item = Self> {
        self.entries.into_iter().map(move |entry| Self {
            masked_sources: (self.masked_sources).min(matches!(entry, Entry::Held(..)).into()),
            entries: vec![entry],
            has_stdin: self.has_stdin,
            min_count: self.min_count,
            is_circular: self.is_circular,
        })
    }

    /// The paths among them.
    #[doc(hidden)] // For the command; no stable interface.
    pub fn paths(&self) -> Vec<&Path> {
        let paths = self.entries.iter().filter_map(|entry| match entry {
            Entry::Path(path) => Some(&**path),
            _ => None,
        });
        paths.collect()
    }

    /// Shows `visit` the word sets among them, so that their settings are known before any long
    /// work. Of the pipes it sees only one that comes first: opening a later one could wait for a
    /// writer that is itself waiting for the first to be read.
    pub(crate) fn preview_sets(&mut self, mut visit: impl FnMut(&WordSet) -> Result) -> Result {
        let min_count = self.min_count;
        let mut visit = |set: &WordSet| check_uncounted(min_count).and_then(|()| visit(set));
        let is_file = |path: &Path| path.is_file() && !is_stdin(path);
        if self
            .entries
            .first()
            .is_some_and(|first| !matches!(first, Entry::Path(path) if is_file(path)))
        {
            let first = match self.entries.remove(0).open()? {
                (_, Opened::Sequence(input)) => Entry::Reader(input),
                (name, Opened::Held(held)) => Entry::Held(name, held),
            };
            self.entries.insert(0, first);
        }
        self.entries.iter().try_for_each(|entry| match entry {
            Entry::Held(name, Held::Set(set)) => visit(set).map_err(about(name)),
            // It is opened again in its turn: they may outnumber the files that can be open.
            Entry::Path(path) if is_file(path) => {
                match Content::of(Input::open(path)?, Check::Layout)? {
                    Content::Set(set) => visit(&set).map_err(about(path.display())),
                    _ => Ok(()),
                }
            }
            _ => Ok(()),
        })
    }

    /// Each input with its name, opened only when it is reached.
    pub(crate) fn open_each(self) -> impl Iterator<Item = Result<(String, Opened<'a>)>> {
        self.entries.into_iter().map(Entry::open)
    }
}

impl<'a> Entry<'a> {
    fn open(self) -> Result<(String, Opened<'a>)> {
        let input = match self {
            Self::Held(name, held) => return Ok((name, Opened::Held(held))),
            Self::Path(path) => Input::open(path)?,
            Self::Reader(input) => input,
        };
        let name = input.name().to_owned();
        let opened = match Content::of(input, Check::EveryByte)? {
            Content::Sequence(input) => Opened::Sequence(input),
            Content::Index(index) => {
                Opened::Held(Held::Text(index.text().clone(), index.strands()))
            }
            Content::Set(set) => Opened::Held(Held::Set(set)),
        };
        Ok((name, opened))
    }
}

/// The path on a line of a list. A file of exactly that name wins over any tidier reading.
fn listed_path(line: &[u8]) -> Option<PathBuf> {
    let exact = path_of(line.strip_suffix(b"\n").unwrap_or(line));
    if exact.exists() {
        return Some(exact);
    }
    let line = line.trim_ascii();
    // Windows puts quotes round a copied path, and R round a cell.
    let unquoted = line
        .strip_prefix(b"\"")
        .and_then(|rest| rest.strip_suffix(b"\""));
    let line = unquoted.unwrap_or(line);
    (!line.is_empty() && !line.starts_with(b"#")).then(|| from_home(path_of(line)))
}

/// Expands a leading `~`, since no shell reads the list.
fn from_home(path: PathBuf) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path,
    }
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

/// Shortens the path in the message. If a sequence with no header is given as the list by mistake,
/// one "path" can be a whole chromosome.
fn shortened(error: &Error) -> String {
    const MOST_CHARS: usize = 300;
    let message = error.message();
    match error
        .file()
        .and_then(|file| Some((file.char_indices().nth(MOST_CHARS)?.0, file.len())))
    {
        Some((cut, end)) => format!("{}…{}", &message[..cut], &message[end..]),
        None => message,
    }
}

/// For a word set among inputs whose words must occur `min_count` times.
pub(crate) fn check_uncounted(min_count: u32) -> Result {
    if min_count <= 1 {
        return Ok(());
    }
    let cause = "a word set keeps no counts, so it cannot go with a least count";
    Err(Error::new(ErrorKind::Input, cause).mend("Give the sequence files that it was made from."))
}

pub(crate) fn none_given() -> Error {
    Error::new(ErrorKind::Input, "there is no input to read")
}
