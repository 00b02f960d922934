//! The questions that a [`Source`](crate::Source) answers, each from the index or by a scan.

mod absent;
mod fragments;
mod info;
mod minimal;
mod scanning;

pub use info::Info;
pub use scanning::Count;
