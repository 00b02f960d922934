//! Threads that work on batches side by side, and deliver them in order.
//!
//! Each thread takes the next batch with a ticket. Only the holder of the current ticket may touch
//! the receiver, so a thread that is ahead waits as soon as it has enough to deliver. Memory stays
//! bounded however long an answer is, and a failure is reported after exactly the rows before it,
//! whatever the number of threads.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::error::{Error, ErrorKind, Result};
use crate::threads::spawn;

struct Turns<R> {
    state: Mutex<State<R>>,
    changed: Condvar,
}

struct State<R> {
    receiver: R,
    current: u64,
    failure: Option<Error>,
}

/// One batch's place in the order.
pub(super) struct Turn<'a, R> {
    ticket: u64,
    turns: &'a Turns<R>,
}

impl<'a, R> Turn<'a, R> {
    /// Waits until every earlier batch is delivered, and then lends the receiver.
    pub(super) fn deliver(&self, deliver: impl FnOnce(&mut R) -> Result) -> Result {
        deliver(&mut self.wait()?.receiver)
    }

    fn wait(&self) -> Result<MutexGuard<'a, State<R>>> {
        let waits = |state: &mut State<R>| state.current != self.ticket && state.failure.is_none();
        let state = self
            .turns
            .changed
            .wait_while(lock(&self.turns.state), waits);
        match state {
            Ok(state) if state.failure.is_none() => Ok(state),
            // The first failure is the one reported, so this one only stops the thread.
            _ => Err(stopped()),
        }
    }

    fn pass_on(&self, outcome: Result) -> Result {
        let mut state = self.wait()?;
        state.failure = outcome.err();
        state.current += 1;
        self.turns.changed.notify_all();
        Ok(())
    }
}

impl<R> Drop for Turn<'_, R> {
    /// A thread that dies must not leave the others waiting for its turn.
    fn drop(&mut self) {
        if thread::panicking() {
            lock(&self.turns.state).failure = Some(stopped());
            self.turns.changed.notify_all();
        }
    }
}

fn stopped() -> Error {
    Error::new(ErrorKind::Input, "another thread failed")
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Works on batches until `fill` says that none follows. If `fill` fails, what it had put in the
/// batch is worked on first.
///
/// The batches are not rayon's tasks. A thread that waits for parallel work inside `work` could take
/// up a later batch meanwhile, and then wait for its own turn for ever.
pub(super) fn run<B: Default, R: Send>(
    threads: usize,
    receiver: R,
    fill: impl FnMut(&mut B) -> Result<bool> + Send,
    work: impl Fn(&mut B, &Turn<'_, R>) -> Result + Sync,
) -> Result {
    let turns = Turns {
        state: Mutex::new(State {
            receiver,
            current: 0,
            failure: None,
        }),
        changed: Condvar::new(),
    };
    let supply = Mutex::new((fill, Some(0)));
    let take_batches = |mut start_others: Option<&dyn Fn()>| -> Option<()> {
        let mut batch = B::default();
        let mut turn = Turn {
            ticket: 0,
            turns: &turns,
        };
        while lock(&turns.state).failure.is_none() {
            let filled = {
                let (fill, next_ticket) = &mut *supply.lock().ok()?;
                turn.ticket = (*next_ticket)?;
                let filled = fill(&mut batch);
                *next_ticket = matches!(filled, Ok(true)).then_some(turn.ticket + 1);
                filled
            };
            if let Some(start) = start_others.take() {
                start();
            }
            let outcome = work(&mut batch, &turn).and(filled.map(drop));
            turn.pass_on(outcome).ok()?;
        }
        None
    };
    thread::scope(|scope| {
        // This thread takes the first batch. That may be one long range, for which the others might
        // have only a pool of one.
        take_batches(Some(&|| {
            for _ in 1..threads {
                // If the system has no more threads to give, fewer do the same work.
                let _ = spawn(scope, 1, || take_batches(None));
            }
        }));
    });
    lock(&turns.state).failure.take().map_or(Ok(()), Err)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Batch `i` delivers `i` in `100 * i` parts, and filling batch `fails_at` fails.
    fn delivered(threads: usize, fails_at: usize) -> (Vec<usize>, Result) {
        let (mut received, mut count) = (Vec::new(), 0);
        let fill = |batch: &mut usize| {
            count += 1;
            *batch = count;
            if count == fails_at {
                return Err(Error::new(ErrorKind::Input, "bad row"));
            }
            Ok(count < 6)
        };
        let outcome = run(threads, &mut received, fill, |&mut batch, turn| {
            (0..100 * batch).try_for_each(|_| {
                thread::yield_now();
                turn.deliver(|received| {
                    received.push(batch);
                    Ok(())
                })
            })
        });
        (received, outcome)
    }

    fn batches_up_to(last: usize) -> Vec<usize> {
        (1..=last).flat_map(|i| vec![i; 100 * i]).collect()
    }

    #[test]
    fn long_answers_keep_their_order() {
        for threads in [1, 2, 9] {
            let (received, outcome) = delivered(threads, 0);
            assert!(outcome.is_ok() && received == batches_up_to(6));
        }
    }

    #[test]
    fn a_failure_comes_after_exactly_the_rows_before_it() {
        for threads in [1, 2, 9] {
            let (received, outcome) = delivered(threads, 3);
            assert_eq!(outcome.unwrap_err().message(), "bad row");
            assert!(received == batches_up_to(3));
        }
    }
}
