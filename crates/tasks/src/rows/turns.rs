//! Threads that answer batches side by side, and write them in order.
//!
//! Each thread takes the next batch with a ticket, and fills its own buffer. Only the holder of the
//! current ticket may write, so a thread that is ahead waits when its buffer is full. Memory stays
//! bounded however long an answer is, and a failure is reported after exactly the rows before it,
//! whatever the number of threads.

use std::io::Write;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::failure::{Failure, Outcome};

const BUFFER_BYTES: usize = 1 << 20;

struct Turns<'w> {
    state: Mutex<State<'w>>,
    changed: Condvar,
}

struct State<'w> {
    writer: &'w mut (dyn Write + Send),
    current: u64,
    failure: Option<Failure>,
}

/// One thread's part of the output.
pub(crate) struct Sink<'a, 'w> {
    pub(crate) bytes: Vec<u8>,
    ticket: u64,
    turns: &'a Turns<'w>,
}

impl<'a, 'w> Sink<'a, 'w> {
    #[inline]
    pub(crate) fn flush_if_full(&mut self) -> Outcome {
        if self.bytes.len() < BUFFER_BYTES {
            Ok(())
        } else {
            self.flush()
        }
    }

    /// Waits until every earlier batch is written, and writes what this one has so far.
    pub(crate) fn flush(&mut self) -> Outcome {
        let mut state = self.turn()?;
        let written = state
            .writer
            .write_all(&self.bytes)
            .and_then(|()| state.writer.flush());
        self.bytes.clear();
        written.map_err(Failure::of_output)
    }

    fn turn(&self) -> Outcome<MutexGuard<'a, State<'w>>> {
        let waits = |state: &mut State<'_>| state.current != self.ticket && state.failure.is_none();
        let state = self
            .turns
            .changed
            .wait_while(lock(&self.turns.state), waits);
        let state = state.unwrap_or_else(PoisonError::into_inner);
        // The first failure is the one reported, so this one only stops the thread.
        if state.failure.is_some() {
            Err(Failure::ClosedPipe)
        } else {
            Ok(state)
        }
    }

    fn pass_turn(&mut self, outcome: Outcome) -> Outcome {
        let outcome = self.flush().and(outcome);
        let mut state = self.turn()?;
        state.failure = outcome.err();
        state.current += 1;
        self.turns.changed.notify_all();
        Ok(())
    }
}

impl Drop for Sink<'_, '_> {
    /// A thread that dies must not leave the others waiting for its turn.
    fn drop(&mut self) {
        if thread::panicking() {
            lock(&self.turns.state).failure = Some(Failure::input("a thread failed"));
            self.turns.changed.notify_all();
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Answers batches until `fill` says that none follows. If `fill` fails, what it had put in the batch
/// is answered first.
pub(crate) fn run<B: Default>(
    threads: usize,
    writer: &mut (dyn Write + Send),
    fill: impl FnMut(&mut B) -> Outcome<bool> + Send,
    answer: impl Fn(&mut B, &mut Sink<'_, '_>) -> Outcome + Sync,
) -> Outcome {
    let state = Mutex::new(State {
        writer,
        current: 0,
        failure: None,
    });
    let turns = Turns {
        state,
        changed: Condvar::new(),
    };
    let supply = Mutex::new((fill, Some(0)));
    let work = || -> Option<()> {
        let mut batch = B::default();
        let mut sink = Sink {
            bytes: Vec::new(),
            ticket: 0,
            turns: &turns,
        };
        while lock(&turns.state).failure.is_none() {
            let filled = {
                let (fill, next_ticket) = &mut *supply.lock().ok()?;
                sink.ticket = (*next_ticket)?;
                let filled = fill(&mut batch);
                *next_ticket = matches!(filled, Ok(true)).then_some(sink.ticket + 1);
                filled
            };
            let outcome = answer(&mut batch, &mut sink).and(filled.map(drop));
            sink.pass_turn(outcome).ok()?;
        }
        None
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // If the system has no more threads to give, fewer do the same work.
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    lock(&turns.state).failure.take().map_or(Ok(()), Err)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Batch `i` is `i` megabytes of the byte `i`, in halves, and filling batch `fails_at` fails.
    fn output(threads: usize, fails_at: u8) -> (Vec<u8>, Outcome) {
        let (mut written, mut count) = (Vec::new(), 0);
        let fill = |batch: &mut u8| {
            count += 1;
            *batch = count;
            if count == fails_at {
                Err(Failure::input("bad row"))
            } else {
                Ok(count < 6)
            }
        };
        let outcome = run(threads, &mut written, fill, |&mut batch, sink| {
            for _ in 0..2 * batch {
                sink.bytes
                    .resize(sink.bytes.len() + BUFFER_BYTES / 2, batch);
                sink.flush_if_full()?;
                assert!(sink.bytes.len() < BUFFER_BYTES);
            }
            Ok(())
        });
        (written, outcome)
    }

    fn batches_up_to(last: u8) -> Vec<u8> {
        (1..=last)
            .map(|i| vec![i; usize::from(i) * BUFFER_BYTES])
            .collect::<Vec<_>>()
            .concat()
    }

    #[test]
    fn long_answers_keep_their_order() {
        for threads in [1, 2, 9] {
            let (written, outcome) = output(threads, 0);
            assert!(outcome.is_ok() && written == batches_up_to(6));
        }
    }

    #[test]
    fn a_failure_comes_after_exactly_the_rows_before_it() {
        for threads in [1, 2, 9] {
            let (written, outcome) = output(threads, 3);
            assert!(matches!(outcome, Err(Failure::Input(cause)) if cause == "bad row"));
            assert!(written == batches_up_to(3));
        }
    }
}
