//! Any bytes as a list of words: no panic, the same rows however the bytes arrive, and for each
//! row the count of a plain search.

#![no_main]

#[allow(dead_code, reason = "its errors are not those of a reader alone")]
mod trickle;

use formats::Input;
use libfuzzer_sys::fuzz_target;
use tasks::columns::{CellWriter, Cells};
use tasks::{Inputs, Screen, Settings, Strands, Word, WordList};
use trickle::Trickle;

const READ: &str = "GATTACAGATTACAGGCCTTAACCGGTTAAAAAA";

/// The titles of a row, but for its further BED cells.
#[derive(Default, PartialEq, Debug)]
struct Titles(Vec<String>);

impl CellWriter for Titles {
    fn text(&mut self, title: &str, _: &str) {
        self.0.push(title.into());
    }

    fn number(&mut self, title: &str, _: u64) {
        self.0.push(title.into());
    }

    fn fraction(&mut self, title: &str, _: f64) {
        self.0.push(title.into());
    }

    fn word(&mut self, title: &str, _: Option<&Word<'_>>) {
        self.0.push(title.into());
    }

    fn extra<'c>(&mut self, _: impl Iterator<Item = &'c str>) {}
}

fn titles(row: &impl Cells) -> Titles {
    let mut titles = Titles::default();
    row.write(&mut titles);
    titles
}

fn screen(words: Input<'_>) -> Screen<'_> {
    let reads = Inputs::default().input(Input::new("reads", READ.as_bytes()));
    Screen::new(WordList::read(words), reads)
}

fn rows(words: Input<'_>, settings: &Settings) -> Option<Vec<Vec<String>>> {
    let counts = screen(words).by_word(settings);
    let counts = counts.inspect_err(|error| assert!(error.message().starts_with("in"), "{error}"));
    let counts = counts.ok()?;
    let rows = counts.iter().map(|row| {
        let word = row.word.to_uppercase().replace('U', "T");
        let starts = (0..READ.len()).filter(|&start| READ[start..].starts_with(&word));
        assert_eq!(row.occurrences, starts.count() as u64);
        assert_eq!(titles(&row), titles(&counts.blank()));
        row.cells().map(String::from).collect()
    });
    Some(rows.collect())
}

fuzz_target!(|file: &[u8]| {
    let settings = Settings::default().strands(Strands::One);
    let whole = rows(Input::new("in", file), &settings);
    assert_eq!(whole, rows(Input::new("in", Trickle(file)), &settings));
    if let Some(rows) = whole {
        let labels = screen(Input::new("in", file)).by_label(&settings).unwrap();
        assert!(
            labels
                .iter()
                .all(|label| titles(&label) == titles(&labels.blank()))
        );
        assert_eq!(
            labels.iter().map(|label| label.words).sum::<usize>(),
            rows.len()
        );
    }
});
