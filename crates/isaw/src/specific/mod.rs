//! The words of a target that its references lack.
//!
//! Every answer follows from one number for each position of the target, its *match*: the length
//! of the longest word that ends there and that the references have.
//!
//! ```text
//! reference   G A T T A C
//! target      A T T A G A T
//! match       1 2 3 4 1 2 3
//!                   A G         is specific: A and G are present, and AG is not
//! ```
//!
//! `selection` numbers the letters that are compared. `prefixes` indexes them, `stream` runs
//! sequences past that index, and `matches` brings the result back to the target's order. `sets`
//! gets the same from word sets. `comparison` lists words from the matches, and `distinct` groups
//! them.

mod builder;
mod comparison;
mod distinct;
mod matches;
mod prefixes;
mod selection;
mod sets;
mod stream;

pub use builder::ComparisonBuilder;
pub use comparison::Comparison;
pub use distinct::{DistinctWord, group_words};
