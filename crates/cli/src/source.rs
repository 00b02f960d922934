//! SOURCE: an index or a sequence file, told apart by its first bytes.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use formats::{AlphabetChoice, Input, SequenceReader};
use isaw::{Alphabet, AlphabetKind, Index, Options, Strands, Text};

use crate::args::{Reading, StrandsChoice};
use crate::failure::{Failure, Outcome};
use crate::progress;

pub(crate) enum Source {
    Index(Index),
    /// Indexed only if the command needs it.
    Sequence(Text, Options, Strands),
}

impl Source {
    pub(crate) fn open(path: &Path, reading: &Reading) -> Outcome<Self> {
        let reader = sequence_reader(reading)?;
        let stream = Stream::open(path)?;
        if !stream.is_index() {
            return Self::read(reader, [Ok(stream)], reading);
        }
        let index = stream.into_index()?;
        match difference(&index, reading) {
            None => Ok(Self::Index(index)),
            Some((found, asked)) => Err(Failure::input(format!(
                "{}: this index was built with {found}, not {asked}\n\
                 Rebuild it from the sequence file: isaw build INPUT {asked} -o INDEX",
                label(path)
            ))),
        }
    }

    pub(crate) fn of_sequences(paths: &[PathBuf], reading: &Reading) -> Outcome<Self> {
        Self::read(
            sequence_reader(reading)?,
            paths.iter().map(|path| Stream::open(path)),
            reading,
        )
    }

    fn read<'p>(
        mut reader: SequenceReader,
        streams: impl IntoIterator<Item = Outcome<Stream<'p>>>,
        reading: &Reading,
    ) -> Outcome<Self> {
        let mut first = None;
        for stream in streams {
            let stream = stream?;
            first = first.or(Some(stream.path));
            let task = format!("reading {}", label(stream.path));
            let bar = match stream.file_len {
                Some(len) => progress::fraction(&task, len),
                None => progress::counter(&task, "bytes"),
            };
            reader.read(Input::new(stream.path, bar.wrap_read(stream.bytes)))?;
        }
        let (text, notices) = reader.finish()?;
        notices.iter().for_each(progress::notice);

        let strands = reading.strands.map_or(Strands::One, StrandsChoice::into);
        if strands == Strands::Both && text.alphabet().kind() != AlphabetKind::Dna {
            return Err(Failure::input(format!(
                "{}: --strands both needs DNA, and this is read as {}\n\
                 Leave --strands out, or add --alphabet dna if it is DNA.",
                first.map(label).unwrap_or_default(),
                alphabet_name(text.alphabet())
            )));
        }
        let options = Options::default().strands(strands);
        let options = reading.engine.into_iter().fold(options, Options::engine);
        Ok(Self::Sequence(text, options, strands))
    }

    pub(crate) fn text(&self) -> &Text {
        match self {
            Self::Index(index) => index.text(),
            Self::Sequence(text, ..) => text,
        }
    }

    pub(crate) fn strands(&self) -> Strands {
        match self {
            Self::Index(index) => index.strands(),
            Self::Sequence(.., strands) => *strands,
        }
    }

    pub(crate) fn into_index(self) -> Outcome<Index> {
        match self {
            Self::Index(index) => Ok(index),
            Self::Sequence(text, options, _) => {
                let bar = progress::fraction("indexing", text.len() as u64);
                let options = options.progress(move |done, total| {
                    bar.set_length(total);
                    bar.set_position(done);
                });
                Ok(Index::build(text, &options)?)
            }
        }
    }
}

/// An open file or pipe, with a copy of its first bytes.
struct Stream<'p> {
    path: &'p Path,
    start: Vec<u8>,
    bytes: Box<dyn Read + Send>,
    /// Known for a regular file, which can also be mapped.
    file_len: Option<u64>,
}

impl<'p> Stream<'p> {
    fn open(path: &'p Path) -> Outcome<Self> {
        let open = || -> io::Result<Self> {
            let (mut rest, file_len): (Box<dyn Read + Send>, _) = if is_stdin(path) {
                (Box::new(io::stdin()), None)
            } else {
                let file = File::open(path)?;
                let metadata = file.metadata()?;
                (Box::new(file), metadata.is_file().then_some(metadata.len()))
            };
            let mut start = Vec::new();
            rest.by_ref().take(64).read_to_end(&mut start)?;
            let bytes = Box::new(Cursor::new(start.clone()).chain(rest));
            Ok(Self {
                path,
                start,
                bytes,
                file_len,
            })
        };
        open().map_err(|error| Failure::about(label(path), error))
    }

    fn is_index(&self) -> bool {
        isaw::is_index(&self.start)
    }

    fn into_index(mut self) -> Outcome<Index> {
        let index = if self.file_len.is_some() {
            Index::open(self.path)
        } else {
            let mut bytes = Vec::new();
            let read = self.bytes.read_to_end(&mut bytes);
            read.map_err(|error| Failure::about(label(self.path), error))?;
            Index::from_bytes(&bytes)
        };
        index.map_err(|error| Failure::about(label(self.path), error))
    }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Fails early for a file that is missing, and would be opened only after long work.
pub(crate) fn check_exists(path: &Path) -> Outcome {
    if is_stdin(path) {
        return Ok(());
    }
    path.metadata()
        .map(drop)
        .map_err(|error| Failure::about(label(path), error))
}

pub(crate) fn label(path: &Path) -> String {
    if is_stdin(path) {
        "stdin".into()
    } else {
        path.display().to_string()
    }
}

pub(crate) fn alphabet_name(alphabet: &Alphabet) -> &'static str {
    match alphabet.kind() {
        AlphabetKind::Dna => "dna",
        AlphabetKind::Protein => "protein",
        AlphabetKind::Text => "text",
        AlphabetKind::Bytes => "bytes",
        _ => "symbols",
    }
}

pub(crate) fn strands_name(strands: Strands) -> &'static str {
    if strands == Strands::Both {
        "both"
    } else {
        "one"
    }
}

fn sequence_reader(reading: &Reading) -> Outcome<SequenceReader> {
    match &reading.letters {
        None => Ok(SequenceReader::new(reading.alphabet.into())),
        Some(letters) => {
            SequenceReader::with_letters(reading.alphabet.into(), letters).map_err(Failure::call)
        }
    }
}

/// The first setting in which an index is not what was asked for: its own, and the one asked.
fn difference(index: &Index, reading: &Reading) -> Option<(String, String)> {
    let differs = |flag: &str, found: &str, asked: Option<&str>| {
        let asked = asked.filter(|&asked| asked != found)?;
        Some((format!("--{flag} {found}"), format!("--{flag} {asked}")))
    };
    let alphabet = index.text().alphabet();
    let asked_alphabet = match reading.alphabet.into() {
        AlphabetChoice::Dna => Some("dna"),
        AlphabetChoice::Protein => Some("protein"),
        AlphabetChoice::Text => Some("text"),
        AlphabetChoice::Bytes => Some("bytes"),
        _ => None,
    };
    let asked_strands = reading.strands.map(|choice| strands_name(choice.into()));
    let other_letters = reading
        .letters
        .as_ref()
        .filter(|letters| !spells(letters, alphabet));
    differs("alphabet", alphabet_name(alphabet), asked_alphabet)
        .or(other_letters.map(|asked| ("another alphabet".into(), format!("--letters {asked}"))))
        .or(differs(
            "strands",
            strands_name(index.strands()),
            asked_strands,
        ))
        .or(differs(
            "engine",
            index.engine().name(),
            reading.engine.map(|engine| engine.name()),
        ))
}

fn spells(letters: &str, alphabet: &Alphabet) -> bool {
    let spelled = match alphabet.kind() {
        AlphabetKind::Text => Alphabet::from_chars(letters.chars()),
        AlphabetKind::Bytes => Alphabet::from_bytes(letters.as_bytes()),
        // These fold case, which --letters never does.
        _ => return false,
    };
    spelled.is_ok_and(|spelled| spelled.symbols() == alphabet.symbols())
}
