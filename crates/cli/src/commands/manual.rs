//! `isaw completions` and `isaw man`, both made from the definition of the arguments.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::args::Cli;
use crate::failure::{Failure, Outcome};
use crate::output;

pub(crate) fn completions(shell: Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "isaw", &mut script);
    output::print(&script)
}

pub(crate) fn man_page() -> Outcome {
    output::print(&one_page().map_err(Failure::of_output)?)
}

/// clap_mangen makes a page for each command. Here they are sections of one.
fn one_page() -> io::Result<Vec<u8>> {
    let mut isaw = Cli::command().disable_help_subcommand(true);
    isaw.build();
    let (mut page, man) = (Vec::new(), Man::new(isaw.clone()));
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    writeln!(page, ".SH SYNOPSIS")?;
    for command in isaw.get_subcommands() {
        verbatim(&mut page, &usage(command))?;
    }
    man.render_options_section(&mut page)?;
    examples(&mut page, ".SH EXAMPLES", &isaw)?;
    for command in isaw.get_subcommands() {
        let (mut section, man) = (Vec::new(), Man::new(command.clone()));
        man.render_options_section(&mut section)?;
        writeln!(page, ".SH \"ISAW {}\"", command.get_name().to_uppercase())?;
        writeln!(
            page,
            "{}.\n.PP",
            command.get_about().cloned().unwrap_or_default()
        )?;
        verbatim(&mut page, &usage(command))?;
        page.extend(
            String::from_utf8_lossy(&section)
                .replace("\n.SH ", "\n.SS ")
                .bytes(),
        );
        examples(&mut page, ".SS EXAMPLES", command)?;
    }
    Ok(page)
}

fn usage(command: &Command) -> String {
    command
        .clone()
        .render_usage()
        .to_string()
        .replace("Usage: ", "")
}

fn examples(page: &mut Vec<u8>, heading: &str, command: &Command) -> io::Result<()> {
    writeln!(page, "{heading}")?;
    let help = command.get_after_help().cloned().unwrap_or_default();
    verbatim(page, help.to_string().trim_start_matches("Examples:\n"))
}

fn verbatim(page: &mut Vec<u8>, text: &str) -> io::Result<()> {
    let text = text.replace('-', "\\-").replace('~', "\\(ti");
    let lines: Vec<_> = text.lines().map(str::trim_start).collect();
    writeln!(page, ".nf\n{}\n.fi", lines.join("\n"))
}
