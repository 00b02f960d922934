//! Shares the writing of the tables among threads.
//!
//! Each part of each level is a *piece*, which any thread may write. A piece has the buckets from
//! just after the last fragment of earlier parts up to its own last, and the counts that [`Fragments`]
//! keeps tell how many entries those need. So all places are known beforehand. Only two things
//! depend on other pieces, and are added at the end: the `u64` in which one piece's payloads meet the
//! next one's, and the numbers of far fragments.

use std::ops::Range;

use storage::fallible::{self, Refused};

use super::Shape;
use crate::bits;
use crate::packed::build::fragments::{Fragment, Fragments};
use crate::packed::levels::Far;

/// A place in each table, counted over all levels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Place {
    pub(super) bucket: usize,
    pub(super) entry: usize,
    /// In the payloads.
    pub(super) bit: usize,
}

pub(super) struct Piece {
    /// From 0.
    pub(super) level: usize,
    fragments: Fragments,
    /// The last fragment of earlier parts. Before the first, an empty one is in force.
    in_force: Fragment,
    /// The buckets that it opens, counted within the level.
    buckets: Range<usize>,
    places: Range<Place>,
}

/// The pieces in the order of the tables, and where the last ends.
pub(super) fn lay_out(levels: Vec<Vec<Fragments>>, shapes: &[Shape]) -> (Vec<Piece>, Place) {
    let (mut pieces, mut start) = (Vec::new(), Place::default());
    for (level, (parts, shape)) in levels.into_iter().zip(shapes).enumerate() {
        let (mut in_force, mut opened, count) = (Fragment::default(), 0, parts.len());
        for (part, fragments) in parts.into_iter().enumerate() {
            let last = fragments.last();
            let buckets = match last {
                _ if part + 1 == count => opened..shape.buckets,
                Some(last) => opened..(last.start >> shape.shift) + 1,
                None => opened..opened,
            };
            // A fragment at a bucket's first position is that bucket's first entry.
            let entries = buckets.len() + fragments.unaligned(shape.shift);
            let end = Place {
                bucket: start.bucket + buckets.len(),
                entry: start.entry + entries,
                bit: start.bit + entries * shape.payload_width as usize,
            };
            opened = buckets.end;
            pieces.push(Piece {
                level,
                fragments,
                in_force,
                buckets,
                places: start..end,
            });
            (in_force, start) = (last.unwrap_or(in_force), end);
        }
    }
    (pieces, start)
}

/// A stretch of each table.
pub(super) struct Room<'a> {
    pub(super) buckets: &'a mut [u32],
    pub(super) starts: &'a mut [u16],
    pub(super) payloads: &'a mut [u64],
}

/// Writes one piece into its own stretch of each table.
pub(super) struct Writer<'a> {
    shape: &'a Shape,
    buckets: &'a mut [u32],
    starts: &'a mut [u16],
    /// The `u64`s whose last bit is the piece's.
    payloads: &'a mut [u64],
    first: Place,
    next: Place,
    /// The `u64` that holds bit `next.bit`, so far.
    tail: u64,
    far: Vec<(usize, Far)>,
}

/// What a piece leaves to be added.
pub(super) struct Rest {
    pub(super) level: usize,
    pub(super) places: Range<Place>,
    /// Its bits of the `u64` in which it ends.
    pub(super) tail: u64,
    /// The first bit of each payload that was left as zeros, and the fragment that it must point to.
    pub(super) far: Vec<(usize, Far)>,
}

impl<'a> Writer<'a> {
    /// Takes its room from the front of `free`, so pieces must come in order.
    pub(super) fn new(piece: &Piece, shape: &'a Shape, free: &mut Room<'a>) -> Self {
        let Range { start, end } = piece.places;
        Self {
            shape,
            buckets: take(&mut free.buckets, end.bucket - start.bucket),
            starts: take(&mut free.starts, end.entry - start.entry),
            payloads: take(&mut free.payloads, end.bit / 64 - start.bit / 64),
            first: start,
            next: start,
            tail: 0,
            far: Vec::new(),
        }
    }

    pub(super) fn write(mut self, piece: Piece) -> Result<Rest, Refused> {
        let (shift, mut opened, mut in_force) =
            (self.shape.shift, piece.buckets.start, piece.in_force);
        for fragment in piece.fragments.iter() {
            while opened << shift <= fragment.start {
                let edge = opened << shift;
                let first = if edge == fragment.start {
                    fragment
                } else {
                    in_force
                };
                self.open_bucket(edge, first)?;
                opened += 1;
            }
            if fragment.start as u64 & bits::mask(shift) != 0 {
                self.push_entry(fragment.start, fragment)?;
            }
            in_force = fragment;
        }
        for bucket in opened..piece.buckets.end {
            self.open_bucket(bucket << shift, in_force)?;
        }
        debug_assert_eq!(self.next, piece.places.end);
        Ok(Rest {
            level: piece.level,
            places: piece.places,
            tail: self.tail,
            far: self.far,
        })
    }

    #[inline(always)]
    fn open_bucket(&mut self, edge: usize, first: Fragment) -> Result<(), Refused> {
        self.buckets[self.next.bucket - self.first.bucket] = self.next.entry as u32;
        self.next.bucket += 1;
        self.push_entry(edge, first)
    }

    /// Stores what is left of `fragment` from `start` on.
    #[inline(always)]
    fn push_entry(&mut self, start: usize, fragment: Fragment) -> Result<(), Refused> {
        let (shape, bit) = (self.shape, self.next.bit);
        let in_bucket = start as u64 & bits::mask(shape.shift);
        self.starts[self.next.entry - self.first.entry] = in_bucket as u16;
        self.next.entry += 1;
        let (end, word) = (fragment.end as u64, u64::from(fragment.word));
        let reach = end.saturating_sub(start as u64 - in_bucket);
        let payload = if reach >> shape.end_width == 0 {
            (reach << shape.word_width | word) << 1
        } else {
            fallible::push(&mut self.far, (bit, Far { end, word }))?;
            0
        };
        let joined = u128::from(self.tail) | u128::from(payload) << (bit % 64);
        // Storing a `u64` before it is full spares a branch. The piece's last one is not its own.
        if let Some(stored) = self.payloads.get_mut(bit / 64 - self.first.bit / 64) {
            *stored = joined as u64;
        }
        self.next.bit += shape.payload_width as usize;
        let is_full = self.next.bit / 64 > bit / 64;
        self.tail = (joined >> (64 * u32::from(is_full))) as u64;
        Ok(())
    }
}

/// Cuts `len` items off the front of `free`.
fn take<'a, T>(free: &mut &'a mut [T], len: usize) -> &'a mut [T] {
    let (taken, rest) = std::mem::take(free).split_at_mut(len);
    *free = rest;
    taken
}
