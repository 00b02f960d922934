//! From lists of fragments to the tables of [`Levels`].

use storage::Buffer;

use super::fragments::{Fragment, Fragments};
use crate::Error;
use crate::bits::{self, BitWriter};
use crate::error::within;
use crate::packed::levels::{Far, Level, Levels, MAX_SHIFT, WINDOW, Widths};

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

struct Encoder {
    levels: Vec<Level>,
    buckets: Buffer<u32>,
    bucket_count: usize,
    starts: Buffer<u16>,
    entry_count: usize,
    payloads: BitWriter,
    far: Vec<Far>,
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
            first_far: self.far.len() as u64,
            widths: Widths::new(shape.shift, shape.payload_width, shape.word_width),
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
        let reach = end.saturating_sub(start as u64 & !bits::mask(shape.shift));
        let payload = if reach >> shape.end_width == 0 {
            (reach << shape.word_width | word) << 1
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
