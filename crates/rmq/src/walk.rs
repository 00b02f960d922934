//! The walk: the values' order as at most two bits each.
//!
//! Values pass through a stack. Each pops the greater ones, a 0 for each, and is pushed, a 1. The
//! *depth* at a position is the number of 1s before it less the number of 0s: the stack's height.
//!
//! ```text
//! value   5     2  7     2  9           1
//! bit     1  0  1  1  0  1  1  0  0  0  1
//! depth   0  1  0  1  2  1  2  3  2  1  0
//! ```
//!
//! The leftmost minimum of a range pops everything before it in the range, and nothing after it in
//! the range pops it. So between the 1s of the range's ends, its 1 is the *last position of least
//! depth*: the range's [`Low`].

use std::hint::select_unpredictable;

use bytemuck::{Pod, Zeroable};
use storage::{Buffer, Table};

/// The walk is cut into *lines*, each of which is one cache line.
pub(crate) const LINE_BYTES: usize = 64;
pub(crate) const LINE_BITS: u32 = 512;

/// The last position of least depth in some stretch of the walk.
#[derive(Clone, Copy, Debug, Pod, Zeroable, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct Low {
    pub(crate) depth: u64,
    pub(crate) position: u64,
}

impl Low {
    /// The low of an empty stretch, which loses to any other.
    pub(crate) const NONE: Self = Self {
        depth: u64::MAX,
        position: 0,
    };

    /// The low of this stretch and a later one, which may overlap it.
    #[inline(always)]
    pub(crate) fn then(self, later: Self) -> Self {
        let wins = later.depth <= self.depth;
        Self {
            depth: self.depth.min(later.depth),
            position: select_unpredictable(wins, later.position, self.position),
        }
    }

    /// The number of 1s before the position: the index of the value that is pushed there.
    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        (self.position.wrapping_add(self.depth) / 2) as usize
    }
}

/// A finished walk, and what the directories need to know of it.
pub(crate) struct Walk {
    /// Whole lines, the last filled up with 0s.
    pub(crate) bytes: Table<u8>,
    /// The position after the last 1.
    pub(crate) end: u64,
    /// The number of 1s before each line, and then in all.
    pub(crate) ones_before: Vec<usize>,
}

impl Walk {
    pub(crate) fn new<T>(
        values: impl Iterator<Item = T>,
        mut is_less: impl FnMut(&T, &T) -> bool,
    ) -> Self {
        let mut words = Vec::<u64>::new();
        let mut stack = Vec::new();
        let mut end = 0;
        for (index, value) in (0u64..).zip(values) {
            let depth = survivors(&stack, |entry| is_less(&value, entry));
            stack.truncate(depth);
            stack.push(value);

            let position = 2 * index - depth as u64;
            let word = (position / 64) as usize;
            if word >= words.len() {
                words.resize(word + 512, 0);
            }
            words[word] |= 1 << (position % 64);
            end = position + 1;
        }
        drop(stack);
        Self::from_words(&words[..end.div_ceil(64) as usize], end)
    }

    fn from_words(words: &[u64], end: u64) -> Self {
        let mut ones_before = vec![0];
        let mut ones = 0;
        for line in words.chunks(LINE_BITS as usize / 64) {
            ones += line.iter().map(|word| word.count_ones()).sum::<u32>() as usize;
            ones_before.push(ones);
        }
        let mut bytes = Buffer::zeroed(size_of_val(words).next_multiple_of(LINE_BYTES));
        bytes[..size_of_val(words)].copy_from_slice(bytemuck::cast_slice(words));
        Self {
            bytes: bytes.into(),
            end,
            ones_before,
        }
    }

    /// The number of values.
    pub(crate) fn len(&self) -> usize {
        self.ones_before[self.lines()]
    }

    pub(crate) fn lines(&self) -> usize {
        self.ones_before.len() - 1
    }
}

/// How many stack entries a value is compared with at once. Of random values, one in 2^`REACH`
/// pops them all, and only those cost a mispredicted branch.
const REACH: usize = 4;

/// The height of the stack once a value has popped the entries that it `undercuts`.
#[inline(always)]
fn survivors<T>(mut stack: &[T], mut undercuts: impl FnMut(&T) -> bool) -> usize {
    // Selects, not a count: that would become one vector load, which stalls on the latest pushes.
    let mut height = stack.len();
    while let Some((below, top)) = stack.split_last_chunk::<REACH>() {
        for (at, entry) in top.iter().enumerate().rev() {
            height = select_unpredictable(undercuts(entry), below.len() + at, height);
        }
        if height > below.len() {
            return height;
        }
        stack = below;
    }
    height - stack.iter().filter(|entry| undercuts(entry)).count()
}
