//! Vectors whose memory the system may refuse, without the abort with which `Vec` answers that.

#![allow(clippy::missing_errors_doc, reason = "there is only one")]

use std::cell::Cell;

use bytemuck::Zeroable;

use crate::Error;

/// The system refused the memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refused;

impl Refused {
    /// For a function that cannot give an error. Unlike an abort, a panic leaves a host such as an
    /// interpreter alive. Its message starts as [`Error::OutOfMemory`] prints.
    #[cold]
    pub fn panic(self) -> ! {
        panic!("{} for a table", Error::OutOfMemory)
    }
}

impl From<Refused> for Error {
    fn from(_: Refused) -> Self {
        Self::OutOfMemory
    }
}

thread_local! {
    static IS_ASKING: Cell<bool> = const { Cell::new(false) };
}

/// Whether the allocation that this thread is making comes from here, so that a refusal will be
/// handled. A global allocator has no other way to tell.
pub fn is_asking() -> bool {
    IS_ASKING.get()
}

fn ask<T, E>(allocate: impl FnOnce() -> Result<T, E>) -> Result<T, Refused> {
    IS_ASKING.set(true);
    let outcome = allocate();
    IS_ASKING.set(false);
    outcome.map_err(|_| Refused)
}

/// `vec![0; len]`, whose pages cost nothing until they are written.
#[inline]
pub fn zeros<T: Zeroable>(len: usize) -> Result<Vec<T>, Refused> {
    ask(|| bytemuck::try_zeroed_vec(len))
}

/// `vec![item; len]`.
pub fn filled<T: Clone>(item: T, len: usize) -> Result<Vec<T>, Refused> {
    let mut items = with_capacity(len)?;
    items.resize(len, item);
    Ok(items)
}

/// [`Vec::with_capacity`].
pub fn with_capacity<T>(len: usize) -> Result<Vec<T>, Refused> {
    let mut items = Vec::new();
    ask(|| items.try_reserve_exact(len))?;
    Ok(items)
}

/// [`Vec::reserve`].
#[inline(always)]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Refused> {
    #[cold]
    #[inline(never)]
    fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<(), Refused> {
        ask(|| items.try_reserve(more))
    }
    if items.capacity() - items.len() < more {
        return grow(items, more);
    }
    Ok(())
}

/// [`Vec::push`].
#[inline(always)]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Refused> {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}

/// [`Iterator::collect`].
#[inline]
pub fn collect<T>(from: impl IntoIterator<Item = T>) -> Result<Vec<T>, Refused> {
    let mut from = from.into_iter();
    let (least, most) = from.size_hint();
    let mut items = with_capacity(least)?;
    if most == Some(least) {
        items.extend(from);
    } else {
        from.try_for_each(|item| push(&mut items, item))?;
    }
    Ok(items)
}
