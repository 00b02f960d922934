//! Leads the two sides through a suite's cases, and gives each peer its turns with us.

use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};

use super::report;
use super::row::{Peer, Row, Spread};
use super::side::{Side, Stop};

/// How many turns a routine gets: `most`, but no more than `FEWEST` once `patience` has run out.
pub(super) struct Plan {
    most: usize,
    patience: Duration,
}

/// The fewest turns whose median one disturbed turn cannot decide.
const FEWEST: usize = 3;

pub(super) const QUICK: Plan = Plan {
    most: 5,
    patience: Duration::from_secs(3),
};

pub(super) const FULL: Plan = Plan {
    most: 11,
    patience: Duration::from_secs(30),
};

impl Plan {
    fn wants_more(&self, repeats: bool, done: usize, start: Instant) -> bool {
        let is_patient = done < FEWEST || start.elapsed() < self.patience;
        done == 0 || (repeats && done < self.most && is_patient)
    }
}

pub(super) fn run<S: Side>(
    ours: &mut S,
    mut peers: Option<&mut S>,
    plan: &Plan,
) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let mut our_stop = ours.advance()?;
    let mut their_stop = advance(&mut peers)?;
    loop {
        ensure!(
            peers.is_none() || our_stop == their_stop,
            "the builds differ: ours came to {our_stop:?}, and the peers' to {their_stop:?}"
        );
        let (case, unit) = match our_stop {
            Stop::Case { name, unit } => (name, unit),
            Stop::End => return Ok(rows),
            Stop::Routine { .. } => bail!("a case has two figures of ours"),
        };
        our_stop = ours.advance()?;
        their_stop = advance(&mut peers)?;
        let Stop::Routine { repeats, .. } = our_stop else {
            // A case gives no figure when a tool or a file is missing.
            let has_peer = matches!(their_stop, Stop::Routine { .. });
            ensure!(!has_peer, "`{case}` has no figure of ours");
            continue;
        };

        let mut best: Option<(Spread, Peer)> = None;
        while let (
            Stop::Routine {
                peer,
                repeats: they_repeat,
            },
            Some(side),
        ) = (&their_stop, &mut peers)
        {
            let name = peer.as_deref().unwrap_or_default();
            let to_beat = best.as_ref().map(|(_, peer)| peer.ratio);
            let pair = [&mut *ours, &mut **side];
            let won = race(pair, name, repeats || *they_repeat, to_beat, plan)?;
            best = won.or(best);
            their_stop = side.advance()?;
        }
        let (figure, peer) = match best {
            Some((figure, peer)) => (figure, Some(peer)),
            None => (alone(ours, repeats, plan)?, None),
        };
        let row = Row {
            case,
            unit,
            ours: figure,
            peer,
        };
        eprintln!("{}", report::progress(&row));
        rows.push(row);
        our_stop = ours.advance()?;
    }
}

fn advance<S: Side>(side: &mut Option<&mut S>) -> Result<Stop> {
    side.as_mut().map_or(Ok(Stop::End), |side| side.advance())
}

fn alone(ours: &mut impl Side, repeats: bool, plan: &Plan) -> Result<Spread> {
    let (mut figures, start) = (Vec::new(), Instant::now());
    while plan.wants_more(repeats, figures.len(), start) {
        figures.push(ours.turn()?);
    }
    Ok(Spread::of(&figures))
}

/// Our figure and the peer's, if its median ratio is below `to_beat`, that of the best peer so far.
fn race<S: Side>(
    [ours, theirs]: [&mut S; 2],
    name: &str,
    repeats: bool,
    to_beat: Option<Spread>,
    plan: &Plan,
) -> Result<Option<(Spread, Peer)>> {
    let (mut our_figures, mut their_figures, start) = (Vec::new(), Vec::new(), Instant::now());
    loop {
        our_figures.push(ours.turn()?);
        their_figures.push(theirs.turn()?);
        let (peer, done) = (
            Peer::new(name, &our_figures, &their_figures),
            our_figures.len(),
        );
        // Two turns, since a slow routine's first may be cold.
        let is_hopeless = done >= 2 && to_beat.is_some_and(|best| peer.ratio.low > best.high);
        if is_hopeless || !plan.wants_more(repeats, done, start) {
            let wins = to_beat.is_none_or(|best| peer.ratio.median < best.median);
            return Ok(wins.then(|| (Spread::of(&our_figures), peer)));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::{cell::RefCell, slice::Iter};

    use super::*;

    /// A case's name, or a routine's with its figure. `=` before a routine's means that it is exact.
    type Step = (&'static str, Option<f64>);

    const CASE: Step = ("case", None);

    /// A side that notes the first letter of a routine's name at each turn.
    struct Scripted<'a> {
        steps: Iter<'a, Step>,
        current: Step,
        log: &'a RefCell<String>,
    }

    impl Side for Scripted<'_> {
        fn advance(&mut self) -> Result<Stop> {
            let Some(&(name, figure)) = self.steps.next() else {
                return Ok(Stop::End);
            };
            self.current = (name, figure);
            Ok(match figure {
                None => Stop::Case {
                    name: name.into(),
                    unit: "ns".into(),
                },
                Some(_) => Stop::Routine {
                    peer: Some(name.into()),
                    repeats: !name.starts_with('='),
                },
            })
        }

        fn turn(&mut self) -> Result<f64> {
            self.log.borrow_mut().push_str(&self.current.0[..1]);
            Ok(self.current.1.unwrap())
        }
    }

    fn play(ours: &[Step], peers: Option<&[Step]>, plan: &Plan) -> Result<(Vec<Row>, String)> {
        let log = RefCell::default();
        let [mut ours, peers] = [Some(ours), peers].map(|steps| {
            steps.map(|steps| Scripted {
                steps: steps.iter(),
                current: CASE,
                log: &log,
            })
        });
        let rows = run(ours.as_mut().unwrap(), { peers }.as_mut(), plan)?;
        Ok((rows, log.take()))
    }

    #[test]
    fn each_peer_takes_turns_with_us_and_the_best_is_kept() {
        let peers = [CASE, ("a", Some(8.0)), ("b", Some(3.0)), ("c", Some(4.0))];
        let (rows, log) = play(&[CASE, ("o", Some(2.0))], Some(&peers), &QUICK).unwrap();
        assert_eq!(log, "oa".repeat(5) + &"ob".repeat(5) + &"oc".repeat(2));
        let peer = rows[0].peer.as_ref().unwrap();
        assert_eq!(
            (&*peer.name, peer.value, peer.ratio.median),
            ("b", 3.0, 1.5)
        );
    }

    #[test]
    fn a_case_may_lack_a_peer_or_any_figure_and_an_exact_one_is_taken_once() {
        let ours = [CASE, ("o", Some(2.0)), CASE, CASE, ("=", Some(1.0))];
        for peers in [None, Some(&[CASE; 3][..])] {
            let (rows, log) = play(&ours, peers, &QUICK).unwrap();
            assert_eq!((rows.len(), &*log), (2, "ooooo="));
        }
    }

    #[test]
    fn a_slow_routine_still_gets_three_turns() {
        let hurried = Plan {
            patience: Duration::ZERO,
            ..QUICK
        };
        assert_eq!(
            play(&[CASE, ("o", Some(2.0))], None, &hurried).unwrap().1,
            "ooo"
        );
    }

    #[test]
    fn the_sides_must_have_the_same_cases_and_each_one_figure_of_ours() {
        let figure = ("o", Some(2.0));
        assert!(play(&[CASE, figure], Some(&[("other", None)]), &QUICK).is_err());
        assert!(play(&[CASE], Some(&[CASE, figure]), &QUICK).is_err());
        assert!(play(&[CASE, figure, figure], None, &QUICK).is_err());
    }
}
