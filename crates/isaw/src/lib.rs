//! An index that gives a shortest word absent from any range of a text.
//!
//! # Ask about a range
//!
//! ```
//! use isaw::{Index, Options, Text};
//!
//! let text = Text::from_bytes(b"abaabaaabbabbbaaab")?;
//! let index = Index::build(text, &Options::default())?;
//!
//! let word = index.shortest_absent_word(7..14)?;
//! assert_eq!(index.text().alphabet().spell_string(word), "aa");
//! # Ok::<(), isaw::Error>(())
//! ```
//!
//! # Save a genome's index, and ask for a record by name
//!
//! ```
//! use isaw::{Alphabet, Index, Options, Strands, TextBuilder};
//!
//! let mut genome = TextBuilder::new(Alphabet::dna());
//! genome.start_record("chr1")?;
//! genome.push_bytes(b"ACGTNNacca")?;
//! genome.start_record("chr2")?;
//! genome.push_bytes(b"AATT")?;
//!
//! # let folder = tempfile::tempdir().unwrap();
//! # let path = folder.path().join("genome.isaw");
//! Index::build(genome.build(), &Options::default().strands(Strands::Both))?.save(&path)?;
//!
//! let index = Index::open(&path)?;
//! let chr2 = index.text().record_named("chr2")?.range();
//! let word = index.shortest_absent_word(chr2)?;
//! assert_eq!(index.text().alphabet().spell_string(word), "C");
//! # Ok::<(), isaw::Error>(())
//! ```
//!
//! For every absent word, their number, pooled ranges, minimal fragments, minimal absent words and
//! avoided words, see [`Scan`], which needs no index. [`Rings`] are circular sequences to scan, and
//! [`Distances`] compares the scans of genomes. A [`WordSet`] keeps which short words occur in a stream
//! of any length, and a [`Comparison`] gives the words of one text that others lack. A [`WordTable`]
//! finds given words in a stream, and a [`NearSearch`] those that it has but for a few substitutions.
//!
//! Positions count from 0, and a range excludes its end. A *symbol* is a byte, character or `u32`
//! of yours. Those in the [`Alphabet`] are *letters*; any other is a *break*, which keeps its
//! position, and which no word spans.

// Lets unit tests share the oracle of the tests that see only the public interface.
#[cfg(test)]
extern crate self as isaw;
#[cfg(test)]
#[path = "../tests/oracle/mod.rs"]
mod oracle;

mod alphabet;
mod answer;
mod bits;
mod engine;
mod error;
mod index;
pub mod limits;
mod memory;
mod near;
mod options;
mod packed;
mod paper;
mod presence;
mod ranges;
mod scan;
mod set;
mod specific;
mod spelling;
mod suffixes;
mod table;
mod text;
mod word;

pub use alphabet::{Alphabet, AlphabetKind};
pub use engine::Engine;
pub use error::Error;
pub use index::{Index, is_index};
pub use near::NearSearch;
pub use options::{Options, Strands};
#[doc(hidden)] // For the local answers of `isaw-tasks`; no stable interface.
pub use packed::LongIndex;
pub use scan::{
    AbsentWords, AvoidedWords, Distance, Distances, MinimalAbsentWords, Rings, Scan, Scoring,
    Surprise,
};
pub use set::{WordSet, WordSetBuilder, is_word_set};
pub use specific::{Comparison, ComparisonBuilder, DistinctWord};
pub use storage::Error as ArchiveError;
pub use table::{WordSearch, WordTable};
pub use text::{Record, Text, TextBuilder};
pub use word::{Witness, Word};
#[doc(hidden)]
pub use {
    ranges::{merge_ranges, word_lengths},
    scan::{Found, Periods},
    specific::group_words,
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
