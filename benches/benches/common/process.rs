//! Timing whole commands.

use std::ffi::OsStr;
use std::process::{Command, Stdio};

/// GNU time. A child of this process would report this process's own peak as well.
const TIME: &str = "/usr/bin/time";

pub(crate) fn command(program: impl AsRef<OsStr>, args: &[&dyn AsRef<OsStr>]) -> Command {
    let mut command = Command::new(program);
    command.args(args.iter().map(|arg| arg.as_ref()));
    command.stdout(Stdio::null());
    command
}

pub(crate) fn isaw(args: &[&dyn AsRef<OsStr>]) -> Command {
    command(harness::paths::isaw_binary(), args)
}

/// Runs a command that must succeed, and gives the seconds that it took.
pub(crate) fn seconds(command: &mut Command) -> f64 {
    let start = std::time::Instant::now();
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?} failed: {message}");
    start.elapsed().as_secs_f64()
}

/// Runs a command that must succeed, and gives what it prints.
#[allow(dead_code, reason = "not every suite reads an output")]
pub(crate) fn output(command: &mut Command) -> String {
    let output = command.stdout(Stdio::piped()).output();
    let output = output.unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?} failed");
    String::from_utf8(output.stdout).expect("its output is text")
}

/// Runs a command, and gives its seconds and its peak memory in bytes. It gets the allocator's usual
/// pages, as it does from a user: huge ones would round its memory up.
pub(crate) fn seconds_and_memory(inner: &Command) -> (f64, f64) {
    let report = harness::paths::scratch().join("memory.txt");
    let mut timed = command(TIME, &[&"-f", &"%M", &"-o", &report, &inner.get_program()]);
    let seconds = seconds(timed.args(inner.get_args()).env_remove("GLIBC_TUNABLES"));
    let report = std::fs::read_to_string(report).expect("GNU time wrote its report");
    let kibibytes: f64 = report.trim().parse().expect("GNU time wrote a number");
    (seconds, kibibytes * 1024.0)
}

/// Whether memory can be measured. If not, it says what to install.
pub(crate) fn can_measure_memory() -> bool {
    is_installed(TIME, "time")
}

pub(crate) fn is_installed(program: &str, package: &str) -> bool {
    let found = command(program, &[&"--version"]).output().is_ok();
    if !found {
        eprintln!(
            "note: {program} is missing (Debian's `{package}`), so some figures are left out"
        );
    }
    found
}
