//! JSON Lines: an object on each line, whose keys are the titles.

use std::fmt;

use serde_core::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;

use super::columns::WordColumns;
use crate::bed::Cells;
use crate::error::{Error, ErrorKind, Result};
use crate::titles;

/// The columns that the `first` line has.
pub(super) fn columns(first: &str) -> Result<WordColumns> {
    let (mut titles, mut row) = (Vec::new(), Cells::default());
    for (key, value) in entries(first)? {
        match value {
            Value::Array(cells) if key == titles::EXTRA => {
                titles.extend((0..cells.len()).map(titles::extra));
                cells.iter().for_each(|cell| push(&mut row, cell));
            }
            value => {
                titles.push(key);
                push(&mut row, &value);
            }
        }
    }
    WordColumns::of(titles, &row)
}

/// Fills `cells` in the order of the columns, and gives the place of the word, unless that is `null`.
pub(super) fn row(line: &str, columns: &WordColumns, cells: &mut Cells) -> Result<Option<usize>> {
    let entries = entries(line)?;
    // isaw writes the keys in one order, but other programs need not.
    let value = |title: &str, place: usize| {
        let in_place = entries.get(place).filter(|entry| entry.0 == title);
        let entry = in_place.or_else(|| entries.iter().find(|entry| entry.0 == title));
        entry.map(|entry| &entry.1)
    };
    let mut word = None;
    cells.truncate(0);
    for (column, title) in columns.titles.iter().enumerate() {
        if columns.extra == Some(column)
            && let Some(Value::Array(extra)) = value(titles::EXTRA, column)
        {
            extra.iter().for_each(|cell| push(cells, cell));
        }
        let value = value(title, column);
        if column == columns.word && value != Some(&Value::Null) {
            word = Some(cells.len());
        }
        push(cells, value.unwrap_or(&Value::Null));
    }
    Ok(word)
}

fn push(cells: &mut Cells, value: &Value) {
    match value {
        Value::Null => cells.push(""),
        Value::String(text) => cells.push(text),
        other => cells.push(&other.to_string()),
    }
}

/// The keys and values of an object, in their order, which serde_json's own map would lose.
fn entries(line: &str) -> Result<Vec<(String, Value)>> {
    struct Entries;

    impl<'de> Visitor<'de> for Entries {
        type Value = Vec<(String, Value)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<M: MapAccess<'de>>(
            self,
            mut map: M,
        ) -> std::result::Result<Self::Value, M::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }

    let mut json = serde_json::Deserializer::from_str(line);
    let entries = json.deserialize_map(Entries);
    let entries = entries.and_then(|entries| json.end().map(|()| entries));
    entries.map_err(|error| {
        let cause = format!("the line is no JSON object, from column {}", error.column());
        Error::new(ErrorKind::Syntax, cause)
            .advise("Check that the file is whole, and has one object on each line.")
    })
}
