//! Word sets: which short words occur in a stream of texts.

mod builder;
mod counts;
mod file;
mod lookup;
mod spelling;
mod words;

pub use builder::WordSetBuilder;
pub use file::is_word_set;
pub use words::WordSet;
