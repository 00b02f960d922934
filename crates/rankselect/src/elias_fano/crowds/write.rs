//! Writing the directory, in the layout that the parent module draws.
//!
//! Format 1 also puts a *guide* after the tree of some buckets, which `docs/format.md` defines. No
//! search reads one. It is written only because the same values must be saved as the same bytes.

use super::{CROWDED, Crowd, Crowds, Entry, NODE, Place, Run, STRIDE, Shape, TreeHeader};
use crate::PackedInts;

impl Crowds {
    /// Takes each crowded bucket with its values, in order, and the number of heads to write.
    pub(in crate::elias_fano) fn new(
        crowded: &[(usize, Run)],
        heads: usize,
        low: &PackedInts,
    ) -> Self {
        let Some(&(last_bucket, _)) = crowded.last() else {
            return Self::default();
        };
        debug_assert!(crowded.is_sorted_by(|a, b| a.0 < b.0 && a.1.end() <= b.1.start));
        // A search reads the head after its stride's too.
        debug_assert!(last_bucket / STRIDE + 1 < heads);

        let entry_place = |number: usize| heads + number;
        let entries_before = |stride| crowded.partition_point(|crowd| crowd.0 / STRIDE < stride);
        let head = |stride| entry_place(entries_before(stride)) as u64;
        let mut words: Vec<u64> = (0..heads).map(head).collect();
        words.resize(entry_place(crowded.len()), 0);
        for (number, &(bucket, values)) in crowded.iter().enumerate() {
            debug_assert!(values.len >= CROWDED && values.end() <= low.len());
            let shape = Shape::new(values.len, low.width());
            let crowd = match shape.last_leaf() {
                0 | 1 => Crowd::Small(values),
                _ => Crowd::Large(append_tree(&mut words, shape, values, low)),
            };
            words[entry_place(number)] = Entry::new(bucket, crowd).0;
        }
        words.extend([0; NODE]);
        Self {
            words: words.as_slice().into(),
        }
    }
}

fn append_tree(words: &mut Vec<u64>, shape: Shape, values: Run, low: &PackedInts) -> Place {
    let tree = Place(words.len());
    words.extend(TreeHeader::default());
    for (depth, level) in shape.levels().enumerate() {
        debug_assert!(depth > 0 || level.keys <= NODE, "the root is one node");
        let start = level.start(Place(words.len()));
        words.resize(start.0, 0);
        let sampled = (values.start..values.end()).step_by(1 << level.spacing_shift);
        words.extend(sampled.filter_map(|index| low.get(index)));
        debug_assert_eq!(words.len(), start.after(level.keys).0);
        debug_assert!(words[start.0..].is_sorted());
    }
    let guide = guide(values, low);
    // Place 0 is a head's, so the format lets it mean that there is no guide.
    let guide_place = guide.as_ref().map_or(0, |_| words.len());
    words.extend(guide.into_iter().flatten());
    let header: TreeHeader = [values.start, values.len, guide_place].map(|word| word as u64);
    words[tree.0..][..header.len()].copy_from_slice(&header);
    tree
}

/// The guide of a bucket, if the format gives it one. The format fixes every number here.
fn guide(values: Run, low: &PackedInts) -> Option<Vec<u64>> {
    const LEAST_VALUES: usize = 1024;
    const VALUES_A_CELL: usize = 128;
    const WINDOW: usize = 32;
    if values.len < LEAST_VALUES {
        return None;
    }
    let least = low.get(values.start)?;
    let above_least = |offset| low.get(values.index(offset)).map_or(0, |part| part - least);

    // Cut the range of the low parts into cells of 2^`shift`, and count those before each cell. The
    // counts are for cell 0, each cell up to the last, and the end: hence the last's number + 2.
    let span = above_least(values.len - 1);
    let shift = (0..64).find(|shift| span >> shift < (values.len / VALUES_A_CELL) as u64)?;
    let mut before = vec![0_u64; (span >> shift) as usize + 2];
    for offset in 0..values.len {
        before[(above_least(offset) >> shift) as usize + 1] += 1;
    }
    for cell in 1..before.len() {
        before[cell] += before[cell - 1];
    }

    // The bucket is even enough if interpolation in a cell mostly finds a value's surroundings.
    let is_found = |&part: &u64| {
        let (cell, into_cell) = ((part >> shift) as usize, part % (1 << shift));
        let in_cell = before[cell + 1] - before[cell];
        let guess = (before[cell] + (in_cell.wrapping_mul(into_cell) >> shift)) as usize;
        let first = guess.saturating_sub(WINDOW / 2).min(values.len - WINDOW);
        (above_least(first)..above_least(first + WINDOW - 1)).contains(&part)
    };
    let trials = (0..values.len).step_by(WINDOW).map(above_least);
    let is_even = 4 * trials.clone().filter(is_found).count() >= 3 * trials.len();
    is_even.then(|| [&[least, shift], &before[..]].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_large_and_even_bucket_is_saved_with_a_guide() {
        let mut rng = fastrand::Rng::with_seed(7);
        for width in [10, 29, 49] {
            let cases = [(1023, 0, false), (1024, 0, true), (2500, 100, true)];
            for (even, repeats, guided) in cases.into_iter().chain([(2500, 2500, false)]) {
                let mut parts: Vec<u64> = (0..even).map(|_| rng.u64(9..1 << width)).collect();
                parts.extend(vec![700; repeats]);
                parts.sort_unstable();
                let (start, len) = (0, parts.len());
                let guide = guide(Run { start, len }, &PackedInts::new(&parts));
                assert_eq!(guide.is_some(), guided);
            }
        }
    }
}
