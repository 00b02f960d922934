//! Turns the matches of the index's rows into those of the target's places.

use cpu::Cpu;
use rayon::prelude::*;
use storage::{Buffer, fallible};

use super::prefixes::{Landmark, Order};
use crate::{Error, Text};

/// Walks that advance in turn, so that their cache misses overlap.
const LANES: usize = 32;

/// The value of each place's row, from a walk between each two landmarks. A suffix array would say
/// the same, but would have to be kept while the stream lasts.
pub(super) fn in_text_order(
    joined: &Text,
    order: &Order,
    by_row: &[u32],
) -> Result<Buffer<u32>, Error> {
    let mut by_place = fallible::buffer(joined.len())?;
    let mut rest = &mut *by_place;
    let mut tasks = Vec::new();
    for landmarks in order.landmarks().chunks(LANES).rev() {
        let part;
        (rest, part) = rest.split_at_mut(landmarks[0].place as usize);
        fallible::push(&mut tasks, (landmarks, part))?;
    }
    debug_assert!(rest.is_empty(), "place 0 is a break");
    tasks.into_par_iter().for_each(|(landmarks, part)| {
        Cpu::best().run(
            #[inline(always)]
            |_| walk(joined, order, by_row, landmarks, part),
        );
    });
    Ok(by_place)
}

/// Fills `part`, which holds the places from the first of these landmarks to the next after them.
#[inline(always)]
fn walk(joined: &Text, order: &Order, by_row: &[u32], landmarks: &[Landmark], part: &mut [u32]) {
    let first = landmarks[0].place as usize;
    let ends = landmarks[1..].iter().map(|next| next.place as usize);
    let mut lanes: Vec<_> = (landmarks.iter().zip(ends.chain([first + part.len()])))
        .map(|(landmark, end)| (landmark.place as usize..end, landmark.row))
        .collect();
    while !lanes.is_empty() {
        let mut lane = 0;
        while let Some((places, row)) = lanes.get_mut(lane) {
            part[places.start - first] = by_row[*row as usize];
            places.start += 1;
            if places.start == places.end {
                lanes.swap_remove(lane);
                continue;
            }
            *row = order.next(*row, joined.letter(places.start));
            order.prefetch(*row, joined.letter(places.start + 1));
            cpu::prefetch(by_row, *row as usize);
            lane += 1;
        }
    }
}

/// The matches of the first strand, where a word counts as present if it was found on either.
pub(super) fn join_strands(both: &[u32]) -> Result<Buffer<u32>, Error> {
    let (forward, reverse) = both.split_at(both.len() / 2);
    let mut joined = fallible::buffer::<u32>(forward.len())?;
    joined.copy_from_slice(forward);
    // A word that ends at a place of the second strand starts at the opposite one.
    for (start, &len) in (1..forward.len()).zip(reverse.iter().rev()) {
        if let Some(longest) = joined.get_mut(start + len as usize - 1) {
            *longest = len.max(*longest);
        }
    }
    // A present word is also present without its last letter.
    let mut after = 0u32;
    for longest in joined.iter_mut().rev() {
        after = after.saturating_sub(1).max(*longest);
        *longest = after;
    }
    Ok(joined)
}
