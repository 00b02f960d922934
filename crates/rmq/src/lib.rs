//! Range minimum queries in about 2.3 bits an element, without the array.
//!
//! [`Rmq`] reads any ordered values once, and then tells where the least value of any range is, in
//! constant time.
//!
//! ```
//! use rmq::Rmq;
//!
//! let rmq = Rmq::new([5, 2, 7, 2, 9, 1]);
//! assert_eq!(rmq.argmin(0..5), Some(1)); // the leftmost of the two 2s
//! assert_eq!(rmq.argmin(2..6), Some(5));
//! assert_eq!(rmq.argmin(3..3), None);
//! ```
//!
//! [`Archivable`] saves it to a file, and maps that file without reading it.

mod kernels;
mod locator;
mod lows;
mod structure;
mod walk;
mod window;

pub use storage::{Archivable, Error as ArchiveError};
pub use structure::Rmq;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
