//! The pages of one kind in one array, so that a child's number takes 32 bits.
//!
//! A full array doubles, so the time of an update is amortised. 2³² twigs hold over 6·10¹⁰ keys.

use std::ops::{Index, IndexMut};
use std::sync::atomic::{Ordering, compiler_fence};

use cpu::Cpu;
use storage::Buffer;

use super::page::{Page, PageId};

const LINE: usize = 64;

pub(super) struct Arena<T: Page> {
    pages: Buffer<T>,
    /// Pages from here on have never been written.
    used: usize,
    released: Vec<PageId>,
}

impl<T: Page> Arena<T> {
    pub(super) fn with_capacity(pages: usize) -> Self {
        Self {
            pages: Buffer::zeroed(pages),
            used: 0,
            released: Vec::new(),
        }
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.used * size_of::<T>() + size_of_val(&self.released[..])
    }

    /// Starts to load all of a page, since the part to be read is known only after another arrives.
    #[inline(always)]
    pub(super) fn prefetch(&self, id: PageId) {
        let bytes = bytemuck::bytes_of(&self[id]);
        for line in 0..bytes.len().div_ceil(LINE) {
            cpu::prefetch(bytes, line * LINE);
        }
        cpu::prefetch(bytes, bytes.len() - 1);
        // Or the compiler moves the prefetches after the first read, where they wait for it.
        compiler_fence(Ordering::SeqCst);
    }

    pub(super) fn add(&mut self, page: T) -> PageId {
        let id = self.released.pop().unwrap_or_else(|| {
            let id = PageId::try_from(self.used).expect("a tree has at most 2^32 twigs");
            if self.used == self.pages.len() {
                self.pages = self.copy((2 * self.used).max(1));
            }
            self.used += 1;
            id
        });
        self[id] = page;
        id
    }

    pub(super) fn release(&mut self, id: PageId) {
        self.released.push(id);
    }

    /// Balances two neighbours, as nodes do. If they merge, `right` is released.
    pub(super) fn balance(
        &mut self,
        cpu: Cpu,
        left: PageId,
        separator: u64,
        right: PageId,
    ) -> Option<u64> {
        self.prefetch(left);
        self.prefetch(right);
        let pair = self.pages.get_disjoint_mut([left as usize, right as usize]);
        let [first, second] = pair.expect("a fork's children differ");
        let separator = first.balance(cpu, separator, second);
        if separator.is_none() {
            self.release(right);
        }
        separator
    }

    fn copy(&self, capacity: usize) -> Buffer<T> {
        let mut pages = Buffer::zeroed(capacity);
        pages[..self.used].copy_from_slice(&self.pages[..self.used]);
        pages
    }
}

/// Leaves the unused pages unwritten, so that they cost no memory.
impl<T: Page> Clone for Arena<T> {
    fn clone(&self) -> Self {
        Self {
            pages: self.copy(self.pages.len()),
            used: self.used,
            released: self.released.clone(),
        }
    }
}

impl<T: Page> Index<PageId> for Arena<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: PageId) -> &T {
        &self.pages[id as usize]
    }
}

impl<T: Page> IndexMut<PageId> for Arena<T> {
    #[inline(always)]
    fn index_mut(&mut self, id: PageId) -> &mut T {
        &mut self.pages[id as usize]
    }
}
