//! From the [`Ranges`](crate::Ranges) that a caller names to batches of ranges of the text.
//!
//! `resolved` checks what was named against the records. `supply` then hands it out, with the rows
//! of the BED file, a `batch` at a time.

mod batch;
mod place;
mod resolved;
mod substitutions;
mod supply;

pub(crate) use batch::Batch;
pub use place::Place;
pub(crate) use place::{Directed, DirectedList};
pub(crate) use resolved::{Selection, check_has_strands};
pub(crate) use supply::{Cost, Supply};
