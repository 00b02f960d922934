//! Standard output.

mod digits;
mod escape;
mod row;

use std::io::{self, BufWriter, IsTerminal, Write};

use tasks::{Rows, Source};

pub(crate) use row::Layout;

use crate::args;
use crate::failure::{Failure, Outcome};
use crate::progress;

/// Writes a short text in one piece.
pub(crate) fn print(bytes: &[u8]) -> Outcome {
    let mut stdout = Stdout::new();
    let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
    written.map_err(Failure::of_output)
}

/// How the rows of one call are written.
pub(crate) struct Table {
    layout: Layout,
    has_header: bool,
    /// The track line, or nothing.
    track: String,
}

impl Table {
    pub(crate) fn new(options: &args::Rows, source: &Source) -> Self {
        Self {
            layout: Layout::new(options.format, source.alphabet()),
            has_header: options.header,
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

    /// Gives the further cells of each row these names.
    pub(crate) fn with_extra_names(mut self, names: &'static [&'static str]) -> Self {
        self.layout.extra_names = names;
        self
    }

    /// Writes a row for each item, with only the `columns` that `cells` spells.
    pub(crate) fn write_list<T>(
        &self,
        mut items: impl Iterator<Item = T>,
        columns: &[&str],
        cells: impl Fn(&Layout, &mut Vec<u8>, T),
    ) -> Outcome {
        let (mut stdout, mut line) = (Stdout::buffered(), Vec::new());
        let header = self.has_header.then(|| self.layout.titles(columns));
        let mut write = || {
            stdout.write_all(header.as_deref().unwrap_or("").as_bytes())?;
            items.try_for_each(|item| {
                line.clear();
                self.layout
                    .bare_row(&mut line, |out| cells(&self.layout, out, item));
                stdout.write_all(&line)
            })?;
            stdout.flush()
        };
        write().map_err(Failure::of_output)
    }

    /// Writes `rows`. After its range, each has the `columns` that `answer` spells.
    pub(crate) fn write<A>(
        &self,
        mut rows: Rows<'_, A>,
        columns: &[&str],
        answer: impl Fn(&Layout, &mut Vec<u8>, &A) + Sync,
    ) -> Outcome {
        print(self.header(&mut rows, columns)?.as_bytes())?;
        let layout = &self.layout;
        let rest = |value: &A, out: &mut Vec<u8>| {
            answer(layout, out, value);
            layout.end_row(out);
        };
        Ok(rows.write(Stdout::new(), |row, out| layout.head(out, row), rest)?)
    }

    /// Like [`Table::write`], and shows every row to `watch` too, even if their reader leaves
    /// early. The inner outcome is that of the writing.
    pub(crate) fn write_watched<A>(
        &self,
        mut rows: Rows<'_, A>,
        columns: &[&str],
        answer: impl Fn(&Layout, &mut Vec<u8>, &A) + Sync,
        mut watch: impl FnMut(&tasks::Row<'_, A>) + Send,
    ) -> Outcome<Outcome> {
        let mut stdout = Stdout::buffered();
        let mut written = stdout.write_all(self.header(&mut rows, columns)?.as_bytes());
        let mut line = Vec::new();
        rows.try_for_each(|row| {
            watch(&row);
            if written.is_ok() {
                line.clear();
                self.layout.head(&mut line, &row);
                answer(&self.layout, &mut line, &row.answer);
                self.layout.end_row(&mut line);
                written = stdout.write_all(&line);
            }
            Ok(())
        })?;
        Ok(written
            .and_then(|()| stdout.flush())
            .map_err(Failure::of_output))
    }

    fn header<A>(&self, rows: &mut Rows<'_, A>, columns: &[&str]) -> Outcome<String> {
        Ok(match self.has_header {
            true => self.track.clone() + &self.layout.header(rows.extra_columns()?, columns),
            false => self.track.clone(),
        })
    }
}

struct Stdout {
    /// Whether progress bars share the screen with the rows, and have yet to give way to the first.
    shares_screen: bool,
}

impl Stdout {
    fn new() -> Self {
        let shares_screen = io::stdout().is_terminal();
        Self { shares_screen }
    }

    fn buffered() -> BufWriter<Self> {
        BufWriter::with_capacity(1 << 16, Self::new())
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
