//! A relative pointer to a slice, 64 bits wide whatever rkyv's features are.

use std::alloc::Layout;
use std::marker::PhantomData;

use rkyv::bytecheck::CheckBytes;
use rkyv::rancor::{Fallible, Source};
use rkyv::rend::{i64_le, u64_le};
use rkyv::validation::{ArchiveContext, ArchiveContextExt};
use rkyv::{Place, Portable};

/// `len` items that start `offset` bytes from this value. `Tag` tells spans of bytes apart.
///
/// A reference to one exists only inside an archive that was checked, or that its reader vouched
/// for with `rkyv::access_unchecked`.
#[allow(unreachable_pub)]
#[derive(Debug)]
#[repr(C)]
pub struct Span<T, Tag = ()> {
    offset: i64_le,
    len: u64_le,
    marker: PhantomData<(T, Tag)>,
}

// SAFETY: two little-endian integers in a `repr(C)` struct, with no interior mutability.
unsafe impl<T: Portable, Tag> Portable for Span<T, Tag> {}

impl<T, Tag> Span<T, Tag> {
    pub(crate) fn emplace(position: usize, len: usize, out: Place<Self>) {
        let span = Self {
            offset: (position as i64 - out.pos() as i64).into(),
            len: (len as u64).into(),
            marker: PhantomData,
        };
        // SAFETY: the two fields fill the struct, so no byte of it is uninitialised.
        unsafe { out.write_unchecked(span) }
    }

    fn start(this: *const Self, offset: i64_le) -> *const T {
        this.wrapping_byte_offset(offset.to_native() as isize)
            .cast()
    }

    pub(crate) fn as_slice(&self) -> &[T] {
        let start = Self::start(self, self.offset);
        // SAFETY: `check_bytes` found these items aligned, valid and inside the archive, which is
        // borrowed for as long as `self` is.
        unsafe { std::slice::from_raw_parts(start, self.len.to_native() as usize) }
    }
}

// SAFETY: it succeeds only if the items lie in the archive, are aligned, and are valid themselves.
unsafe impl<T, Tag, C> CheckBytes<C> for Span<T, Tag>
where
    [T]: CheckBytes<C>,
    Tag: Contents,
    C: Fallible<Error: Source> + ArchiveContext + ?Sized,
{
    unsafe fn check_bytes(value: *const Self, context: &mut C) -> Result<(), C::Error> {
        // SAFETY: the caller gives an aligned pointer to enough bytes, and all are valid integers.
        let (offset, len) = unsafe { ((*value).offset, (*value).len) };
        let len = usize::try_from(len.to_native()).map_err(C::Error::new)?;
        let layout = Layout::array::<T>(len).map_err(C::Error::new)?;
        let start = Self::start(value, offset);
        context.in_subtree_raw(start.cast(), layout, |context| {
            if Tag::PLAIN {
                return Ok(());
            }
            // SAFETY: `in_subtree_raw` has checked the bounds and the alignment.
            unsafe { <[T]>::check_bytes(std::ptr::slice_from_raw_parts(start, len), context) }
        })
    }
}

/// Whether a span holds a table's bytes, which need no check. An unoptimised build would otherwise
/// visit each one, and opening would take longer the larger the file.
#[allow(unreachable_pub)]
pub trait Contents {
    const PLAIN: bool;
}

impl Contents for () {
    const PLAIN: bool = false;
}

impl<T> Contents for PhantomData<T> {
    const PLAIN: bool = true;
}
