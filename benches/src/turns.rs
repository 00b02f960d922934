//! A suite's end of the conversation with `cargo xtask bench`, which runs one process for each side
//! and lets only one of them work at a time.
//!
//! The suite writes a line of JSON, and then waits for a word:
//!
//! ```text
//! {"case":"rank","unit":"ns"}      next    a case begins; set it up
//! {"peer":null,"repeats":true}     turn    a routine is ready (null is ours); measure it
//! {"value":4.1}                    turn    again
//! {"value":4.0}                    next    go on, to another routine or case
//! ```

use std::{
    io::{self, BufRead, Write},
    time::Duration,
};

use serde_json::{Value, json};

/// A run this long has refilled the cache in a small part of its time, so it needs no warm-up.
const LONG_RUN: Duration = Duration::from_millis(60);

/// Waits until the case may be set up.
pub(crate) fn begin_case(case: &str, unit: &str) {
    converse(json!({"case": case, "unit": unit}), &mut || {
        unreachable!("a turn needs a routine")
    });
}

/// Measures a side as often as it is asked to. One turn is enough unless it `repeats`.
pub(crate) fn offer(peer: Option<&str>, repeats: bool, measure: &mut dyn FnMut() -> f64) {
    converse(json!({"peer": peer, "repeats": repeats}), measure);
}

fn converse(opening: Value, measure: &mut dyn FnMut() -> f64) {
    if serve(io::stdin().lock(), io::stdout(), opening, measure).is_err() {
        // The task has stopped, and has said why.
        std::process::exit(1);
    }
}

fn serve(
    orders: impl BufRead,
    mut replies: impl Write,
    opening: Value,
    measure: &mut dyn FnMut() -> f64,
) -> io::Result<()> {
    writeln!(replies, "{opening}")?;
    for order in orders.lines() {
        match order?.as_str() {
            "turn" => writeln!(replies, "{}", json!({"value": measure()}))?,
            "next" => return Ok(()),
            other => panic!("`{other}` is neither `turn` nor `next`"),
        }
    }
    Err(io::ErrorKind::UnexpectedEof.into())
}

/// The time of one turn: a long run alone, or else the median of the runs that fill `least`. The
/// first of those is left out, since the other side has just had the cache.
pub(crate) fn time(least: Duration, run: &mut dyn FnMut() -> Duration) -> Duration {
    let first = run();
    if first >= LONG_RUN {
        return first;
    }
    let (mut times, mut total) = (Vec::new(), Duration::ZERO);
    while total < least {
        let time = run();
        // A coarse clock may read zero.
        total += time.max(Duration::from_micros(1));
        times.push(time);
    }
    times.sort_unstable();
    times[times.len() / 2]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn replies_to(orders: &str) -> io::Result<String> {
        let (mut replies, mut count) = (Vec::new(), 0.0);
        serve(orders.as_bytes(), &mut replies, json!("ready"), &mut || {
            count += 1.0;
            count
        })?;
        Ok(String::from_utf8(replies).unwrap())
    }

    #[test]
    fn a_routine_runs_once_for_each_turn_until_it_is_released() {
        let replies = replies_to("turn\nturn\nnext\nturn\n").unwrap();
        assert_eq!(replies, "\"ready\"\n{\"value\":1.0}\n{\"value\":2.0}\n");
        assert!(replies_to("turn\n").is_err());
    }

    #[test]
    fn a_turn_leaves_out_a_cold_run_unless_it_is_long() {
        let turn = |runs: &[u64]| {
            let mut runs = runs.iter().copied().map(Duration::from_millis);
            time(Duration::from_millis(20), &mut || runs.next().unwrap()).as_millis()
        };
        assert_eq!(turn(&[50, 9, 5, 7]), 7);
        assert_eq!(turn(&[500]), 500);
    }
}
