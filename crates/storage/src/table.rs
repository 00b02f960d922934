//! A read-only slice that is owned or mapped, and its archived form.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::Arc;

use bytemuck::Pod;
use memmap2::Mmap;
use rkyv::de::{Pool, Unpool};
use rkyv::rancor::{Fallible, Source, Strategy};
use rkyv::ser::Writer;
use rkyv::{Archive, Deserialize, Place, Serialize};

use crate::buffer::{Buffer, LINE};
use crate::span::Span;

/// A read-only slice of plain data, in memory of its own or inside a mapped archive.
///
/// Clones share the items. In an archive the items start on a cache line.
///
/// ```
/// let table = storage::Table::from(vec![2u16, 3, 5]);
/// assert_eq!((table[2], table.len(), table.size_in_bytes()), (5, 3, 6));
/// ```
#[derive(Clone)]
pub struct Table<T: Pod> {
    items: NonNull<[T]>,
    owner: Arc<dyn Send + Sync>,
}

// SAFETY: the items are plain data that nothing writes, and their owner is `Send + Sync`.
unsafe impl<T: Pod> Send for Table<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Pod> Sync for Table<T> {}

// A table never changes, so a panic cannot leave it half-changed.
impl<T: Pod> std::panic::UnwindSafe for Table<T> {}
impl<T: Pod> std::panic::RefUnwindSafe for Table<T> {}

impl<T: Pod> Table<T> {
    /// The size of the items.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val::<[T]>(self)
    }

    /// The same memory as `bytes`, if that lies in this table and is aligned for `U`.
    fn share<U: Pod>(&self, bytes: &[u8]) -> Option<Table<U>> {
        let whole: &[u8] = bytemuck::cast_slice(self);
        let start = bytes.as_ptr().addr().checked_sub(whole.as_ptr().addr())?;
        let items = bytemuck::try_cast_slice(whole.get(start..)?.get(..bytes.len())?).ok()?;
        Some(Table {
            items: NonNull::from(items),
            owner: Arc::clone(&self.owner),
        })
    }
}

impl Table<u8> {
    pub(crate) fn mapped(map: Mmap) -> Self {
        Self {
            items: NonNull::from(&*map),
            owner: Arc::new(map),
        }
    }
}

impl<T: Pod> Deref for Table<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: `items` was a valid slice in memory that `owner` keeps in place and never writes.
        // Any bytes are valid `Pod` values, so those of a damaged file are too.
        unsafe { self.items.as_ref() }
    }
}

impl<T: Pod> From<Buffer<T>> for Table<T> {
    fn from(buffer: Buffer<T>) -> Self {
        Self {
            items: buffer.items,
            owner: buffer.memory.into(),
        }
    }
}

/// Takes the vector over without a copy. Prefer a [`Buffer`] for large tables read at random.
impl<T: Pod + Send + Sync> From<Vec<T>> for Table<T> {
    fn from(mut items: Vec<T>) -> Self {
        items.shrink_to_fit();
        let owner = Arc::new(items);
        Self {
            items: NonNull::from(owner.as_slice()),
            owner,
        }
    }
}

impl<T: Pod> From<&[T]> for Table<T> {
    fn from(items: &[T]) -> Self {
        Buffer::from(items).into()
    }
}

impl<T: Pod> Default for Table<T> {
    fn default() -> Self {
        Buffer::zeroed(0).into()
    }
}

impl<T: Pod + PartialEq> PartialEq for Table<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: Pod + Eq> Eq for Table<T> {}

impl<T: Pod> fmt::Debug for Table<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Table({} items)", self.len())
    }
}

impl<T: Pod> Archive for Table<T> {
    type Archived = Span<u8, PhantomData<T>>;
    type Resolver = usize;

    fn resolve(&self, position: usize, out: Place<Self::Archived>) {
        Span::emplace(position, self.size_in_bytes(), out);
    }
}

impl<T: Pod, S: Fallible + Writer + ?Sized> Serialize<S> for Table<T> {
    fn serialize(&self, serializer: &mut S) -> Result<usize, S::Error> {
        // rkyv's `align` pads at most 32 bytes at a time.
        let padding = serializer.pos().next_multiple_of(LINE) - serializer.pos();
        serializer.write(&[0; LINE][..padding])?;
        let position = serializer.pos();
        serializer.write(bytemuck::cast_slice(self))?;
        Ok(position)
    }
}

/// A deserializer that may know the archive it reads, so that tables can point into it.
#[allow(unreachable_pub)]
pub trait Backing {
    fn archive(&self) -> Option<&Table<u8>> {
        None
    }
}

impl Backing for Table<u8> {
    fn archive(&self) -> Option<&Table<u8>> {
        Some(self)
    }
}

// rkyv's own deserializers, as in `rkyv::from_bytes`. They copy.
impl Backing for Pool {}
impl Backing for Unpool {}
impl Backing for () {}

#[derive(Debug, thiserror::Error)]
#[error("a table ends in the middle of an item")]
struct RaggedTable;

impl<T: Pod, D: Backing, E: Source> Deserialize<Table<T>, Strategy<D, E>>
    for Span<u8, PhantomData<T>>
{
    fn deserialize(&self, deserializer: &mut Strategy<D, E>) -> Result<Table<T>, E> {
        let bytes = self.as_slice();
        if !bytes.len().is_multiple_of(size_of::<T>()) {
            return Err(E::new(RaggedTable));
        }
        let shared = deserializer.archive().and_then(|all| all.share(bytes));
        Ok(shared.unwrap_or_else(|| {
            let mut copy = Buffer::zeroed(bytes.len() / size_of::<T>());
            bytemuck::cast_slice_mut(&mut copy).copy_from_slice(bytes);
            copy.into()
        }))
    }
}
