//! Everything that the `isaw` command does, as a library.
//!
//! Open a [`Source`], say which [`Ranges`] you mean, and ask it a question. The answer is [`Rows`]:
//! typed, in each record's own coordinates, in the order of the ranges, and found on all threads
//! as you take them.
//!
//! ```
//! use tasks::{Input, Ranges, Settings, Source};
//!
//! // `Source::open(path, …)` takes a saved index or a sequence file, compressed or not.
//! let fasta = Input::new("genome.fa", &b">chr1\nACGTTGCA\n>chr2\nAACCGGTT\n"[..]);
//! let source = Source::read(fasta, &Settings::default())?;
//!
//! let ranges = Ranges::default().range("chr2", 0..6).region("chr1:2-5");
//! let mut found = Vec::new();
//! source.shortest_absent_word(ranges)?.try_for_each(|row| {
//!     found.push(format!("{} {} {} {}", row.name, row.start, row.end, row.answer));
//!     Ok(())
//! })?;
//! assert_eq!(found, ["chr2 0 6 T", "chr1 1 5 A"]);
//! # Ok::<(), tasks::Error>(())
//! ```
//!
//! | command | here |
//! |---|---|
//! | `build`, `verify`, `info` | [`build`], [`verify`], [`Source::info`] |
//! | `query` | [`Source::shortest_absent_word`]; with `--length`, [`Source::absent_word`] |
//! | `query --all`, `--count` | [`Source::absent_words`], [`Source::count_absent_words`] |
//! | `windows`, `--pooled` | any question, on [`Ranges::windows`] or [`Ranges::pooled`] |
//! | `--stranded`, `--local`, `--mask-lower` | [`Ranges::stranded`], [`Ranges::local`], [`Settings::mask_lower`] |
//! | `fragments` | [`Source::minimal_fragments`] |
//! | `maw` | [`Source::minimal_absent_words`], [`Source::count_minimal_absent_words`] |
//! | `avoided` | [`Source::avoided_words`] |
//! | `distance` | [`distances`] |
//! | `--circular` | [`Ranges::circular`], [`Inputs::circular`] |
//! | `specific` | [`Source::specific_words`]; with [`Criteria`], [`Source::specific_words_with`] |
//! | `--min-count` | [`Inputs::min_count`] |
//! | `words` | [`word_set`], [`save_word_set`] |
//! | `variants` | [`Source::variant_words`], [`Source::count_variant_words`] |
//! | `screen` | [`Screen`] |
//!
//! For many quick questions, one at a time, see [`Lookup`].
//!
//! The crate prints nothing. Notices and progress go to the functions in your [`Settings`], and an
//! [`Error`] keeps its [`Advice`] apart from its cause. It uses as many threads as the current
//! rayon pool has, and no result depends on their number. It may be called from the tasks of a
//! pool, as in a `par_iter` over genomes.

#![forbid(unsafe_code)]

mod advice;
mod agreement;
mod circular;
#[doc(hidden)]
pub mod columns;
mod content;
mod distance;
mod error;
mod excerpt;
mod files;
mod inputs;
pub mod limits;
mod lookup;
mod notice;
mod paths;
mod progress;
mod questions;
mod ranges;
mod references;
mod rows;
mod screen;
mod selection;
mod settings;
mod sorting;
mod source;
mod threads;
mod variants;
mod word;
mod word_sets;

pub use formats::{self, AlphabetChoice, ExtraCells, Input};
pub use isaw::{self, Alphabet, AlphabetKind, Distance, Engine, Scoring, Strands, Surprise};

pub use advice::{Advice, Setting};
pub use distance::{DistanceMatrix, Measure, Pair, Tree, TreeNode, distances};
pub use error::{Error, ErrorKind};
pub use files::{build, verify};
pub use inputs::Inputs;
pub use lookup::{Lookup, RangeColumns};
pub use notice::Notice;
// For the command, and no stable interface.
#[doc(hidden)]
pub use paths::{check_not_an_input, is_same_file, is_same_output, is_stdin};
pub use progress::{Meter, Stage};
// For the Python package, and no stable interface.
#[doc(hidden)]
pub use questions::Listing;
pub use questions::{Count, Criteria, DistinctWord, Info, ScoredWord, Sought, Specific};
pub use ranges::Ranges;
pub use rows::{OwnedRow, Row, Rows};
pub use screen::{LabelCount, LabelCounts, ReadCount, Screen, WordCount, WordCounts, WordList};
pub use selection::Place;
pub use settings::Settings;
pub use source::{Sequence, Source};
pub use variants::Variants;
pub use word::Word;
pub use word_sets::{save_word_set, word_set, word_set_like, word_set_model};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
