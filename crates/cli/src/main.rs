//! The `isaw` command.

fn main() {}
