//! The directory of crowded buckets, which spares a search both its selects and its binary search.
//!
//! A value's low bits are its *low part*, and the values that share their other bits form a *bucket*;
//! [`cut`](super::cut) has a diagram.
//!
//! A bucket is *crowded* if it has [`CROWDED`] values or more. The directory is one table of words,
//! and is empty if no bucket is. A *place* is a position in that table, and an *index* is always
//! that of a value in the sequence. A *stride* is [`STRIDE`] neighbouring buckets.
//!
//! ```text
//! heads    for each stride, the place of its first entry; and one more, where the entries end
//! entries  an `Entry` for each crowded bucket, in order
//! trees    for each large bucket, a `TreeHeader` and then its levels from the root down
//! padding  one node of zeros, so that a whole node can be read from the place of any key
//! ```
//!
//! A *large* bucket is cut into *leaves* of up to 256 bytes of low parts, and has a tree that
//! chooses among them. The tree's *keys* are copies of low parts: the lowest level has the first of
//! each leaf, and each level above has every [`NODE`]-th key of the one below. With leaves of 2
//! values and nodes of 3 keys, a search for the limit 50 goes this way:
//!
//! ```text
//! root           [ 3                      *41                      77 ]
//! lowest level   [ 3      12      30 ]   [ 41     *47      60 ]  [ 77 ]
//! low parts        3  8   12 19   30 35    41 44  [47 52]  60 71   77 90
//! ```
//!
//! In each node it takes the last key that is at most the limit (`*`), and key `k` of a level leads
//! to node `k` of the next, so the tree needs no pointer. The low parts take at most 2⁴³ bits and a
//! leaf about 2¹¹, so with 16 keys a node a search reads at most 9 nodes. It leaves at most two leaves
//! to its caller.
//!
//! The table may come from a damaged file. So every read is checked, and the assertions here hold
//! whatever its words are. What holds only for a sound table is asserted in [`write`](mod@write).

mod write;

use std::hint::select_unpredictable;

use cpu::Cpu;
use rkyv::{Archive, Deserialize, Serialize};
use storage::Table;

use super::STRIDE;
use super::kernels::{NODE, count_in_node};
use super::run::Run;

/// The least size of a crowded bucket. One word of the high bits shows the whole of a smaller one.
pub(super) const CROWDED: usize = 48;

/// Empty unless some bucket is crowded.
#[derive(Clone, Debug, Default, PartialEq, Eq, Archive, Serialize, Deserialize)]
pub(super) struct Crowds {
    words: Table<u64>,
}

/// What is left to search of a bucket.
#[derive(Clone, Copy)]
pub(super) struct Candidates {
    /// The index of the bucket's first value.
    pub(super) bucket_start: usize,
    /// The bucket's values before these are at most the limit, and those after them are above it.
    pub(super) run: Run,
}

impl Candidates {
    #[inline(always)]
    pub(super) fn whole_bucket(run: Run) -> Self {
        let bucket_start = run.start;
        Self { bucket_start, run }
    }
}

impl Crowds {
    pub(super) fn size_in_bytes(&self) -> usize {
        self.words.size_in_bytes()
    }

    /// The values among which the low parts of `bucket`, of `width` bits, pass `low_limit`.
    /// `None` if the bucket is not crowded.
    #[inline(always)]
    pub(super) fn candidates(
        &self,
        cpu: Cpu,
        width: u32,
        bucket: usize,
        low_limit: u64,
    ) -> Option<Candidates> {
        match self.entry(cpu, bucket)?.crowd() {
            Crowd::Small(values) => Some(Candidates::whole_bucket(values)),
            Crowd::Large(tree) => self.descend(cpu, width, tree, low_limit),
        }
    }

    /// Looks for `bucket` among the entries of its stride.
    #[inline(always)]
    fn entry(&self, cpu: Cpu, bucket: usize) -> Option<Entry> {
        // A stride's entries end where the next one's begin.
        let &[head, next_head] = self.words.get(bucket / STRIDE..)?.first_chunk()?;
        let mut first = Place(head as usize);
        let mut count = (next_head as usize).checked_sub(first.0)?;
        if count == 0 {
            return None;
        }
        // Entries sort by bucket, so the one wanted is the last that is at most this.
        let greatest = Entry::greatest_of(bucket);
        while count > NODE {
            let half = count / 2;
            let middle = first.after(half);
            let at_most = *self.words.get(middle.0)? <= greatest.0;
            first = select_unpredictable(at_most, middle, first);
            count -= half;
        }
        debug_assert!((1..=NODE).contains(&count));
        let node = self.read::<NODE>(first)?;
        // If no entry is at most `greatest`, the slot wraps to one that `get` refuses.
        let slot = count_in_node(cpu, node, count, greatest.0).wrapping_sub(1);
        let entry = Entry(*node.get(slot)?);
        entry.has_bucket_of(greatest).then_some(entry)
    }

    /// Goes down the tree at `tree`, to the last leaf that starts at or below `low_limit`.
    #[inline(always)]
    fn descend(&self, cpu: Cpu, width: u32, tree: Place, low_limit: u64) -> Option<Candidates> {
        let &[start, len, _guide]: &TreeHeader = self.read(tree)?;
        let (bucket_start, shape) = (start as usize, Shape::new(len as usize, width));
        let mut previous_end = tree.after(HEADER_WORDS);
        // The key chosen in the level above, which is the node to read. The root's level has one.
        let mut chosen = 0;
        for level in shape.levels() {
            let level_start = level.start(previous_end);
            let first_key = chosen * NODE;
            // The shape alone decides how many keys a level has, so even a damaged key has a node.
            debug_assert!(first_key < level.keys);
            let node = self.read::<NODE>(level_start.after(first_key))?;
            // A level's last node may be short, and the words after it are no keys of its own.
            let present = (level.keys - first_key).min(NODE);
            let at_most = count_in_node(cpu, node, present, low_limit);
            debug_assert!(at_most <= present);
            // Less 1 for the last of those keys. A limit below them all stays in the first leaf.
            chosen = first_key + at_most.saturating_sub(1);
            previous_end = level_start.after(level.keys);
        }
        Some(Candidates {
            bucket_start,
            run: shape.leaf(bucket_start, chosen),
        })
    }

    #[inline(always)]
    fn read<const WORDS: usize>(&self, place: Place) -> Option<&[u64; WORDS]> {
        let words = self.words.get(place.0..place.0.wrapping_add(WORDS))?;
        words.first_chunk()
    }
}

/// A position in the directory's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Place(usize);

impl Place {
    #[inline(always)]
    fn after(self, words: usize) -> Self {
        Self(self.0.wrapping_add(words))
    }
}

/// How to search a crowded bucket.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Crowd {
    /// Its values, which fill at most two leaves: so few that a tree would save nothing.
    Small(Run),
    /// The place of its tree.
    Large(Place),
}

/// A bucket and its [`Crowd`] in one word. The bucket is on top, so a stride's entries sort by it.
///
/// ```text
///         9 bits                  43 bits                       12 bits
/// small | bucket in its stride | index of its first value     | its size, never 0 |
/// large | bucket in its stride | place of its tree            | 0                 |
/// ```
#[derive(Clone, Copy)]
struct Entry(u64);

impl Entry {
    const SIZE_BITS: u32 = 12;
    const BUCKET_SHIFT: u32 = u64::BITS - STRIDE.ilog2();
    const CROWD_MASK: u64 = (1 << Self::BUCKET_SHIFT) - 1;

    fn new(bucket: usize, crowd: Crowd) -> Self {
        let (target, size) = match crowd {
            Crowd::Small(values) => (values.start, values.len),
            Crowd::Large(tree) => (tree.0, 0),
        };
        let fields = (target as u64) << Self::SIZE_BITS | size as u64;
        let entry = Self(Self::bucket_bits(bucket) | fields);
        debug_assert_eq!(entry.crowd(), crowd, "each field fits its bits");
        entry
    }

    /// The shift drops the number of the stride, and leaves that of the bucket within it.
    #[inline(always)]
    fn bucket_bits(bucket: usize) -> u64 {
        (bucket as u64) << Self::BUCKET_SHIFT
    }

    /// A bound on the entries of `bucket` and of those before it in its stride.
    #[inline(always)]
    fn greatest_of(bucket: usize) -> Self {
        Self(Self::bucket_bits(bucket) | Self::CROWD_MASK)
    }

    #[inline(always)]
    fn has_bucket_of(self, other: Self) -> bool {
        self.0 | Self::CROWD_MASK == other.0 | Self::CROWD_MASK
    }

    #[inline(always)]
    fn crowd(self) -> Crowd {
        let target = ((self.0 & Self::CROWD_MASK) >> Self::SIZE_BITS) as usize;
        match self.0 as usize % (1 << Self::SIZE_BITS) {
            0 => Crowd::Large(Place(target)),
            len => Crowd::Small(Run { start: target, len }),
        }
    }
}

/// The index of a large bucket's first value, the number of its values, and a word that the format
/// requires and no search reads: see [`write`](mod@write).
type TreeHeader = [u64; HEADER_WORDS];
const HEADER_WORDS: usize = 3;

/// The levels and leaves of a bucket's tree. They follow from its size, and so are not stored.
#[derive(Clone, Copy)]
struct Shape {
    /// The offset in the bucket of its last value.
    last: usize,
    /// A full leaf has 2 to this power values.
    leaf_shift: u32,
}

impl Shape {
    /// For a bucket of `len` low parts of `width` bits.
    #[inline(always)]
    fn new(len: usize, width: u32) -> Self {
        // The most values that fit 2¹¹ bits, as a power of two. Widths 0 and 1 count as 2.
        let width_shift = (width.clamp(2, 64) - 1).ilog2() + 1; // ⌈log₂ width⌉
        Self {
            last: len.wrapping_sub(1),
            leaf_shift: 11 - width_shift,
        }
    }

    #[inline(always)]
    fn last_leaf(self) -> usize {
        self.last >> self.leaf_shift
    }

    /// From the root down.
    #[inline(always)]
    fn levels(self) -> impl Iterator<Item = Level> {
        // Each level chooses one digit, in base `NODE`, of a leaf's number. The top digit is the
        // one that holds the last leaf's highest bit; `| 1` gives the number 0 a digit too.
        let top_digit = (self.last_leaf() | 1).ilog2() / NODE.ilog2();
        (0..top_digit + 1).rev().map(move |digit| {
            let spacing_shift = self.leaf_shift + digit * NODE.ilog2();
            // Keys count from 0, so there is 1 more than the number of the last.
            let keys = (self.last >> spacing_shift) + 1;
            Level {
                spacing_shift,
                keys,
            }
        })
    }

    /// The values of leaf `number`, in a bucket that starts at the index `bucket_start`.
    #[inline(always)]
    fn leaf(self, bucket_start: usize, number: usize) -> Run {
        debug_assert!(number <= self.last_leaf());
        let first = number << self.leaf_shift;
        // Only the last leaf may be short. Its first value is added after the `min`, since a
        // damaged `last` may be the greatest number there is.
        let after_first = (self.last - first).min((1 << self.leaf_shift) - 1);
        Run {
            start: bucket_start.wrapping_add(first),
            len: after_first + 1,
        }
    }
}

/// One level of a tree.
#[derive(Clone, Copy)]
struct Level {
    /// Key `k` is the low part at the offset `k << spacing_shift` in the bucket.
    spacing_shift: u32,
    keys: usize,
}

impl Level {
    /// The place of its first key, given where the level above or the header ends. A long level
    /// starts on a cache line, so that each of its nodes takes two and not three.
    #[inline(always)]
    fn start(self, previous_end: Place) -> Place {
        const LINE_WORDS: usize = 8;
        if self.keys > NODE * NODE {
            Place(previous_end.after(LINE_WORDS - 1).0 / LINE_WORDS * LINE_WORDS)
        } else {
            previous_end
        }
    }
}
