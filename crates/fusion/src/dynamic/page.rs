//! Two levels of the tree in one piece of memory: a node, with its nine children in place.
//!
//! ```text
//! Bough   keys | nine forks, each: keys | the numbers of nine pages     1,244 bytes
//! Twig    keys | nine leaves, each: keys                                  920 bytes
//! ```
//!
//! Twenty neighbouring cache lines arrive from memory about as soon as one does, so a search waits
//! once for every two levels. Only the root page's upper node may have no key, and then its one
//! lower node may have fewer than [`MIN_KEYS`].

use bytemuck::{Pod, Zeroable};
use cpu::Cpu;

use super::keys::Keys;
use super::node::{MIN_KEYS, Node};
use crate::FANOUT;

/// The place of a bough or a twig in its arena.
pub(super) type PageId = u32;

// Four structs and a trait, because `Pod` cannot be derived for one generic struct.
macro_rules! node {
    ($name:ident, $child:ty) => {
        #[derive(Clone, Copy, Pod, Zeroable)]
        #[repr(C)]
        pub(super) struct $name {
            pub(super) keys: Keys,
            /// Child `r` holds the keys between those of rank `r - 1` and `r`.
            pub(super) children: [$child; FANOUT],
        }

        impl Node for $name {
            type Child = $child;

            #[inline(always)]
            fn parts(&mut self) -> (&mut Keys, &mut [$child; FANOUT]) {
                (&mut self.keys, &mut self.children)
            }
        }
    };
}

node!(Bough, Fork);
node!(Fork, PageId);
node!(Twig, Leaf);
node!(Leaf, ());

/// A gap between two keys of a page.
#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    /// The rank in the upper node, which is also the lower node that it lies in.
    pub(super) upper: u8,
    /// The rank in that lower node.
    pub(super) lower: u8,
}

impl Gap {
    #[inline(always)]
    pub(super) fn new(upper: usize, lower: usize) -> Self {
        Self {
            upper: upper as u8,
            lower: lower as u8,
        }
    }
}

pub(super) trait Page: Node<Child: Node> {
    /// Adds `key` in a gap, with `child` after it. Gives what [`Node::insert`] does for the page.
    #[inline(never)]
    fn insert_in(
        &mut self,
        cpu: Cpu,
        gap: Gap,
        key: u64,
        child: <Self::Child as Node>::Child,
    ) -> Option<(u64, Self)> {
        let lower = &mut self.parts().1[usize::from(gap.upper)];
        let (key, half) = lower.insert(cpu, gap.lower.into(), key, child)?;
        self.insert(cpu, gap.upper.into(), key, half)
    }

    /// Mends the lower node `child`, which has too few keys. Tells whether the upper one then has.
    #[inline(never)]
    fn refill(&mut self, cpu: Cpu, child: usize) -> bool {
        let (keys, children) = self.parts();
        if !keys.is_empty() {
            let between = child.saturating_sub(1);
            let (before, after) = children.split_at_mut(between + 1);
            let separator = before[between].balance(cpu, keys.get(between), &mut after[0]);
            self.set_separator(cpu, between, separator);
        }
        self.parts().0.len() < MIN_KEYS
    }
}

impl Page for Bough {}
impl Page for Twig {}
