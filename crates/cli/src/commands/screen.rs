//! `isaw screen`.

use tasks::{ReadCount, WordList};

use crate::args::{Screen, check_no_engine, check_one_stdin, inputs};
use crate::failure::{Failure, Outcome};
use crate::output::Table;
use crate::saving::check_not_stdout;

pub(crate) fn run(args: &Screen) -> Outcome {
    check_no_engine(&args.reading, "a screen")?;
    let reads = args.reads.iter().map(|path| ("--in", &**path));
    check_one_stdin([("WORDS", &*args.words)].into_iter().chain(reads))?;
    args.rows.check(!args.by_label && !args.by_read)?;
    (args.matched.iter().chain(&args.unmatched)).try_for_each(|path| check_not_stdout(path))?;
    let reads = inputs(&args.reads, None)?;
    let screen = tasks::Screen::new(WordList::open(&args.words)?, reads)
        .paired(args.paired)
        .matched(&args.matched)
        .unmatched(&args.unmatched)
        .min_hits(args.min_hits.unwrap_or(1) as u64);
    let (settings, table) = (args.reading.settings(), Table::of_text(&args.rows));

    if args.by_label {
        let counts = screen.by_label(&settings)?;
        table.write_list(&counts.blank(), counts.iter())
    } else if args.by_read {
        let saves_reads = !(args.matched.is_empty() && args.unmatched.is_empty());
        let (mut list, mut written) = (table.list(&ReadCount::default()), Ok(()));
        let screened = screen.by_read(&settings, |read| {
            if written.is_ok() {
                written = list.push(&read);
            }
            // The files are still wanted if the reader of the rows leaves early.
            match saves_reads {
                true => Ok(()),
                false => std::mem::replace(&mut written, Ok(())),
            }
        });
        let written = written.and_then(|()| list.flush());
        screened?;
        written.map_err(Failure::of_output)
    } else {
        let counts = screen.by_word(&settings)?;
        let table = table.with_alphabet(counts.alphabet());
        table.write_list(&counts.blank(), counts.iter())
    }
}
