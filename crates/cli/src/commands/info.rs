//! `isaw info` and `isaw verify`.

use std::path::Path;

use tasks::Source;

use crate::args::{Format, Info, is_stdin};
use crate::failure::{Failure, Outcome};
use crate::output::{self, Layout};
use crate::progress;

pub(crate) fn run(args: &Info) -> Outcome {
    let source = Source::open(&args.source, &args.reading.settings())?;
    let alphabet = source.alphabet();
    let mut letters = Vec::new();
    Layout::new(args.format, alphabet).symbols(&mut letters, alphabet.symbols());

    let (quote, none) = match args.format {
        Format::Tsv => ("", "."),
        Format::Jsonl => ("\"", "null"),
    };
    let mut facts = vec![
        ("alphabet", format!("{quote}{}{quote}", alphabet.kind())),
        ("letters", String::from_utf8_lossy(&letters).into_owned()),
        ("strands", format!("{quote}{}{quote}", source.strands())),
    ];
    if let Some(set) = source.word_set() {
        let shortest = set
            .shortest_absent_word()
            .map(|word| word.len().to_string());
        facts.extend([
            ("length", set.length().to_string()),
            ("mismatches", set.mismatches().to_string()),
            ("positions", set.positions().to_string()),
            ("shortest_absent_length", shortest.unwrap_or(none.into())),
            ("bytes", set.size_in_bytes().to_string()),
        ]);
    } else {
        let info = source.info()?;
        let bits_a_letter = 8.0 * info.bytes as f64 / info.positions.max(1) as f64;
        facts.extend([
            ("engine", format!("{quote}{}{quote}", info.engine)),
            ("records", info.records.to_string()),
            ("positions", info.positions.to_string()),
            ("breaks", info.breaks.to_string()),
            (
                "shortest_absent_length",
                info.shortest_absent_length.to_string(),
            ),
            ("bytes", info.bytes.to_string()),
            ("bits_per_position", format!("{bits_a_letter:.2}")),
        ]);
    }
    let facts = facts.into_iter();
    let report = match args.format {
        Format::Tsv => facts
            .map(|(key, value)| format!("{key}\t{value}\n"))
            .collect(),
        Format::Jsonl => {
            let facts: Vec<_> = facts
                .map(|(key, value)| format!("\"{key}\":{value}"))
                .collect();
            format!("{{{}}}\n", facts.join(","))
        }
    };
    output::print(report.as_bytes())
}

pub(crate) fn verify(path: &Path) -> Outcome {
    if is_stdin(path) {
        return Err(Failure::call(
            "verify takes the path of an index or a word set, not standard input",
        ));
    }
    tasks::verify(path, &progress::settings())?;
    let path = path.display();
    progress::notice(format!("{path}: ok, every byte matches the checksum"));
    Ok(())
}
