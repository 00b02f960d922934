//! The suffix tree of DNA below its first few levels, walked without ever being held.
//!
//! Whether aWb is a minimal absent word depends only on the suffixes that start with W, and on the
//! letter before each. So suffixes are put in *buckets* by their first letters, and each bucket is
//! sorted and walked alone. A *pass* reads all the letters, and fills as many buckets as there is
//! memory for.
//!
//! ```text
//! Scan ─ row ─ gather, once a pass ─┬─ thread: walk (sort, new keys for ties) ─ Leaves
//!                                   └─ thread: walk (sort, new keys for ties) ─ Leaves
//! ```

mod gather;
mod keys;
mod plan;
mod row;
mod sort;
#[cfg(test)]
pub(super) mod tests;
mod tree;
mod walk;

use std::iter;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use storage::fallible;

use self::gather::Part;
use self::keys::Keys;
use self::walk::Walker;
use crate::{Error, Options, Scan, memory};

pub(crate) use self::keys::Suffix;
pub(crate) use self::plan::{Plan, default_memory};
pub(crate) use self::row::{Row, WINDOW, dna_words};
pub(crate) use self::tree::{Node, Tree, Visitor};
pub(crate) use self::walk::{Leaf, Leaves};

/// The letters of some scans, ready to be walked any number of times.
#[derive(Debug)]
pub(crate) struct Buckets {
    pub(crate) row: Row,
    /// With room for the largest bucket.
    pub(crate) plan: Plan,
    parts: Vec<Part>,
    /// The suffixes in each bucket.
    sizes: Vec<usize>,
}

impl Buckets {
    /// The alphabet of the `scans` must have four letters.
    pub(crate) fn new(
        scans: &[Scan<'_>],
        mut plan: Plan,
        watcher: &Options,
    ) -> Result<Self, Error> {
        memory::require(plan.bytes)?;
        let row = Row::new(scans, plan.len, watcher)?;
        let Range { start, end } = row.positions();
        let step = plan.len.div_ceil(plan.parts).max(1);
        let starts = Vec::from_iter((start..end).step_by(step));
        let parts = on_threads(starts, |start| {
            Part::new(&row, start..end.min(start + step), plan.prefix, watcher)
        })?;
        let size = |bucket| parts.iter().map(|part| part.sizes[bucket] as usize).sum();
        let sizes: Vec<usize> = fallible::collect((0..1 << (2 * plan.prefix)).map(size))?;
        let largest = sizes.iter().copied().fold(plan.pass, usize::max);
        plan.bytes += 8 * (largest - plan.pass) as u64;
        plan.pass = largest;
        Ok(Self {
            row,
            plan,
            parts,
            sizes,
        })
    }

    /// Gives the leaves of each bucket to one of the takers that `start` makes, and returns those.
    /// Suffixes are told apart by their first `depth` letters at least. `report` is told how many
    /// are done.
    pub(crate) fn walk<L: Leaves>(
        &self,
        depth: usize,
        watcher: &Options,
        report: impl Fn(u64) + Sync,
        start: impl Fn() -> Result<L, Error>,
    ) -> Result<Vec<L>, Error> {
        let Self { row, plan, .. } = self;
        let keys = Keys::of_bucket(row, plan.prefix, plan.key_width);
        memory::require(8 * plan.pass as u64)?;
        let mut suffixes = fallible::buffer(plan.pass)?;
        let walker = |_| Walker::new(start()?, row, depth, plan.spare, watcher);
        let mut walkers: Vec<_> = (0..plan.threads).map(walker).collect::<Result<_, _>>()?;
        // Some positions are in no bucket: the last few of a run, and those past the turn of a ring.
        let done = AtomicU64::new((plan.len - self.sizes.iter().sum::<usize>()) as u64);
        for (pass, len) in self.cut(0..self.sizes.len(), plan.pass) {
            let mut rest = &mut suffixes[..len];
            self.gather(keys, pass.clone(), rest, watcher)?;
            let shares = self.cut(pass, plan.share).map(|(share, len)| {
                let suffixes = rest.split_off_mut(..len);
                (share, suffixes.unwrap_or_default())
            });
            let shares = Mutex::new(shares);
            let next = || shares.lock().unwrap_or_else(PoisonError::into_inner).next();
            on_threads(Vec::from_iter(&mut walkers), |walker| {
                while let Some((share, mut rest)) = next() {
                    let len = rest.len() as u64;
                    watcher.check_stop()?;
                    walker.taker.start_share(share.start)?;
                    for &size in &self.sizes[share] {
                        walker.walk(rest.split_off_mut(..size).unwrap_or_default(), keys)?;
                    }
                    report(done.fetch_add(len, Ordering::Relaxed) + len);
                }
                Ok(())
            })?;
        }
        Ok(walkers.into_iter().map(|walker| walker.taker).collect())
    }

    /// Cuts `buckets` into stretches of at most `most` suffixes or of one bucket, each with the
    /// number of its suffixes. Empty stretches are left out.
    fn cut(
        &self,
        mut buckets: Range<usize>,
        most: usize,
    ) -> impl Iterator<Item = (Range<usize>, usize)> {
        let stretches = iter::from_fn(move || {
            let first = buckets.next()?;
            let mut len = self.sizes[first];
            while !buckets.is_empty() && len + self.sizes[buckets.start] <= most {
                len += self.sizes[buckets.next()?];
            }
            Some((first..buckets.start, len))
        });
        stretches.filter(|&(_, len)| len > 0)
    }

    /// Fills `suffixes` with these `buckets`, one after another. In each, every part of the row has
    /// places of its own, so threads need no locks and positions come out in order.
    fn gather(
        &self,
        keys: Keys,
        buckets: Range<usize>,
        mut suffixes: &mut [u64],
        watcher: &Options,
    ) -> Result<(), Error> {
        let room = |part| Ok((part, fallible::with_capacity(buckets.len())?));
        let mut parts: Vec<_> = self.parts.iter().map(room).collect::<Result<_, Error>>()?;
        for bucket in buckets.clone() {
            for (part, places) in &mut parts {
                let own = suffixes.split_off_mut(..part.sizes[bucket] as usize);
                places.push(own.unwrap_or_default().iter_mut());
            }
        }
        on_threads(parts, |(part, mut places)| {
            part.gather(&self.row, keys, buckets.clone(), &mut places, watcher)
        })?;
        Ok(())
    }
}

/// Works on several items on the current thread pool, and on a single one without waking it.
fn on_threads<T: Send, R: Send>(
    items: Vec<T>,
    work: impl Fn(T) -> Result<R, Error> + Send + Sync,
) -> Result<Vec<R>, Error> {
    match items.len() {
        0 | 1 => items.into_iter().map(work).collect(),
        _ => items.into_par_iter().with_max_len(1).map(work).collect(),
    }
}
