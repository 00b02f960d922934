//! How a B-tree node splits and merges, whatever its children are.
//!
//! A node that has a neighbour holds 3 to 8 keys. A split or a merge builds its nodes afresh from
//! their keys.

use bytemuck::{Pod, Zeroable};
use cpu::Cpu;

use super::keys::Keys;
use crate::{FANOUT, NODE_KEYS};

/// The fewest keys in a node that has a neighbour. A split leaves one more, so that no key can
/// cause a split and a merge by turns.
pub(super) const MIN_KEYS: usize = 3;

pub(super) trait Node: Pod {
    type Child: Pod;

    fn parts(&mut self) -> (&mut Keys, &mut [Self::Child; FANOUT]);

    /// `keys` strictly increase, and there is one more child.
    fn new(cpu: Cpu, keys: &[u64], children: &[Self::Child]) -> Self {
        let mut node = Self::zeroed();
        *node.parts().0 = Keys::new(cpu, keys);
        node.parts().1[..children.len()].copy_from_slice(children);
        node
    }

    /// Adds `key`, whose rank is `rank`, with `child` after it.
    ///
    /// A full node keeps its lower half, and gives the middle key and the upper half.
    fn insert(
        &mut self,
        cpu: Cpu,
        rank: usize,
        key: u64,
        child: Self::Child,
    ) -> Option<(u64, Self)> {
        let (keys, children) = self.parts();
        if keys.len() < NODE_KEYS {
            children.copy_within(rank + 1..keys.len() + 1, rank + 2);
            children[rank + 1] = child;
            keys.put(cpu, key, None);
            return None;
        }
        let (mut all_keys, mut all_children) = ([key; FANOUT + 1], [child; FANOUT + 1]);
        for (i, &child) in children.iter().enumerate() {
            all_keys[i + usize::from(i >= rank)] = keys.get(i);
            all_children[i + usize::from(i > rank)] = child;
        }
        Some(self.split(cpu, &all_keys[..FANOUT], &all_children))
    }

    /// Shares keys evenly with the next node, and gives the new `separator` between them. If all
    /// fit in one, this node takes them, and the next is to be dropped.
    fn balance(&mut self, cpu: Cpu, separator: u64, next: &mut Self) -> Option<u64> {
        let mut all_keys = [0; 2 * FANOUT];
        let mut all_children = [Self::Child::zeroed(); 2 * FANOUT];
        let mut end = 0;
        for (keys, children) in [self.parts(), next.parts()] {
            for rank in 0..NODE_KEYS {
                all_keys[end + rank] = keys.get(rank);
            }
            all_children[end..][..FANOUT].copy_from_slice(children);
            end += keys.len() + 1;
            all_keys[end - 1] = separator;
        }
        let (keys, children) = (&all_keys[..end - 1], &all_children[..end]);
        if keys.len() <= NODE_KEYS {
            *self = Self::new(cpu, keys, children);
            return None;
        }
        let separator;
        (separator, *next) = self.split(cpu, keys, children);
        Some(separator)
    }

    /// Takes in what [`Node::balance`] gave for the children on both sides of the key `between`.
    fn set_separator(&mut self, cpu: Cpu, between: usize, separator: Option<u64>) {
        let (keys, children) = self.parts();
        match separator {
            Some(key) => keys.put(cpu, key, Some(between)),
            None => {
                children.copy_within(between + 2..keys.len() + 1, between + 1);
                keys.remove(between);
            }
        }
    }

    /// Becomes the lower half of `keys`, and gives the middle one and the upper half.
    fn split(&mut self, cpu: Cpu, keys: &[u64], children: &[Self::Child]) -> (u64, Self) {
        let middle = keys.len() / 2;
        *self = Self::new(cpu, &keys[..middle], &children[..=middle]);
        let upper = Self::new(cpu, &keys[middle + 1..], &children[middle + 1..]);
        (keys[middle], upper)
    }
}
