//! `isaw query SOURCE --bed BED`, as a program: `cargo run --example query -- SOURCE BED`.

use std::io::{BufWriter, Write, stdout};

use tasks::{Ranges, Settings, Source};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [source, bed] = &arguments[..] else {
        return Err("usage: query SOURCE BED".into());
    };
    let settings = Settings::default().on_notice(|notice| eprintln!("note: {notice}"));
    let source = Source::open(source, &settings)?;
    let rows = source.shortest_absent_word(Ranges::default().bed(bed)?)?;

    let mut out = BufWriter::new(stdout());
    rows.try_for_each(|row| {
        write!(out, "{}\t{}\t{}", row.name, row.start, row.end)?;
        for cell in row.extra {
            write!(out, "\t{}", cell.replace('\t', "\\t"))?;
        }
        // In plain text, a tab or a backslash can be a letter.
        let word = row.answer.to_string().replace('\\', "\\\\");
        let word = word.replace('\t', "\\t");
        writeln!(out, "\t{}\t{word}", row.answer.len())
    })?;
    Ok(out.flush()?)
}
