//! The command, run as its users run it.

mod answers;
mod calls;
mod comparisons;
mod distances;
#[cfg(unix)]
mod docs;
mod inputs;
mod markers;
#[cfg(target_os = "linux")]
mod memory;
mod options;
mod plots;
#[cfg(unix)]
mod processes;
#[cfg(unix)]
mod saving;
mod screen;

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

/// `cargo xtask cross` names a script that runs the command under an emulator.
const ISAW: &str = match option_env!("ISAW_TEST_COMMAND") {
    Some(script) => script,
    None => env!("CARGO_BIN_EXE_isaw"),
};
const PAPER: &str = "abaabaaabbabbbaaab";

/// A folder to run commands in.
struct Folder(TempDir);

#[derive(Debug)]
struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Run {
    fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|s| String::from_utf8(s).unwrap());
        Self {
            status: output.status.code(),
            stdout,
            stderr,
        }
    }

    /// Checks the status, and that the message holds `cause` and is one or two lines, after any notes.
    #[track_caller]
    fn fails(&self, status: i32, cause: &str) {
        assert_eq!(self.status, Some(status), "{self:?}");
        let lines = self.stderr.lines();
        let error = lines.skip_while(|line| line.starts_with("isaw: note:"));
        assert!(
            self.stderr.contains(cause) && error.count() <= 2,
            "{self:?}"
        );
    }
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, contents) in files {
            fs::write(folder.path(name), contents).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn spawn(&self, call: &str) -> Child {
        self.command(ISAW).args(call.split(' ')).spawn().unwrap()
    }

    fn run(&self, call: &str) -> Run {
        Run::of(self.spawn(call))
    }

    fn feed(&self, call: &str, input: &[u8]) -> Run {
        let mut child = self.spawn(call);
        child.stdin.take().unwrap().write_all(input).unwrap();
        Run::of(child)
    }

    /// The output of a call that must succeed.
    #[track_caller]
    fn output(&self, call: &str) -> String {
        let run = self.run(call);
        assert_eq!(run.status, Some(0), "{call}: {}", run.stderr);
        run.stdout
    }

    /// Checks the rows of a call, written with spaces for tabs and commas for line ends.
    #[track_caller]
    fn check(&self, call: &str, rows: &str) {
        let expected = rows
            .split_terminator(", ")
            .map(|row| row.replace(' ', "\t") + "\n");
        assert_eq!(self.output(call), expected.collect::<String>(), "{call}");
    }
}

/// Random letters, with N from 40% to 45% of the way.
fn dna(seed: u64, len: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let letter = |i| match i * 20 / len {
        8 => 'N',
        _ => ['A', 'C', 'G', 'T'][random.usize(..4)],
    };
    (0..len).map(letter).collect()
}

fn fasta(records: &[String]) -> String {
    records
        .iter()
        .enumerate()
        .map(|(i, letters)| format!(">chr{i}\n{letters}\n"))
        .collect()
}
