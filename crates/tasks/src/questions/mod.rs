//! The questions that a [`Source`](crate::Source) answers, each from the index or by a scan.

mod absent;
mod comparing;
mod contexts;
mod found;
mod fragments;
mod info;
mod lengths;
mod letters;
mod local;
mod minimal;
mod scanning;
mod specific;
mod variants;

pub use info::Info;
pub use scanning::Count;
pub use specific::{DistinctWord, Sought, Specific};
