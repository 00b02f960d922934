//! The questions that a [`Source`](crate::Source) answers, each from the index or by a scan.

mod absence;
mod absent;
mod avoided;
mod comparing;
mod contexts;
mod criteria;
mod found;
mod fragments;
mod haplotypes;
mod info;
mod lengths;
mod letters;
mod listing;
mod local;
mod minimal;
mod scanning;
mod shared;
mod specific;
mod starts;
mod stretches;
mod variants;

pub use avoided::ScoredWord;
pub use criteria::Criteria;
pub use info::Info;
pub use listing::Listing;
pub use scanning::Count;
pub use specific::{DistinctWord, Sought, Specific};
pub(crate) use stretches::{Builder, Stretches};
