//! The harness behind `cargo xtask bench`: it measures our routines beside their peers.
//!
//! # Writing a suite
//!
//! A suite is `benches/SUITE.rs` or `benches/SUITE/main.rs`. Its peers are optional dependencies
//! behind the feature `SUITE`, and its `[[bench]]` entry has `harness = false` and
//! `required-features = ["SUITE"]`.
//!
//! ```no_run
//! use std::{cell::LazyCell, collections::BTreeSet};
//! use harness::{Suite, assert_agree, random};
//!
//! let suite = Suite::from_args("example");
//! // Shared between cases, and built only if the filter selects one that uses it.
//! let keys = LazyCell::new(|| {
//!     let mut keys = random::words(1, 1_000_000);
//!     keys.sort_unstable();
//!     keys
//! });
//!
//! suite.time("successor/10^6", |case| {
//!     let keys = &*keys; // Forced here, outside the timed routines.
//!     let queries = random::words(2, 100_000);
//!     let ours = |&x: &u64| keys.get(keys.partition_point(|&key| key < x));
//!     case.ours(queries.len(), || queries.iter().filter_map(ours).max());
//!
//!     if case.wants_peers() {
//!         let set: BTreeSet<u64> = keys.iter().copied().collect();
//!         let peer = |&x: &u64| set.range(x..).next();
//!         assert_agree("BTreeSet", queries.iter().map(ours), queries.iter().map(peer));
//!         case.peer("BTreeSet", queries.len(), || queries.iter().filter_map(peer).max());
//!     }
//! });
//!
//! suite.figure("space", "bits", |case| case.ours(8.0 * size_of_val(&keys[0]) as f64));
//! ```
//!
//! A case has any number of peers, and its row shows the best. A routine should do a whole batch
//! of work, since the clock is read around each run, and return something that depends on all of it.
//! Notes for the reader go to standard error; standard output belongs to the harness.
//!
//! # Running one
//!
//! `cargo xtask bench SUITE [FILTER…] [--quick]` builds the suite twice and starts both: the portable
//! build for our figures, and a `target-cpu=native` build for the peers'. They go through the cases
//! together, and only one works at a time. Ours waits inside `case.ours` while each peer takes turns
//! with it, so a routine must bear being run many times, and both builds must declare the same cases.
//!
//! A case runs if its name contains a filter; a leading `^` or a trailing `$` ties the filter to that end.
//! While tuning:
//!
//! | flag | effect |
//! |---|---|
//! | `--portable` | one build times both sides; this flatters us against peers that choose their instructions when compiled |
//! | `--ours` | one build, and no peer is timed |
//! | `--no-run` | only compile, to `target/bench/SUITE-portable` and `SUITE-native` |
//! | `--no-build` | only run; as `target/debug/xtask bench …` this never calls cargo |
//!
//! For a profiler, run `target/bench/SUITE-portable [FILTER…] [--quick] [--ours | --peers]` itself.
//! It then takes no turns, and criterion times one routine after another.
//!
//! # Environment
//!
//! | variable | meaning | default |
//! |---|---|---|
//! | `ISAW_DATA` | the folder that `cargo xtask data` fills | `data/` |
//! | `ISAW_FASTA` | a FASTA file to use in place of chromosome 20 (`--fasta`) | none |
//! | `ISAW_BIN` | the `isaw` command, which the task builds for the suites that run it | `target/release/isaw` |
//! | `ISAW_SCRATCH` | the folder for a suite's files, which the task sets for each side | `target/bench/` |

#![forbid(unsafe_code)]

mod agree;
pub mod data;
pub mod files;
mod options;
pub mod paths;
pub mod random;
mod suite;
mod timing;
mod turns;

pub use agree::assert_agree;
pub use suite::{FigureCase, Suite, TimedCase};
