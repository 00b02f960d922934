//! Plain-data tables, owned or memory-mapped, and rkyv archives of any size.
//!
//! A structure keeps its bulk in [`Table`]s, derives rkyv's three traits and implements
//! [`Archivable`]. Opening a file rebuilds only the structure's few scalars: its tables point into
//! the mapping. So one type, and one copy of each query, serves built and mapped data alike.
//!
//! ```
//! use storage::{Archivable, Le, Table};
//!
//! #[derive(rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
//! struct Squares {
//!     #[rkyv(with = Le)]
//!     first: usize,
//!     values: Table<u64>,
//! }
//!
//! impl Archivable for Squares {
//!     const KIND: &'static str = "squares";
//! }
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("squares");
//! Squares { first: 2, values: vec![4, 9, 16].into() }.save(&path)?;
//! let mapped = Squares::open(&path)?;
//! assert_eq!((mapped.first, mapped.values[2]), (2, 16));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Fields
//!
//! rkyv's own `usize`, `Vec` and `String` change with its Cargo features, which any other crate in
//! a program may turn on, and its default pointers end at 2 GiB. The bytes stay fixed if fields are
//! only these:
//!
//! | field | attribute |
//! |---|---|
//! | [`Table<T>`] | |
//! | `u8`, `bool`, and structs, enums and `Option`s of such fields | |
//! | `usize`, `u64`, `u32` | `#[rkyv(with = Le)]` |
//! | a short `Vec` of structs | `#[rkyv(with = List)]` |
//!
//! Avoid arrays of structs that hold tables: if one item fails to open, rkyv leaks those before it.
//!
//! # Damaged files
//!
//! Opening checks the header and the bounds of every table, and reads no table. Code that reads an
//! opened structure must therefore trust none of its values for memory safety or to end a loop.
//! [`verify`] reads every byte.

#![allow(unsafe_code)]

#[cfg(target_endian = "big")]
compile_error!("tables are mapped as they are, so the target must be little-endian");

mod archive;
mod buffer;
mod error;
#[doc(hidden)]
pub mod fallible;
mod fields;
mod header;
mod replace;
mod span;
mod table;
mod vectors;

pub use archive::{Archivable, verify, verify_bytes};
pub use buffer::Buffer;
pub use error::Error;
pub use fields::{Le, List};
pub use header::{is_archive, is_archive_of};
pub use replace::{Replacement, check_replaceable, check_writable, replace_file};
pub use table::Table;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
