//! The fusion node of Fredman and Willard.

use std::hint::select_unpredictable;
use std::iter::Copied;
use std::slice;

use bytemuck::{Pod, Zeroable};
use cpu::Cpu;

use crate::error::{check_count, check_increasing};
use crate::word::{self, LANE_FLAGS};
use crate::{Error, NODE_KEYS};

/// The two words that rank a value among up to eight sorted keys, which are kept elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Sketches {
    /// The distinguishing bits: where neighbouring keys first differ.
    mask: u64,
    /// Lane i holds key i's bits under `mask`. Lanes past the last key hold 127.
    lanes: u64,
}

impl Sketches {
    /// `keys` are sorted, and may repeat.
    #[inline(always)]
    pub(crate) fn new(cpu: Cpu, keys: &[u64]) -> Self {
        let mask = word::distinguishing_bits(keys);
        let mut lanes = !LANE_FLAGS;
        for &key in keys.iter().rev() {
            lanes = lanes << 8 | word::sketch(cpu, key, mask);
        }
        Self { mask, lanes }
    }

    /// How many of the `len` keys are below `x`. `len` is at least 1, and two keys are read.
    #[inline(always)]
    pub(crate) fn rank(self, cpu: Cpu, len: usize, x: u64, key: impl Fn(usize) -> u64) -> usize {
        // Sketches order the keys, but not `x` among them. Still, one of the two keys whose
        // sketches surround its own shares the longest prefix with it.
        let sketch = word::sketch(cpu, x, self.mask);
        let guess = self.count_below(sketch).min(len - 1);
        let difference = (x ^ key(guess)).min(x ^ key(guess.saturating_sub(1)));
        let nearest = x ^ difference;

        // `x` lies before or after all the keys with that prefix, so it ranks as the least or the
        // greatest sketch with that prefix does.
        let loose = word::places_below_branch(cpu, x, nearest, self.mask);
        let after = (sketch | loose).wrapping_add(1);
        let bound = select_unpredictable(x > nearest, after, sketch & !loose);
        self.count_below(bound).min(len)
    }

    /// Compares `bound` with every sketch in one subtraction.
    #[inline(always)]
    fn count_below(self, bound: u64) -> usize {
        word::first_lane(word::lanes_at_least(self.lanes, bound))
    }
}

/// One fusion node: up to eight keys, searched in constant time with no comparison of each.
///
/// The keys differ first at no more than seven *distinguishing bits*. A key's *sketch* is those
/// bits alone, so all eight sketches fit in one word, and one subtraction compares a query's sketch
/// with them all (Fredman and Willard, 1993).
///
/// ```
/// let node = fusion::Node::new(&[3, 14, 15, 92])?;
/// assert_eq!(node.rank(15), 2);
/// assert_eq!(node.predecessor(65), Some(15));
/// assert_eq!(node.successor(93), None);
/// # Ok::<(), fusion::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    keys: [u64; NODE_KEYS],
    sketches: Sketches,
    len: usize,
}

impl Node {
    /// The most keys that a node holds.
    pub const MAX_KEYS: usize = NODE_KEYS;

    /// A node of strictly increasing keys.
    ///
    /// # Errors
    /// [`Error::TooManyKeys`] past [`Self::MAX_KEYS`], or [`Error::NotIncreasing`].
    pub fn new(keys: &[u64]) -> Result<Self, Error> {
        check_count(keys.len(), NODE_KEYS)?;
        check_increasing(keys)?;
        Ok(Self {
            keys: std::array::from_fn(|i| keys.get(i).copied().unwrap_or(0)),
            sketches: Sketches::new(Cpu::PORTABLE, keys),
            len: keys.len(),
        })
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The keys, in increasing order.
    pub fn as_slice(&self) -> &[u64] {
        &self.keys[..self.len]
    }

    /// The keys, in increasing order.
    ///
    /// ```
    /// let node = fusion::Node::new(&[3, 14, 15])?;
    /// assert_eq!(node.iter().sum::<u64>(), 32);
    /// assert_eq!(Vec::from_iter(&node), [3, 14, 15]);
    /// # Ok::<(), fusion::Error>(())
    /// ```
    pub fn iter(&self) -> Copied<slice::Iter<'_, u64>> {
        self.as_slice().iter().copied()
    }

    /// The number of keys below `x`.
    #[inline]
    pub fn rank(&self, x: u64) -> usize {
        if self.is_empty() {
            return 0;
        }
        let key = |i| self.keys[i % NODE_KEYS];
        Cpu::best().run(
            #[inline(always)]
            |cpu| self.sketches.rank(cpu, self.len, x, key),
        )
    }

    /// The greatest key that is at most `x`.
    #[inline]
    pub fn predecessor(&self, x: u64) -> Option<u64> {
        let end = x.checked_add(1).map_or(self.len, |above| self.rank(above));
        Some(self.keys[end.checked_sub(1)?])
    }

    /// The least key that is at least `x`.
    #[inline]
    pub fn successor(&self, x: u64) -> Option<u64> {
        self.as_slice().get(self.rank(x)).copied()
    }
}

impl<'a> IntoIterator for &'a Node {
    type Item = u64;
    type IntoIter = Copied<slice::Iter<'a, u64>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_path_ranks_every_value_in_every_set_of_four_bit_keys() {
        // The four bits lie far apart, and queries also differ in the bits between them.
        let spread = |v: u64| (v & 1) | (v & 2) << 20 | (v & 4) << 40 | (v & 8) << 60;
        for set in (1u32..1 << 16).filter(|set| set.count_ones() <= 8) {
            let keys: Vec<u64> = (0..16).filter(|v| set >> v & 1 == 1).map(spread).collect();
            for cpu in Cpu::available() {
                let sketches = Sketches::new(cpu, &keys);
                assert_eq!(sketches, Sketches::new(Cpu::PORTABLE, &keys));
                for x in (0..16).flat_map(|v| [spread(v), spread(v) | 1 << (set % 64)]) {
                    let expected = keys.iter().filter(|&&key| key < x).count();
                    assert_eq!(sketches.rank(cpu, keys.len(), x, |i| keys[i]), expected);
                }
            }
        }
    }

    #[test]
    fn a_sketch_is_the_distinguishing_bits() {
        let sketches = Sketches::new(Cpu::PORTABLE, &[0b0_0010, 0b0_0110, 0b1_1000, 0b1_1001]);
        assert_eq!(sketches.mask, 0b1_0101);
        let lanes = [0b000, 0b010, 0b100, 0b101, 127, 127, 127, 127];
        assert_eq!(sketches.lanes.to_le_bytes(), lanes);
    }
}
