//! Lists of words: isaw's own rows in any format, a word on each line, a table, or FASTA.
//!
//! Every format gives rows of cells, one of which is the word. `columns` says which, `table` and
//! `json` cut the lines, and `reader` tells the formats apart. Whether a word fits an alphabet is
//! left to the caller.

mod columns;
mod json;
mod reader;
mod table;

pub use columns::WordColumns;
pub use reader::{WordReader, WordRow};
