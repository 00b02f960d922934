//! The titles of the columns that isaw writes. The reader of word lists knows its rows by them, so
//! they stand below both it and the writers.

#![allow(missing_docs, reason = "each is the title that it is named for")]

pub const NAME: &str = "name";
pub const START: &str = "start";
pub const END: &str = "end";
/// The further cells of a BED row: one array in JSON, and otherwise columns that [`extra`] titles.
pub const EXTRA: &str = "extra";
pub const ID: &str = "id";
pub const REF: &str = "ref";
pub const ALT: &str = "alt";
pub const LENGTH: &str = "length";
pub const WORD: &str = "word";
pub const COUNT: &str = "count";
pub const RANGES: &str = "ranges";
pub const OCCURRENCES: &str = "occurrences";
pub const READS: &str = "reads";
pub const WORDS: &str = "words";
pub const FOUND: &str = "found";
pub const EXPECTED: &str = "expected";
pub const SCORE: &str = "score";
pub const P: &str = "p";
pub const A: &str = "a";
pub const B: &str = "b";
pub const SHARED: &str = "shared";
pub const ONLY_A: &str = "only_a";
pub const ONLY_B: &str = "only_b";

/// The title of the further cell with this number, from 0.
pub fn extra(number: usize) -> String {
    format!("{EXTRA}{}", number + 1)
}
