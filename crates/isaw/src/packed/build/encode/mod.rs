//! From lists of fragments to the tables of [`Levels`].

mod piece;

use rayon::prelude::*;
use storage::fallible;

use super::fragments::Fragments;
use crate::Error;
use crate::bits;
use crate::error::within;
use crate::packed::levels::{Level, Levels, MAX_SHIFT, WINDOW, Widths};
use piece::{Piece, Room, Writer, lay_out};

/// The most fragments in an average bucket: few enough that an uneven text rarely passes `WINDOW`.
pub(super) const BUCKET_LOAD: usize = 17;

/// What a far fragment is charged, in bits: its 128, and more for the branch that it upsets.
const FAR_COST: usize = 1024;

/// The sizes of a level's fields.
struct Shape {
    shift: u32,
    word_width: u32,
    end_width: u32,
    payload_width: u32,
    buckets: usize,
    /// At most.
    entries: usize,
}

impl Shape {
    fn choose(parts: &[Fragments], words: u64, text_len: usize, bucket_load: usize) -> Self {
        let at_least = |len| parts.iter().map(|p| p.at_least(len)).sum::<usize>();
        let count = at_least(0);
        let spacing = (text_len as u64 * bucket_load as u64 / count.max(1) as u64).max(1);
        let shift = spacing.ilog2().min(MAX_SHIFT);
        let buckets = (text_len >> shift) + 1;
        let entries = count + buckets;
        let word_width = bits::width_of(words - 1);
        // An end is counted from the bucket's first position, so it is far from this length on.
        let far = |width: u32| at_least((1usize << width).saturating_sub(1 << shift));
        let cost = |&width: &u32| entries * width as usize + far(width) * FAR_COST;
        let widths = shift + 1..bits::MAX_WIDTH - word_width;
        let end_width = widths.min_by_key(cost).unwrap_or(shift + 1);
        let far_width = bits::width_of(far(end_width) as u64);
        Self {
            shift,
            word_width,
            end_width,
            payload_width: 1 + far_width.max(word_width + end_width),
            buckets,
            entries,
        }
    }
}

/// `levels` holds each level's fragments, in parts. An average bucket gets at most `bucket_load`.
pub(super) fn encode(
    levels: Vec<Vec<Fragments>>,
    text: &crate::Text,
    bucket_load: usize,
) -> Result<Levels, Error> {
    let words = |level: u32| (text.alphabet().len() as u64).pow(level);
    let shape = |(level, parts): (u32, &Vec<_>)| {
        Shape::choose(parts, words(level), text.len(), bucket_load)
    };
    let shapes: Vec<Shape> = (1..).zip(&levels).map(shape).collect();
    let most_entries = shapes.iter().map(|shape| shape.entries).sum::<usize>();
    within(u32::MAX.into(), "fragments in an index", most_entries)?;

    let (pieces, total) = lay_out(levels, &shapes);
    let mut buckets = fallible::buffer(total.bucket + 1)?;
    let mut starts = fallible::buffer(total.entry + WINDOW)?;
    let mut payloads = fallible::buffer(total.bit.div_ceil(64) + bits::PADDING_WORDS)?;
    buckets[total.bucket] = total.entry as u32;

    let mut free = Room {
        buckets: &mut buckets,
        starts: &mut starts,
        payloads: &mut payloads,
    };
    let with_room = |piece: Piece| {
        let writer = Writer::new(&piece, &shapes[piece.level], &mut free);
        (piece, writer)
    };
    let work: Vec<_> = pieces.into_iter().map(with_room).collect();
    let work = work.into_par_iter().with_max_len(1);
    let rests = work.map(|(piece, writer)| writer.write(piece));
    let rests = rests.collect::<Result<Vec<_>, _>>()?;

    let (mut levels, mut far) = (Vec::new(), Vec::new());
    for (pieces, shape) in rests.chunk_by(|a, b| a.level == b.level).zip(&shapes) {
        let (first, first_far) = (pieces[0].places.start, far.len());
        let skipped = first.entry as u64 * u64::from(shape.payload_width);
        levels.push(Level {
            first_bucket: first.bucket as u64,
            payload_origin: (first.bit as u64).wrapping_sub(skipped),
            first_far: first_far as u64,
            widths: Widths::new(shape.shift, shape.payload_width, shape.word_width),
        });
        for piece in pieces {
            payloads[piece.places.end.bit / 64] |= piece.tail;
            for &(bit, fragment) in &piece.far {
                // Every bucket that a long fragment crosses points to the same one.
                if far[first_far..].last() != Some(&fragment) {
                    fallible::push(&mut far, fragment)?;
                }
                let payload = (((far.len() - 1 - first_far) as u128) << 1 | 1) << (bit % 64);
                payloads[bit / 64] |= payload as u64;
                payloads[bit / 64 + 1] |= (payload >> 64) as u64;
            }
        }
    }
    Ok(Levels {
        levels: levels.into(),
        buckets: buckets.into(),
        starts: starts.into(),
        payloads: payloads.into(),
        far: far.into(),
    })
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::fragments::Fragment;
    use super::*;
    use crate::oracle::{Sample, for_seeds};

    /// Starts that often meet a bucket's edge, and some ends that are far.
    fn any_fragments(rng: &mut Rng, text_len: usize) -> Vec<Fragment> {
        let (mut fragments, mut start, mut end) = (Vec::new(), rng.usize(..2), 0);
        while start < text_len {
            let len = if rng.u8(..50) == 0 { 1 << 14 } else { 200 };
            end = (end + 1).max(start + len);
            let word = rng.u32(..4);
            fragments.push(Fragment { start, end, word });
            start = match rng.u8(..50) {
                0 => end,
                _ => (start + 1).next_multiple_of(1 << rng.u32(..8)),
            };
        }
        fragments
    }

    #[test]
    fn where_a_level_is_cut_into_parts_does_not_show() {
        for_seeds(100, |seed| {
            let mut rng = Rng::with_seed(seed);
            let len = rng.usize(1..50_000);
            let text = Sample::new(4, vec![0; len]).to_text();
            let levels = [(); 3].map(|()| any_fragments(&mut rng, len));
            let in_parts = |size: usize| {
                let cut = |level: &Vec<Fragment>| {
                    let new = |_| Fragments::new(&(0..len));
                    let mut parts = Vec::from_iter((0..=len / size).map(new));
                    level.iter().for_each(|&f| parts[f.start / size].keep(f));
                    parts
                };
                encode(levels.iter().map(cut).collect(), &text, BUCKET_LOAD).unwrap()
            };
            assert!(in_parts(len / rng.usize(1..200) + 1) == in_parts(len + 1));
        });
    }
}
