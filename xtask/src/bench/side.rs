//! One side of a suite, as a process that works only when it is told to. `benches/src/turns.rs` is
//! the other end, and shows a conversation.

use std::{
    io::{BufRead, BufReader, Lines, Write},
    process::{Child, ChildStdin, ChildStdout, Command, Stdio},
};

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

/// Where a side has stopped to wait.
#[derive(Debug, PartialEq)]
pub(super) enum Stop {
    /// Before the set-up of a case.
    Case {
        name: String,
        unit: String,
    },
    /// At a routine that is ready for its turns. Ours has no name.
    Routine {
        peer: Option<String>,
        repeats: bool,
    },
    End,
}

pub(super) trait Side {
    /// Lets it work until its next stop.
    fn advance(&mut self) -> Result<Stop>;

    /// Measures the routine at which it has stopped.
    fn turn(&mut self) -> Result<f64>;
}

pub(super) struct Process {
    child: Child,
    orders: ChildStdin,
    replies: Lines<BufReader<ChildStdout>>,
    is_waiting: bool,
}

impl Process {
    pub(super) fn start(mut command: Command) -> Result<Self> {
        let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child =
            spawned.with_context(|| format!("cannot start {}", command.get_program().display()))?;
        Ok(Self {
            orders: child.stdin.take().expect("it is piped"),
            replies: BufReader::new(child.stdout.take().expect("it is piped")).lines(),
            child,
            is_waiting: false,
        })
    }

    /// The next message, or none if the process has ended well. Other output is passed on.
    fn reply(&mut self) -> Result<Option<Value>> {
        for line in &mut self.replies {
            let line = line?;
            match serde_json::from_str(&line) {
                Ok(message @ Value::Object(_)) => return Ok(Some(message)),
                _ => eprintln!("{line}"),
            }
        }
        let status = self.child.wait()?;
        ensure!(status.success(), "its process ended with {status}");
        Ok(None)
    }
}

impl Side for Process {
    fn advance(&mut self) -> Result<Stop> {
        if self.is_waiting {
            self.orders.write_all(b"next\n")?;
        }
        let reply = self.reply()?;
        self.is_waiting = reply.is_some();
        reply.map_or(Ok(Stop::End), |message| parse_stop(&message))
    }

    fn turn(&mut self) -> Result<f64> {
        self.orders.write_all(b"turn\n")?;
        let value = self.reply()?.and_then(|message| message["value"].as_f64());
        value.context("a turn gave no figure")
    }
}

impl Drop for Process {
    /// When one side fails, the other is still waiting.
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn parse_stop(message: &Value) -> Result<Stop> {
    let text = |key: &str| message[key].as_str().map(str::to_owned);
    match (text("case"), text("unit"), message["repeats"].as_bool()) {
        (Some(name), Some(unit), None) => Ok(Stop::Case { name, unit }),
        (None, None, Some(repeats)) => Ok(Stop::Routine {
            peer: text("peer"),
            repeats,
        }),
        _ => bail!("neither a case nor a routine: {message}"),
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn script(text: &str) -> Process {
        let mut command = Command::new("sh");
        command.args(["-ec", text]);
        Process::start(command).unwrap()
    }

    #[test]
    fn a_process_is_led_from_stop_to_stop() {
        let mut side = script(
            r#"echo '{"case":"rank","unit":"ns"}'; read order; test $order = next
            echo chatter; echo '{"peer":"bitm","repeats":true}'; read order; test $order = turn
            echo '{"value":4.5}'; read order; test $order = next"#,
        );
        let (name, unit, peer) = ("rank".into(), "ns".into(), Some("bitm".into()));
        assert_eq!(side.advance().unwrap(), Stop::Case { name, unit });
        assert_eq!(
            side.advance().unwrap(),
            Stop::Routine {
                peer,
                repeats: true
            }
        );
        assert_eq!(side.turn().unwrap(), 4.5);
        assert_eq!(side.advance().unwrap(), Stop::End);
    }

    #[test]
    fn a_failure_is_not_an_end() {
        assert!(script("exit 1").advance().is_err());
    }
}
