//! The answer to a question, found as it is taken.
//!
//! ```text
//! Supply ─ Batch ─┬─ thread: question → Outbox ─┬─ in turn → the caller
//!                 └─ thread: question → Outbox ─┘
//! ```

mod outbox;
mod turns;

use std::fmt;
use std::io::{self, Write};
use std::ops::Range;

use storage::fallible;

pub(crate) use outbox::Outbox;
use outbox::Urgency;
pub use outbox::{OwnedRow, Row};
use turns::Turn;

use crate::columns::Head;
use crate::error::{Error, Result};
use crate::progress::Stage;
use crate::ranges::Grouping;
use crate::selection::{Batch, Place, Selection, Supply};

/// A thread that has spelled this many bytes waits for its turn to write them.
const BUFFER_BYTES: usize = 1 << 20;

/// Puts the rows about a batch into the outbox.
type Question<'s, A> = dyn for<'b> Fn(&'b Batch, &'b Selection<'s>, &mut Outbox<'_, 'b, A>) -> Result
    + Send
    + Sync
    + 's;

/// The rows that answer a question, each with an answer of type `A`.
///
/// Nothing is found until they are taken, by [`collect`](Self::collect),
/// [`try_for_each`](Self::try_for_each) or [`write`](Self::write). They then come in the order of
/// the ranges, and the last two take memory that does not grow with their number. An error, such as
/// a bad line of a BED file, comes after exactly the rows before it.
#[must_use = "rows are found only as they are taken"]
pub struct Rows<'s, A> {
    selection: Selection<'s>,
    supply: Supply<'s>,
    question: Box<Question<'s, A>>,
}

impl<'s, A> Rows<'s, A> {
    pub(crate) fn new(
        selection: Selection<'s>,
        supply: Supply<'s>,
        question: impl for<'b> Fn(&'b Batch, &'b Selection<'s>, &mut Outbox<'_, 'b, A>) -> Result
        + Send
        + Sync
        + 's,
    ) -> Self {
        Self {
            selection,
            supply,
            question: Box::new(question),
        }
    }

    /// The records or named ranges that the rows are about, in order. BED rows, which are not yet
    /// read, come after them.
    pub fn places(&self) -> impl Iterator<Item = Place<'_>> {
        self.selection.places()
    }

    /// How many further cells the first BED row has, for a line of titles. It is 0 without one, and
    /// for a pool.
    ///
    /// # Errors
    /// If that row is bad.
    pub fn extra_columns(&mut self) -> Result<usize> {
        self.supply.extra_columns(&self.selection)
    }

    /// The columns before the answer.
    #[doc(hidden)] // For the command and the Python package; no stable interface.
    pub fn head(&self) -> Head {
        let is_allele = self.selection.is_vcf;
        Head { is_allele }
    }

    /// All the rows, in order.
    ///
    /// ```
    /// use tasks::{Input, Ranges, Settings, Source};
    ///
    /// let source = Source::read(Input::new("-", &b">a\nACCA\n"[..]), &Settings::default())?;
    /// let rows = source.absent_words(Ranges::default(), None)?.collect()?;
    /// assert_eq!((rows.len(), &*rows[0].name, rows[0].end), (2, "a", 4));
    /// assert_eq!(rows[1].answer.to_string(), "T");
    /// # Ok::<(), tasks::Error>(())
    /// ```
    ///
    /// # Errors
    /// A bad BED row, a limit or a lack of memory.
    pub fn collect(self) -> Result<Vec<OwnedRow<A>>>
    where
        A: Send,
    {
        let mut all = Vec::new();
        self.run(&mut all, |rows, (): &mut (), _, turn| {
            let mut rows = rows.drain(..);
            turn.deliver(|all| rows.try_for_each(|row| Ok(fallible::push(all, row.into())?)))
        })?;
        Ok(all)
    }

    /// Calls `visit` with each row, in order and one at a time, though from any thread.
    ///
    /// # Errors
    /// [`ErrorKind::Output`](crate::ErrorKind::Output) at the first error of `visit`; or a bad BED
    /// row, a limit or a lack of memory.
    pub fn try_for_each(self, visit: impl FnMut(Row<'_, A>) -> io::Result<()> + Send) -> Result {
        self.run(visit, |rows, (): &mut (), _, turn| {
            let mut rows = rows.drain(..);
            turn.deliver(|visit| rows.try_for_each(visit).map_err(Error::of_output))
        })
    }

    /// Like [`try_for_each`](Self::try_for_each), with some neighbours at a time that differ in their
    /// answers at most.
    ///
    /// # Errors
    /// As that.
    #[doc(hidden)] // For the Python package; no stable interface.
    pub fn try_for_each_run(
        self,
        visit: impl FnMut(&[Row<'_, A>]) -> io::Result<()> + Send,
    ) -> Result {
        self.run(visit, |rows, (): &mut (), _, turn| {
            let mut runs = rows.chunk_by(Row::is_at);
            let visited = turn.deliver(|visit| runs.try_for_each(visit).map_err(Error::of_output));
            rows.clear();
            visited
        })
    }

    /// Spells each row into a buffer, and writes the buffers to `out` in order. This is the fast way
    /// to a file, since rows are spelled on all threads. `out` needs no buffer.
    ///
    /// `head` appends the start of a row, from all but its answer, and `answer` appends the rest.
    /// Neighbours that differ only in their answers may share one call of `head`.
    ///
    /// # Errors
    /// As [`try_for_each`](Self::try_for_each), with `out` in the place of `visit`.
    pub fn write(
        self,
        out: impl Write + Send,
        head: impl Fn(&Row<'_, A>, &mut Vec<u8>) + Sync,
        answer: impl Fn(&A, &mut Vec<u8>) + Sync,
    ) -> Result {
        self.run(out, |rows, bytes: &mut Vec<u8>, urgency, turn| {
            let flush = |bytes: &mut Vec<u8>| {
                let written = turn.deliver(|out| {
                    let written = out.write_all(bytes).and_then(|()| out.flush());
                    written.map_err(Error::of_output)
                });
                bytes.clear();
                written
            };
            // The row before, and where its head is in the buffer.
            let mut last: Option<(&Row<'_, A>, Range<usize>)> = None;
            let spelled = rows.iter().try_for_each(|row| {
                match &last {
                    Some((before, spelled)) if before.is_at(row) => {
                        bytes.extend_from_within(spelled.clone())
                    }
                    _ => {
                        let start = bytes.len();
                        head(row, bytes);
                        last = Some((row, start..bytes.len()));
                    }
                }
                answer(&row.answer, bytes);
                if bytes.len() < BUFFER_BYTES {
                    return Ok(());
                }
                last = None;
                flush(bytes)
            });
            rows.clear();
            spelled?;
            if urgency == Urgency::Now {
                flush(bytes)
            } else {
                Ok(())
            }
        })
    }

    /// `carry` takes rows to the `receiver`, by way of a buffer of type `B` that each thread has.
    fn run<R: Send, B: Default>(
        self,
        receiver: R,
        carry: impl Fn(&mut Vec<Row<'_, A>>, &mut B, Urgency, &Turn<'_, R>) -> Result + Sync,
    ) -> Result {
        let Self {
            selection,
            mut supply,
            question,
        } = self;
        let (stage, threads) = match selection.grouping {
            Grouping::Pool => (selection.settings.start(Stage::Scanning, None), 1),
            _ => (
                (selection.settings).start(Stage::Answering, supply.total(&selection)),
                rayon::current_num_threads(),
            ),
        };
        let fill = |(batch, _): &mut (Batch, B)| supply.fill(&selection, batch);
        turns::run(threads, receiver, fill, |(batch, buffer), turn| {
            let prepared = batch.prepare(&selection);
            let mut carrier = |rows: &mut _, urgency| {
                selection.settings.check_stop()?;
                carry(rows, buffer, urgency, turn)
            };
            let mut outbox = Outbox::new(&mut carrier, batch.ranges().len());
            let answered = question(batch, &selection, &mut outbox);
            // The rows before an error are delivered, but nothing follows the receiver's own error.
            if !answered.as_ref().is_err_and(Error::is_of_output) {
                outbox.flush()?;
            }
            stage.add(batch.ranges().len());
            answered.and(prepared)
        })?;
        drop(stage);
        supply.finish(&selection);
        Ok(())
    }
}

impl<A> fmt::Debug for Rows<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows").finish_non_exhaustive()
    }
}
