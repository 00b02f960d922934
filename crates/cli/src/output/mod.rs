//! Standard output.

mod digits;
mod escape;
mod fasta;
mod row;

use std::io::{self, IsTerminal, Write};

use tasks::columns::{Cells, Head};
use tasks::{Alphabet, Row, Rows, Source};

use fasta::Fasta;
pub(crate) use row::Layout;
use row::Titles;

use crate::args::{self, Format, RowFormat};
use crate::failure::{Failure, Outcome};
use crate::progress;

const BUFFER_BYTES: usize = 1 << 16;

/// Writes a short text in one piece.
pub(crate) fn print(bytes: &[u8]) -> Outcome {
    let mut stdout = Stdout::new();
    let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
    written.map_err(Failure::of_output)
}

/// How the rows of one call are written.
pub(crate) struct Table {
    layout: Layout,
    is_fasta: bool,
    has_header: bool,
    /// The track line, or nothing.
    track: String,
}

impl Table {
    pub(crate) fn new(options: &args::Rows, source: &Source) -> Self {
        Self::of_text(options).with_alphabet(Some(source.alphabet()))
    }

    pub(crate) fn with_alphabet(mut self, alphabet: Option<&Alphabet>) -> Self {
        let format = self.layout.format;
        self.layout = alphabet.map_or(self.layout, |alphabet| Layout::new(format, alphabet));
        self
    }

    /// For rows that hold no word but as text.
    pub(crate) fn of_text(options: &args::Rows) -> Self {
        Self {
            layout: Layout::of_text(match options.format {
                RowFormat::Jsonl => Format::Jsonl,
                RowFormat::Tsv | RowFormat::Fasta => Format::Tsv,
            }),
            is_fasta: options.format == RowFormat::Fasta,
            has_header: options.header && options.format == RowFormat::Tsv,
            track: String::new(),
        }
    }

    /// Starts the rows with the track line of a bedGraph file, if there is a `name` for it.
    pub(crate) fn with_track(mut self, name: Option<&str>) -> Self {
        if let Some(name) = name {
            self.track = format!("track type=bedGraph name={}\n", escape::track_value(name));
        }
        self
    }

    /// Starts a list of rows that have no range, with the columns of the `blank` one.
    pub(crate) fn list(&self, blank: &impl Cells) -> List {
        let titles = self.has_header.then(|| Titles::default().end_with(blank));
        self.list_under(titles.unwrap_or_default())
    }

    fn list_under(&self, header: Vec<u8>) -> List {
        List {
            layout: self.layout,
            fasta: self.is_fasta.then(|| Fasta::new(self.layout)),
            stdout: Stdout::new(),
            lines: header,
        }
    }

    /// Writes a whole [`list`](Self::list).
    pub(crate) fn write_list<R: Cells>(
        &self,
        blank: &R,
        mut rows: impl Iterator<Item = R>,
    ) -> Outcome {
        let mut list = self.list(blank);
        let written = rows.try_for_each(|row| list.push(&row));
        (written.and_then(|()| list.flush())).map_err(Failure::of_output)
    }

    pub(crate) fn write<A: Cells + Default>(&self, rows: Rows<'_, A>) -> Outcome {
        if self.is_fasta {
            return self.write_in_turn(rows, |list, head, row| {
                list.push_after(head, row, &row.answer)
            });
        }
        self.write_with(rows, &A::default(), |out, answer| {
            self.layout.answer(out, answer)
        })
    }

    /// Writes `rows`, with the `view` of each answer in its place.
    pub(crate) fn write_as<A, V: Cells + Default>(
        &self,
        rows: Rows<'_, A>,
        view: impl Fn(&A) -> V + Sync,
    ) -> Outcome {
        if self.is_fasta {
            return self.write_in_turn(rows, |list, head, row| {
                list.push_after(head, row, &view(&row.answer))
            });
        }
        self.write_with(rows, &V::default(), |out, answer| {
            self.layout.answer(out, &view(answer))
        })
    }

    /// For FASTA, in which a header depends on those before it.
    fn write_in_turn<A>(
        &self,
        rows: Rows<'_, A>,
        push: impl Fn(&mut List, Head, &Row<'_, A>) -> io::Result<()> + Sync,
    ) -> Outcome {
        let (mut list, head) = (self.list_under(Vec::new()), rows.head());
        let taken = rows.try_for_each(|row| push(&mut list, head, &row));
        let written = list.flush();
        taken?;
        written.map_err(Failure::of_output)
    }

    fn write_with<A>(
        &self,
        mut rows: Rows<'_, A>,
        blank: &impl Cells,
        answer: impl Fn(&mut Vec<u8>, &A) + Sync,
    ) -> Outcome {
        print(&self.header(&mut rows, blank)?)?;
        let head = rows.head();
        Ok(rows.write(
            Stdout::new(),
            |row, out| self.layout.head(out, head, row),
            |value, out| answer(out, value),
        )?)
    }

    /// Like [`Table::write_as`], and shows every row to `watch` too, even if their reader leaves
    /// early. The inner outcome is that of the writing.
    pub(crate) fn write_watched<A, V: Cells + Default>(
        &self,
        mut rows: Rows<'_, A>,
        view: impl Fn(&A) -> V + Sync,
        mut watch: impl FnMut(&Row<'_, A>) + Send,
    ) -> Outcome<Outcome> {
        let mut list = self.list_under(self.header(&mut rows, &V::default())?);
        let (head, mut written) = (rows.head(), Ok(()));
        let taken = rows.try_for_each(|row| {
            watch(&row);
            if written.is_ok() {
                written = list.push_after(head, &row, &view(&row.answer));
            }
            Ok(())
        });
        let written = written.and_then(|()| list.flush());
        taken?;
        Ok(written.map_err(Failure::of_output))
    }

    fn header<A>(&self, rows: &mut Rows<'_, A>, blank: &impl Cells) -> Outcome<Vec<u8>> {
        let mut header = self.track.clone().into_bytes();
        if self.has_header {
            let mut titles = Titles::default();
            rows.head().write_blank(rows.extra_columns()?, &mut titles);
            header.extend(titles.end_with(blank));
        }
        Ok(header)
    }
}

/// Rows that are written one by one.
pub(crate) struct List {
    layout: Layout,
    fasta: Option<Fasta>,
    stdout: Stdout,
    /// What is spelled and not yet written.
    lines: Vec<u8>,
}

impl List {
    pub(crate) fn push(&mut self, row: &impl Cells) -> io::Result<()> {
        match &mut self.fasta {
            Some(fasta) => row.write(fasta),
            None => self.layout.row(&mut self.lines, row),
        }
        self.end_row()
    }

    /// Writes the range of `row`, and then the `answer`.
    fn push_after<A>(
        &mut self,
        head: Head,
        row: &Row<'_, A>,
        answer: &impl Cells,
    ) -> io::Result<()> {
        if let Some(fasta) = &mut self.fasta {
            head.write(row, fasta);
            answer.write(fasta);
        } else {
            self.layout.head(&mut self.lines, head, row);
            self.layout.answer(&mut self.lines, answer);
        }
        self.end_row()
    }

    fn end_row(&mut self) -> io::Result<()> {
        if let Some(fasta) = &mut self.fasta {
            fasta.end_row(&mut self.lines);
        }
        if self.lines.len() < BUFFER_BYTES {
            return Ok(());
        }
        self.flush()
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        let written = self.stdout.write_all(&self.lines);
        self.lines.clear();
        written.and_then(|()| self.stdout.flush())
    }
}

pub(crate) struct Stdout {
    /// Whether progress bars share the screen with the rows, and have yet to give way to the first.
    shares_screen: bool,
}

impl Stdout {
    pub(crate) fn new() -> Self {
        let shares_screen = io::stdout().is_terminal();
        Self { shares_screen }
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if std::mem::take(&mut self.shares_screen) {
            progress::give_way();
        }
        io::stdout().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
