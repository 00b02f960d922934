//! The `isaw` binary.

#![forbid(unsafe_code)]

use std::process::ExitCode;

fn main() -> ExitCode {
    isaw_cli::main(std::env::args_os()).into()
}
