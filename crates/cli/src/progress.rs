//! Standard error: notices, and progress bars when it is a terminal.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use tasks::{Meter, Settings, Stage};

use crate::wording;

static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// The default settings, with notices and progress sent here.
pub(crate) fn settings() -> Settings {
    Settings::default()
        .on_notice(|told| notice(wording::notice(told)))
        .on_stage(meter)
}

/// A bar for one stage. It is wiped when it is dropped.
fn meter(stage: Stage<'_>, total: Option<u64>) -> Meter {
    let unit = match stage {
        Stage::Reading(_) => Some("bytes"),
        Stage::Answering => Some("ranges"),
        _ => None,
    };
    let template = match (total, unit) {
        (Some(_), _) => "{msg} [{wide_bar}] {percent:>3}% {elapsed:>3}",
        (None, Some(unit)) => &format!("{{msg}} {{spinner}} {{human_pos}} {unit} {{elapsed}}"),
        (None, None) => "{msg} {spinner} {elapsed}",
    };
    let bar = bar(&stage.to_string(), total, template);
    Box::new(move |done, total| {
        if let Some(total) = total {
            bar.set_length(total);
        }
        bar.set_position(done);
    })
}

/// Wipes the bars and draws no more, so that rows can have the screen.
pub(crate) fn give_way() {
    let _ = BARS.clear();
    BARS.set_draw_target(ProgressDrawTarget::hidden());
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
