//! Walks a suffix tree from the leaves up, with a sparse table for each node.
//!
//! Each suffix makes one *entry*, a key and a value, from its position and the letter before it. The
//! table of a node W adds up the entries of the suffixes that start with W. If the key is that
//! letter a and the value is 1, the tables of W and of its child Wb hold the occurrences of each aW
//! and each aWb.
//!
//! The entries of the nodes that are not yet complete lie on one stack, in the order of the leaves.
//! So those of a node are always on top. They are added up only if the node is shown to the reader,
//! and are otherwise left for an ancestor.

use std::mem;
use std::ops::Range;

use storage::fallible;

use crate::Error;
use crate::scan::buckets::{Leaf, Leaves, Suffix};

/// Takes the place of the letter before some suffixes, if they do not all have the same one.
const MIXED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    pub(crate) key: usize,
    /// Never 0.
    pub(crate) value: u64,
}

/// What a walk is for. Each thread has its own.
pub(crate) trait Reader: Send {
    /// A bound on the keys.
    fn keys(&self) -> usize;

    /// Whether [`Branch::whole`] must be in the order of its keys.
    fn needs_order(&self) -> bool {
        false
    }

    /// It has no use for a W that occurs less often than this, nor for such a Wb.
    fn fewest(&self) -> u64 {
        1
    }

    /// The letter `before` a suffix is the alphabet's size at the start of a run.
    fn entry(&self, position: usize, before: u32) -> Entry;

    /// Adds two values of one key, of which the first may be 0.
    fn add(earlier: u64, later: u64) -> u64;

    /// As [`Leaves::start_share`].
    fn start_share(&mut self, _number: usize) {}

    /// Takes each Wb whose W branches in the suffix tree, and does not always follow the same letter.
    /// The Wb of one length come in alphabetical order within a share.
    fn visit(&mut self, branch: Branch<'_>) -> Result<(), Error>;
}

/// A node W, and one of its extensions Wb.
pub(crate) struct Branch<'a> {
    /// The length of W.
    pub(crate) depth: usize,
    /// Where Wb occurs.
    pub(crate) position: usize,
    /// The occurrences of W, and of Wb.
    pub(crate) counts: [u64; 2],
    /// The table of W.
    pub(crate) whole: &'a [Entry],
    /// The entries of Wb, in which a key may come several times.
    pub(crate) entries: &'a [Entry],
    /// Their sum for each key.
    pub(crate) sums: &'a [u64],
}

/// A leaf or a complete node, whose parent is not complete.
#[derive(Clone, Copy)]
struct Child {
    /// Its entries go from here to those of the next.
    start: usize,
    position: usize,
    count: u64,
    /// As [`Leaf::known`].
    known: usize,
    before: u32,
}

pub(crate) struct Nodes<R> {
    pub(super) reader: R,
    depths: Range<usize>,
    fewest: u64,
    /// The depth and the first child of each node that is not complete, from the root down.
    path: Vec<(usize, usize)>,
    children: Vec<Child>,
    entries: Vec<Entry>,
    /// All zeros between two uses.
    sums: Vec<u64>,
    /// Room for a table, and one entry more.
    whole: Vec<Entry>,
}

impl<R: Reader> Nodes<R> {
    /// Only nodes of these `depths` are shown.
    pub(super) fn new(reader: R, depths: Range<usize>) -> Result<Self, Error> {
        Ok(Self {
            depths,
            fewest: reader.fewest(),
            path: Vec::new(),
            children: Vec::new(),
            entries: Vec::new(),
            sums: fallible::zeros(reader.keys())?,
            whole: fallible::filled(Entry::default(), reader.keys() + 1)?,
            reader,
        })
    }

    /// Takes the position and the letter before each of a leaf's `suffixes`, and what the leaf
    /// shares with the next, if there is one.
    #[inline(always)]
    pub(super) fn add_leaf(
        &mut self,
        mut suffixes: impl Iterator<Item = (usize, u32)>,
        known: usize,
        shared: Option<usize>,
    ) -> Result<(), Error> {
        let Some((position, before)) = suffixes.next() else {
            return Ok(());
        };
        let mut leaf = Child {
            start: self.entries.len(),
            position,
            count: 1,
            known,
            before,
        };
        let mut last = self.reader.entry(position, before);
        for (position, before) in suffixes {
            leaf.count += 1;
            leaf.before = if before == leaf.before { before } else { MIXED };
            match self.reader.entry(position, before) {
                entry if entry.key == last.key => last.value = R::add(last.value, entry.value),
                entry => fallible::push(&mut self.entries, mem::replace(&mut last, entry))?,
            }
        }
        fallible::push(&mut self.entries, last)?;
        fallible::push(&mut self.children, leaf)?;

        // A node above the wanted depths is never opened, so nothing is kept for it.
        let shared = shared.filter(|&shared| shared >= self.depths.start);
        while let Some((depth, first)) = self.path.pop_if(|&mut (depth, _)| Some(depth) > shared) {
            self.complete(depth, first)?;
        }
        match shared {
            Some(shared) if self.path.last().is_some_and(|&(depth, _)| depth == shared) => {}
            Some(shared) => fallible::push(&mut self.path, (shared, self.children.len() - 1))?,
            None => {
                self.children.clear();
                self.entries.clear();
            }
        }
        Ok(())
    }

    /// Puts a node in the place of its children, which are those from `first` on.
    #[inline(always)]
    fn complete(&mut self, depth: usize, first: usize) -> Result<(), Error> {
        let mut node = self.children[first];
        for child in &self.children[first + 1..] {
            node.count += child.count;
            if child.before != node.before {
                node.before = MIXED;
            }
        }
        if node.before == MIXED && node.count >= self.fewest && depth < self.depths.end {
            self.show(depth, first, node.count)?;
        }
        node.known = depth;
        self.children[first] = node;
        self.children.truncate(first + 1);
        Ok(())
    }

    #[inline(always)]
    fn show(&mut self, depth: usize, first: usize, count: u64) -> Result<(), Error> {
        let (children, sums) = (&self.children[first..], &mut self.sums[..]);
        let (start, mut len) = (children[0].start, 0);
        for entry in &self.entries[start..] {
            // Each key is written, and is kept only if it is new, which needs no branch.
            self.whole[len].key = entry.key;
            len += usize::from(sums[entry.key] == 0);
            sums[entry.key] = R::add(sums[entry.key], entry.value);
        }
        let whole = &mut self.whole[..len];
        for entry in whole.iter_mut() {
            entry.value = mem::take(&mut sums[entry.key]);
        }
        if self.reader.needs_order() {
            whole.sort_unstable_by_key(|entry| entry.key);
        }
        for (number, child) in children.iter().enumerate() {
            // A suffix that ends with W is no extension.
            if child.known <= depth || child.count < self.fewest {
                continue;
            }
            let end = (children.get(number + 1)).map_or(self.entries.len(), |next| next.start);
            let entries = &self.entries[child.start..end];
            for entry in entries {
                sums[entry.key] = R::add(sums[entry.key], entry.value);
            }
            self.reader.visit(Branch {
                depth,
                position: child.position,
                counts: [count, child.count],
                whole,
                entries,
                sums,
            })?;
            entries.iter().for_each(|entry| sums[entry.key] = 0);
        }
        // The table has at most as many entries as it replaces, so this allocates nothing.
        self.entries.truncate(start);
        self.entries.extend_from_slice(whole);
        Ok(())
    }
}

impl<R: Reader> Leaves for Nodes<R> {
    /// The number of suffixes.
    type Tally = usize;

    #[inline(always)]
    fn tally(&mut self, _: Suffix) -> usize {
        1
    }

    #[inline(always)]
    fn join(&mut self, earlier: usize, later: usize) -> usize {
        earlier + later
    }

    fn start_share(&mut self, number: usize) -> Result<(), Error> {
        self.reader.start_share(number);
        Ok(())
    }

    fn add(
        &mut self,
        leaves: &[Leaf<usize>],
        suffixes: impl Iterator<Item = Suffix>,
    ) -> Result<(), Error> {
        let mut suffixes = suffixes.map(|suffix| (suffix.position, suffix.before.into()));
        cpu::Cpu::best().run(
            #[inline(always)]
            |_| {
                for leaf in leaves {
                    let own = suffixes.by_ref().take(leaf.tally);
                    self.add_leaf(own, leaf.known, Some(leaf.shared))?;
                }
                Ok(())
            },
        )
    }
}
