//! Standard error: notices, and progress bars when it is a terminal.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Work of a known size. Like the other bars, it is wiped when it is dropped.
pub(crate) fn fraction(task: &str, total: u64) -> ProgressBar {
    bar(
        task,
        Some(total),
        "{msg} [{wide_bar}] {percent:>3}% {elapsed:>3}",
    )
}

/// Work whose end is not known, counted in `unit`.
pub(crate) fn counter(task: &str, unit: &str) -> ProgressBar {
    bar(
        task,
        None,
        &format!("{{msg}} {{spinner}} {{human_pos}} {unit} {{elapsed}}"),
    )
}

/// Work that cannot be counted.
pub(crate) fn spinner(task: &str) -> ProgressBar {
    bar(task, None, "{msg} {spinner} {elapsed}")
}

fn bar(task: &str, total: Option<u64>, template: &str) -> ProgressBar {
    if !io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
    let bar = ProgressBar::hidden()
        .with_style(style.progress_chars("=> ").tick_chars("-\\|/ "))
        .with_message(printable(task))
        .with_finish(ProgressFinish::AndClear);
    if let Some(total) = total {
        bar.set_length(total);
    }
    let bar = BARS.add(bar);
    bar.enable_steady_tick(Duration::from_millis(100));
    bar
}

pub(crate) fn notice(message: impl Display) {
    say("note", &message.to_string());
}

pub(crate) fn say(kind: &str, message: &str) {
    let text = format!("isaw: {kind}: {}\n", printable(message));
    // If standard error is closed there is nowhere left to complain.
    let _ = BARS.suspend(|| io::stderr().write_all(text.as_bytes()));
}

/// Messages quote files, whose control characters must not reach a terminal.
fn printable(message: &str) -> String {
    let mut text = String::new();
    for character in message.chars() {
        if character.is_control() && character != '\n' {
            text.extend(character.escape_default());
        } else {
            text.push(character);
        }
    }
    text
}
