//! From lists of fragments to the tables of [`Levels`].

use storage::Buffer;

use super::fragments::{Fragment, Fragments};
use crate::Error;
use crate::bits::{self, BitWriter};
use crate::error::within;
use crate::packed::levels::{Far, Level, Levels, MAX_SHIFT, WINDOW};

/// The most fragments in an average bucket: few enough that an uneven text rarely passes `WINDOW`.
const BUCKET_LOAD: usize = 17;

/// What a far fragment is charged, in bits: its 128, and more for the branch that it upsets.
const FAR_COST: usize = 1024;

/// The sizes of a level's fields.
struct Shape {
    shift: u32,
    word_width: u32,
    length_width: u32,
    payload_width: u32,
    buckets: usize,
    /// At most.
    entries: usize,
}

impl Shape {
    fn choose(parts: &[Fragments], words: u64, text_len: usize) -> Self {
        let longer_than = |width| parts.iter().map(|p| p.longer_than(width)).sum::<usize>();
        let count = longer_than(0);
        let spacing = (text_len as u64 * BUCKET_LOAD as u64 / count.max(1) as u64).max(1);
        let shift = spacing.ilog2().min(MAX_SHIFT);
        let buckets = (text_len >> shift) + 1;
        let entries = count + buckets;
        let word_width = bits::width_of(words - 1);
        let cost = |&width: &u32| entries * width as usize + longer_than(width) * FAR_COST;
        let widths = 1..bits::MAX_WIDTH - word_width;
        let length_width = widths.min_by_key(cost).unwrap_or(1);
        let far_width = bits::width_of(longer_than(length_width) as u64);
        Self {
            shift,
            word_width,
            length_width,
            payload_width: 1 + far_width.max(word_width + length_width),
            buckets,
            entries,
        }
    }
}

struct Encoder {
    levels: Vec<Level>,
    buckets: Buffer<u32>,
    bucket_count: usize,
    starts: Buffer<u16>,
    entry_count: usize,
    payloads: BitWriter,
    far: Vec<Far>,
}

/// `levels` holds each level's fragments, in parts.
pub(super) fn encode(levels: Vec<Vec<Fragments>>, text: &crate::Text) -> Result<Levels, Error> {
    let words = |level: u32| (text.alphabet().len() as u64).pow(level);
    let shape = |(level, parts): (u32, &Vec<_>)| Shape::choose(parts, words(level), text.len());
    let shapes: Vec<Shape> = (1..).zip(&levels).map(shape).collect();
    let total = |size: fn(&Shape) -> usize| shapes.iter().map(size).sum::<usize>();
    let entries = total(|shape| shape.entries);
    within(u32::MAX.into(), "fragments in an index", entries)?;
    let mut encoder = Encoder {
        levels: Vec::new(),
        buckets: Buffer::zeroed(total(|shape| shape.buckets) + 1),
        bucket_count: 0,
        starts: Buffer::zeroed(entries + WINDOW),
        entry_count: 0,
        payloads: BitWriter::with_capacity(total(|s| s.entries * s.payload_width as usize)),
        far: Vec::new(),
    };
    for (parts, shape) in levels.into_iter().zip(&shapes) {
        encoder.push_level(&parts, shape);
    }
    encoder.buckets[encoder.bucket_count] = encoder.entry_count as u32;
    encoder.starts.resize(encoder.entry_count + WINDOW);
    Ok(Levels {
        levels: encoder.levels.into(),
        buckets: encoder.buckets.into(),
        starts: encoder.starts.into(),
        payloads: encoder.payloads.finish(),
        far: encoder.far.into(),
    })
}

impl Encoder {
    fn push_level(&mut self, parts: &[Fragments], shape: &Shape) {
        let skipped = self.entry_count as u64 * u64::from(shape.payload_width);
        let level = Level {
            first_bucket: self.bucket_count as u64,
            payload_origin: (self.payloads.len() as u64).wrapping_sub(skipped),
            first_far: self.far.len() as u32,
            shift: shape.shift,
            payload_width: shape.payload_width,
            word_width: shape.word_width,
        };
        self.levels.push(level);
        // Before the first fragment, an empty one is in force.
        let (mut in_force, mut opened) = (Fragment::default(), 0);
        for part in parts {
            part.iter().for_each(|fragment| {
                while opened << shape.shift <= fragment.start {
                    let edge = opened << shape.shift;
                    let first = if edge == fragment.start {
                        fragment
                    } else {
                        in_force
                    };
                    self.open_bucket(edge, first, &level, shape);
                    opened += 1;
                }
                if fragment.start as u64 & bits::mask(shape.shift) != 0 {
                    self.push_entry(fragment.start, fragment, &level, shape);
                }
                in_force = fragment;
            });
        }
        for bucket in opened..shape.buckets {
            self.open_bucket(bucket << shape.shift, in_force, &level, shape);
        }
    }

    fn open_bucket(&mut self, edge: usize, first: Fragment, level: &Level, shape: &Shape) {
        self.buckets[self.bucket_count] = self.entry_count as u32;
        self.bucket_count += 1;
        self.push_entry(edge, first, level, shape);
    }

    /// Stores what is left of `fragment` from `start` on.
    #[inline(always)]
    fn push_entry(&mut self, start: usize, fragment: Fragment, level: &Level, shape: &Shape) {
        self.starts[self.entry_count] = (start as u64 & bits::mask(shape.shift)) as u16;
        self.entry_count += 1;
        let (end, word) = (fragment.end as u64, u64::from(fragment.word));
        let length = end.saturating_sub(start as u64);
        let payload = if length >> shape.length_width == 0 {
            (length << shape.word_width | word) << 1
        } else {
            // Every bucket that a long fragment crosses points to the same one.
            let (far, first) = (Far { end, word }, level.first_far as usize);
            if self.far[first..].last() != Some(&far) {
                self.far.push(far);
            }
            ((self.far.len() - 1 - first) as u64) << 1 | 1
        };
        self.payloads.push(payload, shape.payload_width);
    }
}
