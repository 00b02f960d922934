//! `isaw info` and `isaw verify`.

use std::path::Path;

use isaw::Index;

use crate::args::{Format, Info};
use crate::failure::{Failure, Outcome};
use crate::output::{self, Layout};
use crate::progress;
use crate::source::{self, Source};

pub(crate) fn run(args: &Info) -> Outcome {
    let index = Source::open(&args.source, &args.reading)?.into_index()?;
    let text = index.text();
    let whole = 0..text.len();
    let positions = text
        .records()
        .map(|record| record.range().len())
        .fold(0, usize::saturating_add);
    let letters = text
        .runs(whole.clone())
        .map(|run| run.len())
        .fold(0, usize::saturating_add);
    let mut alphabet = Vec::new();
    let symbols = text.alphabet().symbols().iter().copied();
    Layout::new(args.format, text.alphabet()).symbols(&mut alphabet, symbols);

    let name = |name: &str| match args.format {
        Format::Tsv => name.to_owned(),
        Format::Jsonl => format!("\"{name}\""),
    };
    let bits_a_letter = 8.0 * index.size_in_bytes() as f64 / positions.max(1) as f64;
    let facts = [
        ("alphabet", name(source::alphabet_name(text.alphabet()))),
        ("letters", String::from_utf8_lossy(&alphabet).into_owned()),
        ("strands", name(source::strands_name(index.strands()))),
        ("engine", name(index.engine().name())),
        ("records", text.records().len().to_string()),
        ("positions", positions.to_string()),
        ("breaks", positions.saturating_sub(letters).to_string()),
        (
            "shortest_absent_length",
            index.shortest_absent_word(whole)?.len().to_string(),
        ),
        ("bytes", index.size_in_bytes().to_string()),
        ("bits_per_position", format!("{bits_a_letter:.2}")),
    ];
    let report = match args.format {
        Format::Tsv => facts
            .map(|(key, value)| format!("{key}\t{value}\n"))
            .concat(),
        Format::Jsonl => {
            format!(
                "{{{}}}\n",
                facts
                    .map(|(key, value)| format!("\"{key}\":{value}"))
                    .join(",")
            )
        }
    };
    output::print(report.as_bytes())
}

pub(crate) fn verify(path: &Path) -> Outcome {
    if source::is_stdin(path) {
        return Err(Failure::call(
            "verify takes the path of an index, not standard input",
        ));
    }
    let bar = progress::spinner("verifying");
    Index::verify(path).map_err(|error| Failure::about(path.display(), error))?;
    drop(bar);
    progress::notice(format!(
        "{}: ok, every byte matches the checksum",
        path.display()
    ));
    Ok(())
}
