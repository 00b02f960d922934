//! The keys of one dynamic node: a set of up to eight, with every operation in constant time.

use bytemuck::{Pod, Zeroable};
use cpu::Cpu;

use super::patterns::{Location, Patterns};
use crate::NODE_KEYS;
use crate::vector::{self, signed, unsigned};

/// What a free slot holds. It is below no value, so the slots below a value number its rank.
const FREE: i64 = signed(u64::MAX);

/// Packed into 92 bytes, so that with nine children's numbers it fills two cache lines.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed(4))]
pub(super) struct Keys {
    /// The keys, made [`signed`], in no order: a key stays in its slot while others come and go.
    slots: [i64; NODE_KEYS],
    patterns: Patterns,
    /// Four bits for each rank: the slot of that key (the paper's `index`), and then the free slots.
    order: u32,
}

impl Keys {
    pub(super) const EMPTY: Self = Self {
        slots: [FREE; NODE_KEYS],
        patterns: Patterns::EMPTY,
        order: 0x7654_3210,
    };

    /// There are at most eight `keys`, and they strictly increase.
    pub(super) fn new(cpu: Cpu, keys: &[u64]) -> Self {
        if keys.is_empty() {
            return Self::EMPTY;
        }
        let patterns = cpu.run(
            #[inline(always)]
            move |cpu| Patterns::new(cpu, keys),
        );
        Self {
            slots: std::array::from_fn(|i| keys.get(i).map_or(FREE, |&key| signed(key))),
            patterns,
            ..Self::EMPTY
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.patterns.len()
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    /// The key of a rank below `len`, and any value for another rank.
    #[inline(always)]
    pub(super) fn get(&self, rank: usize) -> u64 {
        let slot = self.order >> (4 * (rank % NODE_KEYS));
        unsigned(self.slots[slot as usize % NODE_KEYS])
    }

    /// The number of keys below `x`.
    #[inline(always)]
    pub(super) fn rank(&self, cpu: Cpu, x: u64) -> usize {
        self.find(cpu, x).0
    }

    /// The number of keys below `x`, and whether it is a key.
    #[inline(always)]
    pub(super) fn find(&self, cpu: Cpu, x: u64) -> (usize, bool) {
        // The braces copy the field, since a packed one cannot be borrowed.
        if let Some(rank) = vector::rank(cpu, &{ self.slots }, signed(x)) {
            return (rank, self.get(rank) == x && rank < self.len());
        }
        let at = self.locate(cpu, x);
        (at.keys_below(), at.is_key())
    }

    /// Searches the sketches, which also tells an update how to change them.
    #[inline(always)]
    pub(super) fn locate(&self, cpu: Cpu, x: u64) -> Location {
        self.patterns.locate(cpu, x, |rank| self.get(rank))
    }

    /// Adds `x`, which was located `at` and is no key. There is room.
    #[inline(always)]
    pub(super) fn insert(&mut self, cpu: Cpu, x: u64, at: Location) {
        self.patterns = self.patterns.with(cpu, at);
        let (slot, shift) = (self.order >> 28, 4 * at.keys_below());
        let before = (1 << shift) - 1;
        self.order = (self.order & before) | slot << shift | (self.order & !before) << 4;
        self.slots[slot as usize % NODE_KEYS] = signed(x);
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, rank: usize) {
        self.patterns = self.patterns.without(rank, |rank| self.get(rank));
        let (slot, before) = (self.order >> (4 * rank), (1 << (4 * rank)) - 1);
        self.order = (self.order & before) | (self.order >> 4 & !before) | slot << 28;
        self.slots[slot as usize % NODE_KEYS] = FREE;
    }

    /// Adds `x`, after dropping the key of the rank `replaced` if one is given.
    ///
    /// It chooses its own instructions, so that the rarer steps of an update, which call it, need
    /// not be compiled once for each CPU path.
    pub(super) fn put(&mut self, cpu: Cpu, x: u64, replaced: Option<usize>) {
        cpu.run(
            #[inline(always)]
            move |cpu| {
                if let Some(rank) = replaced {
                    self.remove(rank);
                }
                self.insert(cpu, x, self.locate(cpu, x));
            },
        );
    }
}
