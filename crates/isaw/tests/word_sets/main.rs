//! Word sets, against brute force.

mod files;
mod large;
mod naive;
#[path = "../oracle/mod.rs"]
mod oracle;
mod refusals;
mod streams;
