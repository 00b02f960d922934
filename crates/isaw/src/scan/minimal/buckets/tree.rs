//! Walks the suffix tree from the leaves up, given the sorted suffixes and what neighbours share.
//!
//! A *node* is a word W at which sorted neighbours part. Its *extensions* are the words Wb that
//! occur. The walk adds up a visitor's *tally* over the occurrences of W and of each Wb. Here the
//! tally is the set of letters before a suffix:
//!
//! | before | suffix | shares with the next | nodes that are then complete |
//! |---|---|--:|---|
//! | T | `ACA…` | 2 | |
//! | G | `ACT…` | 1 | `AC` has {G, T}, with {T} for `ACA` and {G} for `ACT` |
//! | T | `AGG…` | 0 | `A` has {G, T}, with {G, T} for `AC` and {T} for `AG` |
//!
//! A letter that W has and Wb lacks makes a minimal absent word: `GACA`, `TACT` and `GAG`.

use std::hint::select_unpredictable;
use std::mem;
use std::ops::Range;

use cpu::Cpu;
use storage::fallible;

use super::keys::Suffix;
use crate::Error;

/// What a walk is for. Each thread has its own.
///
/// For minimal absent words, a tally is the set of letters before the suffixes. A count for each
/// letter gives the occurrences of W, aW, Wb and aWb. A set for each genome, which a suffix's
/// position tells, gives the words of several genomes at once.
pub(crate) trait Visitor: Send {
    /// What is kept about some suffixes. The default is for none.
    type Tally: Copy + Default + Send;

    /// What is kept about the extensions of a node. The default is for none.
    type Extensions: Copy + Default + Send;

    /// Counts one suffix.
    fn tally(&mut self, suffix: Suffix) -> Self::Tally;

    /// Counts the suffixes of both. Only `earlier` may be the default.
    fn join(&mut self, earlier: Self::Tally, later: Self::Tally) -> Self::Tally;

    /// Adds the tally of the next Wb, in alphabetical order.
    fn extend(&mut self, earlier: Self::Extensions, next: Self::Tally) -> Self::Extensions;

    /// Comes before the nodes of each *share*, which is some neighbouring buckets. Shares are
    /// numbered in alphabetical order, and within one the nodes of a depth come in that order too.
    fn start_share(&mut self, _number: usize) -> Result<(), Error> {
        Ok(())
    }

    /// Takes each node of a wanted depth whose suffixes differ in what stands before them, and
    /// some of the other nodes of those depths.
    fn visit(&mut self, node: Node<Self::Tally, Self::Extensions>) -> Result<(), Error>;
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Node<T, E> {
    /// The length of W.
    pub(crate) depth: usize,
    /// For every occurrence of W, with those that end a run.
    pub(crate) whole: T,
    pub(crate) extensions: E,
}

impl<T: Copy, E: Copy> Node<T, E> {
    /// Adds suffixes that share at least `known` letters, or that end after so many.
    #[inline(always)]
    fn adopt(
        &mut self,
        child: T,
        known: usize,
        visitor: &mut impl Visitor<Tally = T, Extensions = E>,
    ) {
        self.whole = visitor.join(self.whole, child);
        if known > self.depth {
            self.extensions = visitor.extend(self.extensions, child);
        }
    }
}

/// One suffix, or several that need not be told apart.
#[derive(Clone, Copy, Default)]
pub(super) struct Leaf<T> {
    pub(super) tally: T,
    /// Its length, or any that is more than it shares with either neighbour.
    pub(super) known: usize,
    /// The letters that it shares with the next leaf, or 0 for the last of a bucket.
    pub(super) shared: usize,
}

/// The nodes that have had some of their leaves.
pub(super) struct Tree<V: Visitor> {
    pub(super) depths: Range<usize>,
    /// The path from the root to the deepest of them, which is at `top`, and then spare room.
    path: Vec<Node<V::Tally, V::Extensions>>,
    top: usize,
}

impl<V: Visitor> Tree<V> {
    /// Only nodes of these `depths` are visited. The root never is, since it has several buckets.
    pub(super) fn new(depths: Range<usize>) -> Self {
        debug_assert!(depths.start > 0);
        Self {
            depths,
            path: Vec::new(),
            top: 0,
        }
    }

    /// Takes the next `leaves`, and visits the nodes that they complete.
    pub(super) fn add(&mut self, leaves: &[Leaf<V::Tally>], visitor: &mut V) -> Result<(), Error> {
        // Each leaf opens one node at most.
        let more = (self.top + leaves.len() + 1).saturating_sub(self.path.len());
        fallible::reserve(&mut self.path, more)?;
        self.path.resize(self.path.len() + more, Node::default());
        self.top = Cpu::best().run(
            #[inline(always)]
            |_| {
                let (path, mut top, depths) = (&mut self.path[..], self.top, self.depths.clone());
                let mut node = path[top];
                for leaf in leaves {
                    let (mut child, mut known, shared) = (leaf.tally, leaf.known, leaf.shared);
                    // A node that the next leaf is not in is complete, and is a child of the one above.
                    while node.depth > shared {
                        let mut complete = mem::replace(&mut node, path[top - 1]);
                        top -= 1;
                        complete.adopt(child, known, visitor);
                        if depths.contains(&complete.depth) {
                            visitor.visit(complete)?;
                        }
                        (child, known) = (complete.whole, complete.depth);
                    }
                    // If the next leaf shares more than the node has, they part at a new one. That
                    // is a toss-up, so the node is saved in either case, and nothing branches.
                    path[top] = node;
                    let is_new = shared > node.depth;
                    top += usize::from(is_new);
                    node = Node {
                        depth: shared,
                        whole: select_unpredictable(is_new, Default::default(), node.whole),
                        extensions: select_unpredictable(
                            is_new,
                            Default::default(),
                            node.extensions,
                        ),
                    };
                    node.adopt(child, known, visitor);
                }
                // The root forgets its children, so that no tally grows past one bucket's.
                path[top] = if top == 0 { Node::default() } else { node };
                Ok::<_, Error>(top)
            },
        )?;
        Ok(())
    }
}
