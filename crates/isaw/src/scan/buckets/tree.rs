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
use super::walk::{Leaf, Leaves};
use crate::Error;

/// What a walk is for, if a few bytes can hold all that it needs to know about a node. That is far
/// quicker than the tables of [`sorted`](crate::scan::sorted).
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

    /// As [`Leaves::start_share`]. Within a share, the nodes of a depth come in alphabetical order.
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

/// The nodes that have had some of their leaves.
pub(crate) struct Tree<V: Visitor> {
    pub(crate) visitor: V,
    depths: Range<usize>,
    /// The path from the root to the deepest of them, which is at `top`, and then spare room.
    path: Vec<Node<V::Tally, V::Extensions>>,
    top: usize,
}

impl<V: Visitor> Tree<V> {
    /// Only nodes of these `depths` are visited. The root never is, since it has several buckets.
    pub(crate) fn new(visitor: V, depths: Range<usize>) -> Self {
        debug_assert!(depths.start > 0);
        Self {
            visitor,
            depths,
            path: Vec::new(),
            top: 0,
        }
    }
}

impl<V: Visitor> Leaves for Tree<V> {
    type Tally = V::Tally;

    #[inline(always)]
    fn tally(&mut self, suffix: Suffix) -> V::Tally {
        self.visitor.tally(suffix)
    }

    #[inline(always)]
    fn join(&mut self, earlier: V::Tally, later: V::Tally) -> V::Tally {
        self.visitor.join(earlier, later)
    }

    fn start_share(&mut self, number: usize) -> Result<(), Error> {
        self.visitor.start_share(number)
    }

    /// Visits the nodes that the `leaves` complete.
    fn add(
        &mut self,
        leaves: &[Leaf<V::Tally>],
        _: impl Iterator<Item = Suffix>,
    ) -> Result<(), Error> {
        let visitor = &mut self.visitor;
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
