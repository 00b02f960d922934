//! Zeroed, writable memory for a table under construction.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use bytemuck::{Pod, Zeroable};
use memmap2::MmapMut;

use crate::Error;
use crate::vectors::{self, Refused};

pub(crate) const LINE: usize = 64;
const HUGE_PAGE: usize = 2 << 20;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
struct Line([u8; LINE]);

/// Keeps a buffer's memory alive. Moving it does not move that memory.
pub(crate) type Memory = Box<dyn Send + Sync>;

/// A zeroed, writable slice that starts on a cache line, and becomes a [`Table`](crate::Table)
/// without a copy.
///
/// On Linux a large one asks for huge pages, which spare random reads most of their TLB misses.
/// Its pages cost memory only once they are written.
///
/// ```
/// let mut buffer = storage::Buffer::<u32>::zeroed(3);
/// buffer[1] = 7;
/// assert_eq!(*storage::Table::from(buffer), [0, 7, 0]);
/// ```
pub struct Buffer<T: Pod> {
    pub(crate) items: NonNull<[T]>,
    pub(crate) memory: Memory,
}

// SAFETY: a buffer owns its items, as a `Vec` does, and `Pod` items hold no pointers.
unsafe impl<T: Pod> Send for Buffer<T> {}
// SAFETY: a shared buffer allows only reads of plain data.
unsafe impl<T: Pod> Sync for Buffer<T> {}

impl<T: Pod> Buffer<T> {
    /// `len` zeroed items.
    ///
    /// # Panics
    /// If there is no memory for them, with a message that starts as [`Error::OutOfMemory`] prints.
    /// Unlike the abort of `vec!`, that leaves a host such as an interpreter alive.
    pub fn zeroed(len: usize) -> Self {
        Self::try_zeroed(len).unwrap_or_else(|_| Refused.panic())
    }

    /// [`zeroed`](Self::zeroed), for a length that the caller does not control.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn try_zeroed(len: usize) -> Result<Self, Error> {
        const { assert!(align_of::<T>() <= LINE && size_of::<T>() > 0) };
        let bytes = len.saturating_mul(size_of::<T>());
        let found = huge_pages(bytes).or_else(|| heap_lines(bytes));
        let (start, memory) = found.ok_or(Error::OutOfMemory)?;
        let start = NonNull::new(start.cast()).unwrap_or(NonNull::dangling());
        let items = NonNull::slice_from_raw_parts(start, len);
        Ok(Self { items, memory })
    }

    /// Shrinks in place, or grows by a copy into new, zeroed memory.
    ///
    /// # Panics
    /// As [`zeroed`](Self::zeroed).
    pub fn resize(&mut self, len: usize) {
        if self.try_resize(len).is_err() {
            Refused.panic();
        }
    }

    /// [`resize`](Self::resize), for a length that the caller does not control.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`], and then nothing has changed.
    pub fn try_resize(&mut self, len: usize) -> Result<(), Error> {
        if len <= self.len() {
            self.items = NonNull::slice_from_raw_parts(self.items.cast(), len);
        } else {
            let mut grown = Self::try_zeroed(len)?;
            grown[..self.len()].copy_from_slice(self);
            *self = grown;
        }
        Ok(())
    }
}

fn heap_lines(bytes: usize) -> Option<(*mut u8, Memory)> {
    let mut lines = vectors::filled(Line::zeroed(), bytes.div_ceil(LINE)).ok()?;
    Some((lines.as_mut_ptr().cast(), Box::new(lines)))
}

fn huge_pages(bytes: usize) -> Option<(*mut u8, Memory)> {
    if bytes < HUGE_PAGE / 2 {
        return None;
    }
    let whole = bytes.checked_next_multiple_of(HUGE_PAGE)?;
    let mut map = MmapMut::map_anon(whole.checked_add(HUGE_PAGE)?).ok()?;
    // Only advice: without it the pages are merely small.
    #[cfg(target_os = "linux")]
    let _ = map.advise(memmap2::Advice::HugePage);
    let base = map.as_mut_ptr();
    let start = base.wrapping_add(base.addr().next_multiple_of(HUGE_PAGE) - base.addr());
    Some((start, Box::new(map)))
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: `items` is aligned and lies in `memory`, and any bytes are valid `Pod` values.
        unsafe { self.items.as_ref() }
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`, and nothing else points into `memory`.
        unsafe { self.items.as_mut() }
    }
}

impl<T: Pod> From<&[T]> for Buffer<T> {
    fn from(items: &[T]) -> Self {
        let mut buffer = Self::zeroed(items.len());
        buffer.copy_from_slice(items);
        buffer
    }
}

impl<T: Pod> Clone for Buffer<T> {
    fn clone(&self) -> Self {
        Self::from(&**self)
    }
}

impl<T: Pod> fmt::Debug for Buffer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Buffer({} items)", self.len())
    }
}
