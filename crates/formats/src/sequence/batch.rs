//! Cleaned letters on their way from a parser to the text's builder.

/// Bytes of letters in a full batch. With the read buffer, it stays in the L2 cache.
const LETTERS_LEN: usize = 128 << 10;
/// Bytes of names that also fill a batch, so that empty records cannot pile up.
const NAMES_LEN: usize = 64 << 10;

/// The letters of one or more records of one file, as UTF-8 with nothing between them.
///
/// The first letters may continue a record of the batch before.
#[derive(Clone)]
pub(super) struct Batch {
    pub(super) file: String,
    letters: Vec<u8>,
    len: usize,
    names: String,
    starts: Vec<Start>,
    /// Whether some letter takes more than a byte.
    pub(super) has_wide: bool,
}

#[derive(Clone, Copy)]
struct Start {
    name_end: usize,
    letter: usize,
    line: u64,
}

/// As much of one record as a batch holds.
pub(super) struct Piece<'a> {
    /// The name and the header's line, if the record starts here.
    pub(super) header: Option<(&'a str, u64)>,
    pub(super) letters: &'a [u8],
}

impl Batch {
    pub(super) fn new(file: &str) -> Self {
        Self {
            file: file.to_owned(),
            letters: vec![0; LETTERS_LEN + char::MAX_LEN_UTF8],
            len: 0,
            names: String::new(),
            starts: Vec::new(),
            has_wide: false,
        }
    }

    /// A copy to keep, without the room to write in.
    pub(super) fn shrunk(&self) -> Self {
        let mut copy = self.clone();
        copy.letters.truncate(self.len);
        copy.letters.shrink_to_fit();
        copy
    }

    pub(super) fn clear(&mut self) {
        self.len = 0;
        self.names.clear();
        self.starts.clear();
        self.has_wide = false;
    }

    pub(super) fn is_full(&self) -> bool {
        self.len >= LETTERS_LEN || self.names.len() >= NAMES_LEN
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.len + self.names.len() + size_of_val(self.starts.as_slice())
    }

    #[inline]
    pub(super) fn start_record(&mut self, name: &str, line: u64) {
        self.names.push_str(name);
        self.starts.push(Start {
            name_end: self.names.len(),
            letter: self.len,
            line,
        });
    }

    /// Adds a letter to a batch that is not full.
    pub(super) fn push(&mut self, letter: char) {
        self.has_wide |= !letter.is_ascii();
        self.len += letter.encode_utf8(&mut self.letters[self.len..]).len();
    }

    /// Room to write ASCII letters in, for [`Batch::commit`] to add. The batch must not be full.
    pub(super) fn room(&mut self) -> &mut [u8] {
        &mut self.letters[self.len..LETTERS_LEN]
    }

    /// Adds as many of these ASCII letters as fit, and returns the rest.
    pub(super) fn fill_from<'a>(&mut self, letters: &'a [u8]) -> &'a [u8] {
        let room = self.room();
        let (taken, rest) = letters.split_at(letters.len().min(room.len()));
        room[..taken.len()].copy_from_slice(taken);
        self.commit(taken.len());
        rest
    }

    pub(super) fn commit(&mut self, len: usize) {
        self.len += len;
    }

    /// Turns each lower-case letter into a line end, which is a break wherever there are records.
    pub(super) fn mask_lower(&mut self) {
        for byte in &mut self.letters[..self.len] {
            *byte = if byte.is_ascii_lowercase() {
                b'\n'
            } else {
                *byte
            };
        }
    }

    pub(super) fn letters(&self) -> &[u8] {
        &self.letters[..self.len]
    }

    /// The name and line of the last record that starts here.
    pub(super) fn last_header(&self) -> Option<(&str, u64)> {
        let (last, earlier) = self.starts.split_last()?;
        let name_start = earlier.last().map_or(0, |start| start.name_end);
        Some((&self.names[name_start..], last.line))
    }

    pub(super) fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        let end = |next: usize| self.starts.get(next).map_or(self.len, |next| next.letter);
        let continued = Piece {
            header: None,
            letters: &self.letters[..end(0)],
        };
        let mut name_start = 0;
        let started = self.starts.iter().enumerate().map(move |(index, start)| {
            let name = &self.names[name_start..start.name_end];
            name_start = start.name_end;
            Piece {
                header: Some((name, start.line)),
                letters: &self.letters[start.letter..end(index + 1)],
            }
        });
        let continued = Some(continued).filter(|piece| !piece.letters.is_empty());
        continued.into_iter().chain(started)
    }
}
