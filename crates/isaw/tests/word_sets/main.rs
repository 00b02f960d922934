//! Word sets, against brute force.

mod naive;
#[path = "../oracle/mod.rs"]
mod oracle;
mod refusals;
mod streams;
